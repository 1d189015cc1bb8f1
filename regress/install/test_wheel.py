"""The wheel of `make wheel` in a fresh environment. The sources that it was built from are gone."""

import os
import platform
import re
import shutil
import signal
import zipfile

import pytest

from harness import ROOT, run
from harness.installs import (
    PIP_INSTALL,
    WITH_FLAGS,
    assert_bench_runs,
    cached_wheel,
    files_in,
    shell_in,
    site_packages,
    version,
)
from harness.shell import doc_block

pytestmark = pytest.mark.release_build

FOR_OTHER_TOOLS = doc_block("docs/install.md", "NORSIM_PREFIX=")
COPY_EXAMPLES = 'cp -R "$(norsim flags prefix)"/share/norsim/testbenches/* .'
VUNIT_LINE = 'project.add_library("norsim").add_source_files(norsim.vhdl_sources())'


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return cached_wheel(tmp_path_factory.mktemp("wheel"))


def install(wheel, environment):
    """The environment's own programs are all that pip can find, so there is no compiler."""
    shell = shell_in(environment, environment.parent)
    shell(f'PATH="$1/bin"; {PIP_INSTALL} "$2"', environment, wheel)
    return environment


@pytest.fixture(scope="module")
def environment(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("home") / "my tools")


@pytest.fixture
def shell(environment, tmp_path):
    return shell_in(environment, tmp_path)


def test_a_bench_with_the_flags_and_with_the_file_list(shell, simulator):
    """In one folder, so that ccache serves the second build."""
    line = int(simulator == "verilator")
    build, simulate = doc_block("docs/install.md", "iverilog.f").splitlines()[line].split(" && ")
    build = f"rm -rf sim obj_dir\n{FOR_OTHER_TOOLS}PREFIX=$NORSIM_PREFIX\n{build}"
    assert_bench_runs(shell, [WITH_FLAGS[line], (build, simulate)])


def test_the_cocotb_runner(shell):
    shell(COPY_EXAMPLES)
    (shell.folder / "cocotb/run.py").write_text(doc_block("docs/flows.md", "get_runner"))
    assert "TESTS=4 PASS=4" in shell("cd cocotb && python run.py").stdout


def test_a_c_program_through_pkg_config_and_cmake(shell):
    shell(COPY_EXAMPLES)
    assert "program: ok" in shell(f"{FOR_OTHER_TOOLS}make -C firmware run CFLAGS=").stdout
    (shell.folder / "CMakeLists.txt").write_text(
        "project(p NONE)\nfind_package(norsim REQUIRED)\n"
        "get_target_property(library norsim::norsim IMPORTED_LOCATION)\n"
        'file(SIZE "${library}" size)'
    )
    shell(f"{FOR_OTHER_TOOLS}cmake -Wno-dev -B found")


@pytest.mark.parametrize("backend", ["ghdl-mcode", "ghdl-llvm"])
def test_ghdl_finds_the_model_by_itself(shell, backend):
    shell.environment["MAKEFLAGS"] = ""  # LLVM's back end takes CC for the name of one program
    shell(f"{COPY_EXAMPLES} && make -C vhdl elaborate GHDL={backend}")
    assert "PASS" in shell(f"cd vhdl/build && {backend} -r --std=08 board_tb").stdout


def test_vunit_as_in_the_manual(shell):
    assert VUNIT_LINE in (ROOT / "docs/vhdl.md").read_text()
    shell(COPY_EXAMPLES)
    script = shell.folder / "vhdl/run.py"
    text, count = re.subn(r'project.add_library\("norsim"\).*', VUNIT_LINE, script.read_text())
    assert count == 1
    script.write_text(text.replace("import subprocess", "import subprocess, norsim"))
    assert "All passed" in shell("cd vhdl && python run.py --no-color").stdout


