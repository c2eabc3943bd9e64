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
fn versions_2_and_3_of_the_exchange() {
    assert_serves(2, include_str!("../fixtures/exchange-2.txt"));
    assert_serves(3, include_str!("../fixtures/exchange-3.txt"));
}

fn assert_serves(version: u32, exchange: &str) {
    let mut server = Shell::new().command(&format!("exec monideal package serve {version}"));
    let mut server = server.current_dir("/").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut requests, mut replies) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()).lines());
    for line in exchange.lines() {
        match line.strip_prefix("> ") {
            Some(request) => writeln!(requests, "{request}").unwrap(),
            None => assert_eq!(replies.next().unwrap().unwrap(), line),
        }
    }
    drop(requests);
    assert!(server.wait().unwrap().success());
}
