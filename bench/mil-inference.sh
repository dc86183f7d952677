#!/usr/bin/env bash
# Times lock-order inference on generated MIL programs, and writes results/mil-inference.md.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."

x10mc=${X10MC:-target/release/x10mc}
runs=${RUNS:-500}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A program of $1 locks and $1 blocks. Each lock must be above the one before it, but only the last
# blocks take locks, so their need has to be carried back through all the others.
generate() {
  awk -v n="$1" 'BEGIN {
    type = "forall[l,m].(r1:<l>^l, r2:<m>^m)"
    relays = n - 4
    print "main () {\n  k0, r2 := newLock"
    for (i = 1; i < n; i++) printf "  r1 := r2; k%d, r2 := newLock; fork b%d[k%d,k%d]\n", i, i % relays, i - 1, i
    print "  done\n}"
    for (i = 0; i < relays; i++) printf "b%d %s {\n  r3 := %d\n  jump b%d[l,m]\n}\n", i, type, i, i + 1
    printf "b%d %s {\n  r3 := testSetLock r1\n  if r3 = 0 jump inner[l,m]\n  jump b%d[l,m]\n}\n", relays, type, relays
    printf "inner %s requires {l} {\n  r3 := testSetLock r2\n  if r3 = 0 jump leave[l,m]\n  jump inner[l,m]\n}\n", type
    printf "leave %s requires {l,m} {\n  unlock r2\n  unlock r1\n  done\n}\n", type
  }'
}

# The mean processor time of `x10mc check "$@"` over $1 runs, in microseconds. Unlike wall time, it does not count
# waiting for a busy machine. Fails unless the program is well typed.
cost() {
  local count=$1 run TIMEFORMAT='%3U %3S'
  shift
  "$x10mc" check "$@" >/dev/null 2>&1 || return 1
  { time for ((run = 0; run < count; run++)); do "$x10mc" check "$@" >/dev/null 2>&1; done; } 2>&1 |
    awk -v count="$count" '{ printf "%d", ($1 + $2) * 1e6 / count }'
}

echo 'main () { done }' >"$work/empty.mil"
start_up=$(cost "$runs" "$work/empty.mil")
for size in 100 1000 10000; do
  generate "$size" >"$work/$size.mil"
  count=$(((runs * 100 + size - 1) / size))
  check=$(cost "$count" "$work/$size.mil")
  annotate=$(cost "$count" --annotate "$work/$size.mil")
  echo "$size $((check - start_up)) $((annotate - start_up))"
done >"$work/times"

{
  cat <<TEXT
# Lock-order inference in MIL

Written by \`make bench-mil\` on $(uname -sm), $(sed -n 's/^model name[[:space:]]*: //p' /proc/cpuinfo 2>/dev/null | head -1).
Each time is the mean processor time of the whole command, parsing included, less the $start_up µs that it takes on an
empty program. The first row has $runs runs, and each further row a tenth as many. \`bench/mil-inference.sh\` has the programs.

| Locks, and blocks | \`check\`, ms | Times the row above | \`check --annotate\`, ms | Times the row above |
|--:|--:|--:|--:|--:|
TEXT
  awk 'function ratio(now, before) { return before > 0 ? sprintf("%.1f", now / before) : "" }
    { printf "| %d | %.2f | %s | %.2f | %s |\n", $1, $2 / 1000, ratio($2, check), $3 / 1000, ratio($3, annotate)
      check = $2; annotate = $3 }' "$work/times"
} >"$work/report"
mkdir -p results
cp "$work/report" results/mil-inference.md
cat results/mil-inference.md
