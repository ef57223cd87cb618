"""Replay plans for `topq validate`: give the cost of each, or the step at which it fails."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from ..grounding.ground_names import split_ground_names
from ..grounding.replay import PlanSet
from ..model.errors import InputError
from ..model.plans import PlanList, Word, decimal, json_number
from ..model.problem import Problem
from ..model.text import count, printable


class Change(NamedTuple):
    """The basic atoms that one step makes true, and those that it makes false."""

    action: str
    add: tuple[str, ...]
    delete: tuple[str, ...]

    def lines(self, number: int) -> list[str]:
        atoms = [*(f"+ ({atom})" for atom in self.add), *(f"- ({atom})" for atom in self.delete)]
        return [f"{number:>7}  ({self.action})", *(" " * 11 + x for x in atoms or ["no change"])]


@dataclass(frozen=True, kw_only=True)
class Replay:
    """One listed plan. It has a `cost` if it is valid, and else a `step` and a `message`.

    If they were asked for, `changes` has an entry for each step that applies.
    """

    place: str
    actions: tuple[str, ...]
    cost: Fraction | None = None
    step: int | None = None
    message: str | None = None
    hint: str | None = None
    changes: tuple[Change, ...] | None = None

    @property
    def ok(self) -> bool:
        return self.cost is not None

    def __str__(self) -> str:
        steps = (x.lines(number) for number, x in enumerate(self.changes or (), 1))
        return "\n".join([self._verdict(), *(printable(line) for lines in steps for line in lines)])

    def _verdict(self) -> str:
        if self.cost is not None:
            steps = count(len(self.actions), "step")
            return printable(f"valid    {self.place}: cost {decimal(self.cost)}, {steps}")
        lines = [f"INVALID  {self.place}: {self.message}", *(self.hint or "").splitlines()]
        return printable("\n           ".join(line.strip() for line in lines))

    def to_json(self) -> dict[str, Any]:
        cost = None if self.cost is None else json_number(self.cost)
        fields = {"ok": self.ok} | vars(self) | {"actions": list(self.actions), "cost": cost}
        if self.changes is not None:
            fields["changes"] = [
                {"action": action, "add": list(add), "delete": list(delete)}
                for action, add, delete in self.changes
            ]
        return {name: value for name, value in fields.items() if value is not None}


@dataclass(frozen=True)
class Validation:
    """The replay of each listed plan, repeats too. The object is true only if all are valid."""

    plans: tuple[Replay, ...]
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return all(plan.ok for plan in self.plans)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        valid = sum(plan.ok for plan in self.plans)
        total = f"{valid:,} of {count(len(self.plans))} valid"
        return "\n".join([*map(str, self.plans), "", total])

    def to_json(self) -> dict[str, Any]:
        plans = [plan.to_json() for plan in self.plans]
        return {"ok": self.ok, "plans": plans, "warnings": list(self.warnings)}


def validate_plans(problem: Problem, listed: PlanList, states: bool = False) -> Validation:
    """A plan is valid in the whole task, whether or not its actions help to reach the goal."""
    if not listed.words:
        raise InputError("there are no plans to validate", hint="; ".join(listed.warnings))
    problem = problem.whole
    split_ground_names(problem, listed)
    plans = PlanSet(problem, listed)
    faults = {listed.words[fault.position]: fault for fault in plans.faults}

    def changes(word: Word) -> tuple[Change, ...] | None:
        if not states:
            return None
        visited = map(problem.space.atoms, plans.replayer.states_until_stuck(word))
        return tuple(
            Change(action, tuple(sorted(after - before)), tuple(sorted(before - after)))
            for action, (before, after) in zip(listed.alphabet.spell(word), pairwise(visited))
        )

    def replay(position: int) -> Replay:
        word = listed.words[position]
        actions = listed.alphabet.spell(word)
        if (fault := faults.get(word)) is None:
            cost = problem.task.user_cost(plans.costs[word])
            place = str(listed.place(position))
            return Replay(place=place, actions=actions, cost=cost, changes=changes(word))
        return Replay(
            place=str(listed.place(position, fault.step)),
            actions=actions,
            step=fault.step,
            message=fault.cause,
            hint=fault.hint or None,
            changes=changes(word),
        )

    replays = tuple(map(replay, range(len(listed.words))))
    return Validation(replays, (*problem.warnings, *plans.warnings))
