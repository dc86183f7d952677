#!/usr/bin/env bash
# Measures Java programs beside their X10 twins, and beside Java PathFinder if JPF names a built copy of jpf-core.
set -euo pipefail
export LC_ALL=C
if [ -n "${JPF:-}" ]; then
  [ -f "$JPF/build/RunJPF.jar" ] || { echo "JPF=$JPF has no build/RunJPF.jar; see bench/README.md." >&2; exit 2; }
  JPF=$(realpath "$JPF")
fi
cd "$(dirname "$0")/.."
project=$PWD
: "${OUT:=results}" "${TIMEOUT:=60}" "${SIZES:=99}" "${X10MC:=${CARGO_TARGET_DIR:-target}/release/x10mc}"
X10MC=$(realpath "$X10MC")
mkdir -p "$OUT"
OUT=$(realpath "$OUT")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# shellcheck source=bench/tools.sh
source bench/tools.sh
# shellcheck source=bench/measure.sh
source bench/measure.sh

# Usage: twins CLASS SIZES P
twins() {
  family=$1
  series "X10" "$2" x10mc "everyday/${1,}" --threads 2 -D "P=$3"
  series "Java" "$2" x10mc_classes "everyday/$1" "P=$3"
}

# Usage: beside_pathfinder PROGRAM SIZES, with `-` for a program that has no size.
beside_pathfinder() {
  family=${1#*/}
  series "x10mc" "$2" x10mc_classes "$1"
  [ -z "${JPF:-}" ] || series "Java PathFinder" "$2" pathfinder "$1"
}

cd "$scratch"
twins Heat "256 1024" 4
twins Locked "100000 1000000" 8
twins Tasks "100000 1000000" 8
for stencil in PhaserStencil CyclicBarrierStencil; do
  family=$stencil
  series "source" "2 1000" x10mc_java_source java/$stencil
  series "classes" "2 1000" x10mc_classes java/$stencil
  beside_pathfinder java/$stencil "2 3 4 5"
done
for model in EarlyAdvance LostNotify OneBarrierTooFew OppositeLockOrder PoolTooSmall Sleepy; do
  beside_pathfinder java/$model -
done

{
  printf '# Benchmarks for Java\n\n%s; %s, %s.\n\n' "$(machine)" "$("$X10MC" --version)" \
    "$("${JAVA_HOME:+$JAVA_HOME/bin/}java" --version | sed -n '1s/ [0-9-]*$//p')"
  awk -F '\t' -f "$project/bench/java.awk" rows
  printf '\n## Method\n'
  sed -n '/^## Java/,/^## Method/{/^## /d;p}' "$project/bench/README.md" | sed '$d'
} >java-bench.md
mv java-bench.md "$OUT"
echo "Wrote $OUT/java-bench.md"
