"""The weights of elements, as the whole numbers that a search adds."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

_MOST_TOTAL = 2**59


def _exact(element: Hashable, weights: Mapping[Any, Any]) -> Fraction:
    try:
        weight = weights[element]
    except KeyError:
        raise ValueError(f"the element {element!r} has no weight") from None
    if not isinstance(weight, (Real, Decimal)):
        raise TypeError(f"the weight {weight!r} of {element!r} is not a number")
    try:
        # As it is written, so that 0.1 + 0.2 ties with 0.3.
        exact = Fraction(int(weight) if isinstance(weight, bool) else str(weight))
    except ValueError:
        raise ValueError(f"the weight {weight!r} of {element!r} is not a finite number") from None
    if exact < 0:
        raise ValueError(f"the weight {weight!r} of {element!r} is negative")
    return exact


def in_proportion(elements: tuple[Hashable, ...], weights: Mapping[Any, Any]) -> list[int]:
    """Exactly, unless together they have more than 17 digits."""
    if not hasattr(weights, "keys"):
        raise TypeError("weights must map each element to its weight")
    exact = [_exact(element, weights) for element in elements]
    scale = Fraction(math.lcm(*(weight.denominator for weight in exact)))
    if sum(exact) * scale > _MOST_TOTAL:
        scale = Fraction(_MOST_TOTAL) / sum(exact)
    return [round(weight * scale) for weight in exact]
