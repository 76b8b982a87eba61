//! From a file's bytes to UTF-8, in an encoding that is decided once for the file.
//!
//! The bytes are decoded before any syntax is read, because in Shift_JIS, GBK and Big5 the second
//! byte of a character can be that of a backslash.

mod guess;

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::base::parallel;

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The bytes that one thread searches for non-ASCII at a time.
const SHARE: usize = 1 << 22;

/// The length of a UTF-8 byte-order mark at the start, or 0.
pub(super) fn mark_length(text: &[u8]) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// How a file's bytes became text. Positions are in that text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Decoding {
    /// The encoding of a file that is not in UTF-8 by any reading, and that nobody named.
    pub guess: Option<Guess>,
    /// The encoding, if it was a form of UTF-16.
    pub wide: Option<&'static Encoding>,
    /// The first bytes that their encoding does not have, and that became U+FFFD.
    pub malformed: Option<Malformed>,
}

#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub encoding: &'static Encoding,
    /// Where the first guessed text stands, if the rest of the file is plainly UTF-8 and stays so.
    pub among_utf_8: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Malformed {
    pub encoding: &'static Encoding,
    pub at: usize,
}

/// The format around raw text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Syntax {
    Part21,
    #[cfg(feature = "xml")]
    Xml,
}

impl Syntax {
    /// The length of raw text, up to the first sign that may end a string. In no encoding that
    /// keeps ASCII is one of those the second byte of a character.
    fn raw_length(self, text: &[u8]) -> Option<usize> {
        match self {
            Self::Part21 => memchr::memchr(b'\'', text),
            #[cfg(feature = "xml")]
            Self::Xml => memchr::memchr3(b'\'', b'"', b'<', text),
        }
    }
}

/// Decodes a file whose encoding does not keep ASCII as it is: UTF-16, by its first bytes or by
/// name, or ISO-2022-JP by name. Any other file is left to [`decode_raw_text`].
pub(crate) fn decode_whole(bytes: &[u8], named: Option<&'static Encoding>) -> Option<(Vec<u8>, Decoding)> {
    let encoding = match *bytes {
        // This is the mark of UTF-32, which starts as that of UTF-16 does.
        [0xFF, 0xFE, 0, 0, ..] => return None,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => UTF_16BE,
        _ => named.filter(|encoding| !encoding.is_ascii_compatible())?,
    };
    let (text, is_malformed) = encoding.decode_with_bom_removal(bytes);
    let malformed_at = is_malformed.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten();
    let decoding = Decoding {
        guess: None,
        wide: [UTF_16LE, UTF_16BE].contains(&encoding).then_some(encoding),
        malformed: malformed_at.map(|at| Malformed { encoding, at }),
    };
    Some((text.into_owned().into_bytes(), decoding))
}

/// Decodes what is not ASCII from `start` on. A file in ASCII or UTF-8 is not copied.
pub(crate) fn decode_raw_text<'a>(
    bytes: Cow<'a, [u8]>,
    start: usize,
    named: Option<&'static Encoding>,
    syntax: Syntax,
) -> (Cow<'a, [u8]>, Decoding) {
    let mut decoding = Decoding::default();
    if is_ascii(&bytes[start..]) {
        return (bytes, decoding);
    }
    let is_utf_8 = raw_spans(&bytes, start, syntax).all(|span| str::from_utf8(&bytes[span]).is_ok());
    // As on the web, a mark that the bytes bear out counts for more than a label.
    let is_marked = bytes.starts_with(BYTE_ORDER_MARK);
    if is_utf_8 && (is_marked || named.is_none_or(|encoding| encoding == UTF_8)) {
        return (bytes, decoding);
    }
    let choice = named.map_or_else(|| guess::choose(&bytes, start, syntax), guess::Choice::all_in);
    let mut text = Vec::with_capacity(bytes.len() + bytes.len() / 8);
    let mut copied = 0;
    let mut first_guessed = None;
    for span in raw_spans(&bytes, start, syntax) {
        text.extend_from_slice(&bytes[copied..span.start]);
        copied = span.end;
        // A comment changes no value, so nothing that is said of the encoding is about one.
        let matters = !is_in_comment(&bytes, span.clone(), syntax);
        let raw = &bytes[span];
        let encoding = if choice.keeps_utf_8 && is_wrapped_utf_8(raw) { UTF_8 } else { choice.encoding };
        let at = text.len();
        if matters && encoding != UTF_8 && named.is_none() {
            first_guessed = first_guessed.or(Some(at));
        }
        if !push_decoded(raw, encoding, &mut text) && matters && decoding.malformed.is_none() {
            let offset = memchr::memmem::find(&text[at..], "\u{FFFD}".as_bytes());
            let offset = offset.expect("what is malformed is replaced");
            decoding.malformed = Some(Malformed { encoding, at: at + offset });
        }
    }
    text.extend_from_slice(&bytes[copied..]);
    decoding.guess = first_guessed
        .map(|at| Guess { encoding: choice.encoding, among_utf_8: choice.keeps_utf_8.then_some(at) });
    (Cow::Owned(text), decoding)
}

