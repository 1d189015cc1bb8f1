#!/bin/sh
# Usage: simulators.sh FOLDER
# Installs the tools of `make test-simulators`, each in a folder of its own under FOLDER.
set -eu
here=$(dirname "$0")
mkdir -p "$1"
tools=$(cd "$1" && pwd)

# A file in each folder records what was installed there to the end.
is_installed() { [ "$(cat "$tools/$1/installed" 2>/dev/null)" = "$2" ]; }

from_conda_forge() {
    name=$1
    shift
    ! is_installed "$name" "$*" || return 0
    if ! command -v micromamba >/dev/null; then
        echo "make test-simulators needs micromamba on the PATH, to install $name from" \
            "conda-forge. make test does not." >&2
        exit 1
    fi
    echo "Installing $* from conda-forge in $tools/$name"
    micromamba create --quiet --yes --prefix "$tools/$name" --override-channels -c conda-forge "$@"
    echo "$*" >"$tools/$name/installed"
}

from_pypi() {
    list=$here/requirements-$1.txt
    ! is_installed "$1" "$(cat "$list")" || return 0
    echo "Installing the Python tools of $list in $tools/$1"
    "${PYTHON:-python3}" -m venv "$tools/$1"
    "$tools/$1/bin/python" -m pip install -q --disable-pip-version-check -r "$list"
    cp "$list" "$tools/$1/installed"
}

from_conda_forge icarus-12 iverilog=12
from_conda_forge icarus-13 iverilog=13
from_conda_forge verilator verilator zlib lz4-c # the two libraries are for --trace-fst
from_pypi old-fusesoc
from_pypi old-cocotb
