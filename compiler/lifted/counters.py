"""Count how often the path takes each listed action, for the relations that ignore order.

Each listed action and each number is an object. `(topq-taken ?a ?i)` says that the path has taken
?a at least ?i times. A counter stops at the highest number that the goal asks about.

The goal quantifies over the listed plans. A planner would multiply out a conjunction with one
disjunction for each plan, but it turns the quantifier into a few rules for each.
"""

from collections import Counter
from collections.abc import Sequence

from ..model.lifted import Schema
from .additions import Addition, Monitor, action_of, variables
from .following import FollowingSome
from .original import Original

_TOO_FEW = "(and (topq-needs ?p ?a ?i) (not (topq-taken ?a ?i)))"
_TOO_MANY = "(and (topq-exceeds ?p ?a ?i) (topq-taken ?a ?i))"
_SOME_COUNT = "exists (?a - topq-action ?i - topq-number)"
_PLAN_COUNT = "?p - topq-plan ?a - topq-action ?i - topq-number"


class Containing(Monitor):
    """Forbid the paths that contain one of the multisets of actions."""

    types = ("topq-plan", "topq-action", "topq-number")

    def __init__(self, original: Original, multisets: Sequence[Counter[str]]) -> None:
        super().__init__(original)
        self.multisets = multisets
        self.highest: dict[str, int] = {}
        for multiset in multisets:
            for action, times in multiset.items():
                self.highest[action] = max(times, self.highest.get(action, 0))
        self.names = {x: self.ours(f"topq-a{n}") for n, x in enumerate(self.highest, 1)}

    def predicates(self) -> list[Addition]:
        counts = [
            "(topq-taken ?a - topq-action ?i - topq-number)",
            "(topq-next ?a - topq-action ?i ?j - topq-number)",
        ]
        return [
            Addition(
                "The listed action ?a is this one.", self.declarations("is", ("?a", "topq-action"))
            ),
            Addition(
                "The path has taken ?a at least ?i times. The counter of ?a goes from ?i to ?j.",
                list(map(self.ours, counts)),
            ),
            Addition(
                "The listed plan ?p takes ?a ?i times.", [self.ours(f"(topq-needs {_PLAN_COUNT})")]
            ),
        ]

    def effects(self, schema: Schema) -> list[Addition]:
        (a, i, j), t = variables(schema, ("?a", "?i", "?j")), self.original.prefix
        is_this = self.about("is", action_of(schema), a)
        effect = (
            f"(forall ({a} - {t}action {i} {j} - {t}number) "
            f"(when (and {is_this} ({t}taken {a} {i}) ({t}next {a} {i} {j})) ({t}taken {a} {j})))"
        )
        lesson = (
            "Each listed action has a counter, whose atoms mean “at least so many times”. This "
            "makes the next one true. A counter stops at the highest number that the goal reads."
        )
        return [Addition("Count this action, if it is listed.", [effect], lesson)]

    def objects(self) -> list[tuple[str, str]]:
        t, numbers = self.original.prefix, range(max(self.highest.values(), default=0) + 1)
        found = [(f"{t}p{p}", f"{t}plan") for p in range(1, len(self.multisets) + 1)]
        found += [(name, f"{t}action") for name in self.names.values()]
        return found + [(f"{t}x{number}", f"{t}number") for number in numbers]

    def facts(self) -> list[Addition]:
        t, counters = self.original.prefix, []
        for action, a in self.names.items():
            counters += [self.about("is", action, a), f"({t}taken {a} {t}x0)"]
            counters += [f"({t}next {a} {t}x{i} {t}x{i + 1})" for i in range(self.highest[action])]
        found = [Addition(f"The listed actions and their counters. {t}x2 means twice.", counters)]
        for number in range(len(self.multisets)):
            found.append(
                Addition(f"What the listed plan {t}p{number + 1} covers.", self._plan(number))
            )
        return found

    def _plan(self, number: int) -> list[str]:
        t, counts = self.original.prefix, self.multisets[number].items()
        return [f"({t}needs {t}p{number + 1} {self.names[x]} {t}x{times})" for x, times in counts]

    def goal(self) -> list[Addition]:
        goal = f"(forall (?p - topq-plan) ({_SOME_COUNT} {_TOO_FEW}))"
        lesson = (
            "A listed plan covers the path if the path reaches all its counts. One must fall short."
        )
        return [
            Addition("Of each listed plan, the path lacks some action.", [self.ours(goal)], lesson)
        ]


class Equalling(Containing):
    """Forbid the paths that have exactly one of the multisets.

    With an `order`, the multisets lack the actions that it follows, and a forbidden path must also
    end on its plan's node.
    """

    def __init__(
        self,
        original: Original,
        multisets: Sequence[Counter[str]],
        order: FollowingSome | None = None,
    ) -> None:
        super().__init__(original, multisets)
        self.order = order
        self.highest = {action: times + 1 for action, times in self.highest.items()}

    def predicates(self) -> list[Addition]:
        listed = [*self.declarations("listed"), self.ours("(topq-diverged)")]
        found = [
            *super().predicates(),
            Addition(
                "Taking ?a ?i times is more often than in ?p.",
                [self.ours(f"(topq-exceeds {_PLAN_COUNT})")],
            ),
            Addition(
                "Some listed plan has this action. The path has taken one that none has.", listed
            ),
        ]
        ends = self.ours("(topq-ends ?p - topq-plan ?n - topq-node)")
        return found + [Addition("The listed plan ?p ends at ?n.", [ends])] * bool(self.order)

    def effects(self, schema: Schema) -> list[Addition]:
        (a, i), t = variables(schema, ("?a", "?i")), self.original.prefix
        unlisted = f"(not {self.about('listed', action_of(schema))})"
        items = [
            f"(when {unlisted} ({t}diverged))",
            f"(forall ({a} - {t}action {i} - {t}number) "
            f"(when {unlisted} (not ({t}taken {a} {i}))))",
        ]
        lesson = (
            "After an action that no listed plan has, the path can be no reordering of one. The "
            "counters are cleared, so that a planner need not tell their values apart any more."
        )
        comment = "If it is not listed, diverge and stop counting."
        return [*super().effects(schema), Addition(comment, items, lesson)]

    def facts(self) -> list[Addition]:
        followed = [action for _, action in self.order.edges] if self.order else []
        listed = [self.about("listed", x) for x in dict.fromkeys([*self.names, *followed])]
        return [Addition("The actions that some listed plan has.", listed), *super().facts()]

    def _plan(self, number: int) -> list[str]:
        t, counts = self.original.prefix, self.multisets[number]
        plan, found = f"{t}p{number + 1}", super()._plan(number)
        found += [f"({t}exceeds {plan} {a} {t}x{counts[x] + 1})" for x, a in self.names.items()]
        if self.order:
            found.append(f"({t}ends {plan} {self.order.node(self.order.ends[number])})")
        return found

    def goal(self) -> list[Addition]:
        cases = f"(topq-diverged) ({_SOME_COUNT} (or {_TOO_FEW} {_TOO_MANY}))"
        lesson = (
            "The path takes an action that is not listed, or a listed one too seldom or too often."
        )
        if self.order:
            cases += " (exists (?n - topq-node) (and (topq-ends ?p ?n) (not (topq-at ?n))))"
            lesson += " Or its matching actions do not lead to the node where the plan ends."
        goal = self.ours(f"(forall (?p - topq-plan) (or {cases}))")
        return [Addition("The path differs from each listed plan.", [goal], lesson)]
