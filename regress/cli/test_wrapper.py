"""`norsim wrapper`: users' pin tables, their mistakes, and the modules that they give."""

import itertools
import os
import re

import pytest

from harness import NORSIM, ROOT, build_bench, norsim, run
from harness.manual import doc_blocks
from wrappers import keep_source

TABLES = {path.stem: path.read_text() for path in (ROOT / "rtl-wrappers/pinouts").glob("*.pins")}
DIP32 = TABLES["dip32"]
BURST_PART = "MBM29BS12DH15"


@pytest.fixture
def wrapper(tmp_path):
    def convert(table, *arguments, name="own.pins", encoding="utf-8"):
        (tmp_path / name).write_bytes(table.encode(encoding))
        return norsim("wrapper", *arguments, "--", name, cwd=tmp_path)

    return convert


def changed(table, right, wrong):
    assert f"\n{right}\n" in table
    return table.replace(f"\n{right}\n", f"\n{wrong}\n")


def complaints(refused):
    assert (refused.returncode, refused.stdout) == (2, "")
    return [line.removeprefix("norsim: ") for line in refused.stderr.splitlines()]


def filled(blank):
    """Puts the signals on a grid with gaps, in the order of the table. No real chip has it."""
    balls = (f"{row}{column}" for row in "ABCDEFGHJK" for column in range(1, 15, 2))
    return re.sub(r"^\?", lambda _: next(balls), blank, flags=re.MULTILINE)


def blank_table(part):
    return norsim("wrapper", "--blank", part).check().stdout


# ---- Reading a table ----


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]
)
def test_a_table_may_be_typed_in_other_ways(wrapper, encoding, line_end):
    description, _, pins = DIP32.partition("\n\n")
    lines = [f"\t{line.lower().replace(' ', '')}\xa0# a remark" for line in pins.splitlines()]
    retyped = line_end.join([description, "", "# not the description", *reversed(lines)])
    assert wrapper(retyped, encoding=encoding).check().stdout == wrapper(DIP32).check().stdout


def test_other_vendors_names_give_the_same_nets(wrapper):
    def nets(table):
        module = wrapper(table, "--part", "SST39SF040-70").check().stdout
        return re.sub(r"//.*|PACKAGE = .*", "", module)

    table = DIP32.replace("= DQ", "= Q").replace("VCC", "VDD").replace("VSS", "GND")
    table = table.replace("CE#", "E#").replace("OE#", "G#").replace("WE#", "W#")
    assert nets(table) == nets(DIP32)


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("22 = CE#", "22 CE#", "own.pins:24: a line is a position and its signal"),
        ("22 = CE#", "22x = CE#", "own.pins:24: '22x' is neither a pin's number nor a ball"),
        ("22 = CE#", "0 = CE#", "own.pins:24: '0' is neither a pin's number nor a ball"),
        ("22 = CE#", "? = CE#", "own.pins:24: fill in the position of CE#"),
        ("22 = CE#", "22 = CE #", "own.pins:24: there is no signal 'CE'; write CE#"),
        ("22 = CE#", "22 = DQ16", "own.pins:24: there is no signal 'DQ16'"),
        ("22 = CE#", "22 = DQ", "own.pins:24: there is no signal 'DQ'"),
        ("22 = CE#", "22 = A32", "own.pins:24: there is no signal 'A32'"),
        ("22 = CE#", "22 = CLK2", "own.pins:24: there is no signal 'CLK2'"),
        ("22 = CE#", "22 = " + "C" * 600, "own.pins:24: there is no signal 'CCCC"),
        ("22 = CE#", "22 = \x1b[2J", r"own.pins:24: there is no signal '\x1B[2J'"),
        ("22 = CE#", "22 = CE#\0", "own.pins: it holds a zero byte"),
        ("22 = CE#", "B2 = CE#", "own.pins:24: a package has numbered pins or balls, not both"),
        ("22 = CE#", "21 = CE#", "own.pins:24: 21 is DQ7 already, on line 23"),
        ("22 = CE#", "22 = A0", "own.pins:24: A0 is on line 14 already"),
        ("1 = A18", "1 = CE0", "own.pins:24: CE# has the job of CE0, which is on line 3"),
        ("22 = CE#", "none = CE#", "own.pins:24: `none` cannot leave out CE#"),
        ("1 = A18", "none = WP#\n1 = WP#", "own.pins:4: WP# is on line 3 already"),
        ("22 = CE#", "", "own.pins: pin 22 is missing"),
        ("22 = CE#", "22 = NC", "own.pins: no pin is CE#"),
        ("32 = VCC", "32 = NC", "own.pins: no pin is VCC"),
        ("30 = A17", "30 = NC", "own.pins: no pin is A17"),
        ("12 = A0", "12 = A19", "own.pins: no pin is A0; if the datasheet starts at A1,"),
        ("1 = A18", "1 = DQ8", "own.pins: no pin is DQ9"),
        ("13 = DQ0", "13 = ADQ0", "own.pins:5: on a multiplexed bus, A15 is part of ADQ15"),
        ("1 = A18", "1 = CE1", "own.pins:3: a package has both CE1 and CE2, or neither"),
    ],
    ids=itertools.count(),
)
def test_a_mistake_is_refused_with_its_line(wrapper, right, wrong, complaint):
    assert complaints(wrapper(changed(DIP32, right, wrong)))[0].startswith(complaint)


