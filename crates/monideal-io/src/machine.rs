//! The memory that this process may take, under Slurm and Docker too.

use std::fs;
use std::path::Path;

/// For a system that does not tell.
const WHERE_UNKNOWN: u64 = 8 << 30;

/// In bytes.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Memory {
    /// The least of the machine's memory, the limit of the container or job, and half of `ulimit -v`.
    pub usable: usize,
    /// The limit of the container or job, past which Linux ends the process with no message.
    pub of_group: Option<usize>,
}

impl Memory {
    /// Asks the system.
    pub fn here() -> Self {
        let physical = physical().unwrap_or(WHERE_UNKNOWN);
        let of_group = group_limit(Path::new("/")).filter(|&limit| limit < physical);
        // A vector that grows needs its old and its new addresses at once.
        let usable = of_group.unwrap_or(physical).min(address_space().map_or(u64::MAX, |limit| limit / 2));
        let fitted = |bytes: u64| usize::try_from(bytes).unwrap_or(usize::MAX);
        Self { usable: fitted(usable), of_group: of_group.map(fitted) }
    }
}

#[cfg(target_os = "linux")]
fn physical() -> Option<u64> {
    let info = rustix::system::sysinfo();
    u64::try_from(u128::from(info.totalram) * u128::from(info.mem_unit)).ok().filter(|&bytes| bytes > 0)
}

#[cfg(not(target_os = "linux"))]
fn physical() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(target_os = "linux")]
fn address_space() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<u64> {
    None
}

/// The least limit of the control groups above this process, in either version of Linux's interface.
fn group_limit(root: &Path) -> Option<u64> {
    let least_above = |line: &str| {
        let (controllers, own) = line.split_once(':')?.1.split_once(':')?;
        let (top, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit = |group: &Path| fs::read_to_string(root.join(top).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(own.trim_start_matches('/')).ancestors().filter_map(limit).min()
    };
    fs::read_to_string(root.join("proc/self/cgroup")).ok()?.lines().filter_map(least_above).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_of_a_job_or_a_container() {
        for (line, file) in
            [("0::/slurm/job/step", "slurm/job/memory.max"), ("4:cpu,memory:/docker/1", "memory/memory.limit_in_bytes")]
        {
            let root = tempfile::tempdir().unwrap();
            let limit = format!("sys/fs/cgroup/{file}");
            for (name, text) in [("proc/self/cgroup", line), (&limit, "1000"), ("sys/fs/cgroup/memory.max", "max")] {
                let path = root.path().join(name);
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, format!("{text}\n")).unwrap();
            }
            assert_eq!(group_limit(root.path()), Some(1000));
        }
    }
}
