"""Helpers for messages. Control codes in a user's text are escaped before they are printed."""

import re

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def count(number: int, noun: str = "plan") -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
