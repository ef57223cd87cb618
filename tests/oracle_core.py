"""The core of `--relevant-only`, by trying every state. Nothing here imports topq."""

from copy import copy
from functools import cache
from itertools import combinations, product

import oracle


def subsets(atoms):
    return [frozenset(x) for size in range(len(atoms) + 1) for x in combinations(atoms, size)]


def pairs(state, atoms):
    return set(product([(atom, atom in state) for atom in atoms], repeat=2))


def heads(formula):
    if isinstance(formula, list) and formula:
        return {x for x in formula[:1] if isinstance(x, str)}.union(*map(heads, formula))
    return set()


class Core:
    """A world whose states have only the core's atoms, and whose steps are the core's.

    The derived predicates must come in the order of their layers, one predicate to a layer.
    """

    def __init__(self, world):
        self.world, self.steps = world, cache(self.steps)
        # With `derive` out of the way, a state says for itself which derived atoms hold.
        self.free = copy(world)
        self.free.derive = lambda state: state
        self.take = cache(lambda state, action: oracle.PddlWorld.take(self.free, state, action))
        self.layers = [
            {(head[0], *x.values()): (body, x) for x in world.bindings(head[1:], {})}
            for head, body in world.rules
        ]
        self.bodies = {atom: body for layer in self.layers for atom, body in layer.items()}
        reached = self.reached_states()
        self.always = frozenset.intersection(*reached)
        self.states = {x | self.always for state in reached for x in subsets(state - self.always)}
        self.reached_actions = [x for x in world.actions if any(self.take(s, x) for s in reached)]
        self.atoms, self.actions = self.relevant()
        self.initial = self.projected(world.initial)

    def reached_states(self):
        """The least set with the initial state, its own successors, and all states whose pairs of
        literals occur in it."""
        world, basic = self.world, {self.world.initial}
        while True:
            always = frozenset.intersection(*basic)
            varying = frozenset.union(*basic) - always
            together = set().union(*(pairs(state, varying) for state in basic))
            basic = {x | always for x in subsets(varying) if pairs(x, varying) <= together}
            states = self.with_derived_atoms(basic)
            steps = filter(None, (self.take(*x) for x in product(states, world.actions)))
            after = {state.difference(self.bodies) for _, _, state in steps}
            if after <= basic:
                return states
            basic |= after

    def derives(self, atom, state):
        body, binding = self.bodies[atom]
        return self.world.holds(body, state, binding)

    def with_derived_atoms(self, states):
        for layer in self.layers:

            def extended(sure, maybe, states=states):
                return [state | sure | x for state in states for x in subsets(maybe - sure)]

            maybe, sure = set(), set()
            for _ in layer:
                maybe = {x for x in layer if any(self.derives(x, s) for s in extended(sure, maybe))}
            for _ in layer:
                sure = {x for x in layer if all(self.derives(x, s) for s in extended(sure, maybe))}
            states = extended(sure, maybe)
        return states

    def dependencies(self, test):
        return {x for s in self.states for x in s - self.always if test(s) != test(s - {x})}

    def relevant(self):
        world = self.world
        atoms, actions = self.dependencies(lambda s: world.holds(world.goal, s, {})), set()
        while True:
            before = set(atoms), set(actions)
            for atom in before[0] & self.bodies.keys():
                atoms |= self.dependencies(lambda s, atom=atom: self.derives(atom, s - {atom}))
            for action in self.reached_actions:

                def outcome(state, action=action, basic=frozenset(before[0])):
                    step = self.take(state, action)
                    return step and step[2] & basic

                if any(self.changes(state, action, before[0]) for state in self.states):
                    actions.add(action)
                    atoms |= self.dependencies(lambda s, action=action: not self.take(s, action))
                    for atom in before[0] - self.bodies.keys():
                        atoms |= self.dependencies(lambda s, x=atom: x in (outcome(s) or ()))
            if before == (atoms, actions):
                return atoms, actions

    def changes(self, state, action, atoms):
        step = self.take(state, action)
        return bool(step and (step[2] ^ state) & atoms)

    def may_be_split(self, action):
        schemas = self.world.schemas
        changing = {atom[0] for atom in self.bodies}.union(
            *(self.set_by(parts[":effect"]) for parts in schemas.values())
        )
        waiting = [schemas[action.split()[0]].get(":precondition", ["and"])]
        while waiting:
            head, *rest = part = waiting.pop()
            inner = rest[0][0] if head == "not" else None
            if head == "and":
                waiting += rest
            elif inner in ("not", "or", "imply"):
                parts = rest[0][1:]
                kept = len(parts) if inner == "not" else int(inner == "imply")
                waiting += parts[:kept] + [["not", x] for x in parts[kept:]]
            elif head in ("not", "or", "imply", "forall", "exists") and heads(part) & changing:
                return True
        return False

    def set_by(self, effect):
        head, *rest = effect
        if head in ("and", "not"):
            return set().union(*map(self.set_by, rest))
        return self.set_by(rest[1]) if head in ("when", "forall") else {head}

    def projected(self, state):
        return (state & (self.atoms | self.always)).difference(self.bodies)

    def steps(self, state):
        found = []
        for action, cost, after in self.world.steps(state):
            idle = self.projected(after) == state
            if action in self.actions and not (idle and self.may_be_split(action)):
                found.append((action, cost, self.projected(after)))
        return found

    def is_goal(self, state):
        return self.world.is_goal(state)


def missing(world, core, relation, pattern, listed, bound):
    """A plan of the core within the bound that no listed plan covers, if there is one."""
    valid = [plan for plan in dict.fromkeys(listed) if oracle.replay(world, plan)]
    affordable = oracle.within(world, relation, valid, bound)
    for plan in oracle.plans_within(core, affordable, loopless=relation in oracle.ERASING):
        if not oracle.covered(world, relation, pattern, valid, plan):
            return plan
    return None


def faults(world, core, relation, pattern, listed, bound):
    """As `oracle.faults`. Listed plans are judged in the world, and missing ones are the core's."""
    found = oracle.faults_of_listed(world, relation, pattern, listed, bound)
    lacks = missing(world, core, relation, pattern, listed, bound) is not None
    return found | {"missing"} if lacks else found
