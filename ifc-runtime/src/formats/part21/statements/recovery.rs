//! Finding the next statement after one that could not be read, and reading across line breaks.

use std::ops::Range;

use super::{Parser, Statement, Text, after_word};
use crate::base::words::shortened;
use crate::formats::part21::scanner::{Damage, Scanner, is_line_break};
use crate::formats::part21::strings::{self, Quoting};

/// What one batch may read twice: this many times the file, and some more for a small file.
const RESCANS_OF_FILE: usize = 8;
const SPARE_RESCAN_BYTES: usize = 1 << 24;
/// How much of the text at the damage a message shows.
const SHOWN_BYTES: usize = 24;

pub(super) fn looks_like_statement(text: &[u8]) -> bool {
    if let Some(rest) = text.strip_prefix(b"#") {
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        return digits > 0 && rest[digits..].trim_ascii_start().starts_with(b"=");
    }
    let words =
        ["HEADER", "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA", "DATA", "ENDSEC", "END-ISO-10303-21"];
    let mut rests = words.iter().filter_map(|word| after_word(text, word));
    rests.any(|rest| matches!(rest.trim_ascii_start().first(), Some(b';' | b'(')))
}

impl Text<'_> {
    /// The first place after `from` and before `limit` that looks like the start of a statement.
    pub fn next_statement(self, from: usize, limit: usize) -> Option<usize> {
        let mut at = from;
        loop {
            let mark = at + memchr::memchr3(b';', b'\n', b'\r', self.bytes.get(at..limit)?)?;
            let unseen = self.bytes[mark + 1..].iter().take_while(|&&byte| byte <= b' ').count();
            at = mark + 1 + unseen;
            let rest = &self.bytes[at..];
            // Such a comment may hold records, which must not be taken for the file's own.
            let is_comment_line = self.bytes[mark] == b';'
                && rest.starts_with(b"/*")
                && self.bytes[mark..at].iter().any(|&byte| is_line_break(byte));
            if is_comment_line || looks_like_statement(rest) {
                return Some(at);
            }
        }
    }

    /// The record that stands on the same line after junk, which starts at `start` and is no record.
    fn record_after_junk(self, start: usize) -> Option<usize> {
        // A quote or a comment could hide the text of a record, which is then not the file's own.
        let length = self.bytes[start..].iter().position(|byte| b"#'/;\r\n".contains(byte))?;
        let rest = &self.bytes[start + length..];
        (length > 0 && rest.starts_with(b"#") && looks_like_statement(rest)).then_some(start + length)
    }

    /// The record that starts at the damage, or whose number was taken for a value just before it.
    fn record_at(self, damage: usize) -> Option<usize> {
        let before = self.bytes[..damage].trim_ascii_end();
        let digits = before.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let is_record =
            |&at: &usize| self.bytes[at..].starts_with(b"#") && looks_like_statement(&self.bytes[at..]);
        [damage, before.len().saturating_sub(digits + 1)].into_iter().find(is_record)
    }
}

impl Parser<'_, '_> {
    /// Goes on from the next place that looks like a statement.
    #[cold]
    pub(super) fn recover(&mut self, start: usize, damage: Damage) {
        let bytes = self.text.bytes;
        let number = self.number;
        // Many records that each run on to a distant quote would take quadratic time. Past this
        // allowance, the text that a damaged statement ran over is lost with it.
        let may_go_back = self.rescanned
            < self.text.file_len.saturating_mul(RESCANS_OF_FILE).saturating_add(SPARE_RESCAN_BYTES);
        let latest = self.text.record_at(damage.at).filter(|&at| at > start);
        let latest = self.text.record_after_junk(start).or(latest).unwrap_or(bytes.len());
        let end = self.text.next_statement(if may_go_back { start } else { damage.at.max(start) }, latest);
        let end = end.map_or(latest, |end| end.min(latest));
        self.rescanned += damage.at.saturating_sub(end);
        self.scanner.furthest = self.scanner.furthest.max(damage.at).max(end);
        self.scanner.open.clear();
        self.scanner.notes.clear();
        let reached = may_go_back.then(|| self.read_again(start..end)).flatten();
        self.scanner.at = reached.unwrap_or(end);
        if let Some(reached) = reached {
            self.rescanned += end - reached;
            return;
        }
        let found = match bytes.get(damage.at..).filter(|rest| !rest.is_empty()) {
            _ if damage.at >= end && end < bytes.len() => "the next record".to_owned(),
            Some(rest) => {
                let token = String::from_utf8_lossy(&rest[..rest.len().min(SHOWN_BYTES)]);
                format!("`{}`", shortened(token.lines().next().unwrap_or_default()))
            }
            None => "the end of the file".to_owned(),
        };
        let text = String::from_utf8_lossy(bytes[start..end].trim_ascii_end()).into_owned();
        let reason = format!("expected {}, found {found}", damage.expected);
        self.note(Statement::Damaged { number, text, reason }, self.line);
    }

    /// Reads text again without its line breaks, which the standard allows even inside a token; and
    /// failing that, as a careless writer may have meant its quotes. Returns where reading ended.
    fn read_again(&mut self, range: Range<usize>) -> Option<usize> {
        let joined: Vec<_> =
            self.text.bytes[range.clone()].iter().copied().filter(|&it| !is_line_break(it)).collect();
        if joined.len() < range.len()
            && let Some(reached) = self.read_joined(range.clone(), &joined, Quoting::Standard)
        {
            return Some(reached);
        }
        if strings::may_need_careless_quoting(&joined) {
            return self.read_joined(range, &joined, Quoting::Careless);
        }
        None
    }

    /// Reads `joined`, the text of `range`, with `quoting` for its first statement. Returns where the
    /// last statement that could be read ends.
    fn read_joined(&mut self, range: Range<usize>, joined: &[u8], quoting: Quoting) -> Option<usize> {
        let original = self.text;
        let places = range.clone().filter(|&at| !is_line_break(original.bytes[at]));
        let mut places = places.enumerate().peekable();
        let mut place_of = |joined_at: usize| {
            while places.next_if(|&(in_joined, _)| in_joined < joined_at).is_some() {}
            places.peek().map_or(range.end, |&(_, in_text)| in_text)
        };
        let schema = self.scanner.schema;
        let arena = std::mem::take(&mut self.scanner.arena);
        let scanner = Scanner { quoting, ..Scanner::new(joined, 0, schema, arena) };
        let mut again = Parser {
            line: self.line,
            ..Parser::new(Text { bytes: joined, ..original }, scanner, self.batch)
        };
        let mut counted = range.start;
        let mut reached = None;
        while again.scanner.at < joined.len()
            && (schema.is_some() || again.scanner.peek() != b'#')
            && !again.has_ended
        {
            let start = place_of(again.scanner.at);
            let mark = again.scanner.arena.mark();
            again.line = again.line.saturating_add(original.lines_in(counted..start));
            counted = start;
            if again.statement().is_err() {
                again.scanner.arena.truncate(mark);
                break;
            }
            again.take_notes();
            again.scanner.quoting = Quoting::Standard;
            reached = Some(place_of(again.scanner.at - 1) + 1);
            again.scanner.skip_blanks();
        }
        self.has_ended = again.has_ended;
        self.scanner.arena = again.scanner.arena;
        reached
    }
}
