"""The search region of a multi-objective optimisation loop.

Each local upper bound is a box that may still hold a nondominated point. The loop asks a solver for the best point
in one box after another, until all are known to be empty. The solver here searches a list; yours would be a MIP.
"""

import random

import monideal

Point = tuple[float, ...]
rng = random.Random(1)
FEASIBLE: list[Point] = [tuple(rng.randrange(100) for _ in range(3)) for _ in range(500)]


def solve(bound: Point) -> Point | None:
    """The point of least sum that is strictly below `bound`. No other point dominates it."""
    inside = (point for point in FEASIBLE if all(value < limit for value, limit in zip(point, bound, strict=True)))
    return min(inside, key=sum, default=None)


def pareto_front() -> tuple[list[Point], int]:
    region = monideal.OnlineBounds(reference=[100, 100, 100])
    unexplored, front, calls = set(map(tuple, region.bounds())), [], 0
    while unexplored:
        point, calls = solve(unexplored.pop()), calls + 1
        if point is not None:
            front.append(point)
            removed, added = region.add(point)
            unexplored = unexplored - set(map(tuple, removed)) | set(map(tuple, added))
    return sorted(front), calls


if __name__ == "__main__":
    front, calls = pareto_front()
    print(f"{len(front)} nondominated points of {len(FEASIBLE)}, in {calls} calls of the solver")
