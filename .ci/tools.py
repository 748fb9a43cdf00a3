"""GLPK, QSopt_ex, HiGHS and Storm write and solve seeded random models with awkward names.

`cunningham solve` must give their answer on each file, or refuse it with one of a few causes.
Usage: tools.py [MODELS FOR EACH TOOL]
"""

import ctypes
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from pathlib import Path
from random import Random

import highspy
import stormpy
from stormpy import datastructures, io, models

HEADINGS = "end End st s.t. subject to bounds Bounds gen Generals int bin semi sos free max min Problem"
SECTIONS = "NAME ROWS RHS RANGES BOUNDS ENDATA OBJSENSE MARKER UP N"
OTHERS = "inf nan e E1 x y x[1] x[1,2] y(a) # #1 * *x $ $x a'b {q} ;s /d a.b 7 2x"
NAMES = f"{HEADINGS} {SECTIONS} {OTHERS}".split()
LABELS = ["#1", "move[7]", "a:b", "state", "action", "go on", "//", "$0", "@x", "7", "x,y", "é"]
# What may be said in place of an answer.
CAUSES = ["could be a heading or a variable", "negative upper bound and no lower one", "cannot begin with a digit"]
INTEGER = "only continuous variables"

# An optimum, or the status of a problem that has none.
Answer = Fraction | str


@dataclass
class Variable:
    name: str
    cost: float
    lower: float
    upper: float
    is_integer: bool


@dataclass
class Row:
    name: str
    terms: dict[int, float]
    lower: float
    upper: float


@dataclass
class Program:
    maximizes: bool
    constant: float
    variables: list[Variable]
    rows: list[Row]

    def has_integers(self) -> bool:
        return any(variable.is_integer for variable in self.variables)


@dataclass
class Case:
    """A file that a tool wrote, and that tool's answer."""

    file: str
    answer: Answer
    options: list[str] = field(default_factory=list)
    # The relative error of a tool that rounds.
    tolerance: float = 0
    warning: str = ""


def random_program(random: Random, names: list[str]) -> Program:
    """Its numbers are eighths, which doubles hold exactly. One in eight is wide enough to wrap its lines."""
    width = random.randint(1, 6) if random.random() < 7 / 8 else len(names)
    point = [random.randint(-24, 40) / 8 for _ in range(width)]

    def number() -> float:
        return random.choice([1, -1, random.randint(1, 999) / 8, random.randint(-99, -1) / 8])

    def around(value: float) -> tuple[float, float]:
        low, high = value - random.randint(0, 40) / 8, value + random.randint(1, 40) / 8
        return random.choice([(low, high), (low, high), (low, inf), (-inf, high), (value, value)])

    variables = []
    for name, value in zip(random.sample(names, width), point, strict=True):
        usual = [(0, inf), (0, value + 1)] if value >= 0 else []
        bounds = random.choice([around(value), around(value), (-inf, inf), *usual])
        variables.append(Variable(name, random.choice([0, number(), number()]), *bounds, random.random() < 0.01))
    rows = []
    for name in random.sample(names, random.randint(1, 8)):
        terms = {j: number() for j in range(width) if not rows or random.random() < 0.6} or {0: 1}
        value = sum(a * point[j] for j, a in terms.items()) + (99 if random.random() < 0.03 else 0)
        rows.append(Row(name, terms, *around(value)))
    return Program(random.random() < 0.5, random.choice([0, 0, number()]), variables, rows)


def run(*words: str) -> str:
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def glpk(random: Random) -> Iterator[Case]:
    # GLPK's own format carries any name to it. Its MPS has no sense, so it minimises.
    program = random_program(random, NAMES)
    rows, variables = list(enumerate(program.rows, 1)), list(enumerate(program.variables, 1))

    def limits(it: Row | Variable) -> str:
        if it.lower == it.upper:
            return f"s {it.lower}"
        kind = "fuld"[2 * (it.lower > -inf) + (it.upper < inf)]
        return " ".join([kind, *(str(end) for end in (it.lower, it.upper) if abs(end) < inf)])

    entries = [f"a {i} {j + 1} {a}" for i, row in rows for j, a in row.terms.items()]
    lines = [f"p mip min {len(rows)} {len(variables)} {len(entries)}", f"a 0 0 {program.constant}", *entries]
    lines += [f"i {i} {limits(row)}\nn i {i} {row.name}" for i, row in rows]
    for j, it in variables:
        lines.append(f"j {j} {'ci'[it.is_integer]} {limits(it)}\nn j {j} {it.name}\na 0 {j} {it.cost}")
    Path("model.glp").write_text("\n".join([*lines, "e o f\n"]))
    files = {"--wlp": "glpk.lp", "--wmps": "fixed.mps", "--wfreemps": "free.mps"}
    flags = [word for pair in files.items() for word in pair]
    run("glpsol", "--glp", "model.glp", "--nomip", "--exact", "-w", "solution", *flags)
    *_, primal, dual, value = re.findall(r"^s bas .*", Path("solution").read_text(), re.MULTILINE)[0].split()
    for file in files.values():
        # Its LP format has the constant in a comment, and its MPS has it with the other sign.
        answer = "infeasible" if primal == "n" else "unbounded" if dual == "n" else Fraction(value)
        answer = INTEGER if program.has_integers() else answer
        yield Case(file, answer, tolerance=1e-12, warning="GLPK" if program.constant else "")


