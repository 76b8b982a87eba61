//! Where a string ends.

/// How an apostrophe after `\S\` is read. A record is read as the standard has it, and only if
/// that fails as a careless writer may have meant it.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats::part21) enum Quoting {
    /// It is a character, and with the escape makes `§`.
    Standard,
    /// It may be doubled, or close a path that ends in the folder `S`. What follows it decides.
    Careless,
}

/// Whether the two ways of [`Quoting`] can differ on this text.
pub(in crate::formats::part21) fn may_need_careless_quoting(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"\\S\\'").is_some()
}

/// The position of the quote that closes a string whose text starts at `start`.
#[inline]
pub(in crate::formats::part21) fn closing_quote(
    text: &[u8],
    start: usize,
    quoting: Quoting,
) -> Option<usize> {
    // No escape is open here, so the search for one can start from it.
    let mut settled = start;
    loop {
        let quote = settled + memchr::memchr(b'\'', &text[settled..])?;
        let quotes = text[quote..].iter().take_while(|&&byte| byte == b'\'').count();
        let after = quote + quotes;
        let closes = match (ends_in_shift(&text[settled..quote]), quoting) {
            (false, _) => quotes % 2 == 1,
            (true, Quoting::Standard) => quotes % 2 == 0,
            (true, Quoting::Careless) => {
                matches!(text[after..].trim_ascii_start().first(), Some(b',' | b')'))
            }
        };
        if closes {
            return Some(after - 1);
        }
        settled = after;
    }
}

/// Whether text ends in the escape `\S\`, and not merely in those characters, as `\\S\` does.
#[inline]
fn ends_in_shift(text: &[u8]) -> bool {
    if !text.ends_with(b"\\S\\") {
        return false;
    }
    let mut rest = text;
    loop {
        let length = match rest {
            [] => return false,
            b"\\S\\" => return true,
            [b'\\', b'S', b'\\', _, ..] | [b'\\', b'P', b'A'..=b'I', b'\\', ..] => 4,
            [b'\\', b'X' | b'x', b'0' | b'2' | b'4', b'\\', ..] => 4,
            [b'\\', b'X' | b'x' | b'N' | b'F', b'\\', ..] => 3,
            [b'\\', b'\\', ..] => 2,
            _ => 1,
        };
        rest = &rest[length..];
    }
}
