//! The command, run as a user would: in a shell, in an empty folder.
#![cfg(unix)]

mod betti;
mod commands;
mod fault_trees;
mod frobenius;
mod limits;
mod long_runs;
mod packages;
mod regions;
mod rings;
mod weights;

use std::path::Path;
use std::process::Command;

const PAPER: &str = "x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3";

struct Shell(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Shell {
    /// The folder has the paper's example as `paper.txt`.
    fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        std::fs::write(shell.0.path().join("paper.txt"), PAPER).unwrap();
        shell
    }

    fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_monideal")).parent().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(&self.0)
            .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
        command
    }

    fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: output.status.code(), out, err }
    }

    /// What a command that succeeds prints.
    #[track_caller]
    fn out(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.code, Some(0), "{line}\n{}", ran.err);
        ran.out
    }

    #[track_caller]
    fn assert_fails(&self, line: &str, code: i32, words: &str) {
        let ran = self.run(line);
        assert!(ran.code == Some(code) && ran.out.is_empty() && ran.err.contains(words), "{line}\n{ran:?}");
    }
}
