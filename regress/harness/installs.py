"""What the tests of make install and of pip share: a bench, a wheel and fresh environments."""

import hashlib
import shutil
import sys
import sysconfig
import venv

from . import BUILD, ROOT, norsim
from .benches import locked
from .shell import Shell, make_tarball, unpack_sources

# Nothing is fetched: the build tools are those of the tests.
PIP_INSTALL = "python -m pip install -q --no-index --no-cache-dir --no-build-isolation"

WITH_FLAGS = [
    ("iverilog -o sim $(norsim flags iverilog) tb.v", "vvp sim"),
    ("verilator --binary --top-module tb $(norsim flags verilator) tb.v", "obj_dir/Vtb"),
]


def version():
    return norsim("--version").check().stdout.split()[-1]


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def assert_bench_runs(shell, commands):
    shutil.copy(ROOT / "regress/install/tb.v", shell.folder)
    for build, simulate in commands:
        shell(build)
        ran = shell.attempt(simulate)
        assert "read c0de" in ran.stdout, ran.output
        assert (ran.returncode, ran.ids()) == (1, ["tCE"]), ran.output


def cached_wheel(scratch):
    """What `make wheel` gives in a copy of the sources, which is then removed."""
    wanted = hashlib.sha256(make_tarball(scratch / "tarball").read_bytes()).hexdigest()
    folder = BUILD / "benches/wheel"
    with locked("wheel"):
        if not (folder / wanted).exists():
            sources = unpack_sources(scratch / "wheel-sources")
            (sources / "build").mkdir()
            (sources / "build/venv").symlink_to(sys.prefix)
            # Debugging information names the sources, and must be left out even if asked for.
            # Nothing is installed: pip would write the path of this link into the tools' scripts.
            made = Shell(sources)("make wheel SETUP=true CFLAGS='-O0 -g3'").stdout.splitlines()[-1]
            shutil.rmtree(folder, ignore_errors=True)
            (folder / wanted).mkdir(parents=True)
            shutil.move(sources / made, folder / wanted)
            shutil.rmtree(sources)
    (wheel,) = (folder / wanted).iterdir()
    return wheel


def site_packages(environment):
    return environment / f"lib/python{sysconfig.get_python_version()}/site-packages"


def shell_in(environment, folder):
    """Makes a virtual environment that borrows the tests' pip, cocotb and VUnit, and enters it."""
    if not environment.exists():
        venv.create(environment, symlinks=True)
        (site_packages(environment) / "tools.pth").write_text(sysconfig.get_path("purelib"))
    shell = Shell(folder)
    shell.put_on_path(environment / "bin")
    return shell
