"""From text, rows, arrays, SymPy and Sage to exponent vectors."""

from __future__ import annotations

import operator
import re
import sys
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable
from os import PathLike
from typing import Any, TypeVar

import numpy as np

from . import _native, _sage
from ._frames import expect_no_mask, from_frame, is_frame
from ._rows import Rows
from ._sage import is_symbolic
from ._sets import graph_of, is_graph

Names = tuple[str, ...]
Variables = int | str | Iterable[Any]
Read = tuple[Names, _native.Vectors]
Element = TypeVar("Element", bound=Hashable)


def default_names(count: int) -> Names:
    return tuple(f"x{number}" for number in range(1, count + 1))


def names_of(variables: Variables) -> Names:
    """From a number of variables, a text such as "x,y,z" or "x_1..x_9", or names or SymPy symbols."""
    if isinstance(variables, str):
        return tuple(_native.parse_variables(variables))
    if not isinstance(variables, Iterable):
        return default_names(natural(variables, "the number of variables"))
    names = tuple(map(str, variables))
    if len(set(names)) < len(names):
        raise ValueError(f"a variable is named twice in {names}")
    return names


def natural(value: Any, place: str) -> int:
    try:
        whole = (
            int(value)
            if isinstance(value, (float, np.floating, np.bool_)) and value % 1 == 0
            else operator.index(value)
        )
    except TypeError:
        kind = ValueError if isinstance(value, (float, np.floating)) else TypeError
        raise kind(f"{place} is {value!r}, which is not a whole number") from None
    if whole < 0:
        raise ValueError(f"{place} is negative: {whole}")
    return whole


def read_text(
    text: str | bytes,
    names: Names | None,
    format: str | None = None,
    *,
    as_components: bool = False,
    initial: bool = False,
    path: str | PathLike[str] = "",
    depth: int = 3,
) -> tuple[Names, _native.Vectors, tuple[list[int] | None, str | None, bool, int]]:
    """Also what the ring says about degrees. Notes become warnings about the call that is `depth` levels up."""
    found, vectors, notes, grading = _native.read(
        text.encode() if isinstance(text, str) else text, as_components, format, names, initial, path
    )
    for note in notes:
        warnings.warn(note, stacklevel=depth)
    return tuple(found), vectors, grading


def from_text(
    text: str | bytes,
    names: Names | None,
    format: str | None = None,
    *,
    as_components: bool = False,
    path: str | PathLike[str] = "",
) -> Read:
    return read_text(text, names, format, as_components=as_components, path=path, depth=5)[:2]


def from_sets(
    sets: Iterable[Iterable[Element]], first: Iterable[Element] = ()
) -> tuple[tuple[Element, ...], _native.Vectors]:
    """The elements, `first` and then the others as they appear, and each set as a row of 0 and 1."""
    numbers = {element: number for number, element in enumerate(first)}
    rows = [[(numbers.setdefault(element, len(numbers)), 1) for element in dict.fromkeys(each)] for each in sets]
    return tuple(numbers), _native.Vectors.from_powers(len(numbers), rows)


def to_vectors(given: Any, names: Names | None) -> Read:
    """The vectors in anything that an ideal can be made of, in the variables `names` if there are any."""
    if isinstance(given, (str, bytes)):
        return from_text(given, names)
    if isinstance(given, Rows):
        return _matched(given._vectors, given.variables, names)
    if (ring := _sage.ring_of(given)) is not None:
        own, vectors = _sage.from_sage(given, ring)
        return _matched(vectors, own, names)
    if is_symbolic(given) and not hasattr(given, "__array__"):
        return _from_sympy([given], names)
    if is_frame(given):
        labels, table = from_frame(given)
        if all(isinstance(label, str) for label in labels):
            return _matched(_from_array(table, None)[1], names_of(labels), names)
        return _from_array(table, names)
    if is_graph(given):
        return from_vertices(*graph_of(given), names)
    expect_no_mask(given)
    if hasattr(given, "__array__") and not hasattr(given, "nrows"):
        return _from_array(np.asarray(given), names)
    items = list(given)
    if len(items) > 2 and all(type(item) is tuple and len(item) == 2 for item in items) and _ascend(items):
        warnings.warn("the pairs were read as exponents; for the edges of a graph, use Ideal.from_graph", stacklevel=3)
    if items and all(isinstance(item, str) for item in items):
        return from_text("<" + ",".join(items) + ">", names)
    if _sage.ring_of(items) is not None:
        return to_vectors(items, names)
    return _from_sympy(items, names) if any(map(is_symbolic, items)) else _from_rows(items, names)


def _ascend(pairs: list[Any]) -> bool:
    return all(type(first) is int and type(second) is int and first < second for first, second in pairs)


