"""Costs as people write them, and warnings of mistakes in a model."""

from fractions import Fraction

import pytest
import topq
from support import assert_compiles_faithfully, plans_of, tiny, write_task

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LINES = "(at a) (line a b) (line b c) (line a c) (= (fare b c) 3) (= (fare a c) 9) (= (tax) 2)"


def riding(cost, fluent="total-cost", fare="(= (fare a b) 2)", more=""):
    ride = f"""(:action ride :parameters (?a ?b) :precondition (and (at ?a) (line ?a ?b) {more})
                 :effect (and (not (at ?a)) (at ?b) (increase ({fluent}) {cost})))"""
    head = f"(:functions ({fluent}) (tax) (fare ?a ?b))"
    tail = f"(:metric minimize ({fluent}))"
    return tiny("(at ?a) (line ?a ?b)", ride, f"{LINES} {fare}", "(at c)", "a b c", head, tail)


@pytest.mark.parametrize(
    ("cost", "fluent", "two_rides", "one_ride"),
    [
        ("(* 2 (fare ?a ?b))", "total-cost", 10, 18),
        ("(+ (fare ?a ?b) (tax) 1)", "total-cost", 11, 12),
        ("(- (fare ?a ?b) (tax))", "total-cost", 1, 7),
        ("(/ (fare ?a ?b) (- -3))", "total-cost", Fraction(5, 3), 3),
        ("(fare ?a ?b)", "total_cost", 5, 9),
    ],
)
def test_cost_is_arithmetic_on_the_minimised_fluent(cost, fluent, two_rides, one_ride, tmp_path):
    every = [(("ride a b", "ride b c"), two_rides), (("ride a c",), one_ride)]
    texts = riding(cost, fluent)
    assert plans_of(tmp_path, *texts, q=20, certify=True) == every
    scale = Fraction(two_rides).denominator
    assert_compiles_faithfully(tmp_path, *texts, every=[(p, c * scale) for p, c in every])


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (riding("(- (tax) (fare ?a ?b))"), r"\(ride a c\) would cost -7"),
        (riding("(* 2 (spent))", "spent"), "depends on spent"),
        (riding("1", "spent", more="(< (spent) 5)"), "< is numeric"),
        ((riding("1")[0], riding("1", "tax")[1]), "increase is numeric"),
        (
            tiny("(p)", "", head="(:functions (f))", tail="(:metric minimize (f))"),
            "no action increases f",
        ),
    ],
)
def test_cost_that_is_not_classical_is_refused_with_its_place(texts, cause, tmp_path):
    with pytest.raises(topq.InputError, match=rf"\.pddl:\d+:\d+: .*{cause}"):
        topq.load(*write_task(tmp_path, *texts))


def typed(objects):
    return tiny("(p)", "", objects=objects, head="(:types van - car car boat)")


@pytest.mark.parametrize(
    ("texts", "warning"),
    [
        (riding("(fare ?a ?b)", fare=""), "(ride a b) is left out, as its cost is not defined"),
        (riding("(/ 1 (- 9 (fare ?a ?b)))"), "(ride a c) is left out"),
        (riding("(fare ?a ?b)", fare="", more="(not (line ?a ?b))"), None),
        (riding("(fare ?a ?b)"), None),
        (typed("duck - car duck - boat"), "duck gets several types, boat and car"),
        (typed("v - car v - van w - van w - car duck - (either car boat)"), None),
        (
            (typed("")[0], typed("")[1].replace("(:objects", "(:domain e) (:objects")),
            "domain e, not d",
        ),
    ],
)
def test_probable_mistake_gets_a_warning(texts, warning, tmp_path):
    warnings = topq.load(*write_task(tmp_path, *texts)).warnings
    assert [warning in text for text in warnings] == [True] if warning else not warnings
