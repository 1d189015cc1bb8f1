"""Each planted bug fails the run with its id, and the right hosts pass whatever the chip does."""

import re

import pytest

from gallery.bugs import BUGS, J3, S29GL, SST
from harness import BUILD, ROOT, build_bench
from harness.datasheets import ALL_PARTS, ALL_SAMPLES
from harness.manual import follow
from harness.shell import Shell
from harness.sweeps import sweep
from testbenches.support import THRIFT, assert_clean_pass, printed

SOURCES = sorted((ROOT / "regress/gallery").glob("*.v"))
PLANTINGS = [pytest.param(bug, part, id=f"{bug.name}-{part}") for bug in BUGS for part in bug.parts]
EVERY_PART = sorted(
    {part.name for part in ALL_PARTS if not (part.family.bursts or part.family.has_wait)}
)
EACH_FAMILY = sorted({part.name for part in ALL_SAMPLES if part.name in EVERY_PART} | {J3, SST})

# The second erase is the one that is suspended, and the third program comes after a success.
FAULTS = [
    f"{operation}-{kind},nth={nth}"
    for operation, counts in (("program", (1, 3)), ("erase", (1, 2)))
    for kind in ("fail", "hang")
    for nth in counts
]


def build_gallery(simulator):
    # Verilator would otherwise compile a file for each group of strings, which takes far longer.
    flags = [*THRIFT, "-MAKEFLAGS", "VM_PARALLEL_BUILDS=0"] if simulator == "verilator" else []
    return build_bench(simulator, *SOURCES, top="gallery_tb", flags=flags)


def run_gallery(simulator, part, *plusargs):
    bench = build_gallery(simulator)
    return bench.run("+norsim.strict=yes", f"+norsim.part={part}", *plusargs, timeout=60)


@pytest.mark.parametrize(("bug", "part"), [case for case in PLANTINGS if case.values[0].id])
def test_a_bug_is_named_and_the_same_run_passes_without_it(simulator, bug, part):
    assert_clean_pass(run_gallery(simulator, part, *bug.plusargs))

    ran = run_gallery(simulator, part, *bug.plusargs, f"+bug={bug.name}")
    named = [m.text for m in ran.messages if (m.severity, m.id) == ("error", bug.id)]
    assert ran.returncode != 0 and any(re.search(bug.says, text) for text in named), ran.output


def test_the_list_has_every_bug_of_the_bench():
    text = "".join(source.read_text() for source in SOURCES)
    assert set(re.findall(r'bug\.is\("([a-z].*?)"\)', text)) == {bug.name for bug in BUGS}


@pytest.mark.parametrize(("name", "part"), [("no-such-bug", S29GL), ("sr4-ignored", S29GL)])
def test_a_bug_that_cannot_be_planted_is_refused(simulator, name, part):
    ran = run_gallery(simulator, part, f"+bug={name}")
    assert ran.returncode != 0 and f"has no bug called {name}" in ran.output


@pytest.mark.parametrize("part", EVERY_PART)
def test_the_right_host_suits_every_part(part):
    for busy in ("typ", "max"):
        assert_clean_pass(run_gallery("icarus", part, f"+norsim.busy={busy}"))


@pytest.mark.parametrize("part", EACH_FAMILY)
def test_the_right_host_survives_every_fault(simulator, part):
    for seed, fault in enumerate(FAULTS):
        options = [f"inject={fault}", "busy=random", "undefined=random", f"seed={seed}"]
        ran = run_gallery(simulator, part, *(f"+norsim.{option}" for option in options))
        assert_clean_pass(ran)
        assert "that went wrong: attempt 2" in printed(ran), fault


@pytest.mark.parametrize("part", [S29GL, J3])
def test_the_host_gives_up_on_a_sector_that_always_fails(simulator, part):
    ran = run_gallery(simulator, part, "+norsim.inject=erase-fail,address=0x20000")
    assert (ran.returncode != 0, "FAIL" in printed(ran), ran.ids()) == (True, True, []), ran.output


@pytest.mark.parametrize("part", EACH_FAMILY)
def test_a_speed_up_changes_nothing(part):
    plain = run_gallery("icarus", part)
    for speedup in (1000, 1000000):
        options = [f"+norsim.erase_speedup={speedup}", "+norsim.program_speedup=100"]
        ran = run_gallery("icarus", part, *options)
        assert_clean_pass(ran)
        assert printed(ran) == printed(plain)


def test_the_commands_of_the_manual(tmp_path):
    (tmp_path / "regress").symlink_to(ROOT / "regress")
    assert "PASS" in follow(ROOT / "docs/bugs.md", Shell(tmp_path).use(BUILD), "")


# ---- The sweep ----


def sweep_gallery(simulator, part, *plusargs, **options):
    command = *build_gallery(simulator).command, "+norsim.strict=yes", f"+norsim.part={part}"
    return sweep(*command, *plusargs, **options)


@pytest.mark.parametrize("part", EACH_FAMILY)
def test_the_right_host_comes_out_of_a_sweep_clean(simulator, part):
    swept = sweep_gallery(simulator, part, flags=[])
    assert (swept.returncode, swept.verdicts) == (0, ["ok"] * 4), swept.output


@pytest.mark.parametrize(("bug", "part"), PLANTINGS)
def test_a_sweep_finds_each_bug_that_the_plain_run_passes(simulator, bug, part):
    own = [word for word in bug.plusargs if not word.startswith("+norsim.")]
    swept = sweep_gallery(simulator, part, *own, f"+bug={bug.name}", flags=["--seeds", "6"])
    # A quarter of the SST39SF's maximum is less than its typical time.
    if bug.sweep and (bug.name, part) != ("short-program-time-out", SST):
        swept.expect(bug.sweep, "FINDING")
    elif bug.name == "no-time-out":
        swept.expect("time-outs", "ok", "it has no time-out")
    else:
        assert swept.returncode == 2 and "the plain run fails" in swept.stderr, swept.output
