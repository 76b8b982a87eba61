//! The standard property and quantity sets: their snapshots, and the toolkit's keys and tables.

use super::Target;
use super::sources::{self, Download};
use crate::manifest::{Manifest, Pinned};
use crate::workspace::Workspace;

/// What became of the sets of all releases.
#[derive(Default)]
pub struct Made {
    pub code: Option<Target>,
    pub summaries: Vec<String>,
    pub missing: Vec<Pinned>,
    pub faults: Vec<String>,
}

pub fn make(
    workspace: &Workspace,
    manifest: &Manifest,
    download: Download,
    _: &mut Target,
) -> anyhow::Result<Made> {
    let mut made = Made::default();
    for release in &manifest.releases {
        let Some(pinned) = &release.psets else { continue };
        if sources::find_pinned(workspace, release, pinned, "psets", download)?.is_none() {
            made.missing.push(pinned.clone());
        }
    }
    Ok(made)
}
