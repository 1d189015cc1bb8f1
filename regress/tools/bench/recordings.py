"""`norsim check` against vcd2fst on the same VCD."""

from harness import NORSIM, build_c, run

from .measure import WORK, Row, alternate, cpu_ratios, fewer, memory_gains

MEGABYTES = 10


def write_vcd(name, megabytes, other_signals):
    writer = build_c("regress/tools/bench/write_vcd.c", flags=["-O2"]).command
    run(*writer, name, megabytes, other_signals, cwd=WORK).check()


def check(name, *flags, part="MBM29F160TE70"):
    return NORSIM, "check", "--part", part, *flags, name


def grades(rounds):
    for title, megabytes, other_signals, part in (
        ("--grades with two grades on a design, over a plain check", 100, 200, "MBM29F160TE70"),
        ("the same on the pins alone", 40, 0, "MBM29F160TE70"),
        ("the same with five grades", 40, 0, "Am29F040B-55"),
    ):
        write_vcd("long.vcd", megabytes, other_signals)
        commands = [check("long.vcd", "--grades", part=part), check("long.vcd", part=part)]
        yield Row(title, cpu_ratios(alternate(commands, fewer(rounds))), "{:.2f}×", 2.0)
    write_vcd("long.vcd", 100, 0)
    pairs = alternate([check("long.vcd", "--grades"), check("long.vcd")], min(rounds, 3))
    yield Row("memory, --grades on 100 MB over a plain check", memory_gains(pairs), "{:+.2f} MB", 1)


def recordings(rounds):
    try:
        for holds, other_signals in ("a design", 200), ("the pins alone", 0):
            write_vcd("long.vcd", MEGABYTES, other_signals)
            pairs = alternate(
                [check("long.vcd"), ["vcd2fst", "long.vcd", "long.fst"]], fewer(rounds)
            )
            title = f"checking a VCD of {holds}, over vcd2fst"
            yield Row(title, cpu_ratios(pairs), "{:.2f}×", 1.0, 0.5)

        yield from grades(rounds)

        # One round: vcd2fst needs some tens of seconds for it.
        write_vcd("long.vcd", 1000, 200)
        write_vcd("short.vcd", MEGABYTES, 200)
        pairs = alternate([check("long.vcd"), ["vcd2fst", "long.vcd", "long.fst"]], 1)
        yield Row("checking a VCD of 1 GB, over vcd2fst", cpu_ratios(pairs), "{:.2f}×", 1.0, 0.5)
        pairs = alternate([check("long.vcd"), check("short.vcd")], min(rounds, 3))
        yield Row("memory, checking 1 GB over 10 MB", memory_gains(pairs), "{:+.2f} MB", 0.5)
    finally:
        for name in "long.vcd", "long.fst", "short.vcd":
            (WORK / name).unlink(missing_ok=True)
