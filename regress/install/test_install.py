"""norsim installed, or used where it was built, from a folder that has nothing to do with it."""

import shutil
import stat
import tarfile

import pytest

from harness import ROOT
from harness.installs import WITH_FLAGS, assert_bench_runs, files_in, version
from harness.shell import Shell, doc_block, make_tarball, publish_sources, unpack_sources

pytestmark = pytest.mark.release_build


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    return unpack_sources(tmp_path_factory.mktemp("sources"))


def test_installed_from_the_tarball_with_spaces_in_both_paths(tmp_path):
    sources, prefix = unpack_sources(tmp_path).rename(tmp_path / "my work"), tmp_path / "my tools"
    Shell(sources)('make install PREFIX="$1"', prefix)
    shutil.rmtree(sources)

    shell = Shell(tmp_path / "elsewhere").use(prefix)
    assert_bench_runs(shell, WITH_FLAGS)
    firmware = shell(
        'cp -R "$1"/share/norsim/testbenches/firmware . && make -C firmware run', prefix
    )
    assert "program: ok" in firmware.stdout

    shell('cp -R "$1"/share/norsim/testbenches/vhdl . && make -C vhdl elaborate', prefix)
    on_ghdl = "cd vhdl/build && {} ghdl -r --std=08 board_tb"
    assert "PASS" in shell(on_ghdl.format("")).stdout

    shell = Shell(tmp_path / "elsewhere").use(prefix.rename(tmp_path / "moved tööls"))
    shell("rm -r vhdl/build && make -C vhdl elaborate")
    lost = shell.attempt(on_ghdl.format(""))
    assert lost.returncode != 0 and lost.ids() == ["no-model"] and "`norsim run`" in lost.stdout
    for launcher in "norsim run", "env $(norsim flags env)":
        assert "PASS" in shell(on_ghdl.format(launcher)).stdout


def test_installed_from_a_clone_through_a_staging_folder(tmp_path):
    url, prefix = publish_sources(tmp_path / "server"), tmp_path / "prefix"
    Shell(tmp_path)(
        """git clone -q "$1" clone
        make -C clone install PREFIX="$2" DESTDIR="$PWD/stage"
        test -z "$(git -C clone status --porcelain)" && test ! -e "$2"
        mv "stage$2" "$2"
        rm -r clone server stage""",
        url,
        prefix,
    )

    shell = Shell(tmp_path / "elsewhere").use(prefix)
    shell.environment["PREFIX"] = str(prefix)
    with_file_lists = doc_block("docs/install.md", "iverilog.f").splitlines()
    assert_bench_runs(shell, [line.split(" && ") for line in with_file_lists])
    assert_bench_runs(shell, WITH_FLAGS[:1])


def test_used_as_a_submodule(tmp_path):
    project = Shell(tmp_path / "project")
    project.environment |= {
        "URL": publish_sources(tmp_path / "server"),
        "GIT_ALLOW_PROTOCOL": "file",
    }
    project("git init -q")
    found = project(doc_block("docs/install.md", "git submodule add") + "command -v norsim")
    assert project("git -C third_party/norsim status --porcelain").stdout == ""
    shutil.rmtree(tmp_path / "server")

    build = project.folder / "third_party/norsim/build"
    assert found.stdout.splitlines()[-1] == str(build / "bin/norsim")
    assert_bench_runs(Shell(tmp_path / "elsewhere").use(build), WITH_FLAGS)


def test_the_demo_runs_in_a_checkout_with_a_space_and_the_tests_say_that_they_do_not(tmp_path):
    shell = Shell(tmp_path / "home")
    sources = unpack_sources(tmp_path).rename(tmp_path / "my work")
    assert "Every run ended as it should" in shell('make -C "$1" run-demo', sources).stdout
    refused = shell.attempt('make -C "$1" run-simulator-tests', sources)
    assert refused.returncode != 0 and "without a space" in refused.stderr


def test_a_moved_checkout_works_after_make(tmp_path):
    sources, moved = unpack_sources(tmp_path), tmp_path / "moved"
    shell = Shell(tmp_path).use(moved / "build")
    shell('make -C "$1" && mv "$1" moved && make -C moved', sources)
    assert shell("pkg-config --variable=prefix norsim").stdout.strip() == str(moved / "build")
    assert_bench_runs(
        shell, [("iverilog -o sim -f moved/build/share/norsim/iverilog.f tb.v", "vvp sim")]
    )


