"""The commands and code in docs/examples.md, docs/cpp.md and docs/verilator.md, as written."""

import os
import re
import textwrap

import pytest

from harness import MS, NORSIM, build_c, run
from harness.benches import VERILATOR_MAKE_FLAGS, build_environment
from harness.manual import doc_blocks
from harness.sweeps import sweep
from testbenches.support import TESTBENCHES, assert_clean_pass, build, printed, violations

COMMANDS = {
    re.search(r"testbenches/(\w+)/(\w+_tb\.v|main\.cpp)", commands)[1]: commands
    for commands in doc_blocks("examples.md", "sh") + doc_blocks("cpp.md", "sh")
}
(COMMANDS["first on Verilator"],) = doc_blocks("verilator.md", "sh")


@pytest.fixture
def run_commands(tmp_path):
    """Runs the documented commands for one folder of testbenches/."""
    (tmp_path / "testbenches").symlink_to(TESTBENCHES)
    environment = build_environment()
    environment["PATH"] = f"{NORSIM.parent}{os.pathsep}{environment['PATH']}"
    environment["MAKEFLAGS"] = f"{VERILATOR_MAKE_FLAGS} VM_PARALLEL_BUILDS=0"
    return lambda name: run("sh", "-ec", COMMANDS[name], cwd=tmp_path, env=environment).check()


def test_each_block_of_commands_has_a_test():
    folders = ["first", "wishbone", "clocked", "burst", "g18", "cpp"]
    assert list(COMMANDS) == [*folders, "first on Verilator"]


def test_first_bench(run_commands):
    assert printed(run_commands("first")) == ["read beef"]


def test_first_bench_on_verilator(run_commands):
    assert printed(run_commands("first on Verilator"))[-1] == "read beef"


@pytest.mark.parametrize("folder", ["burst", "g18"])
def test_burst_bench(run_commands, folder):
    assert_clean_pass(run_commands(folder))


def test_faults_give_the_same_on_verilator(run_commands):
    ran = run_commands("wishbone")
    on_icarus = build("icarus", "testbenches/wishbone/faults_tb.v").run()
    assert printed(ran)[-len(printed(on_icarus)) :] == printed(on_icarus)
    assert violations(ran) == violations(on_icarus)


def test_clocked_harness(run_commands, tmp_path):
    assert_clean_pass(run_commands("clocked"))
    assert_clean_pass(run(tmp_path / "obj_dir/Vclocked_top", "+norsim.strict=yes"))
    flags = "--seeds", "1", "--set", "erase_speedup=50000"
    swept = sweep(tmp_path / "obj_dir/Vclocked_top", flags=flags).check()
    swept.expect("capture", "ok", "a slack of 10 ns")  # 80 ns for a tACC of 70
    too_short = run(tmp_path / "obj_dir/Vclocked_top", "+norsim.tWP=40.1ns")
    assert (too_short.returncode, set(too_short.ids())) == (1, {"tWP"})


def test_cpp_harness(run_commands, tmp_path):
    ran = run_commands("cpp")
    assert_clean_pass(ran)
    erase_ms, clocks = map(int, re.search(r"(\d+) ms in (\d+) clocks", ran.stdout).groups())
    assert erase_ms == 1524 and clocks < 200

    assert_clean_pass(run(tmp_path / "obj_dir/Vwb_nor", "+norsim.strict=yes"))

    dump = run("fst2vcd", tmp_path / "cpp.fst").check().stdout
    assert "flash_we_n" in dump
    assert int(re.findall(r"^#(\d+)$", dump, re.MULTILINE)[-1]) > 1524 * MS

    for plusarg, complaint in [
        ("+norsim.tACC=80.1ns", "[tACC]"),
        ("+norsim.tWP=40.1ns", "[tWP]"),
        ("+norsim.inject=erase-fail", "the erase did not succeed"),
        ("+norsim.inject=program-hang", "a program did not succeed"),
        ("+waves=no/folder.fst", "cannot write no/folder.fst"),
    ]:
        failed = run(tmp_path / "obj_dir/Vwb_nor", plusarg, cwd=tmp_path)
        assert failed.returncode == 1 and complaint in failed.stdout, plusarg


def test_excerpts_come_from_the_harness():
    harness = (TESTBENCHES / "cpp/main.cpp").read_text()
    excerpts = [block for block in doc_blocks("cpp.md", "cpp") if "main(" not in block]
    assert excerpts
    for excerpt in excerpts:
        assert textwrap.indent(excerpt, " " * 8) in harness


def test_the_clocked_excerpt_comes_from_its_example():
    (excerpt,) = doc_blocks("verilator.md", "verilog")
    assert textwrap.indent(excerpt, " " * 4) in (TESTBENCHES / "clocked/clocked_top.v").read_text()


def test_the_program_without_a_simulator(tmp_path):
    (program,) = [block for block in doc_blocks("cpp.md", "cpp") if "main(" in block]
    (tmp_path / "driver.cpp").write_text(program)
    driver = build_c(tmp_path / "driver.cpp")
    assert driver.run().returncode == 0
    assert driver.run("+norsim.protect=0").returncode == 1
    assert driver.run("+norsim.part=none").returncode == 2
