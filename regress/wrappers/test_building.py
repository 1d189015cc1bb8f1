"""`norsim flags`, and what the compilers say about the wrappers."""

import os
import re
import shutil

import pytest

from harness import BUILD, NORSIM, ROOT, norsim, run
from harness.benches import build_environment, norsim_flags

MODULES = sorted({path.stem for path in (ROOT / "rtl-wrappers").glob("*.v")} - {"norsim_stepper"})

# `logic` and `final` are plain names in Verilog-2005.
BOARD = """`timescale 1ns / 1ps
`default_nettype none
module board (
    input wire [ADDRESS_BITS-1:0] a, inout wire [DATA_BITS-1:0] dq,
    input wire NAME, output wire ready);
  norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
      .A(a), .DQ(dq), .CE_n(NAME), .OE_n(1'b1), .WE_n(1'b1), .RESET_n(NAME), .BYTE_n(1'b1),
      .WP_n(1'b1), .RY_BY_n(ready));
endmodule
"""


@pytest.fixture(params=["verilator"])
def verilator(request, tmp_path):
    command = [request.param, *norsim_flags("verilator")]
    return lambda *arguments: run(*command, *arguments, env=build_environment(), cwd=tmp_path)


@pytest.fixture
def lint(verilator):
    return lambda *arguments: verilator("--lint-only", *arguments)


@pytest.fixture
def iverilog(tmp_path):
    return lambda *arguments: run("iverilog", *norsim_flags("iverilog"), *arguments, cwd=tmp_path)


@pytest.fixture
def source(tmp_path):
    def write(text, name="board.v"):
        (tmp_path / name).write_text(text)
        return name

    return write


def board(address_bits=20, data_bits=16, name="ce_n"):
    text = BOARD.replace("ADDRESS_BITS", str(address_bits)).replace("DATA_BITS", str(data_bits))
    return text.replace("NAME", name)


@pytest.mark.parametrize("module", MODULES)
def test_verilator_has_no_warning(lint, module):
    assert lint("-Wall", "--timing", f"{module}.v").check().stderr == ""


@pytest.mark.parametrize("module", MODULES)
def test_icarus_has_no_warning(iverilog, module):
    path = ROOT / f"rtl-wrappers/{module}.v"
    assert iverilog("-Wall", "-g2005", "-tnull", "-s", module, path).check().output == ""


def test_verilog_2005_stays_verilog_2005(lint, source):
    name = source(board(name="final"))
    assert lint("-Wall", "--timing", "--default-language", "1364-2005", name).check().stderr == ""


@pytest.mark.parametrize(("generation", "name"), [("-g2005", "final"), ("-g2012", "ce_n")])
def test_icarus_keeps_its_generation(iverilog, source, generation, name):
    assert iverilog("-Wall", generation, source(board(name=name))).check().output == ""


def test_the_users_own_warnings_stay_on(lint, source):
    sloppy = "  wire spare;\n  wire [1:0] narrow = a;\nendmodule"
    result = lint("-Wall", "--timing", source(board().replace("endmodule", sloppy)))
    assert "-UNUSEDSIGNAL: board.v" in result.stderr
    assert "-WIDTH" in result.stderr


def test_a_design_without_a_flash_is_untouched(iverilog, source, tmp_path):
    text = "`timescale 1us/1ns\nmodule board; initial $printtimescale; endmodule"
    iverilog(source(text)).check()
    assert run("vvp", "a.out", cwd=tmp_path).check().output == (
        "Time scale of (board) is 1us / 1ns\n"
    )


@pytest.mark.parametrize("flags", [[], ["--no-timing"], ["--no-timing", "-Wno-fatal"]])
def test_a_timed_wrapper_without_timing_points_to_the_clocked_one(verilator, source, flags):
    result = verilator("--cc", *flags, source(board()))
    assert result.returncode != 0
    assert "use norsim_clocked" in result.stderr


def test_the_clocked_wrapper_needs_neither_timing_nor_a_timescale(lint):
    assert lint("-Wall", "norsim_clocked.v").check().stderr == ""


def test_the_clocked_wrapper_asks_for_its_period(iverilog, source, tmp_path):
    iverilog(source('module board; norsim_clocked #(.PART("M29F160BB55")) flash (); endmodule'))
    result = run("vvp", "a.out", cwd=tmp_path)
    assert (result.returncode, result.ids()) == (1, ["bad-argument"])
    assert "PERIOD_PS" in result.output


