//! Runs that are cut short, killed, or cannot write.

use std::time::Duration;

use crate::Shell;

/// With `endless.m2`, whose components could never all be listed, and `large.m2`, which has about a million.
fn shell() -> Shell {
    let shell = Shell::new();
    shell.out("monideal generate generic -n 40 -p 60 -o endless.m2; monideal generate generic -n 10 -p 75 -o large.m2; echo old > kept");
    shell
}

#[test]
fn a_limit_is_exact_and_is_reported() {
    let shell = shell();
    let ran = shell.run("monideal decompose endless.m2 --limit 70000 --to rows");
    assert!(ran.code == Some(0) && ran.out.lines().count() == 70_000 && ran.err.contains("incomplete"));
    assert!(
        shell
            .out("monideal decompose endless.m2 --limit 2 --to m2")
            .ends_with("};\n-- INCOMPLETE: the search was cut short after 2 results\n")
    );
    assert!(shell.out("monideal decompose endless.m2 --limit 2 --to json").ends_with("\"complete\": false}\n"));
    assert_eq!(shell.run("monideal decompose paper.txt --limit 6").err, "");
}

#[test]
fn a_timeout_fails_and_keeps_the_old_file() {
    let shell = shell();
    shell.assert_fails("monideal decompose endless.m2 --timeout 20ms -o kept", 1, "they are in kept.partial");
    assert!(shell.out("cat kept; tail -n 1 kept.partial").starts_with("old\n# INCOMPLETE"));
    let counted = shell.run("monideal decompose endless.m2 --timeout 0.02 --count");
    assert!(counted.code == Some(1) && counted.out.starts_with("at least "));
    shell.assert_fails("monideal hilbert endless.m2 --timeout 20ms", 1, "time limit");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let ran = shell().run("(monideal decompose endless.m2; echo $? >&2) | head -n 1");
    assert_eq!((ran.out.lines().count(), ran.err.as_str()), (1, "0\n"));
}

#[test]
fn a_file_is_replaced_only_by_a_whole_result() {
    let shell = shell();
    let mut child = shell.command("exec monideal decompose endless.m2 --count -o kept").spawn().unwrap();
    std::thread::sleep(Duration::from_millis(200));
    child.kill().and_then(|()| child.wait()).unwrap();
    shell.assert_fails("trap '' XFSZ; ulimit -f 8; monideal decompose large.m2 -o kept", 1, "cannot write kept");
    shell.assert_fails("monideal decompose large.m2 --sort --memory-limit 1MB -o kept", 1, "memory limit");
    shell.assert_fails(
        "monideal decompose large.m2 --algorithm incremental --memory-limit 1MB -o kept",
        1,
        "memory limit",
    );
    shell.assert_fails("monideal decompose paper.txt -o absent/file", 1, "cannot write absent/file");
    assert_eq!(shell.out("cat kept"), "old\n");
    assert_eq!(
        shell.out(
            "chmod 600 kept; ln -s kept link; monideal decompose paper.txt --count -o link; test -L link && cat kept"
        ),
        "6\n"
    );
    assert!(shell.out("ls -l kept").starts_with("-rw-------"));
}

#[test]
fn devices_and_pipes_are_written_in_place() {
    let shell = shell();
    assert_eq!(
        shell.out("mkfifo pipe; cat pipe & monideal decompose paper.txt --count -o pipe; wait; test -p pipe"),
        "6\n"
    );
    assert_eq!(shell.out("monideal decompose paper.txt --count -o /dev/stdout >> kept; cat kept"), "old\n6\n");
    if cfg!(target_os = "linux") {
        shell.assert_fails("monideal decompose paper.txt -o /dev/full", 1, "No space");
        shell.assert_fails("monideal decompose paper.txt > /dev/full", 1, "No space");
    }
}

#[test]
fn rows_that_wait_for_a_header_spill_to_disk() {
    let shell = shell();
    let count = shell.out("monideal decompose large.m2 --count");
    let ran = shell.out("monideal decompose large.m2 --to 4ti2 --memory-limit 1MB -o out.mat; head -n 1 out.mat; sed 1d out.mat | wc -l | tr -d ' '");
    assert_eq!(ran, format!("{} 10\n{count}", count.trim()));
}

#[test]
fn shards_are_the_whole_result() {
    let shell = Shell::new();
    let shards = "for i in 1 2 3; do monideal decompose i.m2 --shard $i/3 --folder s$i; done";
    shell.out(&format!("monideal generate generic -n 6 -p 90 -o i.m2; {shards}; monideal verify i.m2 s1 s2 s3"));
    shell.assert_fails("monideal verify i.m2 s1 s3", 1, "is missing");
    shell.assert_fails("monideal decompose i.m2 --shard 2/3 --folder s1", 2, "another shard");
    assert_eq!(
        shell.out("monideal decompose i.m2 --folder all; monideal intersect all"),
        shell.out("monideal minimize i.m2")
    );
    assert_eq!(
        shell.out("printf 'a b\\nb c\\n' | monideal transversals --folder sets; monideal transversals sets --sort"),
        "b c\na b\n"
    );
}

#[test]
fn a_run_into_a_folder_survives_kills_and_a_full_disk() {
    let shell = shell();
    let run = "exec monideal decompose large.m2 --to rows --threads 2 --folder run";
    shell.assert_fails(&format!("trap '' XFSZ; ulimit -f 64; {run}"), 1, "the same command goes on");
    shell.assert_fails(&format!("{run} --timeout 5ms"), 1, "incomplete");
    for milliseconds in (5..200).step_by(17) {
        let mut child = shell.command(&format!("{run} 2> /dev/null")).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(milliseconds));
        child.kill().and_then(|()| child.wait()).unwrap();
    }
    shell.out(run);
    let digest = "LC_ALL=C sort | cksum";
    assert_eq!(
        shell.out(&format!("cat run/part-* | {digest}")),
        shell.out(&format!("monideal decompose large.m2 --to rows | {digest}"))
    );
}