def qsopt(random: Random) -> Iterator[Case]:
    # Its reader of MPS, through which it gets the model, takes `$` for a comment.
    program = random_program(random, [name for name in NAMES if "$" not in name])
    lines = ["NAME", "OBJSENSE", " MAX" if program.maximizes else " MIN", "ROWS", " N cost"]
    lines += [f" {'E' if it.lower == it.upper else 'G' if it.lower > -inf else 'L'} {it.name}" for it in program.rows]
    lines.append("COLUMNS")
    for j, it in enumerate(program.variables):
        entries = [f" {it.name} {row.name} {row.terms[j]}" for row in program.rows if j in row.terms]
        entries.append(f" {it.name} cost {it.cost}")
        lines += [" m 'MARKER' 'INTORG'", *entries, " m 'MARKER' 'INTEND'"] if it.is_integer else entries
    lines += ["RHS", *(f" set {it.name} {it.lower if it.lower > -inf else it.upper}" for it in program.rows), "RANGES"]
    lines += [f" set {it.name} {it.upper - it.lower}" for it in program.rows if 0 < it.upper - it.lower < inf]
    lines.append("BOUNDS")
    for it in program.variables:
        lines.append(f" LO set {it.name} {it.lower}" if it.lower > -inf else f" MI set {it.name}")
        lines.append(f" UP set {it.name} {it.upper}" if it.upper < inf else f" PL set {it.name}")
    Path("model.mps").write_text("\n".join([*lines, "ENDATA\n"]))
    run("esolver", "-O", "solution", "model.mps")
    solution = Path("solution").read_text()
    value = re.search(r"Value = (\S+)", solution)
    answer = Fraction(value[1]) if value else solution.split()[2].lower()
    # `esolver` has no option to write a program, but its library has a function.
    problem = ctypes.c_void_p(QSOPT.mpq_QSread_prob(b"model.mps", b"MPS"))
    for kind in ["lp", "mps"]:
        assert QSOPT.mpq_QSwrite_prob(problem, f"qsopt.{kind}".encode(), kind.upper().encode()) == 0
        yield Case(f"qsopt.{kind}", INTEGER if program.has_integers() else answer)


def highs(random: Random) -> Iterator[Case]:
    program, solver = random_program(random, NAMES), highspy.Highs()
    solver.silent()
    solver.setOptionValue("presolve", "off")
    solver.changeObjectiveOffset(program.constant)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize if program.maximizes else highspy.ObjSense.kMinimize)
    for j, it in enumerate(program.variables):
        solver.addCol(it.cost, it.lower, it.upper, 0, [], [])
        solver.passColName(j, it.name)
    for i, row in enumerate(program.rows):
        solver.addRow(row.lower, row.upper, len(row.terms), list(row.terms), list(row.terms.values()))
        solver.passRowName(i, row.name)
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    answer = Fraction(solver.getObjectiveValue()) if status == "optimal" else status
    for j in (j for j, it in enumerate(program.variables) if it.is_integer):
        solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for file in ["highs.mps", "highs.lp"]:
        assert solver.writeModel(file) != highspy.HighsStatus.kError
        yield Case(file, INTEGER if program.has_integers() else answer, tolerance=1e-7)


