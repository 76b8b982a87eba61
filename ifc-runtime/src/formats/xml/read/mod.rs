//! From XML to records, as a stream.
//!
//! [`markup`] follows the document twice: for the [`prologue`], up to the first instance, and then
//! for the [`data`]. What depends on the whole file is settled at its end: the numbers of instances
//! without one ([`ids`]), and the attributes that [`inverses`] stand for.

mod blocks;
mod data;
mod escapes;
mod faults;
mod ids;
mod instance;
mod instructions;
mod inverses;
mod markup;
mod nesting;
mod prologue;
mod tag;
mod text;
mod value;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;

use self::blocks::{Blocks, RawText};
use self::data::Data;
use self::faults::Faults;
use self::markup::{Ending, Handler};
use self::prologue::Prologue;
use super::{CameAsXml, names};
use crate::base::progress::{Listener, Meter, NOBODY, Stage};
use crate::base::words::shortened;
use crate::formats::encoding::{Decoding, Guess, Malformed, mark_length};
use crate::formats::options::Parsed;
use crate::formats::source::{Source, Stop};
use crate::reflect::Schema;
use crate::store::{Loader, Origin};
use crate::{Error, Header, Result};

/// The bytes in which the XML declaration is sought.
const DECLARATION_BYTES: usize = 1 << 10;
/// The root of IFC's documents since IFC4.
const IFC_ROOT: &str = "ifcXML";

/// The encoding that a document's XML declaration names, for bytes that are not UTF-16. A writer
/// that declares UTF-16 there has meant its own strings, so that counts as none.
pub(in crate::formats) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[mark_length(bytes)..bytes.len().min(DECLARATION_BYTES)];
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_reader(start.trim_ascii_start()).read_event()
    else {
        return None;
    };
    let label = declaration.encoding()?.ok()?;
    // The web takes ASCII for windows-1252. Here a byte beyond it is as likely to be UTF-8.
    if label.to_ascii_lowercase().ends_with("ascii") {
        return None;
    }
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    // Bytes that are not the UTF-8 which they claim to be are better guessed than replaced.
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

pub(in crate::formats) struct Reader<'a> {
    pub header: Header,
    source: &'a Source<'a>,
    /// Where the text starts, after a byte-order mark.
    start: usize,
    raw_text: RawText,
    prologue: Prologue,
    prologue_ending: Ending,
}

impl<'a> Reader<'a> {
    /// Reads a document up to its first instance. `named` is the encoding that the user gave.
    pub fn after_header(source: &'a Source<'a>, named: Option<&'static Encoding>) -> Result<Self, Stop> {
        let mut first_bytes = Vec::new();
        source.copy(0..DECLARATION_BYTES, &mut first_bytes)?;
        let encoding = named.or_else(|| declared_encoding(&first_bytes)).unwrap_or(UTF_8);
        let raw_text = match source {
            Source::Memory(_) => RawText::Decoded,
            Source::File { .. } if encoding == UTF_8 => RawText::Utf8,
            Source::File { .. } if encoding.is_ascii_compatible() => RawText::None,
            Source::File { .. } => return Err(Stop::NeedsDecoding),
        };
        let mut reader = Self {
            header: Header::default(),
            source,
            start: mark_length(&first_bytes),
            raw_text,
            prologue: Prologue::new(),
            prologue_ending: Ending::Whole,
        };
        let mut prologue = Prologue::new();
        reader.prologue_ending = reader.follow(&mut prologue, NOBODY)?;
        reader.header = prologue.header();
        reader.prologue = prologue;
        Ok(reader)
    }

    fn follow(&self, handler: &mut impl Handler, listener: Listener<'_>) -> Result<Ending, Stop> {
        let meter = Meter::start(listener, Stage::Reading, self.source.len());
        let blocks = Blocks::new(self.source, self.start, self.raw_text, &meter)?;
        markup::follow(blocks, handler)
    }

