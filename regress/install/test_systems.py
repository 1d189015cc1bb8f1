"""The builds for other systems. Nothing that is built for macOS can be run here."""

import platform
import re
import shutil
import sysconfig
from pathlib import Path

import pytest

from harness import BUILD, ROOT, run
from harness.installs import version
from harness.shell import Shell, copy_examples, write_script

pytestmark = pytest.mark.release_build

ZIG = Path(sysconfig.get_path("purelib"), "ziglang/zig")  # only `make test` installs it
# Without optimisation, Zig would add its sanitizer. It builds its own runtime for each target, and
# with these flags for the link it builds the least.
FLAGS = "-O0 -g0 -Werror -fno-sanitize=all"
LINK_FLAGS = "-O1 -s"
FIRMWARE = ROOT / "testbenches/firmware"
DRIVER = ["cfi_flash.c", "amd_commands.c", "intel_commands.c", "jedec_chips.c", "board.c"]
SOURCES = [FIRMWARE / name for name in ("main.c", *DRIVER)]


def build(folder, compiler, *arguments):
    """Builds in `folder`. The arguments name files in it as $OUT/..., and are read by a shell."""
    shell = Shell(folder)
    shell.environment |= {"OUT": str(folder), "CC": compiler, "MAKEFLAGS": ""}
    shell.environment |= {
        f"ZIG_{kind}_CACHE_DIR": str(BUILD / "zig") for kind in ("GLOBAL", "LOCAL")
    }
    make = 'make -s -C "$1" BUILD=$OUT CFLAGS="$2" LDFLAGS="$3" LTO='
    shell(" ".join([make, *arguments]), ROOT, FLAGS, LINK_FLAGS)
    return shell


def symbols(path, *options):
    listed = run("llvm-nm", "--just-symbol-name", *options, path).check().stdout
    return {name.removeprefix("_") for name in listed.split() if not name.endswith(":")}


def exported(path):
    names = symbols(path, "--extern-only", "--defined-only")
    return names - {"_mh_dylib_header", "__dso_handle"}


def left_to_the_loader(path):
    """Maps each symbol that no library of macOS has to whether it may be absent."""
    bound = run("llvm-objdump", "--macho", "--bind", "--lazy-bind", path).check().stdout
    weak = re.findall(r"_(\w+) \(weak_import\)", bound)
    return {name: name in weak for name in re.findall(r"flat-namespace +_(\w+)", bound)}


def on_linux(path, *options):
    names = run("nm", "-D", "--format=just-symbols", *options, BUILD / path).check().stdout.split()
    return {name.partition("@")[0] for name in names if not name.startswith("NORSIM_")}


def check_the_command(folder, compiler):
    """There is no Jansson or zlib to link here, so these two alone may stay undefined."""
    headers = run("pkg-config", "--variable=includedir", "jansson").check().stdout.strip()
    for header in Path(headers).glob("jansson*.h"):
        shutil.copy(header, folder)
    lax = "JANSSON_CFLAGS=-I$OUT JANSSON_LIBS=-Wl,-undefined,dynamic_lookup ZLIB_LIBS="
    build(folder, compiler, "$OUT/bin/norsim", lax)
    missing = left_to_the_loader(folder / "bin/norsim")
    assert "json_delete" in missing
    zlib = run("cc", "-print-file-name=libz.so").check().stdout.strip()
    others = {name for name in missing if not name.startswith("json_")}
    assert others <= on_linux(zlib, "--defined-only")


def check_the_glue_to_verilator(shell, compiler):
    """A design with no wrapper has no DPI runtime, and Apple's linker leaves nothing undefined."""
    shell(
        f"""headers=$(verilator --getenv VERILATOR_ROOT)/include
        {compiler} {FLAGS} -isystem $headers -isystem $headers/vltstd \\
            -c share/norsim/verilator/norsim_verilator.cpp -o glue.o"""
    )
    needed = symbols(shell.folder / "glue.o", "--undefined-only")
    assert needed and [name for name in needed if name.startswith("sv")] == []


