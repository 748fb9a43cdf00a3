"""Each export of a family with odd names or numbers must be read, rightly, by the tool that it is for."""

import json
import random
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import stormpy

ODD_NAMES = ["e", "E", "x", "A", "inf", "free", "End", "st", "sink", "init", "node", "mdp", "true", "at", "RHS", "obj"]
FAMILY = ["--family", "family.toml", "-n", "4"]


def run(*words: str) -> str:
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, (words, done.stdout, done.stderr, Path("family.toml").read_text())
    return done.stdout


def export(kind: str, *options: str) -> str:
    run("cunningham", "export", *FAMILY, "--format", kind, *options, "-o", f"model.{kind}")
    return f"model.{kind}"


def renamed(ladder: str, seed: int) -> str:
    names = dict(zip("Abut", random.Random(seed).sample(ODD_NAMES, 4), strict=True))
    return re.sub(r"\b[Abut]\b", lambda letter: names[letter[0]], ladder)


def storm_optima() -> list[Fraction]:
    program = stormpy.parse_prism_program(export("prism"))
    query = stormpy.parse_properties('Rmax=? [ F "sink" ]', program)[0]
    models = [
        stormpy.build_model[stormpy.Rational](program, options=stormpy.BuilderOptions(build_full=True)),
        stormpy.build_model_from_drn[stormpy.Rational](export("drn")),
    ]
    optima = []
    for model in models:
        values = stormpy.model_checking(model, query, only_initial_states=False)
        values = [str(values[state]).split()[0] for state in model.labeling.get_states("player0")]
        # The file itself must say so where Storm's question has no finite answer.
        assert ("inf" in values) == ("to be infinite" in Path("model.drn").read_text())
        if "inf" not in values:
            optima.append(sum(map(Fraction, values)))
    return optima


def lp_optima(*options: str) -> list[Fraction]:
    optima = [re.search(r"\*Obj= *(\S+)", run("lrs", export("ine", *options)))[1]]
    for reader, kind in [(["-L"], "lp"), ([], "mps")]:
        Path("solution").unlink(missing_ok=True)
        run("esolver", "-O", "solution", *reader, export(kind, *options))
        optima.append(re.search(r"Value = (\S+)", Path("solution").read_text())[1])
    return list(map(Fraction, optima))


data = Path(sys.argv[1])
files = {name: (data / f"{name}.toml").read_text() for name in ["capital", "named-sink", "no-reward"]}
files |= {name: (data / f"{name}.toml").read_text() for name in ["wide-game", "released/rich"]}
files |= {name: run("cunningham", "families", name) for name in ["disser-mosis", "klee-minty"]}
files |= {f"seed {seed}": renamed(files["capital"], seed) for seed in range(12)}
for name, text in files.items():
    Path("family.toml").write_text(text)
    length = len(run("cunningham", "trace", *FAMILY, "--model", "mdp", "--format", "switches").splitlines())
    last = json.loads(run("cunningham", "step", *FAMILY, str(length + 1), "--model", "mdp", "--json"))
    optima = storm_optima() + lp_optima() + lp_optima("--dual")
    assert set(optima) == {Fraction(last["objective"])}, (name, optima, last["objective"])
    run("dot", "-Tsvg", export("dot"))
    print(f"{name}: {len(optima)} readings by Storm, lrs and QSopt_ex reach our optimum")

# GLPK reads no fractions, and this family's program has none.
Path("family.toml").write_text(files["no-reward"])
run("glpsol", "--lp", export("lp"))
