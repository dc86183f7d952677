#!/usr/bin/env bash
# Makes FOLDER/bench.md and FOLDER/bench.svg from the measurements in FOLDER/bench. Usage: report.sh FOLDER
set -euo pipefail
export LC_ALL=C
here=$(dirname "$0")
out=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
measurements=("$out"/bench/*.tsv)

{
  printf '# Benchmarks\n\n![Time against N for every tool](bench.svg)\n\n'
  awk -F '\t' -f "$here/table.awk" "${measurements[@]}"
  sed -n '/^## Method/,$p' "$here/README.md"
} >"$scratch/bench.md"

# A tool has the same colour in every family. Variants of it differ in their dashes and points.
plot() {
  awk -F '\t' -v file="$1" '
    ($4 == "verified" || $4 == "ran") && $3 !~ /T=/ && !seen[$3]++ {
      tool = $3; sub(/[ ,].*/, "", tool); variant = ++variants[tool]
      colour = tool == "x10mc" ? "#cf222e" : tool == "SPIN" ? "#0969da" : tool == "Rumur" ? "#1a7f37" : "#8250df"
      rows = sprintf("< grep -F \047\\t%s\\t%s\047 \047%s\047", $3, $4, file)
      curves = curves sprintf("%s \"%s\" using 2:6 with linespoints lw 2 lc rgb \"%s\" dt %d pt %d ps 0.6 title \"%s\"",
        curves ? "," : "", rows, colour, variant, 5 + 2 * variant, $3)
      family = $1
    }
    $4 == "verified" && $3 !~ /T=/ && $2 > largest { largest = $2 }
    END {
      if (!curves) exit
      print (largest > 20 ? "set logscale x; set xtics auto" : "unset logscale x; set xtics 1")
      printf "set title \"%s\"\nplot %s\n", family, curves
    }' "$1"
}

rows=$(((${#measurements[@]} + 1) / 2))
{
  echo "set terminal svg size 1200,$((rows * 400)) font 'sans-serif,12' noenhanced background 'white'"
  echo "set datafile separator tab; set multiplot layout $rows,2; set grid; set logscale y; set yrange [0.001:100]"
  echo "set xlabel 'N'; set ylabel 'seconds'; set key left top Left reverse font ',10'; set rmargin 5"
  for file in "${measurements[@]}"; do plot "$file"; done
  echo "unset multiplot"
} | gnuplot >"$scratch/bench.svg"

cp "$scratch/bench.md" "$scratch/bench.svg" "$out"
echo "Wrote $out/bench.md and $out/bench.svg"
