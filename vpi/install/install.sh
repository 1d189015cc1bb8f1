#!/bin/sh
# Usage: install.sh copy FROM TO FILE...   copy each FROM/FILE to TO/FILE
#        install.sh fill FILE...           write each FILE from the template with its name
#        install.sh detach FILE...         the same, for a tree whose place is not known yet
#        install.sh remove FILE...
# What is written or removed lies under $DESTDIR$PREFIX.
set -eu
umask 022
templates=$(dirname "$0")
vhdl_template=$templates/../../rtl-wrappers/vhdl/norsim_link_pkg.vhd.in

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
        target=$to/$file
        [ -d "${target%/*}" ] || mkdir -p "${target%/*}"
        if [ -L "$from/$file" ]; then
            ln -sf "$(readlink "$from/$file")" "$target"
        elif [ -x "$from/$file" ]; then
            install -m 755 "$from/$file" "$target"
        else
            install -m 644 "$from/$file" "$target"
        fi
    done
}

quote_for_sed() { printf '%s\n' "$1" | sed 's/[\\&|]/\\&/g'; }
quote_for_pkg_config() { printf '%s\n' "$1" | sed "s/[\\\\ #\"']/\\\\&/g"; }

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

# Usage: filled_in FILE PLACE
filled_in() {
    repeat_for_wrappers <"$templates/${1##*/}.in" |
        sed -e "s|@VERSION@|$VERSION|" -e "s|@PREFIX@|$(quote_for_sed "$2")|"
}

# A file that is already right keeps its time stamp and its owner.
fill() {
    for file; do
        case $file in
        *.pc) text=$(filled_in "$file" "$(quote_for_pkg_config "$prefix")") ;;
        *.vhd) text=$(sh "$templates/vhdl-link.sh" "$vhdl_template" "$prefix" "$VERSION" "$SYSTEM") ;;
        *) text=$(filled_in "$file" "$prefix") ;;
        esac
        if [ "$text" != "$(cat "$root/$file" 2>/dev/null)" ]; then
            mkdir -p "$(dirname "$root/$file")"
            printf '%s\n' "$text" >"$root/$file"
        fi
    done
}

# pkg-config knows where its file is, and a file list can use the environment. VHDL can do neither,
# so the tree gets the template and its script, which `norsim flags ghdl` runs.
# shellcheck disable=SC2016
detach() {
    for file; do
        case $file in
        *.pc) filled_in "$file" '${pcfiledir}/../..' >"$root/$file" ;;
        *.vhd)
            rm "$root/$file"
            cp "$vhdl_template" "$templates/vhdl-link.sh" "$root/${file%/*}"
            ;;
        *) filled_in "$file" '${NORSIM_PREFIX}' >"$root/$file" ;;
        esac
    done
}

# Whatever else someone has put in norsim's folders stays, and those folders with it.
remove() {
    for file; do
        rm -f "$root/$file"
    done
    rm -f "$root"/share/norsim/python/__pycache__/norsim_cocotb.*.pyc \
        "$root"/share/norsim/python/norsim/__pycache__/*.pyc
    for folder in lib/norsim share/norsim share/doc/norsim; do
        [ ! -d "$root/$folder" ] || find "$root/$folder" -type d -empty -delete
    done
}

"$@"
