"""Grounding follows what can hold. A low --max-ground fails any product of the objects."""

from itertools import pairwise

import pytest
import topq
from support import PDDL_KINDS, assert_compiles_faithfully, cases, plans_of, tiny, write_task

CELLS = [f"c{n}" for n in range(200)]
ROW = "(at c0) " + " ".join(f"(next {a} {b})" for a, b in pairwise(CELLS))
LINEAR = topq.Limits(max_ground=20 * len(CELLS))
TWO_STEPS = "(exists (?m) (and (next ?a ?m) (next ?m ?b)))"
NO_WAY_BACK = "(forall (?x ?y ?z) (not (and (next ?x ?y) (next ?y ?z) (= ?x ?z))))"
TABLE = " ".join(f"(and (= ?a {a}) (= ?b {b}))" for a, b in zip(CELLS, CELLS[2:]))


def jumping(condition, rules=""):
    jump = f"""(:action jump :parameters (?a ?b) :precondition (and (at ?a) {condition})
                 :effect (and (not (at ?a)) (at ?b)))"""
    head = f"(:constants {' '.join(CELLS)})"
    return tiny("(at ?a) (next ?a ?b)", rules + jump, ROW, "(at c4)", head=head)


@pytest.mark.parametrize(
    ("condition", "rules"),
    [
        (TWO_STEPS, ""),
        ("(exists (?m ?n) (and (next ?a ?m) (= ?m ?n) (next ?n ?b)))", ""),
        ("(not (forall (?m) (imply (next ?a ?m) (not (next ?m ?b)))))", ""),
        (
            f"(and {TWO_STEPS} {NO_WAY_BACK})",
            "",
        ),
        ("(far ?a ?b)", f"(:derived (far ?a ?b) {TWO_STEPS})"),
        ("(far ?a ?b)", f"(:derived (far ?a ?b) (or {TABLE}))"),
        (f"(or {TABLE})", ""),
    ],
    ids=["exists", "equality", "not forall", "forall", "derived", "derived table", "table"],
)
def test_conditions_narrow_the_bindings(condition, rules, tmp_path):
    task = topq.load(*write_task(tmp_path, *jumping(condition, rules)), limits=LINEAR).task
    assert task.actions == tuple(f"jump {a} {b}" for a, b in zip(CELLS[::2], CELLS[2::2]))
    assert not task.has_axioms


def test_derived_predicate_that_holds_almost_everywhere_is_not_listed(tmp_path):
    rules = "(:derived (apart ?a ?b ?c) (and (not (at ?b)) (not (at ?c))))"
    texts = jumping(f"(and {TWO_STEPS} (apart ?a ?b ?b))", rules)
    assert len(topq.load(*write_task(tmp_path, *texts), limits=LINEAR).task.actions) == 99


LAYERED = """(:derived (linked ?a ?b)
      (or (road ?a ?b) (exists (?m) (and (road ?a ?m) (linked ?m ?b)))))
    (:derived (cut-off ?a) (not (linked x ?a))) (:derived (open ?a) (or (not (cut-off ?a)) (at ?a)))
    (:action go :parameters (?a ?b) :precondition (and (at ?a) (linked ?a ?b) (open ?b))
      :effect (and (not (at ?a)) (at ?b)))"""
ROADS = tiny(
    "(at ?a) (road ?a ?b)",
    LAYERED,
    "(at x) (road x y) (road y z)",
    "(at z)",
    head="(:constants x y z)",
)


def test_derived_atoms_that_never_change_are_folded_through_every_layer(tmp_path):
    plans = plans_of(tmp_path, *ROADS, q=2, proof=True)
    assert plans == [(("go x y", "go y z"), 2), (("go x z",), 1)]
    assert_compiles_faithfully(tmp_path, *ROADS)


def test_folded_derived_atom_is_not_blamed_for_an_invalid_step(tmp_path):
    domain = ROADS[0].replace("(at ?a) (linked ?a ?b) (open ?b)", "(linked ?a ?b) (at ?a)")
    with pytest.raises(topq.InputError, match=r"\(at y\) is false here"):
        topq.forbid(topq.load(*write_task(tmp_path, domain, ROADS[1])), [["go y z"]])


@pytest.mark.parametrize("where", ["action", "quantifier"])
def test_product_of_the_objects_that_is_meant_is_refused(where, tmp_path):
    six = "?a ?b ?c ?d ?e ?f"
    always = f"(forall ({six}) (or (q ?a) (= ?b ?c) (not (= ?d ?e)) (q ?f)))"
    action = {
        "action": f"(:action a :parameters ({six}) :effect (p {six}))",
        "quantifier": f"(:action a :precondition {always} :effect (q c0))",
    }
    # The quantifier would take hours to reach the limit, so its size must be estimated.
    limits = {"action": LINEAR, "quantifier": topq.Limits(max_ground=10**9)}
    texts = tiny(f"(p {six}) (q ?a)", action[where], head=f"(:constants {' '.join(CELLS)})")
    with pytest.raises(topq.LimitError, match="--max-ground"):
        topq.load(*write_task(tmp_path, *texts), limits=limits[where])


@cases(3, kind=PDDL_KINDS)
def test_the_grounders_process_finds_the_same_task_as_the_callers(kind, seed, tmp_path):
    _, _, here = kind.draw(seed, tmp_path)
    there = topq.load(tmp_path / "d.pddl", tmp_path / "p.pddl", limits=LINEAR)
    assert there.grounded.needs_process and not here.grounded.needs_process
    assert (here.task, here.possible) == (there.task, there.possible)
