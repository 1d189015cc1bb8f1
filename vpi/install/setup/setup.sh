#!/bin/sh
# Usage: setup.sh check GROUP...     name what is missing
#        setup.sh install GROUP...   install it: system packages with apt, Python tools in build/venv
# The groups are those of needs.txt. Python tools come from requirements-GROUP.txt.
set -eu
here=$(dirname "$0")
python=${PYTHON:-python3}
venv=build/venv

has() { command -v "$1"; }
is_at_least() { [ -n "$2" ] && printf '%s\n' "$1" "$2" | sort -C -V; }
has_verilator() { is_at_least "$1" "$(verilator --version | cut -d ' ' -f 2)"; }
has_python() { is_at_least "$1" "$("$python" --version | cut -d ' ' -f 2)"; }
has_python_module() { "$python" -c "import $1"; }
has_libfuzzer() { ls "$(clang -print-runtime-dir)"/libclang_rt.fuzzer*; }

# Only x86-64 has this package. Elsewhere the 32-bit program is built, and not run.
can_run_32_bits() { [ "$(uname -m)" != x86_64 ] || [ -e /lib/ld-linux.so.2 ]; }

has_header() {
    # shellcheck disable=SC2086
    echo "#include <$1>" | ${CC:-cc} ${CFLAGS:-} -E -x c -
}

# cocotb loads Python into the simulator as a shared library.
has_libpython() {
    "$python" -c 'import os, sys, sysconfig as s
sys.exit(not os.path.exists(os.path.join(*s.get_config_vars("LIBDIR", "INSTSONAME"))))'
}

missing_packages() {
    for wanted; do
        while read -r group package probe; do
            if [ "$group" = "$wanted" ] && ! eval "$probe" </dev/null >/dev/null 2>&1; then
                echo "$package"
            fi
        done <"$here/needs.txt"
    done | sort -u | paste -s -d ' ' -
}

stop_for() {
    echo "norsim needs these packages (Debian and Ubuntu names): $1" >&2
    echo "$2" >&2
    exit 1
}

install_packages() {
    has apt-get >/dev/null || stop_for "$1" "Install their equivalents and run make again."
    sudo=
    if [ "$(id -u)" != 0 ]; then
        has sudo >/dev/null || stop_for "$1" "There is no sudo here. As root: apt-get install $1"
        sudo=sudo
    fi
    echo "Installing with ${sudo:+sudo }apt-get: $1"
    # One unreachable source should not keep the others from being used.
    $sudo apt-get update -qq || true
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $1 ||
        stop_for "$1" "apt-get could not install them; its message is above."
}

# A copy of the list inside the environment records that it was installed to the end.
install_python_tools() {
    list=$here/requirements-$1.txt
    if [ ! -f "$list" ] || cmp -s "$list" "$venv/${list##*/}"; then
        return
    fi
    echo "Installing the Python tools of $list in $venv"
    [ -x "$venv/bin/pip" ] || "$python" -m venv "$venv"
    "$venv/bin/python" -m pip install -q --disable-pip-version-check --no-compile -r "$list"
    cp "$list" "$venv/"
}

action=$1
shift
missing=$(missing_packages "$@")
if [ "$action" = check ]; then
    [ -z "$missing" ] || stop_for "$missing" "Install them, or let 'make demo' do it with apt."
    exit
fi
if [ -n "$missing" ]; then
    install_packages "$missing"
    missing=$(missing_packages "$@")
    [ -z "$missing" ] || stop_for "$missing" "apt has installed them, but they are too old or \
others hide them on PATH. $here/needs.txt has the versions; PYTHON=... picks another Python."
fi
for group; do
    install_python_tools "$group"
done
