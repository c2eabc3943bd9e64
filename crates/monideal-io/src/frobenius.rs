//! The Frobenius number, with 4ti2 for the Gröbner basis.

use std::io;

use std::process::{Child, Command, Stdio};
use std::time::Duration;

use monideal::{BigInt, BigUint, Ideal, Monomials, Options, Semigroup};
use tempfile::TempDir;

use crate::{Format, Reader};

/// Debian's name for the program, and 4ti2's own.
const PROGRAMS: [&str; 2] = ["4ti2-groebner", "groebner"];
/// Each of these takes milliseconds on some lattices where the other never ends, so both run and the first one counts.
const METHODS: [&str; 2] = ["hybrid", "project-and-lift"];
const LONGEST_NAP: Duration = Duration::from_millis(50);

/// Why there is no Frobenius number.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FrobeniusError {
    /// The numbers have none, or the computation was stopped.
    #[error(transparent)]
    Core(#[from] monideal::Error),
    /// 4ti2 is not on the `PATH`.
    #[error(
        "the Frobenius number of three or more numbers needs 4ti2, and `4ti2-groebner` is not on the PATH\n\
             help: install it, on Debian or Ubuntu with `apt install 4ti2`"
    )]
    Missing4ti2,
    /// 4ti2 or its files failed.
    #[error("4ti2 failed: {0}")]
    Failed(#[from] io::Error),
}

/// The largest integer that is not a sum of the numbers, with repeats; −1 if 1 is among them.
///
/// Three or more distinct numbers need the program `4ti2-groebner`, which is run twice side by side.
///
/// # Errors
/// If there are no numbers, one is 0 or all have a common factor; if 4ti2 is missing or fails; and as `options` demand.
pub fn frobenius_number(numbers: &[BigUint], options: &Options) -> Result<BigInt, FrobeniusError> {
    let semigroup = Semigroup::new(numbers)?;
    let generators = match &semigroup.lattice_basis()[..] {
        [] => Monomials::new(1),
        // One vector is its own Gröbner basis.
        [only] => Monomials::from_rows([[BigUint::ZERO, only[1].magnitude().clone()]]),
        basis => initial_generators(basis, options)?,
    };
    Ok(semigroup.frobenius_number(&Ideal::new(generators), options)?)
}

fn matrix(rows: &[Vec<BigInt>]) -> String {
    let line = |row: &Vec<BigInt>| row.iter().map(BigInt::to_string).collect::<Vec<_>>().join(" ") + "\n";
    format!("{} {}\n{}", rows.len(), rows[0].len(), rows.iter().map(line).collect::<String>())
}

fn initial_generators(basis: &[Vec<BigInt>], options: &Options) -> Result<Monomials, FrobeniusError> {
    let mut runs = METHODS.into_iter().map(|method| Run::start(basis, method)).collect::<Result<Vec<_>, _>>()?;
    let mut nap = Duration::from_millis(1);
    loop {
        for index in (0..runs.len()).rev() {
            let Some(status) = runs[index].child.try_wait()? else { continue };
            let run = runs.remove(index);
            let file = |name: &str| std::fs::read(run.folder.path().join(name));
            if status.success() {
                let groebner_basis =
                    Reader::default().format(Format::FourTiTwo).initial_ideal().ideal(&file("lattice.gro")?);
                return Ok(groebner_basis.map_err(io::Error::other)?.value);
            } else if runs.is_empty() {
                return Err(
                    io::Error::other(format!("{status}: {}", String::from_utf8_lossy(&file("log")?).trim())).into()
                );
            }
        }
        options.check()?;
        std::thread::sleep(nap);
        nap = LONGEST_NAP.min(2 * nap);
    }
}

/// 4ti2 at work in a folder of its own, until this is dropped.
struct Run {
    child: Child,
    folder: TempDir,
}

impl Run {
    fn start(basis: &[Vec<BigInt>], method: &str) -> Result<Self, FrobeniusError> {
        let folder = tempfile::tempdir()?;
        let prefers_first = (0..basis[0].len()).map(|variable| -BigInt::from(variable == 0)).collect();
        std::fs::write(folder.path().join("lattice.lat"), matrix(basis))?;
        std::fs::write(folder.path().join("lattice.cost"), matrix(&[prefers_first]))?;
        for program in PROGRAMS {
            let mut command = Command::new(program);
            command.args(["--quiet", "--precision=arbitrary", "--generation", method, "lattice"]).current_dir(&folder);
            let log = std::fs::File::create(folder.path().join("log"))?;
            match command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(log).spawn() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                started => return Ok(Self { child: started?, folder }),
            }
        }
        Err(FrobeniusError::Missing4ti2)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // It may have ended already.
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
