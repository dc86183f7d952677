#!/usr/bin/env bash
# Measures x10mc beside its peers, and writes the table and the plot. Usage: run.sh [FAMILY...]
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
project=$PWD
: "${OUT:=results}" "${TIMEOUT:=60}" "${SIZES:=99}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
X10MC=$(realpath "$X10MC")
mkdir -p "$OUT/bench"
OUT=$(realpath "$OUT")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# shellcheck source=bench/tools.sh
source bench/tools.sh
# shellcheck source=bench/measure.sh
source bench/measure.sh

family_mix() {
  local tuned="-DNOREDUCE -DNOBOUNDCHECK -DNOCOMP"
  series "x10mc" "2 3 4 5" x10mc mix --threads 2
  series "x10mc, 1 thread" "2 3 4 5" x10mc mix --threads 1
  series "x10mc, seeded bug" "4" x10mc mix_bug --threads 2
  # A size for SPIN is N:W, where the hash table has 2^W slots.
  series "SPIN" "2:16 3:18 4:22" spin_pan mix "" -m100
  series "SPIN tuned" "2:16 3:18 4:22" spin_pan mix "$tuned" -m100
  series "SPIN NCORE" "3:18 4:22 5:25" spin_pan mix "$tuned -DNCORE=2 -DMEMLIM=8192 -DVMAX=56 -DPMAX=8 -DQMAX=1" -m100 -z8
  series "SPIN BFS_PAR" "3:18 4:22 5:25" spin_pan mix "-DNOREDUCE -DNOBOUNDCHECK -DBFS_PAR -DMEMLIM=4096" -u2
  # A size for Rumur is N:W, where the set of states starts with 2^W bytes.
  series "Rumur" "2:23 3:24 4:28 5:31" rumur_verifier mix --deadlock-detection off --threads 2
  series "Rumur, 1 thread" "2:23 3:24 4:28" rumur_verifier mix --deadlock-detection off --threads 1
  series "Stateright" "2 3 4 5" stateright 2
  series "Stateright, 1 thread" "2 3 4" stateright 1
}

SPIN_FLAGS="-DNOBOUNDCHECK -DNOCOMP"

family_jacobi() {
  series "x10mc" "4 8 12 100 1000 10000" x10mc jacobi --threads 2
  series "x10mc, T=30" "4 1000" x10mc jacobi --threads 2 -D T=30
  series "x10mc, T=300" "4 1000" x10mc jacobi --threads 2 -D T=300
  series "x10mc, seeded bug" "4 10000" x10mc jacobi_bug --threads 2
  series "SPIN" "4:16 8:16 10:19 12:22" spin_pan jacobi "$SPIN_FLAGS" -m1000
  series "SPIN, races assumed away" "4:16 12:16 14:18 16:20 18:22" spin_pan jacobi "$SPIN_FLAGS -DCOARSE" -m1000
}

family_counter() {
  series "x10mc" "4 12 18 100 300 1000" x10mc counter --threads 2
  series "x10mc, seeded bug" "4 1000" x10mc counter_bug --threads 2
  series "SPIN" "4:16 12:16 15:19 18:22" spin_pan counter "$SPIN_FLAGS" -m1000
  series "Rumur, declared symmetry" "4:23 18:23 50:23 100:23 200:23" \
    rumur_verifier counter --deadlock-detection stuck --scalarset-schedules off --threads 1
}

family_philosophers() {
  series "x10mc" "3 5 7 8 10 12" x10mc philosophers --threads 2
  series "x10mc, seeded bug" "3 12" x10mc philosophers_bug --threads 2
  series "SPIN" "3:16 5:16 7:22 8:25" spin_pan philosophers "$SPIN_FLAGS" -m1000
}

family_buffer() {
  series "x10mc" "2 4 6 7 8 10" x10mc buffer --threads 2
  series "x10mc, seeded bug" "2 10" x10mc buffer_bug --threads 2
  series "x10mc, seeded bug in the total" "2 10" x10mc buffer_total_bug --threads 2
  series "SPIN" "2:16 4:16 6:22 7:25" spin_pan buffer "$SPIN_FLAGS" -m1000
}

family_heat() {
  series "x10mc" "256 1024" x10mc everyday/heat --threads 2
  series "x10mc, residual, P=16" "256 1024" x10mc everyday/heat_residual --threads 2 -D P=16
  series "x10mc, seeded bug" "1024" x10mc everyday/heat --threads 2 -D BUG=true
  series "x10mc, residual, seeded bug" "1024" x10mc everyday/heat_residual --threads 2 -D P=16 -D BUG=true
  series "ThreadSanitizer" "256 1024" thread_sanitizer heat
}

family_queens() {
  series "x10mc" "10 12" x10mc everyday/queens --threads 2
  series "x10mc, seeded bug" "12" x10mc everyday/queens --threads 2 -D BUG=true
  series "java -Xint" "10 12" java_interpreter Queens
}

# Usage: one_run PROGRAM FULL TENFOLD OPTION...
one_run() {
  local program=everyday/$1 both="$2 $3"
  series "x10mc" "$both" x10mc "$program" --threads 2 "${@:4}"
  series "x10mc, simulate" "$both" x10mc_simulation "$program" "${@:4}"
  series "x10mc, seeded bug" "$2" x10mc "$program" --threads 2 -D BUG=true "${@:4}"
}

family_locked() { one_run locked 100000 1000000 -D P=8; }
family_histogram() { one_run histogram 100000 1000000 -D P=8; }
family_tasks() { one_run tasks 100000 1000000 -D P=8; }
family_wavefront() { one_run wavefront 300 949; }

family_filter() {
  series "x10mc" "3 4 5" x10mc everyday/filter --threads 2
  series "x10mc, seeded bug" "5" x10mc everyday/filter --threads 2 -D BUG=true
  series "SPIN" "3:16 4:18 5:24" spin_pan filter -DNOBOUNDCHECK -m100000
}

family_treiber() {
  series "x10mc" "3 4 5" x10mc everyday/treiber --threads 2
  series "x10mc, seeded bug" "5" x10mc everyday/treiber --threads 2 -D BUG=true
  series "SPIN" "3:16 4:18 5:24" spin_pan treiber -DNOBOUNDCHECK -m100000
}

circumstances() {
  echo "# $(machine);" \
    "$("$X10MC" --version), SPIN $(spin -V | cut -d ' ' -f 3), $(rumur --version | sed 's/ version//')," \
    "Stateright $(sed -n 's/^stateright = "=\(.*\)"/\1/p' "$project/bench/stateright/Cargo.toml")," \
    "gcc $(gcc -dumpfullversion), $(java --version | sed -n '1s/ [0-9-]*$//p'), $(rustc --version | cut -d ' ' -f 1,2)."
}

[ $# -gt 0 ] || set -- mix jacobi counter philosophers buffer heat queens locked histogram tasks wavefront filter treiber
for family in "$@"; do
  declare -F "family_$family" >/dev/null || { echo "No family is called $family; see bench/README.md." >&2; exit 2; }
done
cd "$scratch"
for family in "$@"; do
  { circumstances; printf 'family\tn\ttool\tresult\tstates\tseconds\tpeak_kib\truns\n'; } >rows
  "family_$family"
  cp rows "$OUT/bench/$family.tsv"
done
"$project/bench/report.sh" "$OUT"
