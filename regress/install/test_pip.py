"""pip builds norsim from its sources."""

import shutil
import tarfile

import pytest

from harness.installs import PIP_INSTALL, WITH_FLAGS, assert_bench_runs, shell_in, version
from harness.shell import Shell, make_tarball, publish_sources, unpack_sources, write_script

pytestmark = pytest.mark.release_build


@pytest.fixture
def shell(tmp_path):
    return shell_in(tmp_path / "venv", tmp_path / "work")


def assert_installed(shell):
    assert_bench_runs(shell, WITH_FLAGS[:1])
    code = "import importlib.metadata as m, norsim_cocotb; print(m.version('norsim'))"
    assert shell('python -c "$1"', code).stdout.strip() == version()


def test_from_a_git_url(shell, tmp_path):
    shell(f'{PIP_INSTALL} "git+$1"', publish_sources(tmp_path / "server"))
    shutil.rmtree(tmp_path / "server")
    assert_installed(shell)
    assert "jansson" not in shell('ldd "$(norsim flags prefix)/bin/norsim"').stdout


def test_from_an_sdist_which_has_the_files_of_make_dist(shell, tmp_path):
    sources = unpack_sources(tmp_path / "download")
    (sources / "build").mkdir()
    (sources / "build/left-over.o").touch()
    Shell(sources)('python -m hatchling build --target sdist --directory "$1"', tmp_path)
    shutil.rmtree(sources)

    sdist = tmp_path / f"{sources.name}.tar.gz"
    with tarfile.open(sdist) as ours, tarfile.open(make_tarball(tmp_path / "dist")) as theirs:
        assert set(ours.getnames()) == {*theirs.getnames(), f"{sources.name}/PKG-INFO"}
    shell(f'{PIP_INSTALL} "$1"', sdist)
    assert_installed(shell)


def test_an_editable_install_follows_make(shell, tmp_path):
    sources = unpack_sources(tmp_path / "download")
    shell(f'{PIP_INSTALL} -e "$1"', sources)
    assert_installed(shell)
    (sources / "rtl-wrappers/norsim_new.v").touch()
    flags = shell('make -s -C "$1" && norsim flags iverilog', sources).stdout
    assert f"{sources}/build/share/norsim/rtl/norsim_new.v" in flags


def test_no_module_is_left_out_unasked_and_nothing_is_taken_from_build(shell, tmp_path):
    sources = unpack_sources(tmp_path / "download")
    for stale in "obj/norsim.o", "lib/norsim/norsim.vpi":
        write_script(sources / "build" / stale, "from another build")
    write_script(tmp_path / "venv/bin/iverilog-vpi", "exit 127")

    refused = shell.attempt(f'{PIP_INSTALL} "$1"', sources)
    assert refused.returncode != 0 and "NORSIM_WITHOUT_ICARUS=yes" in refused.stderr

    shell(f'NORSIM_WITHOUT_ICARUS=yes {PIP_INSTALL} "$1"', sources)
    shell("norsim flags verilator && norsim flags ghdl")
    lacking = shell.attempt("norsim flags iverilog")
    assert lacking.returncode == 2 and "norsim.vpi is missing; install Icarus" in lacking.stderr
    assert sorted(path.name for path in (sources / "build").iterdir()) == ["lib", "obj"]
