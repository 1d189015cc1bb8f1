"""`norsim check` against vcd2fst on the same VCD."""

from harness import NORSIM, build_c, run

from .measure import WORK, Row, alternate, cpu_ratios, fewer, memory_gains, work


def write_vcd(name, megabytes, other_signals):
    writer = build_c("regress/tools/bench/write_vcd.c", flags=["-O2"]).command
    run(*writer, name, megabytes, other_signals, cwd=WORK).check()


def check(name, *flags, part="MBM29F160TE70"):
    return NORSIM, "check", "--part", part, *flags, name


def against(title, sides, other_signals, rounds, guard):
    """`sides` are the case and its baseline, which both read long.vcd."""

    def cost(side):
        def command_for(megabytes):
            write_vcd("long.vcd", megabytes, other_signals)
            return side

        return work(command_for, 2).instructions

    case, baseline = map(cost, sides)
    write_vcd("long.vcd", 20, other_signals)
    cpu = cpu_ratios(alternate(sides, fewer(rounds)))
    return Row(title, [case / baseline], "{:.2f}×", guard, cpu=cpu)


def speeds(rounds):
    sides = check("long.vcd"), ["vcd2fst", "long.vcd", "long.fst"]
    for holds, other_signals in ("a design", 200), ("the pins alone", 0):
        yield against(f"checking a VCD of {holds}, over vcd2fst", sides, other_signals, rounds, 1.0)

    for title, other_signals, part, guard in (
        ("--grades with two grades on a design, over a plain check", 200, "MBM29F160TE70", 2.0),
        ("the same on the pins alone", 0, "MBM29F160TE70", 2.0),
        ("the same with five grades", 0, "Am29F040B-55", 3.25),
    ):
        sides = check("long.vcd", "--grades", part=part), check("long.vcd", part=part)
        yield against(title, sides, other_signals, rounds, guard)


def memory():
    write_vcd("long.vcd", 100, 0)
    pairs = alternate([check("long.vcd", "--grades"), check("long.vcd")], 1)
    yield Row("memory, --grades on 100 MB over a plain check", memory_gains(pairs), "{:+.2f} MB", 1)

    write_vcd("long.vcd", 1000, 200)
    write_vcd("short.vcd", 10, 200)
    pairs = alternate([check("long.vcd"), check("short.vcd")], 3)
    yield Row("memory, checking 1 GB over 10 MB", memory_gains(pairs), "{:+.2f} MB", 0.5)


def recordings(rounds):
    try:
        yield from speeds(rounds)
        yield from memory()
    finally:
        for name in "long.vcd", "long.fst", "short.vcd":
            (WORK / name).unlink(missing_ok=True)
