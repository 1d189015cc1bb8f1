#!/bin/sh
# Usage: vhdl-link.sh TEMPLATE PREFIX VERSION [SYSTEM]
# Prints norsim_link_pkg.vhd for the tree at PREFIX, and for this machine's C library.
set -eu
system=${4:-$(uname -s)}

# The file that has dlopen. GHDL's LLVM back end needs its full path, and GHDL allows 32 characters.
c_library() {
    # On macOS the loader knows this path, but there is no such file for a linker, which takes the
    # C library unasked. Only the back ends that compile in memory get it.
    if [ "$system" = Darwin ]; then
        case $(ghdl --version 2>/dev/null) in *mcode* | *JIT*) echo /usr/lib/libSystem.B.dylib ;; esac
        return
    fi
    libc=$(ldd /bin/sh 2>/dev/null | sed -n 's/.*libc\.so.* => \(.*\) (.*/\1/p')
    for library in "${libc%/*}/libdl.so.2" "$libc"; do
        if [ -f "$library" ] && [ ${#library} -le 32 ]; then
            echo "$library"
            return
        fi
    done
    echo libdl.so.2
}

# A VHDL string cannot hold every byte. Under such a path, `norsim run` finds the model.
place=$(printf '%s' "$2" | LC_ALL=C tr -c ' -~' '?' | sed -e 's/"/""/g' -e 's/[\\&|]/\\&/g')

sed -e "s|@VERSION@|$3|" -e "s|@C_LIBRARY@|$(c_library)|" -e "s|@PREFIX@|$place|" "$1"
