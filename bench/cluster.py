"""The benchmarks of runs in parts."""

import heapq
import statistics
import time
from pathlib import Path

from harness import (
    BINARY,
    ONE_THREAD,
    TIMING,
    Time,
    count,
    cpu_seconds,
    generated,
    named,
    output,
    peak_megabytes,
    row,
    table,
)
from ideals import BILLION

SHARDS = 16


def shards(files: list[Path]) -> None:
    """The CPU time of 16 shards that each write their components, on one thread: the median of three runs."""
    table("ideal", "one run, s", "slowest shard over mean", "all shards over one run")
    for name, path in named(["generic10"], files).items():
        parts = [[], *(["--shard", f"{number}/{SHARDS}"] for number in range(1, SHARDS + 1))]
        rounds = [[cpu_seconds([BINARY, "decompose", *ONE_THREAD, *part], path) for part in parts] for _ in range(3)]
        whole, *each = map(statistics.median, zip(*rounds, strict=True))
        row(name, Time(whole), f"{max(each) / statistics.mean(each):.2f}", f"{sum(each) / whole:.2f}")


def billion(_: list[Path]) -> None:
    """One large count: from shards, and from Dask on one and on two worker processes of one thread."""
    from distributed import Client, LocalCluster

    import monideal

    path = generated(BILLION)
    table(f"`{BILLION}`", "components", "wall s", "peak MB")
    start = time.perf_counter()
    total = sum(count(path, "--shard", f"{number}/{SHARDS}") for number in range(1, SHARDS + 1))
    taken = Time(time.perf_counter() - start)
    row(
        f"{SHARDS} shards in turn, all cores",
        total,
        taken,
        f"{peak_megabytes([BINARY, 'decompose', '--count', '--shard', '1/16'], path):.0f}",
    )
    times = []
    for workers in (1, 2):
        loopback = "127.0.0.1:0"
        with (
            LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=loopback,
                worker_dashboard_address=loopback,
            ) as cluster,
            Client(cluster) as client,
        ):
            start = time.perf_counter()
            total = monideal.distributed.count(monideal.Ideal.read(path), client)
            times.append(Time(time.perf_counter() - start))
        row(f"Dask, {workers} worker{'s' * (workers > 1)}", total, times[-1], "")
    row("one worker over two", "", times[0].over(times[1]), "")


def _makespan(tasks: list[tuple[int, float]], workers: int, dispatch: float) -> float:
    """A task is ready when its parent ends. One scheduler hands out tasks, and takes `dispatch` seconds for each."""
    children: dict[int, list[int]] = {}
    for number, (parent, _) in enumerate(tasks):
        children.setdefault(parent, []).append(number)
    ready, idle_at, scheduler, end = [(0.0, task) for task in children[-1]], [0.0] * workers, 0.0, 0.0
    while ready:
        ready_at, task = heapq.heappop(ready)
        scheduler = max(scheduler, ready_at) + dispatch
        done = max(scheduler, idle_at[0]) + tasks[task][1]
        heapq.heapreplace(idle_at, done)
        end = max(end, done)
        for child in children.get(task, []):
            heapq.heappush(ready, (done, child))
    return end


def projection(_: list[Path]) -> None:
    """A projection, not a measurement: the task times of one run, scheduled on many workers at 1 ms a task."""
    lines = output([TIMING, "units", generated(BILLION)]).splitlines()
    tasks = [(int(parent), float(seconds)) for parent, seconds in map(str.split, lines)]
    table("projected speed-up", "64 workers", "1,024 workers")
    for scale in (1, 100, 10_000):
        scaled = [(parent, seconds * scale) for parent, seconds in tasks]
        total = sum(seconds for _, seconds in scaled)
        row(
            f"{len(tasks):,} tasks, times × {scale:,}: {total / 3600:.2f} CPU hours",
            *(f"{total / _makespan(scaled, workers, 0.001):.0f}" for workers in (64, 1024)),
        )
