//! Formulas, probabilities, and the questions on a listing.

use crate::Shell;

fn with_tree() -> Shell {
    let shell = Shell::new();
    shell.out("echo 'a & (b | c) | d & b' > f; printf 'a .1\\nb .2\\nc .3\\nd .5\\n' > p; printf 'a 5\\nb 1\\nc 1\\nd 2\\n' > w");
    shell
}

#[test]
fn a_formula_takes_the_flags_of_a_listing() {
    let shell = with_tree();
    for (flags, expected) in [
        ("--sort", "b d\na c\na b\n"),
        ("--dual --sort", "b c\na d\na b\n"),
        ("--count --by-size", "2 3\n"),
        ("--count --by-element --without c", "a 1\nb 2\nc 0\nd 1\n"),
        ("--with a,b", "a b\n"),
        ("--minimum --weights w", "b d\n"),
        ("--minimum --weights w --without d --count", "2\n"),
        ("--smallest-first --weights w --limit 1", "b d\n"),
        ("--max-size 1", ""),
        ("--sample 2 --with d", "b d\nb d\n"),
        ("--count --folder run", "3\n"),
    ] {
        assert_eq!(shell.out(&format!("monideal transversals f {flags}")), expected, "{flags}");
    }
    assert_eq!(shell.out("monideal transversals f | monideal transversals --dual --sort"), "b d\na c\na b\n");
    shell.assert_fails("monideal transversals f --with z", 2, "no `z`");
    shell.assert_fails("monideal transversals f f", 2, "several files");
    shell.assert_fails("monideal transversals f --with c,d --sample 1", 2, "no results");
}

#[test]
fn probability_and_importance() {
    let shell = with_tree();
    assert_eq!(shell.out("monideal probability f --probabilities p"), "0.134\n");
    assert_eq!(shell.out("monideal transversals f | monideal probability --dual --probabilities p"), "0.134\n");
    assert_eq!(shell.out("monideal probability f --probabilities p --importance"), "a 0.34\nb 0.52\nc 0.08\nd 0.18\n");
    shell.assert_fails("monideal probability f", 2, "--probabilities");
    shell.assert_fails("true | monideal probability", 2, "no formula");
}

#[test]
fn questions_on_ideals() {
    let shell = Shell::new();
    assert_eq!(shell.out("monideal decompose paper.txt --count --by-element"), "x 6\ny 6\nz 3\n");
    assert_eq!(shell.out("monideal primes paper.txt --with z"), "<x, y, z>\n");
    assert_eq!(shell.out("echo 'x_(1,2)*y' | monideal decompose --without 'x_(1,2)'"), "<y>\n");
    let on =
        |threads: u32| shell.out(&format!("monideal decompose paper.txt --sample 50 --seed 3 --threads {threads}"));
    assert!(on(1) == on(2) && on(1).lines().count() == 50);
    assert_eq!(
        shell.out("echo '=a b' | monideal transversals --count --by-element -o n.csv; cat n.csv"),
        "'=a 1\nb 1\n"
    );
}

#[test]
fn contributions_and_one_reference_for_all() {
    let shell = Shell::new();
    shell.out("printf '1 2\\n2 0.5\\n2.5 2.5\\n\\n1 1\\n' > points");
    assert_eq!(shell.out("monideal hypervolume points --fronts --reference 3"), "3.5\n4\n");
    assert_eq!(shell.out("monideal hypervolume points --fronts --reference 3 --contributions"), "1\n1.5\n0\n\n4\n");
}
