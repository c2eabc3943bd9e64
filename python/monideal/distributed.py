"""Decomposition on a Dask cluster. It needs the extra `monideal[distributed]`.

Each worker gets the ideal once. A task works on one unit of the search for a while, and hands back a count or the
receipt of a part file, with the units that it did not finish. Results never pass through the client.
"""

from __future__ import annotations

from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._ideal import Ideal

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["count", "write"]


def count(ideal: Ideal, client: Client | None = None, *, folder: str | PathLike[str] | None = None) -> int:
    """The number of irreducible components, found on the workers of `client` or else on a local cluster.

    With a `folder` that all workers see, finished work is recorded there, and the same call goes on from it.
    """
    return _run(ideal, client, folder, None)


def write(ideal: Ideal, folder: str | PathLike[str], client: Client | None = None, *, format: str = "text") -> int:
    """Writes the irreducible components as part files to a folder that all workers see, and returns their number.

    `format` is "text" or "rows". The folder is that of `monideal decompose --folder`: either can go on from where
    the other stopped, and `monideal verify` and `read_components` read it.
    """
    return _run(ideal, client, folder, format)


def _run(ideal: Ideal, client: Client | None, folder: str | PathLike[str] | None, format: str | None) -> int:
    try:
        from . import _cluster
    except ImportError as error:
        raise ImportError("this needs Dask: pip install 'monideal[distributed]'") from error
    work = _cluster.Work(ideal, format, None if folder is None else Path(folder).absolute())
    job = work.job()
    if work.folder is None:
        return sum(int(found) for found in _cluster.outcomes(work, job, job.units(), client))
    with (
        closing(_native.Folder(work.folder, job)) as record,
        closing(_cluster.outcomes(work, job, record.remaining(), client)) as receipts,
    ):
        for receipt in receipts:
            record.accept(str(receipt))
        return record.results()