def storm(random: Random) -> Iterator[Case]:
    """Every action may lead to the goal, the last state. State 0 may be a trap, which first actions avoid."""
    is_exact, is_chain, count = random.random() < 0.75, random.random() < 0.25, random.randint(2, 7)
    kind = stormpy.Rational if is_exact else float
    traps = int(not is_chain and random.random() < 0.3)

    def number(above: int, below: int) -> object:
        return stormpy.Rational(f"{Fraction(above, below)}") if is_exact else above / below

    matrix, choices = datastructures.SparseMatrixBuilder[kind](has_custom_row_grouping=not is_chain), 0
    for state in range(count):
        if not is_chain:
            matrix.new_row_group(choices)
        is_absorbing = state < traps or state == count - 1
        for action in range(1 if is_chain or is_absorbing else random.randint(1, 3)):
            others = random.choices(range(0 if action else traps, count), k=random.choice([2, 3, 6]) if is_exact else 7)
            draws = [state] if is_absorbing else [count - 1, *others]
            for to, times in sorted(Counter(draws).items()):
                matrix.add_next_value(choices, to, number(times, len(draws)))
            choices += 1

    def rewards(length: int) -> list[object]:
        return [number(random.randint(0, 30), random.randint(1, 7)) for _ in range(length)]

    names = random.sample(["", "time", "#cost", "@r", "r[1]", "7"], random.randint(1, 3))
    reward_models = {name: models.SparseRewardModel[kind](rewards(count), rewards(choices)) for name in names}
    states, actions = models.StateLabeling(count), models.ChoiceLabeling(choices)
    for label in [*LABELS, "init", "goal"]:
        states.add_label(label)
        actions.add_label(label)
    start = random.randrange(traps, count)
    for label, state in [("init", start), ("goal", count - 1), *((random.choice(LABELS), k) for k in range(count))]:
        states.add_label_to_state(label, state)
    for choice in random.sample(range(choices), choices - 1):
        actions.add_label_to_choice(random.choice(LABELS), choice)
    parts = models.SparseModelComponents[kind](matrix.build(), states, reward_models)
    parts.choice_labeling = actions
    model = (models.SparseDtmc if is_chain else models.SparseMdp)[kind](parts)
    io.export_to_drn(model, "storm.drn")
    # A formula cannot spell most of these names.
    name = random.choice(names)
    model.add_reward_model("asked", reward_models[name])
    # Storm calls the maximum infinite if a trap can be reached.
    for sense, flags in [("max", []), ("min", ["--minimize"])][traps:]:
        formula = stormpy.parse_properties(f'R{{"asked"}}{"" if is_chain else sense}=? [ F "goal" ]')[0]
        value = Fraction(str(stormpy.model_checking(model, formula, only_initial_states=False)[start]).split()[0])
        options = [f"--reward={name}", "--target", "goal", *flags]
        yield Case("storm.drn", value, options, 0 if is_exact else 1e-4, "" if is_exact else "rounded")


def judge(case: Case) -> str:
    """What became of the case. It fails if that is neither the tool's answer nor a known cause."""
    words = ["cunningham", "solve", case.file, "--json", *case.options]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    if result.returncode == 0:
        ours = json.loads(result.stdout)
        agrees = ours["status"] == case.answer
        if ours["status"] == "optimal" and isinstance(case.answer, Fraction):
            agrees = abs(Fraction(ours["objective"]) - case.answer) <= case.tolerance * (1 + abs(case.answer))
        if agrees and case.warning in result.stderr:
            return ours["status"]
    elif result.returncode == 2 and case.answer == INTEGER and INTEGER in result.stderr:
        return "refused for an integer"
    elif result.returncode == 2 and any(cause in result.stderr for cause in CAUSES):
        return "refused with a cause"
    sys.exit(f"{Path(case.file).read_text()}\n{case}\n{result.stdout}{result.stderr}")


def check(tool: Callable[[Random], Iterator[Case]], count: int) -> None:
    outcomes = Counter(judge(case) for seed in range(count) for case in tool(Random(f"{tool.__name__} {seed}")))
    print(f"{tool.__name__}, {count} models: " + ", ".join(f"{n} {what}" for what, n in outcomes.most_common()))
    assert outcomes["optimal"] > outcomes.total() / 3


QSOPT = ctypes.CDLL("libqsopt_ex.so.2")
QSOPT.mpq_QSread_prob.restype = ctypes.c_void_p
SILENCE = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p)(lambda _message, _data: None)
QSOPT.QSlog_set_handler(SILENCE, None)
QSOPT.QSexactStart()

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for each in [glpk, qsopt, highs, storm]:
        check(each, int(sys.argv[1]) if sys.argv[1:] else 75)
