"""The monomial ideal: how one is made, shown and stored. Its operations are in the classes that it inherits."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from numpy.typing import DTypeLike, NDArray

from . import _native, _sage
from ._arithmetic import Arithmetic
from ._betti import Resolution
from ._convert import (
    Names,
    Variables,
    default_names,
    from_text,
    from_vertices,
    names_of,
    natural,
    read_text,
    to_components,
    to_monomial,
    to_vectors,
)
from ._decomposition import Optimum as Optimum  # noqa: PLC0414 (pickles name it here)
from ._grading import Degrees, Grading, declared
from ._invariants import Invariants
from ._questions import Questions
from ._rows import Rows
from ._sage import is_symbolic
from ._sets import as_sets, graph_of, is_graph

_GENERATORS_SHOWN = 20
_GENERATORS_DRAWN = 1000


class Ideal(Questions, Invariants, Resolution, Arithmetic):
    """A monomial ideal in named variables. It is immutable, and holds its minimal generators.

    `generators` is text in any of the command line's formats, exponent rows, an array, SymPy monomials,
    an ideal or monomials of Sage, or a graph, which stands for its edge ideal.
    `variables` is their number, names or symbols, or a text such as "x,y,z"; by default the input decides.
    `degrees` has one for each variable, for Hilbert series and Betti numbers; by default the ring's, or else all 1.

    Ideals are equal when their variables and their members are. An operation on ideals with different variables
    works in the ring of all of them. In every method, `threads` defaults to all cores, and when `timeout` seconds
    have passed, `TimeoutError` is raised.

    >>> I = Ideal("x^2, x*y, x^3")
    >>> I
    Ideal('x^2, x*y', variables='x,y')
    >>> "x^2*y" in I, I.dimension(), I * Ideal("z")
    (True, 1, Ideal('x^2*z, x*y*z', variables='x,y,z'))
    """

    __slots__ = ()

    def __new__(
        cls,
        generators: Any = (),
        variables: Variables | None = None,
        *,
        format: str | None = None,
        degrees: Degrees | None = None,
    ) -> Ideal:
        names, grading = None if variables is None else names_of(variables), Grading()
        sage_ring = generators._ring if isinstance(generators, (Ideal, Rows)) else _sage.ring_of(generators)
        if isinstance(generators, Ideal):
            generators, grading = (
                generators.gens() if names is None else generators._moved_to(names),
                generators._grading,
            )
        if isinstance(generators, Rows) and generators._are_components:
            raise ValueError("these rows are components, not generators; see Ideal.from_components")
        if format is None and not isinstance(generators, (str, bytes)):
            names, vectors = to_vectors(generators, names)
            if sage_ring is not None and grading == Grading():
                field = _sage.characteristic_of(sage_ring)
                grading = declared(sage_ring.variable_names(), _sage.degrees_of(sage_ring), None, True, field)
        else:
            names, vectors, ring = read_text(generators, names, format)
            grading = declared(names, *ring)
        return cls._of(_native.Ideal(vectors), names, grading.with_degrees(degrees, names), sage_ring)

    @classmethod
    def read(
        cls,
        path: str | PathLike[str],
        variables: Variables | None = None,
        *,
        format: str | None = None,
        initial: bool = False,
    ) -> Ideal:
        """The ideal in a file. With `initial`, or for a `.gro` file, negative entries of a matrix count as 0."""
        given = None if variables is None else names_of(variables)
        names, vectors, ring = read_text(Path(path).read_bytes(), given, format, initial=initial, path=path)
        return cls._of(_native.Ideal(vectors), names, declared(names, *ring))

    @classmethod
    def from_components(cls, components: Any, variables: Variables | None = None) -> Ideal:
        """The intersection of irreducible ideals, each given as a row with 0 for an absent variable."""
        names, vectors = to_components(components, None if variables is None else names_of(variables))
        return cls._of(
            _native.Ideal.from_components(vectors),
            names,
            ring=components._ring if isinstance(components, Rows) else None,
        )

    @classmethod
    def from_facets(
        cls,
        facets: Iterable[Iterable[Any]],
        variables: Variables | None = None,
        *,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Ideal:
        """The Stanley-Reisner ideal of a simplicial complex. A vertex that is the number k is the variable xk.

        >>> Ideal.from_facets([[1, 2], [2, 3]])
        Ideal('x1*x3', variables='x1,x2,x3')
        """
        names, vectors = from_vertices((), as_sets(facets), None if variables is None else names_of(variables))
        return cls._of(_native.Ideal.from_facets(vectors, (threads, timeout)), names)

    @classmethod
    def from_graph(cls, graph: Any, variables: Variables | None = None) -> Ideal:
        """The edge ideal of a graph of networkx, Sage or igraph, of a list of edges or hyperedges, or of graph6.

        Each vertex has a variable, isolated ones too. A vertex that is the number k is the variable xk.

        >>> Ideal.from_graph([(1, 2), (2, 3)])
        Ideal('x1*x2, x2*x3', variables='x1,x2,x3')
        """
        if isinstance(graph, (str, bytes)):
            return cls(graph, variables, format="graph6")
        vertices, edges = graph_of(graph) if is_graph(graph) else ([], as_sets(graph))
        names, vectors = from_vertices(vertices, edges, None if variables is None else names_of(variables))
        return cls._of(_native.Ideal(vectors), names)

    # The ideal itself

    def gens(self) -> Rows:
        """The minimal generators, in descending lexicographic order. The zero ideal has none."""
        return self._rows(self._ideal.generators(), False)

    mingens = gens

    def ngens(self) -> int:
        """The number of minimal generators."""
        return len(self.gens())

    def is_zero(self) -> bool:
        """Whether there are no generators."""
        return self.ngens() == 0

    def is_unit(self) -> bool:
        """Whether this is the whole ring."""
        return self._ideal.is_unit()

    def is_squarefree(self) -> bool:
        """Whether no minimal generator has an exponent above 1."""
        return self._ideal.is_squarefree()

    def is_generic(self) -> bool:
        """Whether no variable has the same exponent, other than 0, in two minimal generators."""
        return self._ideal.is_generic()

    def is_artinian(self) -> bool:
        """Whether the ideal contains a power of every variable."""
        return self._ideal.is_artinian()

    def to_string(self, format: str = "text") -> str:
        """The minimal generators in one of the command line's formats."""
        return self.gens().to_string(format)

    def to_sympy(self) -> list[Any]:
        """The minimal generators as SymPy monomials."""
        return self.gens().to_sympy()

    def to_sage(self, ring: Any = None) -> Any:
        """The ideal in a ring of Sage, whose variables are found by name.

        By default that is the ring that it came from, or else a new one over the rationals.
        """
        ring = _sage.ring_or_default(self._ring if ring is None else ring, self._variables)
        return ring.ideal(self.gens().to_sage(ring))

    def _moved_to(self, names: Names) -> Rows:
        found, (_, moved) = Ideal((), names)._in_one_ring(self)
        if found != names:
            raise ValueError(
                f"the variables of the ideal, {', '.join(self._variables)}, are not all among {', '.join(names)}"
            )
        return Rows(moved.generators(), names, False)

    def _as_ideal(self, other: Any) -> Any:
        if isinstance(other, Ideal):
            return other
        is_whole = isinstance(other, str) or is_symbolic(other) or _sage.is_ideal(other)
        return Ideal(other if is_whole else [other], self._variables)

    # Pictures and steps

    def plot(self, axes: str | Iterable[Any] | None = None, at: Any = None) -> str:
        """The staircase along up to three variables, as SVG. The monomial `at` fixes the others; by default at 0."""
        names = self._variables if axes is None else names_of(axes)
        if unknown := set(names) - set(self._variables):
            raise ValueError(f"{min(unknown)} is not among the variables {', '.join(self._variables)}")
        fixed = [0] * len(self._variables) if at is None else to_monomial(at, self._variables)
        return self._ideal.plot(self._variables, [self._variables.index(name) for name in names], fixed)

    def explain(self, algorithm: str = "incremental", format: str = "text") -> str:
        """The steps of the paper's "recursive" or "incremental" algorithm, as "text" or "latex"."""
        return self._ideal.explain(self._variables, algorithm, format)

    def _repr_svg_(self) -> str | None:
        return self.plot() if 1 <= len(self._variables) <= 3 and self.ngens() <= _GENERATORS_DRAWN else None

    # As a value

    def __eq__(self, other: object) -> bool:
        return (
            (self._variables, self._ideal) == (other._variables, other._ideal)
            if isinstance(other, Ideal)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((self._variables, self._ideal))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an Ideal is immutable")

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return self.gens().__array__(dtype, copy)

    def __reduce__(self) -> tuple[Any, ...]:
        numbered = Rows(self._ideal.generators(), default_names(len(self._variables)), False)
        if self._grading == Grading():
            return _unpickle, (1, self._variables, numbered.to_string())
        if not self._grading.characteristic:
            return _unpickle, (2, self._variables, numbered.to_string(), *self._grading[:3])
        return _unpickle, (3, self._variables, numbered.to_string(), *self._grading)

    def __repr__(self) -> str:
        generators = self.gens()
        shown = [
            "*".join(
                name if power == 1 else f"{name}^{power}"
                for name, power in zip(self._variables, row, strict=True)
                if power
            )
            or "1"
            for row in generators[:_GENERATORS_SHOWN]
        ]
        if len(generators) > len(shown):
            shown.append(f"... {len(generators) - len(shown)} more")
        text = ", ".join(shown) if shown not in ([], ["1"]) else f"<{len(shown)}>"
        degrees = f", degrees={self.degrees}" if self._grading.is_weighted() else ""
        return f"Ideal({text!r}, variables={','.join(self._variables)!r}{degrees})"


def _unpickle(version: int, variables: Names, text: str, *grading: Any) -> Ideal:
    if version not in (1, 2, 3):
        raise ValueError("this ideal was pickled by a newer monideal")
    generators = from_text(text, default_names(len(variables)), "text")[1]
    return Ideal._of(_native.Ideal(generators), variables, Grading(*grading))


def read_ideals(
    path: str | PathLike[str], variables: Variables | None = None, *, format: str | None = None
) -> Iterator[Ideal]:
    """The ideals, graphs or complexes of a file that has many, one at a time, as the command's `--each` reads them."""
    entries = _native.Entries(path, format, None if variables is None else names_of(variables))

    def ideals() -> Iterator[Ideal]:
        for found, vectors, notes, ring in iter(entries.read_next, None):
            for note in notes:
                warnings.warn(note, stacklevel=2)
            yield Ideal._of(_native.Ideal(vectors), tuple(found), declared(tuple(found), *ring))

    return ideals()


def read_components(
    path: str | PathLike[str], variables: Variables | None = None, *, format: str | None = None
) -> Rows:
    """The results in a file of components, or in the folder of a complete run, which has its own variables."""
    if Path(path).is_dir():
        found, vectors, are_components = _native.Folder.read(path)
        return Rows(vectors, tuple(found), are_components)
    given = None if variables is None else names_of(variables)
    names, vectors = from_text(Path(path).read_bytes(), given, format, as_components=True, path=path)
    return Rows(vectors, names, True)


def frobenius_number(numbers: Iterable[int], *, threads: int | None = None, timeout: float | None = None) -> int:
    """The largest integer that is no sum of the numbers. Three or more very large ones need the program 4ti2."""
    return _native.frobenius_number([natural(number, "a number") for number in numbers], (threads, timeout))
