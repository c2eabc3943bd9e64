"""Have the real Macaulay2 and Singular load what monideal writes, and read what they print: systems.py BINARY."""

import json
import random
import sys
import tempfile
from pathlib import Path

from common import Tally, random_rows, run

RINGS = [
    ["x", "y", "z", "w"],
    ["x_1", "x_2", "y_(1,2)", "y_(2,2)"],
    ["x(1)", "x(2)", "a[3]", "R"],
    ["exit", "pi", "I", "L"],
    ["x]; error 'boom'; --", "quit;", "std", "res"],
    ["x", "x_1", "my_var", "α"],
    ["x_01", "x_1", "p", "y(007)"],
]
RESERVED = Path(__file__).resolve().parent.parent / "crates/monideal-io/src/write/reserved"


def macaulay2(script: str) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".m2") as file:
        file.write(script)
        file.flush()
        ran = run(["M2", "--script", file.name])
    return ran.stdout + ran.stderr


def singular(script: str) -> str:
    return run(["Singular", "-q", "--no-warn"], "option(noredefine);\n" + script + "\nquit;\n").stdout


def ideals() -> list[str]:
    rng, found = random.Random(1), []
    for names in RINGS:
        generators = [random_rows(rng, 4, rng.randint(1, 7), top) for top in (1, 5, 100_000)]
        found += [json.dumps({"variables": names, "generators": rows}) for rows in [*generators, [], [[0] * 4]]]
    return found


def check_loading(binary: str, tally: Tally) -> None:
    """Each script has the ideal as I, and then its components as L in a ring with the same variables."""

    def script(ideal: str, command: str, to: str) -> str:
        written = [run([binary, name, "--to", to], ideal).stdout for name in ("convert", command)]
        return written[0] + written[1].split("\n", 1 if to == "m2" else 2)[-1]

    cases = [(ideal, command) for ideal in ideals() for command in ("decompose", "primary")]
    # Each script gets the symbols that the one before bound to its variables anew.
    reset = "scan(gens ring I, v -> (b := baseName v; s := if instance(b, Symbol) then b else b#0; s <- s));"
    reset += " R = symbol R;\n"
    test = "print(ideal I == if #L == 0 then ideal 1_(ring I) else ideal intersect L);\n" + reset
    answers = macaulay2("".join(script(*case, "m2") + test for case in cases)).splitlines()
    for index, case in enumerate(cases):
        tally.check(answers[index : index + 1] == ["true"], f"Macaulay2 on {case}: {answers[index : index + 2]}")
    test = "ideal J_ = 1; for (int k_ = 1; k_ <= size(L); k_++) { J_ = intersect(J_, L[k_]); }\n"
    test += "size(reduce(I, std(J_))) + size(reduce(J_, std(I)));"
    for case in cases:
        answer = singular(script(*case, "singular") + test)
        tally.check(answer == "0\n", f"Singular on {case}: {answer}")


def check_polynomials(binary: str, tally: Tally) -> None:
    """The result is p, unless a variable is."""
    for names, result in [("x,y", "p"), ("p,q", "p1")]:
        written = run([binary, "hilbert", "--multigraded", "--vars", names, "--to", "singular"], "2 1\n0 3").stdout
        tally.check(singular(f"{written}size({result});") == "4\n", f"Singular on {written}")


def check_pasting(binary: str, tally: Tally) -> None:
    ideal = run([binary, "generate", "generic", "-n", "4", "-p", "14", "--to", "text"]).stdout
    for letter, name in zip("1234", "abcd", strict=True):
        ideal = ideal.replace(f"x{letter}", name)
    generators = ideal.strip().replace("\n", ",")
    expected = run([binary, "minimize"], ideal).stdout
    session = ["M2", "-q", "--silent", "--no-readline", "--print-width", "79"]
    typed = f"R = QQ[a..d]\nI = monomialIdeal({generators})\ntoString I\ntoString irreducibleDecomposition I\n"
    transcript = run([*session, "-E", "setEcho stdio"], typed).stdout
    printed = {number: transcript.split(f"\no{number} = ")[1].split(f"\ni{number + 1} :")[0] for number in (3, 4)}
    in_singular = f'LIB "monomialideal.lib"; ring r = 0,(a,b,c,d),dp; ideal i = {generators};'
    for text in [f"o3 = {printed[3]}", singular(in_singular + "i;"), singular(in_singular + "short = 0; i;")]:
        tally.check(run([binary, "minimize"], text).stdout == expected, f"reading {text}")
    for text in [f"o4 = {printed[4]}", singular(in_singular + "irreddecMon(i);")]:
        tally.check(run([binary, "intersect"], text).stdout == expected, f"reading {text}")


def check_series(binary: str, tally: Tally) -> None:
    """Macaulay2 compares its own results with what monideal made of the same text, which has a ring with degrees."""
    rng, cases = random.Random(2), []
    for number in range(40):
        n, most = rng.randint(2, 6), 1 if number % 2 else 4
        rows = [row for row in random_rows(rng, n, rng.randint(1, 9), 4) if any(row)] or [[1] * n]
        generators = ", ".join("*".join(f"x{k}^{power}" for k, power in enumerate(row) if power) for row in rows)
        names, degrees = ",".join(f"x{k}" for k in range(n)), ",".join(str(rng.randint(1, most)) for _ in range(n))
        text = f"R = QQ[{names}, Degrees => {{{degrees}}}];\nI = monomialIdeal({generators});\n"

        def ours(*arguments: str, text: str = text) -> str:
            return ",".join(run([binary, *arguments], text).stdout.splitlines())

        tests = {
            "function": f"apply(13, d -> hilbertFunction(d, R/I)) == {{{ours('hilbert', '--function', '12')}}}",
            "series": f"inT(numerator H) / inT(value denominator H) == {ours('hilbert', '--reduced')}",
            "dimension": f"dim I == {ours('dimension')}",
        }
        if most == 1:
            tests["degree"] = f"degree I == {ours('degree')}"
            tests["polynomial"] = (
                f"inT hilbertPolynomial(R/I, Projective => false) == {ours('hilbert', '--polynomial')}"
            )
        cases += [(text, name, test) for name, test in tests.items()]
    start = "T = QQ[t]; inT = f -> sum(listForm f, (e, c) -> c * t^(first e)) + 0_T;\n"
    script = "".join(f"{text}H = hilbertSeries(R/I);\nprint({test});\n" for text, _, test in cases)
    answers = macaulay2(start + script).splitlines()
    for index, case in enumerate(cases):
        tally.check(answers[index : index + 1] == ["true"], f"Macaulay2 on {case}: {answers[index : index + 2]}")


def check_reserved_names(tally: Tally) -> None:
    defined = {
        "macaulay2.txt": macaulay2("scan(flatten apply(dictionaryPath, keys), print)"),
        "singular.txt": singular("reservedNameList(); names(Top);"),
    }
    for file, listing in defined.items():
        names = {name for name in listing.split() if name.isascii() and name.isalnum() and name[0].isalpha()}
        missing = names - set((RESERVED / file).read_text().split())
        tally.check(len(names) > 200 and not missing, f"{file} lacks {sorted(missing)}")


def main(binary: str) -> bool:
    tally = Tally("systems")
    check_loading(binary, tally)
    check_polynomials(binary, tally)
    check_pasting(binary, tally)
    check_series(binary, tally)
    check_reserved_names(tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
