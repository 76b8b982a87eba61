//! Follows a file through its sections, and hands its records to the store's loader.

use std::ops::Range;

use encoding_rs::Encoding;

use super::header::HeaderReader;
use super::notes::{Spelling, Spellings};
use super::spell::{text_of, unreadable_comment};
use super::statements::{Batch, Event, Statement};
use super::windows::{SAMPLE_BYTES, Windows};
use super::{DataSection, Layout, OF_HEADER, UNREADABLE};
use crate::base::finding::condensed;
use crate::base::parallel;
use crate::base::progress::{Listener, Meter, Stage};
use crate::formats::encoding::Decoding;
use crate::formats::options::Parsed;
use crate::formats::source::{Source, Stop};
use crate::reflect::Schema;
use crate::store::{Arena, Loader, Origin, Walk};
use crate::{Error, Finding, FindingKind, Header};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    BeforeStart,
    Between,
    Header,
    Data,
    AfterEnd,
}

pub(in crate::formats) struct Reader<'a> {
    pub header: Header,
    pub(super) windows: Windows<'a>,
    pub(super) origin: Origin,
    pub(super) layout: Layout,
    pub(super) spellings: Spellings,
    section: Section,
    /// Where the next batch must start, and the line there.
    pub(super) position: usize,
    pub(super) line: u32,
    /// The numbers of damaged records, and of instances in other files.
    absent_numbers: Vec<u64>,
}

/// What a thread reads a share of the text with.
#[derive(Default)]
struct Share {
    window: Vec<u8>,
    /// The statements from a guessed start on.
    guessed: Batch,
    has_guess: bool,
}