def test_tables_that_are_empty_too_long_or_absent(wrapper):
    assert complaints(wrapper("# to do\n")) == ["own.pins: the table lists no pin"]
    balls = "".join(f"{row}{column} = NC\n" for row in "AB" for column in range(1, 140))
    assert complaints(wrapper(balls))[::20] == [
        "own.pins:257: a package can have 256 pins at most",
        "and 2 more",
    ]
    assert complaints(norsim("wrapper", "absent.pins"))[0].startswith("absent.pins: cannot ")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("", "no pin table given"),
        ("a.pins b.pins", "unexpected argument 'b.pins'"),
        ("--blank Am29F040B-70 a.pins", "unexpected argument 'a.pins'"),
        ("a.pins --part Am29F040B-70 --part SST39SF040-70", "give one part"),
        ("--blank Am29F040B-70 --name socket", "--name goes with neither"),
        ("a.pins --built-in vhdl", "--built-in is verilog, manual or view"),
        ("--blank Am29F041B-70", "Am29F040B-70"),
    ],
)
def test_a_wrong_command_line_is_refused(arguments, complaint):
    assert complaint in complaints(norsim("wrapper", *arguments.split()))[0]


# ---- Checking it against a part ----


@pytest.mark.parametrize(
    ("table", "part"),
    [
        ("dip32", "Am29F040B-70"),
        ("tsop40_5v", "Am29F016D-70"),
        ("tsop48", "S29GL064N90-04"),
        ("tsop48_x16", "S29GL064N90-07"),
        ("tsop56", "JS28F00AM29EWH"),
        ("tsop56_j3", "28F128J3D-75"),
        ("easybga64_j3_256", "28F256J3D-95"),
        ("easybga64", "MT28GU01GAAA1"),
        ("easybga64_mux", "MT28GU01GAAA2"),
    ],
)
def test_a_real_pinout_fits_its_largest_part_and_so_does_the_blank_table(wrapper, table, part):
    assert wrapper(TABLES[table], "--part", part).check().stdout == wrapper(TABLES[table]).stdout
    wrapper(filled(blank_table(part)), "--part", part).check()


