"""The minimal wiring diagrams of a gene network, from observed state transitions.

If two states lead to different values of a gene, that gene depends on one of the genes in which they differ.
So the minimal sets of inputs that explain the data are the minimal hitting sets of those differences.
"""

from itertools import combinations

import monideal

GENES = ["lacI", "lacZ", "crp", "cya", "glc"]
# Made-up data: a state and the state after it, with a 0 or 1 for each gene.
TRANSITIONS = [
    ("00001", "10001"),
    ("10001", "10000"),
    ("10000", "00010"),
    ("00010", "00110"),
    ("00110", "01110"),
    ("01110", "01111"),
    ("01111", "11101"),
]


def wirings(target: int) -> list[list[str]]:
    differences = [
        {gene for gene, a, b in zip(GENES, first, second, strict=True) if a != b}
        for (first, after_first), (second, after_second) in combinations(TRANSITIONS, 2)
        if after_first[target] != after_second[target]
    ]
    return sorted(map(sorted, monideal.minimal_transversals(differences)))


if __name__ == "__main__":
    for target, gene in enumerate(GENES):
        print(gene, "<-", " or ".join("{" + ", ".join(inputs) + "}" for inputs in wirings(target)))
