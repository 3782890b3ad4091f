//! The outputs of an input that has several parts: a folder with a file for each, named by its mark.

use crate::{job::Job, output::Contents};
use std::{
    collections::HashSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};
use steelkern::{
    Built, Part,
    brep::Mesh,
    io::{
        FileLog, codes,
        export::{self, Format},
        stl,
    },
    part::SourceLine,
};

/// A file that is ready to be written.
pub struct Output {
    pub path: PathBuf,
    pub format: Option<Format>,
    pub body: Body,
}

pub enum Body {
    Bytes(Vec<u8>),
    /// An STL file is twice the size of its mesh, so it is made only as it is written.
    Stl(Mesh),
}

impl Contents for Body {
    fn write_to(&self, file: &mut File) -> io::Result<()> {
        match self {
            Self::Bytes(bytes) => bytes.write_to(file),
            Self::Stl(mesh) => stl::write_to(mesh, file),
        }
    }
}

/// A part, with its solid if that is built already.
pub type Source<'a> = (&'a Part, Option<&'a Built>);

pub struct PartFiles<'a> {
    pub folder: PathBuf,
    pub formats: &'a [Format],
    pub options: &'a export::Options,
}

impl PartFiles<'_> {
    /// Adds each part's files to `outputs`. Returns each part's file name without its extension, or `None` if it
    /// could not be written.
    pub fn add(&self, job: &mut Job<'_>, parts: &[Source], outputs: &mut Vec<Output>) -> Vec<Option<String>> {
        let stems = export::file_stems(parts.iter().map(|source| source.0));
        let add = |(&source, stem): (&Source, String)| {
            let path = |format: Format| self.folder.join(format!("{stem}.{}", format.extension()));
            outputs.extend(of_part(job, source, self.formats, self.options, path)?);
            Some(stem)
        };
        parts.iter().zip(stems).map(add).collect()
    }

    /// Warns of the folder's files in these formats that this run does not write: they may be cut by mistake.
    pub fn warn_of_stale_files(&self, job: &mut Job<'_>, outputs: &[Output]) {
        let written: HashSet<&Path> = outputs.iter().map(|output| output.path.as_path()).collect();
        let found = fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let is_stale = |path: &PathBuf| {
            Format::of_path(path).is_some_and(|format| self.formats.contains(&format))
                && !written.contains(path.as_path())
        };
        let mut stale: Vec<PathBuf> = found.filter(is_stale).collect();
        stale.sort();
        stale.iter().for_each(|path| warn_of_stale_file(job, path));
    }
}

/// One part's files, or none once the job's log says why.
pub fn of_part(
    job: &mut Job<'_>,
    source: Source,
    formats: &[Format],
    options: &export::Options,
    path: impl Fn(Format) -> PathBuf,
) -> Option<Vec<Output>> {
    // An error in one part does not stop the next.
    let mut log = FileLog::default();
    let bodies = bodies(source, formats, options, &mut log);
    job.log.diagnostics.append(&mut log.diagnostics);
    let output = |(&format, body)| Output { path: path(format), format: Some(format), body };
    Some(formats.iter().zip(bodies?).map(output).collect())
}

fn bodies(
    (part, built): Source,
    formats: &[Format],
    options: &export::Options,
    log: &mut FileLog,
) -> Option<Vec<Body>> {
    let in_memory = |files: Vec<Vec<u8>>| files.into_iter().map(Body::Bytes).collect::<Vec<_>>();
    let is_only_mesh_stl = formats.iter().filter(|format| format.needs_mesh()).eq([&Format::Stl]);
    let stl = formats.iter().position(|&format| is_only_mesh_stl && format == Format::Stl);
    match (built, stl) {
        (None, None) => export::write_part_in_formats(part, formats, options, log).map(in_memory),
        (Some(built), None) => {
            export::write_built_in_formats(part, built, formats, options, log).map(in_memory)
        }
        (None, Some(_)) => bodies((part, Some(&log.build(part, &options.build)?)), formats, options, log),
        (Some(built), Some(place)) => {
            let mesh = log.keep(built.mesh(options.mesh_tolerance, options.cambered))?;
            let others = [&formats[..place], &formats[place + 1..]].concat();
            let mut all = bodies((part, Some(built)), &others, options, log)?;
            all.insert(place, Body::Stl(mesh));
            Some(all)
        }
    }
}

pub fn warn_of_stale_file(job: &mut Job<'_>, path: &Path) {
    let warning = codes::STALE_OUTPUT
        .warning(SourceLine::default(), format!("an earlier {} is still there", path.display()));
    job.log
        .diagnostics
        .push(warning.with_help("it was not made from this file as it is now; do not cut from it"));
}
