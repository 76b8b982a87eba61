//! Follows the markup of a document, and tells a handler of its elements in a balanced order.
//!
//! Nothing here recurses, opens another file or reads a DTD.

use quick_xml::errors::{Error as XmlError, SyntaxError};
use quick_xml::events::{BytesPI, BytesStart, Event};

use super::blocks::Blocks;
use super::escapes;
use super::faults::Faults;
use super::tag::{Tag, split_name};
use crate::Result;
use crate::base::words::shortened;
use crate::formats::source::Stop;
use crate::formats::xml::names::{INSTRUCTION, is_space};

/// How deep elements may nest. Exporters that nest each instance where it is first used stay
/// within a few hundred.
const NESTING_LIMIT: usize = 10_000;
/// How many open elements an end tag may close at once. This bounds the search for its start.
const MOST_UNCLOSED: usize = 16;

/// What follows a start tag.
pub(super) enum Step {
    /// The handler hears of the element's content, and of its end.
    Enter,
    /// It hears of neither.
    Skip,
    /// It has heard enough.
    Stop,
}

pub(super) trait Handler {
    fn start(&mut self, tag: &Tag<'_>) -> Result<Step>;
    fn end(&mut self);
    /// A piece of text, with references resolved.
    fn text(&mut self, text: &str, line: u32);
    /// One entry of an instruction that this crate's writer has left.
    fn instruction(&mut self, name: &str, value: &str, line: u32);
    /// The file ends early, so the text that came last may be a part of a value.
    fn cut_short(&mut self);
    fn faults(&mut self) -> &mut Faults;
}

/// How a document ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Whole,
    /// The handler stopped.
    Stopped,
    /// It is truncated or beyond reading from this line on.
    Broken(u32),
}

struct Markup<'h, H> {
    handler: &'h mut H,
    /// The names of the open elements, side by side, and where each starts.
    names: String,
    name_starts: Vec<usize>,
    /// How many of the innermost open elements are being skipped.
    skipped: usize,
    has_root: bool,
}

fn lenient_reader<'a, 's>(blocks: Blocks<'a, 's>) -> quick_xml::Reader<Blocks<'a, 's>> {
    let mut reader = quick_xml::Reader::from_reader(blocks);
    let config = reader.config_mut();
    // These faults are dealt with here, so that the rest of the file is still read.
    config.allow_dangling_amp = true;
    config.allow_unmatched_ends = true;
    config.check_end_names = false;
    reader
}

/// Reads a document to its end, or until the handler stops.
pub(super) fn follow(blocks: Blocks<'_, '_>, handler: &mut impl Handler) -> Result<Ending, Stop> {
    let mut reader = lenient_reader(blocks);
    let mut markup =
        Markup { handler, names: String::new(), name_starts: Vec::new(), skipped: 0, has_root: false };
    let mut buffer = Vec::new();
    let ending = loop {
        buffer.clear();
        let line = reader.get_mut().line();
        if reader.get_mut().pass_stray_bracket().map_err(|error| reader.get_ref().stop_for(error))? {
            markup.stray_bracket(line);
            // The parser may have seen it already, and would take what follows for a tag.
            reader = lenient_reader(reader.into_inner());
            continue;
        }
        let ending = match reader.read_event_into(&mut buffer) {
            Ok(event) => markup.take(&event, line)?,
            Err(XmlError::Io(error)) => {
                return Err(reader.get_ref().stop_for(std::io::Error::new(error.kind(), error)));
            }
            Err(error) => Some(markup.break_off(&error, line)),
        };
        if let Some(ending) = ending {
            break ending;
        }
    };
    if ending != Ending::Stopped {
        reader.get_mut().finish()?;
    }
    Ok(ending)
}

