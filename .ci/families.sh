#!/usr/bin/env bash
# The engines' runs must have the lengths that are proved, far beyond the runs that the proofs learn from.
# And `switchallexp`, whose first five lengths fit a formula, must be neither proved nor guessed.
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

status=0
cunningham prove --family switchallexp --max-seconds 600 --json >proof.json || status=$?
[ $status = 1 ]
grep -F '"cause": "no-pattern"' proof.json
grep -F '"guess": null' proof.json
