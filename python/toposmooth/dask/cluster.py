"""The cluster that the command runs on."""
from __future__ import annotations

import asyncio
import contextlib
import logging
import time
from typing import Any, Iterator

import dask
import distributed

from ..progress import Progress

LOOPBACK = "127.0.0.1"
POLL_SECONDS, STOP_SECONDS = 0.1, 0.5

# A terminal sends it to the workers too, but it is for the command to end them.
LEAVE_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"

# What waits for a later task goes to disk early, which leaves a worker's memory to its tile.
LOCAL_SETTINGS = {
    "distributed.worker.memory.target": 0.05,
    "distributed.p2p.comm.buffer": "32 MiB",
    "distributed.p2p.storage.buffer": "32 MiB",
    "distributed.worker.profile.enabled": False,
    "distributed.admin.large-graph-warning-threshold": "1 GB",
}


async def stop_workers(cluster: Any) -> None:
    """Without waiting for the tiles that they may be in."""
    await asyncio.gather(*(nanny.close(timeout=STOP_SECONDS) for nanny in cluster.workers.values()),
                         return_exceptions=True)


@contextlib.contextmanager
def local_cluster(workers: int | None, memory_limit: int | str) -> Iterator[Any]:
    """New processes, which listen on loopback alone."""
    with dask.config.set(LOCAL_SETTINGS), distributed.LocalCluster(
            n_workers=workers or dask.system.CPU_COUNT, threads_per_worker=1,
            memory_limit=memory_limit, host=LOOPBACK, dashboard_address=f"{LOOPBACK}:0",
            worker_dashboard_address=f"{LOOPBACK}:0", scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL, preload=[LEAVE_CTRL_C]) as cluster:
        try:
            yield cluster
        except BaseException:
            cluster.sync(stop_workers, cluster)
            raise


@contextlib.contextmanager
def connected(address: str | None, workers: int | None, memory_limit: int | str) -> Iterator[Any]:
    """A client of that scheduler, or else of a local one. Closing it gives up whatever is
    unfinished."""
    with contextlib.ExitStack() as stack:
        scheduler = address or stack.enter_context(local_cluster(workers, memory_limit))
        yield stack.enter_context(distributed.Client(scheduler))


def computed(client: Any, result: Any, milestones: list[Any], progress: Progress) -> Any:
    """Computes the result, and reports the share of the milestones that have been passed."""
    last, *futures = client.compute([result, *milestones])
    shown = 0.0
    while not last.done():
        shown = max(shown, sum(future.done() for future in futures) / (len(futures) + 1))
        progress(shown)
        time.sleep(POLL_SECONDS)
    value = last.result()
    progress(1.0)
    return value
