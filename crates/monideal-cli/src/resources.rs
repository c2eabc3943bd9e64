//! The flags that bound a computation.

use std::time::Duration;

use bytesize::ByteSize;
use monideal::Options;

use crate::values;

const MEMORY_LIMIT: ByteSize = ByteSize::gib(4);

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct Resources {
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Give up after this time, with exit code 1: 90, 500ms, 10m, 2h
    #[arg(long, value_name = "TIME", value_parser = values::duration)]
    pub(crate) timeout: Option<Duration>,
    /// Stop with a message rather than hold more than this
    #[arg(long, value_name = "SIZE", default_value_t = MEMORY_LIMIT)]
    memory_limit: ByteSize,
}

impl Resources {
    /// For a command that has none of these flags.
    pub(crate) fn default_options() -> Options {
        Self { threads: None, timeout: None, memory_limit: MEMORY_LIMIT }.options()
    }

    /// The time limit counts from this call.
    pub(crate) fn options(&self) -> Options {
        self.timeout.into_iter().fold(self.untimed(), Options::timeout)
    }

    pub(crate) fn untimed(&self) -> Options {
        let memory_limit = self.memory_limit.as_u64().try_into().unwrap_or(usize::MAX);
        Options::default().threads(self.threads.map_or(0, usize::from)).memory_limit(memory_limit)
    }
}