impl<H: Handler> Markup<'_, H> {
    #[inline]
    fn take(&mut self, event: &Event<'_>, line: u32) -> Result<Option<Ending>> {
        match event {
            Event::Start(start) => return self.open(start, line),
            Event::Empty(start) => {
                let ending = self.open(start, line)?;
                if ending.is_none() {
                    self.close();
                }
                return Ok(ending);
            }
            Event::End(end) => self.close_named(end.name().into_inner(), line),
            Event::Eof if self.has_root && self.name_starts.is_empty() => return Ok(Some(Ending::Whole)),
            Event::Eof => return Ok(Some(self.break_off(&SyntaxError::UnclosedTag.into(), line))),
            _ if self.skipped > 0 => {}
            Event::Text(text) => {
                // The parser starts a new text at an `&` that is no reference.
                if text.starts_with('&') {
                    escapes::report_stray_ampersand(self.handler.faults(), line);
                }
                self.text(text, line);
            }
            Event::CData(text) => self.text(text, line),
            Event::GeneralRef(name) => match escapes::resolve(name, self.handler.faults(), line) {
                Some(character) => self.handler.text(character.encode_utf8(&mut [0; 4]), line),
                None => self.text(&format!("&{};", &**name), line),
            },
            Event::PI(instruction) => self.instruction(instruction, line),
            Event::DocType(_) => {
                let message = || "the file has a DTD, which is neither read nor fetched".to_owned();
                self.handler.faults().warn("DTD", message, line);
            }
            Event::Decl(_) | Event::Comment(_) => {}
        }
        Ok(None)
    }

    #[inline]
    fn open(&mut self, start: &BytesStart<'_>, line: u32) -> Result<Option<Ending>> {
        if self.name_starts.is_empty() && self.has_root {
            self.handler.faults().loss("end", "what follows the root element is not read".to_owned(), line);
            return Ok(Some(Ending::Broken(line)));
        }
        self.has_root = true;
        let step = if self.skipped > 0 {
            Step::Skip
        } else if self.name_starts.len() == NESTING_LIMIT {
            let message = format!("elements nest more than {NESTING_LIMIT} deep; this one is not read");
            self.handler.faults().loss("nesting", message, line);
            Step::Skip
        } else {
            self.handler.start(&Tag::new(start, line))?
        };
        match step {
            Step::Enter => {}
            Step::Skip => self.skipped += 1,
            Step::Stop => return Ok(Some(Ending::Stopped)),
        }
        self.name_starts.push(self.names.len());
        self.names.push_str(start.name().into_inner());
        Ok(None)
    }

    #[inline]
    fn close(&mut self) {
        let name_start = self.name_starts.pop().expect("an element is open");
        self.names.truncate(name_start);
        if self.skipped > 0 {
            self.skipped -= 1;
        } else {
            self.handler.end();
        }
    }

    /// The names of the open elements, from the innermost out.
    #[inline]
    fn open_names(&self) -> impl Iterator<Item = &str> {
        let mut end = self.names.len();
        self.name_starts.iter().rev().map(move |&start| {
            let name = &self.names[start..end];
            end = start;
            name
        })
    }

    #[inline]
    fn close_named(&mut self, name: &str, line: u32) {
        if self.open_names().next() == Some(name) { self.close() } else { self.close_mismatched(name, line) }
    }

    /// Closes the element that the tag names and those inside it. If there is none, it closes nothing.
    #[cold]
    fn close_mismatched(&mut self, name: &str, line: u32) {
        let is_meant = |open: &str| split_name(open).1.eq_ignore_ascii_case(split_name(name).1);
        let unclosed = self.open_names().take(MOST_UNCLOSED).position(is_meant);
        let found = shortened(name);
        let message = match self.open_names().next() {
            Some(due) => format!("expected `</{}>`, found `</{found}>`", shortened(due)),
            None => format!("`</{found}>` closes no element"),
        };
        if unclosed == Some(0) {
            // Only its case or its prefix is wrong.
            self.handler.faults().fault("markup", message, line);
        } else {
            self.handler.faults().loss("markup", message, line);
        }
        if let Some(unclosed) = unclosed {
            (0..=unclosed).for_each(|_| self.close());
        }
    }

    #[cold]
    fn stray_bracket(&mut self, line: u32) {
        if self.skipped == 0 {
            self.handler.faults().fault("text", "a `<` starts no tag; it is kept as text".to_owned(), line);
            self.text("<", line);
        }
    }

    /// Line ends count as one line feed, as XML 1.0 has it in 2.11.
    #[inline]
    fn text(&mut self, text: &str, line: u32) {
        if self.name_starts.is_empty() {
            // Some tools pad a file with these.
            let content = text.trim_matches(|it| is_space(it) || matches!(it, '\0' | '\u{1A}'));
            self.handler.text(content, line);
        } else if text.bytes().any(|byte| byte < b' ' && !matches!(byte, b'\n' | b'\t')) {
            escapes::report_control_character(text, self.handler.faults(), line);
            self.handler.text(&text.replace("\r\n", "\n").replace('\r', "\n"), line);
        } else {
            self.handler.text(text, line);
        }
    }

    fn instruction(&mut self, instruction: &BytesPI<'_>, line: u32) {
        if instruction.target() != INSTRUCTION {
            return;
        }
        for entry in instruction.attributes().with_checks(false).map_while(Result::ok) {
            let value = escapes::attribute_value(&entry.value, self.handler.faults(), line);
            self.handler.instruction(entry.key.into_inner(), &value, line);
        }
    }

    /// Ends a document that cannot be read on, and keeps what came before.
    #[cold]
    fn break_off(&mut self, error: &XmlError, line: u32) -> Ending {
        let message = match error {
            XmlError::Syntax(SyntaxError::UnclosedTag) => {
                "the file is truncated: it ends before its root element does".to_owned()
            }
            XmlError::Syntax(unclosed) if *unclosed != SyntaxError::InvalidBangMarkup => {
                format!("the file is truncated, or malformed from here on: {unclosed}")
            }
            _ => format!("the file cannot be read from here on: {error}"),
        };
        self.handler.faults().loss("end", message, line);
        self.handler.cut_short();
        while !self.name_starts.is_empty() {
            self.close();
        }
        Ending::Broken(line)
    }
}
