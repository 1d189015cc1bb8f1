"""The VHDL example: by itself on both back ends, under VUnit, and in a sweep."""

import re

import pytest

from harness.players import GHDL
from harness.shell import copy_examples
from harness.sweeps import sweep_in


@pytest.fixture
def shell(tmp_path):
    return copy_examples(tmp_path)


@pytest.mark.parametrize("backend", GHDL)
def test_the_board_passes_and_a_clock_too_few_fails_it(shell, backend):
    make = f"make -C testbenches/vhdl GHDL={backend} CC=cc"  # GHDL takes no compiler cache
    ran = shell(make)
    reads, sampled = re.search(r"(\d+) reads, (\d+) sampled", ran.stdout).groups()
    assert "PASS" in ran.stdout and ran.ids() == [] and int(reads) == int(sampled) > 1000

    short_pulse = shell.attempt(f"{make} GENERICS=-gPULSE_CLOCKS=1")
    assert "PASS" in short_pulse.stdout, "the design cannot see this one"
    assert short_pulse.returncode != 0 and "tWP" in short_pulse.ids()
    short_read = shell.attempt(f"{make} GENERICS=-gREAD_CLOCKS=3")
    assert short_read.returncode != 0 and "tACC" in short_read.ids()


def test_a_sweep_has_no_finding(shell):
    shell("make -C testbenches/vhdl elaborate GHDL=ghdl-llvm CC=cc")
    swept = sweep_in(shell, "--seeds 1 -- norsim run testbenches/vhdl/build/board_tb")
    assert (swept.returncode, swept.verdicts) == (0, ["ok", "ok", "unknown", "ok"]), swept.output
    assert "a slack of 10 ns " in swept["capture"].text  # 80 ns for a tACC of 70


def test_vunit_fails_a_test_for_a_violation_that_its_checks_cannot_see(shell):
    vunit = "python3 testbenches/vhdl/run.py --no-color"
    assert "pass 3 of 3" in shell(vunit).stdout
    broken = shell.attempt(f"NORSIM_OPTIONS=tWP=45ns {vunit}")
    assert broken.returncode != 0 and "fail 3 of 3" in broken.stdout
    assert set(broken.ids()) == {"tWP"}
