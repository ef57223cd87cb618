"""Equality where it does not belong, repeated variables, and nesting without end."""

import pytest
import topq

PROBLEM = "(define (problem p) (:domain d) (:objects a - big b c - thing) (:goal (done)))"


def load(sections, predicates=""):
    head = f"(:types big - thing) (:predicates (done) (same ?x ?y ?z) {predicates})"
    return topq.loads(f"(define (domain d) {head} {sections})", PROBLEM)


@pytest.mark.parametrize("declared", ["", "(= ?x ?y)"])
@pytest.mark.parametrize(
    "section",
    [
        "(:action go :parameters (?x ?y) :effect (= ?x ?y))",
        "(:action go :parameters (?x) :effect (forall (?y) (when (done) (not (= ?x ?y)))))",
        "(:derived (= ?x ?y) (done))",
    ],
)
def test_equality_can_be_neither_set_nor_derived(section, declared):
    with pytest.raises(topq.InputError, match="= is built in"):
        load(section, declared)


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("?x ?x ?x", {"a a a", "b b b", "c c c"}),
        ("?x - thing ?y ?x - big", {"a a a"}),
        ("?y - big ?x ?x - thing", {"a a a", "a b b", "a c c"}),
    ],
)
def test_repeated_variable_in_a_derived_head_means_equality(head, expected):
    task = load(
        f"(:derived (same {head}) (exists (?x) (= ?x ?x)))"
        "(:action go :parameters (?x ?y ?z) :precondition (same ?x ?y ?z) :effect (done))"
    )
    plans = [[f"go {x} {y} {z}"] for x in "abc" for y in "abc" for z in "abc"]
    valid = [plan.actions for plan in topq.validate(task, plans).plans if plan.ok]
    assert {action.removeprefix("go ") for (action,) in valid} == expected
    assert topq.check(task, valid, q=1, certify=True).evidence == "certificate"


def test_nesting_is_refused_before_the_parser_meets_the_next_fault():
    with pytest.raises(topq.LimitError, match=r":2:201: the nesting"):
        topq.loads("; ((((\n" + "(" * 3_000_000 + ",", PROBLEM)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a\n  b))", r":2:5: this '\)' closes nothing"),
        ("(a ; ) ,\r\n\tb, c)", ":2:3: unexpected ','"),
        ("(a ?b ? c)", r":1:7: unexpected '\?'"),
        ("(a (b)\n (c (d)", r":2:2: this '\(' is never closed"),
        ("(define (domain d)\n (:predicates (p)\n (:action a))", r":2:2: this '\(' is never"),
        ("(define (domain d)\n\n (:constants A -Nut))", ":3:16: unknown type nut"),
    ],
)
def test_faults_of_syntax_have_their_line_and_column(text, message):
    with pytest.raises(topq.InputError, match=message):
        topq.loads(text, PROBLEM)
