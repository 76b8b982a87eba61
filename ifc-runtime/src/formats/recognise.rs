//! Tells from a file's first bytes which format it is in, or what else it is.

use super::archive::is_archive;
use super::encoding::mark_length;
use super::part21;
use crate::{Error, Result};

/// The bytes in which words are sought, to say what a file of no known format is.
const HEAD_BYTES: usize = 4096;

/// A format, and where its text starts.
#[derive(Clone, Copy)]
pub(super) enum Recognised {
    /// `start` is after a byte-order mark, and after any stray bytes.
    Part21 { start: usize },
    /// XML of any kind. Its reader tells whether it is a model.
    #[cfg(feature = "xml")]
    Xml,
}

/// The format of a file, which is unpacked and in an encoding that keeps ASCII; or an error that says
/// what the file is instead.
pub(super) fn recognise(text: &[u8]) -> Result<Recognised> {
    let content = part21::after_comments(&text[mark_length(text)..]);
    if part21::is_opening(content) {
        return Ok(Recognised::Part21 { start: mark_length(text) });
    }
    #[cfg(feature = "xml")]
    if is_xml(&text[mark_length(text)..]) {
        return Ok(Recognised::Xml);
    }
    // These formats can hold a model's text as part of their own.
    let may_wrap_a_model =
        matches!(content, [b'<' | b'{' | b'[', ..] | [0x1F, 0x8B, ..]) || is_archive(content);
    if !may_wrap_a_model && let Some(start) = part21::after_stray_bytes(text) {
        return Ok(Recognised::Part21 { start });
    }
    Err(Error::Format { message: format!("not a STEP (ISO 10303-21) file: it {}", what_else(content)) })
}

/// As [`recognise`], from only the start of a file. It is `None` if that is too little to tell.
pub(super) fn recognise_start(text: &[u8]) -> Result<Option<Recognised>> {
    let content = part21::after_comments(&text[mark_length(text)..]);
    if part21::is_too_short_to_tell(content) { Ok(None) } else { recognise(text).map(Some) }
}

/// Whether the text starts as XML does, and is no web page.
#[cfg(feature = "xml")]
fn is_xml(text: &[u8]) -> bool {
    let start = text.trim_ascii_start();
    let head = start[..start.len().min(HEAD_BYTES)].to_ascii_lowercase();
    let find = |word: &str| memchr::memmem::find(&head, word.as_bytes()).unwrap_or(usize::MAX);
    // A model's own text may hold a page.
    let model = find("ifcxml").min(find("iso_10303_28"));
    start.starts_with(b"<") && model <= find("<html")
}

fn what_else(start: &[u8]) -> &'static str {
    let head = start[..start.len().min(HEAD_BYTES)].to_ascii_lowercase();
    let has = |word: &str| memchr::memmem::find(&head, word.as_bytes()).is_some();
    match start {
        [] => "is empty",
        [b'<', ..] if has("<html") => "is an HTML page",
        [b'<', ..] if cfg!(not(feature = "xml")) && (has("ifc") || has("iso_10303_28")) => {
            "is ifcXML, and reading that needs the feature `xml`"
        }
        [b'<', ..] => "is XML",
        [b'{' | b'[', ..] => "looks like JSON",
        [0x1F, 0x8B, ..] => "is compressed with gzip; unpack it first",
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "is in UTF-32; save it as UTF-8",
        [b'%', b'P', b'D', b'F', ..] => "is a PDF document",
        [b'#', b'0'..=b'9', ..] => "has records but no header",
        _ if is_archive(start) => "is an archive inside an archive",
        _ if head.starts_with(b"version https://git-lfs") => {
            "is a Git LFS pointer; fetch the file that it stands for"
        }
        _ if head.contains(&0) => "is binary data",
        _ if has("schema ") && (has("entity ") || has("type ") || has("(*")) => {
            "looks like an EXPRESS schema"
        }
        _ => "does not start with `ISO-10303-21;`",
    }
}
