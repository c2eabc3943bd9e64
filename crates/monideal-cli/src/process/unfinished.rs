//! The file that will replace a destination, while it is written.
//!
//! On Linux it mostly has no name, and goes with the process. Elsewhere, and on NFS, it has a hidden one, and must be
//! removed before a signal or a limit ends the command.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use atomic_write_file::AtomicWriteFile;

use super::signals;

static CURRENT: Mutex<Option<AtomicWriteFile>> = Mutex::new(None);

fn current() -> MutexGuard<'static, Option<AtomicWriteFile>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// There is one at a time. It is removed when it is dropped.
pub(crate) struct Unfinished(pub(crate) File);

impl Unfinished {
    pub(crate) fn replacing(path: &Path) -> io::Result<Self> {
        let own = AtomicWriteFile::options().read(true).open(path)?;
        let file = own.as_file().try_clone()?;
        if has_name(&file) {
            signals::before_the_end(remove_for_good);
        }
        *current() = Some(own);
        Ok(Self(file))
    }

    /// Puts it in the place of the destination.
    pub(crate) fn commit(self) -> io::Result<()> {
        let mut current = current();
        current.take().map_or(Ok(()), AtomicWriteFile::commit)
    }

    /// Removes it, but leaves its contents to be read.
    pub(crate) fn into_contents(self) -> io::Result<File> {
        self.0.try_clone()
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        current().take();
    }
}

/// For a process that is about to end. The lock is kept, so that no other thread commits the file, or reports success.
pub(crate) fn remove_for_good() {
    let mut current = current();
    current.take();
    std::mem::forget(current);
}

#[cfg(unix)]
fn has_name(file: &File) -> bool {
    !file.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) == 0)
}

#[cfg(not(unix))]
fn has_name(_: &File) -> bool {
    true
}