    /// Fails for XML of another kind. `schemas` may have roots of their own.
    pub fn check_root(&self, schemas: &[&'static Schema]) -> Result<()> {
        let Some(root) = self.prologue.root.as_deref() else {
            return Err(Error::Format { message: "the XML ends before its root element".to_owned() });
        };
        let of_schemas = schemas.iter().map(|schema| schema.xml().root());
        let mut known = [IFC_ROOT, names::DOCUMENT, names::UNIT].into_iter().chain(of_schemas);
        if known.any(|it| it.eq_ignore_ascii_case(root)) {
            return Ok(());
        }
        let root = shortened(root);
        let message = format!(
            "not a STEP (ISO 10303-21) file: it is XML, and its root `<{root}>` is not that of ifcXML"
        );
        Err(Error::Format { message })
    }

    /// Fails for a file that breaks off before it has named a schema.
    pub fn check_header_is_whole(&self) -> Result<()> {
        match self.prologue_ending {
            Ending::Broken(line) if self.header.schemas.is_empty() => {
                Err(Error::Format { message: format!("line {line}: the file is truncated in its header") })
            }
            _ => Ok(()),
        }
    }

    /// Whether the rest of a longer file could not change the header.
    pub fn is_sure_of_header(&self) -> bool {
        self.prologue_ending == Ending::Stopped
    }

    /// The first of `schemas` that the file means. If it only hints at one, the header gets its name.
    pub fn schema_among(&mut self, schemas: &[&'static Schema]) -> Option<&'static Schema> {
        if !self.prologue.stated_schemas().is_empty() {
            return self.header.schema_among(schemas);
        }
        let addresses = self.prologue.addresses();
        let has_its_namespace = |it: &&'static Schema| addresses.first() == Some(&it.xml().namespace());
        let schema = schemas.iter().copied().find(has_its_namespace);
        let schema = schema.or_else(|| self.header.schema_among(schemas))?;
        self.header.schemas = vec![schema.name().to_ascii_uppercase()];
        Some(schema)
    }

    /// Reads the instances.
    pub fn read_data(
        self,
        schema: &'static Schema,
        decoding: Decoding,
        listener: Listener<'_>,
    ) -> Result<Parsed, Stop> {
        let mut data = Data::new(schema);
        self.follow(&mut data, listener)?;
        data.check_room()?;
        let Data { mut chunk, mut faults, ids, inverses, .. } = data;
        let mut origin = Origin::default();
        self.judge_decoding(decoding, &mut faults, &mut origin);
        faults.append(self.prologue.faults);
        let numbering = ids.finish(&mut chunk, &mut faults);
        inverses.fill_in(&mut chunk, schema, &numbering, &mut faults)?;
        faults.record_in(&mut origin, &numbering);
        origin.header_lines = self.prologue.lines;
        origin.keep(CameAsXml);
        Ok(Parsed { header: self.header, loader: Loader::of_whole(schema, chunk), origin })
    }

    fn judge_decoding(&self, decoding: Decoding, faults: &mut Faults, origin: &mut Origin) {
        // Only text in memory has been decoded.
        let Source::Memory(text) = self.source else { return };
        let line_at = |at: usize| 1 + memchr::memchr_iter(b'\n', &text[..at]).count() as u32;
        if let Some(Malformed { encoding, at }) = decoding.malformed {
            let message = format!("malformed {} is read as U+FFFD, here first", encoding.name());
            faults.loss("encoding", message, line_at(at));
        }
        if let Some(Guess { encoding, among_utf_8 }) = decoding.guess {
            let name = encoding.name();
            origin.guessed_encoding = Some(name);
            let first_raw = || self.start + Encoding::ascii_valid_up_to(&text[self.start..]);
            let message = || {
                format!(
                    "text that is not UTF-8, here first, is read as {name} by a guess; \
                     name the encoding with `--encoding` or `ReadOptions::encoding`"
                )
            };
            faults.warn("encoding", message, line_at(among_utf_8.unwrap_or_else(first_raw)));
        }
    }
}
