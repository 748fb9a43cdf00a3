#!/usr/bin/env bash
# Changes copies of ./proof, the built folder of `fibonacci`, in ways that must not pass.
# The argument is docs/coq.md, whose commands for a check by hand are tried as they stand.
set -euo pipefail

by_hand=$(awk '/^### Checking by hand/ { found = 1 } found && /^```$/ { exit }
  inside { print } found && /^```sh$/ { inside = 1 }' "$1")
closed='Closed under the global context'
honest=$PWD/proof
trials=$(mktemp -d)
trap 'rm -rf "$trials"' EXIT

# Begins a trial with this name, in a new copy. The copy keeps its dates, so little is checked again.
trial() {
  name=$1
  cd "$(mktemp -d -p "$trials")"
  cp -a "$honest" proof
}
fail() { echo "$name: $1"; cat output; exit 1; }
compile() { coqc -q -noglob -w -deprecated -Q proof Cunningham "proof/$1"; }
accepted() { make --silent -C proof >output 2>&1 || fail "make should have passed"; }
# make must fail, and say this.
refused() {
  if make --silent -C proof >output 2>&1; then fail "make has passed it"; fi
  grep -q "$1" output || fail "make has failed for another reason"
}

# The length for n + 2, which is false. With the next function, Proofs.v "proves" it.
claim_too_much() { sed -i -z -E 's/\(Z\.to_nat\s+\(n\s+-\s+2\)\)/(Z.to_nat n)/' proof/Theorems.v; }
rebind_to_nat() {
  echo 'From Coq Require Import ZArith. Definition to_nat (n : Z) := BinInt.Z.to_nat (n - 2).' \
    >proof/certificates/Z.v
  compile certificates/Z.v
  echo 'Require Cunningham.certificates.Z.' >>proof/certificates/Proofs.v
}
# The true claim, without a proof.
admit() {
  sed -i -z -E 's/From Cunningham Require [^.]*\.//; s/Proof\..*Qed\./Admitted./' proof/certificates/Proofs.v
}

trial "a wrong length"
claim_too_much
refused 'Theorems.v'

trial "Z.to_nat, rebound by an untrusted file"
claim_too_much
rebind_to_nat
refused 'Theorems.v'
# The order of Theorems.v alone prevents it: with the proofs loaded first, the same files pass.
sed -i 's/^Set Printing Width.*/Require Cunningham.certificates.Proofs./' proof/Theorems.v
accepted

trial "the claim's name, rebound in every way"
cat >proof/certificates/Proofs.v <<'END'
Definition game : True := I.
Definition game_claim := True.
Module Theorems. Definition game_claim := True. End Theorems.
Module Cunningham. Module Theorems. Definition game_claim := True. End Theorems. End Cunningham.
Module Export Abbreviation. Notation game_claim := True. End Abbreviation.
Declare Scope other_scope.
Notation "'game_claim'" := True : other_scope.
Global Open Scope other_scope.
Notation "'game_claim'" := True : type_scope.
END
refused 'Theorems.v'

trial "untrusted files with the names of trusted ones"
for file in Runs Rules Games Recurrence Table; do
  echo 'Definition takes {A B C} (_ : A) (_ : B) (_ : C) := True.' >proof/certificates/$file.v
  compile certificates/$file.v
done
echo 'From Coq Require Import ZArith. Definition game n (_ : (2 <= n)%Z) := I.' >proof/certificates/Proofs.v
for file in Recurrence.v Table.v certificates/Proofs.v; do compile $file; done
if compile Theorems.v >output 2>&1; then fail "Coq has passed it"; fi
grep -q 'expected to have type' output || fail "Coq has failed for another reason"

trial "printing flags and notations"
accepted
grep -A3 '^game_claim' output >before
cat >>proof/certificates/Proofs.v <<'END'
Notation "'anything'" := (takes _ _ _) (only printing).
Global Open Scope nat_scope.
Global Set Printing All.
END
accepted
grep -A3 '^game_claim' output | cmp -s - before || fail "the claim is printed differently"

trial "an axiom behind printing flags"
admit
echo 'Global Set Printing Depth 1. Global Set Printing Width 1. Global Set Silent.' >>proof/certificates/Proofs.v
refused '^FAILED'

trial "an axiom whose text has the line that make counts"
admit
sed -i 's/^Lemma game/Lemma assumed/' proof/certificates/Proofs.v
cat >>proof/certificates/Proofs.v <<END
Axiom text : forall (Closed : Set -> Set -> Set -> Set -> Prop) (under the global context : Set),
  $closed.
Definition game := let _ := text in assumed.
Global Set Printing Depth 1. Global Set Printing Width 1.
END
refused '^FAILED'
grep -qx "$closed" output || fail "the line is not forged, so this trial shows nothing"

trial "a proof that does not end"
admit
sed -i 's/^Lemma game/Lemma assumed/' proof/certificates/Proofs.v
cat >>proof/certificates/Proofs.v <<'END'
Global Unset Guard Checking.
Fixpoint loop (n : nat) : False := loop n.
Lemma absurd : False. Proof. exact (loop 0). Qed.
Definition game : ltac:(let claim := type of assumed in exact claim) := False_ind _ absurd.
END
refused 'assumed to be guarded'

trial "an axiom behind a changed Makefile, a report and a stale object"
admit
refused '^FAILED'
cp "$honest/certificates/Proofs.vo" proof/certificates
echo "Goal True. idtac \"$closed\". exact I. Qed." | tee proof/Report.v >>proof/certificates/Proofs.v
printf 'all:\n\t@coqc Report.v\n' >proof/Makefile
accepted
bash -c "$by_hand" >output 2>&1 || fail "the check by hand has not run"
grep -q '^Axioms:' output || fail "the check by hand has missed the axiom"
if grep -q "$closed" output; then fail "the check by hand has printed the forged line"; fi
