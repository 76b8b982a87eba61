//! The standard property and quantity sets: the toolkit's tables and keys.

use std::path::PathBuf;

use anyhow::Context;
use rayon::prelude::*;

use super::sources::{self, Download};
use super::{Target, snapshot_name};
use crate::console::{count, note, while_showing};
use crate::manifest::{Manifest, Release};
use crate::psets::{self, Declarations, Edition};
use crate::workspace::Workspace;

/// What became of the sets of all releases.
#[derive(Default)]
pub struct Made {
    pub code: Option<Target>,
    pub summaries: Vec<String>,
    pub faults: Vec<String>,
}

/// The keys serve all releases, so without the templates of one, all files are verified and kept.
pub fn make(
    workspace: &Workspace,
    manifest: &Manifest,
    download: Download,
    snapshots: &Target,
) -> anyhow::Result<Made> {
    let mut found = Vec::new();
    let mut missing = Vec::new();
    for release in &manifest.releases {
        let Some(pinned) = &release.psets else { continue };
        match sources::find_pinned(workspace, release, pinned, "psets", download)? {
            Some(path) => found.push((release, path)),
            None => missing.push(pinned.file.as_str()),
        }
    }
    let mut made = Made::default();
    if found.is_empty() && missing.is_empty() {
        return Ok(made);
    }
    let mut code = Target::open(&workspace.root.join(psets::FOLDER), |_| true)?;
    if missing.is_empty() {
        match while_showing("reading property sets", || generate(&found, snapshots, &mut code)) {
            Ok(summaries) => made.summaries = summaries,
            Err(error) => made.faults.push(format!("{error:#}")),
        }
    } else {
        made.faults = code.keep(workspace, "");
        note(format!(
            "note: property sets: kept; their files match their checksums. Not at hand: {}",
            missing.join(", ")
        ));
    }
    made.code = Some(code);
    Ok(made)
}

fn generate(
    found: &[(&Release, PathBuf)],
    snapshots: &Target,
    code: &mut Target,
) -> anyhow::Result<Vec<String>> {
    let files = &snapshots.files;
    let editions = found.par_iter().map(|(release, path)| {
        let snapshot = files.iter().find(|file| file.path == snapshot_name(release));
        let snapshot = snapshot.with_context(|| format!("the sets of {} need its schema", release.name))?;
        let declarations = Declarations::of_snapshot(&snapshot.text);
        let table = psets::read(path, &declarations).with_context(|| path.display().to_string())?;
        Ok(Edition {
            release: &release.name,
            attribution: release.attribution.as_deref(),
            table,
            declarations,
        })
    });
    let editions = editions.collect::<anyhow::Result<Vec<_>>>()?;
    code.files = psets::files(&editions)?;
    let summary = |edition: &Edition<'_>| {
        format!("{}: {}", edition.release, count(edition.table.sets.len(), "standard set"))
    };
    Ok(editions.iter().map(summary).collect())
}
