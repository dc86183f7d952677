#!/usr/bin/env bash
# Compiles the Java library into the archive that the build embeds, or into the one named.
# With --check, fails unless the embedded archive is what the sources give.
set -euo pipefail
cd "$(dirname "$0")/.."

embedded=src/java/library.jar
sources=src/java/library
bin=$(scripts/need-jdk.sh)/bin
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/classes"
find "$sources" -name '*.java' | LC_ALL=C sort >"$work/sources"
"$bin/javac" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -encoding UTF-8 -proc:none -g:none -XDstringConcat=indyWithConstants \
    -Xlint:all,-serial,-exports -Werror --limit-modules java.base --patch-module "java.base=$sources" \
    -d "$work/classes" "@$work/sources"
"$bin/javac" -proc:none -g:none -Xlint:all -Werror -d "$work/classes" src/java/input/Verifier.java
cp "$sources/x10mc/runnable.txt" "$work/classes/x10mc"
(
    cd "$work/classes"
    find . -type f | cut -c 3- | LC_ALL=C sort >../entries
    "$bin/jar" --create --no-manifest --no-compress --date 2000-01-01T00:00:00Z --file ../library.jar @../entries
)

if [[ ${1-} != --check ]]; then
    cmp --silent "$work/library.jar" "${1-$embedded}" || cp "$work/library.jar" "${1-$embedded}"
elif ! cmp --silent "$work/library.jar" "$embedded"; then
    echo "$embedded is out of date; run $0" >&2
    exit 1
fi
