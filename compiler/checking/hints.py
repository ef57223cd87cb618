"""Write the hint that a report shows below a missing plan.

Sometimes a plan is missing only because the planner used another relation than the check, or left
out irrelevant actions. The hint then names the flag that the user may have forgotten.
"""

from ..grounding.replayer import first_return
from ..model.errors import LimitError
from ..model.limits import Budget
from ..model.plans import Word
from ..model.space import Space
from ..monitors.compilation import Question

_SECONDS = 0.5
"""The time limit for the relevance analysis. A known verdict should not wait long for a hint."""

_ADVICE = "Top-k planners may leave out such plans; --relevant-only does not ask for them."


def other_question_hint(question: Question, missing: Word) -> str | None:
    relation = question.relation.other_relation_hint(question.plans, question.covering, missing)
    relevance = _dead_ends if question.plans.problem.relevant_only else _irrelevance
    return " ".join(filter(None, [relation, relevance(question, missing)])) or None


def _irrelevance(question: Question, missing: Word) -> str:
    """Say why the missing plan is not a plan of the core. The text is empty if it is one."""
    plans, problem = question.plans, question.plans.problem
    try:
        core = Space(problem.grounded.core(Budget.start(_SECONDS)))
    except LimitError:
        return ""
    whole_states, states = plans.states(missing), [core.initial]
    action_ids = {name: action for action, name in enumerate(core.task.actions)}
    for step, name in enumerate(plans.alphabet.spell(missing), 1):
        taken = core.take(states[-1], action_ids[name]) if name in action_ids else None
        if taken is None:
            idle = whole_states[step] == whole_states[step - 1]
            what = "a no-op: it changes nothing" if idle else "irrelevant to the goal"
            return f"Step {step}, ({name}), is {what}. {_ADVICE}"
        states.append(taken[1])
    if question.relation.forbids_loops and (loop := first_return(states)):
        return (
            f"But for atoms that are irrelevant to the goal, step {loop[0]} returns to an earlier "
            f"state. {_ADVICE}"
        )
    return ""


def _dead_ends(question: Question, missing: Word) -> str:
    """Warn if the plan only adds unlisted actions to a plan. The core may hold more than the
    planner kept, because it takes no account of dead ends."""
    plans = question.plans
    unlisted = set(missing).difference(*plans.costs)
    rest = "".join(letter for letter in missing if letter not in unlisted)
    if not unlisted or rest not in plans.costs:
        return ""
    name = next(plans.alphabet.names[letter] for letter in missing if letter in unlisted)
    return (
        f"It only adds steps to a listed plan, and no listed plan has ({name}). "
        "SymK and ForbidIterative drop an action that can help only on the way into a dead end. "
        "If that is the case here, check against the SAS file that the planner searched."
    )
