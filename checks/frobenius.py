"""Check `monideal frobenius`, with 4ti2 and without, against a table of sums and a formula: frobenius.py BINARY."""

import math
import random
import sys

from common import Tally, run


def by_table(numbers: list[int]) -> int:
    """Marks sums until as many in a row are marked as the least number."""
    is_sum = [True]
    while not all(is_sum[-min(numbers) :]) or len(is_sum) < min(numbers):
        is_sum.append(any(is_sum[-number] for number in numbers if number <= len(is_sum)))
    return len(is_sum) - min(numbers) - 1


def main(binary: str) -> bool:
    rng, tally = random.Random(1), Tally("frobenius")
    drawn = ([rng.randint(1, rng.choice([12, 200])) for _ in range(rng.randint(2, 7))] for _ in range(200))
    cases = [(numbers, by_table(numbers)) for numbers in [[6, 9, 20], *drawn] if math.gcd(*numbers) == 1]
    # Roberts' formula for the arithmetic sequence a, a + d, ..., a + s·d, on numbers of 30 digits.
    for steps in (2, 3, 5):
        a, d = rng.randrange(10**29, 5 * 10**29) | 1, 2**90
        cases.append(([a + k * d for k in range(steps + 1)], ((a - 2) // steps + 1) * a + (d - 1) * (a - 1) - 1))
    # These go to 4ti2; and to the residues once repeats make them many.
    for numbers in ([rng.randrange(12 * 10**6, 2 * 10**7) for _ in range(count)] for count in (3, 3, 4, 5, 6)):
        if math.gcd(*numbers) == 1:
            cases.append((numbers, int(run([binary, "frobenius", *map(str, 4 * numbers)]).stdout)))
    for numbers, expected in cases:
        ran = run([binary, "frobenius", "--timeout", "20", *map(str, numbers)])
        tally.check(ran.stdout == f"{expected}\n", f"{numbers}: {expected}, not {ran.stdout} {ran.stderr}")
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
