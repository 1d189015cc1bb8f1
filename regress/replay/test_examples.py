"""The VHDL controller in GHDL, and the capture that goes through sigrok-cli."""

import pytest

from harness.shell import copy_examples
from replay.waves import cycles, texts, verdict


@pytest.fixture
def shell(tmp_path):
    return copy_examples(tmp_path)


def test_vhdl_controller(shell):
    checked = shell("make -C testbenches/vhdl check")
    assert verdict(checked) == (0, [])
    programs = cycles(shell.folder / "testbenches/vhdl/build", "bus.txt")
    assert [line for line in programs if line.startswith("program 0")] == [
        f"program {address:05X} <- {address * 0xBAD:04X}" for address in range(16, 20)
    ]


@pytest.mark.parametrize(
    ("variable", "limit"), [("GENERICS=-gPULSE_CLOCKS=1", "tWP"), ("PART=MBM29F160TE90", "tCE")]
)
def test_vhdl_controller_with_a_clock_too_few(shell, variable, limit):
    checked = shell.attempt(f"make -C testbenches/vhdl check {variable}")
    assert "PASS" in (shell.folder / "testbenches/vhdl/build/live.log").read_text()
    assert checked.returncode != 0 and limit in checked.ids()


def test_capture(shell):
    checked = shell("make -C testbenches/analyser")
    assert verdict(checked) == (0, [])
    assert "may have begun before the recording" in texts(checked, "uncertain")[0]
    seen = (shell.folder / "testbenches/analyser/build/seen.bin").read_bytes()
    assert seen[0xFF:0x106] == b"\xffhello\xff"
    assert "tWP" in shell.attempt("make -C testbenches/analyser BOARD=+short").ids()
