//! Statements, a batch at a time.
//!
//! A batch depends on nothing but the text from its start on, so batches can be read at once from
//! guessed starts. The reader keeps a batch only if it starts where the one before ended.

mod recovery;
mod sections;

pub(super) use sections::is_padding;

use super::notes::{Fault, Note, Spelling, Spellings};
use super::scanner::{Scanned, Scanner, ascii, is_word_byte};
use crate::reflect::{Declaration, Entity, Schema, Signature};
use crate::store::{Cell, Chunk, Externals, ShapeId, Tag};

/// What a batch holds besides instances.
pub(super) enum Statement {
    /// `ISO-10303-21;`
    Start,
    /// `HEADER;`
    Header,
    /// A record without a number, as the header has them: its keyword and arguments.
    Unnumbered(String, Cell),
    /// `DATA;`, with the parameters if there are any.
    Data(Option<Cell>),
    /// `ENDSEC;`
    EndSection,
    /// An ANCHOR or REFERENCE section, whole, and the names that it says are in other files.
    OtherSection(String, Externals),
    /// `END-ISO-10303-21;`
    End,
    /// A comment in which an earlier save kept damaged text.
    Comment(String),
    /// A fault in the record with this number, or in another statement, which was read all the same.
    Fault(Option<u64>, Fault),
    /// Text that could not be read.
    Damaged { number: Option<u64>, text: String, reason: String },
}

pub(super) struct Event {
    pub statement: Statement,
    /// Counted from the batch's start, as are the records' lines.
    pub line: u32,
    pub records_before: usize,
}

#[derive(Default)]
pub(super) struct Batch {
    pub start: usize,
    pub end: usize,
    /// The line breaks from start to end.
    pub lines: u32,
    pub chunk: Chunk,
    pub events: Vec<Event>,
    pub spellings: Spellings,
}

/// A file's text, or a window on it.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub bytes: &'a [u8],
    pub line_end: u8,
    pub file_len: usize,
}

impl<'a> Text<'a> {
    /// The byte that ends a line in a file with this start. It is CR only for the old Mac OS.
    pub fn line_end_in(start: &[u8]) -> u8 {
        let count = |byte| memchr::memchr_iter(byte, start).count();
        if count(b'\r') > 2 * count(b'\n') { b'\r' } else { b'\n' }
    }

    #[inline]
    pub fn lines_in(self, range: std::ops::Range<usize>) -> u32 {
        match self.bytes[range] {
            [only] => u32::from(only == self.line_end),
            [first, second] => u32::from(first == self.line_end) + u32::from(second == self.line_end),
            ref text => memchr::memchr_iter(self.line_end, text).count() as u32,
        }
    }

    /// Reads the statements that start before `limit`. With no schema it reads the header alone.
    /// Returns the furthest position that had a say in the result.
    pub fn read(
        self,
        schema: Option<&'static Schema>,
        start: usize,
        limit: usize,
        batch: &mut Batch,
    ) -> usize {
        batch.chunk.clear();
        batch.events.clear();
        batch.spellings.clear();
        let arena = std::mem::take(&mut batch.chunk.arena);
        let scanner = Scanner::new(self.bytes, start, schema, arena);
        let mut parser = Parser::new(self, scanner, batch);
        parser.read_until(limit);
        parser.count_lines();
        let Parser { scanner, line, .. } = parser;
        batch.start = start;
        batch.end = scanner.at;
        batch.lines = line;
        batch.chunk.arena = scanner.arena;
        scanner.furthest.max(scanner.at)
    }
}

/// The text after a word, in any case, if the text starts with that whole word.
pub(super) fn after_word<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(word.len())?;
    (start.eq_ignore_ascii_case(word.as_bytes()) && !rest.first().is_some_and(|&byte| is_word_byte(byte)))
        .then_some(rest)
}

struct Parser<'a, 'b> {
    text: Text<'a>,
    scanner: Scanner<'a>,
    batch: &'b mut Batch,
    line: u32,
    /// The position that `line` belongs to.
    counted: usize,
    /// The bytes that damage has caused to be read twice.
    rescanned: usize,
    /// The number of the record that is being read.
    number: Option<u64>,
    /// Whether the file's last statement has been read.
    has_ended: bool,
}

impl<'a, 'b> Parser<'a, 'b> {
    fn new(text: Text<'a>, scanner: Scanner<'a>, batch: &'b mut Batch) -> Self {
        let counted = scanner.at;
        Self { text, scanner, batch, line: 0, counted, rescanned: 0, number: None, has_ended: false }
    }

    #[inline]
    fn count_lines(&mut self) {
        self.line = self.line.saturating_add(self.text.lines_in(self.counted..self.scanner.at));
        self.counted = self.scanner.at;
    }

    fn note(&mut self, statement: Statement, line: u32) {
        self.batch.events.push(Event { statement, line, records_before: self.batch.chunk.len() });
    }

    /// Moves the scanner's notes on the last statement into the batch.
    fn take_notes(&mut self) {
        for (at, note) in std::mem::take(&mut self.scanner.notes) {
            self.line = self.line.saturating_add(self.text.lines_in(self.counted..at));
            self.counted = at;
            match note {
                Note::Fault(fault) => self.note(Statement::Fault(self.number, fault), self.line),
                Note::Spelling(it) => {
                    self.batch.spellings.add(it, &self.text.bytes[at..], self.line, self.number)
                }
            }
        }
    }

