"""A failure of any kind reaches the exit status and the closing count; what `make check` runs."""

import re
import shutil
import sys

import pytest

from harness import ROOT, run
from harness.shell import Shell, write_script

PASSING = '<testcase name="a"/>'
FAILING = '<testcase name="b"><failure>why</failure></testcase>'
SKIPPED = '<testcase name="c"><skipped/></testcase>'


GOOD, BAD = "echo 7 passed, 0 failed", "echo 5 passed, 2 failed; false"


@pytest.mark.parametrize(
    ("lint", "test", "simulators", "status", "last_line"),
    [
        ("true", GOOD, GOOD, 0, "14 passed, 0 failed"),
        ("false", GOOD, GOOD, 1, "14 passed, 1 failed"),
        ("true", BAD, GOOD, 1, "12 passed, 2 failed"),
        ("true", GOOD, BAD, 1, "12 passed, 2 failed"),
        ("true", "echo no compiler; false", BAD, 1, "5 passed, 3 failed"),
        ("true", GOOD, "echo no micromamba; false", 1, "7 passed, 1 failed"),
        ("true", GOOD, "echo nothing ran", 1, "7 passed, 1 failed"),
    ],
)
def test_ci_closes_with_the_count(tmp_path, lint, test, simulators, status, last_line):
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")
    recipes = {"lint": lint, "test": test, "test-simulators": simulators}
    (tmp_path / "Makefile").write_text("".join(f"{k}:\n\t@{v}\n" for k, v in recipes.items()))
    ran = Shell(tmp_path).attempt("bash .ci/run 2>&1")
    assert (ran.returncode, ran.stdout.splitlines()[-1]) == (status, last_line)


@pytest.mark.parametrize(
    ("cases", "ending", "status", "last_line"),
    [
        (PASSING * 2, "exit 0", 0, "2 passed, 0 failed"),
        (PASSING + FAILING, "exit 1", 1, "1 passed, 1 failed"),
        (PASSING + SKIPPED, "exit 0", 1, "1 passed, 1 failed"),
        (PASSING, "exit 23", 1, "1 passed, 1 failed"),
        ("", "exit 0", 1, "0 passed, 1 failed"),
        ("<testcase", "exit 0", 1, "0 passed, 1 failed"),
    ],
    ids=["passes", "fails", "skips", "leaks", "runs nothing", "leaves half a report"],
)
def test_the_runner_counts_a_unit_program(tmp_path, cases, ending, status, last_line):
    program = tmp_path / "test_mock"
    write_script(program, f"echo '<testsuite>{cases}</testsuite>' >\"$CMOCKA_XML_FILE\"; {ending}")
    runner = [sys.executable, ROOT / "regress/run_tests.py", "--results", tmp_path / "results"]
    ran = run(*runner, "--unit", program)
    assert (ran.returncode, ran.stdout.splitlines()[-1]) == (status, last_line)


def test_make_check_reaches_every_layer():
    planned = Shell(ROOT)("make -n -o all run-check").stdout.replace("\\\n", "").splitlines()[-1]
    assert planned.endswith("--quick")
    listed = run(sys.executable, "-m", "pytest", "--quick", "--collect-only", cwd=ROOT).check()
    reached = re.findall(r"(?:^regress|build/unit)/(\w+)/", f"{listed.stdout}\n{planned}", re.M)

    layers = {path.relative_to(ROOT).parts[1] for path in ROOT.glob("vpi/**/*.c")}
    assert set(reached) >= layers | {"docs", "testbenches", "wrappers"}
    for simulator in "icarus", "verilator":
        assert re.search(rf"^regress/sim/.*\[.*{simulator}", listed.stdout, re.M)


def test_a_round_does_not_fall_back_on_the_installed_simulator(tmp_path):
    runner = [sys.executable, ROOT / "regress/run_simulator_tests.py"]
    ran = run(*runner, "--tools", tmp_path, "--results", tmp_path / "results")
    assert (ran.returncode, ran.stdout.splitlines()[-1]) == (1, "0 passed, 2 failed")
    assert "icarus-12 has no iverilog" in ran.stdout
