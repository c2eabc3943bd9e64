//! What each command prints.

use crate::Shell;

#[track_caller]
fn assert_prints(cases: &[(&str, &str)]) {
    let shell = Shell::new();
    cases.iter().for_each(|(line, expected)| assert_eq!(shell.out(line), *expected, "{line}"));
}

#[test]
fn decompose() {
    let rows = "1 4 0\n2 3 0\n3 3 3\n4 1 0\n4 2 3\n4 4 2\n";
    assert_prints(&[
        ("monideal decompose paper.txt --sort --to rows", rows),
        ("monideal decompose - --sort --to rows --algorithm recursive < paper.txt", rows),
        ("MONIDEAL_SIMD=portable monideal decompose paper.txt --sort --to rows --algorithm walk --threads 3", rows),
        ("gzip < paper.txt | monideal decompose --count", "6\n"),
        ("echo 'x^2, x*y' | monideal decompose --sort --vars y,x,z --to rows", "0 1 0\n1 2 0\n"),
        (
            "echo 'x^2, x*y' | monideal decompose --sort --encode --to m2",
            "R = QQ[x, y];\nI = monomialIdeal(\n x,\n x^2*y\n);\n",
        ),
        ("echo 'x^10, x^9*y, y^2' | monideal decompose --sort --to 4ti2", "2 2\n 9 2\n 10 1\n x y\n"),
        ("echo 'QQ[x,y]; ideal(0)' | monideal decompose", "<0>\n"),
        ("echo 1 | monideal decompose", ""),
        (
            "monideal generate squarefree -n 2 -d 2 -p 1 --copies 70 | monideal decompose --count",
            "1180591620717411303424\n",
        ),
    ]);
}

#[test]
fn what_follows_from_a_decomposition() {
    assert_prints(&[
        ("echo x^2 | monideal dual --at x^3", "x^2\n"),
        ("echo 'x^2, x*y' | monideal primes --sort", "<x>\n<x, y>\n"),
        (
            "echo 'x^2, x*y' | monideal primes --minimal --vars x,y,z --to m2",
            "R = QQ[x, y, z];\nL = {\n monomialIdeal(x)\n};\n",
        ),
        ("echo 'x*y, x*z' | monideal primes --limit 1 | wc -l | tr -d ' '", "1\n"),
        ("echo 'x^3, x^2*y, x*y^2' | monideal primary", "<x>\n<x^3, x^2*y, y^2>\n"),
        ("monideal socle paper.txt --sort", "x^2*y^2*z^2\nx^3*y*z^2\nx^3*y^3*z\n"),
        (
            "monideal dimension paper.txt; monideal dimension paper.txt --codim; echo 1 | monideal dimension",
            "1\n2\n-1\n",
        ),
        ("monideal degree paper.txt", "9\n"),
        ("echo 'x^2, x*y' | monideal hilbert", "1 - 2*t^2 + t^3\n"),
        ("echo 'x, y' | monideal euler", "1\n"),
        ("monideal optimize paper.txt --weights -1,0,1 --all", "<x^3, y^3, z^3>\n"),
        ("monideal optimize paper.txt --minimize --socle --value", "6\n"),
        ("monideal frobenius 3 5; monideal frobenius 1", "7\n-1\n"),
    ]);
}

#[test]
fn the_ideal_itself() {
    let minimal = "x^4\nx^3*y^2*z^2\nx^2*y*z^3\nx*y^3*z^2\ny^4\n";
    assert_prints(&[
        ("(cat paper.txt; echo ', x^5') | monideal minimize", minimal),
        ("monideal radical paper.txt", "x\ny\n"),
        ("monideal decompose paper.txt | monideal intersect", minimal),
        ("monideal decompose paper.txt --to json | monideal intersect", minimal),
        ("monideal decompose paper.txt --to csv | monideal intersect --components", minimal),
        ("echo 'a, x' > other; echo 'x*y' | monideal intersect other -", "x*y\n"),
        ("echo 'y, y*x' | monideal convert --to csv", "x,y\n0,1\n1,1\n"),
        ("echo '<x>, <x^2, y>' | monideal convert --to rows", "1 0\n2 1\n"),
        ("monideal info paper.txt | tail -n 4", "lcm: x^4*y^4*z^3\nsquarefree: no\ngeneric: no\nartinian: no\n"),
    ]);
}

