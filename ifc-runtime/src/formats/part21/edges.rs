//! Judges what lies around a file's statements: its first bytes, its last ones, and its encoding.

use super::notes::Spelling;
use super::read::Reader;
use super::scanner::comment_length;
use super::spell::unreadable_comment;
use super::statements::{after_word, is_padding};
use crate::base::words::shortened;
use crate::formats::encoding::{Decoding, Guess, Malformed, mark_length};
use crate::formats::source::Stop;
use crate::{Finding, FindingKind};

impl Reader<'_> {
    fn warn(&mut self, subject: &str, message: impl Into<String>, line: u32) {
        self.origin.warnings_of_text.push(Finding::new(FindingKind::Syntax, subject, message).on_line(line));
    }

    /// The line of a position. This goes through all the text before it.
    fn line_at(&self, position: usize) -> Result<u32, Stop> {
        let lines = self.windows.stretch(0..position, &mut Vec::new())?.lines_in(0..position);
        Ok(lines.saturating_add(1))
    }

    /// Judges the text before the first statement, and passes its lines.
    pub(super) fn judge_start(&mut self) -> Result<(), Stop> {
        self.line = self.line_at(self.position)?;
        let windows = self.windows;
        let mut buffer = Vec::new();
        let before = windows.stretch(0..self.position, &mut buffer)?.bytes;
        let (mark, stray) = before.split_at(mark_length(before));
        if !mark.is_empty() {
            self.warn("byte-order mark", "the file starts with one, which ISO 10303-21 does not allow", 1);
        }
        if !stray.is_empty() {
            let stray = shortened(&stray.escape_ascii().to_string());
            self.syntax("start", format!("`{stray}` stands before `ISO-10303-21;`; it is skipped"), 1, None);
        }
        Ok(())
    }

    /// Judges the text after `END-ISO-10303-21;`.
    pub(super) fn judge_trailer(&mut self) -> Result<(), Stop> {
        let windows = self.windows;
        let mut buffer = Vec::new();
        let text = windows.stretch(self.position..windows.len(), &mut buffer)?;
        let first_line = self.line;
        let line_of =
            |rest: &[u8]| first_line.saturating_add(text.lines_in(0..text.bytes.len() - rest.len()));
        let mut rest = text.bytes;
        let mut first_padding = None;
        loop {
            let length = match rest {
                [] => break,
                [byte, ..] if is_padding(*byte) => {
                    if matches!(byte, 0 | 0x1A) {
                        first_padding.get_or_insert(rest);
                    }
                    Some(1)
                }
                _ => comment_length(rest).or_else(|| {
                    let length = signature_length(rest);
                    self.origin.is_signed |= length.is_some();
                    length
                }),
            };
            let Some(length) = length else {
                let message = "the text after `END-ISO-10303-21;` is not read".to_owned();
                self.loss("end", message, line_of(rest), None);
                self.layout.comments.push(unreadable_comment(&String::from_utf8_lossy(rest)));
                break;
            };
            rest = &rest[length..];
        }
        if let Some(padding) = first_padding {
            let message = "control characters follow `END-ISO-10303-21;`, where the file should end";
            self.warn("padding", message, line_of(padding));
        }
        Ok(())
    }

    pub(super) fn judge_decoding(&mut self, decoding: Decoding) -> Result<(), Stop> {
        if let Some(encoding) = decoding.wide {
            let message = format!("the file is in {}; ISO 10303-21 asks for ASCII or UTF-8", encoding.name());
            self.warn("encoding", message, 1);
        }
        if let Some(Malformed { encoding, at }) = decoding.malformed {
            let message = format!("malformed {} is read as U+FFFD, here first", encoding.name());
            self.loss("encoding", message, self.line_at(at)?, None);
        }
        decoding.guess.map_or(Ok(()), |guess| self.warn_of_guess(guess))
    }

    fn warn_of_guess(&mut self, guess: Guess) -> Result<(), Stop> {
        const OPTION: &str = "`--encoding` or `ReadOptions::encoding`";
        // Raw bytes in comments alone change no value.
        let Some(raw) = self.spellings.iter().find(|it| it.spelling == Spelling::RawText) else {
            return Ok(());
        };
        let name = guess.encoding.name();
        self.origin.guessed_encoding = Some(name);
        if let Some(at) = guess.among_utf_8 {
            let message = format!(
                "the file is in UTF-8 but for some text, here first, which is read as {name} by a guess; \
                 {OPTION} would read all of the file in one encoding"
            );
            self.warn("encoding", message, self.line_at(at)?);
            return Ok(());
        }
        let message = format!(
            "raw text is read as {name} by a guess; if {} is wrong, name the encoding with {OPTION}",
            raw.example
        );
        self.origin.warnings_of_text.push(raw.warning_that("encoding", message));
        Ok(())
    }
}

/// The length of the SIGNATURE section that text starts with, if it starts with a whole one.
fn signature_length(text: &[u8]) -> Option<usize> {
    let body = after_word(text, "SIGNATURE")?.trim_ascii_start();
    // The standard's grammar has no semicolon here, and some writers put one.
    let body = body.strip_prefix(b";").unwrap_or(body);
    let semicolon = memchr::memchr(b';', body)?;
    let content = body[..semicolon].trim_ascii_end().strip_suffix(b"ENDSEC")?;
    let is_base_64 =
        |byte: &u8| byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+/=".contains(byte);
    content.iter().all(is_base_64).then_some(text.len() - body.len() + semicolon + 1)
}
