"""The minimal keys of a table.

A key tells every two rows apart, so it meets each set of columns in which two rows differ. There are too many
pairs of rows to form them all. So this starts with none, and adds a pair for each candidate that is not a key yet.
"""

from collections.abc import Hashable, Iterable, Sequence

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

Row = Sequence[Hashable]


def clash(rows: Sequence[Row], columns: Iterable[int]) -> frozenset[int] | None:
    """The columns in which two rows differ that agree in `columns`, if there are two such."""
    first_with: dict[tuple[Hashable, ...], Row] = {}
    for row in rows:
        other = first_with.setdefault(tuple(row[column] for column in columns), row)
        if other is not row:
            return frozenset(column for column, (a, b) in enumerate(zip(row, other, strict=True)) if a != b)
    return None


def minimal_keys(names: Sequence[str] = COLUMNS, rows: Sequence[Row] = ROWS) -> list[list[str]]:
    """The rows must be distinct."""
    differences: set[frozenset[int]] = set()
    keys: set[frozenset[int]] = set()
    while candidates := set(monideal.minimal_transversals(differences)) - keys:
        found: list[frozenset[int]] = []
        for candidate in candidates:
            if any(candidate.isdisjoint(difference) for difference in found):
                continue
            difference = clash(rows, candidate)
            if difference is None:
                keys.add(candidate)
            else:
                found.append(difference)
        differences.update(found)
    return sorted(sorted(names[column] for column in key) for key in keys)


if __name__ == "__main__":
    for key in minimal_keys():
        print(", ".join(key))