#[test]
fn generated_families() {
    let count = |family: &str| format!("monideal generate {family} | monideal decompose --count");
    assert_prints(&[
        (&count("generic -n 3 -p 500"), "1001\n"),
        (&count("power -n 4 -d 5"), "35\n"),
        (&count("tree -n 5"), "120\n"),
        (&count("dual-matching -n 12"), "6\n"),
        ("monideal generate sparse -n 5 -p 2 -d 2 --seed 3 --to text", "x2^2*x5^7\nx3^2*x4^5\n"),
    ]);
    Shell::new().assert_fails("monideal generate squarefree -n 4 -d 2 -p 7", 2, "only 6");
}

#[test]
fn hitting_sets_and_bounds() {
    assert_prints(&[
        ("printf '1 2\\n2 3\\n' | monideal transversals --sort", "2\n1 3\n"),
        ("printf '1,2\\n2,3\\n' | monideal transversals --max-size 1", "2\n"),
        ("printf '' | monideal transversals", "\n"),
        ("printf 'a b\\n{}\\n' | monideal transversals", ""),
        ("printf '1,2\\n1,2\\n2,1\\n9,0\\n' | monideal bounds --reference 3,3 --sort", "1,3\n2,2\n3,1\n"),
        ("printf '%s\\n' '-0.0 2.50' '0 7' | monideal bounds --sort", "-0.0 inf\ninf 2.50\n"),
        ("printf 'f,g\\n1,2\\n2,5\\n' | monideal bounds --maximize=g --reference 9,-1 --sort", "1,-1\n2,2\n9,5\n"),
        ("printf '1,2\\n' > p; monideal bounds --maximize p --sort", "-inf,2\n1,-inf\n"),
        ("printf 'f,g\\n1,2\\n2,2\\n' | monideal bounds --online --reference 3,3", "- 3,3\n+ 1,3\n+ 3,2\n\n\n"),
    ]);
}

#[test]
fn verify_names_what_is_wrong() {
    let shell = Shell::new();
    for flags in ["", "--to rows", "--to singular", "--encode --to m2", "--to 4ti2", "--to latex"] {
        assert!(
            shell
                .out(&format!("monideal decompose paper.txt {flags} | monideal verify paper.txt -"))
                .contains("exactly the 6")
        );
    }
    shell.out("echo 'x*y' > xy; monideal decompose xy --encode -o encoded; monideal verify xy encoded");
    let edited =
        |edit: &str| format!("monideal decompose paper.txt --sort | sed '{edit}' | monideal verify paper.txt -");
    shell.assert_fails(&edited("3d"), 1, "<x^3, y^3, z^3> is missing: x^2*y^2*z^2");
    shell.assert_fails(&edited("3p"), 1, "component 4, <x^3, y^3, z^3>, repeats component 3");
    shell.assert_fails(&edited("3s/z^3/z^4/"), 1, "does not contain the generator x^2*y*z^3");
    shell.assert_fails(&edited("$s/$/, <x, y>/"), 1, "component 7, <x, y>, still contains the ideal");
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    let shell = Shell::new();
    shell.assert_fails("printf 'x^2,\\ny^-1' | monideal decompose", 2, "standard input: line 2, column 2");
    shell.assert_fails("monideal decompose absent.txt", 2, "cannot read absent.txt");
    shell.assert_fails("monideal decompose paper.txt --vars x,y", 2, "`z`");
    shell.assert_fails("monideal decompose paper.txt --shard 3/2", 2, "I/N");
    shell.assert_fails("MONIDEAL_SIMD=mmx monideal decompose paper.txt", 2, "mmx");
    shell.assert_fails("monideal dual paper.txt --at x", 2, "must divide");
    shell.assert_fails("monideal optimize paper.txt --weights 1", 2, "3 variables");
    shell.assert_fails("printf '1,2\\n3,nan' | monideal bounds", 2, "row 2");
    shell.assert_fails("monideal frobenius 4 6", 2, "common factor 2");
    shell.assert_fails("echo 'a*b*c*d' | monideal plot", 2, "--axes a,b,c");
    shell.assert_fails("monideal frobby genideal", 1, "does not have");
    shell.assert_fails("monideal frobby irrdecom -s", 1, "more than one option");
    shell.assert_fails("echo 'R = QQ[a;' | monideal frobby dimension", 1, "expected `]`");
}

