//! Betti tables, colons, and sweeps over many inputs.

use crate::Shell;

const PLANE: &str = "echo '123 124 135 146 156 236 245 256 345 346' | sed 's/[0-9]/& /g; s/  /\\n/g'";
/// The path, the triangle and the 5-cycle.
const GRAPHS: &str = "printf 'Bo\\nBw\\nDhc\\n'";

#[test]
fn the_table_in_each_format() {
    let shell = Shell::new();
    let table = |flags: &str| shell.out(&format!("echo 'x^3, x*y^3' | monideal betti {flags}"));
    assert_eq!(
        table(""),
        "       0 1 2\ntotal: 1 2 1\n    0: 1 . .\n    1: . . .\n    2: . 1 .\n    3: . 1 .\n    4: . . 1\n"
    );
    assert_eq!(table("--to rows --degrees 2,1"), "0 0 1\n1 5 1\n1 6 1\n2 9 1\n");
    assert_eq!(table("--multigraded"), "0 1 1\n1 x*y^3 1\n1 x^3 1\n2 x^3*y^3 1\n");
    assert_eq!(table("--multigraded --to csv"), "index,x,y,number\n0,0,0,1\n1,1,3,1\n1,3,0,1\n2,3,3,1\n");
    assert!(table("--to latex").starts_with("\\begin{array}{r|rrr}\n & 0 & 1 & 2 \\\\ \\hline\n"));
    assert_eq!(shell.out("echo 'x^1000000000000' | monideal betti | wc -l").trim(), "4");
}

#[test]
fn the_field_comes_from_the_flag_or_the_ring() {
    let shell = Shell::new();
    shell.out(&format!("{PLANE} | monideal convert --from facets --to m2 | sed 's|QQ|ZZ/2|' > plane.m2"));
    assert_eq!(shell.out("monideal regularity plane.m2; monideal regularity plane.m2 --characteristic 0"), "3\n2\n");
    assert_eq!(shell.out("monideal depth plane.m2; monideal depth plane.m2 --characteristic 3"), "2\n3\n");
    shell.assert_fails("monideal depth plane.m2 --characteristic 6", 2, "0 or a prime");
    shell.assert_fails(
        "echo 'R = QQ[x,y,SkewCommutative=>true]; I = ideal(x*y)' | monideal betti",
        2,
        "do not commute",
    );
    shell.assert_fails("echo '<1>' | monideal regularity", 2, "unit ideal");
    assert_eq!(shell.out("echo '<0>' | monideal depth --vars x,y; echo '<1>' | monideal betti --to rows"), "2\n");
}

#[test]
fn colons_and_containment() {
    let shell = Shell::new();
    shell.out("echo 'x^3, x*y^2' > i.txt; echo 'y, x' > j.txt");
    assert_eq!(shell.out("monideal quotient i.txt j.txt"), "x^3\nx^2*y\nx*y^2\n");
    assert_eq!(shell.out("monideal saturate i.txt j.txt --to rows"), "1 0\n");
    assert_eq!(shell.out("monideal contains i.txt j.txt; monideal contains j.txt i.txt"), "no\nyes\n");
    assert_eq!(shell.out("echo 'x^2, x*y' | monideal power 2 --symbolic=associated"), "x^4\nx^3*y\nx^2*y^2\n");
    assert_eq!(shell.out("monideal power 2 --symbolic i.txt --to rows"), "2 0\n");
    shell.assert_fails("monideal quotient - - < i.txt", 2, "only one");
}

#[test]
fn each_entry_gets_a_line_in_order() {
    let shell = Shell::new();
    for (command, lines) in [
        ("regularity --each", "1\n1\n2\n"),
        ("dimension --each", "2\n1\n2\n"),
        ("transversals --each --count", "2\n3\n5\n"),
        ("primes --each --count", "2\n3\n5\n"),
        ("power 2 --each | monideal depth --each", "1\n0\n2\n"),
        ("dual --each --to m2 | gzip | monideal degree --each", "2\n3\n5\n"),
        ("hilbert --each --function 2", "1, 3, 4\n1, 3, 3\n1, 5, 10\n"),
        ("secant 2 --each --to text", "<0>\nx0*x1*x2\nx0*x1*x2*x3*x4\n"),
    ] {
        assert_eq!(shell.out(&format!("{GRAPHS} | monideal {command}")), lines, "{command}");
    }
    assert_eq!(shell.out("printf '1 2\\n2 3\\n\\n\\n1 2 3\\n' | monideal dimension --each --from facets"), "2\n3\n");
    let many = shell.out("seq 3000 | sed 's/.*/x^&, y^2/' | monideal degree --each --threads 4");
    assert!(many.lines().eq((1..=3000).map(|number| (2 * number).to_string())));
}

#[test]
fn a_bad_entry_is_named_by_its_line_and_earlier_results_are_kept() {
    let shell = Shell::new();
    let ran = shell.run("printf 'Bo\\n\\nBw\\nD!c\\nBw\\n' | monideal regularity --each");
    assert!(ran.code == Some(2) && ran.out == "1\n1\n" && ran.err.contains("line 4, column 1"), "{ran:?}");
    shell.assert_fails("printf 'x*y\\n<1>\\n' | monideal depth --each -o out.txt", 2, "line 2: this is the unit ideal");
    assert_eq!(shell.out("ls out*; cat out.txt.partial"), "out.txt.partial\n1\n");
    shell.assert_fails("printf 'Dhc\\nD~{\\n' | monideal regularity", 2, "use --each");
    shell.assert_fails(&format!("{GRAPHS} | monideal radical --each --to rows"), 2, "has no such form");
    let ran = shell.run("(yes 'x*y' | head -300000; echo; echo 'z') | monideal convert --each > /dev/null");
    assert!(ran.code == Some(2) && ran.err.contains("line 300001"), "{ran:?}");
}
