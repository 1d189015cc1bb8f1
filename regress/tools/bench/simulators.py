"""The cases that set a bench with norsim against the same bench with a ROM, and with its floor."""

from functools import cache

from harness import ROOT, build_bench, build_vhdl, run

from .measure import WORK, Row, alternate, cpu_ratios, usage

HERE = ROOT / "regress/tools/bench"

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


def against(title, sides, argument, rounds, limit, aim):
    """`sides` are the commands with norsim, with the floor and with the baseline."""
    runs = alternate([[*side, argument] for side in sides], rounds)
    results = {side.result for turn in runs for side in turn}
    assert len(results) == 1 and None not in results, f"{title}: the sides did different work"
    ratios = cpu_ratios((flash, baseline) for flash, _, baseline in runs)
    floors = cpu_ratios((floor, baseline) for _, floor, baseline in runs)
    return Row(title, ratios, "{:.2f}×", limit, aim, floors)


@cache
def floor_module():
    """The flags that give a bench the tasks of floor_vpi.c."""
    flags = run("iverilog-vpi", "--cflags").check().stdout.split()
    sources = HERE / "floor_vpi.c", ROOT / "vpi/sim/vpi_values.c"
    run("cc", *flags, f"-I{ROOT}/vpi", "-shared", "-o", WORK / "floor.vpi", *sources).check()
    return "-L", str(WORK), "-mfloor", str(HERE / "floor.v")


def on_icarus(title, source, defines, count, rounds, limit=1.5, aim=1.3):
    argument = f"+count={count}"
    recorder = verilog("icarus", source, *defines, "-DRECORD", "-srecorder", *floor_module())
    usage([*recorder, argument])
    sides = (
        verilog("icarus", source, *defines),
        without_norsim(source, *defines, "-DFLOOR", *floor_module()),
        without_norsim(source, *defines, "-DROM"),
    )
    return against(f"Icarus, {title}", sides, argument, rounds, limit, aim)


def reads(rounds):
    yield on_icarus("asynchronous reads", "async_tb.v", ["-DREADS"], 50_000, rounds)


def bursts(rounds):
    yield on_icarus("32-word bursts", "burst_tb.v", [], 1500, rounds)
    yield on_icarus("32-word bursts of a G18", "burst_tb.v", ["-DG18"], 1500, rounds)


def pages(rounds):
    yield on_icarus("4-word page reads", "page_tb.v", [], 20_000, rounds)


def programs(rounds):
    title = "programs with DQ7 polling"
    yield on_icarus(title, "async_tb.v", ["-DPROGRAMS"], 500, rounds, 1.7, 1.5)


def slices(rounds):
    title = "reads through part-selects"
    yield on_icarus(title, "async_tb.v", ["-DREADS", "-DSLICED"], 25_000, rounds, 1.7, 1.5)


def timing(rounds):
    floor = "-DFLOOR", HERE / "floor.v", HERE / "floor_dpi.cpp"
    sides = [
        verilog("verilator", "async_tb.v", "-DREADS", *flags)
        for flags in ((), floor, ("-DROM", "-DROM_DELAY"))
    ]
    yield against("Verilator --timing, reads", sides, "+count=300000", rounds, 1.5, 1.2)


def harness(rounds):
    flags = ["-y", ROOT / "testbenches/controllers"]
    sources = "testbenches/controllers/wb_nor.v", HERE / "harness.cpp"
    (program,) = build_bench(
        "verilator", *sources, top="wb_nor", flags=[*flags, *OPTIMISED], timing=False
    ).command
    sides = [[program, memory] for memory in ("flash", "floor", "array")]
    yield against("Verilator C++ harness, reads", sides, 250_000, rounds, None, None)


def ghdl(rounds):
    for title, backend in ("mcode", "ghdl-mcode"), ("LLVM", "ghdl-llvm"):
        command = build_vhdl(backend, HERE / "reads_tb.vhd").command
        sides = [[*command, f"-gMEMORY={memory}"] for memory in ("flash", "floor", "rom")]
        yield against(f"GHDL {title}, reads", sides, "-gCOUNT=200000", rounds, 1.5, None)


ON_SIMULATORS = reads, bursts, pages, programs, slices, timing, harness, ghdl
