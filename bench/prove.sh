#!/usr/bin/env bash
# Times `x10mc prove` on the kernels, and writes results/prove.md.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."

x10mc=${X10MC:-target/release/x10mc}
runs=${RUNS:-21}
out=${OUT:-results}
draft=$(mktemp)
trap 'rm -f "$draft"' EXIT

# Arguments: name, file, parameters, and from the paper's Table 1 the races found and the total seconds.
row() {
  local command=("$x10mc" prove "models/$2.x10" --param "$3") candidates run start times=()
  candidates=$("${command[@]}" --format json | jq '.proof.candidates | length')
  for ((run = 0; run < runs; run++)); do
    start=${EPOCHREALTIME/./}
    "${command[@]}" >/dev/null
    times+=($((${EPOCHREALTIME/./} - start)))
  done
  printf '%s\n' "${times[@]}" | sort -n | awk -v start="[$1](../models/$2.x10) | $3 | $candidates | ${4:--}" -v paper="${5:-}" '
    { sorted[NR] = $1 / 1e6 }
    END {
      median = sorted[int((NR + 1) / 2)]
      printf "| %s | %.3f | %s |\n", start, median, paper ? sprintf("%s | %.3f", paper, median / paper) : "- | -"
    }'
}

processor=$(sed -n 's/^model name[[:space:]]*: //p' /proc/cpuinfo 2>/dev/null | sort -u || true)
{
  cat <<TEXT
# Proofs of race freedom

Written by \`make bench-prove\`. Each kernel was proved race free for every value of its parameters. A time is the median
wall time of $runs runs of \`x10mc prove\`, from the X10 source to the verdict, with the solver's process.

Machine: ${processor:-$(uname -m)}, $(getconf _NPROCESSORS_ONLN) cores, $(z3 --version).

| Kernel | Parameters | Candidates | In the paper | Seconds | In the paper | Ratio |
|---|---|--:|--:|--:|--:|--:|
TEXT
  row SOR kernels/sor M,N,T 4 3.57
  row MolDyn kernels/moldyn N,T 16 11.95
  row LUFact kernels/lufact N 5 0.97
  row Jacobi kernels/jacobi N,T 4 0.56
  row Gauss-Seidel kernels/gauss_seidel N,T 2 0.44
  row 'QR, repaired' kernels/qr N 8 1.58
  row 'The jacobi benchmark' bench/jacobi N,T
  cat <<TEXT

The paper's figures are from Table 1 of "Checking Race Freedom of Clocked X10 Programs". The machines and some programs
differ, so the ratios are rough:

- The paper used a 2.4 GHz Core i7 with four cores, Java 1.7, ISL, Barvinok and Z3 4.3.1.
- Its SOR, MolDyn and LUFact come from the Java Grande suite, and their sources are not available. Ours are written from
  the algorithms, and our MolDyn has 4 advances where the paper's has 9.
- Its QR [has a race](../docs/prove.md#differences-from-the-paper) as printed. Ours is repaired.
- Its candidates come from array dataflow analysis. Ours are pairs of accesses in the text.
TEXT
} >"$draft"
mkdir -p "$out"
cat "$draft" >"$out/prove.md"
cat "$out/prove.md"
