#!/bin/sh
# Usage: dist.sh FOLDER NAME
# Writes FOLDER/NAME.tar.gz. The same sources always give the same bytes. This needs GNU tar.
set -eu
tarball=$1/$2.tar.gz
mkdir -p "$1"

if [ -e .git ]; then
    git ls-files -z >"$tarball.list"
    time=$(git log -1 --format=%ct)
else # an unpacked tarball
    find . \( -name build -o -name __pycache__ \) -prune -o ! -type d -printf '%P\0' |
        LC_ALL=C sort -z >"$tarball.list"
    time=$(date -r Makefile +%s)
fi

tar -c -f "$tarball.part" -I 'gzip -9n' --transform "s|^|$2/|S" --owner=0 --group=0 \
    --numeric-owner --mode=u+w,go=rX --mtime="@$time" --null -T "$tarball.list"
mv "$tarball.part" "$tarball"
rm "$tarball.list"
echo "$tarball"
