#!/usr/bin/env bash
# Runs public Java programs from the checkouts in JSR166, SCTBENCH and NPB, and writes the tables.
set -euo pipefail
export LC_ALL=C
if [ -z "${JSR166:-}${SCTBENCH:-}${NPB:-}" ]; then
  echo "Give a checkout in JSR166, SCTBENCH or NPB; see conformance/README.md." >&2
  exit 2
fi

# Prints the folder of a checkout that holds a file. Usage: locate VARIABLE FILE FOLDER...
locate() {
  local folder
  [ -n "${!1:-}" ] || return 0
  for folder in "${@:3}" .; do
    if [ -f "${!1}/$folder/$2" ]; then
      realpath "${!1}/$folder"
      return
    fi
  done
  echo "$1=${!1} has no $3/$2; see conformance/README.md." >&2
  return 2
}

sctbench_package=cmu/pasta/fray/benchmark/sctbench
jsr166=$(locate JSR166 PhaserTest.java src/test/tck tck)
sctbench=$(locate SCTBENCH $sctbench_package/chess/WorkStealQueue.java bms/SCTBench/src/main/java src/main/java)
npb=$(locate NPB NPB3_0_JAV/CG.java NPB3.0-JAV/src/main/java src/main/java)
if [ -n "$jsr166" ]; then
  [ -f "${JUNIT:=/usr/share/java/junit4.jar}" ] || { echo "There is no $JUNIT: give JUnit 4's jar in JUNIT." >&2; exit 2; }
  JUNIT=$(realpath "$JUNIT")
fi

cd "$(dirname "$0")/.."
own=$PWD/conformance
: "${OUT:=results}" "${TIMEOUT:=30}" "${NPB_TIMEOUT:=120}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
X10MC=$(realpath "$X10MC")
mkdir -p "$OUT/conformance"
OUT=$(realpath "$OUT")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# shellcheck source=conformance/common.sh
source "$own/common.sh"

compile() {
  "${JAVA_HOME:+$JAVA_HOME/bin/}javac" -g -nowarn -proc:none -encoding ISO-8859-1 -d "$part" "$@" 2>javac.log ||
    { cat javac.log >&2; exit 2; }
}

# Prints one line of JSON: the name and the seconds, with the report, or with null if x10mc gave none.
# Usage: explore NAME MAIN OPTION...
explore() {
  local report started=$SECONDS
  report=$(timeout $((TIMEOUT + 30)) "$X10MC" --format json explore "$part" --main "$2" --timeout "$TIMEOUT" \
    ${THREADS:+--threads "$THREADS"} ${AUDIT:+--audit} "${@:3}" 2>/dev/null </dev/null) || true
  [[ $report == '{'*'}' ]] || report=null
  printf '{"path": "%s", "seconds": %d, "report": %s}\n' "$1" $((SECONDS - started)) "$report" | jq --compact-output .
}

# The base class names every other test class in a method that no test calls. Some of those do not compile since
# Java 11, so empty ones stand in for them.
part_jsr166() {
  local classes=(PhaserTest CyclicBarrierTest) class method
  mkdir stubs
  sed -nE 's/^ *([A-Za-z0-9]+Test)\.suite\(\).*/\1/p' "$jsr166/JSR166TestCase.java" | while read -r class; do
    echo "class $class { static junit.framework.Test suite() { return null; } }" >"stubs/$class.java"
  done
  for class in JSR166TestCase "${classes[@]}"; do cp "$jsr166/$class.java" stubs; done
  compile -classpath "$JUNIT" stubs/*.java
  for class in "${classes[@]}"; do
    sed -nE 's/^ *public void (test[A-Za-z0-9_]*) *\(\).*/\1/p' "$jsr166/$class.java" | while read -r method; do
      explore "$class#$method" "$class#$method" --class-path "$JUNIT"
    done
  done
}

# A program whose first violation is a race gets a second run, for the bug behind it.
part_sctbench() {
  local sources path main first
  mapfile -t sources < <(find "$sctbench/$sctbench_package" -name '*.java')
  compile "${sources[@]}"
  tail -n +2 "$own/sctbench.tsv" | while read -r path _; do
    main=$sctbench_package/$path
    first=$(explore "$path" "${main//\//.}")
    if jq --exit-status '.report.violations[0].kind == "data-race"' <<<"$first" >/dev/null; then
      explore "$path" "${main//\//.}" --ignore data-race | jq --compact-output '.after_race = true'
    else
      echo "$first"
    fi
  done
}

part_npb() {
  local sources kernel
  mapfile -t sources < <(find "$npb/NPB3_0_JAV" -name '*.java')
  compile "${sources[@]}"
  for kernel in BT CG FT IS LU MG SP; do
    TIMEOUT=$NPB_TIMEOUT explore $kernel NPB3_0_JAV.$kernel -- -np2 CLASS=S
  done
}

for part in jsr166 sctbench npb; do
  [ -n "${!part}" ] || continue
  echo "Running $part" >&2
  "part_$part" >reports
  jq --raw-output --slurp -L "$own" --rawfile bugs "$own/sctbench.tsv" --rawfile notes "$own/java-notes.tsv" \
    "include \"tables\"; ${part}_table({\$bugs, \$notes})" reports >table
  mv table "$OUT/conformance/$part.tsv"
done

result() {
  local table=$OUT/conformance/$1.tsv
  if [ ! -f "$table" ]; then
    return
  elif [ "$1" = sctbench ]; then
    echo "The known bug is found in $(count "$1" 2 yes)"
  else
    echo "$(verdicts "$1"). Violations not known to be real:" \
      "$(awk -F '\t' '$2 == "violation" && $NF !~ /^Real:/ { n++ } END { print n + 0 }' "$table")"
  fi
}

cat >summary <<END
# Conformance for Java

Written by \`make conformance\` with $("$X10MC" --version) and $("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version) on $(getconf _NPROCESSORS_ONLN) cores${THREADS:+ with \`--threads $THREADS\`},
allowing $TIMEOUT s for each program and $NPB_TIMEOUT s for a kernel. The notes and the places of the known bugs are model-labelled.

| Table | Programs | Result |
|---|---|---|
| [JSR 166 tests](conformance/jsr166.tsv) | $(count jsr166) | $(result jsr166) |
| [SCTBench](conformance/sctbench.tsv) | $(count sctbench) | $(result sctbench) |
| [NPB kernels](conformance/npb.tsv) | $(count npb) | $(result npb) |

## JSR 166 tests that are not verified

$(markdown jsr166 verified)

## SCTBench

$(markdown sctbench)

## NPB kernels

$(markdown npb)

## Method

$(sed -n '/^### Java programs/,/^### Java variables/{/^###/d;p}' "$own/README.md" | sed -E '1d; s|\]\(([a-z-]+\.tsv)\)|](../conformance/\1)|g')
END
mv summary "$OUT/java-conformance.md"
sed '/^## /,$d' "$OUT/java-conformance.md"
