"""The results of a search, one by one."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, NoReturn, TypeVar

from . import _native

Result = TypeVar("Result")


class Results(Generator[Result, None, None]):
    """The search starts with the first result that is asked for, and stops when this is closed or dropped.

    A plain generator would look finished once an exception had passed through it, and a part would pass for the whole.
    """

    def __init__(
        self,
        search: _native.Search,
        unpack: Callable[[_native.Vectors], Iterable[Result]],
        threads: int | None,
        timeout: float | None,
    ) -> None:
        self._search: _native.Search | None = search
        self._stream: _native.Stream | None = None
        self._batch: Iterator[Result] = iter(())
        self._unpack, self._threads, self._time_left = unpack, threads, timeout
        self._is_broken = False

    def __next__(self) -> Result:
        for result in self._batch:
            return result
        if self._is_broken:
            raise RuntimeError("the search was stopped before its end, so its results are not all; start it again")
        if self._search is None:
            raise StopIteration
        self._is_broken = True
        batch = self._next_batch(self._search)
        if batch is None:
            self.close()
        else:
            self._batch, self._is_broken = iter(batch), False
        return next(self)

    def _next_batch(self, search: _native.Search) -> Iterable[Result] | None:
        """Only the time in here counts towards the timeout, and not what the reader does with the results."""
        start, stream = time.monotonic(), self._stream or search.stream((self._threads, None))
        self._stream = None
        if self._time_left == 0:
            raise TimeoutError("the time limit passed")
        vectors = stream.next_batch(self._time_left)
        self._stream, batch = stream, None if vectors is None else self._unpack(vectors)
        if self._time_left is not None:
            self._time_left = max(0.0, self._time_left - (time.monotonic() - start))
        return batch

    def close(self) -> None:
        self._search, self._stream, self._batch, self._is_broken = None, None, iter(()), False

    def send(self, value: None) -> Result:
        return next(self)

    def throw(self, error: Any, value: Any = None, traceback: Any = None) -> NoReturn:
        self.close()
        raise error
