//! The package for Macaulay2 and the library for Singular, and the command that answers them.

mod reply;
mod request;
mod serving;

use std::io::Write;

use crate::flags::destination::Destination;
use crate::process::failure::Done;

#[derive(clap::Subcommand)]
pub(crate) enum Package {
    /// Print Monideal.m2
    Macaulay2,
    /// Print monideal.lib
    Singular,
    #[command(hide = true)]
    Answer(request::Request),
    #[command(hide = true)]
    Serve { version: u32 },
}

impl Package {
    pub(crate) fn run(&self) -> Done {
        let text = match self {
            Self::Macaulay2 => include_str!("Monideal.m2").into(),
            Self::Singular => include_str!("monideal.lib").into(),
            Self::Answer(request) => request.answer()?,
            Self::Serve { version } => return serving::serve(*version),
        };
        Destination::STANDARD_OUTPUT.write(|out| Ok(out.write_all(String::as_bytes(&text))?))
    }
}
