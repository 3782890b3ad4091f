//! Making and writing the outputs of one input.

use super::part_files::{self, Body, Output, PartFiles, Source};
use super::stock_folders::StockFolders;
use crate::{
    backup,
    destinations::{Destination, existing},
    inputs::Input,
    job::{Contents, Job, Opened},
    output::Staged,
    recognition,
};
use std::{
    collections::HashSet,
    path::PathBuf,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};
use steelkern::{
    ReadOptions,
    io::{
        assembly::Loaded,
        codes,
        export::{self, Format},
    },
    kernel::Frame,
    part::assembly::{Assembly, Instance},
};

pub struct Conversion<'a> {
    pub destination: Destination<'a>,
    pub formats: Vec<Format>,
    /// Whether an assembly file is wanted too.
    pub places_parts: bool,
    pub read: ReadOptions,
    pub export: export::Options,
    pub inputs: &'a [Input],
    /// If the parts are sorted by their stock, rather than put where their inputs are.
    pub stock_folders: Option<StockFolders<'a>>,
    /// Every input, and every output whose name is known beforehand. It is worked out if a folder of parts needs it.
    pub claimed: OnceLock<HashSet<PathBuf>>,
    /// How many files have been written.
    pub written: AtomicUsize,
}

impl Conversion<'_> {
    /// Converts a job's input, which is `assembly` if that has been loaded already.
    pub fn convert(&self, job: &mut Job<'_>, assembly: Option<&Loaded>) {
        let outputs = match assembly {
            Some(loaded) => self.of_assembly(job, loaded),
            None => self.of_file(job),
        };
        let outputs = outputs.unwrap_or_default();
        let keeps_other_table = |output: &Output| match (output.format, &output.body) {
            (Some(Format::Caq), Body::Bytes(table)) => {
                backup::keep_other_table(job, &output.path, table).is_some()
            }
            _ => true,
        };
        if outputs.iter().all(keeps_other_table) {
            write(job, &outputs, &self.written);
        }
        if job.input.fault.is_none() && (outputs.len() != self.formats.len() || job.log.failed()) {
            let mut paths = self.formats.iter().map(|&format| self.destination.path(job.input, format));
            let is_stale =
                |path: &PathBuf| path.exists() && outputs.iter().all(|output| output.path != *path);
            paths.find(is_stale).into_iter().for_each(|path| part_files::warn_of_stale_file(job, &path));
        }
    }

    fn of_file(&self, job: &mut Job<'_>) -> Option<Vec<Output>> {
        if let Some(folders) = &self.stock_folders {
            let parts = job.parts(&self.read, &self.export.build);
            let sources: Vec<Source> = parts.iter().map(|part| (part, None)).collect();
            return Some(folders.outputs(job, &sources, &self.formats, &self.export));
        }
        let contents = match self.destination {
            Destination::File(_) => match job.open(&self.read)? {
                Opened::Part(part) => Contents::Parts(vec![part]),
                Opened::Model(loaded) => Contents::Model(loaded),
            },
            _ => job.contents(&self.read)?,
        };
        match contents {
            Contents::Parts(parts) if self.places_parts => {
                let models = parts
                    .into_iter()
                    .map(|part| job.log.build(&part, &self.export.build).map(|built| (part, built)));
                let models: Vec<_> = models.collect::<Option<_>>()?;
                let stems = export::file_stems(models.iter().map(|model| &model.0)).into_iter().enumerate();
                // An NC file has its plate at the origin, wherever a drawing had it.
                let place =
                    |model: usize| Frame::WORLD.at(models[model].0.stock.origin.coords.push(0.0).into());
                let instances = stems.map(|(model, id)| Instance::new(id, model, place(model))).collect();
                self.of_steel(job, Assembly::new(models, instances), &self.formats)
            }
            Contents::Parts(parts) => {
                let sources: Vec<Source> = parts.iter().map(|part| (part, None)).collect();
                self.of_parts(job, &sources, &self.formats).map(|made| made.0)
            }
            Contents::Model(loaded) => self.of_model(job, loaded, export::write_model),
        }
    }

    fn of_assembly(&self, job: &mut Job<'_>, loaded: &Loaded) -> Option<Vec<Output>> {
        job.admit()?;
        let outputs = self.of_model(job, loaded.clone(), export::write_assembly)?;
        let replaced: HashSet<PathBuf> = outputs.iter().filter_map(|output| existing(&output.path)).collect();
        match loaded.inputs().find(|input| input.canonicalize().is_ok_and(|input| replaced.contains(&input)))
        {
            Some(input) => job.fail(
                codes::OUTPUT_CONFLICT,
                format!("this would overwrite the part {}; choose another place with --out", input.display()),
            ),
            None => Some(outputs),
        }
    }

    /// Solids and meshes hold a model as a whole. The other formats, and STEP with tolerances, hold its steel
    /// parts one by one.
    fn of_model(&self, job: &mut Job<'_>, loaded: Loaded, write_whole: WholeWriter) -> Option<Vec<Output>> {
        let (by_part, whole): (Vec<Format>, Vec<Format>) = self.formats.iter().partition(|&&format| {
            format.needs_part() || (format == Format::Step && self.export.step.pmi.is_some())
        });
        let mut outputs = Vec::new();
        for format in whole {
            let bytes = job.log.keep(write_whole(&loaded.name(), &loaded.assembly, format, &self.export))?;
            outputs.push(Output {
                path: self.destination.path(job.input, format),
                format: Some(format),
                body: Body::Bytes(bytes),
            });
        }
        if !by_part.is_empty() {
            let steel = recognition::steel_parts(job, loaded, &self.read, &self.export.build);
            if steel.assembly.models.is_empty() && !job.log.failed() {
                return job.fail(codes::EMPTY_ASSEMBLY, "this model has no steel part");
            }
            outputs.extend(self.of_steel(job, steel.assembly, &by_part)?);
        }
        Some(outputs)
    }

    fn of_steel(&self, job: &mut Job<'_>, mut steel: Assembly, formats: &[Format]) -> Option<Vec<Output>> {
        let sources: Vec<Source> = steel.models.iter().map(|(part, built)| (part, Some(built))).collect();
        let (mut outputs, stems) = self.of_parts(job, &sources, formats)?;
        if self.places_parts && !outputs.is_empty() {
            let path = self.destination.path(job.input, Format::Nc1).with_extension("json");
            let folder = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let extension = if formats.contains(&Format::Nc1) { "nc1" } else { "xnc" };
            let file = |stem: &Option<String>| {
                format!("{folder}/{}.{extension}", stem.as_deref().unwrap_or_default())
            };
            steel.instances.retain(|instance| stems[instance.model].is_some());
            let bytes = job
                .log
                .keep(export::write_placements(&steel, &stems.iter().map(file).collect::<Vec<_>>()))?;
            outputs.push(Output { path, format: None, body: Body::Bytes(bytes) });
            self.refuse_claimed(job, &outputs[outputs.len() - 1..])?;
        }
        Some(outputs)
    }

    /// The parts' files; and, if they are in a folder of their own, their names there.
    fn of_parts(
        &self,
        job: &mut Job<'_>,
        parts: &[Source],
        formats: &[Format],
    ) -> Option<(Vec<Output>, Vec<Option<String>>)> {
        let input = job.input;
        // A model's only part that was recognised must not pass for the whole of it.
        if let ([only], false) = (parts, self.places_parts || job.log.failed()) {
            let path = |format| self.destination.path(input, format);
            return Some((part_files::of_part(job, *only, formats, &self.export, path)?, Vec::new()));
        }
        if let Destination::File(_) = self.destination {
            let cause = "this input has several parts, and one such file holds one; use --out DIR";
            return if parts.is_empty() { None } else { job.fail(codes::SEVERAL_PARTS, cause) };
        }
        let folder = self.destination.path(input, Format::Nc1).with_extension("");
        let (files, mut outputs) = (PartFiles { folder, formats, options: &self.export }, Vec::new());
        let stems = files.add(job, parts, &mut outputs);
        self.refuse_claimed(job, &outputs)?;
        files.warn_of_stale_files(job, &outputs);
        Some((outputs, stems))
    }

    /// Fails if an output would take the place of an input, or of another input's output.
    fn refuse_claimed(&self, job: &mut Job<'_>, outputs: &[Output]) -> Option<()> {
        let claimed = self.claimed.get_or_init(|| {
            let of_input = |input: &Input| {
                let outputs = self.formats.iter().map(|&format| self.destination.path(input, format));
                outputs.chain(input.path.canonicalize().ok()).collect::<Vec<_>>()
            };
            self.inputs.iter().flat_map(of_input).collect()
        });
        let is_claimed = |path: &&PathBuf| {
            claimed.contains(*path) || existing(path).is_some_and(|path| claimed.contains(&path))
        };
        let Some(path) = outputs.iter().map(|output| &output.path).find(is_claimed) else { return Some(()) };
        let cause = format!(
            "{} is an input, or another input's output; choose another place with --out",
            path.display()
        );
        job.fail(codes::OUTPUT_CONFLICT, cause)
    }
}

type WholeWriter = fn(&str, &Assembly, Format, &export::Options) -> Result<Vec<u8>, steelkern::Diagnostic>;

/// Stages files before publishing any of them, so that a full disk leaves a part's outputs as they were.
fn write(job: &mut Job<'_>, outputs: &[Output], written: &AtomicUsize) {
    /// Each staged file is held open, and a process may have only so many.
    const AT_ONCE: usize = 64;
    let published = outputs.chunks(AT_ONCE).try_for_each(|outputs| {
        let staged = outputs
            .iter()
            .map(|Output { path, body, .. }| Staged::new(path, body).map_err(|error| (path, error)));
        let staged = staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(outputs);
        staged.into_iter().try_for_each(|(staged, output)| {
            staged.publish().map_err(|error| (&output.path, error))?;
            written.fetch_add(1, Ordering::Relaxed);
            Ok(())
        })
    });
    if let Err((path, error)) = published {
        job.fail::<()>(codes::UNWRITABLE_FILE, format!("cannot write {}: {error}", path.display()));
    }
}
