#!/usr/bin/env bash
# Coq must check the theorems on the paper's family and on `ladder`, in the folders that we emit.
# From the statement alone, it must also derive the runs of `trace` and the program of `export`.
# And no change to a file that is not trusted may get a false claim or an axiom past the reader.
set -euo pipefail

ci=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Small numbers, which keep Coq's arithmetic quick. The guards need not stay within the theorems.
base=3 one_over_epsilon=100000
parameters=(--base "$base" --epsilon "1/$one_over_epsilon")

# The names d2 and s as Coq's nodes, and d2^0 as its edge.
names='
  function node(name, letter) {
    letter = name; sub(/[0-9]+$/, "", letter)
    return "(" letter "_, " (substr(name, length(letter) + 1) + 0) ")"
  }
  function edge(name, label) { return "(" node(name) ", " (label == 1 ? "true" : "false") ")" }'

# The switches that `trace` prints with these arguments, as a list.
switches() {
  cunningham trace "$@" --format switches |
    awk -F '^' "$names"'{ print edge($1, $2) " ::" } END { print "[]"; exit NR == 0 }'
}

# The program that `export` writes with these arguments. Each right-hand side must be 1.
program() {
  cunningham export "$@" "${parameters[@]}" --format mps | awk "$names"'
    /^[A-Z]/ { section = $1; next }
    section == "ROWS" && $1 == "E" { rows = rows node(substr($2, 3)) " :: "; open++ }
    section == "RHS" && $3 == "1" { open-- }
    section == "COLUMNS" {
      split($1, variable, "_"); if (split($3, q, "/") == 1) q[2] = 1
      entry = "(" edge(variable[2], variable[3]) ", Qmake (" q[1] ") " q[2] ")"
      if ($2 == "obj") costs = costs entry " ::\n"
      else matrix = matrix "(" node(substr($2, 3)) ", " entry ") ::\n"
    }
    END { print "listed (" rows "[]) (" costs "[]) (" matrix "[])"; exit open != 0 || rows == "" }'
}

# A name, a test of Evaluate.v, and what it must give. Coq computes a constant only once.
expect() {
  echo "Definition $1_test := $2. Strategy expand [$1_test]."
  echo "Example $1 : $2 = $3. Proof. change ($1_test = $3). now vm_compute. Qed."
}

game_guards() {
  for n in 3 4; do
    echo "Definition game_$n : list edge := $(switches --family "$1" -n $n)."
    expect "game_${n}_made" "game_makes the_family $n game_$n" true
    echo "Check game_run the_family $n ltac:(easy) _ game_${n}_made."
  done
  expect cut_short "game_makes the_family 3 (removelast game_3)" false
}

mdp_guards() {
  local n exported given="$base (1 # $one_over_epsilon)"
  for n in 3 4; do
    echo "Definition mdp_$n : list edge := $(switches -n $n --model mdp "${parameters[@]}")."
    echo "Definition lp_$n : list edge := $(switches -n $n --model lp "${parameters[@]}")."
    echo "Example same_$n : lp_$n = mdp_$n := eq_refl."
    expect "mdp_${n}_made" "mdp_makes the_family $n $given mdp_$n" true
    echo "Check mdp_and_lp_run the_family $n ltac:(easy) $given ltac:(easy) _ mdp_${n}_made."
  done
  expect backwards "mdp_makes the_family 3 $given (rev mdp_3)" false
  for n in 3 4 5; do
    exported=$(program -n $n)
    echo "Definition exported_$n : program := $exported."
    expect "exported_${n}_is_P" "is_P_test the_family $n $given exported_$n" true
    echo "Check is_P_ok the_family $n ltac:(easy) $given ltac:(easy) _ exported_${n}_is_P."
  done
  echo "Definition unrepaired : program := $(program -n 3 --as-printed)."
  expect unrepaired_is_not_P "is_P_test the_family 3 $given unrepaired" false
}

compile() { coqc -q -noglob -w -deprecated -Q proof Cunningham "proof/$1"; }

# Has Coq check the guards on standard input, for the family that is in the folder now.
guard() {
  { echo "From Cunningham Require Import LPStatement Table Evaluate."; cat; } >proof/Guards.v
  compile Guards.v >/dev/null
}

cunningham prove --emit-coq proof >/dev/null
make --silent -j2 -C proof | tee report
for theorem in game mdp lp printed_is_P printed_lp exponential; do
  grep -q "^${theorem}_claim =" report
done
echo "Coq has checked the paper's theorems (after $SECONDS s)"

make --silent -C proof coqchk >coqchk.out 2>&1 &
coqchk=$!
cp "$ci/coq/Evaluate.v" proof
compile Evaluate.v
{ game_guards paper; mdp_guards; } | guard
echo "The statement gives the paper's runs for n = 3 and 4 in three models, and (P) up to n = 5"
wait $coqchk || { cat coqchk.out; exit 1; }
echo "coqchk accepts all but the certificates (after $SECONDS s)"

# In the same folder, the files that all families share are not checked again.
cunningham prove --family ladder --emit-coq proof >/dev/null
make --silent -j2 -C proof
game_guards ladder | guard
echo "The statement gives the runs of ladder for n = 3 and 4"

cunningham prove --family fibonacci --emit-coq proof >/dev/null
make --silent -j2 -C proof >/dev/null
bash "$ci/coq/tampering.sh" "$ci/../docs/coq.md"
echo "No changed file gets a false claim or an axiom through (after $SECONDS s)"