@pytest.mark.parametrize(
    ("table", "part", "right", "wrong", "complaint"),
    [
        ("dip32", "Am29F040B-70", "1 = A18", "1 = NC", ":32: the address ends at A17, but "),
        ("dip32", "SST39SF020A-70", "1 = A18", "1 = A18", ":3: SST39SF020A-70 has no A18"),
        ("dip32", "SST39SF020A-70", "1 = A18", "1 = RESET#", ":3: SST39SF020A-70 has no RESET#"),
        ("dip32", "SST39SF020A-70", "1 = A18", "1 = NC\nnone = WP#", ":4: SST39SF020A-70 has no "),
        ("tsop56_j3", "28F128J3D-75", "15 = VPEN", "15 = WP#", "has no WP#; it has VPEN"),
        ("tsop56_j3", "28F128J3D-75", "52 = DQ15", "52 = DQ15/A-1", "has no DQ15/A-1"),
        ("tsop48", "S29GL064N90-04", "47 = BYTE#", "47 = NC", "add 'none = BYTE#'"),
        ("tsop48", "S29GL064N90-04", "15 = RY/BY#", "15 = WAIT", "has no WAIT; it has RY/BY#"),
    ],
    ids=itertools.count(),
)
def test_a_table_that_is_not_the_parts(wrapper, table, part, right, wrong, complaint):
    (only,) = complaints(wrapper(changed(TABLES[table], right, wrong), "--part", part))
    assert complaint in only


@pytest.mark.parametrize(
    ("table", "part", "complaint"),
    [
        ("tsop40", "Am29LV160DB-70", "the data ends at DQ7, but Am29LV160DB-70 has lines up to"),
        ("so44", "Am29F016D-70", "Am29F016D-70 has no DQ8"),
        ("easybga64", "MT28GU01GAAA2", "has no DQ8; it has ADQ"),
        ("tsop56", "28F128J3D-75", "no pin is CE1, which 28F128J3D-75 has"),
    ],
)
def test_the_table_of_another_kind_of_part(wrapper, table, part, complaint):
    assert complaint in "\n".join(complaints(wrapper(TABLES[table], "--part", part)))


def test_a_package_may_leave_a_signal_out(wrapper):
    assert "add 'none = RY/BY#'" in wrapper(TABLES["so44"], "--part", "Am29LV160DB-70").stderr
    wrapper(TABLES["so44"] + "none = RY/BY#\n", "--part", "Am29LV160DB-70").check()


# ---- The module ----


@pytest.mark.parametrize(
    ("file", "arguments", "module"),
    [
        ("dip32.pins", [], "dip32_pins"),
        ("-rev.\n`B`.pins", [], "flash__rev___B__pins"),
        ("28f.pins", [], "flash_28f_pins"),
        ("norsim_dip32.pins", ["--name", "Socket_1"], "Socket_1"),
    ],
)
def test_the_name_of_the_module(wrapper, file, arguments, module):
    assert f"\nmodule {module} #(\n" in wrapper(DIP32, *arguments, name=file).check().stdout


def test_a_name_that_is_no_identifier_or_is_ours_is_refused(wrapper):
    for name in "", "1st", "a;b", "a" * 101:
        assert "the module cannot be called" in complaints(wrapper(DIP32, "--name", name))[0]
    assert "kept for the built-in" in complaints(wrapper(DIP32, name="norsim_dip32.pins"))[0]


BENCH = """`timescale 1ns / 1ps
module tb;
  reg ce_n = 1, avd_n = 1;
  wire [15:0] dq;
  wire ready;
  {module} #(.PART("{part}")) flash ({ports});
  initial begin
    #1 flash.poke16('h40_0002, 'hC0DE);
    #100 {{ce_n, avd_n}} = 0;
    #100 $display("read %h", dq);
    $finish;
  end
endmodule
"""
AWKWARD_COMMENT = (
    "# verilator lint_off NONSENSE\n# synopsys translate_off\n# synthesis translate_off\n"
    '# `include "absent.vh" */ %s /*\n# \f\x1b\u2028 endmodule \\\n'
)


