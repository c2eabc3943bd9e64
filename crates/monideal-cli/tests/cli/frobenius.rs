//! Frobenius numbers without 4ti2, and with scripts in its place.

use std::time::Duration;

use crate::Shell;

const LARGE: &str = "100000000000000000039 123456789012345678901 198765432109876543211";

/// With `bin/4ti2-groebner`, which runs `script`, and an empty `tmp`.
fn with_4ti2(script: &str) -> (Shell, String) {
    let shell = Shell::new();
    shell.out(&format!("mkdir bin tmp; printf '#!/bin/sh\\n%s\\n' '{script}' > bin/4ti2-groebner; chmod +x bin/*"));
    (shell, format!("export HERE=$PWD TMPDIR=$PWD/tmp PATH=$PWD/bin:$PATH; exec monideal frobenius {LARGE}"))
}

fn eventually(shell: &Shell, condition: &str) {
    let holds = |_| {
        std::thread::sleep(Duration::from_millis(20));
        shell.run(condition).code == Some(0)
    };
    assert!((0..1000).any(holds), "{condition}");
}

#[test]
fn small_numbers_need_no_4ti2() {
    let (shell, mut rng) = (Shell::new(), fastrand::Rng::with_seed(1));
    for _ in 0..30 {
        let mut numbers: Vec<usize> = (0..rng.usize(1..6)).map(|_| rng.usize(2..60)).collect();
        numbers.push(61);
        let mut is_sum = vec![true];
        (1..4000).for_each(|sum| is_sum.push(numbers.iter().any(|&number| number <= sum && is_sum[sum - number])));
        let words: Vec<String> = numbers.iter().map(usize::to_string).collect();
        let found = shell.out(&format!("m=$(command -v monideal); PATH= $m frobenius {}", words.join(" ")));
        assert_eq!(found.trim().parse().ok(), is_sum.iter().rposition(|is_sum| !is_sum), "{numbers:?}");
    }
    // The least sums in the classes 1 and 2 modulo 3 are the other two numbers.
    assert_eq!(shell.out("monideal frobenius 3 100000000000000000000 100000000000000000001"), "99999999999999999998\n");
}

#[test]
fn a_failure_of_4ti2_is_told_in_its_words() {
    let (shell, command) = with_4ti2("echo no such precision; exit 3");
    shell.assert_fails(&command, 1, "exit code 3: no such precision");
    assert_eq!(shell.out("ls tmp"), "");
}

#[test]
fn nothing_of_4ti2_outlives_the_command() {
    for signal in ["TERM", "KILL"] {
        let (shell, command) = with_4ti2("sleep 600 & echo $! >> $HERE/started; wait");
        let mut child = shell.command(&command).spawn().unwrap();
        eventually(&shell, "test $(wc -l < started) = 2");
        shell.out(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().code(), None);
        // A process whose parent is gone may wait to be reaped.
        eventually(&shell, "test -z \"$(ls tmp)\" && ! ps -o stat= -p \"$(paste -sd, started)\" | grep -qv Z");
    }
}
