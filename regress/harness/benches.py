"""Cached builds of benches under build/benches/, shared by all test processes."""

import fcntl
import hashlib
import os
import re
import shlex
import shutil
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .runs import BUILD, NORSIM, ROOT, norsim, run

BENCHES = BUILD / "benches"
PRODUCT = [
    NORSIM,
    BUILD / "lib",
    ROOT / "rtl-wrappers",
    ROOT / "vpi/include",
    ROOT / "vpi/sim",
]
HEADER_SUFFIXES = {".vh", ".svh", ".h", ".hpp"}

# Compiling takes longer than running. With the same flags for every bench, ccache compiles
# Verilator's runtime once.
VERILATOR_MAKE_FLAGS = "OBJCACHE=ccache OPT_FAST=-O0 OPT_SLOW=-O0 OPT_GLOBAL=-O0"


@dataclass(frozen=True)
class Bench:
    command: tuple
    build_output: str

    def run(self, *plusargs, **options):
        return run(*self.command, *plusargs, **options)


def build_bench(simulator, *sources, top="tb", flags=(), timing=True):
    """Builds a bench the way a user does, unless an up-to-date build exists.

    `simulator` is "icarus" or "verilator": the one on the PATH. Relative sources start at the top
    of the repository. `flags` go to the compiler. On Verilator, a .cpp source brings main().
    """
    sources = [ROOT / source for source in sources]
    tool = f"{simulator}-{simulator_version(simulator)}"
    if simulator == "icarus":
        command = [
            "iverilog",
            "-o",
            "bench",
            "-s",
            top,
            *norsim_flags("iverilog"),
            *flags,
        ]
        directory = cached_build(f"{top}-{tool}", command, sources)
        return bench_in(directory, "vvp", "-n")

    assert simulator == "verilator", f"unknown simulator {simulator}"
    command = ["verilator", "--cc", "--exe", "--build", "--Mdir", ".", "-o", "bench"]
    command += ["--top-module", top, "-MAKEFLAGS", VERILATOR_MAKE_FLAGS]
    # Newer versions warn of any delay that is not a constant, and test benches have many.
    command += ["--timing", "-Wno-ZERODLY"] if timing else []
    command += [] if any(source.suffix == ".cpp" for source in sources) else ["--main"]
    command += [*norsim_flags("verilator"), *flags]
    with first_build_alone(tool):
        return bench_in(cached_build(f"{top}-{tool}", command, sources, build_environment()))


def build_vhdl(backend, *sources, top="tb", standard="08", flags=()):
    """The same for VHDL, on "ghdl-mcode" or "ghdl-llvm". `flags` go to mcode's `ghdl -r`."""
    options = [f"--std={standard}"]
    steps = [
        [backend, "-i", *options, "--work=norsim", *norsim_flags("ghdl")],
        [backend, "-i", *options, *(str(ROOT / source) for source in sources)],
        [backend, "-m", *options, top],
    ]
    command = ["sh", "-ec", "\n".join(map(shlex.join, steps))]
    directory = cached_build(f"{top}-{backend}", command, [ROOT / source for source in sources])
    launcher = [backend, "-r", *options, *flags, f"--workdir={directory}", f"-P{directory}", top]
    command = launcher if backend == "ghdl-mcode" else [directory / top]
    return Bench(tuple(command), (directory / "build.log").read_text())


def build_c(*sources, flags=()):
    """Builds a C or C++ program against the static library, cached like a bench."""
    sources = [ROOT / source for source in sources]
    compiler = ["c++", "-std=c++17"] if sources[0].suffix == ".cpp" else ["cc", "-std=c11"]
    command = [
        *compiler,
        "-Wall",
        "-Wextra",
        "-Werror",
        f"-I{ROOT}/vpi/include",
        "-o",
        "bench",
    ]
    inputs = [*sources, BUILD / "lib/libnorsim.a"]
    return bench_in(cached_build(f"{sources[0].stem}-c", [*command, *flags], inputs))


def bench_in(directory, *launcher):
    return Bench((*launcher, directory / "bench"), (directory / "build.log").read_text())


@cache
def norsim_flags(tool):
    return shlex.split(norsim("flags", tool).check().stdout)


@cache
def simulator_version(simulator):
    """That of the one on the PATH: 12.0, 5.006."""
    command = {"icarus": ["iverilog", "-V"], "verilator": ["verilator", "--version"]}[simulator]
    return float(re.search(r"\d+\.\d+", run(*command).stdout)[0])


def build_environment():
    return {"CCACHE_DIR": str(BUILD / "ccache"), **os.environ, "MAKEFLAGS": ""}


def cached_build(name, command, sources, environment=None):
    command = [str(word) for word in (*command, *sources)]
    directory = BENCHES / f"{name}-{digest(command)[:8]}"
    stamp = directory / "stamp"
    wanted = digest([product_versions(), versions([*sources, *headers_near(sources, command)])])
    with locked(directory.name):
        if not stamp.exists() or stamp.read_text() != wanted:
            shutil.rmtree(directory, ignore_errors=True)
            directory.mkdir()
            built = run(*command, cwd=directory, env=environment).check()
            (directory / "build.log").write_text(built.output)
            stamp.write_text(wanted)
    return directory


def headers_near(sources, command):
    folders = {source.parent for source in sources}
    folders |= {Path(word[2:]) for word in command if word.startswith("-I/")}
    return [path for f in folders for path in f.iterdir() if path.suffix in HEADER_SUFFIXES]


@cache
def product_versions():
    return versions(path for top in PRODUCT for path in (top, *top.rglob("*")) if path.is_file())


def versions(paths):
    return sorted((str(path), path.stat().st_mtime_ns) for path in paths)


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()


@contextmanager
def locked(name):
    BENCHES.mkdir(parents=True, exist_ok=True)
    with (BENCHES / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextmanager
def first_build_alone(simulator):
    """Keeps two processes from both compiling the runtime while the cache is cold."""
    warm = BENCHES / f"{simulator}.warm"
    with nullcontext() if warm.exists() else locked(simulator):
        yield
        warm.touch()
