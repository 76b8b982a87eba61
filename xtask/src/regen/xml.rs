//! A release's ISO 10303-28 configuration.
//!
//! An official one is not committed. What it says of the release is, as `NAME.layout.xml`, so that the
//! release can be generated from its schema alone.

use std::path::PathBuf;

use ifc_codegen::source::Source;
use ifc_codegen::xml::Configuration;

use super::Target;
use super::sources::{self, Download};
use crate::console::note;
use crate::manifest::{Pinned, Release};
use crate::workspace::Workspace;

pub const LAYOUT_SUFFIX: &str = ".layout.xml";

/// A release's configuration, or why neither its file nor the recorded layout can be used.
pub type Found = Result<Configuration, String>;

/// The name of the file that records a release's layout, if its configuration is not committed.
pub fn layout_name(release: &Release) -> Option<String> {
    release.pinned_xml().map(|_| format!("{}{LAYOUT_SUFFIX}", release.name))
}

pub fn find(
    workspace: &Workspace,
    release: &Release,
    download: Download,
    snapshots: &Target,
) -> anyhow::Result<Found> {
    let Some(xml) = &release.xml else { return Ok(Ok(Configuration::default())) };
    let path = match release.pinned_xml() {
        None => workspace.schemas().join(&xml.file),
        Some(pinned) => match find_official(workspace, release, &pinned, download)? {
            Some(path) => path,
            None => return Ok(recorded(workspace, release, &pinned, snapshots)),
        },
    };
    Ok(parse(release, Source::read(path)?))
}

/// A failed download is only a warning, since the recorded layout will do.
fn find_official(
    workspace: &Workspace,
    release: &Release,
    pinned: &Pinned,
    download: Download,
) -> anyhow::Result<Option<PathBuf>> {
    let find = |download| sources::find_pinned(workspace, release, pinned, "xsd", download);
    find(download).or_else(|error| {
        // A file that breaks its pin fails here again.
        let found = find(Download::Never)?;
        note(format!("warning: {error:#}"));
        Ok(found)
    })
}

fn recorded(workspace: &Workspace, release: &Release, pinned: &Pinned, snapshots: &Target) -> Found {
    let name = format!("{}{LAYOUT_SUFFIX}", release.name);
    // The remedy for a conflict in a record is to delete it, which must not need the configuration.
    if !snapshots.record.lists(&name)
        && let Ok(source) = Source::read(workspace.schemas().join(&name))
    {
        note(format!(
            "warning: {name} is in no record, and is taken as it is, since {} is not at hand",
            pinned.file
        ));
        return parse(release, source);
    }
    let file = snapshots.recorded_file(workspace, &name).map_err(|fault| {
        let advice = sources::advice(std::slice::from_ref(pinned));
        format!("{fault}, and {} is not at hand. {advice}", pinned.file)
    })?;
    note(format!(
        "note: {}: its XML layout is kept; {name} matches its checksum, and {} is not at hand",
        release.name, pinned.file
    ));
    parse(release, Source::new(name, file.text))
}

/// The configuration in a file, with the manifest's namespace.
fn parse(release: &Release, source: Source) -> Found {
    let name = source.name().to_owned();
    let parsed = Configuration::parse(source);
    let mut configuration = parsed.map_err(|diagnostics| format!("{name} is not valid:\n{diagnostics}"))?;
    if let Some(namespace) = release.xml.as_ref().and_then(|xml| xml.namespace.as_ref()) {
        configuration.set_namespace(namespace)?;
    }
    Ok(configuration)
}
