"""Have Macaulay2 and Singular print random ideals in each of their ways, and read them all back: printing.py BINARY."""

import json
import random
import re
import sys

from common import Tally, run

Monomials = list[dict[str, int]]

RINGS = [list("abcde"), [f"x_{k}" for k in (1, 2, 9, 10, 11, 123)], ["y_(1,2)", "y_(10,3)", "t", "u_7"]]
# Without the ring, a row of generators does not show where a long name ends.
LONG_NAMES = ["x1", "x2", "x10", "foo", "bar"]
SHOWN_BY_MACAULAY2 = ["I", "ideal I", "I_*", "toString I", "toString ideal I", "toString gens I", "toString I_*"]
SHOWN_BY_MACAULAY2 += ["toExternalString I", "toExternalString ideal I", "toExternalString gens I"]
SHOWN_BY_MACAULAY2 += ["tex I", "texMath ideal I", "tex gens I", "gens I", "mingens I"]
WIDTHS = [30, 47, 79, 200]
SHOWN_BY_SINGULAR = ["i", "std(i)", "print(i)", "string(i)", 'print(i, "%l")', "matrix(i)", "list(i)"]


def random_ideal(rng: random.Random, names: list[str]) -> Monomials:
    exponents = rng.choice([[1], [1, 1, 2, 3], [1, 2, 13, 1234]])
    supports = [rng.sample(names, rng.randint(2, 4)) for _ in range(rng.choice([1, 3, 12]))]
    return [{name: rng.choice(exponents) for name in support} for support in supports]


def typed(ideal: Monomials) -> str:
    return ",".join("*".join(f"{name}^{power}" for name, power in monomial.items()) for monomial in ideal)


def minimal(ideal: Monomials) -> set[frozenset[tuple[str, int]]]:
    def divides(a: dict[str, int], b: dict[str, int]) -> bool:
        return a != b and all(b.get(name, 0) >= power for name, power in a.items())

    return {frozenset(monomial.items()) for monomial in ideal if not any(divides(other, monomial) for other in ideal)}


def check_reading(binary: str, text: str, ideal: Monomials, names: list[str], tally: Tally) -> None:
    """It is read rightly; or refused for want of the variables, and then read rightly with them."""
    ran = run([binary, "minimize", "--to", "json"], text)
    if ran.returncode == 2 and "--vars" in ran.stderr:
        ran = run([binary, "minimize", "--to", "json", "--vars", ",".join(names)], text)
    found = json.loads(ran.stdout) if ran.returncode == 0 else {"variables": [], "generators": []}
    read = [
        {name: power for name, power in zip(found["variables"], row, strict=True) if power}
        for row in found["generators"]
    ]
    tally.check(minimal(read) == minimal(ideal), f"reading\n{text}\n{ran.stdout}{ran.stderr}")


def check_macaulay2(binary: str, rng: random.Random, width: int, tally: Tally) -> None:
    cases = [(names, random_ideal(rng, names)) for names in [*RINGS, LONG_NAMES] for _ in range(4)]
    script = "".join(
        f"R = QQ[{','.join(names)}];\nI = monomialIdeal({typed(ideal)});\n"
        + "".join(f"{way}\n" for way in SHOWN_BY_MACAULAY2)
        for names, ideal in cases
    )
    session = ["M2", "-q", "--silent", "--no-readline", "--print-width", str(width), "-E", "setEcho stdio"]
    exchanges = re.split(r"(?m)^(?=i\d+ : )", run(session, script).stdout)[1:]
    for number, (names, ideal) in enumerate(cases):
        own = exchanges[number * (2 + len(SHOWN_BY_MACAULAY2)) :][: 2 + len(SHOWN_BY_MACAULAY2)]
        check_reading(binary, "".join(own), ideal, names, tally)
        for way, exchange in zip(SHOWN_BY_MACAULAY2, own[2:], strict=True):
            ring = own[0] if names is LONG_NAMES and way in ("gens I", "mingens I") else ""
            check_reading(binary, ring + exchange, ideal, names, tally)
            check_reading(binary, ring + exchange.split("\n", 1)[1], ideal, names, tally)


def check_singular(binary: str, rng: random.Random, tally: Tally) -> None:
    for names in [list("abcde"), [f"x({k})" for k in (1, 2, 10, 11)], LONG_NAMES] * 3:
        ideal = random_ideal(rng, names)
        start = f"ring r = 0,({','.join(names)}),dp; ideal i = {typed(ideal)};"
        shown = [f'short = {short}; {way}; "@";' for short in {0, int(len(names[0]) == 1)} for way in SHOWN_BY_SINGULAR]
        outputs = run(["Singular", "-q", "--no-warn"], start + "\n".join(shown) + "quit;").stdout.split("@\n")
        for _, output in zip(shown, outputs[:-1], strict=True):
            check_reading(binary, output, ideal, names, tally)


def main(binary: str) -> bool:
    rng, tally = random.Random(1), Tally("printing")
    for width in WIDTHS:
        check_macaulay2(binary, rng, width, tally)
    check_singular(binary, rng, tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
