"""The minimal keys of a table.

A key tells every two rows apart, so it meets each set of columns in which two rows differ.
"""

from itertools import combinations

import monideal

COLUMNS = ["course", "room", "day", "hour"]
ROWS = [
    ("algebra", "A1", "Mon", 9),
    ("algebra", "A1", "Wed", 9),
    ("geometry", "A1", "Mon", 11),
    ("geometry", "B2", "Wed", 9),
    ("topology", "B2", "Mon", 9),
    ("topology", "A1", "Wed", 11),
]


def minimal_keys() -> list[list[str]]:
    differences = (
        {name for name, a, b in zip(COLUMNS, *pair, strict=True) if a != b} for pair in combinations(ROWS, 2)
    )
    return sorted(map(sorted, monideal.minimal_transversals(differences)))


if __name__ == "__main__":
    for key in minimal_keys():
        print(", ".join(key))
