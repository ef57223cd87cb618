"""A Downward Lab experiment in which K* finishes, times out, crashes, and loses a plan."""

import sys
from importlib.util import find_spec
from pathlib import Path

from lab.environments import LocalEnvironment
from lab.experiment import Experiment

PICNIC = Path(__file__).resolve().parents[2] / "examples" / "picnic"
KSTAR = Path(find_spec("kstar_planner").submodule_search_locations[0], "builds", "release", "bin")
DRIVER = [sys.executable, "-m", "kstar_planner.driver.main", "--build", str(KSTAR)]
RUNS = {
    "finishes": ("problem.pddl", "kstar(blind(),q=1.4)"),
    "times-out": ("feast.pddl", "kstar(blind(),q=1.4)"),
    "crashes": ("problem.pddl", "kstar(no_such_heuristic(),q=1.4)"),
    "loses-a-plan": ("problem.pddl", "kstar(blind(),k=3)"),
}

experiment = Experiment(sys.argv.pop(1), LocalEnvironment(processes=2))
for algorithm, (problem, search) in RUNS.items():
    run = experiment.add_run()
    run.add_resource("domain", PICNIC / "domain.pddl", "domain.pddl", symlink=True)
    run.add_resource("problem", PICNIC / problem, "problem.pddl", symlink=True)
    command = [*DRIVER, "{domain}", "{problem}", "--search", search]
    run.add_command("planner", command, time_limit=2 if algorithm == "times-out" else 120)
    labels = {"algorithm": algorithm, "domain": "picnic", "problem": problem}
    for name, value in {**labels, "id": list(labels.values())}.items():
        run.set_property(name, value)
experiment.add_step("build", experiment.build)
experiment.add_step("start", experiment.start_runs)
experiment.run_steps()
