//! Finds the model in an archive, and unpacks it.

use std::fmt::Display;
use std::io::Cursor;

use super::Archive;
use super::container::Rest;
use crate::base::words::{briefly_listed, shortened};
use crate::formats::input::read_all;
use crate::{Error, Result};

/// Real models shrink by a factor of 5 to 20. Small ones may do so by any.
const GREATEST_RATIO: u64 = 200;
const ALWAYS_ALLOWED: u64 = 64 << 20;

/// The endings of a model's name, by preference.
const ENDINGS: [&[&str]; 3] = [&[".ifc"], &[".stp", ".step", ".p21"], &[".ifcxml"]];

fn damaged(error: impl Display) -> Error {
    Error::Format { message: format!("the zip archive cannot be read: {error}") }
}

/// The model's bytes, and the rest of the archive. Nothing else is unpacked.
pub(crate) fn unpack(bytes: &[u8], limit: u64) -> Result<(Vec<u8>, Archive)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let files: Vec<_> = archive.file_names().filter(|name| !name.ends_with(['/', '\\'])).collect();
    let name = model_among(&files)?.to_owned();
    let other_files = files.into_iter().filter(|&file| file != name).map(str::to_owned).collect();
    let directory_start = archive.central_directory_start();
    let comment = archive.comment().to_vec();

    let entry = archive.by_name(&name).map_err(damaged)?;
    let rest = Rest::around(bytes, directory_start, entry.central_header_start(), comment);
    if rest.as_ref().is_ok_and(Rest::has_model_twice) {
        let message = format!(
            "the zip archive holds several models named {}; unpack the one to read",
            shortened(&name)
        );
        return Err(Error::Format { message });
    }
    let limit = limit.min(ALWAYS_ALLOWED.max(bytes.len() as u64 * GREATEST_RATIO));
    let size = entry.size();
    match read_all(entry, size, limit, "the unpacked model") {
        Ok(model) => Ok((model, Archive { other_files, rest })),
        Err(Error::Io { source, .. }) => Err(damaged(source)),
        Err(other) => Err(other),
    }
}

/// The folders that lead to a file, and then its own name.
fn parts(path: &str) -> impl Iterator<Item = &str> {
    path.split(['/', '\\']).filter(|part| !matches!(*part, "" | "."))
}

/// Whether it is one of the files in which macOS keeps another file's metadata.
fn is_metadata(path: &str) -> bool {
    parts(path).any(|part| part == "__MACOSX" || part.starts_with("._"))
}

/// buildingSMART's agreement CV-2x3-154 puts one `.ifc` or ifcXML file in the top folder, and leaves
/// subfolders to linked files. People also zip whole folders, so the model nearest the top is taken.
fn model_among<'a>(files: &[&'a str]) -> Result<&'a str> {
    let files: Vec<_> = files.iter().copied().filter(|path| !is_metadata(path)).collect();
    let rank = |path: &str| {
        let lower = path.to_ascii_lowercase();
        let preference = ENDINGS.iter().position(|endings| endings.iter().any(|it| lower.ends_with(it)))?;
        Some((parts(path).count(), preference))
    };
    let best = files.iter().filter_map(|path| rank(path)).min();
    let candidates: Vec<_> = files.iter().copied().filter(|path| rank(path) == best).collect();
    let message = match (&candidates[..], best) {
        // An archive's only file is its model, whatever it is called.
        (&[only], _) => return Ok(only),
        (_, None) => "the zip archive holds no .ifc, .stp, .step or .p21 file".to_owned(),
        (several, Some(_)) => {
            let names = briefly_listed(several.iter().map(|path| shortened(path)));
            format!("the zip archive holds several models {names}; unpack the one to read")
        }
    };
    Err(Error::Format { message })
}
