//! What the packages that users have printed rely on. `checks/packages.py` runs them in their systems.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::Shell;

#[test]
fn version_1_of_the_exchange() {
    let (shell, exchanges) = (Shell::new(), include_str!("../fixtures/exchange-1.txt"));
    for exchange in exchanges.split("$ ").skip(1) {
        let (command, reply) = exchange.split_once('\n').unwrap();
        assert_eq!(shell.out(command).trim_end(), reply.trim_end(), "{command}");
    }
    shell.assert_fails("echo p_0 | monideal package answer 2 macaulay2 count 1", 2, "newer monideal");
}

#[test]
fn version_2_of_the_exchange() {
    let mut server = Shell::new().command("exec monideal package serve 2");
    let mut server = server.current_dir("/").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut requests, mut replies) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()).lines());
    for line in include_str!("../fixtures/exchange-2.txt").lines() {
        match line.strip_prefix("> ") {
            Some(request) => writeln!(requests, "{request}").unwrap(),
            None => assert_eq!(replies.next().unwrap().unwrap(), line),
        }
    }
    drop(requests);
    assert!(server.wait().unwrap().success());
}
