"""Read a relation of the user's own, which is a Python function in a file."""

import os
import runpy

from ..model.claims import Predicate
from ..model.errors import InputError, Place, TopqError, did_you_mean, user_error


def load_predicate(named: str | None) -> Predicate | None:
    """Load the user's relation. topq runs a file of code only if the command line names it."""
    if named is None:
        return None
    path, _, name = named.rpartition(":")
    if not os.path.isfile(path):
        raise InputError(f"--relation takes FILE.py:NAME, and there is no file {path or name}")
    try:
        names = runpy.run_path(path, run_name="topq_relation")
    except TopqError:
        raise
    except (Exception, SystemExit) as error:
        raise user_error(error, "loading the relation") from None
    if not callable(names.get(name)):
        raise InputError(
            f"the file defines no function {name}", Place(path), did_you_mean(name, names)
        )
    found: Predicate = names[name]
    return found
