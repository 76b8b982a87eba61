//! From text to a literal.

use std::fmt::Write;

/// Whether text stands for itself between quotes.
#[inline]
pub(in crate::formats::part21) fn is_plain(text: &[u8]) -> bool {
    text.iter()
        .fold(true, |plain, &byte| plain & matches!(byte, b' '..=b'~') & (byte != b'\\') & (byte != b'\''))
}

/// Appends a literal in printable ASCII.
pub(in crate::formats::part21) fn encode(text: &str, out: &mut String) {
    out.push('\'');
    if is_plain(text.as_bytes()) {
        out.push_str(text);
    } else {
        encode_escaped(text, out);
    }
    out.push('\'');
}

fn encode_escaped(text: &str, out: &mut String) {
    let mut open_width = 0;
    for character in text.chars() {
        let width = match character {
            ' '..='~' => 0,
            ..='\u{FFFF}' => 4,
            _ => 8,
        };
        if width != open_width {
            out.push_str(if open_width > 0 { "\\X0\\" } else { "" });
            out.push_str(["", "\\X2\\", "\\X4\\"][width / 4]);
            open_width = width;
        }
        match character {
            '\'' | '\\' => out.extend([character; 2]),
            _ if width == 0 => out.push(character),
            _ => drop(write!(out, "{:0width$X}", u32::from(character))),
        }
    }
    out.push_str(if open_width > 0 { "\\X0\\" } else { "" });
}
