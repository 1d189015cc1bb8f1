"""The cocotb example, and the Python way into the wrappers' tasks."""

import json
import os
from xml.etree import ElementTree

import pytest

from harness import BUILD, ROOT
from harness.benches import simulator_version
from harness.shell import copy_examples, doc_block, write_script

PAGE = "docs/flows.md"
# cocotb refuses an older Verilator. make test-simulators brings a new one.
SIMULATORS = ["icarus", *["verilator"] * (simulator_version("verilator") >= 5.036)]
EXAMPLE_TESTS = [
    "reads_the_image",
    "programs_a_word",
    "erases_a_sector",
    "reports_a_failed_program",
]


def cocotb_shell(folder):
    """make test-simulators names the folder of another cocotb than the one beside pytest."""
    shell = copy_examples(folder)
    if "NORSIM_COCOTB_BIN" in os.environ:
        shell.put_on_path(os.environ["NORSIM_COCOTB_BIN"])
    return shell


def failures_in(results):
    """Maps each test to the text of its failure, or to None."""
    return {
        case.get("name"): next(
            (ElementTree.tostring(child, "unicode") for child in case if child.tag != "properties"),
            None,
        )
        for case in ElementTree.parse(results).iter("testcase")
    }


# One test for each simulator, so that its build is made once.
@pytest.mark.parametrize("sim", SIMULATORS)
def test_example_and_every_call(tmp_path, sim):
    shell = cocotb_shell(tmp_path)
    shell.environment["SIM"] = sim
    example = tmp_path / "testbenches/cocotb"
    results = example / "build/results.xml"
    passing, failing = doc_block(PAGE, "testbenches/cocotb").splitlines()

    assert shell(passing).ids() == []
    assert failures_in(results) == dict.fromkeys(EXAMPLE_TESTS)

    violating = shell.attempt(f"NORSIM_OPTIONS=report={tmp_path}/r.json {failing}")
    command = json.loads((tmp_path / "r.json").read_text())["command"]
    assert command.startswith("# Use the make") and "+norsim.tWP=45ns" in command
    assert violating.returncode != 0
    assert set(violating.ids("error")) == {"tWP"}
    failures = failures_in(results)
    assert failures["reads_the_image"] is None
    assert "reports an error: tWP" in failures["programs_a_word"]

    cases = (ROOT / "regress/python/cocotb_cases.py").read_text() + doc_block(PAGE, "@cocotb.test")
    (example / "cases.py").write_text(cases)
    shell(f"{passing} COCOTB_TEST_MODULES=cases")
    assert list(failures_in(results).values()) == [None] * cases.count("@cocotb.test")


def test_the_python_runner_in_the_manual(tmp_path):
    shell = cocotb_shell(tmp_path)
    (tmp_path / "testbenches/cocotb/run.py").write_text(doc_block(PAGE, "get_runner"))
    shell.environment["PYTHONPATH"] = str(BUILD / "share/norsim/python")
    assert "TESTS=4 PASS=4" in shell("cd testbenches/cocotb && python run.py").stdout


@pytest.mark.parametrize("sim", SIMULATORS)
def test_an_error_in_a_tests_last_cycle_fails_that_test(tmp_path, sim):
    shell = cocotb_shell(tmp_path)
    shell.environment["PYTHONPATH"] = str(ROOT / "regress/python")
    source = ROOT / "regress/python/last_cycle.v"
    make = 'make -C testbenches/cocotb SIM="$1" VERILOG_SOURCES="$2" COCOTB_PLUSARGS="$3" '
    make += "COCOTB_TOPLEVEL=last_cycle COCOTB_TEST_MODULES=last_cycle_cases"

    stopped = shell.attempt(make, sim, source, "+norsim.on_error=stop")
    assert stopped.returncode != 0 and "guilty_and_watched failed" in stopped.stdout

    shell.attempt(make, sim, source, "")
    failures = failures_in(tmp_path / "testbenches/cocotb/build/results.xml")
    assert "tWP #1" in failures.pop("guilty_and_watched")
    assert "tWP #2" in failures.pop("guilty_and_counted")
    assert "tWP #3" in failures.pop("guilty_and_watched_twice")
    assert "prematurely" in failures.pop("ended_by_the_simulator")
    assert failures == {"innocent": None, "excused": None}