impl<'a> Reader<'a> {
    /// Reads the header of a text whose statements begin at `start`.
    pub fn after_header(
        source: &'a Source<'a>,
        start: usize,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, Stop> {
        let mut reader = Self {
            header: Header::default(),
            windows: Windows::new(source, encoding)?,
            origin: Origin::default(),
            layout: Layout::default(),
            spellings: Spellings::default(),
            section: Section::BeforeStart,
            position: start,
            line: 1,
            absent_numbers: Vec::new(),
        };
        reader.judge_start()?;
        let mut batch = Batch::default();
        reader.windows.read(None, start..start + SAMPLE_BYTES, &mut Vec::new(), &mut batch)?;
        reader.take_header(batch);
        Ok(reader)
    }

    fn take_header(&mut self, mut batch: Batch) {
        let mut header = HeaderReader::default();
        let arena = &batch.chunk.arena;
        self.spellings.append(&mut batch.spellings, self.line);
        for event in batch.events {
            let line = event.line.saturating_add(self.line);
            let unplaced = match event.statement {
                Statement::Unnumbered(keyword, arguments) => {
                    self.enter(Section::Header, line);
                    header.take(&keyword, Walk::apart(arena, arguments), line)
                }
                Statement::Damaged { text, reason, .. } if self.section == Section::Header => {
                    let message = format!("a record cannot be read: {reason}");
                    let finding = Finding::new(FindingKind::Header, "HEADER", message);
                    self.origin.diagnostics.push(finding.on_line(line));
                    Some(text)
                }
                statement => {
                    self.follow(statement, line, arena, 0);
                    None
                }
            };
            let comment = unplaced.map(|text| unreadable_comment(&format!("{OF_HEADER}{text}")));
            self.layout.comments.extend(comment);
        }
        self.position = batch.end;
        self.line = self.line.saturating_add(batch.lines);
        header.finish(self.line);
        self.origin.diagnostics.extend(header.faults);
        self.origin.warnings_of_text.extend(condensed(header.warnings));
        self.origin.header_lines = header.lines;
        self.header = header.header;
    }

    /// Fails for a file that ends before it has named a schema.
    pub fn check_header_is_whole(&self) -> crate::Result<()> {
        let is_at_end = self.position == self.windows.len();
        if self.header.schemas.is_empty() && is_at_end && self.section != Section::AfterEnd {
            let message = format!("line {}: the file is truncated in its header", self.line);
            return Err(Error::Format { message });
        }
        Ok(())
    }

    pub fn is_sure_of_header(&self) -> bool {
        // The encoding of raw text is decided from the whole file.
        let has_raw_text = self.spellings.iter().any(|it| it.spelling == Spelling::RawText);
        self.position < self.windows.len() && self.layout.comments.is_empty() && !has_raw_text
    }

    pub(super) fn syntax(
        &mut self,
        subject: &str,
        message: String,
        line: u32,
        number: Option<u64>,
    ) -> Finding {
        let finding = Finding { number, ..Finding::new(FindingKind::Syntax, subject, message).on_line(line) };
        self.origin.diagnostics.push(finding.clone());
        finding
    }

    pub(super) fn loss(&mut self, subject: &str, message: String, line: u32, number: Option<u64>) {
        let finding = self.syntax(subject, message, line, number);
        self.origin.losses.push(finding);
    }

    /// Moves to a section whose opening statement is missing, unless it is open.
    fn enter(&mut self, section: Section, line: u32) {
        if self.section != section {
            let missing = if section == Section::Data { "DATA" } else { "HEADER" };
            self.syntax("section", format!("`{missing};` is missing before this record"), line, None);
            self.section = section;
        }
    }

    fn follow(&mut self, statement: Statement, line: u32, arena: &Arena, records_before: usize) {
        let (is_due, next, name) = match statement {
            Statement::Start => (self.section == Section::BeforeStart, Section::Between, "ISO-10303-21"),
            Statement::Header => (self.section == Section::Between, Section::Header, "HEADER"),
            Statement::EndSection => {
                (matches!(self.section, Section::Header | Section::Data), Section::Between, "ENDSEC")
            }
            Statement::End => (self.section == Section::Between, Section::AfterEnd, "END-ISO-10303-21"),
            Statement::Data(parameters) => {
                let parameters = parameters.map(|list| text_of(Walk::apart(arena, list))).unwrap_or_default();
                self.layout.data_sections.push(DataSection { first_record: records_before, parameters });
                (self.section == Section::Between, Section::Data, "DATA")
            }
            Statement::OtherSection(text, externals) => {
                self.absent_numbers.extend(&externals.instances);
                self.origin.externals.instances.extend(externals.instances);
                self.origin.externals.values.extend(externals.values);
                return self.layout.other_sections.push(text);
            }
            Statement::Comment(text) => {
                if !text[UNREADABLE.len()..].starts_with(OF_HEADER) {
                    let message =
                        "this stands for a part of an earlier file that could not be read; mend or delete it";
                    self.syntax("comment", message.to_owned(), line, None);
                }
                return self.layout.comments.push(text);
            }
            Statement::Fault(number, fault) => {
                return self.origin.diagnostics.push(Finding { number, ..fault.finding().on_line(line) });
            }
            Statement::Damaged { number, text, reason } => {
                self.loss("record", format!("it cannot be read: {reason}"), line, number);
                self.absent_numbers.extend(number);
                return self.layout.comments.push(unreadable_comment(&text));
            }
            // These are read only with the header, which takes them.
            Statement::Unnumbered(..) => return,
        };
        if !is_due {
            let message = match self.section {
                Section::BeforeStart => "`ISO-10303-21;` is missing".to_owned(),
                Section::Header | Section::Data => format!("`ENDSEC;` is missing before {name}"),
                Section::Between | Section::AfterEnd => format!("{name} is out of place"),
            };
            self.syntax("section", message, line, None);
        }
        self.section = next;
    }

    /// Reads the rest of the text.
    pub fn read_data(
        mut self,
        schema: &'static Schema,
        decoding: Decoding,
        listener: Listener<'_>,
    ) -> Result<Parsed, Stop> {
        let mut loader = Loader::new(schema);
        let meter = Meter::start(listener, Stage::Reading, self.windows.len());
        meter.advance(self.position);
        if self.section != Section::AfterEnd {
            self.read_shares(&mut loader, &meter)?;
        }
        if self.section == Section::AfterEnd {
            self.judge_trailer()?;
        } else {
            let message = "the file is truncated: it ends without `END-ISO-10303-21;`".to_owned();
            self.layout.comments.push(unreadable_comment("the rest of the file, which was truncated"));
            self.loss("end", message, self.line, None);
        }
        self.judge_decoding(decoding)?;
        meter.advance(self.windows.len() - self.position);

        loader.reserve(self.absent_numbers);
        self.origin.warnings_of_text.extend(self.spellings.iter().filter_map(|it| it.warning()));
        self.origin.keep(self.layout);
        Ok(Parsed { header: self.header, loader, origin: self.origin })
    }

    /// Parses shares of the text on all cores, each from a guessed start, and takes them in order.
    fn read_shares(&mut self, loader: &mut Loader, meter: &Meter<'_>) -> Result<(), Stop> {
        let windows = self.windows;
        let schema = loader.schema();
        let first = self.position;
        let shares = parallel::shares(windows.len() - first, windows.sizes.share);
        let range_of = |task: usize| first + shares[task].start..first + shares[task].end;
        let guess = |task, share: &mut Share| {
            share.has_guess =
                windows.read_from_guess(schema, range_of(task), &mut share.window, &mut share.guessed);
        };
        let mut gap = Batch::default();
        let mut result = Ok(());
        parallel::pipeline(shares.len(), guess, |task, share| {
            let before = self.position;
            result = self.take_share(range_of(task), share, &mut gap, loader);
            meter.advance(self.position - before);
            result.is_ok() && self.section != Section::AfterEnd
        });
        result
    }

    /// A guessed batch counts only if it starts where the one before ended, so a wrong guess costs
    /// time and never changes the result. What it leaves out is read here, into `gap`.
    fn take_share(
        &mut self,
        range: Range<usize>,
        share: &mut Share,
        gap: &mut Batch,
        loader: &mut Loader,
    ) -> Result<(), Stop> {
        if share.has_guess {
            self.read_up_to(share.guessed.start, &mut share.window, gap, loader)?;
            if self.position == share.guessed.start && self.section != Section::AfterEnd {
                self.append(&mut share.guessed, loader)?;
            }
        }
        self.read_up_to(range.end, &mut share.window, gap, loader)
    }

    /// Reads the statements that start from the current position up to `limit`, if there are any.
    fn read_up_to(
        &mut self,
        limit: usize,
        window: &mut Vec<u8>,
        batch: &mut Batch,
        loader: &mut Loader,
    ) -> Result<(), Stop> {
        if self.position < limit && self.section != Section::AfterEnd {
            self.windows.read(Some(loader.schema()), self.position..limit, window, batch)?;
            self.append(batch, loader)?;
        }
        Ok(())
    }

    fn append(&mut self, batch: &mut Batch, loader: &mut Loader) -> crate::Result<()> {
        let first_line = self.line;
        let first_record = loader.len();
        let chunk = &batch.chunk;
        loader.append(chunk, first_line)?;
        let line_of = |record| chunk.line_of(record).saturating_add(first_line);
        let mut passed = 0;
        for Event { statement, line, records_before } in batch.events.drain(..) {
            if passed < records_before {
                self.enter(Section::Data, line_of(passed));
                passed = records_before;
            }
            self.follow(statement, line.saturating_add(first_line), &chunk.arena, first_record + passed);
        }
        if passed < chunk.len() {
            self.enter(Section::Data, line_of(passed));
        }
        self.spellings.append(&mut batch.spellings, first_line);
        self.position = batch.end;
        self.line = first_line.saturating_add(batch.lines);
        Ok(())
    }
}
