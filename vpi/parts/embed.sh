#!/bin/sh
# Usage: embed.sh FILE.part...
# Prints the C source of the built-in files, which internal.h declares. It also extracts their names,
# vendors and supplies, because norsim_list_parts must return those as static strings. Each file
# comes with the list of its names, so that finding a part need not read the other files.
set -eu
export LC_ALL=C

names_in() {
    sed -n 's/#.*//; s/^ *name *=//p' "$@"
}

echo '#include "parts/internal.h"'
number=0
for file; do
    number=$((number + 1))
    echo "static const uint8_t file_${number}[] = {"
    od -An -v -tx1 "$file" | sed 's/ *\([0-9a-f][0-9a-f]\)/0x\1,/g'
    echo '};'
done

echo 'const struct builtin_file nor_builtin_files[] = {'
number=0
for file; do
    number=$((number + 1))
    echo "{\"${file##*/}\", file_$number, sizeof file_$number, \"\""
    names_in "$file" | sed 's/[\\"?]/\\&/g; s/.*/"&,"/'
    echo '},'
done
echo '{0}};'

echo 'const char *const nor_builtin_strings[] = {'
{
    names_in "$@" | tr , '\n'
    sed -n 's/#.*//; s/^ *vendor *=//p; s/^ *supply *=//p' "$@"
} | sed 's/^ *//; s/ *$//; s/[\\"?]/\\&/g; s/.*/"&",/'
echo '"", 0};'
