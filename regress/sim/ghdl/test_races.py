"""A capture on a limit is right in any order of delta cycles, and at any resolution to 1 ps."""

import pytest

from harness import build_vhdl

SOURCE = "regress/sim/ghdl/races_tb.vhd"


def assert_all_captured(run):
    assert "750 captures" in run.check().stdout and run.ids() == [], run.output


@pytest.mark.parametrize("offset_fs", [0, 1, 500, 999])
def test_in_femtoseconds(backend, offset_fs):
    """A bench that has waited for RY/BY# runs 999 fs past the picosecond from then on."""
    assert_all_captured(build_vhdl(backend, SOURCE).run(f"-gOFFSET_TICKS={offset_fs}"))


def test_in_picoseconds():
    assert_all_captured(build_vhdl("ghdl-mcode", SOURCE, flags=["--time-resolution=ps"]).run())


@pytest.mark.parametrize("resolution", ["ns", "auto"])
def test_a_coarser_resolution_is_refused(resolution):
    flags = [f"--time-resolution={resolution}"]
    run = build_vhdl("ghdl-mcode", "regress/sim/ghdl/endings_tb.vhd", flags=flags).run()
    assert (run.returncode, run.ids()) == (1, ["coarse-precision"]), run.output
    assert "ending" not in run.stdout
