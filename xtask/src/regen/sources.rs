//! Finds a release's schema file, and holds it to its pin.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, ensure};
use ifc_codegen::output::checksum;

use crate::console::note;
use crate::manifest::Release;
use crate::workspace::Workspace;

const VARIABLE: &str = "IFC_SCHEMA_DIR";
const CACHE: &str = "schemas/cache";

/// Whether a file that is not at hand may be downloaded.
#[derive(Clone, Copy, PartialEq)]
pub enum Download {
    Never,
    IfMissing,
}

/// The release's file, if it is at hand or can be downloaded.
pub fn find(workspace: &Workspace, release: &Release, download: Download) -> anyhow::Result<Option<PathBuf>> {
    let Some(pin) = &release.sha256 else {
        return Ok(Some(workspace.schemas().join(&release.file)));
    };
    let chosen = std::env::var_os(VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from);
    if let Some(folder) = &chosen {
        ensure!(folder.is_dir(), "{VARIABLE} names {}, which is not a folder", folder.display());
    }
    let cache = workspace.root.join(CACHE);
    for folder in chosen.into_iter().chain([cache.clone(), workspace.shared().join("schemas")]) {
        let path = folder.join(&release.file);
        let sum = match fs::read(&path) {
            Ok(bytes) => checksum(&bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            Err(error) => return Err(error).with_context(|| format!("cannot read {}", path.display())),
        };
        if sum == *pin {
            return Ok(Some(path));
        }
        let mismatch = format!(
            "{} is not the file that the manifest pins for {}: its SHA-256 is {sum}, not {pin}",
            workspace.shown(&path),
            release.name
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
    let path = cache.join(&release.file);
    fetch(release, pin, &path).map_err(|error| {
        anyhow::anyhow!(
            "cannot fetch {}:{error:#}\nDownload it in a browser, and save it as {}",
            release.file,
            path.display()
        )
    })?;
    Ok(Some(path))
}

#[cfg(feature = "fetch")]
fn fetch(release: &Release, pin: &str, path: &Path) -> anyhow::Result<()> {
    let message = format!("fetching {}", release.file);
    crate::console::while_showing(message, || super::fetch::download(&release.urls, pin, path))
}

/// `cargo xtask` never comes here: it hands `--fetch` to a program that has the feature.
#[cfg(not(feature = "fetch"))]
fn fetch(_: &Release, _: &str, _: &Path) -> anyhow::Result<()> {
    anyhow::bail!(" this program was built without the feature `fetch`")
}

/// How to come by the schemas of these releases.
pub fn advice(releases: &[&Release]) -> String {
    let mut text = format!(
        "To get the missing schemas, run `cargo xtask regen --fetch`,\nor save these files in {CACHE}, or in the folder that {VARIABLE} names:"
    );
    for release in releases {
        let _ = write!(text, "\n  {}  {}", release.file, release.urls.first().map_or("", String::as_str));
    }
    text
}
