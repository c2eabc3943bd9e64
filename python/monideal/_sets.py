"""Families of sets, as Python's libraries hold them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _sage
from ._frames import expect_no_mask, from_frame, has_masked_entries, is_frame

Family = Iterable[Iterable[Any]]


class Marks:
    """A matrix with a row for each set. It stays an array for as long as nobody iterates over it."""

    def __init__(self, labels: Sequence[Any], table: NDArray[np.bool_]) -> None:
        self._labels, self._table = labels, table

    def __iter__(self) -> Iterator[list[Any]]:
        return ([self._labels[column] for column in np.flatnonzero(row).tolist()] for row in self._table)

    def packed(self) -> tuple[tuple[Any, ...], _native.Vectors] | None:
        """The elements that are in some set, and the sets; unless two columns are the same element."""
        used = np.flatnonzero(self._table.any(axis=0))
        elements = tuple(self._labels[column] for column in used.tolist())
        if len(set(elements)) < len(elements):
            return None
        return elements, _native.Vectors.from_array(self._table[:, used].astype(np.uint64, order="C"))


def _note(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def as_sets(given: Any) -> Family:
    """The sets of a graph, a dict, a table or a matrix of 0 and 1. Anything else is its own."""
    if isinstance(given, (str, bytes, PathLike)):
        raise TypeError("the sets are an iterable of iterables; monideal.read_sets reads a file")
    if is_graph(given):
        return graph_of(given)[1]
    if isinstance(given, Mapping):
        return _of_mapping(given)
    if hasattr(given, "tocsr"):
        marks = given.tocsr() != 0
        return [marks.indices[start:end].tolist() for start, end in pairwise(marks.indptr)]
    if is_frame(given):
        return _of_table(*from_frame(given))
    if has_masked_entries(given):
        sets = [np.ma.compressed(row).tolist() for row in given]
        if all(map(_are_bits, sets)):
            expect_no_mask(given)
        return sets
    if hasattr(given, "__array__") and np.ndim(given) == 2 and not hasattr(given, "nrows"):
        return _of_table(range(np.shape(given)[1]), np.asarray(given))
    sets = list(given)
    rows = (_sage.plain(row) for row in sets)
    if sets and all(
        isinstance(row, (list, tuple, np.ndarray)) and len(row) == len(sets[0]) > 2 and _are_bits(row) for row in rows
    ):
        return _of_table(range(len(sets[0])), np.array(_sage.plain(sets)))
    return sets


def is_graph(given: Any) -> bool:
    """Whether it is a graph of networkx, Sage or igraph, or the edges of one of networkx."""
    is_view = type(given).__module__.startswith("networkx") and "Edge" in type(given).__name__
    has_edges = hasattr(given, "nodes") and callable(getattr(given, "edges", None))
    return is_view or has_edges or _sage.is_graph(given) or hasattr(given, "get_edgelist")


def graph_of(given: Any) -> tuple[list[Any], list[Any]]:
    """The vertices, as far as they are known, and the edges without their data."""
    if _sage.is_graph(given):
        return list(given), list(given.edge_iterator(labels=False))
    if hasattr(given, "get_edgelist"):
        return list(range(given.vcount())), given.get_edgelist()
    if hasattr(given, "nodes"):
        return list(given.nodes), list(given.edges())
    return [], [edge[:2] for edge in given]


def _are_bits(row: Iterable[Any]) -> bool:
    return all(isinstance(cell, (int, float, np.number, np.bool_)) and cell in (0, 1) for cell in row)


def _of_mapping(given: Mapping[Any, Any]) -> Family:
    values = list(given.values())
    if not all(isinstance(value, Iterable) and not isinstance(value, (str, Mapping)) for value in values):
        return given
    sets = [list(value) for value in values]
    if any(sets) and all(element in given for each in sets for element in each):
        _note("the values of the dict were read as the sets; for a graph's adjacency lists, pass networkx.Graph(it)")
    return sets


def _of_table(labels: Sequence[Any], table: NDArray[Any]) -> Family:
    has_names = any(isinstance(label, str) for label in labels)
    is_numeric = table.dtype.kind in "biuf"
    are_bits = table.size > 0 and (((table == 0) | (table == 1)).all() if is_numeric else _are_bits(table.flat))
    if are_bits and (table.dtype.kind == "b" or len(labels) > 2):
        return Marks(labels, table.astype(bool, copy=False))
    if are_bits and (len(table) > 1 or has_names):
        _note("0 and 1 were read as elements; for a row of 0 and 1 for each set, pass an array of bool")
    return [[cell for cell in row if not _is_padding(cell)] for row in table.tolist()]


def _is_padding(cell: object) -> bool:
    return cell is None or type(cell).__name__ == "NAType" or cell != cell