    fn read_until(&mut self, limit: usize) {
        loop {
            self.scanner.skip_blanks();
            let start = self.scanner.at;
            let rest = self.scanner.rest();
            let is_past_header = || rest.starts_with(b"#") || after_word(rest, "DATA").is_some();
            if start >= limit || rest.is_empty() || self.scanner.schema.is_none() && is_past_header() {
                return;
            }
            self.count_lines();
            let mark = self.scanner.arena.mark();
            self.scanner.needs_second_look = false;
            match self.statement() {
                // Most records lie on one line, which spares reading them again to count.
                Ok(()) if self.number.is_some() && !self.scanner.needs_second_look => {
                    self.counted = self.scanner.at;
                    continue;
                }
                Ok(()) => {}
                Err(damage) => {
                    self.scanner.arena.truncate(mark);
                    self.recover(start, damage);
                }
            }
            self.take_notes();
            if self.has_ended {
                return;
            }
        }
    }

    #[inline]
    fn statement(&mut self) -> Scanned<()> {
        self.number = None;
        if self.scanner.peek() == b'#' {
            return self.instance();
        }
        if let Some(statement) = self.other_statement()? {
            self.has_ended = matches!(statement, Statement::End);
            self.note(statement, self.line);
        }
        Ok(())
    }

    /// Passes the semicolon that ends a statement.
    #[inline]
    fn end_statement(&mut self) -> Scanned<()> {
        if self.scanner.peek() != b';' {
            return self.end_statement_later();
        }
        self.scanner.at += 1;
        Ok(())
    }

    #[cold]
    fn end_statement_later(&mut self) -> Scanned<()> {
        if recovery::looks_like_statement(self.scanner.look_ahead()?) {
            self.scanner.note(self.scanner.at, Note::Fault(Fault::MissingSemicolon));
            return Ok(());
        }
        self.scanner.expect(b';', "`;`")
    }

    /// Passes the name of an entity that is spelt as the standard asks and has its `(` right behind
    /// it, as nearly all do. The look-up vouches for its letters, so they need not be read one by one.
    #[inline]
    fn plainly_named_entity(&mut self) -> Option<&'static Entity> {
        const LONGEST_USUAL_NAME: usize = 64;
        let rest = self.scanner.rest();
        let length = memchr::memchr(b'(', rest.get(..LONGEST_USUAL_NAME)?)?;
        let Declaration::Entity(entity) = self.scanner.schema?.declaration_in_upper_case(&rest[..length])?
        else {
            return None;
        };
        if !entity.facts.aliases.is_empty() {
            return None;
        }
        self.scanner.at += length;
        Some(entity)
    }

    #[inline]
    fn instance(&mut self) -> Scanned<()> {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let number =
            self.scanner.digits().ok_or_else(|| self.scanner.damage("an instance number of 64 bits"))?;
        self.number = Some(number);
        if number == 0 {
            self.scanner.note(start, Note::Spelling(Spelling::NumberZero));
        }
        self.scanner.expect(b'=', "`=`")?;
        let (shape, arguments) = if self.scanner.next_token()? == b'(' {
            self.complex_record()?
        } else if let Some(entity) = self.plainly_named_entity() {
            (entity.into(), self.scanner.list(0)?)
        } else {
            let keyword = self.scanner.keyword()?;
            let shape = match self.scanner.schema.and_then(|schema| schema.declaration(keyword)) {
                // An entity that is called by an alias keeps that name.
                Some(Declaration::Entity(entity)) if entity.facts.aliases.is_empty() => entity.into(),
                Some(Declaration::Entity(entity))
                    if entity.name().as_bytes().eq_ignore_ascii_case(keyword) =>
                {
                    entity.into()
                }
                _ => self.shape_with(Signature::Simple(ascii(keyword).to_ascii_uppercase())),
            };
            (shape, self.scanner.list(0)?)
        };
        self.end_statement()?;
        self.batch.chunk.push(number, shape, arguments, self.line);
        Ok(())
    }

    fn complex_record(&mut self) -> Scanned<(ShapeId, Cell)> {
        const MOST_PARTS: usize = 1000;
        self.scanner.at += 1;
        let base = self.scanner.open.len();
        let mut keywords = Vec::new();
        while keywords.is_empty() || self.scanner.next_token()? != b')' {
            if keywords.len() == MOST_PARTS {
                return Err(self.scanner.damage("no more than 1000 entities in one instance"));
            }
            keywords.push(ascii(self.scanner.keyword()?).to_ascii_uppercase());
            let arguments = self.scanner.list(0)?;
            self.scanner.open.push(arguments);
        }
        self.scanner.at += 1;
        let shape = self.shape_with(Signature::Complex(keywords));
        Ok((shape, self.scanner.close(Tag::List, base)))
    }

    fn shape_with(&mut self, signature: Signature) -> ShapeId {
        let schema = self.scanner.schema.expect("reading without a schema stops before the first record");
        self.batch.chunk.shape_with(schema, signature)
    }
}
