//! Text, as XML carries it.

use super::report::Obstacle;
use crate::formats::xml::names::INSTRUCTION;

const INDENT: &str = "  ";

/// Starts a line inside so many elements.
pub(super) fn new_line(depth: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n(INDENT, depth));
}

/// Appends text for an element or for an XML attribute. Tabs and line ends become references, since
/// every reader would change them otherwise.
pub(super) fn push_text(text: &str, out: &mut String) -> Result<(), Obstacle> {
    for character in text.chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            '\t' => out.push_str("&#9;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            // XML 1.0 excludes these in 2.2, even as references.
            ..' ' | '\u{FFFE}' | '\u{FFFF}' => return Err(Obstacle::Character(character)),
            _ => out.push(character),
        }
    }
    Ok(())
}

/// Appends a line with a processing instruction for this crate's reader.
pub(super) fn push_instruction(
    name: &str,
    value: &str,
    depth: usize,
    out: &mut String,
) -> Result<(), Obstacle> {
    new_line(depth, out);
    out.extend(["<?", INSTRUCTION, " ", name, "=\""]);
    push_text(value, out)?;
    out.push_str("\"?>");
    Ok(())
}
