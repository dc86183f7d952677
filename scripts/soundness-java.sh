#!/usr/bin/env bash
# Holds generated Java programs against the JVM and against the search without reductions, and writes the tables.
# It takes over an hour, and SCALE=10 divides the sizes by ten. SEED picks other programs, JAVA_HOME the JDK, and PROFILE the build.
set -euo pipefail
cd "$(dirname "$0")/.."
: "${OUT:=results}" "${SCALE:=1}" "${SEED:=1}" "${PROFILE:=release}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Usage: row TITLE CASES TEST. A failure ends the script.
row() {
  echo "Running $3" >&2
  X10MC_SEED=$SEED X10MC_CASES=$(($2 / SCALE)) cargo test --profile "$PROFILE" --locked --quiet --lib "java::tests::$3" -- --nocapture \
    >"$scratch/output" || { cat "$scratch/output" >&2; exit 1; }
  echo "| $1 $(grep '^|' "$scratch/output")"
}

{
  cat <<END
# Soundness for Java

Written by \`make soundness-java SCALE=$SCALE PROFILE=$PROFILE\` with seed $SEED and $("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version). It writes nothing if any comparison differs.
The programs come from the grammars in \`src/java/tests\`. One that crashes javac is left out.
With \`SCALE=1\` the four rows have 10,000, 2,000, 100,000 and 10,000 programs.

## Against the JVM

A sequential program is run once by \`java -ea\`, and a concurrent one 40 times. Each result is among those of \`outcomes\`. A
program is set aside if it can race, hang, exit, leave a daemon or let a time-out expire, has static state, asks for a thread's state or name, or needs over 5,000 states.

| Programs | Compared | Set aside | With several outcomes | Outcomes | Seen on the JVM |
|---|--:|--:|--:|--:|--:|
END
  row Sequential 10000 real_jvm::sequential
  row Concurrent 2000 real_jvm::real_runs
  cat <<END

## Reduced against unreduced

As [for X10](soundness.md#reduced-against-unreduced), with \`--audit\` on a quarter. A program is set aside if \`none\` needs more than
1,500 states, or \`merge\` 4,000.

| Programs | Compared | Set aside | States of the reference | Run once | With several outcomes | Without a violation | With each kind |
|---|--:|--:|--:|--:|--:|--:|---|
END
  row "Against \`none\`" 100000 agreement::random_programs
  row "Against \`merge\`" 10000 agreement::larger_programs
} >"$scratch/table"
mv "$scratch/table" "$OUT/java-soundness.md"
cat "$OUT/java-soundness.md"
