"""Many directories, here and on a real Dask cluster on loopback."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time

import pytest
import topq
from support import PICNIC, TASK, binary, run, run_json
from topq.auditing.batch import Batch
from topq.auditing.jobs import Job

ON_LOOPBACK = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
VERDICTS = ["solution", "not-a-solution"] * 3


@pytest.fixture
def folders(tmp_path):
    problem = topq.load(*TASK)
    for index in range(len(VERDICTS)):
        plans = PICNIC / ("incomplete" if index % 2 else "complete")
        topq.write(topq.forbid(problem, plans, "loopless", q=4 + index), tmp_path / f"d{index}")
    return [f"d{index}" for index in range(len(VERDICTS))]


def verdicts(report):
    return [result.get("verdict") for result in report["results"]]


@pytest.mark.slow
def test_table_has_a_row_for_each_directory_and_one_bad_one_hides_no_other(folders, tmp_path):
    done = run("check", *folders[:2], "nowhere", "--jobs", 2, cwd=tmp_path)
    rows = [line.split()[:2] for line in done.stdout.splitlines()[1:4]]
    assert (done.returncode, rows) == (
        2,
        [["d0", "solution"], ["d1", "not-a-solution"], ["nowhere", "-"]],
    )
    assert run("check", "d0", "d2", cwd=tmp_path).returncode == 0


@pytest.mark.slow
def test_rerun_skips_what_is_decided_and_unchanged(folders, tmp_path):
    def rerun(*options):
        _, report = run_json("check", *folders[:3], "--jsonl", "log", *options, cwd=tmp_path)
        return verdicts(report), [bool(result.get("reused")) for result in report["results"]]

    assert rerun("--planner-command", "false") == (["undecided"] * 3, [False] * 3)
    assert rerun("--planner-command", "false") == (["undecided"] * 3, [False] * 3)
    assert rerun() == (VERDICTS[:3], [False] * 3)
    topq.write(topq.forbid(topq.load(*TASK), PICNIC / "incomplete", q=4), tmp_path / "d0")
    with open(tmp_path / "log", "a") as log:
        log.write('{"directory": "d9", "verd')
    assert rerun() == (["not-a-solution", *VERDICTS[1:3]], [False, True, True])
    assert json.loads((tmp_path / "log").read_text().splitlines()[-1])["directory"] == "d0"
    assert rerun("--proof")[1] + rerun("--proof")[1] == [False] * 3 + [True] * 3


def test_file_that_is_not_ours_is_not_appended_to(folders, tmp_path):
    (tmp_path / "notes").write_text("mine\n")
    assert run("check", "d0", "--jsonl", "notes", cwd=tmp_path).returncode == 2
    assert (tmp_path / "notes").read_text() == "mine\n"


@pytest.mark.slow
def test_cluster_that_loses_a_worker_gives_the_verdicts_of_a_local_run(folders, tmp_path):
    from distributed import Client, LocalCluster

    # The real planner, behind a gate that keeps the first jobs running until a worker is ended.
    (tmp_path / "gate.py").write_text(
        f"import os, sys, time\nopen({str(tmp_path)!r} + f'/started{{os.getpid()}}', 'w')\n"
        f"while not os.path.exists({str(tmp_path / 'open')!r}):\n    time.sleep(0.02)\n"
        "os.execv(sys.argv[1], sys.argv[1:])\n"
    )
    planner = shlex.join(
        [sys.executable, "gate.py", binary("up_fast_downward"), "--search", "astar(blind())"]
    )
    arguments = [
        "check",
        *folders,
        "--planner-command",
        planner,
        "--optimal",
        "--time-limit",
        "120",
    ]
    with (
        LocalCluster(n_workers=2, **ON_LOOPBACK, local_directory=str(tmp_path)) as cluster,
        Client(cluster) as client,
    ):
        pids = client.run(os.getpid)
        remote = [*arguments, "--scheduler", cluster.scheduler_address, "--jsonl", "log", "--json"]
        with subprocess.Popen(
            [sys.executable, "-m", "topq", *remote], cwd=tmp_path, stdout=subprocess.PIPE
        ) as process:
            while len(list(tmp_path.glob("started*"))) < 2:
                assert process.poll() is None
                time.sleep(0.02)
            os.kill(min(pids.values()), signal.SIGKILL)
            (tmp_path / "open").touch()
            report = json.loads(process.communicate(timeout=300)[0])
    assert len(list(tmp_path.glob("started*"))) > len(folders)
    assert verdicts(report) == verdicts(run_json(*arguments, cwd=tmp_path)[1]) == VERDICTS
    assert len((tmp_path / "log").read_text().splitlines()) == len(folders)


@pytest.mark.slow
def test_progress_knows_the_runs_in_hand_on_a_cluster(folders, tmp_path):
    from distributed import LocalCluster

    waiting = shlex.join([sys.executable, "-c", "import time; time.sleep(1.5)"])
    jobs = [
        Job({"directory": name}, [str(tmp_path / name), f"--planner-command={waiting}"])
        for name in folders[::2]
    ]
    shown = []
    with LocalCluster(n_workers=1, **ON_LOOPBACK, local_directory=str(tmp_path)) as cluster:
        address = cluster.scheduler_address
        Batch(scheduler=address, show=lambda progress: shown.append(progress.lines())).run(jobs)
    assert {line for _, *lines in shown for line in lines} == {
        f"  checking {name}" for name in folders[::2]
    }
    assert shown[-1] == ["checked 3 of 3: 3 undecided"]
