"""The monomial ideal."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import DTypeLike, NDArray

from . import _native, _sage
from ._convert import (
    Names,
    Variables,
    default_names,
    from_text,
    from_vertices,
    names_of,
    natural,
    read_text,
    to_monomial,
    to_vectors,
)
from ._grading import Degrees, Grading, ReducedSeries, declared, joined
from ._results import Results
from ._rows import Rows, Vector
from ._sage import is_symbolic
from ._sets import as_sets, graph_of, is_graph

Cone = tuple[Vector, Names]

_GENERATORS_SHOWN = 20
_GENERATORS_DRAWN = 1000


class Optimum(NamedTuple):
    """The best weight, and one or all of the vectors that have it."""

    value: int
    solutions: Rows


class Ideal:
    """A monomial ideal in named variables. It is immutable, and holds its minimal generators.

    `generators` is text in any of the command line's formats, exponent rows, an array, SymPy monomials,
    an ideal or monomials of Sage, or a graph, which stands for its edge ideal.
    `variables` is their number, names or symbols, or a text such as "x,y,z"; by default the input decides.
    `degrees` has one for each variable, for the Hilbert series; by default those of a pasted ring, or else all 1.

    Ideals are equal when their variables and their members are. An operation on ideals with different variables
    works in the ring of all of them. In every method, `threads` defaults to all cores, and when `timeout` seconds
    have passed, `TimeoutError` is raised.

    >>> I = Ideal("x^2, x*y, x^3")
    >>> I
    Ideal('x^2, x*y', variables='x,y')
    >>> "x^2*y" in I, I.dimension(), I * Ideal("z")
    (True, 1, Ideal('x^2*z, x*y*z', variables='x,y,z'))
    """

    __slots__ = ("_grading", "_ideal", "_ring", "_variables")
    _grading: Grading
    _ideal: _native.Ideal
    _ring: Any
    _variables: Names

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
    def _of(cls, ideal: _native.Ideal, variables: Names, grading: Grading | None = None, ring: Any = None) -> Ideal:
        made = object.__new__(cls)
        object.__setattr__(made, "_ideal", ideal)
        object.__setattr__(made, "_variables", variables)
        object.__setattr__(made, "_grading", grading or Grading())
        object.__setattr__(
            made, "_ring", ring if ring is not None and set(variables) <= set(ring.variable_names()) else None
        )
        return made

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
        names, vectors = _components(components, None if variables is None else names_of(variables))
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

    @property
    def variables(self) -> Names:
        """The names of the variables of the ring, used or not."""
        return self._variables

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degree of each variable."""
        return self._grading.degrees(self._variables)

    def gens(self) -> Rows:
        """The minimal generators, in descending lexicographic order. The zero ideal has none."""
        return self._rows(self._ideal.generators(), False)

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

    # Decomposition

    def irreducible_decomposition(
        self,
        *,
        algorithm: str = "auto",
        sort: bool = False,
        limit: int | None = None,
        shard: tuple[int, int] = (1, 1),
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Rows:
        """The irreducible components. The zero ideal has one, all zeros, and the unit ideal has none.

        Their order is unspecified unless `sort`. With `shard=(i, n)`, only part i, from 1, of n disjoint parts.
        """
        return self._collect(
            _native.Search.components(self._ideal, algorithm, shard), True, sort, limit, threads, timeout
        )

    def iter_components(self, *, shard: tuple[int, int] = (1, 1), threads: int | None = None) -> Iterator[Vector]:
        """The components one by one, in bounded memory. The search stops when the iterator is dropped."""
        search = _native.Search.components(self._ideal, "auto", shard)
        return Results(search, lambda batch: batch.tuples(0, len(batch)), threads, None)

    def count_components(
        self, *, shard: tuple[int, int] = (1, 1), threads: int | None = None, timeout: float | None = None
    ) -> int:
        """The number of irreducible components, without holding them."""
        return _native.Search.components(self._ideal, "auto", shard).count((threads, timeout))

    def count_components_by_size(self, *, threads: int | None = None, timeout: float | None = None) -> dict[int, int]:
        """The number of irreducible components for each number of generators that one has, in ascending order."""
        return dict(_native.Search.components(self._ideal, "auto", (1, 1)).count_by_size((threads, timeout)))

    def count_primes_by_size(
        self, *, minimal: bool = False, threads: int | None = None, timeout: float | None = None
    ) -> dict[int, int]:
        """The number of associated primes, or only of the minimal ones, for each height that one has."""
        ideal = self._ideal
        search = _native.Search.minimal_primes(ideal, None) if minimal else _native.Search.associated_primes(ideal)
        return dict(search.count_by_size((threads, timeout)))

    def verify(self, components: Any, *, timeout: float | None = None) -> None:
        """Raises `ValueError`, which names the flaw, unless these are exactly the irreducible components."""
        flaw = self._ideal.verify(_components(components, self._variables)[1], self._variables, (None, timeout))
        if flaw:
            raise ValueError(f"this is not the decomposition: {flaw}")

    def alexander_dual(self, at: Any = None, *, threads: int | None = None, timeout: float | None = None) -> Ideal:
        """The dual at a monomial that all generators divide; by default at their lcm."""
        search = _native.Search.alexander_dual(self._ideal, None if at is None else to_monomial(at, self._variables))
        return self._with(_native.Ideal(search.collect(False, None, (threads, timeout))[0]))

    def associated_primes(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> Rows:
        """The associated primes, as sorted rows of 0 and 1."""
        return self._collect(_native.Search.associated_primes(self._ideal), True, True, limit, threads, timeout)

    def minimal_primes(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> Rows:
        """The minimal primes, as sorted rows of 0 and 1."""
        return self._collect(_native.Search.minimal_primes(self._ideal, None), True, True, limit, threads, timeout)

    def primary_decomposition(self, *, threads: int | None = None, timeout: float | None = None) -> list[Ideal]:
        """A primary ideal for each associated prime."""
        return [self._with(component) for component in self._ideal.primary_decomposition((threads, timeout))]

    def socle(self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None) -> Rows:
        """The maximal standard monomials, sorted. There are none if a variable is unused."""
        return self._collect(_native.Search.socle(self._ideal), False, True, limit, threads, timeout)

    def optimize(
        self,
        weights: Iterable[int] | None = None,
        *,
        minimize: bool = False,
        socle: bool = False,
        all_solutions: bool = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Optimum | None:
        """The component, or maximal standard monomial, of the best weight; `None` if there are none at all."""
        search = _native.Search.socle(self._ideal) if socle else _native.Search.components(self._ideal, "auto", (1, 1))
        integers = [1] * len(self._variables) if weights is None else [operator.index(weight) for weight in weights]
        best = search.optimize(integers, minimize, all_solutions, (threads, timeout))
        return None if best is None else Optimum(best[0], self._rows(best[1], not socle))

    def _collect(
        self,
        search: _native.Search,
        are_components: bool,
        sort: bool,
        limit: int | None,
        threads: int | None,
        timeout: float | None,
    ) -> Rows:
        vectors, complete = search.collect(sort, None if limit is None else natural(limit, "limit"), (threads, timeout))
        return self._rows(vectors, are_components, complete)

    def _rows(self, vectors: _native.Vectors, are_components: bool, complete: bool = True) -> Rows:
        ring = self._grading.for_writing(self._variables)
        return Rows(vectors, self._variables, are_components, complete, self._ring, ring)

    # Invariants

    def dimension(self, *, threads: int | None = None, timeout: float | None = None) -> int:
        """The dimension of the quotient ring, which is -1 for the unit ideal."""
        self._grading.expect_commuting_variables()
        dimension = self._ideal.dimension((threads, timeout))
        return -1 if dimension is None else dimension

    def codimension(self, *, threads: int | None = None, timeout: float | None = None) -> int:
        """The number of variables less the dimension."""
        return len(self._variables) - self.dimension(threads=threads, timeout=timeout)

    def degree(self, *, threads: int | None = None, timeout: float | None = None) -> int:
        """The degree of the quotient ring in the standard grading: 1 for the zero ideal, and 0 for the unit ideal."""
        self._grading.expect_commuting_variables()
        if not self._grading.is_standard():
            warnings.warn(
                "this is the degree where every variable has degree 1, not in the ring's own grading", stacklevel=2
            )
        return self._ideal.degree((threads, timeout))

    def hilbert_numerator(self, *, threads: int | None = None, timeout: float | None = None) -> dict[int, int]:
        """The coefficient of each degree in N: the Hilbert series is N(t) over the product of all 1 - t^degree."""
        return dict(_native.hilbert_numerator(self._ideal, self.degrees, (threads, timeout)))

    def hilbert_function(self, last: int, *, threads: int | None = None, timeout: float | None = None) -> list[int]:
        """The number of standard monomials in each degree from 0 to `last`."""
        return _native.hilbert_function(self._ideal, self.degrees, natural(last, "the last degree"), (threads, timeout))

    def hilbert_polynomial(self, *, threads: int | None = None, timeout: float | None = None) -> list[Fraction]:
        """Its coefficients, from the constant up. Raises `ValueError` if the degrees give only a quasi-polynomial."""
        return [Fraction(*pair) for pair in _native.hilbert_polynomial(self._ideal, self.degrees, (threads, timeout))]

    def reduced_hilbert_series(self, *, threads: int | None = None, timeout: float | None = None) -> ReducedSeries:
        """The Hilbert series of the quotient ring, in lowest terms."""
        numerator, factors, text = _native.reduced_hilbert_series(self._ideal, self.degrees, (threads, timeout))
        return ReducedSeries(dict(numerator), [(dict(factor), exponent) for factor, exponent in factors], text)

    def multigraded_hilbert_numerator(self, *, timeout: float | None = None) -> dict[Vector, int]:
        """The coefficient of each exponent vector in the numerator of the multigraded Hilbert series."""
        self._grading.expect_commuting_variables()
        monomials, coefficients = self._ideal.multigraded_hilbert_numerator((None, timeout))
        return dict(zip(monomials.tuples(0, len(monomials)), coefficients, strict=True))

    def euler_characteristic(self, *, timeout: float | None = None) -> int:
        """That of the complex whose facets are the complements of the generators, which must be squarefree."""
        return self._ideal.euler_characteristic((None, timeout))

    def standard_monomials(self) -> Iterator[Vector]:
        """The monomials outside the ideal, by ascending degree. They end only if the ideal is Artinian."""
        return (tuple(monomial) for monomial in self._ideal.standard_monomials())

    def standard_pairs(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> list[Cone]:
        """The largest cones of standard monomials, each as a monomial with no free variable, and the free variables."""
        return self._cones(True, limit, threads, timeout)

    def stanley_decomposition(self, *, limit: int | None = None, timeout: float | None = None) -> list[Cone]:
        """Cones that have each standard monomial exactly once, each as a monomial and its free variables."""
        return self._cones(False, limit, None, timeout)

    def _cones(self, are_pairs: bool, limit: int | None, threads: int | None, timeout: float | None) -> list[Cone]:
        found = self._ideal.cones(are_pairs, None if limit is None else natural(limit, "limit"), (threads, timeout))
        return [(tuple(monomial), tuple(self._variables[place] for place in free)) for monomial, free in found]

    # Arithmetic

    def power(
        self, exponent: int, *, symbolic: bool = False, threads: int | None = None, timeout: float | None = None
    ) -> Ideal:
        """The power; or the intersection of those of the primary components at the minimal primes, if `symbolic`."""
        operation = self._ideal.symbolic_power if symbolic else self._ideal.power
        return self._with(operation(natural(exponent, "the exponent"), (threads, timeout)))

    def join(self, other: Ideal, *, threads: int | None = None, timeout: float | None = None) -> Ideal:
        """The join, in characteristic 0."""
        return self._combined(lambda own, theirs: own.join(theirs, (threads, timeout)), other)._in_characteristic_0()

    def secant(self, copies: int = 2, *, threads: int | None = None, timeout: float | None = None) -> Ideal:
        """The join of so many copies, in characteristic 0."""
        secant = self._ideal.secant(natural(copies, "the number of copies"), (threads, timeout))
        return self._with(secant)._in_characteristic_0()

    def _in_characteristic_0(self) -> Ideal:
        if prime := self._grading.characteristic:
            message = f"this is the result in characteristic 0; in the ring's characteristic {prime} it may differ"
            warnings.warn(message, stacklevel=3)
        return self

    def radical(self) -> Ideal:
        """The ideal with every exponent made 1."""
        return self._with(self._ideal.radical())

    def intersection(self, *others: Ideal) -> Ideal:
        """The intersection with all of these."""
        names, (own, *rest) = self._in_one_ring(*others)
        return self._of(
            own.intersection(rest), names, joined([ideal._grading for ideal in (self, *others)]), self._ring
        )

    def quotient(self, other: Any) -> Ideal:
        """I : J, for an ideal or a monomial J."""
        return self._combined(_native.Ideal.quotient, other)

    def saturation(self, other: Any) -> Ideal:
        """I : J^∞, for an ideal or a monomial J."""
        return self._combined(_native.Ideal.saturation, other)

    def __add__(self, other: Ideal) -> Ideal:
        return self._combined(_native.Ideal.sum, other) if isinstance(other, Ideal) else NotImplemented

    def __mul__(self, other: Ideal) -> Ideal:
        return self._combined(_native.Ideal.product, other) if isinstance(other, Ideal) else NotImplemented

    def __and__(self, other: Ideal) -> Ideal:
        return self.intersection(other) if isinstance(other, Ideal) else NotImplemented

    def __pow__(self, exponent: int) -> Ideal:
        return self.power(exponent)

    def __contains__(self, monomial: Any) -> bool:
        return self._ideal.contains(to_monomial(monomial, self._variables))

    def __le__(self, other: Ideal) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        own, theirs = self._in_one_ring(other)[1]
        return theirs.contains_ideal(own)

    def __lt__(self, other: Ideal) -> bool:
        return self <= other and not other <= self if isinstance(other, Ideal) else NotImplemented

    def _with(self, ideal: _native.Ideal) -> Ideal:
        return self._of(ideal, self._variables, self._grading, self._ring)

    def _in_one_ring(self, *others: Ideal) -> tuple[Names, list[_native.Ideal]]:
        if not all(isinstance(other, Ideal) for other in others):
            raise TypeError("this takes ideals")
        ideals = [self, *others]
        if all(other._variables == self._variables for other in others):
            return self._variables, [ideal._ideal for ideal in ideals]
        names, moved = _native.in_one_ring([ideal._variables for ideal in ideals], [ideal._ideal for ideal in ideals])
        return tuple(names), [_native.Ideal(generators) for generators in moved]

    def _moved_to(self, names: Names) -> Rows:
        found, (_, moved) = Ideal((), names)._in_one_ring(self)
        if found != names:
            raise ValueError(
                f"the variables of the ideal, {', '.join(self._variables)}, are not all among {', '.join(names)}"
            )
        return Rows(moved.generators(), names, False)

    def _combined(self, operation: Callable[[_native.Ideal, _native.Ideal], _native.Ideal], other: Any) -> Ideal:
        if not isinstance(other, Ideal):
            other = Ideal(
                other if isinstance(other, str) or is_symbolic(other) or _sage.is_ideal(other) else [other],
                self._variables,
            )
        names, (own, theirs) = self._in_one_ring(other)
        return self._of(operation(own, theirs), names, joined([self._grading, other._grading]), self._ring)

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

    # Names from Macaulay2 and Sage

    codim = codimension
    dim = dimension
    dual = alexander_dual
    intersect = intersection
    mingens = gens
    minimal_associated_primes = minimal_primes
    normal_basis = standard_monomials
    saturate = saturation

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


def _components(given: Any, names: Names | None) -> tuple[Names, _native.Vectors]:
    return from_text(given, names, as_components=True) if isinstance(given, (str, bytes)) else to_vectors(given, names)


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
