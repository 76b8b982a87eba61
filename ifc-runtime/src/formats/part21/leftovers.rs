//! What only this format has a place for, so that another can carry it as text, or refuse it.

use super::scanner::Scanner;
use super::spell::unreadable_comment;
use super::{Layout, OF_HEADER, UNREADABLE};
use crate::Header;
use crate::reflect::Schema;
use crate::store::{Cell, Chunk, Origin};

/// The texts that stand for what could not be read, in this file or an earlier one.
pub(in crate::formats) fn unreadable(origin: &Origin) -> impl Iterator<Item = &str> {
    let comments = origin.kept::<Layout>().into_iter().flat_map(|layout| &layout.comments);
    comments.map(|comment| {
        let text = comment.strip_prefix(UNREADABLE).unwrap_or(comment);
        text.strip_suffix(" */").unwrap_or(text)
    })
}

/// Gives a model that came in another format such texts.
pub(in crate::formats) fn keep_unreadable(origin: &mut Origin, texts: &[String]) {
    let comments = texts.iter().map(|text| unreadable_comment(text)).collect();
    origin.keep(Layout { comments, ..Layout::default() });
}

/// Whether such a text was of the header, and so no instance is lost.
pub(in crate::formats) fn is_of_header(text: &str) -> bool {
    text.starts_with(OF_HEADER)
}

/// Whether the file had more than a header and one plain DATA section.
pub(in crate::formats) fn has_own_sections(origin: &Origin) -> bool {
    origin.kept::<Layout>().is_some_and(|layout| {
        let has_named_data = layout.data_sections.iter().any(|section| !section.parameters.is_empty());
        !layout.other_sections.is_empty() || has_named_data
    })
}

/// Whether text is exactly one of a header's optional records, and so is safe to write into one.
pub(in crate::formats) fn is_header_record(text: &str) -> bool {
    let file = format!("ISO-10303-21;HEADER;{text}ENDSEC;END-ISO-10303-21;");
    Header::from_bytes(file).is_ok_and(|header| header.other_records == [text])
}

/// Reads text that is exactly one argument of a record.
pub(in crate::formats) fn read_value(text: &str, schema: &'static Schema, chunk: &mut Chunk) -> Option<Cell> {
    // An argument may be nothing at all, which only a second one tells from an empty list.
    let arguments = format!("({text},$)");
    let mut scanner = Scanner::new(arguments.as_bytes(), 0, Some(schema), std::mem::take(&mut chunk.arena));
    let list = scanner.list(0).ok().filter(|_| scanner.rest().is_empty());
    chunk.arena = scanner.arena;
    let &[value, _] = chunk.members(list?) else { return None };
    Some(value)
}
