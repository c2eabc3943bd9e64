//! The flags that bound a computation.

use std::sync::LazyLock;
use std::time::Duration;

use bytesize::ByteSize;
use monideal::Options;
use monideal_io::Memory;

use super::values;
use crate::process::{guard, stats};

const MOST_BY_DEFAULT: u64 = 4 << 30;

static MEMORY: LazyLock<Memory> = LazyLock::new(Memory::here);

/// What may be held without --memory-limit. The rest is for the input, and for the copy that a growing vector takes.
pub(crate) fn default_room() -> usize {
    bytes(ByteSize(MOST_BY_DEFAULT)).min(MEMORY.usable / 3 * 2)
}

/// Where the command stops with a message, shortly before its container or job would end it with none.
fn last_resort() -> Option<usize> {
    MEMORY.of_group.map(|limit| (limit / 8 * 7).saturating_sub(guard::BYTES_NOT_COUNTED))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct Resources {
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Give up after this time, reading and writing included, with exit code 1: 90, 500ms, 10m, 2h
    #[arg(long, value_name = "TIME", value_parser = values::duration)]
    timeout: Option<Duration>,
    /// Stop with a message rather than hold more than this [default: 4 GiB, or less on a small machine or in a limited job, for results and diagrams alone]
    #[arg(long, value_name = "SIZE")]
    memory_limit: Option<ByteSize>,
    /// At the end, print on standard error the time to read, the work of each method, the winner and the peak memory
    #[arg(long)]
    stats: bool,
}

fn bytes(size: ByteSize) -> usize {
    size.as_u64().try_into().unwrap_or(usize::MAX)
}

impl Resources {
    /// The limits bound the whole command from this call on.
    pub(crate) fn options(&self) -> Options {
        guard::watch(self.timeout, self.memory_limit.map(bytes).into_iter().chain(last_resort()).min());
        self.timeout.into_iter().fold(self.untimed(), Options::timeout)
    }

    pub(crate) fn untimed(&self) -> Options {
        let options = Options::default().threads(self.threads.map_or(0, usize::from)).memory_limit(self.room());
        if self.stats { options.statistics(stats::record()) } else { options }
    }

    pub(crate) fn room(&self) -> usize {
        self.memory_limit.map_or_else(default_room, bytes)
    }
}
