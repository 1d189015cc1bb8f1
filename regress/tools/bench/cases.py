"""Each case yields rows of the table. `rounds` is the number of runs behind a CPU figure, or 0."""

import random

from harness import build_c, run

from .growth import GROWTH
from .measure import (
    WORK,
    Row,
    alternate,
    cpu_ratios,
    fewer,
    usage,
    work,
)
from .recordings import recordings
from .simulators import ON_SIMULATORS, verilog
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


CASES = {
    case.__name__: case
    for case in (
        *ON_SIMULATORS,
        api,
        burst_work,
        images,
        recordings,
        sweep,
        *GROWTH,
    )
}
