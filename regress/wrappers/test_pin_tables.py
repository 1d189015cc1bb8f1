"""The pin tables, their reader, and the files that `make tables` generates from them."""

import re
import shutil
import sys

import pytest

from harness import ROOT, build_bench, run
from harness.benches import build_c
from wrappers import datasheet_pins

TABLES = ROOT / "rtl-wrappers/pinouts"
DIP32 = (TABLES / "dip32.pins").read_text()
# The drawings have several names for one thing, and datasheet_pins.txt keeps to the plainest.
PLAIN_NAMES = {"WP#/ACC": "WP#", "VIO/NC": "VIO", "GND": "VSS", "RFU": "NC"}
PLAIN_NAMES |= {"VSSQ": "VSS"} | {f"ADQ{bit}": f"DQ{bit}" for bit in range(16)}


@pytest.fixture(scope="module")
def tool():
    sources = sorted((ROOT / "regress/tools/pinouts").glob("*.c"))
    return build_c(*sources, flags=["-fsanitize=address,undefined"]).command[0]


@pytest.fixture
def verilog_of(tool, tmp_path):
    def convert(table):
        (tmp_path / "own.pins").write_bytes(table.encode())
        return run(tool, "verilog", "own", "own.pins", cwd=tmp_path)

    return convert


def test_the_generated_files_are_up_to_date(tool, tmp_path):
    shutil.copytree(TABLES, tmp_path / "rtl-wrappers/pinouts")
    (tmp_path / "vpi/cli").mkdir(parents=True)
    (tmp_path / "docs").mkdir()
    shutil.copy(ROOT / "docs/pinouts.md", tmp_path / "docs")
    run(sys.executable, ROOT / "regress/tools/tables.py", "--pinouts", tool, tmp_path).check()

    wrappers = [path.relative_to(tmp_path) for path in tmp_path.glob("rtl-wrappers/*.v")]
    assert set(wrappers) == {path.relative_to(ROOT) for path in ROOT.glob("rtl-wrappers/*_pins.v")}
    for name in *wrappers, "vpi/cli/view_pinouts.inc", "docs/pinouts.md":
        assert (ROOT / name).read_text() == (tmp_path / name).read_text(), "run `make tables`"


@pytest.mark.parametrize(("module", "pins"), datasheet_pins().items(), ids=datasheet_pins())
def test_the_ports_and_the_manual_are_as_the_datasheet_draws_them(module, pins):
    text = (ROOT / f"rtl-wrappers/norsim_{module}.v").read_text()
    ports = re.findall(r"^    (input|output|inout) +\S+ +(\w+)", text, re.MULTILINE)
    directions = {"DQ": "inout", "RY": "output", "ST": "output", "WA": "output"}
    assert ports == [(directions.get(signal[:2], "input"), pin) for pin, signal in pins.items()]

    page = (ROOT / "docs/pinouts.md").read_text()
    section = page.partition(f"## `norsim_{module}`")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| ([a-z]?)(\d+)\D+(\d+) \| (.*) \|$", section, re.MULTILINE)
    assert pins == {
        f"{row or 'p'}{number}": PLAIN_NAMES.get(signal, signal)
        for row, first, last, signals in rows
        for number, signal in zip(range(int(first), int(last) + 1), signals.split(), strict=True)
    }


def test_a_table_may_be_typed_in_other_ways(verilog_of):
    description, _, pins = DIP32.partition("\n\n")
    lines = [f"\t{line.lower().replace(' ', '')}  # a remark" for line in pins.splitlines()]
    retyped = "\r\n".join([f"\ufeff{description}", "", "# not the description", *reversed(lines)])
    assert verilog_of(retyped).check().stdout == verilog_of(DIP32).check().stdout


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("22 = CE#", "22 CE#", "own.pins:24: a line is a position and its signal"),
        ("22 = CE#", "22x = CE#", "own.pins:24: '22x' is neither a pin's number nor a ball"),
        ("22 = CE#", "22 = CE", "own.pins:24: there is no signal 'CE'"),
        ("22 = CE#", "22 = DQ16", "own.pins:24: there is no signal 'DQ16'"),
        ("22 = CE#", "22 = A32", "own.pins:24: there is no signal 'A32'"),
        ("22 = CE#", "22 = " + "C" * 600, "own.pins:24: the line is too long"),
        ("22 = CE#", "# a remark\r22 = CE#", "own.pins:24: the lines end in CR alone"),
        ("22 = CE#", "B2 = CE#", "own.pins:24: a package has numbered pins or balls, not both"),
        ("22 = CE#", "21 = CE#", "own.pins:24: 21 is DQ7 already"),
        ("22 = CE#", "22 = A0", "own.pins:24: A0 has the job of A0, which is on p12 already"),
        ("1 = A18", "1 = CE0", "own.pins:24: CE# has the job of CE0, which is on p1 already"),
        ("22 = CE#", "", "own.pins: pin 22 is missing"),
        ("22 = CE#", "22 = NC", "own.pins: no pin is CE#"),
        ("32 = VCC", "32 = NC", "own.pins: no pin is VCC"),
        ("30 = A17", "30 = NC", "own.pins: no pin is A17"),
        ("1 = A18", "1 = DQ8", "own.pins: no pin is DQ9"),
        ("13 = DQ0", "13 = ADQ0", "own.pins: on a multiplexed bus, A15 is part of ADQ15"),
        ("1 = A18", "1 = CE1", "own.pins: a package has both CE1 and CE2, or neither"),
    ],
    ids=range(18),
)
def test_a_mistake_is_refused_with_its_line(verilog_of, right, wrong, complaint):
    refused = verilog_of(DIP32.replace(f"\n{right}\n", f"\n{wrong}\n"))
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith(complaint)


def test_a_ball_map_with_gaps_and_the_pins_of_a_burst_part(verilog_of, tmp_path):
    nets = {"CE#": "idle", "OE#": "idle", "WE#": "1'b1", "AVD#": "idle", "CLK": "1'b0", "RDY": ""}
    nets |= {"VCC": "1'b1", "VSS": "1'b0"} | {f"DQ{bit}": f"dq[{bit}]" for bit in range(16)}
    nets |= {f"A{bit}": f"1'b{int(bit == 22)}" for bit in range(23)}
    balls = {f"{'abcdefg'[i // 7]}{i % 7 * 2 + 1}": signal for i, signal in enumerate(nets)}
    table = "".join(f"{ball} = {signal}\n" for ball, signal in balls.items())
    ports = ", ".join(f".{ball}({nets[signal]})" for ball, signal in balls.items())
    (tmp_path / "tb.v").write_text(f"""{verilog_of(table).check().stdout}
`timescale 1ns / 1ps
module tb;
  reg idle = 1;
  wire [15:0] dq;
  norsim_own_pins #(.PART("MBM29BS12DH15")) flash ({ports});
  initial begin
    flash.poke16(1 << 22, 'hC0DE);
    #100 idle = 0;
    #100 $display("read %h", dq);
  end
endmodule
""")
    assert "read c0de" in build_bench("icarus", tmp_path / "tb.v").run().check().stdout
