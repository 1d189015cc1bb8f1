"""norsim.core on its own and as a dependency, from a checkout that only FuseSoC builds."""

import shutil
from pathlib import Path

import pytest

from harness import ROOT, norsim
from harness.shell import Shell, doc_block, unpack_sources, write_script

pytestmark = pytest.mark.release_build

TOOL_API_CORE = """CAPI=2:
name: ::older:1
filesets:
  bench: {file_type: verilogSource, files: [tb.v], depend: ["::norsim"]}
targets:
  sim:
    filesets: [bench]
    toplevel: tb
    tools:
      icarus: {timescale: 1ns/1ps}
      verilator: {verilator_options: [--main, --timing, --timescale, 1ns/1ps]}
"""


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return unpack_sources(tmp_path_factory.mktemp("checkout"))


@pytest.fixture
def shell(tmp_path, checkout):
    shell = Shell(tmp_path)
    if "old-fusesoc" in (found := shutil.which("fusesoc") or ""):  # in make test-simulators
        shell.put_on_path(Path(found).parent)
    shell.environment["NORSIM"] = str(checkout)
    return shell


def test_the_manual(shell):
    ran = shell(doc_block("docs/flows.md", "fusesoc run"))
    assert ran.stdout.count("read beef") == 2
    assert ran.stdout.count("fetched c0de") == 2
    assert ran.ids() == []

    slow = shell.attempt("fusesoc run --target verilator boot_rom --norsim.part=MBM29F160TE90")
    assert (slow.returncode, slow.ids()) == (1, ["tCE"]), slow.output
    assert "verilator -f" not in slow.output, "nothing has changed, so nothing should be built"


def test_the_older_back_ends_with_the_time_scale_in_the_core(shell, simulator):
    (shell.folder / "older.core").write_text(TOOL_API_CORE)
    bench = (ROOT / "regress/install/tb.v").read_text().replace("`timescale 1ns / 1ps", "")
    (shell.folder / "tb.v").write_text(bench)
    ran = shell.attempt(
        'fusesoc --cores-root "$NORSIM" --cores-root . run --target sim --tool "$1" older',
        simulator,
    )
    assert "read c0de" in ran.stdout, ran.output
    assert (ran.returncode, ran.ids()) == (1, ["tCE"]), ran.output


@pytest.mark.parametrize(("api", "absent"), [("flow", "flock"), ("tool", "python3")])
def test_a_vhdl_core(shell, api, absent):
    """The generator takes its lock with either program."""
    write_script(shell.folder / "bin" / absent, "exit 127")
    shell.put_on_path(shell.folder / "bin")
    shutil.copytree(ROOT / "testbenches/vhdl", shell.folder / "vhdl")
    if api == "tool":
        core = shell.folder / "vhdl/vhdl_board.core"
        older = core.read_text().partition("    flow: sim")[0].replace("vhdl_board", "older")
        core.write_text(f"{older}    default_tool: ghdl\n")
    name = {"flow": "vhdl_board", "tool": "older"}[api]
    command = f'fusesoc --cores-root "$NORSIM" --cores-root vhdl run --target ghdl {name}'
    ran = shell(command)
    assert "PASS" in ran.stdout and ran.ids() == [] and "unknown file type" not in ran.output
    broken = shell.attempt(f"NORSIM_OPTIONS=tWP=45ns {command}")
    assert broken.returncode != 0 and set(broken.ids()) == {"tWP"}, broken.output


def test_the_core_has_the_version_of_the_library():
    version = norsim("--version").check().stdout.split()[-1]
    assert f"name: ::norsim:{version}\n" in (ROOT / "norsim.core").read_text()


def test_the_excerpt_in_the_manual_comes_from_the_example():
    example = (ROOT / "testbenches/fusesoc/boot_rom.core").read_text().splitlines()
    excerpt = doc_block("docs/flows.md", "depend:").splitlines()
    assert [line for line in excerpt if line not in example] == []
