"""A problem of unified-planning has the plans and the costs that the library's simulator finds."""

import random
from fractions import Fraction
from itertools import product

import pytest
import topq
from support import seeds
from unified_planning import shortcuts as up
from unified_planning.engines import UPSequentialSimulator
from unified_planning.io import PDDLWriter
from unified_planning.plans import ActionInstance, SequentialPlan

AWKWARD = (
    *("object", "Object", "total-cost", "and", "AND", "and_", "at", "assign", "number", "either"),
    *("Go To", "go_to", "go_to_0", "2nd", "o_2nd", "?x", "a;b", "(c)", "-", "=", "é", "x\ny"),
)
METRICS = ("none", "length", "costs", "fluent costs", "counter")


class RandomProblem:
    def __init__(self, seed, metric):
        self.rng = rng = random.Random(f"{seed} {metric}")
        names = iter(rng.sample(AWKWARD, len(AWKWARD)))
        self.task = task = up.Problem(next(names))
        self.types = []
        for _ in range(3):
            self.types.append(up.UserType(next(names), rng.choice([None, None, *self.types])))
        for kind in (*self.types, rng.choice(self.types)):
            task.add_object(next(names), kind)
        self.fluents = []
        for arity in (0, 0, 1, 1):
            fluent = up.Fluent(next(names), **self.signature(arity))
            self.fluents.append(task.add_fluent(fluent, default_initial_value=rng.random() < 0.5))
        task.set_initial_value(self.atom([]), rng.random() < 0.5)
        for arity in (0, 1, rng.choice([1, 2])):
            task.add_action(self.action(next(names), arity))
        task.add_goal(self.formula([], 1))
        self.costs = dict.fromkeys((action.name for action in task.actions), up.Int(1))
        self.add_metric(metric, next(names))

    def signature(self, arity):
        return {name: self.rng.choice(self.types) for name in ("x", "X")[:arity]}

    def term(self, kind, scope):
        fitting = [x for x in scope if x.type.is_subtype(kind)]
        return self.rng.choice([*fitting, *fitting, *fitting, *self.task.objects(kind)])

    def atom(self, scope):
        fluent = self.rng.choice(self.fluents)
        return fluent(*(self.term(x.type, scope) for x in fluent.signature))

    def variable(self, scope):
        return up.Variable("x" + "'" * sum(isinstance(x, up.Variable) for x in scope), self.kind())

    def kind(self):
        return self.rng.choice(self.types)

    def formula(self, scope, depth):
        rng = self.rng
        shape = rng.choice(["atom", "atom", "not", "equal", *["binary", "quantifier"] * depth])
        if shape == "binary":
            join = rng.choice([up.And, up.Or, up.Implies, up.Iff])
            return join(self.formula(scope, depth - 1), self.formula(scope, depth - 1))
        if shape == "quantifier":
            bound = self.variable(scope)
            body = self.formula([*scope, bound], depth - 1)
            return rng.choice([up.Exists, up.Forall])(body, bound)
        if shape == "equal":
            kind = self.kind()
            return up.Equals(self.term(kind, scope), self.term(kind, scope))
        return up.Not(self.atom(scope)) if shape == "not" else self.atom(scope)

    def action(self, name, arity):
        rng, action = self.rng, up.InstantaneousAction(name, **self.signature(arity))
        if rng.random() < 0.6:
            action.add_precondition(self.formula(action.parameters, 2))
        for _ in range(rng.choice([0, 1, 2, 2, 3, 3])):
            bound = [self.variable([])] if rng.random() < 0.4 else []
            scope = [*action.parameters, *bound]
            value = rng.choice([True, False, self.formula(scope, 1)])
            condition = rng.choice([True, self.formula(scope, 1)])
            action.add_effect(self.atom(scope), value, condition, forall=bound)
        return action

    def add_metric(self, metric, name):
        task, rng = self.task, self.rng
        if metric == "length":
            task.add_quality_metric(up.MinimizeSequentialPlanLength())
        if metric in ("none", "length"):
            return
        for action in task.actions:
            self.costs[action.name] = up.Real(Fraction(rng.randrange(5), rng.choice([1, 2, 3])))
        if metric == "counter":
            counter = task.add_fluent(name, up.RealType(), default_initial_value=0)
            for action in task.actions:
                action.add_increase_effect(counter, self.costs[action.name])
            task.add_quality_metric(up.MinimizeExpressionOnFinalState(counter()))
            return
        if metric == "fluent costs":
            action = task.actions[1]
            (x,) = action.parameters
            toll = task.add_fluent(name, up.RealType(), default_initial_value=2, x=x.type)
            task.set_initial_value(toll(self.term(x.type, [])), Fraction(1, 8))
            self.costs[action.name] = up.Plus(up.Div(toll(x), 3), self.costs[action.name])
        costs = {action: self.costs[action.name] for action in task.actions[1:]}
        task.add_quality_metric(up.MinimizeActionCosts(costs, self.costs[task.actions[0].name]))

    def cost(self, step):
        binding = dict(zip(step.action.parameters, step.actual_parameters))
        cost = self.costs[step.action.name].substitute(binding)
        return cost.substitute(self.task.initial_values).simplify().constant_value()

    def walks(self):
        """Random sequences of steps, each with its cost if the simulator finds it to be a plan."""
        task, simulator = self.task, UPSequentialSimulator(self.task)
        steps = [
            ActionInstance(action, objects)
            for action in task.actions
            for objects in product(*(task.objects(x.type) for x in action.parameters))
        ]
        for _ in range(12):
            state, walk = simulator.get_initial_state(), []
            while state is not None and len(walk) < 4:
                walk = [*walk, self.rng.choice(steps)]
                applies = simulator.is_applicable(state, walk[-1])
                state = simulator.apply(state, walk[-1]) if applies else None
                valid = state is not None and simulator.is_goal(state)
                yield SequentialPlan(walk), sum(map(self.cost, walk)) if valid else None