WRONG_WIDTHS = [("A", 20, {"address_bits": 22}), ("DQ", 16, {"data_bits": 8})]


@pytest.mark.parametrize(("port", "bits", "widths"), WRONG_WIDTHS)
def test_icarus_names_a_port_of_the_wrong_width(iverilog, source, tmp_path, port, bits, widths):
    built = iverilog(source(board(**widths))).check()
    assert re.search(rf"\({port}\) of (module )?norsim_tsop48 expects {bits} bit", built.stderr)
    assert run("vvp", "a.out", cwd=tmp_path).check().ids("note") == ["idle", "summary"]


@pytest.mark.parametrize(("port", "bits", "widths"), WRONG_WIDTHS)
def test_verilator_names_a_port_of_the_wrong_width(lint, source, port, bits, widths):
    result = lint("--timing", source(board(**widths)))
    assert result.returncode != 0
    assert f"'{port}' expects {bits} bits" in result.stderr


@pytest.mark.parametrize("arguments", [[], ["vcs"], ["iverilog", "verilator"]])
def test_flags_names_the_simulators(arguments):
    result = norsim("flags", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert "iverilog, verilator, ghdl, env or prefix" in result.stderr


def test_flags_names_a_missing_module(tmp_path):
    (tmp_path / "bin").mkdir()
    result = run(shutil.copy(NORSIM, tmp_path / "bin"), "flags", "iverilog")
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{tmp_path}/lib/norsim/norsim.vpi is missing" in result.stderr


@pytest.fixture
def odd_prefix(tmp_path):
    prefix = tmp_path / "Bob's tools #2"
    for folder in "bin", "lib/norsim", "share/norsim/rtl":
        shutil.copytree(BUILD / folder, prefix / folder)
    return prefix


@pytest.mark.parametrize("place", ["XDG_CACHE_HOME", "HOME", "TMPDIR"])
def test_flags_names_an_odd_path_through_a_link(source, odd_prefix, tmp_path, place):
    places = dict.fromkeys(["XDG_CACHE_HOME", "HOME", "TMPDIR"], str(odd_prefix))
    environment = os.environ | places | {place: str(tmp_path / "links")}
    script = (
        f'"$0" flags iverilog && iverilog $("$0" flags iverilog) {source(board())} && vvp a.out'
    )
    (tmp_path / "links").mkdir()
    result = run("sh", "-c", script, odd_prefix / "bin/norsim", cwd=tmp_path, env=environment)
    assert (result.returncode, result.stderr, result.ids("note")[-1]) == (0, "", "summary")
    assert result.stdout.startswith(f"-y {tmp_path}/links/")


def test_flags_puts_no_link_where_others_could_replace_it(odd_prefix, tmp_path):
    shared = tmp_path / f"norsim-{os.geteuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    result = run(odd_prefix / "bin/norsim", "flags", "iverilog", env={"TMPDIR": str(tmp_path)})
    assert (result.returncode, result.stdout, list(shared.iterdir())) == (2, "", [])
    assert "set XDG_CACHE_HOME" in result.stderr


STRING_TASKS = """`timescale 1ns / 1ps
module board;
  norsim_tsop48 #(.PART("MBM29F160TE70")) flash (.A(20'd0), .CE_n(1'b1), .OE_n(1'b1), .WE_n(1'b1));
  string name = "a b", id = "loaded";
  reg [8*32-1:0] vector = "busy=max";
  initial begin
    flash.poke16(1, 16'hBEEF);
    flash.dump({name, ".bin"});
    flash.poke16(1, 0);
    flash.load($sformatf("%s.bin", name));
    flash.set(vector);
    flash.high_voltage("A9", 1);
    $display("%h %0d", flash.peek16(1), flash.count(id));
    flash.inject(name);
  end
endmodule
"""


def test_icarus_tasks_take_strings_on_request(iverilog, source, tmp_path):
    iverilog("-g2012", "-DNORSIM_STRING_TASKS", source(STRING_TASKS)).check()
    result = run("vvp", "a.out", cwd=tmp_path)
    assert "beef 1" in result.stdout.splitlines(), result.output
    assert (tmp_path / "a b.bin").exists()
    assert (result.returncode, result.ids()) == (1, ["bad-fault"])
