//! How a file of this format opens.

use super::scanner::{comment_length, is_line_break};
use super::statements::after_word;

/// More than the longest opening word.
const TELLING_BYTES: usize = 16;

/// The text after any blanks and comments. It is empty if a comment is not closed.
pub(in crate::formats) fn after_comments(text: &[u8]) -> &[u8] {
    let mut rest = text.trim_ascii_start();
    while rest.starts_with(b"/*") {
        rest = comment_length(rest).map_or(&[], |length| rest[length..].trim_ascii_start());
    }
    rest
}

/// The first bytes without line breaks, which the standard allows even inside a word.
fn joined_start(content: &[u8]) -> Vec<u8> {
    content.iter().copied().filter(|&byte| !is_line_break(byte)).take(TELLING_BYTES).collect()
}

pub(in crate::formats) fn is_too_short_to_tell(content: &[u8]) -> bool {
    joined_start(content).len() < TELLING_BYTES
}

pub(in crate::formats) fn is_opening(content: &[u8]) -> bool {
    let joined = joined_start(content);
    let starts_with = |word| after_word(content, word).or(after_word(&joined, word)).is_some();
    starts_with("ISO-10303-21") || starts_with("HEADER")
}

/// Where `ISO-10303-21;` stands after a few stray bytes, such as a key pressed in an editor.
pub(in crate::formats) fn after_stray_bytes(text: &[u8]) -> Option<usize> {
    const MOST_STRAY_BYTES: usize = 64;
    (1..=MOST_STRAY_BYTES.min(text.len())).find(|&at| {
        after_word(&text[at..], "ISO-10303-21").is_some_and(|rest| rest.trim_ascii_start().starts_with(b";"))
    })
}