fn is_ascii(bytes: &[u8]) -> bool {
    !parallel::map(bytes.chunks(SHARE).collect(), <[u8]>::is_ascii).contains(&false)
}

/// The stretches from a byte that is not ASCII to the end of its string. Each can be decoded by itself.
fn raw_spans(bytes: &[u8], start: usize, syntax: Syntax) -> impl Iterator<Item = Range<usize>> {
    let mut end = start;
    std::iter::from_fn(move || {
        let start = end + Encoding::ascii_valid_up_to(&bytes[end..]);
        end = syntax.raw_length(&bytes[start..]).map_or(bytes.len(), |length| start + length);
        (start < end).then_some(start..end)
    })
}

/// Whether all that is raw in a span lies in the comment that the span starts in.
fn is_in_comment(bytes: &[u8], span: Range<usize>, syntax: Syntax) -> bool {
    use memchr::memmem::{find, rfind};
    if syntax != Syntax::Part21 {
        return false;
    }
    let before = &bytes[..span.start];
    let before = memchr::memrchr(b'\'', before).map_or(before, |quote| &before[quote..]);
    let raw = &bytes[span];
    rfind(before, b"/*") > rfind(before, b"*/") && find(raw, b"*/").is_some_and(|end| raw[end..].is_ascii())
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn without_line_breaks(raw: &[u8]) -> Vec<u8> {
    raw.iter().copied().filter(|byte| !is_line_break(byte)).collect()
}

/// Whether bytes are UTF-8, though a writer that wraps its lines may have parted a character.
fn is_wrapped_utf_8(raw: &[u8]) -> bool {
    str::from_utf8(raw).is_ok() || str::from_utf8(&without_line_breaks(raw)).is_ok()
}

/// Appends decoded bytes, and says whether all were well formed. A line break inside a character
/// comes out before it.
fn push_decoded(raw: &[u8], encoding: &'static Encoding, text: &mut Vec<u8>) -> bool {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut decode = |bytes: &[u8], is_last: bool, text: &mut Vec<u8>| {
        let room = decoder.max_utf8_buffer_length(bytes.len()).expect("the bytes are already in memory");
        let mut part = String::with_capacity(room);
        let (result, _, is_malformed) = decoder.decode_to_string(bytes, &mut part, is_last);
        assert_eq!(result, CoderResult::InputEmpty, "there was room for the worst case");
        text.extend_from_slice(part.as_bytes());
        !is_malformed
    };
    let mut is_well_formed = true;
    for line in raw.split_inclusive(is_line_break) {
        let line_break = line.last().copied().filter(is_line_break);
        let content = &line[..line.len() - usize::from(line_break.is_some())];
        is_well_formed &= decode(content, false, text);
        text.extend(line_break);
    }
    decode(&[], true, text) && is_well_formed
}
