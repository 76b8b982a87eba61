//! Strings in quotes, with their escapes.

use std::str::Chars;

const UNICODE_DIGITS: usize = 4;
const MOST_OCTAL_DIGITS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Text,
    /// A regular expression, which has meanings of its own for a backslash and a letter.
    Pattern,
}

pub fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'"))
}

/// Reads from after an opening quote. Gives the string, and what follows its closing quote.
pub fn unquote(source: &str, purpose: Purpose) -> Option<(String, &str)> {
    let mut text = String::new();
    let mut rest = source.chars();
    loop {
        match rest.next()? {
            '\'' => return Some((text, rest.as_str())),
            // A backslash that starts no escape, as in a Windows path, stands for itself.
            '\\' => text.push(escaped(&mut rest, purpose).unwrap_or('\\')),
            other => text.push(other),
        }
    }
}

/// Takes the escape that follows a backslash, if one does.
fn escaped(rest: &mut Chars<'_>, purpose: Purpose) -> Option<char> {
    let source = rest.as_str();
    let (character, length) = match source.chars().next()? {
        same @ ('\\' | '\'' | '"') => (same, 1),
        _ if purpose == Purpose::Pattern => return None,
        'b' => ('\u{8}', 1),
        't' => ('\t', 1),
        'n' => ('\n', 1),
        'f' => ('\u{c}', 1),
        'r' => ('\r', 1),
        'u' => (numbered(source.get(1..=UNICODE_DIGITS)?, 16)?, 1 + UNICODE_DIGITS),
        first @ '0'..='7' => {
            // An octal escape is one byte.
            let most = if first <= '3' { MOST_OCTAL_DIGITS } else { MOST_OCTAL_DIGITS - 1 };
            let length = source.chars().take(most).take_while(|digit| digit.is_digit(8)).count();
            (numbered(&source[..length], 8)?, length)
        }
        _ => return None,
    };
    *rest = source[length..].chars();
    Some(character)
}

fn numbered(digits: &str, radix: u32) -> Option<char> {
    let unsigned = Some(digits).filter(|digits| !digits.starts_with('+'))?;
    char::from_u32(u32::from_str_radix(unsigned, radix).ok()?)
}
