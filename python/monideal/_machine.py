"""The memory that this process may take, under Slurm and Docker too."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_WHERE_UNKNOWN = 2**35


def _group_limits(root: Path) -> Iterator[int]:
    """Those of each control group above this process, in either version of Linux's interface."""
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            top, file = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
            own = PurePosixPath(name.lstrip("/"))
            for group in (own, *own.parents):
                with suppress(OSError, ValueError):
                    yield int((root / "sys/fs/cgroup" / top / group / file).read_text())


def usable_memory(root: Path = Path("/")) -> int:
    """The least of the machine's memory, the limits of its container or job, and half of `ulimit -v`."""
    limits = list(_group_limits(root))
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(ImportError):
        import resource

        # A vector that grows needs its old and its new addresses at once.
        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0] // 2)
    return min((limit for limit in limits if limit > 0), default=_WHERE_UNKNOWN)
