"""`--relevant-only` against Fast Downward's translator, which top-k planners run first."""

import random

import generators
import oracle
import pytest
import topq
from support import ROOT, search, seeds, translate, write_task

SHORE = [
    ROOT / "tests/stored/format-1-faults/relevance/inputs" / n
    for n in ("domain.pddl", "problem.pddl")
]


def translatable_task(seed, folder):
    rng = random.Random(seed)
    while True:
        kind = (generators.adl, generators.tour, generators.derived, generators.tour)[seed % 4]
        texts = (
            text.replace("0.5", "1").replace("(either left right)", "thing") for text in kind(rng)
        )
        paths = write_task(folder, *texts)
        if len(oracle.short_plans(oracle.PddlWorld(*(p.read_text() for p in paths)), 3)) > 1:
            return paths, translate(*paths, folder / "task.sas")


@pytest.mark.parametrize("seed", seeds(32))
def test_every_plan_of_the_translators_task_is_a_plan(seed, tmp_path):
    paths, sas = translatable_task(seed, tmp_path)
    world = oracle.SasWorld(sas.read_text(), last_wins=True)
    plans = {plan for plan, _ in oracle.short_plans(world, 3)}
    problem = topq.load(*paths, relevant_only=True)
    findings = topq.check(problem, sorted(plans), "loopless", q=0).findings
    assert [finding for finding in findings if finding.kind == "invalid"] == []
    loops = {finding.actions for finding in findings if finding.kind == "loop"}
    assert all(oracle.has_loop(world, plan) for plan in loops)


def test_symks_set_is_a_solution_though_a_disjunction_reads_part_of_a_variable(tmp_path):
    sas = translate(*SHORE, tmp_path / "task.sas")
    search("up_symk", "symq_bd(plan_selection=top_k(num_plans=99),quality=4)", sas, tmp_path)
    report = topq.check(topq.load(*SHORE, relevant_only=True), tmp_path, q=4)
    assert (report.verdict, report.plans) == ("solution", 7)


def test_task_that_the_translator_refuses_keeps_whole_variables(tmp_path):
    domain = SHORE[0].read_text().replace("(swum))))", "(swum) (increase (total-cost) 0.5))))")
    problem = SHORE[1].read_text().replace("(:goal", "(:metric minimize (total-cost)) (:goal")
    loaded = topq.load(*write_task(tmp_path, domain, problem), relevant_only=True)
    assert len(topq.solve(loaded, q=1).plans) == 7


def test_step_of_a_name_that_is_a_no_op_elsewhere_is_a_step(tmp_path):
    operators = [("press", {0: 0}, 1, [({}, 0, 1)]), ("press", {0: 1, 1: 0}, 1, [({}, 1, 1)])]
    (tmp_path / "task.sas").write_text(generators.sas_text([2, 2], [0, 0], {0: 1}, operators))
    report = topq.check(topq.load(tmp_path / "task.sas"), [["press"]], "loopless", q=2)
    assert [finding.actions for finding in report.findings] == [("press", "press")]
