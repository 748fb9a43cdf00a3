//! What `--help` says below the options: terms, exit status and examples.

pub const PROGRAM: &str = "\
The paper builds a parity game G_n, a Markov decision process M_n and a linear program LP_n, each
with n layers. We call these its models. A switch changes one edge of player 0, or pivots in the LP,
and a run is all switches from the start to the optimum. The paper's faults are repaired unless you
give --as-printed; `cunningham claims` lists the repairs.

Examples:
  cunningham verify                 check every step of G_n, M_n and LP_n for small n
  cunningham prove                  prove the lower bounds for every n
  cunningham claims                 say which statements of the paper hold, and which do not
  cunningham step -n 64 10^21       explain one step of a very long run
  cunningham families               list the other constructions, for this rule and five more
  cunningham prove --family four    prove the length of the run on one of them

Exit status: 0 for success, 1 if a check or a proof fails, 2 for bad input. The help of each command
says what counts as a failure there.";

pub const VERIFY: &str = "\
At each step it compares the strategy with Figure 5, the improving switches with Figure 6, and the
switch with Lemma 6.

Exit status: 1 if any step differs from the paper, as one does with --as-printed.

Examples:
  cunningham verify
  cunningham verify -n 3..5 --model auso,discounted
  cunningham verify -n 3 --model mdp --epsilon 6^-6
  cunningham verify -n 26 --model game --shard 3/16 --json > 3.json";

pub const TRACE: &str = "\
Step K is the K-th switch, shown with the strategy just before it. An edge is written e2^1: edge 1
of the node e in layer 2. Nothing is checked, so the exit status is never 1.

Examples:
  cunningham trace -n 3
  cunningham trace -n 4 --model lp --format jsonl
  cunningham trace -n 5 --rule zadeh --format csv
  cunningham trace -n 64 --from 10^21 --to 1000000000000000000009 --format switches
  cunningham trace --family ladder -n 4";

pub const STEP: &str = "\
In the paper's own run it goes straight to the step. In any other it makes the switches before it.
In a game, a node's worth is written (cycle node, higher nodes on the path to it, length of that
path), as in Section 2.2.

Exit status: 1 only if a check fails on the repaired paper. If your options depart from that, as
--as-printed does, a check that fails is marked FAILED and the status is 0.

Examples:
  cunningham step -n 3 3 --as-printed
  cunningham step -n 64 10^21
  cunningham step -n 4 10 --edge e4^0 --edge a2^1
  cunningham step -n 4 --counter 0111 --phase 5 --model lp --json
  cunningham step --family four -n 5 100 --model mdp";

pub const FAMILIES: &str = "\
A family is a construction like the paper's: a game or an MDP for each number n of layers, with a
rule, an ordering and a start. prove, trace, step, export, search and report take one with --family.
The file format has a tutorial in docs/families.md.

Examples:
  cunningham families
  cunningham families four > mine.toml
  cunningham prove --family mine.toml";

pub const CLAIMS: &str = "\
A claim is one statement of the paper, with our verdict on it. An erratum is one fault of the paper,
with its repair.

Exit status: 1 if a verdict is not the one that we have published. A known erratum is no failure.

Examples:
  cunningham claims
  cunningham claims lemma-9/1
  cunningham claims --latex > errata.tex";

pub const WITNESS: &str = "\
A witness is a counterexample: a case in which what the paper prints differs from what is computed.

Exit status: 1 if none is found.

Example:
  cunningham witness objective-terms";

pub const PROVE: &str = "\
By itself it proves the paper's lemmas and theorems by finite automata; see docs/proof.md. With
--family it seeks the exact number of steps of that family, and checks the proof that it finds; see
docs/prover.md. For --emit-coq, see docs/coq.md.

Exit status: 1 if anything is not proved, as with --as-printed.

Examples:
  cunningham prove
  cunningham prove theorem-4
  cunningham prove --as-printed
  cunningham prove --family mine.toml --model game
  cunningham prove --family mine.toml --latex > theorem.tex
  cunningham prove --family friedmann --emit-coq proof && make -C proof";

pub const SEARCH: &str = "\
A try changes the family a little and runs it for two small n. The same options give the same file on
any number of threads. FILE always has the best family so far, so Ctrl-C loses nothing. At the end the
exact engines run that family, and a proof of its length is sought; without one, a growth is a guess.
Search in stages, the ordering first; see docs/search.md.

Exit status: 1 only if the exact engines contradict the search. It is 0 whether or not a better family
or a proof is found.

Examples:
  cunningham search --family four --shuffle --vary order --tries 20000 --seed 1 -o order.toml
  cunningham search --family order.toml --vary graph --tries 10^6 --seed 1 -o graph.toml --resume
  cunningham search --family graph.toml --vary size --tries 10^5 --seed 1 -o small.toml
  cunningham search --family zadeh --rule least-recently-entered --vary order -o mine.toml";

pub const EXPORT: &str = "\
Examples:
  cunningham export -n 3 --format svg --step 3 -o step.svg
  cunningham export -n 4 --format tikz --bare -o graph.tex
  cunningham export -n 3 --format ine | lrs
  cunningham export -n 4 --format lp --dual
  cunningham export --family four -n 4 --format pgsolver -o four.pg";

pub const COMPARE: &str = "\
Exit status: 1 if the list has a switch that the rule does not make, or stops before the run does.

Examples:
  cunningham compare -n 3 switches.txt
  my-solver | cunningham compare -n 5 --model mdp -";

pub const SOLVE: &str = "\
An edge is written NODE^K. It is the K-th successor or action, counted from 0, of the node with that
name, label or id. In an LP, write a variable's name, or a row's name for its slack. The default
ordering has the nodes by id and their edges as listed; in an LP it has the variables as they appear,
and then the slacks.

Exit status: 1 if --max-steps stops the run, or if the answer fails its check. Infeasible and
unbounded are answers, with status 0.

Examples:
  cunningham solve game.pg.gz
  cunningham solve afiro.mps --rule zadeh --json
  cunningham solve model.drn --reward time --target done --minimize
  cunningham solve g3.pg --order order.txt --start start.txt --switches switches.txt";

pub const REPORT: &str = "\
The page ends with a gallery of the families that come with the program, and proves each afresh. With
--family the page is about that family alone: its picture, its run, and the proof of its length.

Exit status: 1 if `claims` would fail, or with --family if `prove` would. The page is written all the
same.

Examples:
  cunningham report -o report.html
  cunningham report --family mine.toml -o mine.html";

pub const MERGE: &str = "\
A shard is one part of a long run, which `verify --shard` checks on a machine of its own.

Exit status: 1 if a step differs from the paper, and 2 if a shard is missing or damaged.

Example:
  cunningham merge shards/*.json";
