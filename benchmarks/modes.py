"""The modes of SymK, K* and ForbidIterative for which topq has a relation, and how to run each.

Each planner starts from the PDDL files, through its own driver, as its manual recommends.
"""

import re
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import peers
from peers import Task
from timing import Timed, timed

K, QUALITY, MAX_PLANS = 100, "1.2", 1000
FI_K, FI_QUALITY = 20, "1.1"
"""ForbidIterative starts two programs for each plan that it finds, so its bounds are lower."""
PATTERN = "|".join(f"{letter}.*" for letter in "abcdefghijkl")
"""The actions whose order matters in K*'s ordered mode. K*'s options cannot hold `[a-l]`."""

_UNSUPPORTED = 34
_CRASH = 35
_WITH_LOG = (
    "import logging, runpy; logging.basicConfig(level=logging.INFO); "
    "runpy.run_module('forbiditerative.plan', run_name='__main__', alter_sys=True)"
)
"""ForbidIterative writes its log only if logging is set up before it starts."""
_SCRATCH = re.compile(r"Running in (/tmp/planner_runs/[0-9a-f-]{36})$", re.MULTILINE)


@dataclass(frozen=True)
class Mode:
    """A planner's mode, and the claim that it makes. `options` select it in the planner."""

    planner: str
    name: str
    options: str
    relation: str = "plain"
    quality: str | None = None
    k: int | None = None

    @property
    def algorithm(self) -> str:
        return f"{self.planner}-{self.name}"

    def run(self, task: Task, folder: Path, limit: float) -> Timed:
        """The plans are left in the folder. The exit code has Fast Downward's meaning."""
        return _RUNNERS[self.planner](self, task, folder, limit)


def _symk(mode: Mode, task: Task, folder: Path, limit: float) -> Timed:
    driver = peers.binary("up_symk").parents[3] / "fast-downward.py"
    bound = f",quality={mode.quality}" if mode.quality else ""
    engine = "symq_bd" if mode.quality else "symk_bd"
    search = f"{engine}({mode.options}(num_plans={mode.k}){bound})"
    return timed([sys.executable, driver, *task, "--search", search], folder, limit)


def _kstar(mode: Mode, task: Task, folder: Path, limit: float) -> Timed:
    """LM-cut and stubborn sets refuse conditional effects and axioms. Then the search is blind."""
    builds = peers.binary("kstar_planner").parent
    driver = [sys.executable, "-m", "kstar_planner.driver.main", "--build", builds, *task]
    bound = f"k={mode.k},q={mode.quality}" if mode.quality else f"k={mode.k}"
    common = f"{bound},{mode.options},dump_plan_files=false,json_file_to_dump=plans.json"
    pruning = peers.PRUNING if mode.relation == "unordered" else ""
    search = f"kstar(lmcut(transform=undo_to_origin()),{common},symmetries=sym{pruning})"
    run = timed([*driver, "--symmetries", peers.SYMMETRIES, "--search", search], folder, limit)
    if run.code != _UNSUPPORTED:
        return run
    return timed([*driver, "--search", f"kstar(blind(),{common})"], folder, limit)


def _forbid_iterative(mode: Mode, task: Task, folder: Path, limit: float) -> Timed:
    bound = ["--quality-bound", mode.quality] if mode.quality else ["--number-of-plans", mode.k]
    command = [
        *(sys.executable, "-c", _WITH_LOG, "--planner", mode.options, *bound),
        *("--domain", task[0], "--problem", task[1], "--symmetries"),
        *("--use-local-folder", "--clean-local-folder", "--suppress-planners-output"),
    ]
    run = timed(command, folder, limit)
    for left_behind in _SCRATCH.findall(run.output):
        shutil.rmtree(left_behind, ignore_errors=True)
    failed = run.code or (run.code == 0 and _gave_up(run.output))
    return run._replace(code=_CRASH) if failed else run


def _gave_up(log: str) -> bool:
    """ForbidIterative also exits with 0 if one of its steps fails. Only its log tells."""
    failed = "did not produce a plan" in log and "proved that there are no more plans" not in log
    return failed or "All iterations are done" not in log


_RUNNERS: dict[str, Callable[[Mode, Task, Path, float], Timed]] = {
    "symk": _symk,
    "kstar": _kstar,
    "fi": _forbid_iterative,
}
_ALL, _CLASSES = "plan_selection=top_k", "plan_selection=unordered"

MODES = (
    Mode("symk", "top-k", _ALL, k=K),
    Mode("symk", "top-q", _ALL, "plain", QUALITY, MAX_PLANS),
    Mode("symk", "unordered", _CLASSES, "unordered", QUALITY, MAX_PLANS),
    Mode("symk", "loopless", f"simple=true,{_ALL}", "loopless", QUALITY, MAX_PLANS),
    Mode("kstar", "top-k", "find_unordered_plans=false", k=K),
    Mode("kstar", "top-q", "find_unordered_plans=false", "plain", QUALITY, MAX_PLANS),
    Mode("kstar", "unordered", "find_unordered_plans=true", "unordered", QUALITY, MAX_PLANS),
    Mode(
        "kstar",
        "ordered",
        f"preserve_orders_actions_regex={PATTERN}",
        "ordered",
        QUALITY,
        MAX_PLANS,
    ),
    Mode("fi", "top-k", "topk", k=FI_K),
    Mode("fi", "top-k-via-unordered", "topk_via_unordered_topq", k=FI_K),
    Mode("fi", "top-q-via-top-k", "topq_via_topk", "plain", FI_QUALITY),
    Mode("fi", "top-q-via-unordered", "topq_via_unordered_topq", "plain", FI_QUALITY),
    Mode("fi", "unordered", "unordered_topq", "unordered", FI_QUALITY),
    Mode("fi", "subset", "submultisets_topq", "subset", FI_QUALITY),
    Mode("fi", "action-sets", "subsets_topq", "action-sets", FI_QUALITY),
)
