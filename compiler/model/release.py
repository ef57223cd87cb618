"""Identify this build of topq. Stored work is reused unchanged only by the code that made it."""

import hashlib
from functools import cache
from importlib import import_module
from pathlib import Path

from .version import VERSION

_SOURCES = {"topq": "**/*.py", "topq.grammars": "*.lark", "topq.templates": "*.j2"}


@cache
def this_compiler() -> str:
    """The version with a hash of the source, so that any change to the code gives a new name."""
    digest = hashlib.sha256()
    for package, pattern in _SOURCES.items():
        root = Path(import_module(package).__path__[0])
        for path in sorted(root.glob(pattern)):
            # An installed package contains the grammars and templates; do not hash them twice.
            if path.relative_to(root).parts[0] not in ("grammars", "templates"):
                digest.update(path.read_bytes())
    return f"{VERSION}+{digest.hexdigest()[:12]}"
