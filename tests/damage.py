"""Seeded damage to files, and what a forger would do after it."""

import hashlib
import json
import re

JUNK = [
    "(",
    ")",
    "()",
    "-",
    "?",
    "?x",
    "0",
    "-1",
    "1",
    "2",
    "99999999999",
    "1e999",
    "and",
    "not",
    "when",
]
JUNK += [
    "=",
    "either",
    "forall",
    ":action",
    "object",
    '"',
    "{",
    "[]",
    "null",
    "true",
    "\n",
    "\0",
    "²",
    "\ud800",
]


def mutate(rng, text):
    words = re.findall(r"\s+|[()\[\]{}:,\"]|[^\s()\[\]{}:,\"]+", text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.choice([at for at, word in enumerate(words) if word.strip()] or [0])
        words[at : at + 1] = rng.choice(
            [
                [],
                [rng.choice(JUNK)],
                [rng.choice(words)],
                [words[at], " ", rng.choice(JUNK)],
                [words[at]] * 2,
            ]
        )
    joined = "".join(words)
    cut = rng.randrange(len(joined) + 1) if rng.random() < 0.05 else None
    return joined[:cut].encode(errors="surrogatepass")


def mutate_tree(rng, text):
    """Keep the parentheses balanced, so that the damage gets past the grammar."""
    lists = list(re.finditer(r"\([^()]*\)|[^\s()]+", text))
    spot = rng.choice(lists)
    other = rng.choice(
        [rng.choice(lists)[0], "", "()", "(())", f"({spot[0]})", rng.choice(JUNK[3:20])]
    )
    return (text[: spot.start()] + other + text[spot.end() :]).encode()


def rehash(folder):
    """What a forger would do after changing a file."""
    manifest = json.loads((folder / "manifest.json").read_text())
    for name in manifest["files"]:
        manifest["files"][name] = hashlib.sha256((folder / name).read_bytes()).hexdigest()
    (folder / "manifest.json").write_text(json.dumps(manifest))
