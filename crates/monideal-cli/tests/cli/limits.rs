//! Commands that would run away in time or memory. None is timed: each would take hours, or never end.

use crate::Shell;

const PRODUCT: &str = "seq -s '*' -f 'x_%.0f' 30000";

#[test]
fn a_timeout_bounds_the_whole_command() {
    let shell = Shell::new();
    shell.out("mkfifo never; echo old > kept; monideal generate generic -n 14 -p 300 -o hard.m2");
    for command in ["decompose never -o kept", "convert never", "bounds never", "primes hard.m2 --folder run"] {
        shell.assert_fails(&format!("monideal {command} --timeout 50ms"), 1, "--timeout");
    }
    shell.assert_fails("monideal decompose hard.m2 --sort --timeout 50ms -o kept", 1, "--timeout");
    assert_eq!(shell.out("cat kept"), "old\n");
}

#[test]
fn a_memory_limit_covers_the_input() {
    Shell::new().assert_fails("yes 1 2 | monideal transversals --memory-limit 1MB", 1, "memory limit");
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_lowers_the_default_limit() {
    let sorting = "monideal generate generic -n 14 -p 300 | monideal decompose --sort --threads 2";
    Shell::new().assert_fails(&format!("ulimit -v 600000; {sorting}"), 1, "memory limit");
}

#[test]
fn many_variables_cost_no_more_than_they_must() {
    let shell = Shell::new();
    shell.out(&format!("{PRODUCT} > product; monideal decompose product > all; sed '/x_77>/d' all > most"));
    assert!(shell.out("monideal verify product all").starts_with("ok"));
    shell.assert_fails("monideal verify product most", 1, "<x_77> is missing");
    assert_eq!(shell.out("monideal hilbert --multigraded product"), format!("1 - {}", shell.out("cat product")));
    shell.assert_fails("monideal explain product > steps", 2, "limit");
}

#[test]
fn a_generator_refuses_what_it_cannot_make() {
    let shell = Shell::new();
    shell.assert_fails("monideal generate power -n 2 -d 99999999", 1, "memory limit");
    shell.assert_fails("monideal generate same-degree -n 1 -d 1000000 -p 2", 2, "only 1 distinct");
}

#[test]
fn what_a_system_cannot_take_gets_a_note() {
    let shell = Shell::new();
    for command in ["convert --to m2", "decompose --to singular", "hilbert --to singular"] {
        assert!(shell.run(&format!("echo 'x^2147483648' | monideal {command}")).err.contains("up to 2147483647"));
        assert_eq!(shell.run(&format!("echo 'x^2147483647' | monideal {command}")).err, "");
    }
    assert!(shell.out("echo 'p*q' | monideal hilbert --multigraded --to singular").contains("poly p1 ="));
    assert!(shell.out("echo 'x_01*x_1' | monideal convert --to m2").starts_with("R = QQ[v1, x_1];"));
    assert!(shell.out("echo 'x*y' | monideal decompose --limit 1 --to m2").ends_with("after 1 result\n"));
}

#[test]
fn advice_names_only_flags_that_the_command_has() {
    let shell = Shell::new();
    shell.out("monideal generate generic -n 14 -p 300 > large");
    let advice = |command: &str| shell.run(&format!("monideal {command} large --memory-limit 1MB")).err;
    assert!(advice("hilbert --multigraded").ends_with("help: raise --memory-limit\n"));
    assert!(advice("decompose --sort").contains("--sort holds all results"));
}

#[test]
fn stats_name_the_method_that_won() {
    let shell = Shell::new();
    for (command, winner) in [("decompose --algorithm diagram", "diagram"), ("hilbert --algorithm pivot", "pivot")] {
        let ran = shell.run(&format!("monideal {command} paper.txt --stats"));
        assert_eq!(ran.out, shell.out(&format!("monideal {command} paper.txt")));
        let has = |start: &str, word: &str| ran.err.lines().any(|line| line.starts_with(start) && line.contains(word));
        assert!(
            has(&format!("stats: {winner}"), "won") && has("stats: reading", " s") && has("stats: peak", "B"),
            "{ran:?}"
        );
    }
    shell.assert_fails("monideal dimension paper.txt --algorithm pivot", 2, "maxsat");
}

#[test]
fn a_session_may_grow_its_ideal_one_generator_at_a_time() {
    let steps: String = (1..=30_000).map(|k| format!("I=I+ideal(x^{k}*y^{});\n", 30_001 - k)).collect();
    let shell = Shell::new();
    std::fs::write(shell.0.path().join("grown"), format!("R=QQ[x,y]; I=ideal(y^30001);\n{steps}")).unwrap();
    assert_eq!(shell.out("monideal decompose grown --count"), "30001\n");
    let twice = "echo 'R=QQ[x,y,z]; I=ideal(x); J=I; I=I+ideal(y)+I; I=I+ideal(z^2); K=I*J' | monideal minimize";
    assert_eq!(shell.out(twice), shell.out("echo 'x^2, x*y, x*z^2' | monideal minimize"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_temporary_file_with_a_name_is_removed() {
    let shell = Shell::new();
    shell.out(concat!("cc -shared -fPIC -o mock.so '", env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/no_tmpfile.c'"));
    shell.out("mkdir out; echo old > out/kept; monideal generate generic -n 14 -p 300 -o hard.m2");
    let start = "LD_PRELOAD=./mock.so monideal decompose hard.m2 -o out/kept";
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let wait_for_rows = "until [ -n \"$(find out -name '.kept*' -size +0)\" ]; do sleep 0.01; done";
        let ending = shell
            .out(&format!("{start} & {wait_for_rows}; kill -{signal} $!; wait $!; echo $?; ls -A out; cat out/kept"));
        assert_eq!(ending, format!("{code}\nkept\nold\n"));
    }
    shell.assert_fails(&format!("{start} --timeout 50ms"), 1, "--timeout");
    assert_eq!(
        shell.out("rm -f out/kept.partial; LD_PRELOAD=./mock.so monideal decompose paper.txt -o out/new; ls -A out"),
        "kept\nnew\n"
    );
}
