"""The relations as comparisons between plans: who covers whom, with no task compiled."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from ..grounding.replay import PlanSet
from ..model.claims import CUSTOM, Relation
from ..model.plans import Word
from ..model.space import State

CONTAINMENT = ("subset", "action-sets")


def class_key(plans: PlanSet, relation: Relation) -> Callable[[Word], Word]:
    """A function that gives two plans the same word exactly if each covers the other."""
    if relation.name == "action-sets":
        return lambda word: "".join(sorted(set(word)))
    if relation.name in ("unordered", "subset"):
        return lambda word: "".join(sorted(word))
    if relation.name != "ordered":
        return str

    # The sort is stable, so the actions that keep their order come last and in that order.
    class Ranks(dict[str, int]):
        def __missing__(self, letter: str) -> int:
            fixed = relation.keeps_order(plans.alphabet.names[letter])
            return self.setdefault(letter, 0x110000 if fixed else ord(letter))

    rank = Ranks().__getitem__
    return lambda word: "".join(sorted(word, key=rank))


def holders(keys: Sequence[Word]) -> dict[tuple[str, int], int]:
    """For each letter and count, a bit for each key that holds the letter at least so often."""
    rows: dict[tuple[str, int], bytearray] = defaultdict(lambda: bytearray(len(keys) // 8 + 1))
    for index, key in enumerate(keys):
        byte, bit = index >> 3, 1 << (index & 7)
        previous, count = "", 0
        for letter in key:
            count = count + 1 if letter == previous else 1
            rows[letter, count][byte] |= bit
            previous = letter
    return {item: int.from_bytes(row, "little") for item, row in rows.items()}


def redundant(plans: PlanSet, relation: Relation, words: Collection[Word]) -> dict[Word, Word]:
    """Each plan that can go, with a plan that stays and covers it."""
    if relation.name in ("plain", "loopless", CUSTOM):
        return {}
    first: dict[Word, Word] = {}
    keys = list(map(class_key(plans, relation), words))
    for key, word in zip(keys, words):
        first.setdefault(key, word)
    inside = dict(_containments(list(first))) if relation.name in CONTAINMENT else {}
    covers = ((word, first[inside.get(key, key)]) for key, word in zip(keys, words))
    return {word: cover for word, cover in covers if cover != word}


def _containments(keys: list[Word]) -> Iterator[tuple[Word, Word]]:
    """Each key that contains another, with a minimal one that it contains."""
    keys = sorted(keys, key=len)
    if not keys or len(keys[0]) == len(keys[-1]):
        return
    holding = holders(keys)
    unseen = (1 << len(keys)) - 1
    contained: set[int] = set()
    for index, key in enumerate(keys):
        if len(key) == len(keys[-1]):
            break
        if index in contained:
            continue
        larger = unseen = unseen ^ 1 << index
        for item in Counter(key).items():
            larger &= holding[item]
        unseen ^= larger
        bits = bin(larger)[:1:-1] if larger else ""
        other = -1
        while (other := bits.find("1", other + 1)) >= 0:
            contained.add(other)
            yield keys[other], key


def is_covered(plans: PlanSet, relation: Relation, words: Collection[Word], plan: Word) -> bool:
    """Whether one of `words` covers the plan, straight from the definitions."""
    if relation.name == "loopless":
        repeated = {state for state, count in Counter(plans.states(plan)).items() if count > 1}
        return plan in words or bool(
            repeated and any(repeated.intersection(plans.states(word)) for word in words)
        )
    key = class_key(plans, relation)
    if relation.name in CONTAINMENT:
        letters, bag = set(plan), Counter(key(plan))
        return any(letters.issuperset(word) and Counter(key(word)) <= bag for word in words)
    if key is str:
        return plan in words
    letters, wanted = set(plan), key(plan)
    return any(letters.issuperset(word) and key(word) == wanted for word in words)


def erase_loops(plans: PlanSet, word: Word) -> Word:
    """From each state, go on from its last visit."""
    states = plans.states(word)
    last: dict[State, int] = {state: at for at, state in enumerate(states)}
    kept, at = [], last[states[0]]
    while at < len(word):
        kept.append(word[at])
        at = last[states[at + 1]]
    return "".join(kept)
