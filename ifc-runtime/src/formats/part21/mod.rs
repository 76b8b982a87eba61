//! ISO 10303-21, the text format of `.ifc` and `.stp` files.
//!
//! [`read`] follows a file's sections. It gets batches of [`statements`] from [`windows`] on the text,
//! and those get their values from the [`scanner`].

mod edges;
mod header;
#[cfg(feature = "xml")]
mod leftovers;
mod notes;
mod opening;
mod read;
mod scanner;
mod spell;
mod statements;
mod strings;
mod windows;
mod write;

#[cfg(feature = "xml")]
pub(super) use leftovers::{
    has_own_sections, is_header_record, is_of_header, keep_unreadable, read_value, unreadable,
};
pub(super) use opening::{after_comments, after_stray_bytes, is_opening, is_too_short_to_tell};
pub(super) use read::Reader;
#[cfg(feature = "xml")]
pub(super) use spell::text_of;
pub(crate) use spell::value_text;
pub(super) use write::{write, write_on_all_cores};

/// Opens the comment in which saving keeps text that could not be read.
const UNREADABLE: &str = "/* unreadable: ";
/// Follows that where the text was of the header, and so no instance is lost.
const OF_HEADER: &str = "in the header, ";

/// The parts of a file that are no instances, and that saving writes again.
#[derive(Default)]
struct Layout {
    /// Comments that hold the text which could not be read, here or before an earlier save.
    comments: Vec<String>,
    /// ANCHOR and REFERENCE sections, as they came.
    other_sections: Vec<String>,
    data_sections: Vec<DataSection>,
}

struct DataSection {
    first_record: usize,
    /// What follows the word DATA, as text.
    parameters: String,
}
