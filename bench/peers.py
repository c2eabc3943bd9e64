#!/usr/bin/env python3
"""Other programs on a family of sets, a line each on standard input: peers.py list|count|smallest.

It prints the answer and the seconds that the peer took for it, without starting Python or reading.
"""

import sys
import time
from collections import defaultdict
from itertools import count as count_from

Sets = list[list[int]]


def listed_by_pysat(sets: Sets) -> int:
    from pysat.examples.hitman import Hitman

    with Hitman(bootstrap_with=sets, htype="lbx") as hitman:
        return sum(1 for _ in hitman.enumerate())


def counted_by_ganak(sets: Sets) -> int:
    """The models are the minimal hitting sets: each chosen element is alone in some set."""
    from pyganak import Counter

    counter, fresh = Counter(), count_from(1 + max(map(max, sets)))
    reasons: dict[int, list[int]] = defaultdict(list)
    for members in sets:
        counter.add_clause(members)
        for element in members:
            others = [other for other in members if other != element]
            if len(others) == 1:
                reasons[element].append(-others[0])
                continue
            is_alone = next(fresh)
            counter.add_clauses([[is_alone, *others], *([-is_alone, -other] for other in others)])
            reasons[element].append(is_alone)
    counter.add_clauses([[-element, *alone] for element, alone in reasons.items()])
    return int(counter.count())


def smallest_by_rc2(sets: Sets) -> int:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    formula.extend(sets)
    for element in range(1, 1 + max(map(max, sets))):
        formula.append([-element], weight=1)
    with RC2(formula, adapt=True, exhaust=True, minz=True) as solver:
        solver.compute()
        return int(solver.cost)


JOBS = {"list": listed_by_pysat, "count": counted_by_ganak, "smallest": smallest_by_rc2}


def main() -> None:
    import pyganak  # noqa: F401
    import pysat.examples.hitman  # noqa: F401

    numbers: dict[str, int] = {}
    sets = [[numbers.setdefault(name, len(numbers) + 1) for name in line.split()] for line in sys.stdin]
    start = time.perf_counter()
    answer = JOBS[sys.argv[1]](sets)
    print(answer, time.perf_counter() - start)


if __name__ == "__main__":
    main()
