#!/usr/bin/env bash
# Runs X10's own tests and samples, and writes the tables. Usage: run.sh CHECKOUT [PART...]
set -euo pipefail
export LC_ALL=C
harness=x10.tests/tests/x10lib
if [ ! -f "${1:-}/$harness/harness/x10Test.x10" ]; then
  echo "Give a checkout of github.com/x10-lang/x10: make conformance X10=FOLDER" >&2
  exit 2
fi
checkout=$(realpath "$1")
shift
history=$(realpath "${X10_GIT:-$checkout}")
others=${CHECKOUTS:+$(realpath "$CHECKOUTS")}
cd "$(dirname "$0")/.."
own=$PWD/conformance
: "${OUT:=results}" "${TIMEOUT:=30}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
X10MC=$(realpath "$X10MC")
mkdir -p "$OUT/conformance"
OUT=$(realpath "$OUT")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$checkout"

tags=(2.1.2 2.2.3 2.3.1 2.4.3 2.5.4)

# Prints one line of JSON: the group, and the path with its report, or with null if x10mc gave none.
run() {
  local command=$1 path=$2 report
  shift 2
  report=$(timeout $((TIMEOUT + 30)) "$X10MC" --format json "$command" "$path" "$@" 2>/dev/null </dev/null) || true
  [[ $report == '{'*'}' ]] || report=null
  printf '{"group": "%s", "path": "%s", "report": %s}\n' "${group:-}" "$path" "$report"
}

explore() {
  run explore "$1" --source-path "$harness" --timeout "$TIMEOUT" ${AUDIT:+--audit} "${@:2}"
}

part_suite() {
  tail -n +2 "$own/suite.tsv" | cut -f 1 | while read -r path; do explore "$path"; done
}

part_parse() {
  find . -name '*.x10' -type f | sort | while read -r path; do run check "${path#./}"; done
}

part_constructs() {
  explore_constructs x10.tests/tests/Constructs
}

# A test asks for its places in a comment, or by comparing their number.
explore_constructs() {
  local asks='s/^\/\/ *NUM_PLACES: *([0-9]+).*/\1/p; s/.*chk\(Place\.(numPlaces\(\)|MAX_PLACES) *== *([0-9]+).*/\2/p'
  grep -rlE '^[^/]*def +main' "$1" --include='*.x10' | grep -v MustFail | sort | while read -r path; do
    places=$(sed -nE "$asks" "$path" | tail -n 1)
    explore "$path" --places "${places:-2}" "${@:2}"
  done
}

part_samples() {
  tail -n +2 "$own/samples.tsv" | while read -r -a words; do
    explore "x10.dist/samples/${words[0]}.x10" "${words[@]:1}"
  done
}

# Prints the folder that holds the tests and samples of a release.
unpack() {
  if [ ! -d "$scratch/$1" ]; then
    mkdir "$scratch/$1"
    git -C "$history" archive "SF_RELEASE_${1//./_}" -- 'x10.tests/*.x10' 'x10.dist/samples/*.x10' 'x10.dist/samples/*.dat' |
      tar -x -C "$scratch/$1"
  fi
  echo "$scratch/$1"
}

part_release_constructs() (
  for group in "${tags[@]}"; do
    cd "$(unpack "$group")"
    tests=x10.tests/tests
    [ ! -d x10.tests/examples/Constructs ] || tests=x10.tests/examples
    harness=$tests/x10lib
    explore_constructs "$tests/Constructs" --ignore data-race
  done
)

part_release_samples() (
  for group in "${tags[@]}"; do
    cd "$(unpack "$group")"
    for path in x10.dist/samples/*.x10; do
      read -r -a options < <(awk -F '\t' -v name="$(basename "$path" .x10)" '$1 == name { print $2 }' "$own/release-samples.tsv")
      run explore "$path" --timeout "$TIMEOUT" ${AUDIT:+--audit} "${options[@]}"
    done
  done
)

part_programs() (
  old_harness=$(unpack 2.2.3)/x10.tests/examples/x10lib
  tail -n +2 "$own/programs.tsv" | while read -r group _ path rest; do
    cd "$others/${group#*/}"
    read -r -a options <<<"${rest//\{old_harness\}/$old_harness}"
    run explore "$path" --timeout "$TIMEOUT" ${AUDIT:+--audit} "${options[@]}"
  done
)

