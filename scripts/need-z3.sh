#!/usr/bin/env bash
# Installs Z3 if it is missing: the system's package, or without root Python's, under target/z3.
set -euo pipefail
cd "$(dirname "$0")/.."

if command -v z3 >/dev/null || [ -x target/z3/bin/z3 ]; then exit 0; fi
if [ "$(id -u)" = 0 ] || sudo -n true 2>/dev/null || command -v brew >/dev/null; then
  if scripts/need.sh z3:z3; then exit 0; fi
fi
if ! python3 -m pip install --quiet --upgrade --only-binary :all: --target target/z3 z3-solver; then
  echo "Cannot install Z3: put z3 on the PATH and run this again." >&2
  exit 1
fi
target/z3/bin/z3 --version >&2