@pytest.mark.parametrize(("target", "cpu"), [("aarch64", "ARM64"), ("x86_64", "X86_64")])
def test_macos(tmp_path, target, cpu):
    # libSystem has the compiler's runtime, so Zig need not build its own.
    compiler = f"{ZIG} cc -target {target}-macos.11.0 -rtlib=none"
    wanted = "simulator-modules $OUT/lib/libnorsim.dylib $OUT/lib/libnorsim.a"
    shell = build(tmp_path, compiler, wanted, f"AR='{ZIG} ar'")

    library = tmp_path / "lib/libnorsim.dylib"
    assert library.resolve().name == f"libnorsim.{version()}.dylib"
    assert exported(library) == on_linux("lib/libnorsim.so", "--defined-only")
    assert left_to_the_loader(library) == {}
    used = run("llvm-objdump", "--macho", "--dylibs-used", library).check().stdout
    assert re.findall(r"\t(\S+)", used) == [
        "@rpath/libnorsim.0.dylib",
        "/usr/lib/libSystem.B.dylib",
    ]

    for name in "lib/norsim/norsim.vpi", f"lib/norsim/libnorsim_vhpi.so.{version()}":
        header = run("llvm-objdump", "--macho", "--private-header", tmp_path / name).check().stdout
        assert {cpu, "DYLIB"} <= set(header.split())
        assert exported(tmp_path / name) == on_linux(name, "--defined-only")
        from_the_simulator = left_to_the_loader(tmp_path / name)
        needed = {symbol for symbol, is_optional in from_the_simulator.items() if not is_optional}
        assert "vpi_register_cb" in needed and all(symbol.startswith("vpi") for symbol in needed)
        assert set(from_the_simulator) <= on_linux(name, "--undefined-only")

    # Several objects have the same name, and an archive must keep them all.
    dpi = symbols(tmp_path / "lib/norsim/libnorsim_dpi.a", "--extern-only", "--defined-only")
    assert exported(library) < dpi
    shell(f'$CC {FLAGS} {LINK_FLAGS} -Iinclude "$@" lib/libnorsim.a', *SOURCES)

    link = (tmp_path / "share/norsim/vhdl/norsim_link_pkg.vhd").read_text()
    assert "VHPIDIRECT" in link and "libdl" not in link and "libc.so" not in link
    if cpu == "ARM64":
        check_the_command(tmp_path, compiler)
        check_the_glue_to_verilator(shell, compiler.replace(" cc ", " c++ "))


def test_the_vhdl_link_of_macos_suits_the_back_end(tmp_path):
    """LLVM's form names no library, so it runs here too."""
    shell = copy_examples(tmp_path)
    shell.put_on_path(tmp_path / "bin")
    shell.environment["MAKEFLAGS"] = ""  # LLVM's back end takes CC for the name of one program
    template = ROOT / "rtl-wrappers/vhdl/norsim_link_pkg.vhd.in"

    def link_for(backend):
        write_script(tmp_path / "bin/ghdl", f'exec {backend} "$@"')
        script = ROOT / "vpi/install/vhdl-link.sh"
        return shell('sh "$@" Darwin', script, template, BUILD, version()).stdout

    assert "VHPIDIRECT /usr/lib/libSystem.B.dylib dlopen" in link_for("ghdl-mcode")
    (tmp_path / "link.vhd").write_text(link_for("ghdl-llvm"))
    ran = shell(
        """ghdl -i --std=08 --work=norsim link.vhd $(norsim flags ghdl | cut -d ' ' -f 2-)
        ghdl -i --std=08 testbenches/vhdl/nor_*.vhd testbenches/vhdl/board*.vhd
        ghdl -m --std=08 board_tb && ./board_tb"""
    )
    assert "PASS" in ran.stdout


@pytest.mark.parametrize(
    ("compiler", "loader"),
    [("musl-gcc", "ld-musl"), (f"{ZIG} cc -target x86-linux-gnu", "ld-linux.so.2")],
    ids=["musl", "32-bit"],
)
def test_the_firmware_example_behaves_as_with_the_usual_build(tmp_path, compiler, loader):
    shell = build(tmp_path, compiler, "$OUT/lib/libnorsim.so $OUT/lib/libnorsim.so.0")
    link = '{} -I"$1/include" -o "$2" -L"$3" -Wl,-rpath,"$3" {} -lnorsim'
    sources = " ".join(map(str, SOURCES))
    shell(link.format(f"$CC {LINK_FLAGS}", sources), BUILD, "other", tmp_path / "lib")
    assert loader.encode() in (tmp_path / "other").read_bytes()
    if loader == "ld-linux.so.2" and platform.machine() != "x86_64":
        return

    shell(link.format("cc", sources), BUILD, "usual", BUILD / "lib")
    shell.environment["NORSIM_OPTIONS"] = "report=run.json trace=run.txt state=run.state"
    for program in "usual", "other":  # under one name and in one folder, which a report records
        shell('mv "$1" firmware && mkdir run && cd run && ../firmware >printed.txt', program)
        (tmp_path / "run").rename(tmp_path / f"{program}-run")
    assert "program: ok" in (tmp_path / "other-run/printed.txt").read_text()
    assert len(list((tmp_path / "other-run").iterdir())) == 4
    shell("diff --brief --recursive usual-run other-run")
