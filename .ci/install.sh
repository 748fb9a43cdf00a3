#!/usr/bin/env bash
# The crate in the folder $1 must install from its package and from a git URL, and then run anywhere.
set -euo pipefail

(cd "$1" && cargo package --quiet --no-verify --allow-dirty)
tar -xzf "$1"/target/package/cunningham-*.crate

# These only have to build and run, so they are not optimised, and reuse the dependencies of the tests.
install=(cargo install --quiet --locked --debug --config profile.dev.package.cunningham.opt-level=0 --target-dir "$1/target")
"${install[@]}" --root package --path cunningham-*/
"${install[@]}" --root git --git "file://$1" cunningham
rm -r cunningham-*/

for source in package git; do
  "$source/bin/cunningham" verify -n 3..5
  "$source/bin/cunningham" prove --family ladder --emit-coq "$source-proof"
  [ -f "$source-proof/Makefile" ]
done
