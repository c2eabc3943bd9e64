"""The ideals of the benchmark, as arguments of `monideal generate`."""

FAMILIES = {
    "generic3": "generic -n 3 -p 100000",
    "generic4": "generic -n 4 -p 30000",
    "generic6": "generic -n 6 -p 5000",
    "generic10": "generic -n 10 -p 120",
    "ties10": "same-degree -n 10 -p 3000 -d 30",
    "power8": "power -n 8 -d 12",
    "tree9": "tree -n 9",
    "blocks": "generic -n 3 -p 18 --copies 4",
    "dense26": "squarefree -n 26 -p 1000 -d 9",
    "sparse3": "squarefree -n 42 -p 160 -d 3",
    "graph70": "squarefree -n 70 -p 300 -d 2",
    "dualmatching": "dual-matching -n 32",
    "redundant": "uniform -n 5 -p 500000 -e 999999",
}
SEARCH_BOUND = ["generic6", "generic10", "ties10", "dense26", "sparse3", "graph70"]

OTHER_SHAPES = [
    "generic -n 2 -p 300000",
    "generic -n 60 -p 5",
    "sparse -n 100 -p 4 -d 30",
    "sparse -n 20000 -p 3 -d 20",
    "sparse -n 20000 -p 20000 -d 1",
    "squarefree -n 1000 -p 3 -d 60",
    "squarefree -n 60 -p 1000 -d 48",
    "squarefree -n 300 -p 22000 -d 2",
    "squarefree -n 50 -p 32 -d 3",
    "squarefree -n 2 -p 1 -d 2 --copies 20",
    "sparse -n 24 -p 48 -d 3 -e 3",
    "sparse -n 18 -p 200 -d 5 -e 2",
    "sparse -n 30 -p 60 -d 2 -e 5",
    "same-degree -n 18 -p 400 -d 6",
    "same-degree -n 5 -p 20000 -d 3000",
    "power -n 3 -d 600",
    "power -n 4 -d 80",
    "power -n 40 -d 3",
    "uniform -n 11 -p 3000 -e 6",
]

# Smaller, so that Frobby finishes the Hilbert series too.
DERIVED = [
    "generic -n 3 -p 10000",
    "generic -n 5 -p 600",
    "generic -n 8 -p 60",
    "same-degree -n 8 -p 800 -d 20",
    "power -n 7 -d 11",
    "tree -n 8",
    "squarefree -n 24 -p 700 -d 9",
    "squarefree -n 32 -p 110 -d 3",
    "squarefree -n 50 -p 190 -d 2",
    "sparse -n 16 -p 40 -d 3 -e 3",
]
FOR_DIMENSION = [
    "squarefree -n 90 -p 400 -d 2",
    "squarefree -n 55 -p 250 -d 3",
    "squarefree -n 34 -p 2000 -d 6",
    "dual-matching -n 28",
]

# For each threshold in the choice of a method, ideals on either side of it.
THRESHOLDS = {
    "4 to 6 variables: indexed from 1,000 generators": ["generic -n 6 -p 500", "generic -n 6 -p 4000"],
    "7 or 8 variables: indexed from 10,000 generators": ["generic -n 7 -p 1000", "generic -n 7 -p 10000"],
    "indexed only with few ties": ["uniform -n 6 -p 300000 -e 100000", "same-degree -n 5 -p 20000 -d 3000"],
    "squarefree, to 64 variables: transversal; graphs: graph": [FAMILIES["sparse3"], FAMILIES["graph70"]],
    "over 64 variables: sparse for generators of up to 4": [
        "squarefree -n 200 -p 700 -d 3",
        "squarefree -n 100 -p 3000 -d 5",
    ],
    "over 64 variables: transversal for dense generators": [
        "squarefree -n 100 -p 400 -d 60",
        "squarefree -n 1000 -p 4 -d 60",
    ],
    "over 256 variables: sparse if mostly zeros": [
        "sparse -n 2000 -p 2000 -d 6 -e 2",
        "sparse -n 300 -p 4 -d 150 -e 3",
    ],
}

BILLION = "generic -n 13 -p 200"