def test_install_copies_what_the_manual_lists_for_everyone_to_read(sources, tmp_path):
    stage = tmp_path / "it's a stage & more"
    Shell(sources)('umask 077 && make install DESTDIR="$1"', stage)
    prefix = stage / "usr/local"

    page = (ROOT / "docs/install.md").read_text().partition("## What is installed")[2]
    rows = [line.split("|")[1] for line in page.partition("\n## ")[0].splitlines() if "| `" in line]
    listed = [name for row in rows for name in row.split("`")[1::2]]
    installed = files_in(prefix)
    assert [name for name in listed if not any(f.startswith(name) for f in installed)] == []
    assert [file for file in installed if not file.startswith(tuple(listed))] == []

    assert (prefix / "lib/libnorsim.so").resolve() == prefix / f"lib/libnorsim.so.{version()}"
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in prefix.rglob("*")}
    assert set(modes.values()) == {0o644, 0o755}
    assert modes["violation-filter.sh"] == 0o755
    assert [f for f in installed if str(tmp_path).encode() in (prefix / f).read_bytes()] == []


def test_uninstall_removes_all_of_norsim_and_nothing_else(sources, tmp_path):
    prefix = tmp_path / "usr"
    theirs = {"bin/other", "lib/libother.so", "share/norsim/rtl/my_board.v"}
    for name in theirs:
        (prefix / name).parent.mkdir(parents=True, exist_ok=True)
        (prefix / name).touch()
    Shell(sources)('make install PREFIX=/usr DESTDIR="$1"', tmp_path)
    assert files_in(prefix) > theirs

    unbuilt = unpack_sources(tmp_path / "download")
    Shell(unbuilt)('for _ in 1 2; do make uninstall PREFIX=/usr DESTDIR="$1"; done', tmp_path)
    assert files_in(prefix) == theirs
    assert [path.relative_to(prefix).parts[0] for path in prefix.rglob("norsim")] == ["share"]
    assert not (unbuilt / "build").exists()


def test_the_vhdl_library_takes_any_prefix(sources, tmp_path):
    """A quote must be doubled in VHDL, and some bytes of UTF-8 cannot stand in a string at all."""
    prefix = tmp_path / 'a "b" \N{EURO SIGN}'
    Shell(sources)('make install PREFIX="$1"', prefix)
    shell = Shell(tmp_path).use(prefix)
    ran = shell('cp -R "$1"/share/norsim/testbenches/vhdl . && make -C vhdl', prefix)
    assert "PASS" in ran.stdout


@pytest.mark.parametrize(
    ("given", "meant"),
    [("~/local", "home/local"), ("../near/", "near"), ("$PWD/../a b&c|d", "a b&c|d")],
)
def test_prefix_in_other_spellings(sources, tmp_path, given, meant):
    shell = Shell(sources).use(sources.parent / meant)
    shell.environment |= {"HOME": str(sources.parent / "home")}
    shell(f'make install "PREFIX={given}"')
    (tmp_path / "v.c").write_text(
        "#include <norsim.h>\nint main(void) { return !norsim_version(); }"
    )
    shell('cd "$1" && eval "cc v.c $(pkg-config --cflags --libs norsim)"', tmp_path)


def test_each_adapter_takes_its_own_sources_and_the_shared_ones(tmp_path):
    sources = unpack_sources(tmp_path)
    probes = "vpi_probe", "dpi_probe", "vhpi_probe", "vhpi", "shared_probe"
    for name in probes:
        (sources / f"vpi/sim/{name}.c").touch()
    for adapter in "vpi", "dpi":
        link = Shell(sources)(f"make -n build/obj/norsim_{adapter}.o").stdout.splitlines()[-1]
        taken = [name for name in probes if f"/{name}.o" in link]
        assert taken == [f"{adapter}_probe", "shared_probe"]


def test_the_tarball_is_reproducible_and_holds_only_sources(tmp_path):
    first, second = make_tarball(tmp_path / "first"), make_tarball(tmp_path / "second")
    assert first.name == f"norsim-{version()}.tar.gz"
    assert first.read_bytes() == second.read_bytes()
    with tarfile.open(first) as archive:
        names = archive.getnames()
    assert {name.split("/")[0] for name in names} == {f"norsim-{version()}"}
    assert not {part for name in names for part in name.split("/")} & {".git", "build"}


def test_a_tarball_gives_the_same_tarball(sources, tmp_path):
    original = make_tarball(tmp_path)
    Shell(sources)("make dist")
    assert (sources / "build" / original.name).read_bytes() == original.read_bytes()
