"""A Downward Lab experiment: SymK and K* on the picnic, five times each. It takes its folder."""

import sys
from importlib.util import find_spec
from pathlib import Path

from lab.environments import LocalEnvironment
from lab.experiment import Experiment

PICNIC = Path(__file__).resolve().parents[2] / "examples" / "picnic"
SYMK = Path(find_spec("up_symk").submodule_search_locations[0], "symk", "fast-downward.py")
KSTAR = Path(find_spec("kstar_planner").submodule_search_locations[0], "builds", "release", "bin")
TASK = ["{domain}", "{problem}", "--search"]
COMMANDS = {
    "symk": [SYMK, *TASK, "symq_bd(plan_selection=top_k(num_plans=99),quality=1.4)"],
    "kstar": ["-m", "kstar_planner.driver.main", "--build", KSTAR, *TASK, "kstar(blind(),q=1.4)"],
}

experiment = Experiment(sys.argv.pop(1), LocalEnvironment(processes=2))
for algorithm, command in COMMANDS.items():
    for number in range(5):
        run = experiment.add_run()
        for name in ("domain", "problem"):
            run.add_resource(name, PICNIC / f"{name}.pddl", f"{name}.pddl", symlink=True)
        run.add_command("planner", [sys.executable, *map(str, command)], time_limit=120)
        labels = {"algorithm": algorithm, "domain": "picnic", "problem": f"p{number}.pddl"}
        for name, value in {**labels, "id": list(labels.values())}.items():
            run.set_property(name, value)
experiment.add_step("build", experiment.build)
experiment.add_step("start", experiment.start_runs)
experiment.run_steps()
