"""The built-in pin tables, and the files that `make tables` generates from them."""

import re
import shutil
import sys

import pytest

from harness import NORSIM, ROOT, run
from wrappers import datasheet_pins

TABLES = ROOT / "rtl-wrappers/pinouts"
# The drawings have several names for one thing, and datasheet_pins.txt keeps to the plainest.
PLAIN_NAMES = {"WP#/ACC": "WP#", "VIO/NC": "VIO", "GND": "VSS", "RFU": "NC", "VDD": "VCC"}
PLAIN_NAMES |= {"VSSQ": "VSS", "RST#": "RESET#"} | {f"ADQ{bit}": f"DQ{bit}" for bit in range(16)}


def test_the_generated_files_are_up_to_date(tmp_path):
    shutil.copytree(TABLES, tmp_path / "rtl-wrappers/pinouts")
    (tmp_path / "vpi/cli").mkdir(parents=True)
    (tmp_path / "docs").mkdir()
    shutil.copy(ROOT / "docs/pinouts.md", tmp_path / "docs")
    run(sys.executable, ROOT / "regress/tools/tables.py", "--pinouts", NORSIM, tmp_path).check()

    wrappers = [path.relative_to(tmp_path) for path in tmp_path.glob("rtl-wrappers/*.v")]
    assert set(wrappers) == {path.relative_to(ROOT) for path in ROOT.glob("rtl-wrappers/*_pins.v")}
    for name in *wrappers, "vpi/cli/view_pinouts.inc", "docs/pinouts.md":
        assert (ROOT / name).read_text() == (tmp_path / name).read_text(), "run `make tables`"


@pytest.mark.parametrize(("module", "pins"), datasheet_pins().items(), ids=datasheet_pins())
def test_the_ports_and_the_pin_table_are_as_the_datasheet_draws_them(module, pins):
    text = (ROOT / f"rtl-wrappers/norsim_{module}.v").read_text()
    ports = re.findall(r"^    (input|output|inout) +\S+ +(\w+)", text, re.MULTILINE)
    directions = {"DQ": "inout", "RY": "output", "ST": "output", "WA": "output"}
    assert ports == [(directions.get(signal[:2], "input"), pin) for pin, signal in pins.items()]

    table = TABLES / f"{module.removesuffix('_pins')}.pins"
    section = run(NORSIM, "wrapper", "--built-in", "manual", table).check().stdout
    rows = re.findall(r"^\| ([a-z]?)(\d+)\D+(\d+) \| (.*) \|$", section, re.MULTILINE)
    assert {pin: PLAIN_NAMES.get(signal, signal) for pin, signal in pins.items()} == {
        f"{row or 'p'}{number}": PLAIN_NAMES.get(signal, signal)
        for row, first, last, signals in rows
        for number, signal in zip(range(int(first), int(last) + 1), signals.split(), strict=True)
    }
