"""Run the package in Macaulay2 and the library in Singular, against their own answers: packages.py BINARY."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from common import Rows, Tally, random_rows, run

# The last ones must stay with Macaulay2, or reach the hooks as another ring.
RINGS = [
    "QQ[x_1..x_7]",
    "ZZ/101[a..g, MonomialOrder => Lex]",
    "QQ[p_6, p_5, p_4, p_3, p_2, p_1, p_0, Degrees => {1, 2, 3, 1, 2, 5, 1}]",
    # Later versions refuse some names.
    'GF(4)[try getSymbol "$(touch hacked)" else odd1, try getSymbol "\'" else odd2, y_(1,2), α, x2, x, run0]',
    "(frac(QQ[p_0]))[a..g]",
    "QQ[a..g, Degrees => apply(7, i -> {1, i})]",
    "ZZ[a..g]",
    "QQ[a..g, SkewCommutative => true]",
    "QQ[a..g]/(a^2*b)",
    "QQ[h][a..g]",
]
# Each call has a fresh ideal. Its result is shown in full: the order of lists and of generators must be Macaulay2's.
MACAULAY2_CALLS = """
shown = L -> apply(L, J -> (class J, ring J === R, J_*, degrees source gens J));
for make in {ideal, monomialIdeal} do (
    I := () -> make apply(rows, e -> R_e);
    report(() -> shown minimalPrimes I());
    report(() -> shown minimalPrimes(I(), CodimensionLimit => 2));
    report(() -> (apply(minimalPrimes I(), codim), codim I(), codim(I(), Generic => true)));
    report(() -> shown associatedPrimes I());
    report(() -> (J := I(); shown primaryDecomposition J, shown associatedPrimes J));
    report(() -> (J := I(); shown primaryDecomposition(J, Strategy => Monomial), shown associatedPrimes J));
    report(() -> (poincare I(), degree I(), hilbertSeries(R/I()), poincare(R^{-degree R_0} ** comodule I()))));