@pytest.mark.parametrize("metric", METRICS)
def test_random_problems_keep_their_plans_and_costs(metric):
    seen = set()
    for seed in seeds(6):
        made = RandomProblem(seed, metric)
        problem = topq.load(made.task)
        for plan, cost in made.walks():
            (replay,) = topq.validate(problem, plan).plans
            assert (replay.cost if replay.ok else None) == cost, (seed, plan)
            assert topq.to_unified_planning(problem, replay.actions) == plan
            seen.add(replay.ok)
    assert seen == {True, False}


def switchboard(kind="thing"):
    task, thing = up.Problem(), up.UserType(kind)
    task.add_objects([up.Object("a", thing), up.Object("b", thing)])
    on = task.add_fluent("on", default_initial_value=True)
    flip = up.InstantaneousAction("flip", x=thing)
    flip.add_precondition(on)
    task.add_action(flip)
    task.add_goal(up.Not(on))
    return task, flip, on


def plans_of(task):
    solved = topq.solve(topq.load(task), q=1)
    assert solved.report.ok
    return sorted(plan.actions for plan in solved.plans)


def test_assignment_that_comes_to_false_deletes():
    task, flip, on = switchboard()
    flip.add_effect(on, up.Equals(*task.all_objects))
    assert plans_of(task) == [("flip a",), ("flip b",)]


@pytest.mark.parametrize("name", ["object", "Object"])
def test_type_named_object_has_only_its_own_objects(name):
    task, flip, on = switchboard(name)
    flip.add_effect(on, False)
    task.add_object("c", up.UserType("other"))
    assert plans_of(task) == [("flip a",), ("flip b",)]


def test_names_are_spelled_as_the_library_does():
    task, flip, on = switchboard()
    flip.add_effect(on, False)
    for name in AWKWARD:
        task.add_object(name, flip.x.type)
    writer = PDDLWriter(task)
    writer.get_domain(), writer.get_problem()
    assert plans_of(task) == sorted((f"flip {writer.get_pddl_name(x)}",) for x in task.all_objects)


def counter(task, flip, kind, start):
    spent = task.add_fluent("spent", kind, default_initial_value=start)
    flip.add_increase_effect(spent, 1)
    task.add_quality_metric(up.MinimizeExpressionOnFinalState(spent()))


NOBODY = up.Variable("v", up.UserType("nobody"))
REFUSED = {
    "lacks an initial value": lambda task, flip: task.add_fluent("unknown"),
    "numeric: .* spent": lambda task, flip: counter(task, flip, up.IntType(0, 1), 0),
    "numeric: .* 1": lambda task, flip: counter(task, flip, up.IntType(), 5),
    "object fluents": lambda task, flip: task.add_fluent("where", flip.x.type),
    "needs a UserType": lambda task, flip: task.add_action(
        up.InstantaneousAction("set", to=up.BoolType())
    ),
    "its metric": lambda task, flip: task.add_quality_metric(up.MinimizeMakespan()),
    "state invariants": lambda task, flip: task.add_state_invariant(task.fluent("on")()),
    "two ways": lambda task, flip: flip.add_precondition(up.Exists(task.fluent("on"), NOBODY)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_pddl_cannot_say_is_refused_with_the_cause(cause):
    task, flip, _ = switchboard()
    REFUSED[cause](task, flip)
    with pytest.raises(topq.InputError, match=cause):
        topq.load(task)
