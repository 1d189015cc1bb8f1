"""pip builds norsim from its sources."""

import shutil
import tarfile

import pytest

from harness.installs import PIP_INSTALL, WITH_FLAGS, assert_bench_runs, shell_in, version
from harness.shell import Shell, make_tarball, publish_sources, unpack_sources, write_script

pytestmark = pytest.mark.release_build

LIBRARIES_OF_THE_COMMAND = 'ldd "$(norsim flags prefix)/bin/norsim"'


@pytest.fixture
def shell(tmp_path):
    return shell_in(tmp_path / "venv", tmp_path / "work")


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    sources = unpack_sources(folder)
    write_script(sources / "build/left-over.o", "from another build")
    Shell(sources)('python -m hatchling build --target sdist --directory "$1"', folder)
    return folder / f"{sources.name}.tar.gz"


def assert_has_its_metadata(shell):
    code = "import importlib.metadata as m, norsim_cocotb; print(m.version('norsim'))"
    assert shell('python -c "$1"', code).stdout.strip() == version()


def test_from_a_git_url(shell, tmp_path):
    shell(f'{PIP_INSTALL} "git+$1"', publish_sources(tmp_path / "server"))
    shutil.rmtree(tmp_path / "server")
    assert_has_its_metadata(shell)
    assert_bench_runs(shell, WITH_FLAGS[:1])
    assert "jansson" not in shell(LIBRARIES_OF_THE_COMMAND).stdout


def test_an_editable_install_follows_make(shell, tmp_path):
    sources = unpack_sources(tmp_path / "download")
    shell(f'{PIP_INSTALL} -e "$1"', sources)
    assert_has_its_metadata(shell)
    assert_bench_runs(shell, WITH_FLAGS[:1])
    (sources / "rtl-wrappers/norsim_new.v").touch()
    flags = shell('make -s -C "$1" && norsim flags iverilog', sources).stdout
    assert f"{sources}/build/share/norsim/rtl/norsim_new.v" in flags


def test_the_sdist_has_the_files_of_make_dist(sdist, tmp_path):
    with tarfile.open(sdist) as ours, tarfile.open(make_tarball(tmp_path / "dist")) as theirs:
        assert set(ours.getnames()) == {*theirs.getnames(), f"norsim-{version()}/PKG-INFO"}


def test_from_a_used_folder_on_a_machine_without_icarus_or_a_static_jansson(shell, sdist, tmp_path):
    sources = tmp_path / "my work"
    shell('mkdir "$1" && tar -C "$1" --strip-components=1 -xzf "$2"', sources, sdist)
    for stale in "obj/norsim.o", "lib/norsim/norsim.vpi":
        write_script(sources / "build" / stale, "from another build")
    write_script(tmp_path / "venv/bin/iverilog-vpi", "exit 127")
    write_script(
        tmp_path / "venv/bin/pkg-config",
        f'[ "$1" = --variable=libdir ] && echo /nowhere || {shutil.which("pkg-config")} "$@"',
    )

    refused = shell.attempt(f'{PIP_INSTALL} "$1"', sources)
    assert refused.returncode != 0 and "NORSIM_WITHOUT_ICARUS=yes" in refused.stderr
    refused = shell.attempt('make -C "$1" run-wheel', sources)
    assert refused.returncode != 0 and "needs libjansson.a" in refused.stderr

    shell(f'NORSIM_WITHOUT_ICARUS=yes {PIP_INSTALL} "$1"', sources)
    assert_has_its_metadata(shell)
    assert "jansson" in shell(LIBRARIES_OF_THE_COMMAND).stdout
    shell("norsim flags verilator && norsim flags ghdl")
    lacking = shell.attempt("norsim flags iverilog")
    assert lacking.returncode == 2 and "norsim.vpi is missing; install Icarus" in lacking.stderr
    assert sorted(path.name for path in (sources / "build").iterdir()) == ["lib", "obj"]
