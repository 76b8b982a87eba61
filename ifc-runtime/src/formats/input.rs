//! From a file's bytes to the text of a known format, in UTF-8.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use encoding_rs::Encoding;

use super::archive::{self, Archive, is_archive};
use super::encoding::{self, Decoding, Syntax};
use super::recognise::{Recognised, recognise, recognise_start};
use super::sizes::Sizes;
use crate::{Error, Result};

/// What is read of a file to tell its format, before the rest.
const START_BYTES: usize = 1 << 16;

fn too_large(what: &str, limit: u64) -> Error {
    Error::TooLarge { message: format!("{what} is larger than the limit of {limit} bytes") }
}

/// Reads to the end, or fails once there is more than `limit`.
pub(super) fn read_all(reader: impl Read, expected: u64, limit: u64, what: &str) -> Result<Vec<u8>> {
    if expected > limit {
        return Err(too_large(what, limit));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(expected + 1).unwrap_or(usize::MAX)).map_err(io::Error::from)?;
    let mut reader = reader.take(limit.saturating_add(1));
    // What is plainly something else is refused before all of it is read.
    reader.by_ref().take(START_BYTES as u64).read_to_end(&mut bytes)?;
    if bytes.len() == START_BYTES && !is_archive(&bytes) {
        let decoded = encoding::decode_whole(&bytes, None);
        recognise_start(decoded.as_ref().map_or(&bytes, |(text, _)| text))?;
    }
    reader.read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large(what, limit)) } else { Ok(bytes) }
}

/// The format of a file that can be read in windows as it lies on the disk: one that is large,
/// not packed, and in no wide encoding. The file is left at its start.
pub(super) fn format_for_windows(
    mut file: &File,
    len: u64,
    limit: u64,
    named: Option<&'static Encoding>,
) -> Result<Option<Recognised>> {
    // A pipe or a device has no length, and cannot be read twice.
    if !(Sizes::current().least_for_windows..=limit).contains(&len) || !file.metadata()?.is_file() {
        return Ok(None);
    }
    let mut start = Vec::with_capacity(START_BYTES);
    file.take(START_BYTES as u64).read_to_end(&mut start)?;
    file.rewind()?;
    if is_archive(&start) || encoding::decode_whole(&start, named).is_some() {
        return Ok(None);
    }
    recognise_start(&start)
}

/// Opens a file for `read`, and names it in any error of input.
pub(super) fn with_file<T>(path: &Path, read: impl FnOnce(File, u64) -> Result<T>) -> Result<T> {
    let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    opened.map_err(Error::from).and_then(|(len, file)| read(file, len)).map_err(|error| match error {
        Error::Io { source, .. } => Error::Io { path: Some(path.to_owned()), source },
        other => other,
    })
}

/// A file, ready to be parsed.
pub(super) struct Input<'a> {
    /// UTF-8 from where the format starts.
    pub text: Cow<'a, [u8]>,
    pub format: Recognised,
    pub decoding: Decoding,
    pub archive: Option<Archive>,
}

pub(super) fn prepare<'a>(
    bytes: Cow<'a, [u8]>,
    limit: u64,
    named: Option<&'static Encoding>,
) -> Result<Input<'a>> {
    if bytes.len() as u64 > limit {
        return Err(too_large("the file", limit));
    }
    let (bytes, archive) = if is_archive(&bytes) {
        let (model, archive) = archive::unpack(&bytes, limit)?;
        drop(bytes);
        (Cow::Owned(model), Some(archive))
    } else {
        (bytes, None)
    };
    if let Some((text, decoding)) = encoding::decode_whole(&bytes, named) {
        let format = recognise(&text)?;
        return Ok(Input { text: Cow::Owned(text), format, decoding, archive });
    }
    let format = recognise(&bytes)?;
    let (text, decoding) = match format {
        Recognised::Part21 { start } => encoding::decode_raw_text(bytes, start, named, Syntax::Part21),
        #[cfg(feature = "xml")]
        Recognised::Xml => {
            let named = named.or_else(|| super::xml::declared_encoding(&bytes));
            let start = encoding::mark_length(&bytes);
            match encoding::decode_whole(&bytes, named) {
                Some((text, decoding)) => (Cow::Owned(text), decoding),
                None => encoding::decode_raw_text(bytes, start, named, Syntax::Xml),
            }
        }
    };
    Ok(Input { text, format, decoding, archive })
}