#[test]
fn under_the_name_frobby_it_answers_sage() {
    let frobby = |action: &str, input: &str| {
        format!("ln -sf $(command -v monideal) frobby; printf '{input}' | ./frobby {action}")
    };
    assert_prints(&[
        (&frobby("irrd -can on -split median", "2 2\\n1 1\\n0 2\\n"), "2 2\n 1 0\n 0 2\n1 2\n 0 1\n"),
        (&frobby("irrdecom", "1 2\\n0 0\\n"), "42 ring\n x1 x2\n"),
        (&frobby("alexdual", "1 2\\n0 0\\n"), "0 2\n"),
        (&frobby("alexdual", "1 1\\n2\\n3"), "1 1\n 2\n"),
        (&frobby("assoprimes", "0 3\\n"), "1 3\n 0 0 0\n"),
        (&frobby("hilbert", "1 2\\n1 1\\n"), "2 3\n-1  1 1\n1  0 0\n(coefficient)\n"),
        (&frobby("dimension", "1 2\\n1 1\\n"), "1\n"),
    ]);
}

#[test]
fn every_command_has_examples_that_run() {
    let shell = Shell::new();
    let (overview, manual, completions) =
        (shell.out("monideal --help"), shell.out("monideal man"), shell.out("monideal completions zsh"));
    let groups = overview.lines().skip_while(|line| !line.starts_with("Usage:")).take_while(|line| *line != "Options:");
    let mut commands: Vec<&str> = groups.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    commands.retain(|&command| command != "help");
    assert!(commands.len() > 20 && overview.contains("Pareto fronts:\n  bounds "));
    assert_eq!(commands.len(), manual.matches(".SH \"MONIDEAL ").count(), "a command is in no group");
    for command in commands {
        assert!(manual.contains(&format!("MONIDEAL {}", command.to_uppercase())) && completions.contains(command));
        let help = shell.out(&format!("monideal {command} --help"));
        let verbs = ["List", "Print", "Find", "Check", "Write", "Show", "Make", "Draw", "Frobby's command line"];
        assert!(verbs.iter().any(|verb| help.starts_with(verb)), "{command} does not say what it does: {help}");
        let (_, examples) = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{command} has no example"));
        for example in examples.lines() {
            let ran = shell.run(example);
            assert!(ran.code == Some(0) || ran.err.contains("needs 4ti2"), "{example}\n{ran:?}");
        }
    }
}

#[test]
fn counts_by_size() {
    let shell = Shell::new();
    assert_eq!(shell.out("monideal decompose paper.txt --count --by-size"), "2 3\n3 3\n");
    assert_eq!(shell.out("monideal primes paper.txt --count --by-size"), "2 1\n3 1\n");
    assert_eq!(shell.out("printf 'a b\nb c\n' | monideal transversals --count --by-size"), "1 1\n2 1\n");
    shell.assert_fails("monideal decompose paper.txt --by-size", 2, "--count");
}

#[test]
fn facets_stand_for_their_stanley_reisner_ideal() {
    let shell = Shell::new();
    shell.out("printf '1 2\n2 3\n3 4\n' > path.txt");
    assert_eq!(shell.out("monideal transversals --complement path.txt --sort"), "2 4\n1 4\n1 3\n");
    assert_eq!(shell.out("monideal convert --from facets path.txt"), "x1*x3\nx1*x4\nx2*x4\n");
    assert_eq!(shell.out("monideal minimize --from facets --vars a,b,c,d,e path.txt"), "a*c\na*d\nb*d\ne\n");
    assert_eq!(shell.out("monideal dimension --from facets path.txt"), "2\n");
    shell.assert_fails("monideal degree --from facets --vars a,b path.txt", 2, "the vertex `3`");
    shell.assert_fails("monideal degree --from facets --timeout 0 path.txt", 1, "time limit passed: --timeout stopped");
}

#[test]
fn a_large_file_is_read_from_where_standard_input_stands() {
    let shell = Shell::new();
    shell.out("monideal generate power -n 3 -d 300 --to rows > rows.txt; (echo 0 0 0; cat rows.txt) > unit.txt");
    assert_eq!(shell.out("monideal decompose --count < unit.txt"), "0\n");
    assert_eq!(shell.out("(read first; monideal decompose --count) < unit.txt"), "45150\n");
}

#[test]
fn sizes_in_a_socle_brackets_around_numbers_and_names_for_a_spreadsheet() {
    let shell = Shell::new();
    assert_eq!(shell.out("echo 'a^3, a^2*b, b^2, c' | monideal socle --count --by-size"), "1 1\n2 1\n");
    assert_eq!(shell.out("monideal frobenius '[5, 7,' 11]"), "13\n");
    let ran = shell.run("printf '=cmd\\n\"a,@b\"\\n-1' | monideal transversals --from sets -o o.csv && cat o.csv");
    assert!(ran.out == "-1 '=cmd \"a,'@b\"\n" && ran.err.contains("formulas"), "{ran:?}");
}
