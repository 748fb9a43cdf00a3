#!/usr/bin/env bash
# The families that are beyond the prover must have their stated lengths, and `prove` must guess them.
set -euo pipefail

lengths() {
  local family=$1 models=$2 first=$3 last=$4 formula=$5 model n found due
  for model in $models; do
    for ((n = first; n <= last; n++)); do
      found=$(cunningham trace --family "$family" -n $n --model "$model" --format switches | wc -l)
      # In a subshell a mistyped formula fails the script, where it would else only end this function.
      due=$(printf %d $((formula)))
      [ "$found" -eq "$due" ] || { echo "$family, $model, n = $n: $found steps, not $formula"; exit 1; }
    done
  done
  echo "$family ($models): $formula for n = $first to $last"
}

lengths melekopoglou-condon "mdp lp" 2 12 '2**n - 1'
lengths disser-mosis "mdp lp" 2 11 '2**(n+2) - n - 5'
lengths klee-minty "mdp lp" 2 12 '2**n - 1'
lengths friedmann game 2 10 '9 * 2**n - 9'
lengths switchallexp game 2 8 'n < 7 ? 10 * 2**n - 10 : 1243 * (n-6)'
lengths zadeh game 3 13 '(18*n - 7) * 2**(n-1) - 4*n - 3'
lengths zadeh "mdp lp" 3 8 '(18*n - 7) * 2**(n-1) - 4*n - 3'
lengths recency game 3 15 'n == 3 ? 32 : (11*n + 12) * 2**n / 8 - 5*n + 3'

guess() {
  local status=0
  cunningham prove --family "$1" --model "$2" --max-seconds 600 --json >proof.json || status=$?
  [ $status = 1 ]
  grep -F "\"guess_closed_form\": $3" proof.json
}

guess disser-mosis lp '"2^(n+2) − n − 5"'
guess zadeh game '"(18n−7)·2^(n−1) − 4n − 3"'
guess recency game '"(11n+12)·2^(n−3) − 5n + 3 for n ≥ 4"'
guess switchallexp game null
