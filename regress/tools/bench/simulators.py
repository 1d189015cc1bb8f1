"""The cases that set a bench with norsim against the same bench with a ROM, and with its floor."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

from harness import ROOT, build_bench, build_vhdl, run

from .measure import WORK, Row, alternate, cpu_ratios, usage, work

HERE = ROOT / "regress/tools/bench"
CONTROLLERS = ROOT / "testbenches/controllers"

# A run that is timed is this many times as long as one that is counted, to drown its start-up.
TIMED_LENGTH = 50

# The harness compiles without optimisation; these are Verilator's own defaults.
OPTIMISED = ["-MAKEFLAGS", "OPT_FAST=-Os OPT_GLOBAL=-Os"]


def verilog(simulator, source, *flags):
    flags = [*flags, *(OPTIMISED if simulator == "verilator" else [])]
    return build_bench(simulator, HERE / source, flags=flags).command


def without_norsim(source, *flags):
    """An Icarus bench that does not even load the VPI module."""
    program = WORK / f"{source}{''.join(flag for flag in flags if flag.startswith('-D'))}.vvp"
    run("iverilog", "-o", program, *flags, HERE / source).check()
    return "vvp", "-n", program


def ending_with(argument, command):
    """Turns a command into a function of the run's length."""
    return lambda count: [*command, argument.format(count)]


def against(title, sides, count, rounds, guard):
    """`sides` give the commands with norsim, with the floor and with the baseline, for a length."""
    with ThreadPoolExecutor() as pool:
        flash, floor, baseline = pool.map(lambda side: work(side, count), sides)
    assert flash.results == floor.results == baseline.results, f"{title}: the sides differ"
    assert None not in flash.results, f"{title}: there is no result"

    pairs = alternate([side(TIMED_LENGTH * count) for side in (sides[0], sides[2])], rounds)
    assert all(case.result == other.result for case, other in pairs), f"{title}: the sides differ"
    ratio, least = (side.instructions / baseline.instructions for side in (flash, floor))
    return Row(title, [ratio], "{:.2f}×", guard, least, cpu_ratios(pairs))


@cache
def floor_module():
    """The flags that give a bench the tasks of floor_vpi.c."""
    flags = run("iverilog-vpi", "--cflags").check().stdout.split()
    sources = HERE / "floor_vpi.c", ROOT / "vpi/sim/vpi_values.c"
    run("cc", *flags, f"-I{ROOT}/vpi", "-shared", "-o", WORK / "floor.vpi", *sources).check()
    return "-L", str(WORK), "-mfloor", str(HERE / "floor.v")


def on_icarus(title, source, flags, count, rounds, guard):
    recorder = verilog("icarus", source, *flags, "-DRECORD", "-srecorder", *floor_module())
    player = without_norsim(source, *flags, "-DFLOOR", *floor_module())

    def floor(length):
        usage([*recorder, f"+count={length}"])
        return [*player, f"+count={length}"]

    flash = ending_with("+count={}", verilog("icarus", source, *flags))
    rom = ending_with("+count={}", without_norsim(source, *flags, "-DROM"))
    return against(f"Icarus, {title}", (flash, floor, rom), count, rounds, guard)


def reads(rounds):
    yield on_icarus("asynchronous reads", "async_tb.v", ["-DREADS"], 1000, rounds, 1.4)


def bursts(rounds):
    yield on_icarus("32-word bursts", "burst_tb.v", [], 32, rounds, 1.4)
    yield on_icarus("32-word bursts of a G18", "burst_tb.v", ["-DG18"], 32, rounds, 1.4)


def pages(rounds):
    yield on_icarus("4-word page reads", "page_tb.v", [], 400, rounds, 1.57)


def programs(rounds):
    yield on_icarus("programs with DQ7 polling", "async_tb.v", ["-DPROGRAMS"], 10, rounds, 1.82)


def slices(rounds):
    title = "reads through part-selects"
    yield on_icarus(title, "async_tb.v", ["-DREADS", "-DSLICED"], 1000, rounds, 1.7)


def controller(rounds):
    flags = ["-y", str(CONTROLLERS), "-y", str(ROOT / "testbenches/wishbone")]
    yield on_icarus("a clocked controller", "controller_tb.v", flags, 200, rounds, 1.2)


def timing(rounds):
    floor = "-DFLOOR", HERE / "floor.v", HERE / "floor_dpi.cpp"
    sides = [
        ending_with("+count={}", verilog("verilator", "async_tb.v", "-DREADS", *flags))
        for flags in ((), floor, ("-DROM", "-DROM_DELAY"))
    ]
    yield against("Verilator --timing, reads", sides, 4096, rounds, 2.15)


def harness(rounds):
    sources = CONTROLLERS / "wb_nor.v", HERE / "harness.cpp"
    (program,) = build_bench(
        "verilator", *sources, top="wb_nor", flags=["-y", CONTROLLERS, *OPTIMISED], timing=False
    ).command
    sides = [ending_with("{}", [program, memory]) for memory in ("flash", "floor", "array")]
    yield against("Verilator C++ harness, a clocked controller", sides, 4096, rounds, 1.3)


def on_ghdl(title, host, rounds, guards):
    sources = ROOT / "testbenches/vhdl/nor_controller.vhd", HERE / "reads_tb.vhd"
    for name, guard in guards.items():
        command = [*build_vhdl(f"ghdl-{name.lower()}", *sources).command, f"-gHOST={host}"]
        sides = [
            ending_with("-gCOUNT={}", [*command, f"-gMEMORY={memory}"])
            for memory in ("flash", "floor", "rom")
        ]
        yield against(f"GHDL {name}, {title}", sides, 2000, rounds, guard)


def ghdl(rounds):
    yield from on_ghdl("reads", "process", rounds, {"mcode": 2.15, "LLVM": 2.55})


def ghdl_controller(rounds):
    yield from on_ghdl("a clocked controller", "controller", rounds, {"mcode": 2.05, "LLVM": 2.1})


ON_SIMULATORS = (
    reads,
    bursts,
    pages,
    programs,
    slices,
    controller,
    timing,
    harness,
    ghdl,
    ghdl_controller,
)
