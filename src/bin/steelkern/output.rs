//! Writes files so that they appear whole or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    sync::{
        LazyLock,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
};

/// Prints a result. Returns whether all is well, having said why if not.
pub fn print(text: &str) -> bool {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader that has seen enough, such as `head`, closes the pipe.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            crate::batch::to_stderr(&format!("error: cannot write to standard output: {error}\n"));
            false
        }
        _ => true,
    }
}

/// What a file holds.
pub trait Contents {
    /// It may be asked to more than once.
    fn write_to(&self, file: &mut File) -> io::Result<()>;
}

impl<T: AsRef<[u8]>> Contents for T {
    fn write_to(&self, file: &mut File) -> io::Result<()> {
        file.write_all(self.as_ref())
    }
}

/// A complete file that does not have its final name yet. Dropping it deletes it.
pub struct Staged<'a> {
    draft: Draft,
    path: &'a Path,
    contents: &'a dyn Contents,
}

enum Draft {
    /// In no folder at all, which is quicker, and leaves nothing behind if the process is killed.
    Unnamed(File),
    Hidden(Hidden),
}

/// A file under a hidden name beside its final one.
struct Hidden(Option<PathBuf>);

/// Cleared once an unnamed file cannot be given its name: the file exists, or the system forbids it.
static UNNAMED_WORKS: AtomicBool = AtomicBool::new(true);

impl<'a> Staged<'a> {
    /// Makes any missing folders.
    pub fn new(path: &'a Path, contents: &'a dyn Contents) -> io::Result<Self> {
        let draft = match UNNAMED_WORKS.load(Ordering::Relaxed).then(|| unnamed::create(path)).flatten() {
            Some(mut file) => contents.write_to(&mut file).map(|()| Draft::Unnamed(file))?,
            None => Draft::Hidden(Hidden::new(path, contents)?),
        };
        Ok(Self { draft, path, contents })
    }

    pub fn publish(self) -> io::Result<()> {
        match self.draft {
            Draft::Hidden(hidden) => hidden.rename(self.path),
            Draft::Unnamed(file) if unnamed::link(&file, self.path) => Ok(()),
            Draft::Unnamed(file) => {
                UNNAMED_WORKS.store(false, Ordering::Relaxed);
                // This frees the room that the second copy needs.
                drop(file);
                Hidden::new(self.path, self.contents)?.rename(self.path)
            }
        }
    }
}

impl Hidden {
    fn new(path: &Path, contents: &dyn Contents) -> io::Result<Self> {
        let (temporary, mut file) = create_beside(path)?;
        let hidden = Self(Some(temporary));
        contents.write_to(&mut file).map(|()| hidden)
    }

    fn rename(mut self, path: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|temporary| fs::rename(temporary, path))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        if let Some(temporary) = &self.0 {
            let _ = fs::remove_file(temporary);
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::{fs::File, path::Path};

    pub fn create(path: &Path) -> Option<File> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok().map(File::from)
    }

    pub fn link(file: &File, path: &Path) -> bool {
        rustix::fs::linkat(file, "", CWD, path, AtFlags::EMPTY_PATH).is_ok()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, path::Path};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> bool {
        false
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
