"""Relevance analysis: the *core* of a PDDL task, in which `--relevant-only` seeks missing plans.

Top-k planners drop actions that cannot help to reach the goal, and each drops different ones. The
core must lie within what every planner keeps, and yet hold every action that can help.

Like Fast Downward's relevance analysis, this one works backwards from the goal (see `sas_relevance`
for the source). It differs in asking what conditions and effects do in the possible states, rather
than which atoms they mention. docs/command-line.md has the definition. The certificate's verifier
has its own implementation.
"""

from collections import defaultdict
from collections.abc import Iterator

from ..model.lifted import LiftedTask
from ..model.limits import Budget
from .possible_states import PossibleStates, atom_set, given, next_values
from .propositions import Action, GroundFormula, Propositions, join, literals_in, make_action


def core_of(task: Propositions, lifted: LiftedTask, budget: Budget | None) -> Propositions:
    states, split = PossibleStates(task, lifted.layers, budget), lifted.split_schemas
    atoms, actions = _Analysis(task, states).relevant_atoms_and_actions()
    # No condition of the core depends on an irrelevant atom, so such atoms are taken as false.
    true, false = states.always, ~atom_set(atoms)

    def projected(action: Action) -> Action | None:
        effects = [(when, x) for when, x in _effects(action) if abs(x) in atoms]
        needs = [*action.pre, action.rest]
        if action.name.partition(" ")[0] in split:
            # A translator splits this action into cases, and drops those that change no relevant
            # atom.
            needs.append(join(False, (join(True, [when, -x]) for when, x in effects)))
        elif action.rest is True and not action.conditional and atoms.issuperset(action.pre):
            return action._replace(effects=tuple([literal for _, literal in effects]))
        effects = [(given(when, true, false), literal) for when, literal in effects]
        return make_action(action.name, given(join(True, needs), true, false), effects, action.cost)

    return Propositions(
        {number: atom for number, atom in task.atoms.items() if number in atoms},
        task.init & atoms,
        given(task.goal, true, false),
        list(filter(None, map(projected, actions))),
        {n: given(body, true, false) for n, body in task.definitions.items() if n in atoms},
    )


def _effects(action: Action) -> list[tuple[GroundFormula, int]]:
    return [*((True, literal) for literal in action.effects), *action.conditional]


class _Analysis:
    """Work backwards from the goal until no more atoms and actions become relevant.

    An action is relevant if it can change a relevant atom. An atom is relevant if the goal, or a
    condition of such a change, depends on it.
    """

    def __init__(self, task: Propositions, states: PossibleStates) -> None:
        self._task, self._states = task, states
        self._atoms: set[int] = set()
        self._waiting: list[int] = []

    def relevant_atoms_and_actions(self) -> tuple[set[int], list[Action]]:
        task, actions = self._task, self._states.actions
        setters: dict[int, list[tuple[int, GroundFormula, int]]] = defaultdict(list)
        for index, action in enumerate(actions):
            for when, literal in _effects(action):
                setters[abs(literal)].append((index, when, literal))
        relevant: set[int] = set()
        self._admit(task.goal)
        while self._waiting:
            atom = self._waiting.pop()
            if atom in task.definitions:
                # A derived atom cannot support itself.
                self._admit(given(task.definitions[atom], 0, 1 << atom))
            for index, when, literal in setters[atom]:
                action = actions[index]
                if index not in relevant and self._can_change(action, when, literal):
                    relevant.add(index)
                    self._admit_precondition(action)
                if when is not True:
                    self._admit_effect_conditions(action, atom)
        return self._atoms, [actions[index] for index in sorted(relevant)]

    def _can_change(self, action: Action, when: GroundFormula, literal: int) -> bool:
        if action.rest is True and when is True and (literal > 0 or -literal in action.pre):
            return True
        return self._states.satisfy(*action.pre, action.rest, when, -literal)

    def _admit_precondition(self, action: Action) -> None:
        if not self._atoms.issuperset(map(abs, action.pre)) or action.rest is not True:
            self._admit(join(True, [*action.pre, action.rest]))

    def _admit_effect_conditions(self, action: Action, atom: int) -> None:
        """Make relevant what the action's effects on `atom` depend on, if they can change it."""
        effects = [(when, x) for when, x in action.conditional if abs(x) == atom]
        unknown = any(True for when, _ in effects for _ in self._new_atoms(when))
        if unknown and any(self._can_change(action, *effect) for effect in effects):
            value = next_values(action._replace(effects=(), conditional=tuple(effects)))[atom]
            self._admit(join(True, [*action.pre, action.rest, value]))

    def _new_atoms(self, condition: GroundFormula) -> Iterator[int]:
        return (abs(x) for x in literals_in(condition) if abs(x) not in self._atoms)

    def _admit(self, condition: GroundFormula) -> None:
        """Make the atoms relevant on which the condition depends."""
        for atom in dict.fromkeys(self._new_atoms(condition)):
            if self._states.depends_on(condition, atom):
                self._atoms.add(atom)
                self._waiting.append(atom)
