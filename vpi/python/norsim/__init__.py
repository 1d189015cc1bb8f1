"""What a Python flow, such as cocotb's runner or VUnit, needs to add norsim to a build.

Every answer comes from the `norsim` command that belongs to this package, whatever is on the PATH.
"""

import os
import subprocess
from pathlib import Path

__all__ = ["Error", "command", "environment", "flags", "prefix", "version", "vhdl_sources"]


class Error(RuntimeError):
    """The `norsim` command is missing, or has refused. The text says why."""


def command() -> Path:
    """The `norsim` command."""
    package = Path(__file__).resolve().parent
    if package.match("share/norsim/python/norsim"):  # make install, or build/
        tree = package.parents[3]
    elif package.match("vpi/python/norsim"):  # pip install --editable
        tree = package.parents[2] / "build"
    else:
        tree = package / "tree"
    program = tree / "bin/norsim"
    if not program.is_file():
        raise Error(f"norsim: {program} is missing; build or install norsim again")
    return program


def flags(simulator: str) -> list[str]:
    """The arguments that add norsim to a build for "icarus", "verilator" or "ghdl".

    They are the `build_args` of cocotb's runner. Verilator also needs "--timing".
    """
    return _ask("flags", simulator).split(" ")


def vhdl_sources() -> list[Path]:
    """The files of the VHDL library `norsim`, in an order in which they compile."""
    return [Path(file) for file in flags("ghdl")]


def environment() -> dict[str, str]:
    """The variables that `norsim run` sets, with which GHDL finds the model in a moved tree."""
    name, _, value = _ask("flags", "env").partition("=")
    return {name: value}


def prefix() -> Path:
    """The folder that holds norsim's bin, include, lib and share, by a path without spaces."""
    return Path(_ask("flags", "prefix"))


def version() -> str:
    """The release, such as "0.3.0"."""
    return _ask("--version").split()[-1]


def _ask(*arguments: str) -> str:
    answer = subprocess.run([command(), *arguments], capture_output=True, check=False)
    if answer.returncode != 0:
        cause = os.fsdecode(answer.stderr).strip()
        raise Error(cause or f"norsim ended with status {answer.returncode}")
    return os.fsdecode(answer.stdout).removesuffix("\n")
