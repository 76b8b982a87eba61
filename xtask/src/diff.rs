//! `cargo xtask diff`: the snapshots of a commit against those of the working tree.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use ifc_codegen::diff::{Format, Report, Side, diff};
use ifc_codegen::lower::lower;
use ifc_codegen::revision::Revision;
use ifc_codegen::source::Source;

use crate::Outcome;
use crate::console::say;
use crate::manifest::Manifest;
use crate::psets::{self, Table};
use crate::workspace::Workspace;

const SUFFIX: &str = ".snapshot";

/// List the changes to schemas and property sets since a commit, from the snapshots that `regen` writes
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo xtask diff\n  cargo xtask diff --base origin/main --format markdown"
)]
pub struct Args {
    /// The commit to compare with
    #[arg(long, value_name = "REF", default_value = "HEAD")]
    base: String,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// The folder `schemas/`, at a commit or in the working tree.
struct Tree<'a> {
    workspace: &'a Workspace,
    /// The commit, with the name that it was asked for by.
    base: Option<(&'a str, Revision)>,
}

pub fn run(workspace: &Workspace, args: &Args) -> anyhow::Result<Outcome> {
    let old_tree = Tree { workspace, base: Some((&args.base, Revision::open(&args.base, &workspace.root)?)) };
    let new_tree = Tree { workspace, base: None };
    let old = old_tree.snapshots()?;
    let new = new_tree.snapshots()?;
    let mut report = Report::new(format!("{} to the working tree", args.base), Vec::new());
    if old.is_empty() {
        report.add_note(&format!("`{}` has no snapshots, so every release is an addition.", args.base));
    }
    let committed_schemas = committed_schemas(workspace);
    for release in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        let (Some(old), Some(new)) = (old.get(release), new.get(release)) else {
            let [old, new] = [&old, &new].map(|sides| sides.get(release).map(Side::snapshot));
            report.add_release(release, old, new);
            continue;
        };
        // The schema has the texts of rules, and may stand in for a snapshot that it agrees with.
        let schema = committed_schemas.get(release);
        let [old_schema, new_schema] = [&old_tree, &new_tree].map(|tree| tree.schema(schema?));
        let agrees = |schema: &Side, stored: &Side| diff(stored.snapshot(), schema.snapshot()).is_empty();
        if new_schema.as_ref().is_some_and(|schema| !agrees(schema, new)) {
            report.add_note(&format!("The snapshot of `{release}` is out of date; run `cargo xtask regen`."));
        }
        let old = old_schema.as_ref().filter(|schema| agrees(schema, old)).unwrap_or(old);
        let new = new_schema.as_ref().filter(|schema| agrees(schema, new)).unwrap_or(new);
        report.add_comparison(Some(release), old, new);
    }
    add_property_sets(&old_tree, &new_tree, &mut report)?;
    say(report.render(args.format).trim_end())?;
    Ok(Outcome::Fine)
}

fn add_property_sets(old_tree: &Tree, new_tree: &Tree, report: &mut Report) -> anyhow::Result<()> {
    let old = old_tree.property_sets()?;
    let new = new_tree.property_sets()?;
    for release in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        match old.get(release) {
            Some(old) => {
                report.add_other_changes(release, psets::changes(old, new.get(release), new.values()))
            }
            None => report.add_note(&format!("`{release}` has gained its standard property sets.")),
        }
    }
    Ok(())
}

/// The schema files that lie beside the snapshots, by release. The snapshots can be compared without
/// them, so a manifest that cannot be read is left for `regen` to report.
fn committed_schemas(workspace: &Workspace) -> BTreeMap<String, PathBuf> {
    let releases = Manifest::read(workspace).map(|manifest| manifest.releases).unwrap_or_default();
    let committed = releases.into_iter().filter(|release| release.sha256.is_none());
    committed.map(|release| (release.name, workspace.schemas().join(release.file))).collect()
}

impl Tree<'_> {
    /// By the name of their release.
    fn snapshots(&self) -> anyhow::Result<BTreeMap<String, Side>> {
        let folder = self.workspace.schemas();
        let paths = self.list(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
        let mut snapshots = BTreeMap::new();
        for path in paths.iter().filter(|path| path.parent() == Some(&folder)) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let Some(release) = name.strip_suffix(SUFFIX) else { continue };
            let source = self.read(path)?;
            let side = Side::of_snapshot(&source)
                .map_err(|it| anyhow!("{}:{}: {}", source.name(), it.line, it.message))?;
            snapshots.insert(release.to_owned(), side);
        }
        Ok(snapshots)
    }

    /// By the name of their release.
    fn property_sets(&self) -> anyhow::Result<BTreeMap<String, Table>> {
        let folder = self.workspace.root.join(psets::FOLDER);
        let paths = match self.list(&folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            listed => listed.with_context(|| format!("cannot read {}", folder.display()))?,
        };
        let mut tables = BTreeMap::new();
        for path in &paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let Some(release) = name.strip_suffix(psets::SUFFIX) else { continue };
            let source = self.read(path)?;
            tables.insert(release.to_owned(), Table::parse(source.text()).context(source.name().to_owned())?);
        }
        Ok(tables)
    }

    /// The schema in a file, if it is there and valid.
    fn schema(&self, path: &Path) -> Option<Side> {
        let sources = [self.read(path).ok()?];
        let lowered = lower(&sources);
        Some(Side::of_schema(&lowered.schema?, &sources, &lowered.diagnostics))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        match &self.base {
            Some((_, revision)) => Ok(revision.files_in(folder)),
            None => folder.read_dir()?.map(|entry| Ok(entry?.path())).collect(),
        }
    }

    /// The source is named by its path from the root, as annotations need it.
    fn read(&self, path: &Path) -> io::Result<Source> {
        let shown = self.workspace.shown(path);
        Ok(match &self.base {
            Some((name, revision)) => {
                Source::new(format!("{name}:{shown}"), revision.read_file(path)?.text())
            }
            None => Source::new(shown.to_string(), Source::read(path)?.text()),
        })
    }
}
