//! The flags that bound a computation.

use std::time::Duration;

use bytesize::ByteSize;
use monideal::Options;

use super::values;
use crate::process::guard;

pub(crate) const DEFAULT_ROOM: usize = if usize::BITS > 32 { (4u64 << 30) as usize } else { usize::MAX };

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct Resources {
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Give up after this time, reading and writing included, with exit code 1: 90, 500ms, 10m, 2h
    #[arg(long, value_name = "TIME", value_parser = values::duration)]
    timeout: Option<Duration>,
    /// Stop with a message rather than hold more than this [default: 4 GiB, for results and diagrams alone]
    #[arg(long, value_name = "SIZE")]
    memory_limit: Option<ByteSize>,
}

fn bytes(size: ByteSize) -> usize {
    size.as_u64().try_into().unwrap_or(usize::MAX)
}

impl Resources {
    /// The limits bound the whole command from this call on.
    pub(crate) fn options(&self) -> Options {
        guard::watch(self.timeout, self.memory_limit.map(bytes));
        self.timeout.into_iter().fold(self.untimed(), Options::timeout)
    }

    pub(crate) fn untimed(&self) -> Options {
        Options::default().threads(self.threads.map_or(0, usize::from)).memory_limit(self.room())
    }

    pub(crate) fn room(&self) -> usize {
        self.memory_limit.map_or(DEFAULT_ROOM, bytes)
    }
}
