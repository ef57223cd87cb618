"""Run many jobs, locally or on a cluster, and collect one row of results for each."""

import os
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass

from ..planners.processes import cores
from .cluster import on_cluster
from .jobs import Job, Result, run_job
from .journal import Journal
from .results import Audit


@dataclass(frozen=True, kw_only=True)
class Batch:
    """How to run jobs. `progress` is called with the number of finished jobs and the total."""

    at_a_time: int | None = None
    scheduler: str | None = None
    journal: str | None = None
    progress: Callable[[int, int], None] = lambda done, total: None

    def run(self, jobs: Sequence[Job]) -> Audit:
        with Journal(self.journal) as log:
            rows = {job: known for job in jobs if (known := log.recall(job))}
            for job in jobs:
                if job.error:
                    rows[job] = log.record(job, _row(job, {"error": job.error}))
            self.progress(len(rows), len(jobs))
            with closing(self._start([job for job in jobs if job not in rows])) as arriving:
                for job, result in arriving:
                    rows[job] = log.record(job, _row(job, result))
                    self.progress(len(rows), len(jobs))
        return Audit(tuple(rows[job] for job in jobs))

    def _start(self, jobs: Sequence[Job]) -> Generator[tuple[Job, Result], None, None]:
        if self.scheduler and jobs:
            return on_cluster(jobs, self.scheduler)
        # Each job races planners, and a race wants two cores.
        return _here(jobs, self.at_a_time or max(1, cores() // 2))


def _row(job: Job, result: Result) -> Result:
    if job.warnings:
        result["warnings"] = [*job.warnings, *result.get("warnings", ())]
    return {**job.labels, **result}


def _here(jobs: Sequence[Job], at_a_time: int) -> Generator[tuple[Job, Result], None, None]:
    stop, pool = threading.Event(), ThreadPoolExecutor(at_a_time)
    try:
        futures = {pool.submit(run_job, x.arguments, os.getcwd(), stop.is_set): x for x in jobs}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
