//! `cargo xtask regen`: the manifest's schemas become the generated crate and the snapshots.

mod fetch;
mod merged;
mod psets;
pub mod sources;
mod verify;
mod xml;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use ifc_codegen::descriptions::Descriptions;
use ifc_codegen::emit::{self, CrateModule, File, Options, Rules};
use ifc_codegen::ir;
use ifc_codegen::output::{Output, Record};
use ifc_codegen::snapshot::Snapshot;
use ifc_codegen::xml::Mapping;
use rayon::prelude::*;

use self::merged::Merging;
use crate::console::{count, note, say, while_showing};
use crate::manifest::{Manifest, Pinned, Release};
use crate::workspace::Workspace;
use crate::{Outcome, schema};

/// Generate ifc-schema-generated/src and the snapshots from the schemas in the manifest
///
/// Official schemas are looked for in $IFC_SCHEMA_DIR, schemas/cache and ../shared/schemas. A release
/// whose schema is not at hand is verified against its recorded checksums, and kept.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo xtask regen\n  cargo xtask regen --fetch\n  IFC_SCHEMA_DIR=~/ifc cargo xtask regen --check"
)]
pub struct Args {
    /// Write no output; fail on a stale, edited or orphaned file, or a missing schema
    #[arg(long)]
    check: bool,
    /// Download the official schemas that are missing, into schemas/cache
    #[arg(long)]
    fetch: bool,
}

/// A folder, and the generated files that it should hold.
struct Target {
    output: Output,
    record: Record,
    files: Vec<File>,
    /// Whether a file at this path below the folder can only be the generator's.
    reserves: fn(&str) -> bool,
}

impl Target {
    fn open(folder: &Path, reserves: fn(&str) -> bool) -> anyhow::Result<Self> {
        let output = Output::new(folder).replacing_edits();
        Ok(Self { record: output.record()?, output, files: Vec::new(), reserves })
    }

    /// Carries over the recorded files whose paths begin with `prefix`, or says why they are unsound.
    fn keep(&mut self, workspace: &Workspace, prefix: &str) -> Vec<String> {
        let paths: Vec<_> = self.record.paths().filter(|path| path.starts_with(prefix)).collect();
        if paths.is_empty() {
            return vec![format!("{} has never been generated", self.shown(workspace, prefix))];
        }
        let mut faults = Vec::new();
        for path in paths {
            match self.recorded_file(workspace, path) {
                Ok(file) => self.files.push(file),
                Err(fault) => faults.push(fault),
            }
        }
        faults
    }

    /// A file that is as the record has it, or why it is not.
    fn recorded_file(&self, workspace: &Workspace, path: &str) -> Result<File, String> {
        let shown = || self.shown(workspace, path);
        match fs::read_to_string(self.output.folder().join(path)) {
            Ok(text) if self.record.holds(path, &ifc_codegen::output::checksum(text.as_bytes())) => {
                Ok(File { path: path.to_owned(), text })
            }
            Ok(_) => Err(format!("{} was edited by hand", shown())),
            Err(error) => Err(format!("{} cannot be read: {error}", shown())),
        }
    }

    fn shown(&self, workspace: &Workspace, path: &str) -> String {
        workspace.shown(&self.output.folder().join(path)).to_string()
    }
}

/// What became of one release.
enum Made {
    Generated { schema: Box<ir::Schema>, module: Vec<File>, snapshots: Vec<File>, summary: String },
    Invalid { fault: String },
    NoSource,
}

pub fn run(workspace: &Workspace, args: &Args) -> anyhow::Result<Outcome> {
    let manifest = Manifest::read(workspace)?;
    let releases = &manifest.releases;
    for release in releases.iter().filter(|release| release.keywords_ignore_case) {
        let name = &release.name;
        note(format!("warning: {name}: `keywords_ignore_case` has no effect, since strings compare exactly"));
    }
    let download = if args.fetch { sources::Download::IfMissing } else { sources::Download::Never };
    let mut code = Target::open(&workspace.generated_crate(), |path| path.starts_with("src/"))?;
    let mut snapshots = Target::open(&workspace.schemas(), is_snapshot)?;
    let mut sources = Vec::new();
    for release in releases {
        sources.push(match sources::find(workspace, release, download)? {
            Some(schema) => Some((schema, xml::find(workspace, release, download, &snapshots)?)),
            None => None,
        });
    }
    let made: Vec<_> = while_showing("generating", || {
        let pairs = releases.par_iter().zip(sources);
        let make = |(release, source): (_, Option<(PathBuf, xml::Found)>)| match source {
            Some((path, xml)) => make(&manifest, release, &path, xml),
            None => Ok(Made::NoSource),
        };
        pairs.map(make).collect::<anyhow::Result<_>>()
    })?;

    let mut summaries = Vec::new();
    let mut kept = Vec::new();
    let mut faults = Vec::new();
    let merging = manifest.merge.as_ref().map(|merge| {
        (&merge.name, while_showing("merging", || merged::make(&manifest, merge, &made, &code.record)))
    });
    for (release, made) in releases.iter().zip(made) {
        let name = &release.name;
        match made {
            Made::Generated { module, snapshots: files, summary, .. } => {
                code.files.extend(module.into_iter().map(below_src));
                snapshots.files.extend(files);
                summaries.push(format!("{name}: {summary}"));
            }
            Made::Invalid { fault } => faults.push(fault),
            Made::NoSource => {
                faults.extend(code.keep(workspace, &format!("src/{name}/")));
                faults.extend(snapshots.keep(workspace, &snapshot_name(release)));
                if let Some(layout) = xml::layout_name(release) {
                    faults.extend(snapshots.keep(workspace, &layout));
                }
                summaries.push(format!(
                    "{name}: kept; its files match their checksums, and {} is not at hand",
                    release.file
                ));
                kept.extend(release.pinned_schema());
            }
        }
    }
    match merging {
        Some((name, Merging::Generated(module))) => {
            summaries.push(format!("{name}: {} merged", count(module.len() - 1, "declaration")));
            code.files.extend(module.into_iter().map(below_src));
        }
        Some((name, Merging::Kept)) => {
            faults.extend(code.keep(workspace, &format!("src/{name}/")));
            summaries.push(format!("{name}: kept; its files match their checksums"));
        }
        Some((_, Merging::Refused(reason))) => faults.push(reason),
        Some((_, Merging::Skipped)) | None => {}
    }
    let modules = releases.iter().map(|release| CrateModule {
        name: release.name.clone(),
        feature: Some(format!("{}-tables", release.name)),
    });
    let merged = manifest.merge.as_ref().map(merged::declaration);
    code.files.push(below_src(emit::crate_root_with(&modules.collect::<Vec<_>>(), merged.as_ref())));
    let sets = psets::make(workspace, &manifest, download, &mut snapshots)?;
    summaries.extend(sets.summaries);
    kept.extend(sets.missing);
    faults.extend(sets.faults);

    if !faults.is_empty() {
        faults.iter().for_each(|fault| note(format!("error: {fault}")));
        note("nothing was written");
        if !kept.is_empty() {
            note(format!(
                "\nRestore damaged files with git, or generate them again. {}",
                sources::advice(&kept)
            ));
        }
        return Ok(Outcome::Findings);
    }
    let targets: Vec<_> = [code, snapshots].into_iter().chain(sets.code).collect();
    if args.check {
        return check(workspace, &targets, &kept);
    }
    write(workspace, &targets, &summaries, &kept)
}

