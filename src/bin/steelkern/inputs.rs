//! Turns the files and folders named into a list of parts to read.

use crate::formats::Format;
use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};
use steelkern::{ReadOptions, io::detect};
use walkdir::{DirEntry, WalkDir};

/// Enough of a file to get past any comments to its `ST` or `NC-DATA`.
const SNIFFED_BYTES: u64 = 16 << 10;

pub struct Input {
    pub path: PathBuf,
    /// How many of the path's last components lie within the folder named.
    depth: usize,
    pub is_link: bool,
    /// Why it must fail without being read.
    pub fault: Option<String>,
}

impl Input {
    /// Its path within the folder named, or its name if it was named itself.
    pub fn relative(&self) -> PathBuf {
        let components = self.path.components();
        components.clone().skip(components.count().saturating_sub(self.depth)).collect()
    }
}

#[derive(Default)]
pub struct Inputs {
    pub parts: Vec<Input>,
    /// The files in folders that are not parts.
    pub skipped: usize,
}

impl Inputs {
    /// In the order named, and within a folder by name. The walk stays out of `output_folder`.
    pub fn find(named: &[PathBuf], output_folder: Option<&Path>, options: &ReadOptions) -> Self {
        let output_folder = output_folder.and_then(|folder| fs::canonicalize(folder).ok());
        let mut inputs = Self::default();
        for path in named {
            if path.is_dir() {
                inputs.walk(path, output_folder.as_deref(), options);
            } else {
                inputs.parts.push(Input {
                    path: path.clone(),
                    depth: 1,
                    is_link: path.is_symlink(),
                    fault: None,
                });
            }
        }
        if named.len() > 1 {
            let mut seen = HashSet::new();
            inputs.parts.retain(|input| seen.insert(input.path.clone()));
        }
        inputs
    }

    fn walk(&mut self, folder: &Path, output_folder: Option<&Path>, options: &ReadOptions) {
        let is_output = |entry: &DirEntry| {
            entry.file_type().is_dir()
                && output_folder
                    .is_some_and(|output| fs::canonicalize(entry.path()).is_ok_and(|path| path == output))
        };
        let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
        let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        let before = self.parts.len();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !(is_hidden(entry) || is_output(entry)))
        {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.file_type().is_file() && is_part(entry.path(), options) => {
                    let (depth, is_link) = (entry.depth(), entry.path_is_symlink());
                    self.parts.push(Input { path: entry.into_path(), depth, is_link, fault: None });
                }
                Ok(_) => self.skipped += 1,
                // A link back up leads only to files that the walk reaches anyway.
                Err(error) if error.loop_ancestor().is_some() => {}
                Err(error) => {
                    let cause = error.io_error().map_or_else(|| error.to_string(), io::Error::to_string);
                    self.fail(error.path().unwrap_or(folder), format!("cannot be read: {cause}"));
                }
            }
        }
        if self.parts.len() == before {
            self.fail(folder, "this folder has no DSTV or XNC files".into());
        }
    }

    fn fail(&mut self, path: &Path, fault: String) {
        self.parts.push(Input { path: path.into(), depth: 1, is_link: false, fault: Some(fault) });
    }
}

/// A file named like a part is one, so that a damaged one is reported. Any other is judged by its start.
fn is_part(path: &Path, options: &ReadOptions) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    if ["nc", "nc1", "nc2", "dstv", "xnc"].contains(&extension.as_str()) {
        return true;
    }
    // An editor's backup holds an outdated part.
    let is_backup = ["bak", "old", "orig"].contains(&extension.as_str()) || extension.ends_with('~');
    if is_backup || Format::of_path(path).is_some_and(|format| format != Format::Xnc) {
        return false;
    }
    // One that cannot be opened may be a part, and is reported when it is read.
    read_up_to(path, SNIFFED_BYTES).map_or(true, |start| detect(&start, options).is_some())
}

pub fn read_up_to(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    // Room for a usual part, so that one read takes it all.
    let mut bytes = Vec::with_capacity(SNIFFED_BYTES as usize);
    File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
