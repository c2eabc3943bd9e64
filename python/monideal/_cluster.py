"""Handing units to Dask, and splitting again those that run long."""

from __future__ import annotations

import time
import uuid
from collections import Counter, deque
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from dask.system import cpu_count
from distributed import Client, Future, KilledWorker, LocalCluster, WorkerPlugin, as_completed, get_worker

from . import _native
from ._ideal import Ideal

# A task runs for this share of the time so far, within these seconds: the end then waits little for a straggler.
SHARE_OF_ELAPSED = 1 / 50
SHORTEST_TASK, LONGEST_TASK = 0.1, 120.0
TASKS_PER_THREAD = 2
MOST_PIECES = 16
MOST_DEATHS = 5


@dataclass(frozen=True)
class Work:
    ideal: Ideal
    format: str | None
    folder: Path | None

    def job(self) -> _native.Job:
        return _native.Job(
            _native.Search.components(self.ideal._ideal, "auto", (1, 1)), self.ideal.variables, self.format
        )


class Holder(WorkerPlugin):
    """Dask sends a plugin once to each worker, also to those that join later."""

    def __init__(self, work: Work) -> None:
        self.work = work

    def setup(self, worker: Any) -> None:
        self.job = self.work.job()


def work_on(plugin: str, unit: str, seconds: float, pieces: int) -> tuple[int | str, list[str]]:
    holder = get_worker().plugins[plugin]
    assert isinstance(holder, Holder)
    job, folder, duration = holder.job, holder.work.folder, timedelta(seconds=seconds)
    outcome: int | str
    if folder is None:
        outcome, rest = job.count(unit, duration, (1, None))
    else:
        outcome, rest = job.write_part(folder, unit, duration, (1, None))
    return outcome, [piece for left in rest for piece in job.split(left, pieces)]


@contextmanager
def local_client() -> Iterator[Client]:
    """Its workers are threads, which need no `__main__` guard; the engine runs without the GIL."""
    loopback = "127.0.0.1:0"
    with (
        LocalCluster(
            processes=False,
            n_workers=1,
            threads_per_worker=cpu_count(),
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address=loopback,
            worker_dashboard_address=loopback,
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def outcomes(work: Work, job: _native.Job, units: list[str], client: Client | None) -> Generator[int | str, None, None]:
    """The count or the receipt of each task. Dask may run a task twice, but only one of its results is ever taken."""
    if not units:
        return
    with ExitStack() as stack:
        client = client or stack.enter_context(local_client())
        plugin = f"monideal-{uuid.uuid4().hex}"
        client.register_plugin(Holder(work), name=plugin)
        stack.callback(client.unregister_worker_plugin, plugin)
        running: dict[Future[Any], str] = {}
        stack.callback(lambda: client.cancel(list(running)))
        finished, start, deaths = as_completed(loop=client.loop), time.monotonic(), Counter[str]()
        waiting = deque(piece for unit in units for piece in job.split(unit, 1 + _wanted_tasks(client) // len(units)))
        while waiting or running:
            wanted = _wanted_tasks(client)
            seconds = min(max((time.monotonic() - start) * SHARE_OF_ELAPSED, SHORTEST_TASK), LONGEST_TASK)
            # What a task leaves is split only as far as there will be idle threads.
            pieces = 1 if len(waiting) > wanted else min(max(2, wanted // (len(waiting) + len(running))), MOST_PIECES)
            while waiting and len(running) < wanted:
                unit = waiting.popleft()
                future = client.submit(work_on, plugin, unit, seconds, pieces, pure=False)
                running[future] = unit
                finished.add(future)
            for future in finished.next_batch():
                unit = running.pop(future)
                try:
                    outcome, rest = future.result()
                except KilledWorker:
                    deaths[unit] += 1
                    if deaths[unit] > MOST_DEATHS:
                        raise
                    waiting.append(unit)
                else:
                    waiting.extend(rest)
                    yield outcome


def _wanted_tasks(client: Client) -> int:
    return TASKS_PER_THREAD * max(1, int(sum(client.nthreads().values())))
