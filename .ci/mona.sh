#!/usr/bin/env bash
# MONA must give each goal our verdict, and a false goal our least n.
set -euo pipefail

cunningham prove --json --emit-mona repaired >repaired.json
status=0
cunningham prove --json --emit-mona printed --as-printed >printed.json || status=$?
[ "$status" = 1 ]

python3 - <<'PYTHON'
import functools, json, re, subprocess


# Most goals are the same in both readings.
@functools.cache
def mona(program: str) -> str:
    with open("goal.mona", "w") as file:
        file.write(program)
    return subprocess.run(["mona", "-q", "goal.mona"], capture_output=True, text=True, check=True).stdout


for reading, false_goals in [("repaired", 0), ("printed", 5)]:
    goals = json.load(open(f"{reading}.json"))["goals"]
    assert sum(not goal["valid"] for goal in goals) == false_goals
    for goal in goals:
        file = f"{reading}/{goal['id'].replace('/', '-')}.mona"
        verdict = mona(open(file).read())
        assert verdict.startswith("Formula is valid") == goal["valid"], (file, verdict)
        if not goal["valid"]:
            assert int(re.search(r"^n = (\d+)", verdict, re.M)[1]) == goal["counterexample"]["n"], (file, verdict)
    print(f"{reading}: MONA agrees on {len(goals)} goals, {false_goals} of them false")
PYTHON