report(() -> shown minimalPrimes ideal apply(rows, e -> if coefficientRing R === QQ then -R_e else R_e));
report(() -> isPrime ideal apply(rows, e -> R_e));
report(() -> shown irreducibleDecomposition monomialIdeal apply(rows, e -> R_e));
"""
# Whole scripts, in which calls that are handed over meet calls that are not.
MACAULAY2_SCRIPTS = """
for R in {QQ[u,v,w], QQ[u,v,w, Degrees => {3,1,2}], QQ[u,v,w, MonomialOrder => {Weights => {0,0,1}, Lex}]} do (
    I := ideal(R_0*R_1, R_1*R_2, R_0*R_2);
    report(() -> (isSubset(ass I^2, ass I^3), #unique join(ass I, ass I^4), member(trim ideal vars R, ass I^3))));
R = QQ[x_1..x_5]; edges = product \\ subsets(gens R, 2);
graphs = apply(select(1024, k -> k % 37 == 5), k -> ideal edges_(select(10, i -> odd(k // 2^i))));
report(() -> apply(graphs, I -> (#(set ass I^3 - set ass I^2), isSubset(ass I, ass I^2))));
report(() -> apply(graphs, I -> set minimalPrimes I^2 === set minimalPrimes I));
report(() -> #unique flatten apply(graphs, I -> join(primaryDecomposition I, primaryDecomposition I^2)));
"""
# The numbers of `minimalBetti` are compared where Macaulay2's own gives some, which is in large characteristics.
MACAULAY2_RESOLUTIONS = """
needsPackage "Depth"; needsPackage "SymbolicPowers";
rings = {QQ[s_1..s_6], ZZ/2[s_1..s_6], ZZ/101[s_1..s_6], ZZ/101[s_1..s_6, MonomialOrder => Lex],
    QQ[s_1..s_6, Degrees => {1,2,1,1,3,1}], GF(4)[s_1..s_6]};
for R in rings do (
    plane := apply({{0,1,2}, {0,1,3}, {0,2,4}, {0,3,5}, {0,4,5}, {1,2,5}, {1,3,4}, {1,4,5}, {2,3,4}, {2,3,5}},
        nonface -> product(nonface, i -> R_i));
    tangle := apply(6, i -> R_i^2 * R_((i + 1) % 6)) | {R_0 * R_2 * R_4};
    for terms in {plane, tangle, append(plane, 1_R)} do for make in {ideal, monomialIdeal} do (
        I := () -> make terms;
        isProper := not member(1_R, terms);
        hasTable := isProper and R === rings#2;
        for M in {() -> comodule I(), () -> module I(), () -> R^{-2} ** comodule I()} do (
            report(() -> (regularity M(), pdim M()));
            if isProper then report(() -> depth M());
            if hasTable then print sort pairs minimalBetti M());
        report(() -> regularity I());
        if hasTable then print(sort pairs minimalBetti I(), sort pairs minimalBetti(I(), LengthLimit => 1));
        if isProper then report(() -> depth(R / I()));
        cube := () -> (I())^3;
        report(() -> apply({cube() : I(), saturate(cube(), ideal vars R), cube() : cube()}, J -> (class J, J_*)));
        report(() -> (J := symbolicPower(I(), 2); (class J, J_*)))));
"""
MACAULAY2_DUALS = """
R = QQ[x_1..x_20]; I = () -> monomialIdeal apply(subsets(10), s -> product(10, i -> R_(2*i + number(s, j -> j == i))));
report(() -> dual I()); report(() -> dual(I(), splice{20:2})); report(() -> dual(I(), product gens R));
report(() -> dual(I(), splice{20:0}));
"""


def braced(rows: Rows) -> str:
    return str(rows).replace("[", "{").replace("]", "}")


def ideal_rows(rng: random.Random, count: int) -> Rows:
    """Rows of one degree, so that none divides another."""
    draws = ([rng.randrange(7) for _ in range(5)] for _ in range(count))
    return [[draw.count(variable) for variable in range(7)] for draw in draws]


def macaulay2(script: str, folder: Path) -> str:
    (folder / "script.m2").write_text(f'path = prepend("./", path);\n{script}')
    ran = subprocess.run(["M2", "--script", "script.m2"], cwd=folder, capture_output=True, text=True, check=False)
    return ran.stdout + ran.stderr


def check_macaulay2(folder: Path, tally: Tally) -> None:
    rng = random.Random(1)
    script = 'report = f -> print(try toString f() else "fails");\n' + MACAULAY2_DUALS + MACAULAY2_SCRIPTS
    script += MACAULAY2_RESOLUTIONS
    for number, ring in enumerate(RINGS):
        is_served = number < 6
        for rows in [ideal_rows(rng, count) for count in ((8, 50) if number < 3 else (45,) if is_served else (5,))]:
            script += f"R = {ring}; rows = {braced(rows)};\n{MACAULAY2_CALLS}"
            script += 'scan(characters "abcdefghxyp", c -> getSymbol c <- getSymbol c);\n'
    script += 'print "end";\n'
    own, served = (macaulay2(start + script, folder).splitlines() for start in ("", 'needsPackage "Monideal";\n'))
    has_run = own[-1] == served[-1] == "end" and own.count("fails") < len(own) / 4
    tally.check(has_run, f"Macaulay2 stopped, or failed {own.count('fails')} times: {own[-5:]} {served[-5:]}")
    for line, (expected, found) in enumerate(zip(own, served, strict=False)):
        tally.check(expected == found, f"result {line} of Macaulay2 is {expected[:300]}, not {found[:300]}")
    calls = (folder / "calls").read_text()
    jobs = ["minimal-primes", "associated-primes", "primary", "components", "hilbert", "dual", "betti", "regularity"]
    for job in [*jobs, "projective-dimension", "quotient", "saturation", "symbolic-power"]:
        tally.check(f"\n{job} " in calls, f"Macaulay2 never asked for {job}")
    tally.check(not (folder / "hacked").exists(), "a name reached the shell")
    interrupted = "R = QQ[x_1..x_400]; I = ideal apply(4000, i -> product(6, j -> R_(random 400)));"
    interrupted += "try (alarm 1; countComponents I) else print 0; print countComponents ideal(R_0 * R_1)"
    said = macaulay2('needsPackage "Monideal";' + interrupted, folder)
    tally.check(said.startswith("0\n2\n"), f"after an interruption: {said}")
    installing = 'installPackage("Monideal", InstallPrefix => currentDirectory() | "prefix/");'
    said = macaulay2(f'path = prepend(currentDirectory(), path); {installing} check Monideal; print "passed"', folder)
    tally.check("passed" in said and "error" not in said and "warning" not in said, f"the package's own tests: {said}")
    edges = 'needsPackage "Monideal"; R = QQ[x_1..x_36]; I = ideal apply(18, i -> R_(2*i) * R_(2*i + 1));'
    said = macaulay2(edges + "L = componentExponents I; print(#L, sum last L)", folder)
    tally.check(said == f"({2**18}, 18)\n", f"a list that is too long for Macaulay2's parser: {said[:300]}")
    missing = 'loadPackage("Monideal", Configuration => {"program" => "no such\'program"}); R = QQ[a..l];'
    said = macaulay2(missing + "print(#minimalPrimes ideal(a*b*c*d*e*f, g*h*i*j*k*l)); countComponents ideal a", folder)
    tally.check(said.startswith("36\n") and said.count("cargo install") == 2, f"without the program: {said}")


def check_betti_tables(binary: str, folder: Path, tally: Tally) -> None:
    """The command's table beside that of a resolution, as text, and as the object that it writes."""
    rng, script, expected = random.Random(4), "", []
    for number in range(40):
        prime, variables = [0, 2, 3, 32003][number % 4], rng.randint(3, 10)
        rows = [row for row in random_rows(rng, variables, rng.randint(2, 25), 1 + 12 // variables) if any(row)]
        degrees = [rng.randint(1, 1 + number % 3) for _ in range(variables)]
        ring = f"{f'ZZ/{prime}' if prime else 'QQ'}[x_1..x_{variables}, Degrees => {braced([degrees])[1:-1]}]"
        flags = ["--characteristic", str(prime), "--degrees", ",".join(map(str, degrees))]
        table, tally_object = (run([binary, "betti", *flags, *to], str(rows)).stdout for to in ([], ["--to", "m2"]))
        script += f"R = {ring}; own = betti res ideal apply({braced(rows)}, e -> R_e); print own;\n"
        script += f"{tally_object} print(B === own)\n"
        expected += [*table.splitlines(), "true"]
    printed = [line.rstrip() for line in macaulay2(script, folder).splitlines()]
    tally.check(
        len(printed) == len(expected), f"Macaulay2 printed {len(printed)} lines of Betti tables: {printed[-3:]}"
    )
    for ours, theirs in zip(expected, printed, strict=False):
        tally.check(ours == theirs, f"a line of a Betti table is `{theirs}`, not `{ours}`")


def check_applications(binary: str, folder: Path, tally: Tally) -> None:
    """Joins by elimination, standard pairs, and symbolic powers by their definition."""
    rng, tests = random.Random(2), []
    for _ in range(12):
        a, b = ([row for row in random_rows(rng, 3, rng.randint(1, 4), 3) if any(row)] or [[1, 0, 2]] for _ in "ab")
        for name, rows in [("a", a), ("b", b)]:
            (folder / name).write_text(str(rows))

        def ours(*words: str) -> list[str]:
            return run([binary, *words, str(folder / "a")]).stdout.replace("<", "").replace(">", "").splitlines()

        pairs = ",".join("{1_R*" + line.replace(" ", ",", 1) + "}" for line in ours("standard-pairs"))
        tests += [
            f"(I, J) = apply(({braced(a)}, {braced(b)}), rows -> monomialIdeal apply(rows, e -> R_e)); "
            f"print(joinOf(I, J) == ideal(0_R, {','.join(ours('join', str(folder / 'b')))}))",
            f"print(joinOf(I, I) == ideal(0_R, {','.join(ours('secant', '2'))}))",
            f"print(set standardPairs I === set {{{pairs}}})",
            f"print(symbolic(I, 3) == monomialIdeal({','.join(ours('power', '3', '--symbolic'))}))",
        ]
    start = """S = QQ[u1,u2,u3,v1,v2,v3]; R = QQ[x1,x2,x3];
joinOf = (I, J) -> (Q := S/((map(S, R, {u1,u2,u3})) ideal I + (map(S, R, {v1,v2,v3})) ideal J);
    K := kernel map(Q, R, apply(3, i -> Q_i + Q_(i + 3))); use S; K);
symbolic = (I, k) -> intersect apply(select(primaryDecomposition I, Q -> member(radical Q, minimalPrimes I)), Q -> Q^k);
"""
    answers = macaulay2(start + "\n".join(tests), folder).splitlines()
    for index, test in enumerate(tests):
        tally.check(answers[index : index + 1] == ["true"], f"{test}: {answers[index : index + 3]}")


SINGULAR_CALLS = """
proc same(ideal a_, ideal b_) { return(size(reduce(a_, std(b_))) + size(reduce(b_, std(a_))) == 0); }
proc agree(list a_, list b_) {
  int found_; int i_; int j_;
  for (i_ = 1; i_ <= size(a_); i_++) { for (j_ = 1; j_ <= size(b_); j_++) { found_ = found_ + same(a_[i_], b_[j_]); } }
  return(found_ == size(a_) && found_ == size(b_));
}
proc radicals(list a_) { for (int i_ = 1; i_ <= size(a_); i_++) { a_[i_] = radicalMon(a_[i_]); } return(a_); }
proc report(ideal I_) {
  agree(monidealIrreducible(I_), irreddecMon(I_));
  monidealCount(I_) == size(irreddecMon(I_)) && monidealCount(I_) == size(monidealExponents(I_));
  list Q_ = monidealPrimary(I_);
  same(intersect(I_ + Q_[1], Q_[1..size(Q_)]), I_) && agree(radicals(Q_), radicals(primdecMon(I_)));
  agree(monidealAssociatedPrimes(I_), radicals(Q_));
  agree(monidealMinimalPrimes(I_), irreddecMon(radicalMon(I_)));
  poly at_ = product(maxideal(1))^9;
  same(monidealDual(monidealDual(I_, at_), at_), I_) && size(monidealDual(I_)) == monidealCount(I_);
  monidealDimension(I_) == dim(std(I_));
  intvec w_ = 1,2,3,1,2; def own_ = hilb(std(I_), 1, w_); bigintmat ours_ = monidealHilbert(I_, w_);
  int equal_;
  for (int k_ = 1; k_ <= ncols(ours_); k_++) { equal_ = equal_ + (ours_[1, k_] == own_[k_]); }
  equal_ == ncols(ours_) && equal_ == size(own_) - 1;
  intmat table_ = betti(mres(I_, 0));
  monidealBetti(I_) == table_ && monidealRegularity(I_) == nrows(table_) - 1 && monidealDepth(I_) == 6 - ncols(table_);
}
"""


def singular(script: str, folder: Path) -> str:
    start = f'option(noredefine); LIB "{folder}/monideal.lib"; LIB "monomialideal.lib";\n'
    return run(["Singular", "-q", "--no-warn"], f"{start}{script}\nquit;\n").stdout


def check_singular(folder: Path, tally: Tally) -> None:
    rng = random.Random(3)
    for ring in ["0,(a,b,c,d,e),dp", "7,(x(1..5)),lp", "(0,q),(u,result,input,k,ideal_),Dp"]:
        for count in (3, 6, 9):
            rows = [row for row in random_rows(rng, 5, count, 3) if any(row)] or [[1] * 5]
            ideal = ",".join("3*monomial(intvec(" + ",".join(map(str, row)) + "))" for row in rows)
            said = singular(f"{SINGULAR_CALLS}ring r_ = {ring}; report(simplify(ideal({ideal}), 1));", folder)
            tally.check(said == "1\n" * 9, f"Singular in {ring} on {rows}: {said}")
    for script, words in [
        (
            "ring r = 0,(x,y),dp; monidealCount(ideal(0)); size(monidealPrimary(ideal(1))); monidealDual(ideal(1));",
            "1\n0\n_[1]=0",
        ),
        ("ring r = 0,(x,y),dp; monidealCount(ideal(x + y));", "not a monomial"),
        ("ring r = 0,(x,y),dp; monidealDepth(ideal(x, 1));", "unit ideal"),
        ("ring r = integer,(x,y),dp; monidealCount(ideal(2x));", "field"),
        ("ring r = 0,(x,y),dp; qring q = std(x2); monidealCount(ideal(y));", "quotient"),
        ("ring r = 0,(x,y),dp; def s = nc_algebra(-1, 0); setring s; monidealCount(ideal(y));", "commute"),
        ("ring r = 0,(x,y),dp; monidealDual(ideal(x2), x);", "must divide"),
        ('system("setenv", "MONIDEAL", "absent"); ring r = 0,(x,y),dp; monidealCount(ideal(y));', "cargo install"),
    ]:
        said = singular(script, folder)
        tally.check(words in said, f"{script}: {said}")


def main(binary: str) -> bool:
    tally = Tally("packages")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for system, file in [("macaulay2", "Monideal.m2"), ("singular", "monideal.lib")]:
            (folder / file).write_text(run([binary, "package", system]).stdout)
        (folder / "monideal").write_text(
            f'#!/bin/sh\n(echo >> "{folder}/calls"; tee -a "{folder}/calls") | "{binary}" "$@"\n'
        )
        (folder / "monideal").chmod(0o755)
        os.environ |= {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}", "HOME": name, "MONIDEAL": ""}
        check_macaulay2(folder, tally)
        check_betti_tables(binary, folder, tally)
        check_applications(binary, folder, tally)
        check_singular(folder, tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(os.path.abspath(sys.argv[1])))
