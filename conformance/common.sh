# shellcheck shell=bash
# What run.sh and java.sh use to sum up the tables in $OUT/conformance.

# The rows of a part's table; with a column and a pattern, those that match it.
count() {
  [ -f "$OUT/conformance/$1.tsv" ] || { printf 'not run'; return; }
  awk -F '\t' -v column="${2:-1}" -v pattern="^(${3:-.*})\$" 'NR > 1 && $column ~ pattern { n++ } END { print n + 0 }' \
    "$OUT/conformance/$1.tsv"
}

# A part's table in Markdown; with a verdict, only the rows that have another.
markdown() {
  [ -f "$OUT/conformance/$1.tsv" ] || { echo 'Not run.'; return; }
  awk -F '\t' -v OFS=' | ' -v omitted="${2:-}" 'omitted && $2 == omitted { next }
    { $1 = $1; print "| " $0 " |" } NR == 1 { while (n++ < NF) printf "|---"; print "|" }' "$OUT/conformance/$1.tsv"
}

verdicts() {
  for verdict in verified violation unsupported inconclusive invalid crash; do
    printf '%s %s, ' "$(count "$1" 2 $verdict)" $verdict
  done | sed 's/, $//'
}
