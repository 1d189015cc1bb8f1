"""Each case yields rows of the table. `rounds` is the number of runs behind a median."""

import random

from harness import build_c, run

from .measure import WORK, Row, alternate, cpu_ratios, fewer, instructions, memory_gains
from .recordings import recordings
from .simulators import ON_SIMULATORS, verilog, without_norsim
from .sweep import sweep


def api(_rounds):
    (program,) = build_c("regress/tools/bench/api_reads.c", flags=["-O2"]).command
    count = 20_000
    for level, limit, aim in ("pins", None, None), ("bus", 150, 80):
        extra = instructions([program, level, 2 * count]) - instructions([program, level, count])
        yield Row(f"C API by {level}, instructions per read", [extra / count], "{:.0f}", limit, aim)


def burst_work(_rounds):
    """Both parts give the same words at the same clock. The G18's latency is 3 clocks longer."""

    def per_clock(clocks, *defines):
        bench = verilog("icarus", "burst_tb.v", *defines)
        few, many = (instructions([*bench, f"+count={n}"], inside="norsim.vpi") for n in (100, 200))
        return (many - few) / (100 * clocks)

    fujitsu = per_clock(39)
    yield Row("norsim's instructions per clock of a burst", [fujitsu], "{:.0f}", None)
    yield Row("the same on a G18, over that", [per_clock(42, "-DG18") / fujitsu], "{:.2f}×", 1.0)


def images(rounds):
    (program,) = build_c("regress/tools/bench/load_image.c", flags=["-O2"]).command
    data = random.Random(1).randbytes(16 << 20)
    (WORK / "image.bin").write_bytes(data)
    for name, target in ("Intel HEX", "ihex"), ("S-records", "srec"):
        run("objcopy", "-I", "binary", "-O", target, "image.bin", "image.hex", cwd=WORK).check()
        objcopy = ["objcopy", "-I", target, "-O", "binary", "image.hex", "image.bin"]
        pairs = alternate([[program, "image.hex"], objcopy], fewer(rounds))
        assert {flash.result for flash, _ in pairs} == {int.from_bytes(data[-2:], "little")}
        yield Row(f"loading 16 MiB of {name}, over objcopy", cpu_ratios(pairs), "{:.2f}×", 0.5, 0.3)
    for name in "image.bin", "image.hex":
        (WORK / name).unlink()


def start(rounds):
    flash, empty = verilog("icarus", "idle_tb.v"), without_norsim("idle_tb.v", "-DEMPTY")
    pairs = alternate([flash, empty], rounds)
    extra_ms = [1000 * (case.cpu_s - baseline.cpu_s) for case, baseline in pairs]
    yield Row("start-up of a blank 128 Mbit part", extra_ms, "{:.1f} ms", 20, 5)
    yield Row("memory of a blank 128 Mbit part", memory_gains(pairs), "{:.2f} MB", 2, 1)
    pairs = alternate([verilog("icarus", "idle_tb.v", "-DLARGEST"), empty], rounds)
    yield Row("memory of a blank 1 Gbit part", memory_gains(pairs), "{:.2f} MB", 2, 1)


def waiting(_rounds):
    def work(*plusargs):
        return instructions([*verilog("icarus", "idle_tb.v"), *plusargs], inside="norsim.vpi")

    erase = work("+erase", "+norsim.erase_speedup=01") / work("+erase", "+norsim.erase_speedup=10")
    yield Row("norsim's instructions, chip erase 10 times as long", [erase], "{:.3f}×", 1.01)
    clock = work("+clocks=100000") / work("+clocks=010000")
    yield Row("norsim's instructions, 10 times the idle clocks", [clock], "{:.3f}×", 1.01)


def programs_on_part(sectors):
    """A part's size is a power of two, so the larger part cannot be ten times the smaller."""
    part = WORK / f"{sectors}.part"
    part.write_text(f"name = S{sectors}\nlike = MBM29F160TE70\nsectors = {sectors} x 64 KiB\n")
    bench = verilog("icarus", "async_tb.v", "-DPROGRAMS", "-Ptb.ADDRESS_BITS=26")
    return [*bench, f"+norsim.part={part.name}", "+count=50"]


def scaling(rounds):
    def tenfold(command, count, rounds):
        return alternate([[*command, f"+count={n}"] for n in (10 * count, count)], rounds)

    def instances(count):
        flags = "-DREADS", f"-Ptb.INSTANCES={count}"
        return [*verilog("icarus", "async_tb.v", *flags), "+count=2000"]

    pairs = tenfold(verilog("icarus", "async_tb.v", "-DREADS"), 15_000, fewer(rounds))
    yield Row("CPU, 10 times the reads", cpu_ratios(pairs), "{:.1f}×", 11)
    yield Row("memory, 10 times the reads", memory_gains(pairs), "{:+.2f} MB", 0.25)

    pairs = alternate([instances(40), instances(4)], fewer(rounds))
    yield Row("CPU, 10 times the instances", cpu_ratios(pairs), "{:.1f}×", 11)

    pairs = alternate([programs_on_part(sectors) for sectors in (2048, 128)], rounds)
    yield Row("CPU, 16 times the part size", cpu_ratios(pairs), "{:.1f}×", 11)
    yield Row("memory, 16 times the part size", memory_gains(pairs), "{:+.2f} MB", 0.25)

    plusargs = "+norsim.on_error=warn", "+norsim.report=violations.json"
    pairs = tenfold([*verilog("icarus", "async_tb.v", "-DVIOLATIONS"), *plusargs], 100_000, 1)
    yield Row("memory, a million violations over 100,000", memory_gains(pairs), "{:+.2f} MB", 0.25)


CASES = {
    case.__name__: case
    for case in (
        *ON_SIMULATORS,
        api,
        burst_work,
        images,
        recordings,
        sweep,
        start,
        waiting,
        scaling,
    )
}