def bench_for(table, module):
    nets = {"CE#": "ce_n", "OE#": "ce_n", "AVD#": "avd_n", "RDY": "ready"}
    nets |= dict.fromkeys(["WE#", "RESET#", "WP#", "ACC", "VCC", "A1", "A22"], "1'b1")
    nets |= {f"DQ{bit}": f"dq[{bit}]" for bit in range(16)}
    pins = re.findall(r"^([A-K]\d+) = (\S+)$", table, re.MULTILINE)
    low = "1'b0"
    ports = ", ".join(f".{ball.lower()}({nets.get(signal, low)})" for ball, signal in pins)
    return BENCH.format(module=module, part=BURST_PART, ports=ports)


@pytest.fixture
def board(wrapper):
    def build(simulator, table):
        module = keep_source("own_pins", wrapper(table).check().stdout)
        return build_bench(simulator, module, keep_source("own_tb", bench_for(table, "own_pins")))

    return build


def test_the_module_runs_and_refuses_a_part_with_other_pins(board, simulator):
    bench = board(simulator, AWKWARD_COMMENT + filled(blank_table(BURST_PART)))
    assert "read c0de" in bench.run().check().stdout
    for part, cause in [
        ("28F128J3D-75", "has pins that this module's table lacks: BYTE# VPEN CE2 CE1 CE0"),
        ("PC28F256P30TF", "has pins that this module's table lacks: VPP ADV#"),
        ("Am29F040B-70", "has 8 data pins, and this module's table has 16"),
    ]:
        refused = bench.run(f"+norsim.part={part}")
        assert (refused.returncode, refused.ids()) == (1, ["bad-part"])
        assert cause in refused.output


@pytest.mark.parametrize(
    ("signal", "cause"),
    [("A22", "up to A22, and this module's table ends at A21"), ("WP#", "table lacks: WP#")],
)
def test_an_unchecked_table_that_lacks_a_signal_does_not_run(board, signal, cause):
    refused = board("icarus", filled(blank_table(BURST_PART)).replace(signal, "NC")).run()
    assert (refused.returncode, refused.ids()) == (1, ["bad-part"])
    assert cause in refused.output


def test_a_signal_that_is_left_out_stays_inactive(board):
    table = filled(blank_table(BURST_PART).replace("? = RESET#", "none = RESET#"))
    assert "read c0de" in board("icarus", table).run().check().stdout


def test_a_package_without_avd_reads_asynchronously(board):
    table = filled(blank_table(BURST_PART).replace("? = AVD#", "none = AVD#"))
    assert "read c0de" in board("icarus", table).run().check().stdout


def test_a_multiplexed_bus_must_have_adv(wrapper):
    refused = wrapper(filled(blank_table("MT28GU256AAA2").replace("? = ADV#", "none = ADV#")))
    assert refused.returncode == 2 and "cannot do without ADV#" in refused.stderr


def test_the_manuals_example(tmp_path):
    start, finish = doc_blocks("pinouts.md", "sh")
    environment = {**os.environ, "PATH": f"{NORSIM.parent}{os.pathsep}{os.environ['PATH']}"}
    run("sh", "-ec", start, cwd=tmp_path, env=environment).check()
    blank = (tmp_path / "fbga80.pins").read_text()
    assert "? = RESET#\n? = WP#\n? = ACC\n? = CLK\n" in blank
    # The signals of the datasheet's pin description.
    controls = {"CLK", "CE#", "OE#", "WE#", "AVD#", "RDY", "RESET#", "WP#", "ACC", "VSS", "VCC"}
    buses = {f"A{bit}" for bit in range(23)} | {f"DQ{bit}" for bit in range(16)}
    assert set(re.findall(r"^\? = (.*)$", blank, re.MULTILINE)) == controls | buses
    assert "fill in the position" in run("sh", "-ec", finish, cwd=tmp_path, env=environment).stderr

    (tmp_path / "fbga80.pins").write_text(filled(blank))
    (tmp_path / "tb.v").write_text(bench_for(filled(blank), "fbga80_pins"))
    ran = run("sh", "-ec", finish + "vvp -n sim", cwd=tmp_path, env=environment)
    assert "read c0de" in ran.check().stdout
