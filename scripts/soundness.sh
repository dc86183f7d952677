#!/usr/bin/env bash
# Runs the random and exhaustive comparisons at full size, audits real programs, and writes the tables.
# Usage: soundness.sh [CHECKOUT OF X10]. SCALE=10 divides the sizes by ten; SEED picks other programs.
# RESUME=yes keeps the comparisons that the last run has finished.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
: "${OUT:=results}" "${SCALE:=1}" "${SEED:=1}" "${X10MC:=target/release/x10mc}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
kept=target/soundness
[ -n "${RESUME:-}" ] || rm -rf "$kept"
mkdir -p "$kept"

# Usage: run CASES TARGET FILTER. Prints what the test says; a failure ends the script.
run() {
  local output=$kept/$3-$SEED-$SCALE
  if [ ! -f "$output" ]; then
    echo "Running $3" >&2
    # shellcheck disable=SC2086 # The target is one or two words.
    X10MC_SEED=$SEED X10MC_CASES=$(($1 / SCALE)) X10MC_STRIDE=$SCALE \
      cargo test --release --locked --quiet $2 "$3" -- --nocapture >"$scratch/output" || { cat "$scratch/output" >&2; exit 1; }
    mv "$scratch/output" "$output"
  fi
  cat "$output"
}

# Usage: compare TITLE CASES FILTER
compare() {
  local cells
  cells=$(run "$2" --lib "agreement::$3" | grep '^|')
  echo "| $1 $cells"
}

# Reads the reasons for which runs stopped, one line for each run.
count_audits() {
  awk -v title="$1" '
    /internal|audit|crash/ { breaches++; next }
    /limit|timeout/ { cut++ }
    END { printf "| %s | %d | %d | %d |\n", title, NR, cut, breaches; exit breaches > 0 }'
}

audit_models() {
  grep -rE '^(//|--) *expect: (verified|violation|inconclusive)' models | sort | while IFS=: read -r path _ line; do
    read -r -a options <<<"$(grep -oE ' -.*' <<<"$line")"
    { "$X10MC" explore "$path" --audit --format json "${options[@]}" || true; } | jq '.stopped.reason'
  done | count_audits "Every run that a file in \`models\` asks for"
}

audit_suite() {
  AUDIT=yes OUT=$scratch TIMEOUT=10 conformance/run.sh "$1" suite constructs >/dev/null
  tail -n +2 "$scratch/conformance/suite.tsv" | cut -f 4,6 | count_audits "X10's concurrency suite, 10 s each"
  tail -n +2 "$scratch/conformance/constructs.tsv" | cut -f 2,4 | count_audits "X10's Constructs tests, 10 s each"
}

{
  cat <<END
# Soundness

Written by \`make soundness\` with $("$X10MC" --version) and seed $SEED. It writes nothing if any comparison differs or any audit
finds a false claim. [Reductions](../docs/reductions.md#how-they-are-tested) says what is compared, and
[mutations.md](mutations.md) which faults these tests notice.

## Reduced against unreduced

Each program is searched under the reference and twice with reductions and \`--audit\` (all, and leaps alone), with
\`--keep-going\`. A random program is set aside if the reference needs more than 1,000 states, or 2,000 for the larger ones; nine in ten
also if one execution suggests over twice that. None differs.

| Programs | Compared | Set aside | States of the reference | Run once | With several final states | Without a violation | With each kind |
|---|--:|--:|--:|--:|--:|--:|---|
END
  compare "Random, against \`none\`" 100000 random_programs
  compare "Larger random, against \`merge\`" 1000 larger_programs
  compare "Nearly confluent, against \`merge\`" 20000 nearly_confluent
  compare "Pairs of blocks, against \`none\`" 1 all_pairs
  compare "Triples of blocks, against \`none\`" 1 triples
  cat <<END

## The audit on other programs

| Programs | Runs | Ended by a limit | False claims |
|---|--:|--:|--:|
END
  audit_models
  [ $# -eq 0 ] || audit_suite "$1"
  cat <<END

## \`hb --parallel\` and \`prove\`

[\`hb --parallel\`](../docs/order.md#hb) is asked about every pair of lines of random programs, and held against an
interpreter that tries every execution. Each random kernel that [\`prove\`](../docs/prove.md) verifies is explored at sizes
0 to 3. None differs.

END
  {
    run 100 --lib tests::parallel::x10
    run 500 --lib tests::parallel::clocks
    run 500 --lib tests::parallel::phasers
    run 1000 '--test prove' verified_programs
  } | grep -E '[0-9]+ programs' | sed 's/^/- /'
} >"$scratch/table"
mv "$scratch/table" "$OUT/soundness.md"
cat "$OUT/soundness.md"
