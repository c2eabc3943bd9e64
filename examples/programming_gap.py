"""The integer programming gap, after Hoşten and Sturmfels: how far a linear relaxation can be off, for any right side.

The monomials that are not optimal form an ideal, here from 4ti2's Gröbner basis. The gap is the largest value of a
small linear programme for each of its irreducible components. The problem is to pay a sum with a given number of coins
of 1, 5, 10 and 25, and with as few 5s and 25s as possible.
"""

import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import monideal

MATRIX = [[1, 1, 1, 1], [1, 5, 10, 25]]
COST = [0, 1, 0, 1]


def dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True))


def initial_ideal() -> monideal.Ideal:
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in [("coins.mat", MATRIX), ("coins.cost", [COST])]:
            lines = [[len(rows), len(COST)], *rows]
            Path(folder, name).write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
        subprocess.run([shutil.which("4ti2-groebner") or "groebner", "--quiet", "coins"], cwd=folder, check=True)
        return monideal.Ideal.read(Path(folder, "coins.gro"), "p,n,d,q")


def relaxed_cost(right_side: Sequence[int], not_negative: Sequence[bool]) -> Fraction:
    """The least cost in real numbers. With two equations, it is that of a solution in two of the variables."""
    costs = []
    for i, j in itertools.combinations(range(len(COST)), 2):
        (a, b), (c, d) = ((row[i], row[j]) for row in MATRIX)
        first, second = right_side
        amounts = {
            i: Fraction(first * d - b * second, a * d - b * c),
            j: Fraction(a * second - first * c, a * d - b * c),
        }
        if all(amount >= 0 or not not_negative[k] for k, amount in amounts.items()):
            costs.append(COST[i] * amounts[i] + COST[j] * amounts[j])
    return min(costs)


def gap_of(component: Sequence[int]) -> Fraction:
    """At its corner, where the variables that it lacks may become negative."""
    corner = [max(exponent - 1, 0) for exponent in component]
    return dot(COST, corner) - relaxed_cost([dot(row, corner) for row in MATRIX], [e > 0 for e in component])


def gap() -> Fraction:
    return max(map(gap_of, initial_ideal().irreducible_decomposition()))


if __name__ == "__main__":
    print(f"the gap is {gap()}")
