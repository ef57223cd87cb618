"""Put a fact into the user's words."""

from ..model.task import Variable


def fact_text(variable: Variable, value: int) -> str | None:
    """None for a derived fact, and for a value that only says what is false."""
    text = variable.values[value]
    if variable.layer >= 0 or text.startswith(("NegatedAtom ", "<none of those>")):
        return None
    if variable.atoms:
        return " ".join(variable.atoms[value]) if value < len(variable.atoms) else None
    return text.removeprefix("Atom ") if text.startswith("Atom ") else f"{variable.name} = {text}"


def goal_text(variable: Variable, value: int) -> str:
    """A goal may also ask that an atom is false, or for a derived fact, which has no text."""
    if text := fact_text(variable, value):
        return f"({text})"
    if len(variable.values) == 2 and (opposite := fact_text(variable, 1 - value)):
        return f"(not ({opposite}))"
    return "a part of the goal"
