//! Running 4ti2, so that none of its processes or files outlives us.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use monideal::{BigInt, Monomials, Options};
use tempfile::TempDir;

use super::FrobeniusError;
use crate::{Format, Reader};

/// As Debian, some other distributions, and 4ti2's own build name the program.
const NAMES: [&str; 3] = ["4ti2-groebner", "4ti2_groebner", "groebner"];
/// Where Fedora and Macaulay2 put it, off the PATH.
const FOLDERS: [&str; 3] = ["/usr/lib64/4ti2/bin", "/usr/lib/4ti2/bin", "/usr/libexec/Macaulay2/bin"];
/// Each of these takes milliseconds on some lattices where the other never ends, so both run and the first one counts.
const METHODS: [&str; 2] = ["hybrid", "project-and-lift"];
const LONGEST_NAP: Duration = Duration::from_millis(50);
const LINES_OF_LOG: usize = 12;

/// A shell leads a process group of its own, runs the program in it, and waits for its standard input to end. That
/// happens however we end, even by SIGKILL. It then ends the group, with all that a wrapper script has started, and
/// removes the folder.
const SUPERVISOR: &str = r#"
folder=$1; shift
("$@" > log 2>&1; echo $? > status) < /dev/null &
trap '' HUP INT TERM
read -r _
kill -TERM 0
command -p rm -rf -- "$folder" || command -p rm -rf -- "$folder"
kill -KILL 0
"#;

pub(super) fn find() -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders: Vec<PathBuf> = std::env::split_paths(&path).chain(FOLDERS.map(PathBuf::from)).collect();
    let found =
        NAMES.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name))).find(|file| file.is_file());
    std::path::absolute(found?).ok()
}

fn matrix(rows: &[Vec<BigInt>]) -> String {
    let line = |row: &Vec<BigInt>| row.iter().map(BigInt::to_string).collect::<Vec<_>>().join(" ") + "\n";
    format!("{} {}\n{}", rows.len(), rows[0].len(), rows.iter().map(line).collect::<String>())
}

pub(super) fn initial_generators(
    program: &Path,
    basis: &[Vec<BigInt>],
    options: &Options,
) -> Result<Monomials, FrobeniusError> {
    let mut runs =
        METHODS.into_iter().map(|method| Run::start(program, basis, method)).collect::<Result<Vec<_>, _>>()?;
    let mut nap = Duration::from_millis(1);
    loop {
        for index in (0..runs.len()).rev() {
            match runs[index].outcome() {
                Some(Err(_)) if runs.len() > 1 => drop(runs.remove(index)),
                Some(outcome) => return Ok(outcome?),
                None => {}
            }
        }
        options.check()?;
        std::thread::sleep(nap);
        nap = LONGEST_NAP.min(2 * nap);
    }
}

/// 4ti2 at work in a folder of its own, until this is dropped.
struct Run {
    supervisor: Child,
    folder: TempDir,
}

impl Run {
    fn start(program: &Path, basis: &[Vec<BigInt>], method: &str) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("monideal-").tempdir()?;
        let prefers_first = (0..basis[0].len()).map(|variable| -BigInt::from(variable == 0)).collect();
        std::fs::write(folder.path().join("lattice.lat"), matrix(basis))?;
        std::fs::write(folder.path().join("lattice.cost"), matrix(&[prefers_first]))?;
        let mut command = Command::new(if cfg!(unix) { "/bin/sh" } else { "sh" });
        command.args(["-c", SUPERVISOR, "sh"]).args([folder.path(), program]).current_dir(&folder);
        command.args(["--quiet", "--precision=arbitrary", "--generation", method, "lattice"]);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let supervisor = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Self { supervisor, folder })
    }

    /// `None` while it is at work.
    fn outcome(&mut self) -> Option<io::Result<Monomials>> {
        let file = |name: &str| std::fs::read(self.folder.path().join(name));
        let Some(status) = file("status").ok().filter(|status| status.ends_with(b"\n")) else {
            return self
                .supervisor
                .try_wait()
                .ok()?
                .map(|status| Err(io::Error::other(format!("it was ended ({status})"))));
        };
        let log = file("log").unwrap_or_default();
        let (status, log) = (String::from_utf8_lossy(&status), String::from_utf8_lossy(&log));
        let lines: Vec<&str> = log.trim().lines().collect();
        let last_words = lines[lines.len().saturating_sub(LINES_OF_LOG)..].join("\n");
        Some(match file("lattice.gro").ok().filter(|_| status.trim() == "0") {
            Some(basis) => {
                let read = Reader::default().format(Format::FourTiTwo).initial_ideal().ideal(&basis);
                read.map(|input| input.value).map_err(io::Error::other)
            }
            None => Err(io::Error::other(format!("it left no result, with exit code {}: {last_words}", status.trim()))),
        })
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // A line, since a fork of ours may hold the pipe open. The shell may have been ended already.
        _ = self.supervisor.stdin.take().map(|mut lifeline| lifeline.write_all(b"\n"));
        _ = self.supervisor.wait();
    }
}
