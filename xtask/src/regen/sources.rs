//! Finds the files that a release is generated from, and holds them to their pins.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, ensure};
use ifc_codegen::output::checksum;

use crate::console::note;
use crate::manifest::{Pinned, Release};
use crate::workspace::Workspace;

const VARIABLE: &str = "IFC_SCHEMA_DIR";
const CACHE: &str = "schemas/cache";

/// Whether a file that is not at hand may be downloaded.
#[derive(Clone, Copy, PartialEq)]
pub enum Download {
    Never,
    IfMissing,
}

/// The release's schema, if it is at hand or can be downloaded.
pub fn find(workspace: &Workspace, release: &Release, download: Download) -> anyhow::Result<Option<PathBuf>> {
    match release.pinned_schema() {
        Some(pinned) => find_pinned(workspace, release, &pinned, "schemas", download),
        None => Ok(Some(workspace.schemas().join(&release.file))),
    }
}

/// A file that the release pins. `shared_folder` is where the outside data has files of its kind.
pub fn find_pinned(
    workspace: &Workspace,
    release: &Release,
    pinned: &Pinned,
    shared_folder: &str,
    download: Download,
) -> anyhow::Result<Option<PathBuf>> {
    let chosen = std::env::var_os(VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from);
    if let Some(folder) = &chosen {
        ensure!(folder.is_dir(), "{VARIABLE} names {}, which is not a folder", folder.display());
    }
    let cache = workspace.root.join(CACHE);
    for folder in chosen.into_iter().chain([cache.clone(), workspace.shared().join(shared_folder)]) {
        let path = folder.join(&pinned.file);
        let sum = match fs::read(&path) {
            Ok(bytes) => checksum(&bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            Err(error) => return Err(error).with_context(|| format!("cannot read {}", path.display())),
        };
        if sum == pinned.sha256 {
            return Ok(Some(path));
        }
        let mismatch = format!(
            "{} is not the file that the manifest pins for {}: its SHA-256 is {sum}, not {}",
            workspace.shown(&path),
            release.name,
            pinned.sha256
        );
        // Going on to another copy would hide that an edit to this one had no effect. Only a spoilt
        // download may be replaced.
        ensure!(
            download == Download::IfMissing && folder == cache,
            "{mismatch}. Replace the file, or change the pin"
        );
        note(format!("warning: {mismatch}"));
        break;
    }
    if download == Download::Never {
        return Ok(None);
    }
    let path = cache.join(&pinned.file);
    fetch(pinned, &path).map_err(|error| {
        anyhow::anyhow!(
            "cannot fetch {}:{error:#}\nDownload it in a browser, and save it as {}",
            pinned.file,
            path.display()
        )
    })?;
    Ok(Some(path))
}

#[cfg(feature = "fetch")]
fn fetch(pinned: &Pinned, path: &Path) -> anyhow::Result<()> {
    let message = format!("fetching {}", pinned.file);
    crate::console::while_showing(message, || super::fetch::download(&pinned.urls, &pinned.sha256, path))
}

/// `cargo xtask` never comes here: it hands `--fetch` to a program that has the feature.
#[cfg(not(feature = "fetch"))]
fn fetch(_: &Pinned, _: &Path) -> anyhow::Result<()> {
    anyhow::bail!(" this program was built without the feature `fetch`")
}

/// How to come by these files.
pub fn advice(missing: &[Pinned]) -> String {
    let mut text = format!(
        "To get the missing files, run `cargo xtask regen --fetch`,\nor save these files in {CACHE}, or in the folder that {VARIABLE} names:"
    );
    for pinned in missing {
        let _ = write!(text, "\n  {}  {}", pinned.file, pinned.urls.first().map_or("", String::as_str));
    }
    text
}
