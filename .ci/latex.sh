#!/usr/bin/env bash
# What we write in LaTeX must compile, with no missing character and nothing in the margin.
set -euo pipefail

compile() {
  pdflatex -interaction=nonstopmode -halt-on-error "$1.tex" >"$1.out" || { cat "$1.out"; exit 1; }
  if grep -E 'Overfull|Missing character' "$1.log"; then exit 1; fi
  grep 'Output written' "$1.log"
}

cunningham claims --latex >errata.tex
compile errata

# Each piece compiles on its own, and inside a paper.
cunningham export --format latex >tables.tex
cunningham export -n 3 --format tikz --step 3 >step.tex
cunningham export -n 4 --format tikz --model mdp --bare >graph.tex
cunningham export -n 40 --format tikz --step 1000 >large.tex
cunningham trace -n 4 --format latex >trace.tex
cunningham trace --family friedmann -n 3 --format latex >rounds.tex
for piece in tables step graph large trace rounds; do compile $piece; done

# A family's table and theorem, whether or not that is proved, and its picture. $1 is the folder of the tests' data.
for family in $(cunningham families | cut -d' ' -f1) "$1"/wide-{game,mdp}.toml; do
  cunningham prove --family "$family" --latex --max-seconds 3 >family.tex || [ $? = 1 ]
  compile family
  cunningham export --family "$family" -n 4 --format tikz >picture.tex
  compile picture
done
cat >paper.tex <<'END'
\documentclass{article}
\usepackage{amsmath,amssymb,tikz}
\usepackage[margin=2cm]{geometry}
\begin{document}
\input{tables}\par\input{step}\par\input{trace}\par\input{family}\par
\typeout{The paper goes on}
\end{document}
END
compile paper
grep -q 'The paper goes on' paper.log
