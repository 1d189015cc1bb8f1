"""Each case yields rows of the table. `rounds` is the number of runs behind a CPU figure, or 0."""

import random

from harness import build_c, run

from .measure import (
    WORK,
    Row,
    alternate,
    cpu_ratios,
    fewer,
    instructions,
    memory_gains,
    usage,
    work,
)
from .recordings import recordings
from .simulators import ON_SIMULATORS, verilog, without_norsim
from .sweep import sweep


def api(_rounds):
    (program,) = build_c("regress/tools/bench/api_reads.c", flags=["-O2"]).command
    for level, guard in ("pins", 600), ("bus", 150):
        read = work(lambda n, level=level: [program, level, n], 20_000)
        yield Row(f"C API by {level}, instructions per read", [read.instructions], "{:.0f}", guard)


def burst_work(_rounds):
    """Both parts give the same words at the same clock. The G18's latency is 3 clocks longer."""

    def per_clock(clocks, *defines):
        bench = verilog("icarus", "burst_tb.v", *defines)
        return work(lambda n: [*bench, f"+count={n}"], 100, "norsim.vpi").instructions / clocks

    fujitsu = per_clock(39)
    yield Row("norsim's instructions per clock of a burst", [fujitsu], "{:.0f}", None)
    yield Row("the same on a G18, over that", [per_clock(42, "-DG18") / fujitsu], "{:.2f}×", 1.0)


def loading(name, target, rounds):
    (program,) = build_c("regress/tools/bench/load_image.c", flags=["-O2"]).command
    objcopy = ["objcopy", "-I", target, "-O", "binary", "image.hex", "image.bin"]

    def load(size):
        data = random.Random(1).randbytes(size)
        (WORK / "image.bin").write_bytes(data)
        run("objcopy", "-I", "binary", "-O", target, "image.bin", "image.hex", cwd=WORK).check()
        command = [program, "image.hex", size // 2 - 1]
        assert usage(command).result == int.from_bytes(data[-2:], "little")
        return command

    def convert(size):
        load(size)
        return objcopy

    ratio = work(load, 1 << 18).instructions / work(convert, 1 << 18).instructions
    cpu = cpu_ratios(alternate([load(16 << 20), objcopy], fewer(rounds))) if rounds else ()
    return Row(f"loading {name}, over objcopy", [ratio], "{:.2f}×", 0.5, cpu=cpu)


def images(rounds):
    yield loading("Intel HEX", "ihex", rounds)
    yield loading("S-records", "srec", rounds)
    for name in "image.bin", "image.hex":
        (WORK / name).unlink()


def start(_rounds):
    flash, empty = verilog("icarus", "idle_tb.v"), without_norsim("idle_tb.v", "-DEMPTY")
    extra = (instructions(flash) - instructions(empty)) / 1e6
    yield Row("start-up of a blank 128 Mbit part", [extra], "{:.1f} million", 20)
    pairs = alternate([flash, empty], 5)
    yield Row("memory of a blank 128 Mbit part", memory_gains(pairs), "{:.2f} MB", 2)
    pairs = alternate([verilog("icarus", "idle_tb.v", "-DLARGEST"), empty], 5)
    yield Row("memory of a blank 1 Gbit part", memory_gains(pairs), "{:.2f} MB", 2)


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


def scaling(_rounds):
    def tenfold(command, count):
        return [[*command, f"+count={n}"] for n in (10 * count, count)]

    def instances(count):
        flags = "-DREADS", f"-Ptb.INSTANCES={count}"
        return [*verilog("icarus", "async_tb.v", *flags), "+count=200"]

    def growth(title, large, small):
        return Row(title, [instructions(large) / instructions(small)], "{:.1f}×", 11)

    reads = verilog("icarus", "async_tb.v", "-DREADS")
    yield growth("10 times the reads", *tenfold(reads, 1000))
    pairs = alternate(tenfold(reads, 15_000), 3)
    yield Row("memory, 10 times the reads", memory_gains(pairs), "{:+.2f} MB", 0.25)

    yield growth("10 times the instances", instances(40), instances(4))

    parts = [programs_on_part(sectors) for sectors in (2048, 128)]
    yield growth("16 times the part size", *parts)
    pairs = alternate(parts, 5)
    yield Row("memory, 16 times the part size", memory_gains(pairs), "{:+.2f} MB", 0.25)

    plusargs = "+norsim.on_error=warn", "+norsim.report=violations.json"
    violations = [*verilog("icarus", "async_tb.v", "-DVIOLATIONS"), *plusargs]
    pairs = alternate(tenfold(violations, 100_000), 1)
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
