#!/usr/bin/env bash
# The searches that are too long for `cargo test`, Ctrl-C, and the GNU parallel recipe of docs/search.md.
set -euo pipefail

length() { cunningham trace --family "$1" -n "$2" --format switches | wc -l; }
doubles() {
  local before after
  before=$(length "$1" 11)
  after=$(length "$1" 12)
  echo "$1: $before steps for n = 11, and $after for n = 12"
  [ "$after" -ge $((2 * before)) ]
}
score() { sed -n 's/^# Score \([0-9]*\)\.\([0-9]*\)$/\1\2/p' "$1"; }

# From the graph of `zadeh` with a random ordering, an exponential run within two minutes.
timeout 120 cunningham search --family zadeh --shuffle --vary order --tries 40000 --seed 1 -o zadeh.toml --max-work 1
doubles zadeh.toml

# The threads change neither the file nor the report.
for jobs in 1 2 9; do
  cunningham search --family paper --shuffle --vary graph --tries 10000 --seed 1 -o paper.toml --max-work 1 \
    --jobs $jobs >report.txt
  cat report.txt paper.toml >"$jobs.txt"
  cmp 1.txt "$jobs.txt"
done

# Ctrl-C leaves a whole file and nothing else, and the search goes on from there.
mkdir stopped
long=(cunningham search --family four --shuffle --vary order --seed 1 -o stopped/four.toml --resume)
if timeout --signal INT 2 "${long[@]}" --tries 10^12 2>stopped.log; then exit 1; fi
grep -m 1 'guess: ' stopped.log
[ "$(ls -A stopped)" = four.toml ]
reached=$(score stopped/four.toml)
"${long[@]}" --tries 5000 --max-work 1 >/dev/null
[ "$(score stopped/four.toml)" -ge "$reached" ]

# Independent seeds, of which the best is proved.
mkdir found
seq 4 | parallel --joblog search.log --resume-failed \
  'cunningham search --family four --shuffle --vary order --tries 10000 --seed {} --jobs 1 \
     --resume -o found/{}.toml > found/{}.txt'
best=$(grep -H '^# Score' found/*.toml | LC_ALL=C sort -k 3 -n | tail -n 1 | cut -d : -f 1)
doubles "$best"
grep 'game: PROVED' "${best%.toml}.txt"

# Every family that ships can be varied in every way, and what is written runs.
for family in $(cunningham families | cut -d ' ' -f 1); do
  for vary in order graph size; do
    cunningham search --family "$family" --vary $vary --tries 200 -n 3..5 -o any.toml --max-work 1 >/dev/null
    length any.toml 6 >/dev/null
  done
done
echo "Every family that ships was varied in every way."
