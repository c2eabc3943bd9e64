"""Irreducible decomposition of monomial ideals, minimal hitting sets, and local upper bounds.

>>> import monideal
>>> list(monideal.Ideal("x^2, x*y").irreducible_decomposition(sort=True))
[(1, 0), (2, 1)]
"""

from . import _native, distributed
from ._betti import BettiTable
from ._bounds import OnlineBounds, local_upper_bounds
from ._grading import ReducedSeries
from ._ideal import Ideal, Optimum, frobenius_number, read_components, read_ideals
from ._machine import usable_memory as _usable_memory
from ._online import Change, OnlineDecomposition
from ._regions import boxes, hypervolume
from ._rows import Rows
from ._sets import read_sets
from ._statistics import Effort, Statistics
from ._transversals import count_minimal_transversals, count_minimal_transversals_by_size, minimal_transversals

# The rest is for Python, and for the copy that a growing result takes.
_native.set_memory_limit(_usable_memory() * 3 // 4)

__version__ = _native.VERSION
__all__ = [
    "BettiTable",
    "Change",
    "Effort",
    "Ideal",
    "OnlineBounds",
    "OnlineDecomposition",
    "Optimum",
    "ReducedSeries",
    "Rows",
    "Statistics",
    "boxes",
    "count_minimal_transversals",
    "count_minimal_transversals_by_size",
    "distributed",
    "frobenius_number",
    "hypervolume",
    "local_upper_bounds",
    "minimal_transversals",
    "read_components",
    "read_ideals",
    "read_sets",
]
