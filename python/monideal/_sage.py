"""To and from Sage's polynomial rings. Sage is imported only to make a ring where the user has given none."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _native

Powers = list[tuple[int, int]]
_POLYNOMIAL_RINGS = ("MPolynomialRing", "PolynomialRing")


def _is_of_sage(value: object) -> bool:
    return type(value).__module__.startswith("sage.")


def is_polynomial(value: Any) -> bool:
    """Whether it is an element of some ring of Sage that has variables: no number, vector or matrix."""
    return _is_of_sage(value) and hasattr(value, "variables") and not hasattr(value, "nrows")


def is_symbolic(value: object) -> bool:
    """Whether it is Sage's or SymPy's. They are not imported for this: without them, there are no such values."""
    return is_polynomial(value) or ("sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic))


def is_ideal(value: Any) -> bool:
    return _is_of_sage(value) and hasattr(value, "gens") and hasattr(value, "ring") and not hasattr(value, "__len__")


def is_graph(value: Any) -> bool:
    return _is_of_sage(value) and hasattr(value, "edge_iterator")


def plain(value: Any) -> Any:
    """With Python's own numbers and lists for Sage's, which NumPy would round or refuse."""
    if "sage.rings.integer" not in sys.modules:
        return value
    if isinstance(value, (list, tuple)) or (_is_of_sage(value) and hasattr(value, "is_dense")):
        return [plain(item) for item in value]
    if not _is_of_sage(value):
        return value
    if "Infinity" in type(value).__name__ or (hasattr(value, "is_infinity") and value.is_infinity()):
        return math.inf if value > 0 else -math.inf
    if hasattr(value, "exact_rational"):
        return float(value) if value.precision() <= sys.float_info.mant_dig else plain(value.exact_rational())
    if type(value).__name__ in ("Integer", "Rational"):
        numerator, denominator = int(value.numerator()), int(value.denominator())
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if type(value).__name__.startswith("IntegerMod"):
        return int(value)
    return float(value) if type(value).__name__.startswith("RealDouble") else value


def ring_of(given: Any) -> Any:
    """The ring of an ideal, a monomial or a list of monomials of Sage, and `None` for anything else."""
    if is_ideal(given):
        return given.ring()
    items = given if isinstance(given, (list, tuple)) else [given]
    return next((item.parent() for item in items if is_polynomial(item)), None)


def degrees_of(ring: Any) -> list[int]:
    return [int(variable.degree()) for variable in ring.gens()]


def characteristic_of(ring: Any) -> int:
    """That of a field. Anything else gets a warning, and counts as 0."""
    if ring.base_ring().is_field():
        return int(ring.characteristic())
    warnings.warn(
        f"{ring.base_ring()} is no field; primes, dimension and the like are those over a field", stacklevel=3
    )
    return 0


def from_sage(given: Any, ring: Any) -> tuple[tuple[str, ...], _native.Vectors]:
    if not type(ring).__name__.startswith(_POLYNOMIAL_RINGS) or not ring.is_commutative():
        raise ValueError(f"{ring} is not a commutative polynomial ring")
    rows = []
    for generator in given.gens() if is_ideal(given) else given if isinstance(given, (list, tuple)) else [given]:
        terms = ring.coerce(generator).dict()
        if len(terms) > 1:
            raise ValueError(f"{generator} is not a monomial")
        for exponents, coefficient in terms.items():
            if not coefficient.is_unit():
                raise ValueError(f"the coefficient of {generator} is no unit in {ring.base_ring()}")
            powers = exponents.sparse_iter() if hasattr(exponents, "sparse_iter") else [(0, exponents)]
            rows.append([(int(variable), int(exponent)) for variable, exponent in powers])
    return tuple(ring.variable_names()), _native.Vectors.from_powers(ring.ngens(), rows)


def ring_or_default(ring: Any, names: Sequence[str]) -> Any:
    if ring is not None:
        return ring
    try:
        import sage.all  # noqa: F401
    except ImportError:
        import sage.all__sagemath_categories  # noqa: F401
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
    from sage.rings.rational_field import QQ

    return PolynomialRing(QQ, len(names), list(names))


def monomials(rows: list[Powers], names: Sequence[str], ring: Any) -> list[Any]:
    """The variables are found by name."""
    variables = dict(zip(ring.variable_names(), ring.gens(), strict=True))
    if unknown := [name for name in names if name not in variables]:
        raise ValueError(f"{unknown[0]} is not a variable of {ring}")
    found = []
    for row in rows:
        product = ring.one()
        for variable, exponent in row:
            product *= variables[names[variable]] ** exponent
        found.append(product)
    return found


def irreducible_ideals(rows: list[Powers], names: Sequence[str], ring: Any) -> list[Any]:
    powers = list({power for row in rows for power in row})
    made = dict(zip(powers, monomials([[power] for power in powers], names, ring), strict=True))
    return [ring.ideal([made[power] for power in row]) for row in rows]
