#!/usr/bin/env bash
# Coq must check the theorems that we emit for ten families, which use all six rules.
# From the statement alone, it must also derive the runs of `trace` and the programs of `export`.
# And no change to a file that is not trusted may get a false claim or an axiom past the reader.
set -euo pipefail

ci=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The names d2 and s as Coq's nodes.
names='
  function node(name, letter) {
    letter = name; sub(/[0-9]+$/, "", letter)
    return "(" letter "_, " (substr(name, length(letter) + 1) + 0) ")"
  }'

# The steps that `trace` prints with these arguments. An edge is d2^0, or d2^3[1] in a fan.
steps() {
  cunningham trace "$@" --format switches | awk "$names"'
    {
      step = ""
      for (j = 1; j <= NF; j++) {
        layer = split($j, part, /[]^[]/) > 2 ? "Some " part[3] : "@None Z"
        step = step "(" node(part[1]) ", " part[2] "%nat, " layer ") :: "
      }
      print "(" step "[]) ::"
    }
    END { print "[]"; exit NR == 0 }'
}

# Defines `equations`, `costs` and `cells`, from the program that `export` writes with these
# arguments. Each right-hand side must be 1.
program() {
  cunningham export "$@" --format mps | awk "$names"'
    /^[A-Z]/ { section = $1; next }
    section == "ROWS" && $1 == "E" { rows = rows node(substr($2, 3)) " :: "; open++ }
    section == "RHS" && $3 == "1" { open-- }
    section == "COLUMNS" {
      split($1, variable, "_"); if (split($3, q, "/") == 1) q[2] = 1
      cell = "(" node(variable[2]) ", " variable[3] "%nat, Qmake (" q[1] ") " q[2] ")"
      if ($2 == "obj") costs = costs cell " ::\n"
      else cells = cells "(" node(substr($2, 3)) ", " cell ") ::\n"
    }
    END {
      print "Definition equations := " rows "[]."
      print "Definition costs := " costs "[]. Definition cells := " cells "[]."
      exit open != 0 || rows == ""
    }'
}

compile() { coqc -q -noglob -w -deprecated -Q guards Cunningham "guards/$1"; }

# Has Coq check the guard on standard input, for the table that is in the folder `guards` now.
guard() {
  { echo "From Cunningham Require Import Evaluate Table."; cat; } >guards/Guard.v
  compile Guard.v >/dev/null
}

# The arguments are the rule, n, and then those of `trace`.
game_guard() {
  local rule=$1 n=$2 run
  run=$(steps -n "$n" --model game "${@:3}")
  guard <<END
Definition run := $run.
Example derived : game_trace by_$rule (S (length run)) the_family $n the_priorities = Some run.
Proof. vm_cast_no_check (eq_refl (Some run)). Qed.
Check game_run _ _ _ $n ltac:(easy) _ _ derived : exists steps, _ /\ makes $rule _ steps.
END
}

# The arguments are the rule, n, the MDP in Coq's words, and then those of `trace` and `export`.
mdp_guard() {
  local rule=$1 n=$2 mdp=$3 run pivots exported
  run=$(steps -n "$n" --model mdp "${@:4}")
  pivots=$(steps -n "$n" --model lp "${@:4}")
  [ "$pivots" = "$run" ]
  exported=$(program -n "$n" "${@:4}")
  guard <<END
Definition run := $run.
Example derived : mdp_trace by_$rule (S (length run)) the_family ($mdp) = Some run.
Proof. vm_cast_no_check (eq_refl (Some run)). Qed.
Check mdp_and_lp_run _ _ the_family $n ltac:(easy) ($mdp) eq_refl _ derived
  : exists steps, _ /\ makes $rule _ steps /\ _.
$exported
Example all_equations : equations = owned (member the_family $n) := eq_refl.
Example is_P : program_test ($mdp) (exported the_family $n costs cells) = true.
Proof. vm_cast_no_check (eq_refl true). Qed.
Check program_ok the_family $n ltac:(easy) ($mdp) eq_refl _ is_P.
END
}

# All families use one folder, so that the files that they share are checked once. Its report must
# have the claims that follow the family's name.
check_folder() {
  cunningham prove --family "$1" --max-seconds 600 --emit-coq proof >/dev/null
  make --silent -j2 -C proof >report || { cat report; exit 1; }
  for theorem in "${@:2}"; do grep -q "^${theorem}_claim =" report; done
  echo "Coq has checked the theorems on $1: ${*:2} (after $SECONDS s)"
}

# The argument is the folder that has it.
use_table() {
  cp "$1/Table.v" guards
  compile Table.v
}

check_folder paper game mdp lp same_switches printed_is_P printed_lp exponential
cat report
make --silent -C proof coqchk >coqchk.out 2>&1 &
coqchk=$!

# The paper's folder has the bridges to all three models, which Evaluate.v needs.
cp -a proof guards
cp "$ci/coq/Evaluate.v" guards
compile Evaluate.v

# Small numbers keep Coq's arithmetic quick. The guards need not stay within the theorems.
parameters=(--base 3 --epsilon 1/100000)
papers_mdp() { echo "priority_mdp the_family the_priorities the_rewards_from $1 3 (1 # 100000)"; }
for n in 3 4; do
  game_guard cunningham $n
  mdp_guard cunningham $n "$(papers_mdp $n)" "${parameters[@]}"
done
unrepaired=$(program -n 3 --as-printed "${parameters[@]}")
guard <<END
$unrepaired
Example is_not_P : program_test ($(papers_mdp 3)) (exported the_family 3 costs cells) = false.
Proof. vm_cast_no_check (eq_refl false). Qed.
END
echo "The statement gives the paper's runs in three models, and (P), for n = 3 and 4"
wait $coqchk || { cat coqchk.out; exit 1; }
echo "coqchk accepts all but the certificates (after $SECONDS s)"

for pair in melekopoglou-condon:bland disser-mosis:bland klee-minty:dantzig; do
  family=${pair%:*}
  check_folder "$family" mdp lp same_switches
  use_table proof
  mdp_guard "${pair#*:}" 4 "stated_mdp the_family the_numbers 4" --family "$family"
  echo "The statement gives its run and its program for n = 4"
done

check_folder four game mdp lp

for pair in ladder:bland friedmann:switch_all recency:least_recently_entered zadeh:zadeh; do
  family=${pair%:*}
  check_folder "$family" game
  use_table proof
  game_guard "${pair#*:}" 3 --family "$family"
  echo "The statement gives its run for n = 3"
done

# The other families that ship. A table is written only with a proof and names no rule, so it is
# taken from the proof under Bland's rule, which each of them has.
for pair in four:cunningham popcount:cunningham switchallexp:switch_all fibonacci:bland \
  alternating:bland equal-priorities:bland late-change:bland; do
  family=${pair%:*}
  cunningham prove --family "$family" --rule bland --model game --max-seconds 600 --emit-coq table >/dev/null
  use_table table
  game_guard "${pair#*:}" 3 --family "$family"
  echo "The statement gives the run of $family for n = 3"
done

check_folder fibonacci game
bash "$ci/coq/tampering.sh" "$ci/../docs/coq.md"
echo "No changed file gets a false claim or an axiom through (after $SECONDS s)"