def from_vertices(vertices: Iterable[Any], sets: Iterable[Iterable[Any]], names: Names | None) -> Read:
    """Each set as the product of its vertices. One that is the number k is the variable xk."""
    found, vectors = from_sets(sets, vertices)
    own = tuple(f"x{vertex}" if str(vertex).isdigit() else str(vertex) for vertex in found)
    if len(set(own)) < len(own):
        raise ValueError(f"two vertices would both be the variable {Counter(own).most_common(1)[0][0]}")
    names = tuple(sorted(own, key=natural_key)) if names is None else names
    places = {name: place for place, name in enumerate(names)}
    if unknown := set(own) - places.keys():
        raise ValueError(f"{min(unknown)} is not among the variables {', '.join(names)}")
    return names, vectors.moved(len(names), [places[name] for name in own])


def to_monomial(given: Any, names: Names) -> list[int]:
    """The exponents of one monomial, given as text, by SymPy or as a vector."""
    if not isinstance(given, str) and not is_symbolic(given):
        return _row(given, "the monomial", len(names))
    vectors = to_vectors([given], names)[1]
    if len(vectors) != 1:
        raise ValueError(f"{given!r} is not one monomial")
    return list(vectors.tuples(0, 1)[0])


def _named(vectors: _native.Vectors, names: Names | None) -> Read:
    if names is not None and len(names) != vectors.width():
        raise ValueError(f"the rows have {vectors.width()} columns, but there are {len(names)} variables")
    return default_names(vectors.width()) if names is None else names, vectors


def _matched(vectors: _native.Vectors, own: Names, names: Names | None) -> Read:
    """Columns that have names go to the variables of those names. Other names for them all rename them."""
    if names is None or names == own:
        return own, vectors
    places = {name: place for place, name in enumerate(names)}
    if all(name in places for name in own):
        return names, vectors.moved(len(names), [places[name] for name in own])
    if any(places.get(name, place) != place for place, name in enumerate(own)):
        raise ValueError(f"the columns {', '.join(own)} match the variables {', '.join(names)} only in part")
    return _named(vectors, names)


def _row(row: Any, place: str, width: int | None) -> list[int]:
    row = _sage.plain(row)
    if isinstance(row, (str, set, frozenset, dict)) or not isinstance(row, Iterable):
        raise TypeError(f"{place} is {row!r}, which is not a vector of exponents")
    exponents = [
        value if type(value) is int and value >= 0 else natural(value, f"entry {index} of {place}")
        for index, value in enumerate(row)
    ]
    if width not in (None, len(exponents)):
        raise ValueError(f"{place} has {len(exponents)} exponents, but there are {width} variables")
    return exponents


def _from_rows(rows: list[Any], names: Names | None) -> Read:
    width, powers = None if names is None else len(names), []
    for index, row in enumerate(rows):
        exponents = _row(row, f"row {index}", width)
        width = len(exponents)
        powers.append([power for power in enumerate(exponents) if power[1]])
    return _named(_native.Vectors.from_powers(width or 0, powers), names)


def _from_array(array: np.ndarray[Any, Any], names: Names | None) -> Read:
    if array.ndim != 2:
        if array.ndim == 1 and array.dtype.kind in "OU" or array.shape == (0,):
            return to_vectors(array.tolist(), names)
        raise ValueError(f"an array of exponents has two dimensions, not {array.ndim}")
    is_plain = array.dtype.kind in "biu" or (
        array.dtype.kind == "f" and ((array == np.floor(array)) & (array < 2.0**63)).all()
    )
    if array.size == 0 or (is_plain and array.min() >= 0):
        return _named(_native.Vectors.from_array(array.astype(np.uint64)), names)
    return _from_rows(array.tolist(), names)


def natural_key(name: str) -> list[str | int]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split("([0-9]+)", name))]


def _from_sympy(terms: list[Any], names: Names | None) -> Read:
    sympy = sys.modules["sympy"]
    monomials = []
    for term in (sympy.sympify(term, strict=True).as_expr() for term in terms):
        coefficient, monomial = term.as_coeff_Mul()
        powers = {} if monomial == 1 else monomial.as_powers_dict()
        if not all(base.is_Symbol and sympy.S(power).is_Integer and power >= 0 for base, power in powers.items()):
            raise ValueError(f"{term} is not a monomial")
        if coefficient != 0:
            monomials.append([(base.name, int(power)) for base, power in powers.items()])
    used = {name for monomial in monomials for name, _ in monomial}
    names = tuple(sorted(used, key=natural_key)) if names is None else names
    if unknown := used - set(names):
        raise ValueError(f"{min(unknown)} is not among the variables {', '.join(names)}")
    places = {name: place for place, name in enumerate(names)}
    return names, _native.Vectors.from_powers(
        len(names), [[(places[name], power) for name, power in m] for m in monomials]
    )


def to_components(given: Any, names: Names | None) -> tuple[Names, _native.Vectors]:
    return from_text(given, names, as_components=True) if isinstance(given, (str, bytes)) else to_vectors(given, names)
