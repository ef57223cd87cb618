"""The suite `growth`: inputs that are large in one way, at one size and at ten times that size."""

from collections.abc import Callable
from functools import partial
from itertools import islice, permutations
from math import isqrt
from typing import NamedTuple

import peers
from cases import LIMIT, Bench
from tables import Table
from timing import Row, as_row, timed

_FILES = ["domain.pddl", "problem.pddl"]

_RAILS = """(:predicates (at ?x) (rail ?x ?y))
  (:action ride :parameters (?x ?y)
    :precondition (and (at ?x) (rail ?x ?y)) :effect (and (at ?y) (not (at ?x))))"""

_BLOCKS = """(:predicates (on-table ?x) (on ?x ?y) (clear ?x) (held ?x) (free))
  (:action lift :parameters (?x) :precondition (and (free) (clear ?x) (on-table ?x))
    :effect (and (held ?x) (not (free)) (not (clear ?x)) (not (on-table ?x))))
  (:action lower :parameters (?x) :precondition (held ?x)
    :effect (and (free) (clear ?x) (on-table ?x) (not (held ?x))))
  (:action stack :parameters (?x ?y) :precondition (and (held ?x) (clear ?y))
    :effect (and (free) (clear ?x) (on ?x ?y) (not (held ?x)) (not (clear ?y))))
  (:action unstack :parameters (?x ?y) :precondition (and (free) (clear ?x) (on ?x ?y))
    :effect (and (held ?x) (clear ?y) (not (free)) (not (clear ?x)) (not (on ?x ?y))))"""


class Input(NamedTuple):
    """The sections of a domain and a problem, and the command that is run on them."""

    domain: str
    problem: str
    command: list[object]
    plan: str = ""


def _each(pattern: str, count: int) -> str:
    """The pattern for each number below `count`. In it, {0} is the number and {1} the next."""
    return "\n".join(pattern.format(number, number + 1) for number in range(count))


def _short_plan(blocks: int) -> Input:
    problem = (
        f"(:objects {_each('b{}', blocks)})"
        f"(:init (free) {_each('(on-table b{0}) (clear b{0})', blocks)}) (:goal (on b0 b1))"
    )
    return Input(_BLOCKS, problem, ["validate", "plan"], "(lift b0)\n(stack b0 b1)\n")


def _large_problem(facts: int) -> Input:
    """Only one of the rails can be reached, so nearly all the work is reading."""
    stops = isqrt(facts) + 2
    pairs = islice(permutations(range(stops), 2), facts)
    rails = "\n".join(f"(rail s{here} s{there})" for here, there in pairs)
    problem = (
        f"(:objects start end {_each('s{}', stops)})"
        f"(:init (at start) (rail start end) {rails}) (:goal (at end))"
    )
    return Input(_RAILS, problem, ["compile", "-o", "out", "plan"], "(ride start end)\n")


def _repeatable(costs: list[str], bound: int) -> Input:
    """Each action reaches the goal, and may be taken again and again."""
    actions = (
        f"(:action pay{at} :effect (and (paid) (increase (total-cost) {cost})))"
        for at, cost in enumerate(costs)
    )
    domain = f"(:predicates (paid)) (:functions (total-cost)) {' '.join(actions)}"
    return Input(domain, "(:goal (paid)) (:metric minimize (total-cost))", ["count", "-q", bound])


def _whole_costs(costs: int) -> Input:
    return _repeatable(["1"], costs)


def _fine_costs(costs: int) -> Input:
    """The plans of n steps have 2n + 1 costs, so those within the bound q have about q²."""
    return _repeatable(["0.999999", "1", "1.000001"], isqrt(costs))


def _large_sample(plans: int) -> Input:
    """Twenty things are packed in any order, with up to two steps to spare for a detour."""
    domain = f"""(:constants home) {_RAILS.replace("(at ?x)", "(packed ?x) (loose ?x) (at ?x)", 1)}
      (:action pack :parameters (?x)
        :precondition (and (at home) (loose ?x)) :effect (and (packed ?x) (not (loose ?x))))"""
    problem = f"""(:objects lake park {_each("t{}", 20)})
      (:init (at home) (rail home park) (rail home lake) (rail lake home) (rail lake park)
        {_each("(loose t{})", 20)})
      (:goal (and (at park) {_each("(packed t{})", 20)}))"""
    return Input(domain, problem, ["sample", "-q", 23, "-n", plans])


def _long_plan(steps: int) -> Input:
    problem = (
        f"(:objects {_each('s{}', steps + 1)})"
        f"(:init (at s0) {_each('(rail s{} s{})', steps)}) (:goal (at s{steps}))"
    )
    return Input(_RAILS, problem, ["count", "-q", steps])


class Case(NamedTuple):
    name: str
    make: Callable[[int], Input]
    size: int
    unit: str
    beside_translator: bool = False


_CASES = [
    Case("validate a short plan", _short_plan, 400, "blocks"),
    Case("compile a large problem", _large_problem, 122_000, "facts", beside_translator=True),
    Case("count by whole costs", _whole_costs, 80_000, "costs"),
    Case("count by fine costs", _fine_costs, 40_000, "costs"),
    Case("draw a large sample", _large_sample, 10_000, "plans"),
    Case("count one long plan", _long_plan, 10_000, "steps"),
]


def _measure(bench: Bench, case: Case, size: int, translator: bool) -> Row:
    given, folder = case.make(size), bench.scratch()
    folder.mkdir(parents=True)
    domain, problem = (folder / name for name in _FILES)
    domain.write_text(f"(define (domain d) {given.domain})")
    problem.write_text(f"(define (problem p) (:domain d) {given.problem})")
    (folder / "plan").write_text(given.plan)
    if translator:
        return as_row(peers.translate((domain, problem), folder, LIMIT))
    return as_row(timed(peers.topq(*given.command, *_FILES), folder, LIMIT))


def _runs(bench: Bench, case: Case, translator: bool) -> list[Row]:
    key = f"{'peer' if translator else 'topq'}/growth/{case.name}"
    return [
        bench.store.get(f"{key}/{size}", partial(_measure, bench, case, size, translator))
        for size in (case.size, 10 * case.size)
    ]


def _outcome(run: Row) -> object:
    if run["code"] is None:
        return f"over {LIMIT:.0f}"
    return f"exit {run['code']} after {run['seconds']:.1f}" if run["code"] else run["seconds"]


def growth(bench: Bench) -> Table:
    table = Table("Growth", ["case", "size", "time (s)", "at ten times the size (s)", "factor"])
    for case in (case for case in _CASES if bench.only in case.name):
        size = f"{case.size:,} {case.unit}"
        small, large = ours = _runs(bench, case, translator=False)
        factor = None
        if small["code"] == large["code"] == 0:
            measure = "time for ten times the size"
            factor = table.ratio(measure, case.name, large["seconds"], small["seconds"])
        else:
            table.notes.append(f"not finished at both sizes: {case.name}")
        table.rows.append([case.name, size, *map(_outcome, ours), factor])
        if case.beside_translator:
            theirs = _runs(bench, case, translator=True)
            table.rows.append(["the translator on it", size, *map(_outcome, theirs), None])
            for label, one, other in zip((size, "ten times as many"), ours, theirs):
                if one["code"] == other["code"] == 0:
                    table.ratio("compile / translate", label, one["seconds"], other["seconds"])
    return table
