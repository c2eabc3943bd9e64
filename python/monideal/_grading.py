"""The degrees of the variables, and the Hilbert series that they give."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ._convert import Names, natural

Degrees = Iterable[int] | Mapping[str, int]

_MOST_DEGREE = 2**32


@dataclass(frozen=True)
class ReducedSeries:
    """A Hilbert series in lowest terms. A polynomial maps each degree to its coefficient. `str` gives the whole."""

    numerator: dict[int, int]
    denominator: list[tuple[dict[int, int], int]]
    """Its factors, with their exponents."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


class Grading(NamedTuple):
    """What a ring says beyond the names of its variables. A flaw matters only once the degrees are asked for."""

    weighted: tuple[tuple[str, int], ...] = ()
    """The variables whose degree is not 1."""
    flaw: str | None = None
    commutes: bool = True
    characteristic: int = 0

    def with_degrees(self, degrees: Degrees | None, names: Names) -> Grading:
        if degrees is None:
            return self
        if isinstance(degrees, Mapping):
            by_name = {str(name): degree for name, degree in degrees.items()}
            if missing := [name for name in names if name not in by_name]:
                raise ValueError(f"{missing[0]} has no degree")
            degrees = [by_name[name] for name in names]
        given = list(degrees)
        if len(given) != len(names):
            raise ValueError(f"there are {len(given)} degrees for {len(names)} variables")
        pairs = [(name, natural(degree, f"the degree of {name}")) for name, degree in zip(names, given, strict=True)]
        for name, degree in pairs:
            if not 1 <= degree <= _MOST_DEGREE:
                raise ValueError(f"the degree of {name} is {degree}; it must be from 1 to 2^32")
        return self._replace(weighted=tuple(pair for pair in pairs if pair[1] != 1), flaw=None)

    def is_standard(self) -> bool:
        return not self.weighted and self.commutes and not self.flaw

    def for_writing(self, names: Names) -> tuple[tuple[int, ...] | None, int]:
        return self.degrees(names) if self.is_weighted() else None, self.characteristic

    def is_weighted(self) -> bool:
        return bool(self.weighted) and self.commutes and not self.flaw

    def expect_commuting_variables(self) -> None:
        if not self.commutes:
            raise ValueError("the variables of this ring do not commute, and this is defined for a polynomial ring")

    def degrees(self, names: Names) -> tuple[int, ...]:
        self.expect_commuting_variables()
        if self.flaw:
            raise ValueError(self.flaw)
        weighted = dict(self.weighted)
        return tuple(weighted.get(name, 1) for name in names)


def declared(names: Names, degrees: list[int] | None, flaw: str | None, commutes: bool, characteristic: int) -> Grading:
    """The grading of a ring that was read."""
    pairs = () if degrees is None else zip(names, degrees, strict=True)
    return Grading(tuple(pair for pair in pairs if pair[1] != 1), flaw, commutes, characteristic)


def joined(gradings: list[Grading]) -> Grading:
    """The grading of the ring of several ideals. One that gives a variable no degree takes that of the others."""
    weighted: dict[str, int] = {}
    flaws = [grading.flaw for grading in gradings if grading.flaw]
    for name, degree in (pair for grading in gradings for pair in grading.weighted):
        if weighted.setdefault(name, degree) != degree:
            flaws.append(f"{name} has the degree {weighted[name]} in one ring and {degree} in another")
    primes = sorted({grading.characteristic for grading in gradings} - {0})
    if len(primes) > 1:
        warnings.warn(f"the rings have the characteristics {primes[0]} and {primes[1]}; the result has 0", stacklevel=4)
    commutes = all(grading.commutes for grading in gradings)
    return Grading(tuple(weighted.items()), next(iter(flaws), None), commutes, primes[0] if len(primes) == 1 else 0)
