"""The public names of the package."""

from . import _native, distributed
from ._betti import BettiTable
from ._bounds import OnlineBounds, local_upper_bounds
from ._formula import Formula, read_sets
from ._grading import ReducedSeries
from ._ideal import Ideal, Optimum, frobenius_number, read_components, read_ideals
from ._kept import Transversals
from ._online import Change, OnlineDecomposition
from ._regions import boxes, hypervolume, hypervolume_contributions
from ._rows import Rows
from ._statistics import Effort, Statistics
from ._transversals import (
    count_minimal_transversals,
    count_minimal_transversals_by_element,
    count_minimal_transversals_by_size,
    minimal_transversals,
    sample_minimal_transversals,
)

__version__ = _native.VERSION
__all__ = [
    "BettiTable",
    "Change",
    "Effort",
    "Formula",
    "Ideal",
    "OnlineBounds",
    "OnlineDecomposition",
    "Optimum",
    "ReducedSeries",
    "Rows",
    "Statistics",
    "Transversals",
    "boxes",
    "count_minimal_transversals",
    "count_minimal_transversals_by_element",
    "count_minimal_transversals_by_size",
    "distributed",
    "frobenius_number",
    "hypervolume",
    "hypervolume_contributions",
    "local_upper_bounds",
    "minimal_transversals",
    "read_components",
    "read_ideals",
    "read_sets",
    "sample_minimal_transversals",
]
