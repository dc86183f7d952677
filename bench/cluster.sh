#!/usr/bin/env bash
# Measures the time, memory and traffic of a search on several processes, all on loopback.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
: "${OUT:=results}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# row LABEL MODE ARGUMENT...
row() {
  local label=$1 mode=$2 seconds kibibytes
  shift 2
  /usr/bin/time --format '%e %M' --output "$scratch/usage" "$X10MC" explore --format json "$@" >"$scratch/report"
  read -r seconds kibibytes <"$scratch/usage"
  jq -r --arg program "$label" --arg mode "$mode" --arg seconds "$seconds" --argjson own "$((kibibytes * 1024))" '
    def tenths: . * 10 | round / 10;
    (.processes // [{bytes_sent: 0, peak_memory: $own}]) as $all
    | [$program, $mode, .states, $seconds, ($all | map(.peak_memory) | max / 1048576 | round),
       (($all | map(.peak_memory) | add) / .states | tenths), (($all | map(.bytes_sent) | add) / .states | tenths)]
    | "| " + join(" | ") + " |"' "$scratch/report"
}

rows() {
  local label=$1 processes
  shift
  row "$label" "2 threads" --threads 2 "$@"
  for processes in 1 2 4; do
    row "$label" "$processes × 1 thread" --local-cluster "$processes" --threads 1 "$@"
  done
}

{
  cat <<TEXT
# Several processes

Written by \`make bench-cluster\` on $(date -u +%F): $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo), $(nproc) cores, loopback.
Each row is one run. "N × 1 thread" is \`--local-cluster N --threads 1\`. Seconds are wall time. Peak memory is the
largest resident set of any one process; bytes stored are the sum of all processes' peaks.

| Program | Mode | States | Seconds | Peak MiB | Bytes stored a state | Bytes sent a state |
|---|---|--:|--:|--:|--:|--:|
TEXT
  rows "mix N=5" models/bench/mix.x10 -D N=5
  rows "mix N=5 without \`compress\`" models/bench/mix.x10 -D N=5 --reduce por,symmetry,dead,cache
  rows "philosophers N=7 without \`por\`" models/bench/philosophers.x10 -D N=7 --reduce merge,symmetry,dead,compress,cache
} | tee "$scratch/page"
mkdir -p "$OUT"
cp "$scratch/page" "$OUT/cluster.md"
