//! Breaks prettyplease's lines anew.
//!
//! It wraps at 89 columns, gives each function three lines or more, and fills a macro's arguments as if
//! they were prose. Here an accessor is one line, so that a file is read at a glance and a new entity is
//! a short diff. The spacing within a line stays prettyplease's.

mod macro_arguments;
mod read;
#[cfg(test)]
mod tests;
mod tree;
mod write;

const WIDTH: usize = 120;
/// An accessor may be longer, since its body is the same in all and only its start is read.
const ACCESSOR_WIDTH: usize = 160;

/// Appends prettyplease's output to `text`, in our layout.
pub fn append(formatted: &str, text: &mut String) {
    write::append(&read::items(formatted), text);
}
