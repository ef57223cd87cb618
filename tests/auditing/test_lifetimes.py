"""No job, and no planner of a job, outlives its worker, its client or the job itself."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
import topq
from support import PICNIC, TASK

CLUSTER = {
    "n_workers": 2,
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
}


def soon(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def gone(*processes):
    try:
        return all(not x.is_running() or x.status() == psutil.STATUS_ZOMBIE for x in processes)
    except psutil.NoSuchProcess:
        return gone(*processes)


class Check:
    """`topq check` on one directory, with a planner that never ends."""

    def __init__(self, folder):
        self.folder = folder
        topq.write(topq.forbid(topq.load(*TASK), PICNIC / "complete", q=4), folder / "out")
        mark = f"open({str(folder / 'pid.')!r} + str(os.getpid()), 'w')"
        code = f"import os, time; {mark}; time.sleep(300)"
        self.planner = shlex.join([sys.executable, "-c", code])

    @contextmanager
    def started(self, *options):
        arguments = ["check", "out", "--jsonl", "log", "--planner-command", self.planner, *options]
        command = [sys.executable, "-m", "topq", *arguments]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL) as client:
            try:
                yield client
            finally:
                client.kill()

    def next_attempt(self):
        """The planner that starts next, its job, and the job's starter."""
        soon(lambda: any(self.folder.glob("pid.*")))
        mark = next(self.folder.glob("pid.*"))
        mark.unlink()
        planner = psutil.Process(int(mark.suffix[1:]))
        return planner, planner.parent(), planner.parent().parent()


@pytest.fixture
def check(tmp_path):
    return Check(tmp_path)


@pytest.mark.slow
def test_job_on_dask_ends_with_its_worker_and_its_retry_with_the_client(check, tmp_path):
    from distributed import LocalCluster

    with (
        LocalCluster(**CLUSTER, local_directory=str(tmp_path)) as cluster,
        check.started("--scheduler", cluster.scheduler_address) as client,
    ):
        *first, worker = check.next_attempt()
        worker.kill()
        soon(lambda: gone(*first))
        *retry, other_worker = check.next_attempt()
        assert not gone(*retry)
        client.kill()
        soon(lambda: gone(*retry))
        soon(lambda: other_worker.children() == [])
        assert not gone(other_worker) and not any(tmp_path.glob("pid.*"))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_local_job_ends_with_the_command(number, check):
    with check.started() as client:
        planner, job, _ = check.next_attempt()
        os.kill(client.pid, number)
        soon(lambda: gone(planner, job))


def test_job_that_is_killed_leaves_no_planner_and_gets_its_row(check, tmp_path):
    with check.started() as client:
        planner, job, _ = check.next_attempt()
        job.kill()
        assert client.wait() == 3
        soon(lambda: gone(planner))
    assert (
        "killed by signal 9"
        in json.loads((tmp_path / "log").read_text())["conditions"][0]["detail"]
    )
