"""Make names that are unique and that every PDDL parser accepts."""

import re
from collections.abc import Iterable

_ILLEGAL = re.compile(r"[^a-z0-9_-]+")
_KEYWORDS = (
    "and or not imply exists forall when either object number define domain problem total-cost "
    "increase decrease assign scale-up scale-down minimize maximize preference always sometime"
)


class Namer:
    """One namespace for predicates, objects and actions, since some readers have only one."""

    def __init__(self) -> None:
        self._taken = dict.fromkeys(_KEYWORDS.split(), 1)

    def fresh(self, wish: str) -> str:
        name = base = _legal(wish)
        while name in self._taken:
            self._taken[base] += 1
            name = f"{base}-{self._taken[base]}"
        self._taken[name] = 1
        return name


def _legal(wish: str) -> str:
    name = _ILLEGAL.sub("-", wish.lower()).strip("-")
    return name if name[:1].isalpha() else f"x{name}"


class Renaming(dict[str, str]):
    """Maps names of one kind to names in the output. Legal names are reserved first."""

    def __init__(self, namer: Namer, given: Iterable[str] = ()) -> None:
        super().__init__({name: namer.fresh(name) for name in given if _legal(name) == name})
        self._namer = namer

    def __missing__(self, name: str) -> str:
        self[name] = self._namer.fresh(name)
        return self[name]
