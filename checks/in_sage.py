"""Compare with Sage's own answers, in a Python that has monideal and passagemath-singular: in_sage.py."""

import math
import pickle
import random
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import sage.all__sagemath_singular as sage

from common import Tally, random_rows
from monideal import Ideal, OnlineBounds, hypervolume, local_upper_bounds, minimal_transversals


def same_ideals(ours: list[Any], theirs: list[Any]) -> bool:
    return len(ours) == len(theirs) and all(ideal in theirs for ideal in ours)


def betti_numbers(ideal: Any) -> dict[tuple[int, int], int]:
    weights = [variable.degree() for variable in ideal.ring().gens()]
    resolution = ideal.ring().ideal(ideal.interreduced_basis()).graded_free_resolution(degrees=weights)
    degrees = (resolution.shifts(index) for index in range(len(weights) + 1))
    return Counter((index, int(degree)) for index, shifts in enumerate(degrees) for degree in shifts)


def check_answers(ring: Any, rng: random.Random, tally: Tally) -> None:
    rows = [row for row in random_rows(rng, ring.ngens(), rng.randint(2, 7), 3) if any(row)] or [[1] * ring.ngens()]
    own = ring.ideal([-ring.monomial(*row) for row in rows])
    ideal, (first, *_) = Ideal(own), ring.gens()
    primary = [component.to_sage() for component in ideal.primary_decomposition()]
    components = ideal.irreducible_decomposition().to_sage()
    facts = {
        "the way back": ideal.to_sage() == own and ideal.to_sage().ring() is ring,
        "lists": Ideal(list(own.gens())) == Ideal(own.gens()) == Ideal(iter(own.gens())) == ideal,
        "another order": Ideal(own, ring.gens()[::-1]).to_sage() == own,
        "components": components[0].intersection(*components) == own and components[0].ring() is ring,
        "primary components": primary[0].intersection(*primary) == own,
        "associated primes": same_ideals(ideal.associated_primes().to_sage(), own.associated_primes()),
        "minimal primes": same_ideals(ideal.minimal_primes().to_sage(), own.minimal_associated_primes()),
        "dimension": ideal.dimension() == own.dimension(),
        "Betti numbers": ideal.betti_numbers() == betti_numbers(own),
        "quotient": ideal.quotient(first).to_sage()
        == own.quotient(ring.ideal(first))
        == ideal.quotient(ring.ideal(first)).to_sage(),
        "membership": (first**3 in ideal) == (first**3 in own),
        "degrees": list(ideal.degrees) == [variable.degree() for variable in ring.gens()],
        "pickling": pickle.loads(pickle.dumps(ideal)).to_sage(ring) == own,
    }
    facts["a prime among the rows"] = all(prime in ideal.associated_primes() for prime in own.associated_primes())
    for name, holds in facts.items():
        tally.check(bool(holds), f"{name} of {own}")


def is_refused(call: Callable[[], object], words: str) -> bool:
    try:
        call()
    except ValueError as error:
        return words in str(error)
    return False


def check_numbers(tally: Tally) -> None:
    """As the preparser makes them."""
    one, third, large = sage.Integer(1), sage.QQ((1, 3)), sage.Integer(2) ** 70
    points = [[third, one], [one, third]]
    for given in (points, [sage.vector(point) for point in points], sage.matrix(points)):
        tally.check(hypervolume(given, [2 * one] * 2, exact=True) == Fraction(7, 3), f"the volume of {given}")
    bounds = local_upper_bounds([[large + 1, one]], [sage.infinity, large]).tolist()
    tally.check(bounds == [[2**70 + 1, 2**70], [math.inf, 1]], f"oo and 2^70 in {bounds}")
    tally.check(len(OnlineBounds(sage.vector([3, 3])).add([one, sage.RR(0.5)])[1]) == 2, "online bounds")
    bits = [[one, one, 0 * one], [0 * one, one, one]]
    for given in (bits, sage.matrix(bits), sage.matrix(sage.GF(2), bits), list(map(sage.vector, bits))):
        tally.check(set(minimal_transversals(given)) == {frozenset({1}), frozenset({0, 2})}, f"the sets of {given}")
    tally.check(Ideal([sage.vector([large, 0]), sage.vector([1, 1])]).gens() == [(2**70, 0), (1, 1)], "vectors")
    for base, words in [(sage.ZZ, "no field"), (sage.Zmod(6), "no field"), (sage.GF(2), "characteristic 2")]:
        with warnings.catch_warnings(record=True) as said:
            Ideal(sage.PolynomialRing(base, "x,y").gens()).secant()
        tally.check(any(words in str(warning.message) for warning in said), f"no warning over {base}")


def main() -> bool:
    rng, tally, ring = random.Random(1), Tally("sage"), sage.PolynomialRing
    weighted = sage.TermOrder("wdegrevlex", (2, 3, 1))
    for each in [
        ring(sage.QQ, "z,y,x,w"),
        ring(sage.GF(7), 5, "t", order="lex"),
        ring(sage.QQ, "a,b,c", order=weighted),
    ]:
        for _ in range(10):
            check_answers(each, rng, tally)
    plane, line = ring(sage.QQ, "x,y"), ring(sage.QQ, "x")
    (x, y), integers = plane.gens(), ring(sage.ZZ, "x,y")
    tally.check(Ideal(line.ideal(line.gen() ** 2)) == Ideal("x^2"), "one variable")
    tally.check(Ideal(plane.ideal(0)).is_zero() and Ideal([x, 1]).is_unit(), "zero and one")
    tally.check(Ideal("x^2, x*y").to_sage() == plane.ideal(x**2, x * y), "a new ring")
    tally.check(Ideal(sage.matrix([[2, 0], [1, 1]]), "x,y") == Ideal([x**2, x * y]), "a matrix of exponents")
    for given, words in [
        ([x + y], "not a monomial"),
        ([2 * integers.gen()], "no unit"),
        (plane.quotient(x**3).ideal(y), "not a commutative polynomial ring"),
        (sage.LaurentPolynomialRing(sage.QQ, "x,y").gens(), "not a commutative polynomial ring"),
    ]:
        tally.check(is_refused(partial(Ideal, given), words), f"{given} is not refused")
    tally.check(is_refused(lambda: Ideal("z").to_sage(plane), "not a variable"), "a variable that the ring lacks")
    check_numbers(tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main())
