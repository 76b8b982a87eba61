//! From a literal to its text. An escape that is broken spoils only itself.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::Quoting;
use crate::formats::part21::notes::{Fault, Note, Spelling};

const RUN_END: &str = "\\X0\\";
/// The length of `\X2\` and of `\X4\`.
const RUN_START_LENGTH: usize = 4;
/// The digits of one code in each kind of run.
const UTF_16_DIGITS: usize = 4;
const UTF_32_DIGITS: usize = 8;

struct Decoder<'a> {
    out: &'a mut String,
    quoting: Quoting,
    /// The part of ISO 8859 that `\S\` takes its characters from, as the letter of `\P?\`.
    page: u8,
    /// Set when a string turns out to have backslashes that its writer did not escape, as in a path.
    path: Option<Path>,
    fault: Option<Fault>,
    has_stray_backslash: bool,
    spellings: Vec<Spelling>,
}

#[derive(Clone, Copy)]
struct Path {
    /// Without a `\S\` to act on, `\PA\` is a folder.
    uses_pages: bool,
}

/// Appends the text between a string's quotes, and returns what there is to say about it.
pub(in crate::formats::part21) fn decode(literal: &[u8], quoting: Quoting, out: &mut String) -> Vec<Note> {
    let is_printable = literal.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    let mut text = str::from_utf8(literal).map_or_else(|_| String::from_utf8_lossy(literal), Cow::Borrowed);
    if !is_printable && memchr::memchr2(b'\r', b'\n', literal).is_some() {
        text = Cow::Owned(text.replace(['\r', '\n'], ""));
    }
    let joined = with_surrogates_joined(&text);
    let has_split_pair = joined.is_some();
    text = joined.map_or(text, Cow::Owned);
    let start = out.len();
    let mut decoder = Decoder::new(out, quoting, None);
    decoder.decode(&text);
    if decoder.has_stray_backslash {
        out.truncate(start);
        decoder = Decoder::new(out, quoting, Some(Path { uses_pages: text.contains("\\S\\") }));
        decoder.decode_path(&text);
    }
    if has_split_pair {
        decoder.spelt(Spelling::SplitPair);
    }
    if !is_printable && !text.is_ascii() {
        decoder.spelt(Spelling::RawText);
    }
    if !is_printable && text.contains(|character: char| character.is_ascii_control()) {
        decoder.spelt(Spelling::ControlInString);
    }
    let fault = decoder.fault.map(Note::Fault);
    fault.into_iter().chain(decoder.spellings.into_iter().map(Note::Spelling)).collect()
}

/// Some writers give each half of a surrogate pair a run of its own. Returns `None` if none did here.
fn with_surrogates_joined(text: &str) -> Option<String> {
    const SEAM: &str = "\\X0\\\\X2\\";
    const HIGH: RangeInclusive<u32> = 0xD800..=0xDBFF;
    const LOW: RangeInclusive<u32> = 0xDC00..=0xDFFF;
    let is_in = |at: usize, range: RangeInclusive<u32>| {
        text.get(at..at + UTF_16_DIGITS).and_then(hexadecimal).is_some_and(|code| range.contains(&code))
    };
    let has_own_run = |&at: &usize| {
        let run = at.checked_sub(RUN_START_LENGTH + UTF_16_DIGITS).and_then(|start| text.get(start..));
        run.is_some_and(|run| run.starts_with("\\X2\\"))
            && is_in(at - UTF_16_DIGITS, HIGH)
            && is_in(at + SEAM.len(), LOW)
    };
    let mut joined = String::new();
    let mut copied = 0;
    let ends = memchr::memchr_iter(b'\\', text.as_bytes()).filter(|&at| text[at..].starts_with(SEAM));
    for seam in ends.filter(has_own_run) {
        joined.push_str(&text[copied..seam]);
        copied = seam + SEAM.len();
    }
    (copied > 0).then(|| joined + &text[copied..])
}