part_library() {
  for release in 2.1.{0..2} 2.2.{0..3} 2.3.{0,1} 2.4.{0..3} 2.5.{0..4} 2.6.{0..2}; do
    "$X10MC" library --all --dialect "$release" |
      jq --raw-input --compact-output --arg release "$release" \
        'split("\t") | {group: $release, member: .[0], modelled: (.[1] == "modelled"), native: (.[2] == "native")}'
  done
}

# What a part needs beyond the checkout, if that is missing.
lacking() {
  case $1 in
    programs) [ -n "$others" ] || { echo "CHECKOUTS=FOLDER" && return; } ;;&
    programs | release_*) git -C "$history" rev-parse -q --verify SF_RELEASE_2_1_2 >/dev/null 2>&1 || echo "X10's tags" ;;
  esac
}

tabulate() {
  jq --raw-output --slurp -L "$own" --rawfile suite "$own/suite.tsv" --rawfile notes "$own/notes.tsv" \
    --rawfile exclusions "$own/library-exclusions.tsv" \
    "include \"tables\"; $1"
}

parts=(suite parse constructs samples release_constructs release_samples programs library)
[ $# -gt 0 ] || set -- "${parts[@]}"
for part in "$@"; do
  if ! declare -F "part_$part" >/dev/null; then
    echo "There is no part $part: choose from ${parts[*]}." >&2
    exit 2
  fi
  if [ -n "$(lacking "$part")" ]; then
    echo "Leaving out $part, which needs $(lacking "$part")" >&2
    continue
  fi
  echo "Running $part" >&2
  "part_$part" >"$scratch/reports"
  tabulate "${part}_table({\$suite, \$notes, \$exclusions})" <"$scratch/reports" >"$scratch/table"
  mv "$scratch/table" "$OUT/conformance/$part.tsv"
  if [[ $part == release_* ]]; then
    tabulate "counts_by_release(\$notes)" <"$scratch/reports" >"$OUT/conformance/${part}_counts.tsv"
  fi
done

# shellcheck source=conformance/common.sh
source "$own/common.sh"

files=$(find . -name '*.x10' -type f | wc -l)
cat >"$scratch/summary" <<END
# Conformance

Written by \`make conformance\` with $("$X10MC" --version) on $(getconf _NPROCESSORS_ONLN) cores, allowing $TIMEOUT s for each program.
[conformance/README.md](../conformance/README.md) gives the method.

| Table | Programs | Result |
|---|---|---|
| [Concurrency suite](conformance/suite.tsv) | $(count suite) | $(count suite 2 yes) get their expected verdict |
| [Syntax errors](conformance/parse.tsv) | $((files)) | $(count parse) are refused, $(count parse 2 yes) of them named as tests that must not compile |
| [Constructs](conformance/constructs.tsv) | $(count constructs) | $(verdicts constructs) |
| [Samples](conformance/samples.tsv) | $(count samples) | $(count samples 2 verified) verified, $(count samples 2 violation) violation |
| [Public programs](conformance/programs.tsv) | $(count programs) | $(verdicts programs) |

## Constructs tests of earlier releases

The share is of those that are verified or show a real fault. [The tests that are not verified](conformance/release_constructs.tsv).

$(markdown release_constructs_counts)

## Samples of earlier releases

The share is counted in the same way. [Each sample](conformance/release_samples.tsv).

$(markdown release_samples_counts)

## The library of each release

$(markdown library)
END
mv "$scratch/summary" "$OUT/conformance.md"
cat "$OUT/conformance.md"
