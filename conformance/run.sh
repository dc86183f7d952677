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
cd "$(dirname "$0")/.."
own=$PWD/conformance
: "${OUT:=results}" "${TIMEOUT:=30}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
X10MC=$(realpath "$X10MC")
mkdir -p "$OUT/conformance"
OUT=$(realpath "$OUT")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$checkout"

# Prints one line of JSON: the path with its report, or with null if x10mc gave none.
run() {
  local command=$1 path=$2 report
  shift 2
  report=$(timeout $((TIMEOUT + 30)) "$X10MC" --format json "$command" "$path" "$@" 2>/dev/null </dev/null) || true
  [[ $report == '{'*'}' ]] || report=null
  printf '{"path": "%s", "report": %s}\n' "$path" "$report"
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
  grep -rlE 'def +main' x10.tests/tests/Constructs --include='*.x10' | grep -v MustFail | sort | while read -r path; do
    places=$(sed -nE 's|^// *NUM_PLACES: *([0-9]+).*|\1|p' "$path")
    explore "$path" --places "${places:-2}"
  done
}

part_samples() {
  tail -n +2 "$own/samples.tsv" | while read -r -a words; do
    explore "x10.dist/samples/${words[0]}.x10" -- "${words[@]:1}"
  done
}

tabulate() {
  jq --raw-output --slurp -L "$own" --rawfile suite "$own/suite.tsv" --rawfile notes "$own/notes.tsv" \
    "include \"tables\"; $1"
}

[ $# -gt 0 ] || set -- suite parse constructs samples
for part in "$@"; do
  if ! declare -F "part_$part" >/dev/null; then
    echo "There is no part $part: choose from suite, parse, constructs and samples." >&2
    exit 2
  fi
  echo "Running $part" >&2
  "part_$part" >"$scratch/reports"
  tabulate "${part}_table(\$suite; \$notes)" <"$scratch/reports" >"$scratch/table"
  mv "$scratch/table" "$OUT/conformance/$part.tsv"
done

# The rows of a part's table; with a column and a pattern, those that match it.
count() {
  [ -f "$OUT/conformance/$1.tsv" ] || { printf 'not run'; return; }
  awk -F '\t' -v column="${2:-1}" -v pattern="^(${3:-.*})\$" 'NR > 1 && $column ~ pattern { n++ } END { print n + 0 }' \
    "$OUT/conformance/$1.tsv"
}

files=$(find . -name '*.x10' -type f | wc -l)
cat >"$scratch/summary" <<END
# Conformance

Written by \`make conformance\` with $("$X10MC" --version) on $(getconf _NPROCESSORS_ONLN) cores, allowing $TIMEOUT s for each program.
[conformance/README.md](../conformance/README.md) gives the method.

| Table | Programs | Result |
|---|---|---|
| [Concurrency suite](conformance/suite.tsv) | $(count suite) | $(count suite 2 yes) get their expected verdict |
| [Syntax errors](conformance/parse.tsv) | $((files)) | $(count parse) are refused, $(count parse 2 yes) of them named as tests that must not compile |
| [Constructs](conformance/constructs.tsv) | $(count constructs) | $(for verdict in verified violation unsupported inconclusive invalid crash; do
  printf '%s %s, ' "$(count constructs 2 $verdict)" $verdict
done | sed 's/, $//') |
| [Samples](conformance/samples.tsv) | $(count samples) | $(count samples 2 verified) verified, $(count samples 2 violation) violation |
END
mv "$scratch/summary" "$OUT/conformance.md"
cat "$OUT/conformance.md"
