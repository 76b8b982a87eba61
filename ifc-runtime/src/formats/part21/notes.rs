//! What reading has to say about text that it could read.

use crate::base::words::shortened;
use crate::{Finding, FindingKind};

/// The most bytes that a string may take in a file, with its quotes (ISO 10303-21, clause 6.4.3).
pub(super) const LONGEST_STRING: usize = 32_769;

#[derive(Clone, Copy)]
pub(super) enum Note {
    Fault(Fault),
    Spelling(Spelling),
}

/// Text whose meaning is in some doubt. Each becomes a diagnostic.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    StrayBackslash,
    BrokenEscape,
    PartialCode,
    UnclosedRun,
    MissingSemicolon,
    InvisibleCharacter,
}

impl Fault {
    pub fn finding(self) -> Finding {
        let (subject, message) = match self {
            Self::StrayBackslash => {
                ("string", "a string has a backslash that starts no escape; it is kept as text")
            }
            Self::BrokenEscape => ("string", "a string has a malformed escape; it is kept as text"),
            Self::PartialCode => (
                "string",
                "a `\\X2\\` or `\\X4\\` run ends in part of a character, which is dropped; the whole ones are read",
            ),
            Self::UnclosedRun => {
                ("string", "a `\\X2\\` or `\\X4\\` run lacks its `\\X0\\`; its whole characters are read")
            }
            Self::MissingSemicolon => ("semicolon", "the `;` that ends this statement is missing"),
            Self::InvisibleCharacter => (
                "character",
                "a control character or an invisible one stands outside a string; it is skipped",
            ),
        };
        Finding::new(FindingKind::Syntax, subject, message)
    }
}

/// Text that reads without doubt, and that the standard spells otherwise. Each kind becomes one warning.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    Real,
    LowerCase,
    NumberZero,
    EmptyStatement,
    DoubledQuote,
    ControlInString,
    LongString,
    SplitPair,
    /// Characters beyond ASCII. They are a warning only if their encoding was guessed.
    RawText,
}

/// How often a spelling occurs, and where first.
pub(super) struct Occurrences {
    pub spelling: Spelling,
    pub count: usize,
    pub line: u32,
    pub number: Option<u64>,
    pub example: String,
}

impl Occurrences {
    /// The warning, unless the spelling is the standard's.
    pub fn warning(&self) -> Option<Finding> {
        let (subject, demand) = match self.spelling {
            Spelling::Real => ("real", "a real has a digit before its point, a point, and a capital E"),
            Spelling::LowerCase => ("letter case", "names, items and hexadecimal digits are in upper case"),
            Spelling::NumberZero => ("instance number", "instance numbers start at 1"),
            Spelling::EmptyStatement => {
                ("empty statement", "a semicolon ends a statement, and cannot stand alone")
            }
            Spelling::DoubledQuote => ("doubled quote", "an apostrophe after `\\S\\` is not doubled"),
            Spelling::ControlInString => ("control character", "a control character in a string is escaped"),
            Spelling::LongString => ("long string", "a string takes at most 32,769 bytes"),
            Spelling::SplitPair => ("split character", "one character is not spread over two runs"),
            Spelling::RawText => return None,
        };
        Some(self.warning_that(subject, format!("in ISO 10303-21 {demand}; found `{}`", self.example)))
    }

    pub fn warning_that(&self, subject: &str, message: String) -> Finding {
        let warning = Finding::new(FindingKind::Syntax, subject, message).on_line(self.line);
        Finding { number: self.number, ..warning.occurring(self.count) }
    }
}

/// The spellings of a file, or of a part of it.
#[derive(Default)]
pub(super) struct Spellings(Vec<Occurrences>);

impl Spellings {
    fn entry(&mut self, spelling: Spelling) -> Option<&mut Occurrences> {
        self.0.iter_mut().find(|known| known.spelling == spelling)
    }

    /// Counts the token at the start of `text`.
    pub fn add(&mut self, spelling: Spelling, text: &[u8], line: u32, number: Option<u64>) {
        match self.entry(spelling) {
            Some(known) => known.count += 1,
            None => self.0.push(Occurrences { spelling, count: 1, line, number, example: token(text) }),
        }
    }

    /// Takes over those of a later part, whose lines are counted from `first_line`.
    pub fn append(&mut self, later: &mut Self, first_line: u32) {
        for occurrences in later.0.drain(..) {
            match self.entry(occurrences.spelling) {
                Some(known) => known.count += occurrences.count,
                None => {
                    let line = occurrences.line.saturating_add(first_line);
                    self.0.push(Occurrences { line, ..occurrences });
                }
            }
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn iter(&self) -> impl Iterator<Item = &Occurrences> {
        self.0.iter()
    }
}

/// The token that text starts with, for a message.
fn token(text: &[u8]) -> String {
    /// More than a message shows, even of characters that take four bytes.
    const ENOUGH: usize = 256;
    let text = &text[..text.len().min(ENOUGH)];
    let mut rest = text.iter().skip(1);
    let more = match text.first() {
        Some(b'\'') => rest.position(|&byte| byte == b'\'').map(|length| length + 1),
        _ => rest.position(|byte| b",()=;/".contains(byte) || byte.is_ascii_whitespace()),
    };
    shortened(&String::from_utf8_lossy(more.map_or(text, |more| &text[..1 + more])))
}
