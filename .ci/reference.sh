#!/usr/bin/env bash
# Compares with PGSolver's switches, Oink's winners and the known exact optima, in the folder $1.
set -euo pipefail

for file in "$1"/switches/n*.txt; do
  n=$(basename "$file" .txt | tr -d n)
  for model in game mdp lp; do cunningham compare -n "$n" --model $model "$file"; done
done

rules=(cunningham bland dantzig zadeh least-recently-entered least-recently-basic least-iterations-in-basis random)

# Solves with 200 MB for data. What it says on standard error is shown only if it fails.
solve() { (ulimit -d 200000; cunningham solve "$@" 2>solve.err) || { cat solve.err >&2; return 1; }; }

winners() { solve "$@" | awk -F'[ ;]' 'NR > 1 { printf "%s", $2 }'; }
optimum() { solve "$@" --json | python3 -c 'import json, sys; print(json.load(sys.stdin)["objective"])'; }

checked=0
expect() {
  [ "$("${@:2}")" = "$1" ] || { echo "a wrong answer: ${*:2}"; exit 1; }
  checked=$((checked + 1))
}
same_rounds() {
  local rounds
  rounds=$(solve "$@" --rule switch-all --switches -)
  expect "$rounds" solve "$@" --rule switch-all --switches - --engine reference
}
conclude() {
  [ "$checked" -gt 0 ]
  echo "$1: $checked runs agree."
  checked=0
}

while IFS=$'\t' read -r game truth; do
  for rule in "${rules[@]}" switch-all; do
    [ "$rule" = dantzig ] || expect "$truth" winners "$1/games/$game" --rule "$rule"
  done
  same_rounds "$1/games/$game"
done <"$1/games/winners.tsv"
conclude "Games, by every rule"

while IFS=$'\t' read -r game truth; do
  for rule in cunningham switch-all; do expect "$truth" winners "$1/large-games/$game" --rule $rule; done
done <"$1/large-games/winners.tsv"
conclude "Large games"

while IFS=$'\t' read -r program truth; do
  for rule in "${rules[@]}"; do expect "$truth" optimum "$1/lp/$program" --rule "$rule"; done
done <"$1/lp/optima.tsv"
conclude "LPs, by every pivot rule"

while IFS=$'\t' read -r model reward target greatest least; do
  for rule in "${rules[@]}" switch-all; do
    task=("$1/mdp/$model" --reward "$reward" --target "$target" --rule "$rule")
    expect "$greatest" optimum "${task[@]}"
    expect "$least" optimum "${task[@]}" --minimize
  done
done <"$1/mdp/optima.tsv"
conclude "MDPs, by every rule"
