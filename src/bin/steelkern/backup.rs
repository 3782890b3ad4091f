//! Measured tables get saved under the nominal one's name, so a table is never just replaced.

use crate::{job::Job, output::Staged};
use std::{
    fs,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};
use steelkern::{io::codes, part::SourceLine};

/// Copies the file at `path` aside if it is not `table` already. `None` if that fails, and it must stay.
pub fn keep_other_table(job: &mut Job<'_>, path: &Path, table: &[u8]) -> Option<()> {
    let earlier = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Some(()),
        Ok(earlier) if earlier == table => return Some(()),
        earlier => earlier,
    };
    match earlier.and_then(|earlier| save(path, &earlier)) {
        Ok(backup) => {
            let message =
                format!("{} held other values, which are kept as {}", path.display(), backup.display());
            job.log.diagnostics.push(codes::BACKUP_KEPT.warning(SourceLine::default(), message));
            Some(())
        }
        Err(error) => job.fail(
            codes::UNWRITABLE_FILE,
            format!("{} is not replaced, since no copy of it can be kept: {error}", path.display()),
        ),
    }
}

/// Writes `a.csv.bak`, or `a.csv.2.bak` and so on, since an earlier backup may hold measurements too.
fn save(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut backup = path.with_added_extension("bak");
    for number in 2.. {
        match fs::read(&backup) {
            Ok(kept) if kept == bytes => break,
            Ok(_) => backup = path.with_added_extension(format!("{number}.bak")),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Staged::new(&backup, &bytes)?.publish()?;
                break;
            }
            Err(error) => return Err(error),
        }
    }
    Ok(backup)
}
