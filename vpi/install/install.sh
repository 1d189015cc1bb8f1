#!/bin/sh
# Usage: install.sh copy FROM TO FILE...   copy each FROM/FILE to TO/FILE
#        install.sh fill FILE...           write each FILE from the template with its name
#        install.sh remove FILE...
# What is written or removed lies under $DESTDIR$PREFIX.
set -eu
umask 022
templates=$(dirname "$0")

# shellcheck disable=SC2088,SC2153
case $PREFIX in
/* | '') prefix=$PREFIX ;;
'~' | '~/'*) prefix=$HOME${PREFIX#?} ;; # not every shell expands PREFIX=~/.local
*) prefix=$(pwd)/$PREFIX ;;
esac
prefix=${prefix%/}
root=${DESTDIR:-}$prefix

# A new file takes the old one's place, so a simulation that has the old one loaded runs on.
copy() {
    from=$1 to=$root/$2
    shift 2
    for file; do
        mkdir -p "$(dirname "$to/$file")"
        if [ -L "$from/$file" ]; then
            ln -sf "$(readlink "$from/$file")" "$to/$file"
        elif [ -x "$from/$file" ]; then
            install -m 755 "$from/$file" "$to/$file"
        else
            install -m 644 "$from/$file" "$to/$file"
        fi
    done
}

quote_for_sed() { printf '%s\n' "$1" | sed 's/[\\&|]/\\&/g'; }
quote_for_pkg_config() { printf '%s\n' "$1" | sed "s/[\\\\ #\"']/\\\\&/g"; }
# A VHDL string cannot hold every byte. Under such a path, `norsim run` finds the model.
quote_for_vhdl() { printf '%s' "$1" | LC_ALL=C tr -c ' -~' '?' | sed 's/"/""/g'; }

# The file that has dlopen. GHDL's LLVM back end needs its full path, and GHDL allows 32 characters.
c_library() {
    libc=$(ldd /bin/sh 2>/dev/null | sed -n 's/.*libc\.so.* => \(.*\) (.*/\1/p')
    for library in "${libc%/*}/libdl.so.2" "$libc"; do
        if [ -f "$library" ] && [ ${#library} -le 32 ]; then
            echo "$library"
            return
        fi
    done
    echo libdl.so.2
}

repeat_for_wrappers() {
    while IFS= read -r line; do
        case $line in
        *@WRAPPER@) for wrapper in "$templates"/../../rtl-wrappers/*.v; do
            printf '%s\n' "${line%@WRAPPER@}${wrapper##*/}"
        done ;;
        *) printf '%s\n' "$line" ;;
        esac
    done
}

# A file that is already right keeps its time stamp and its owner.
fill() {
    for file; do
        template=$templates/${file##*/}.in
        case $file in
        *.pc) place=$(quote_for_pkg_config "$prefix") ;;
        *.vhd)
            place=$(quote_for_vhdl "$prefix")
            template=$templates/../../rtl-wrappers/vhdl/${file##*/}.in
            ;;
        *) place=$prefix ;;
        esac
        text=$(repeat_for_wrappers <"$template" |
            sed -e "s|@VERSION@|$VERSION|" -e "s|@C_LIBRARY@|$(c_library)|" \
                -e "s|@PREFIX@|$(quote_for_sed "$place")|")
        if [ "$text" != "$(cat "$root/$file" 2>/dev/null)" ]; then
            mkdir -p "$(dirname "$root/$file")"
            printf '%s\n' "$text" >"$root/$file"
        fi
    done
}

# Whatever else someone has put in norsim's folders stays, and those folders with it.
remove() {
    for file; do
        rm -f "$root/$file"
    done
    rm -f "$root"/share/norsim/python/__pycache__/norsim_cocotb.*.pyc
    for folder in lib/norsim share/norsim share/doc/norsim; do
        [ ! -d "$root/$folder" ] || find "$root/$folder" -type d -empty -delete
    done
}

"$@"