fn starts_with_server(text: &str) -> bool {
    text.strip_prefix("\\\\").is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// Whether text starts with a `\X\`, `\X2\` or `\X4\` escape that is whole.
fn starts_with_code(text: &str) -> bool {
    match text.as_bytes() {
        [b'\\', b'X', b'\\', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [b'\\', b'X', b'2' | b'4', b'\\', body @ ..] => {
            let digits = body.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            digits > 0 && body[digits..].starts_with(RUN_END.as_bytes())
        }
        _ => false,
    }
}

impl<'a> Decoder<'a> {
    fn new(out: &'a mut String, quoting: Quoting, path: Option<Path>) -> Self {
        Self {
            out,
            quoting,
            page: b'A',
            path,
            fault: None,
            has_stray_backslash: false,
            spellings: Vec::new(),
        }
    }

    fn spelt(&mut self, spelling: Spelling) {
        if !self.spellings.contains(&spelling) {
            self.spellings.push(spelling);
        }
    }

    fn decode_path(&mut self, text: &str) {
        let (server, rest) = text.split_at(if starts_with_server(text) { 2 } else { 0 });
        self.out.push_str(server);
        self.decode(rest);
    }

    fn decode(&mut self, mut rest: &str) {
        while let Some(at) = memchr::memchr2(b'\\', b'\'', rest.as_bytes()) {
            self.out.push_str(&rest[..at]);
            let length = self.escape(&rest[at..]);
            rest = &rest[at + length..];
        }
        self.out.push_str(rest);
    }

    /// Appends what the escape at the start of `text` stands for, and returns its length.
    fn escape(&mut self, text: &str) -> usize {
        match *text.as_bytes() {
            [b'\'', b'\'', ..] => self.put('\'', 2),
            [b'\'', ..] => self.put('\'', 1),
            // The first parts two folders, and the second starts a name with an escaped letter.
            [_, b'\\', ..] if self.path.is_some() && starts_with_code(&text[1..]) => self.stray_backslash(),
            [_, b'\\', ..] => self.put('\\', 2),
            [_, b'X' | b'x', b'\\', ..] => match text.get(3..5).and_then(hexadecimal) {
                Some(code) => {
                    self.check_case(&text[..5]);
                    self.put(char::from(code as u8), 5)
                }
                None => self.keep(&text[..3]),
            },
            [_, b'X' | b'x', b'2', b'\\', ..] => self.run(text, UTF_16_DIGITS),
            [_, b'X' | b'x', b'4', b'\\', ..] => self.run(text, UTF_32_DIGITS),
            [_, b'S', b'\\', b'\'', b'\'', ..] if self.quoting == Quoting::Careless => {
                self.spelt(Spelling::DoubledQuote);
                self.shifted(b'\'', &text[..5])
            }
            [_, b'S', b'\\', byte @ b' '..=b'~', ..] => self.shifted(byte, &text[..4]),
            // These only tell a printer where to break, so in a path they would delete a folder.
            [_, b'N' | b'F', b'\\', ..] if self.path.is_none() => 3,
            [_, b'P', letter @ b'A'..=b'I', b'\\', ..] if self.path.is_none_or(|path| path.uses_pages) => {
                self.page = letter;
                4
            }
            _ => self.stray_backslash(),
        }
    }

    fn stray_backslash(&mut self) -> usize {
        self.has_stray_backslash = true;
        self.fault.get_or_insert(Fault::StrayBackslash);
        self.put('\\', 1)
    }

    fn put(&mut self, character: char, length: usize) -> usize {
        self.out.push(character);
        length
    }

    /// Keeps a broken escape as text.
    fn keep(&mut self, escape: &str) -> usize {
        self.fault.get_or_insert(Fault::BrokenEscape);
        self.out.push_str(escape);
        escape.len()
    }

    fn check_case(&mut self, escape: &str) {
        if escape.bytes().any(|byte| byte.is_ascii_lowercase()) {
            self.spelt(Spelling::LowerCase);
        }
    }

    fn shifted(&mut self, byte: u8, escape: &str) -> usize {
        match in_code_page(self.page, byte) {
            Some(character) => self.put(character, escape.len()),
            None => self.keep(escape),
        }
    }

    /// A `\X2\` or `\X4\` run. Of a broken one, every whole code is read.
    fn run(&mut self, text: &str, width: usize) -> usize {
        let (start, body) = text.split_at(RUN_START_LENGTH);
        let digits = body.bytes().take_while(u8::is_ascii_hexdigit).count();
        let end = body[digits..].get(..RUN_END.len()).filter(|end| end.eq_ignore_ascii_case(RUN_END));
        let whole = &body[..digits - digits % width];
        // What follows the last whole code of a run that is never closed is ordinary text.
        let length = start.len() + end.map_or(whole.len(), |end| digits + end.len());
        let fault = match end {
            None => Some(Fault::UnclosedRun),
            Some(_) => (whole.len() < digits).then_some(Fault::PartialCode),
        };
        let after = &body[digits..];
        let is_folder =
            end.is_none() && self.path.is_some() && after.starts_with('\\') && !starts_with_code(after);
        if is_folder || fault.is_some() && whole.is_empty() {
            return self.keep(&text[..length]);
        }
        self.check_case(&text[..length]);
        self.fault = fault.or(self.fault);
        // The writers that leave half a code have dumped a buffer of UTF-16, with its byte-order mark.
        let is_marked =
            fault.is_some() && width == UTF_16_DIGITS && whole[..width].eq_ignore_ascii_case("FEFF");
        self.codes(if is_marked { &whole[width..] } else { whole }, width);
        length
    }

    /// Appends the characters of a run's digits. A code that is no character stays an escape.
    fn codes(&mut self, digits: &str, width: usize) {
        let codes = (0..digits.len()).step_by(width).filter_map(|at| hexadecimal(&digits[at..at + width]));
        if width == UTF_16_DIGITS {
            for decoded in char::decode_utf16(codes.map(|code| code as u16)) {
                match decoded {
                    Ok(character) => self.out.push(character),
                    Err(error) => {
                        self.keep(&format!("\\X2\\{:04X}{RUN_END}", error.unpaired_surrogate()));
                    }
                }
            }
            return;
        }
        for code in codes {
            match char::from_u32(code) {
                Some(character) => self.out.push(character),
                None => {
                    self.keep(&format!("\\X4\\{code:08X}{RUN_END}"));
                }
            }
        }
    }
}

fn hexadecimal(digits: &str) -> Option<u32> {
    digits.bytes().try_fold(0, |code, digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}

/// The character that `\S\` makes of `byte`, in the part of ISO 8859 that a `\P?\` chose.
fn in_code_page(page: u8, byte: u8) -> Option<char> {
    use encoding_rs::{
        ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8, WINDOWS_1254,
    };
    // From 0xA0 up, the two Windows pages equal parts 1 and 9.
    let pages: [&Encoding; 9] = [
        WINDOWS_1252,
        ISO_8859_2,
        ISO_8859_3,
        ISO_8859_4,
        ISO_8859_5,
        ISO_8859_6,
        ISO_8859_7,
        ISO_8859_8,
        WINDOWS_1254,
    ];
    let bytes = [byte + 128];
    pages[usize::from(page - b'A')]
        .decode_without_bom_handling_and_without_replacement(&bytes)?
        .chars()
        .next()
}
