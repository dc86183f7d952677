#!/usr/bin/env bash
# Installs x10mc from `cargo package`'s output and from the committed repository, and runs the README's
# example with each, outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# One folder for both builds, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=$scratch/target

read -ra example < <(sed -n 's/^cargo run --release -- \([^#]*\).*/\1/p' README.md)

cargo package --locked --no-verify
mkdir "$scratch/crate" "$scratch/elsewhere"
tar -xzf "$CARGO_TARGET_DIR"/package/x10mc-*.crate -C "$scratch/crate" --strip-components 1
cp -R "$scratch/crate/models" "$scratch/elsewhere"

cd "$scratch/elsewhere"
cargo install --locked --root "$scratch/from-package" --path "$scratch/crate"
cargo install --locked --root "$scratch/from-git" --git "file://$checkout" --rev "$(git -C "$checkout" rev-parse HEAD)"
rm -rf "$scratch/crate" "$CARGO_TARGET_DIR"

for origin in package git; do
  echo "From $origin: x10mc ${example[*]}"
  "$scratch/from-$origin/bin/x10mc" "${example[@]}"
done
