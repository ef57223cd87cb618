"""Replay plans for `topq validate`: give the cost of each, or the step at which it fails."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..grounding.ground_names import split_ground_names
from ..grounding.replay import PlanSet
from ..model.errors import InputError
from ..model.plans import PlanList, decimal, json_number
from ..model.problem import Problem
from ..model.text import count, printable


@dataclass(frozen=True, kw_only=True)
class Replay:
    """One listed plan. It has a `cost` if it is valid, and else a `step` and a `message`."""

    place: str
    actions: tuple[str, ...]
    cost: Fraction | None = None
    step: int | None = None
    message: str | None = None
    hint: str | None = None

    @property
    def ok(self) -> bool:
        return self.cost is not None

    def __str__(self) -> str:
        if self.cost is not None:
            steps = count(len(self.actions), "step")
            return printable(f"valid    {self.place}: cost {decimal(self.cost)}, {steps}")
        lines = [f"INVALID  {self.place}: {self.message}", *(self.hint or "").splitlines()]
        return printable("\n           ".join(line.strip() for line in lines))

    def to_json(self) -> dict[str, Any]:
        cost = None if self.cost is None else json_number(self.cost)
        fields = {"ok": self.ok} | vars(self) | {"actions": list(self.actions), "cost": cost}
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


def validate_plans(problem: Problem, listed: PlanList) -> Validation:
    """A plan is valid in the whole task, whether or not its actions help to reach the goal."""
    if not listed.words:
        raise InputError("there are no plans to validate", hint="; ".join(listed.warnings))
    problem = problem.whole
    split_ground_names(problem, listed)
    plans = PlanSet(problem, listed)
    faults = {listed.words[fault.position]: fault for fault in plans.faults}

    def replay(position: int) -> Replay:
        word = listed.words[position]
        actions = listed.alphabet.spell(word)
        if (fault := faults.get(word)) is None:
            cost = problem.task.user_cost(plans.costs[word])
            return Replay(place=str(listed.place(position)), actions=actions, cost=cost)
        return Replay(
            place=str(listed.place(position, fault.step)),
            actions=actions,
            step=fault.step,
            message=fault.cause,
            hint=fault.hint or None,
        )

    replays = tuple(map(replay, range(len(listed.words))))
    return Validation(replays, (*problem.warnings, *plans.warnings))
