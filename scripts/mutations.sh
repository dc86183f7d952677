#!/usr/bin/env bash
# Breaks the reductions in each of the ways of tests/mutations.txt, and writes which test notices.
# All mutations go into one copy of the sources, behind a switch, so there is one build.
# Usage: mutations.sh [PATTERN]. With a pattern, tries the mutations whose file or title matches; the others keep their rows.
set -euo pipefail
cd "$(dirname "$0")/.."
pattern=${1:-}
copy=target/mutations
table=${OUT:-results}/mutations.md
# A mutation is tried until a stage fails. Each has a name, a number of random programs, and filters for the tests.
written='written tests|0|x10::tests::near x10::tests::futures x10::tests::records x10::tests::semantics x10::tests::scale'
stages=('written tests|0|x10::tests::leaps' 'nearly confluent programs|1500|agreement::nearly' "$written"
  'random programs|400|agreement::random_programs' 'pairs|0|agreement::all_pairs')
unaided=('random programs|5000|agreement::random_programs' 'pairs|0|agreement::all_pairs' 'triples|0|agreement::triples')

rm -rf "$copy"
mkdir -p "$copy"
git ls-files -z | xargs -0 cp --parents --target-directory "$copy"
sed -i 's/^#!\[warn(missing_docs)\]/#![allow(warnings)]/' "$copy/src/lib.rs"
cat >>"$copy/src/lib.rs" <<'END'
fn mutant(number: usize) -> bool {
    static CHOSEN: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| std::env::var("MUTANT").unwrap().parse().unwrap());
    *CHOSEN == number
}
END

# First each expression gets a marker, so that no replacement is taken for the original of another.
titles=() files=() olds=() news=() arguments=() is_unaided=()
while IFS= read -r line; do
  last=$((${#titles[@]} - 1))
  case $line in
    '' | '#'*) ;;
    '@ '*) file=${line#@ } ;;
    '- '*) olds[last]=${line#- } ;;
    '+ '*) news[last]=${line#+ } ;;
    '? '*) arguments[last]=${line#? } ;;
    '! '*) is_unaided[last]=yes ;;
    *) titles+=("$line") files+=("$file") ;;
  esac
done <tests/mutations.txt
for number in "${!titles[@]}"; do
  path=$copy/src/vm/${files[number]}
  text=$(<"$path")
  if [[ $text != *"${olds[number]}"* || $text == *"${olds[number]}"*"${olds[number]}"* ]]; then
    echo "${files[number]} must have this once: ${olds[number]}" >&2
    is_stale=yes
  fi
  printf '%s\n' "${text/"${olds[number]}"/"@$number@"}" >"$path"
done
[ -z "${is_stale:-}" ] || exit 2
for number in "${!titles[@]}"; do
  path=$copy/src/vm/${files[number]}
  text=$(<"$path")
  printf '%s\n' "${text/"@$number@"/"(if crate::mutant($number) { ${news[number]} } else { ${olds[number]} })"}" >"$path"
done

tests=$(cargo test --release --locked --lib --no-run --manifest-path "$copy/Cargo.toml" --target-dir target \
  --message-format json-render-diagnostics | jq --raw-output '.executable // empty')

# Prints the first stage that fails. One that hangs has failed too.
noticed_by() {
  local tried=("${stages[@]}")
  [ -z "${is_unaided[$1]:-}" ] || tried=("${unaided[@]}")
  for stage in "${tried[@]}"; do
    IFS='|' read -r name cases words <<<"$stage"
    read -r -a filters <<<"$words"
    if ! output=$(MUTANT=$1 X10MC_CASES=$cases X10MC_STRIDE=1 RUST_BACKTRACE=0 timeout 600 "$tests" "${filters[@]}" 2>&1); then
      [[ $output != *'the audit found'* ]] || name+=', with the audit'
      [[ ! $output =~ after\ ([0-9]+)\ that ]] || name+=" (${BASH_REMATCH[1]} agreed)"
      echo "${is_unaided[$1]:+**unaided:** }$name"
      return
    fi
  done
}

result_of() {
  local kept
  kept=$(grep -F "| ${titles[$1]} |" "$table" | sed -E 's/.* \| (.*) \|$/\1/' | grep -vF '**none**' || true)
  if [[ -n $kept && ! "${files[$1]} ${titles[$1]}" =~ $pattern ]]; then echo "$kept"; else noticed_by "$1"; fi
}

if [ -n "$(noticed_by "${#titles[@]}")" ]; then
  echo "The tests fail without any mutation." >&2
  exit 1
fi
rows='' noticed=0 argued=0 survivors=0
for number in "${!titles[@]}"; do
  if [ -n "${arguments[number]:-}" ]; then
    result="none: ${arguments[number]}" argued=$((argued + 1))
  elif result=$(result_of "$number") && [ -n "$result" ]; then
    noticed=$((noticed + 1))
  else
    result='**none**' survivors=$((survivors + 1))
  fi
  row="| \`${files[number]}\` | ${titles[number]} | $result |"
  echo "$row" >&2
  rows+=$row$'\n'
done

cat >"$table.new" <<END
# Mutations

Written by \`make mutations\`; with \`ONLY\`, the other rows are kept. Each row is one change, from [tests/mutations.txt](../tests/mutations.txt), to the code that
decides independence, liveness, records or leaps. The tests of [reductions](../docs/reductions.md#how-they-are-tested) then run
until one fails: those with known results, 1,500 nearly confluent and 400 other random programs, and all pairs of blocks. Rows marked *unaided* are faults
that have given a wrong \`verified\`. They get no test that was written for them, but up to 5,000 random programs, and all pairs
and triples of blocks.

Of ${#titles[@]} mutations, $noticed are noticed, $argued cannot change a result for the reason given, and $survivors survive.

| File under \`src/vm\` | Mutation | First noticed by |
|---|---|---|
END
printf '%s' "$rows" >>"$table.new"
mv "$table.new" "$table"
[ "$survivors" -eq 0 ]
