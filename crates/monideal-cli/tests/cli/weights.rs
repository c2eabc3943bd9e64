//! Weights of elements, and degrees of variables.

use crate::Shell;

#[test]
fn sets_come_by_size_or_weight() {
    let shell = Shell::new();
    shell.out("printf 'a b\nb c\n' > sets; printf 'part,cost\na,0.5\nb,2\nc,1e0\n' > costs");
    assert_eq!(shell.out("monideal transversals sets --minimum"), "b\n");
    assert_eq!(shell.out("monideal transversals sets --smallest-first"), "b\na c\n");
    assert_eq!(shell.out("monideal transversals sets --smallest-first --weights costs"), "a c\nb\n");
    assert_eq!(shell.out("monideal transversals sets --minimum --weights costs --max-size 1"), "b\n");
    assert_eq!(shell.out("monideal transversals sets --minimum --count --by-size --weights costs"), "2 1\n");
    assert_eq!(
        shell.out("seq 400 | paste - - | monideal transversals --minimum --count"),
        format!("{}\n", monideal::BigUint::from(2u32).pow(200))
    );
    assert_eq!(
        shell.out("seq 400 | paste - - | monideal transversals --smallest-first | head -3 | wc -w").trim(),
        "600"
    );
}

#[test]
fn a_bad_weight_is_named() {
    let shell = Shell::new();
    shell.out("printf 'a b\n' > sets");
    for (weights, words) in [
        ("a 1\nb -2", "of `b` is negative"),
        ("a 1\nb much", "`much` of `b` is not a number"),
        ("a 1\nb nan", "is not a number"),
        ("a 1", "`b` has no weight"),
        ("a 1\nb", "`b` has no weight"),
        ("a 1\nb 2\na 3", "of `a` is its second"),
    ] {
        shell.assert_fails(
            &format!("printf '{weights}' > w; monideal transversals sets --minimum --weights w"),
            2,
            words,
        );
    }
    shell.assert_fails("monideal transversals sets --weights w", 2, "--minimum");
}

#[test]
fn the_degrees_come_from_the_flag_or_the_ring() {
    let shell = Shell::new();
    let expected = shell.out("echo 'x^2, x*y' | monideal hilbert --degrees 2,3 --function 6");
    assert_eq!(expected, "1\n0\n1\n1\n0\n0\n1\n");
    for ring in [
        "R = QQ[x,y, Degrees => {2,3}]\nI = monomialIdeal(x^2, x*y)",
        "R = QQ[x,y, MonomialOrder => Lex, Degrees => {{2},{3}}]\nI = ideal(x^2, x*y)",
        "ring r = 0,(x,y),wp(2,3); ideal i = x2, xy;",
        "ring r = 0,(x,y),(Wp(2),wp(3),C); ideal i = x2, xy;",
        "R.<x,y> = PolynomialRing(QQ, order=TermOrder(\"wdegrevlex\", (2,3)))\nI = R.ideal(x^2, x*y)",
    ] {
        assert_eq!(shell.out(&format!("echo '{ring}' | monideal hilbert --function 6")), expected, "{ring}");
        assert_eq!(shell.out(&format!("echo '{ring}' | monideal hilbert --degrees 1,1 --polynomial")), "1\n");
        assert!(shell.run(&format!("echo '{ring}' | monideal degree")).err.contains("not in the ring's own grading"));
    }
}

#[test]
fn a_bad_degree_is_named() {
    let shell = Shell::new();
    for (degrees, words) in [("1,-2,3", "-2"), ("1,0,3", "0"), ("1,two,3", "two"), ("1,2", "2 numbers for 3 variables")]
    {
        shell.assert_fails(&format!("monideal hilbert paper.txt --degrees {degrees}"), 2, words);
    }
    for (option, words) in [
        ("Degrees => {2,-3}", "`-3` is not a positive"),
        ("Degrees => {2}", "1 degrees for 2 variables"),
        ("Degrees => {{1,0},{0,1}}", "several degrees"),
        ("SkewCommutative => true", "commut"),
    ] {
        shell.out(&format!("echo 'R = QQ[x,y, {option}]\nI = ideal(x*y)' > ring.m2; monideal decompose ring.m2"));
        shell.assert_fails("monideal hilbert ring.m2", 2, words);
    }
}