@pytest.mark.parametrize("sim", SIMULATORS)
def test_a_part_file_of_2_gbit(tmp_path, sim):
    shell = cocotb_shell(tmp_path)
    shell.environment["PYTHONPATH"] = str(ROOT / "regress/python")
    example = tmp_path / "testbenches/cocotb"
    (example / "wide.part").write_text("like = MBM29F160TE70\nsectors = 2048 x 128 KiB\n")
    make = 'make -C testbenches/cocotb SIM="$1" VERILOG_SOURCES="$2" COCOTB_PLUSARGS= '
    make += "COCOTB_TOPLEVEL=wide COCOTB_TEST_MODULES=wide_cases"
    shell(make, sim, ROOT / "regress/python/wide.v")
    assert failures_in(example / "build/results.xml") == {"the_last_word": None}


@pytest.mark.parametrize("sim", SIMULATORS)
def test_a_burst_from_a_multiplexed_g18(tmp_path, sim):
    shell = cocotb_shell(tmp_path)
    shell.environment["PYTHONPATH"] = str(ROOT / "regress/python")
    make = 'make -C testbenches/cocotb SIM="$1" VERILOG_SOURCES="$2" COCOTB_PLUSARGS= '
    make += "COCOTB_TOPLEVEL=g18 COCOTB_TEST_MODULES=g18_cases"
    shell(make, sim, ROOT / "regress/python/g18.v")
    results = tmp_path / "testbenches/cocotb/build/results.xml"
    assert failures_in(results) == {"a_burst_across_a_word_line": None}


def test_a_monitor_on_icarus_never_sees_a_pulled_up_bus_float(tmp_path):
    shell = cocotb_shell(tmp_path)
    shell.environment["PYTHONPATH"] = str(ROOT / "regress/python")
    make = 'make -C testbenches/cocotb SIM=icarus VERILOG_SOURCES="$1" COCOTB_PLUSARGS= '
    make += "COCOTB_TOPLEVEL=pulled COCOTB_TEST_MODULES=pulled_cases"
    shell(make, ROOT / "regress/python/pulled.v")
    assert failures_in(tmp_path / "testbenches/cocotb/build/results.xml") == {"start_up": None}


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("sim", SIMULATORS)
def test_a_signal_cuts_the_run_short(tmp_path, sim, name):
    shell = cocotb_shell(tmp_path)
    shell.environment |= {"PYTHONPATH": str(ROOT / "regress/python"), "SIGNAL": name}
    make = 'make -C testbenches/cocotb SIM="$1" VERILOG_SOURCES="$2" COCOTB_PLUSARGS="$3" '
    make += "COCOTB_TOPLEVEL=last_cycle COCOTB_TEST_MODULES=signal_cases"
    if sim == "icarus":
        make += " SIM_ARGS=-n"  # or Ctrl-C brings a prompt
    make = f"env --default-signal={name} {make}"  # a shell's background job ignores SIGINT
    ran = shell.attempt(make, sim, ROOT / "regress/python/last_cycle.v", "+norsim.state=s.state")
    assert ran.returncode != 0 and ran.ids() == ["cut-short"], ran.output
    assert not (tmp_path / "testbenches/cocotb/s.state").exists()


@pytest.mark.parametrize("sim", SIMULATORS)
def test_the_time_limit_fails_a_test_that_waits_for_ever(tmp_path, sim):
    shell = cocotb_shell(tmp_path)
    shell.environment |= {"PYTHONPATH": str(ROOT / "regress/python"), "SIGNAL": "SIGCONT"}
    make = 'make -C testbenches/cocotb SIM="$1" VERILOG_SOURCES="$2" COCOTB_PLUSARGS="$3" '
    make += "COCOTB_TOPLEVEL=last_cycle COCOTB_TEST_MODULES=signal_cases"
    ran = shell.attempt(make, sim, ROOT / "regress/python/last_cycle.v", "+norsim.time_limit=20us")
    assert ran.returncode != 0 and ran.ids() == ["time-limit"], ran.output
    assert (
        "prematurely"
        in failures_in(tmp_path / "testbenches/cocotb/build/results.xml")["interrupted"]
    )


def test_the_example_refuses_cocotb_1(tmp_path):
    shell = cocotb_shell(tmp_path)
    write_script(tmp_path / "old/cocotb-config", "echo 1.9.2")
    shell.put_on_path(tmp_path / "old")
    ran = shell.attempt("make -C testbenches/cocotb")
    assert ran.returncode != 0
    assert "cocotb 2 is needed; found 1.9.2" in ran.stderr
