//! Writes files so that they appear whole or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    sync::{
        LazyLock,
        atomic::{AtomicU64, Ordering},
    },
};

/// A complete file under a hidden name beside its final one. Dropping it deletes it.
pub struct Staged<'a> {
    temporary: Option<PathBuf>,
    path: &'a Path,
}

impl<'a> Staged<'a> {
    /// Makes any missing folders.
    pub fn new(path: &'a Path, bytes: &[u8]) -> io::Result<Self> {
        let (temporary, mut file) = create_beside(path)?;
        let staged = Self { temporary: Some(temporary), path };
        file.write_all(bytes)?;
        Ok(staged)
    }

    pub fn publish(mut self) -> io::Result<()> {
        self.temporary.iter().try_for_each(|temporary| fs::rename(temporary, self.path))?;
        self.temporary = None;
        Ok(())
    }
}

impl Drop for Staged<'_> {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            let _ = fs::remove_file(temporary);
        }
    }
}

fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    static PROCESS: LazyLock<u32> = LazyLock::new(std::process::id);
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let mut made_folder = false;
    loop {
        let temporary = path.with_file_name(format!(
            ".steelkern-{}-{}.tmp",
            *PROCESS,
            COUNT.fetch_add(1, Ordering::Relaxed)
        ));
        match (File::create_new(&temporary), path.parent()) {
            (Ok(file), _) => return Ok((temporary, file)),
            // Left by a killed process that had the same number.
            (Err(error), _) if error.kind() == ErrorKind::AlreadyExists => {}
            (Err(error), Some(folder)) if error.kind() == ErrorKind::NotFound && !made_folder => {
                fs::create_dir_all(folder)?;
                made_folder = true;
            }
            (Err(error), _) => return Err(error),
        }
    }
}
