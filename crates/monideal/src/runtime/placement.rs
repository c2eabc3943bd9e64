//! Getting a new thread onto a CPU of its own at once.
//!
//! In a virtual machine, Linux mostly queues a new thread behind the one that started it, and moves it at the next
//! tick, some 3 ms later. That is much of a short run. So the parent gives way for a moment, and a child that finds
//! itself on its parent's CPU steps aside. It is not pinned: it has the same CPUs to choose from afterwards.

/// Where a thread is started from.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    #[cfg(target_os = "linux")]
    cpu: usize,
}

#[cfg(target_os = "linux")]
impl Parent {
    pub(super) fn here() -> Self {
        Self { cpu: rustix::thread::sched_getcpu() }
    }

    /// For the parent, once the child exists.
    pub(super) fn give_way(self) {
        std::thread::yield_now();
    }

    /// For the child. If the system refuses, it stays where it is.
    pub(super) fn step_aside(self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
        if sched_getcpu() == self.cpu
            && self.cpu < CpuSet::MAX_CPU
            && let Ok(allowed) = sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(self.cpu);
            _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl Parent {
    pub(super) fn here() -> Self {
        Self {}
    }

    pub(super) fn give_way(self) {}

    pub(super) fn step_aside(self) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::thread::sched_getaffinity;

    use super::Parent;

    #[test]
    fn a_thread_that_steps_aside_keeps_its_cpus() {
        let before = sched_getaffinity(None).unwrap();
        Parent::here().step_aside();
        assert!(sched_getaffinity(None).unwrap() == before);
    }
}