fn make(manifest: &Manifest, release: &Release, source: &Path, xml: xml::Found) -> anyhow::Result<Made> {
    let lowered = schema::read(&[source])?;
    let Some(mut schema) = lowered.schema else {
        return Ok(Made::Invalid {
            fault: format!("{} is not valid:\n{}", release.file, lowered.diagnostics),
        });
    };
    let xml = match xml {
        Ok(configuration) => configuration,
        Err(fault) => return Ok(Made::Invalid { fault }),
    };
    // The remarks of an official schema are its publisher's prose, which is never committed.
    if release.sha256.is_some() {
        schema.descriptions = Descriptions::default();
    }
    let options = Options {
        aliases: release.aliases.clone(),
        page_url: release.page_url.clone(),
        attribution: release.attribution.clone(),
        has_features: true,
        is_merged: manifest.merges(release),
        xml,
        ..Options::new(&release.name, Rules::Feature)
    };
    let mut summary =
        format!("{} entities and {} types from {}", schema.entities.len(), schema.types.len(), release.file);
    if let warnings @ 1.. = lowered.diagnostics.warning_count() {
        summary += &format!(" ({}, which `ifc-codegen check` shows)", count(warnings, "warning"));
    }
    let snapshot = File { path: snapshot_name(release), text: Snapshot::of(&schema).to_string() };
    let mapping = Mapping::new(&schema, &options.xml);
    if let Err(fault) = mapping.checked() {
        return Ok(Made::Invalid { fault });
    }
    let layout = xml::layout_name(release).map(|path| File { path, text: mapping.to_configuration() });
    let snapshots = [snapshot].into_iter().chain(layout).collect();
    let module = emit::module(&schema, &options);
    Ok(Made::Generated { schema: Box::new(schema), module, snapshots, summary })
}

fn is_snapshot(path: &str) -> bool {
    !path.contains('/') && [".snapshot", ".psets", xml::LAYOUT_SUFFIX].iter().any(|it| path.ends_with(it))
}

fn snapshot_name(release: &Release) -> String {
    format!("{}.snapshot", release.name)
}

fn below_src(file: File) -> File {
    File { path: format!("src/{}", file.path), text: file.text }
}

fn check(workspace: &Workspace, targets: &[Target], kept: &[Pinned]) -> anyhow::Result<Outcome> {
    let mut findings = Vec::new();
    for target in targets {
        findings.extend(verify::differences(workspace, target)?);
    }
    findings.iter().try_for_each(say)?;
    if !kept.is_empty() {
        bail!("not every release could be checked. {}", sources::advice(kept));
    }
    if findings.is_empty() {
        say(format!(
            "{} up to date",
            count(targets.iter().map(|target| target.files.len()).sum(), "generated file")
        ))?;
        return Ok(Outcome::Fine);
    }
    say(format!("{} out of date; run `cargo xtask regen`", count(findings.len(), "file")))?;
    Ok(Outcome::Findings)
}

fn write(
    workspace: &Workspace,
    targets: &[Target],
    summaries: &[String],
    kept: &[Pinned],
) -> anyhow::Result<Outcome> {
    let mut written = 0;
    let mut removed = 0;
    for target in targets {
        let changes = target.output.write(&target.files).context("the output was not replaced")?;
        written += changes.written.len();
        removed += changes.removed.len();
        for orphan in verify::orphans(target)? {
            let path = target.output.folder().join(orphan);
            note(format!(
                "warning: {} is not the generator's; `regen --check` fails until you move or delete it",
                workspace.shown(&path)
            ));
        }
    }
    summaries.iter().try_for_each(say)?;
    say(format!("{} written, {removed} removed", count(written, "file")))?;
    if !kept.is_empty() {
        say(format!("\n{}", sources::advice(kept)))?;
    }
    Ok(Outcome::Fine)
}
