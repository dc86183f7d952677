#!/usr/bin/env bash
# Runs the cross-check experiments and writes their counts, witnesses and pictures.
# Usage: crosscheck-results.sh [LANGUAGE...]. See docs/crosscheck.md for PARTS, COUNT and OUT.
set -euo pipefail
cd "$(dirname "$0")/.."

x10mc=$(realpath "${X10MC:-target/release/x10mc}")
tables=$PWD/scripts/crosscheck-tables.jq
models=$PWD/models
out=${OUT:-results}/crosscheck
count=${COUNT:-1400000}
small_count=$((count < 20000 ? count : 20000))
premise_count=$((count < 50000 ? count : 50000))
all_languages=(clocks phasers mil x10)
[ $# -gt 0 ] || set -- "${all_languages[@]}"

largest_size() {
  case $1 in
    clocks) echo 7 ;;
    x10) echo 3 ;;
    *) echo 6 ;;
  esac
}

# Usage: run REPORT OPTION... A violation is a result like any other; a run cut short is not.
run() {
  local report=$1
  shift
  echo "x10mc crosscheck $*" >&2
  "$x10mc" crosscheck --format json "$@" >"$report.new" || true
  jq -e '.verdict != "invalid" and .stopped == null' "$report.new" >/dev/null
  jq --arg command "$*" '{command: $command} + del(.version, .violations[].trace, .violations[].schedule)' \
    "$report.new" >"$report"
  rm "$report.new"
}

draw() {
  find "$1" -name '*.dot' | while read -r picture; do dot -Tsvg "$picture" -o "${picture%.dot}.svg"; done
  find "$1" -maxdepth 0 -empty -delete
}

repaired() {
  rm -rf repaired
  # Each X10 program has to be compiled, which costs far more than its search.
  local programs=$count
  [ "$1" != x10 ] || programs=$small_count
  run repaired.json --lang "$1" --enumerate "$(largest_size "$1")" --random "$programs" --seed 1 --witnesses repaired
  draw repaired
}

published() {
  # No rules were published for X10 itself.
  [ "$1" != x10 ] || return 0
  rm -rf published
  run published.json --lang "$1" --rules published --enumerate 4 --random "$small_count" --seed 1 --witnesses published
  draw published
}

# Tries ever more random programs until one goes wrong, the last time with the examples in models/.
# Keeps the smallest witness of each premise.
without() {
  rm -rf without
  mkdir without
  local tries=($(((premise_count + 49) / 50)) $(((premise_count + 4) / 5)) "$premise_count")
  [ "$1" != x10 ] || tries=("${tries[0]}" $((2 * tries[0])))
  "$x10mc" crosscheck --format json --lang "$1" --enumerate 1 | jq -r '.languages[0].premises[]' >without/premises
  while read -r premise; do
    for programs in "${tries[@]}"; do
      sources=(--random "$programs" --seed 1)
      [ "$programs" != "${tries[-1]}" ] || sources+=("$models/$1")
      run without/run.json --lang "$1" --without "$premise" "${sources[@]}" --witnesses without/all
      witness=$(jq -r '[.violations[] | select(.property != "preservation")] | min_by(.size).name // ""' without/run.json)
      [ -z "$witness" ] || break
    done
    if [ -n "$witness" ]; then
      mv "without/all/$witness" "without/$premise.$1"
      mv "without/all/$witness.dot" "without/$premise.$1.dot"
    fi
    jq --arg witness "$witness" '{without} + (.languages[0] | {sources, not_checked})
      + (.violations | map(select(.name == $witness))[0] // {}
      | {size, kind, rule})' without/run.json
  done <without/premises | jq -s . >without.json
  rm -rf without/all without/run.json without/premises
}

for language in "$@"; do
  mkdir -p "$out/$language"
  for part in ${PARTS:-published without repaired}; do
    (
      cd "$out/$language"
      case $part in
        repaired) repaired "$language" ;;
        published) published "$language" ;;
        without) without "$language" ;;
        tables) ;;
        *) echo "PARTS has $part, but may have only repaired, published, without and tables" >&2 && exit 2 ;;
      esac
    )
  done
done

cd "$out"
for language in "${all_languages[@]}"; do
  for part in repaired published without; do
    [ ! -f "$language/$part.json" ] || jq "{language: \"$language\", part: \"$part\", data: .}" "$language/$part.json"
  done
done | jq -rs -f "$tables" >README.md
echo "wrote $out/README.md" >&2