def test_the_vhdl_link_is_written_once_and_its_lack_is_an_error(shell):
    link = shell("norsim flags ghdl").stdout.split()[0]
    shell('touch -t 200001010000 "$1" old && norsim flags ghdl && test ! "$1" -nt old', link)

    shell('chmod 777 "$(dirname "$1")"', link)
    refused = shell.attempt("HOME= TMPDIR= norsim flags ghdl")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "no place to write norsim_link_pkg.vhd" in refused.stderr


def test_the_package_asks_its_own_command(shell, environment):
    def python(expression):
        code = f"import norsim; print({expression})"
        return shell.attempt('PATH=/usr/bin:/bin "$1/bin/python" -c "$2"', environment, code)

    for expression, arguments in {
        "*norsim.flags('icarus')": "flags iverilog",
        "*norsim.flags('verilator')": "flags verilator",
        "*norsim.vhdl_sources()": "flags ghdl",
        "*map('='.join, norsim.environment().items())": "flags env",
        "norsim.prefix()": "flags prefix",
        "'norsim', norsim.version()": "--version",
    }.items():
        assert python(expression).check().stdout == shell(f"norsim {arguments}").stdout
    assert "norsim.Error: norsim: unknown simulator 'vcs'" in python("norsim.flags('vcs')").stderr


@pytest.mark.parametrize("launcher", ["norsim", "python -m norsim"])
def test_the_launcher_leaves_no_trace(shell, launcher):
    assert shell.attempt(f"{launcher} run sh -c 'exit 7'").returncode == 7
    shell('test "$($1 run printf %s "$2")" = "$2"', launcher, os.fsdecode(b"no UTF-8: \xff"))
    killed = shell.attempt(f"exec {launcher} run sh -c 'kill -PIPE $$'")
    assert killed.returncode == -signal.SIGPIPE


def test_both_modules_are_marked_as_typed(environment):
    for package in "norsim", "norsim_cocotb":
        assert (site_packages(environment) / package / "py.typed").is_file()


def test_a_moved_environment_works_and_uninstall_leaves_nothing(wheel, tmp_path):
    shell_in(tmp_path / "first", tmp_path)
    before = files_in(tmp_path / "first")
    moved = install(wheel, tmp_path / "first").rename(tmp_path / "moved")
    shell = shell_in(moved, tmp_path / "work")
    build, simulate = WITH_FLAGS[0]
    assert_bench_runs(shell, [(build.replace("norsim", "python -m norsim"), simulate)])
    link = shell("python -m norsim flags ghdl").stdout.split()[0]
    assert str(moved) in shell('cat "$1"', link).stdout

    shutil.rmtree(site_packages(moved) / "norsim/tree/bin")
    broken = shell.attempt("python -m norsim parts")
    assert broken.returncode == 2 and "bin/norsim is missing" in broken.stderr

    shell("python -m pip uninstall -q -y norsim")
    assert files_in(moved) == before
    assert list(moved.rglob("norsim*")) == []


def test_the_wheel_names_no_place_of_its_build_and_needs_what_its_tag_says(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    contents = {name: (tmp_path / name).read_bytes() for name in files_in(tmp_path)}
    of_the_build = re.compile(rb"wheel-sources|build/wheel-|-linux-gnu/libdl")
    assert [name for name, content in contents.items() if of_the_build.search(content)] == []
    assert any(b"Petri Lehtinen" in contents[name] for name in contents if "licenses" in name)

    binaries = [tmp_path / name for name in contents if contents[name].startswith(b"\x7fELF")]
    headers = run("objdump", "-p", *binaries).check().stdout
    needed = set(re.findall(r"NEEDED +(lib\w+)", headers))
    assert needed == {"libc", "libz"}
    newest = max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers)))
    machine = platform.machine()
    tag = re.fullmatch(rf"norsim-{version()}-py3-none-manylinux_2_(\d+)_{machine}.whl", wheel.name)
    assert tag and int(tag[1]) >= newest
