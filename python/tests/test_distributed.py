"""A real scheduler and real worker processes, on loopback."""

import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from distributed import Client

import monideal

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """A client, and the processes of its two workers."""
    address = ["--scheduler-file", str(tmp_path / "scheduler.json")]
    worker = ["dask_worker", "--no-nanny", "--nthreads", "1", "--local-directory", str(tmp_path)]
    commands = [["dask_scheduler", "--port", "0"], worker, worker]
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.{name}", *flags, *address, *LOOPBACK], stderr=subprocess.DEVNULL
        )
        for name, *flags in commands
    ]
    try:
        with Client(scheduler_file=address[1], timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def kill_when_busy(client, process):
    """Kills the worker in the middle of a task, and returns the thread that does it."""

    def watch():
        address = next(address for address, pid in client.run(os.getpid).items() if pid == process.pid)
        deadline = time.monotonic() + 60
        while not client.processing().get(address) and time.monotonic() < deadline:
            time.sleep(0.005)
        time.sleep(0.03)
        process.send_signal(signal.SIGKILL)

    thread = threading.Thread(target=watch)
    thread.start()
    return thread


def test_a_count_survives_a_killed_worker(cluster, generic):
    (client, workers), ideal = cluster, generic(14, 100)
    killer = kill_when_busy(client, workers[0])
    count = monideal.distributed.count(ideal, client)
    assert len(client.nthreads()) == 1, "the worker must have died during the run"
    killer.join()
    assert count == ideal.count_components()


def test_parts_survive_a_killed_worker(cluster, generic, tmp_path):
    (client, workers), ideal = cluster, generic(11, 110)
    killer = kill_when_busy(client, workers[1])
    count = monideal.distributed.write(ideal, tmp_path / "run", client, format="rows")
    assert len(client.nthreads()) == 1, "the worker must have died during the run"
    killer.join()
    written, expected = (
        np.asarray(monideal.read_components(tmp_path / "run")),
        np.asarray(ideal.irreducible_decomposition()),
    )
    assert count == len(written)
    mix = np.random.default_rng(1).integers(2**62, size=11)
    assert (np.sort(written @ mix) == np.sort(expected @ mix)).all()
    assert not list((tmp_path / "run").glob(".tmp*"))


def test_dask_goes_on_from_the_command_line(shell_in, generic):
    ideal = generic(9, 70)
    (shell_in / "ideal.m2").write_text(ideal.to_string("m2"))
    stopped = subprocess.run(["monideal", "decompose", "ideal.m2", "--folder", "run", "--timeout", "2ms"], check=False)
    assert stopped.returncode == 1
    assert monideal.distributed.write(ideal, "run") == ideal.count_components()
    subprocess.run(["monideal", "verify", "ideal.m2", "run"], check=True)
    with pytest.raises(ValueError, match="another ideal"):
        monideal.distributed.write(generic(3, 5), "run")


def test_degenerate_ideals_on_a_local_cluster(tmp_path):
    assert monideal.distributed.count(monideal.Ideal([], 2)) == 1
    assert monideal.distributed.count(monideal.Ideal("<1>", 2), folder=tmp_path / "count") == 0


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="there is no affinity here")
def test_the_local_cluster_keeps_to_the_cores_that_it_may_use():
    code = """
import os
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
from monideal._cluster import local_client
with local_client() as client:
    print(sum(client.nthreads().values()))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "1\n"
