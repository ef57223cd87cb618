"""The command lines of topq and of the planners that it is compared with."""

import sys
from importlib.util import find_spec
from pathlib import Path

from timing import Timed, timed

MAX_PLANS = 200_000
Task = tuple[Path, Path]

# K*'s settings are those of its own Python interface.
SYMMETRIES = (
    "sym=structural_symmetries(time_bound=0,search_symmetries=oss,"
    "stabilize_initial_state=false,keep_operator_symmetries=true)"
)
PRUNING = (
    ",pruning=limited_pruning(pruning=atom_centric_stubborn_sets("
    "use_sibling_shortcut=true,atom_selection_strategy=quick_skip))"
)


def topq(*args: object) -> list[object]:
    return [Path(sys.executable).with_name("topq"), *args]


def flags(relation: str) -> list[str]:
    return [] if relation == "plain" else [f"--{relation}"]


def binary(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise SystemExit(f"{package} is not installed; `make benchmark` installs the peers")
    return next(Path(spec.submodule_search_locations[0]).glob("**/release/bin/downward"))


def translate(task: Task, folder: Path, limit: float, *options: str) -> Timed:
    """Fast Downward's translator, which leaves `folder/output.sas`."""
    return timed([sys.executable, "-m", "fast_downward.translate", *task, *options], folder, limit)


def search(package: str, options: str, sas: Path, folder: Path, limit: float) -> Timed:
    return timed([binary(package), "--search", options], folder, limit, sas)


def symk(relation: str, quality: float, sas: Path, folder: Path, limit: float) -> Timed:
    """Run SymK, which writes its plans as files into the folder."""
    options = f"symq_bd({_symk_options(relation, MAX_PLANS)},quality={quality})"
    return search("up_symk", options, sas, folder, limit)


def symk_top_k(relation: str, count: int, sas: Path, folder: Path, limit: float) -> Timed:
    return search("up_symk", f"symk_bd({_symk_options(relation, count)})", sas, folder, limit)


def _symk_options(relation: str, count: int) -> str:
    selection = "unordered" if relation in ("unordered", "subset") else "top_k"
    simple = str(relation == "loopless").lower()
    return f"simple={simple},plan_selection={selection}(num_plans={count}),silent=true"


def kstar(relation: str, quality: float, sas: Path, folder: Path, limit: float) -> Timed:
    """Run K*, which writes its plans to `folder/plans.json`."""
    return _kstar(relation, f"q={quality},k={MAX_PLANS}", sas, folder, limit)


def kstar_top_k(relation: str, count: int, sas: Path, folder: Path, limit: float) -> Timed:
    return _kstar(relation, f"k={count}", sas, folder, limit)


def _kstar(relation: str, bound: str, sas: Path, folder: Path, limit: float) -> Timed:
    unordered = relation != "plain"
    options = (
        f"kstar(lmcut(transform=undo_to_origin()),{bound},"
        f"find_unordered_plans={str(unordered).lower()},dump_plan_files=false,"
        f"json_file_to_dump=plans.json,symmetries=sym{PRUNING if unordered else ''})"
    )
    command = [binary("kstar_planner"), "--symmetries", SYMMETRIES, "--search", options]
    return timed(command, folder, limit, sas)


def list_silently(planner: str, quality: float, sas: Path, folder: Path, limit: float) -> Timed:
    """Let K* or SymK go through all the plans within the quality bound, and write none."""
    if planner == "symk":
        selection = "top_k(num_plans=infinity,dump_plans=false,write_plans=false)"
        options = f"symq_bd(plan_selection={selection},quality={quality},silent=true)"
        return search("up_symk", options, sas, folder, limit)
    heuristic = "lmcut(transform=undo_to_origin())"
    options = f"kstar({heuristic},q={quality},dump_plans=false,symmetries=sym)"
    command = [binary("kstar_planner"), "--symmetries", SYMMETRIES, "--search", options]
    return timed(command, folder, limit, sas)


def forbid_iterative(
    relation: str, quality: float, task: Task, folder: Path, limit: float
) -> Timed:
    """Run ForbidIterative, which writes its plans to `folder/found_plans/done`."""
    planner = {"unordered": "unordered_topq", "subset": "submultisets_topq"}[relation]
    command = [sys.executable, "-m", "forbiditerative.plan", "--planner", planner]
    options = [
        "--domain",
        task[0],
        "--problem",
        task[1],
        "--quality-bound",
        quality,
        "--symmetries",
    ]
    tidy = ["--use-local-folder", "--clean-local-folder", "--suppress-planners-output"]
    return timed([*command, *options, *tidy], folder, limit)
