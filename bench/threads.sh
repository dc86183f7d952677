#!/usr/bin/env bash
# Times one thread, two threads and two separate processes in turn, and writes results/threads.md.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
: "${ROUNDS:=31}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

search() {
  "$X10MC" explore models/bench/mix.x10 -D N=5 --threads "$1" >/dev/null
}

two_processes() {
  search 1 &
  search 1
  wait $!
}

seconds() {
  local TIMEFORMAT=%3R
  { time "$@"; } 2>&1
}

# Usage: row LABEL EXPRESSION, over the three times of a round.
row() {
  awk "{ one = \$1; threads = \$2; processes = \$3; print $2 }" "$scratch/times" | sort -g |
    awk -v label="$1" '{ v[NR] = $1 } END { printf "| %s | %.2f | %.2f | %.2f |\n", label, v[1], v[int((NR + 1) / 2)], v[NR] }'
}

for ((round = 0; round < ROUNDS; round++)); do
  echo "$(seconds search 1) $(seconds search 2) $(seconds two_processes)"
done >"$scratch/times"

cat >"$scratch/report" <<END
# One thread against two

Written by \`make bench-threads\` on $(date -u +%F): $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo), $(nproc) cores.
Each of $ROUNDS rounds times \`x10mc explore models/bench/mix.x10 -D N=5\` on one thread, on two threads, and as two
one-thread processes at once. Those share nothing, so their gain is the most that the machine allows. Times are wall
times of whole processes, and gains are taken round by round.

| | Least | Median | Most |
|---|--:|--:|--:|
$(row "One thread, seconds" one)
$(row "Two threads, seconds" threads)
$(row "Gain from a second thread" "one / threads")
$(row "Gain from a second process" "2 * one / processes")
END
mv "$scratch/report" results/threads.md
cat results/threads.md
