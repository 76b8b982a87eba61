//! The ways to read a file.

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::{Read, Seek};
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::{Arc, Mutex};

use encoding_rs::Encoding;

use super::archive::is_archive;
use super::encoding::Decoding;
use super::input;
use super::part21;
use super::recognise::Recognised;
use super::source::{Source, Stop};
#[cfg(feature = "xml")]
use super::xml;
use crate::base::progress::{Listener, NOBODY, Progress};
use crate::reflect::Schema;
use crate::store::{Loaded, Loader, Origin};
use crate::{Error, Header, Result, Store, validate};

/// What a file can be read as: a generated module's `Model`, or its crate's `AnyModel`.
pub trait Open: Sized {
    /// The schemas that it can hold.
    fn schemas() -> Vec<&'static Schema>;

    /// Gives an untyped model its types back. It is an error if the schema is another.
    fn from_store(store: Store) -> Result<Self>;
}

/// How a file is read. By default it is read leniently, as the schema that it declares.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    strict: bool,
    assumed: Option<&'static Schema>,
    encoding: Option<&'static Encoding>,
    size_limit: u64,
    listener: Option<SharedListener>,
}

/// Reading keeps no state that a listener's panic could leave broken.
struct SharedListener(AssertUnwindSafe<Arc<dyn Fn(Progress) + Send + Sync>>);

impl Clone for SharedListener {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl fmt::Debug for SharedListener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// All that a format has read of a file.
pub(super) struct Parsed {
    pub header: Header,
    pub loader: Loader,
    pub origin: Origin,
}

/// Places in a model's arenas have 32 bits.
const GREATEST_SIZE: u64 = u32::MAX as u64;

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self { strict: false, assumed: None, encoding: None, size_limit: GREATEST_SIZE, listener: None }
    }

    /// Whether any [diagnostic](Store::diagnostics) refuses the file, with [`Error::Strict`].
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Reads the file as this schema, whatever it declares. The header stays as it is, so
    /// [`validate`](Store::validate) has a finding until it names this schema.
    pub fn assume_schema(self, schema: &'static Schema) -> Self {
        Self { assumed: Some(schema), ..self }
    }

    /// Reads raw bytes beyond ASCII in this encoding, and makes no [guess](Store::guessed_encoding).
    /// The label is one of the WHATWG Encoding Standard, such as `windows-1250`, `gbk` or `shift_jis`;
    /// any other is an error. Escapes are read as ever, and a byte-order mark comes first.
    pub fn encoding(self, label: &str) -> Result<Self> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = encoding.ok_or_else(|| Error::UnknownEncoding { label: label.to_owned() })?;
        Ok(Self { encoding: Some(encoding), ..self })
    }

    /// Lowers the limit of 4 GiB on the size of a file, and of the model in an archive.
    pub fn size_limit(self, bytes: u64) -> Self {
        Self { size_limit: bytes.min(GREATEST_SIZE), ..self }
    }

    /// Tells `listener` how far [reading](crate::progress::Stage::Reading) and [indexing](crate::progress::Stage::Indexing)
    /// have come.
    pub fn progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(SharedListener(AssertUnwindSafe(Arc::new(listener)))), ..self }
    }

    /// Reads a file. One that is not packed, and is in ASCII or UTF-8, is never in memory as a whole.
    pub fn open<M: Open>(&self, path: impl AsRef<Path>) -> Result<M> {
        let parsed = input::with_file(path.as_ref(), |file, len| self.parse_file(&file, len, &M::schemas()))?;
        M::from_store(self.finish(parsed)?)
    }

    /// Reads a file's bytes.
    pub fn from_bytes<M: Open>(&self, bytes: impl AsRef<[u8]>) -> Result<M> {
        let parsed = self.parse_bytes(bytes.as_ref().into(), &M::schemas())?;
        M::from_store(self.finish(parsed)?)
    }

    /// Reads all that a reader gives.
    pub fn from_reader<M: Open>(&self, reader: impl Read) -> Result<M> {
        let bytes = input::read_all(reader, 0, self.size_limit, "the file")?;
        let parsed = self.parse_bytes(bytes.into(), &M::schemas())?;
        M::from_store(self.finish(parsed)?)
    }

    fn listener(&self) -> Listener<'_> {
        match &self.listener {
            Some(SharedListener(listener)) => &***listener,
            None => NOBODY,
        }
    }

    fn parse_file(&self, mut file: &File, len: u64, schemas: &[&'static Schema]) -> Result<Parsed> {
        if let Some(format) = input::format_for_windows(file, len, self.size_limit, self.encoding)? {
            let source = Source::File { file: Mutex::new(file), len: len as usize };
            match self.parse(&source, format, Decoding::default(), schemas) {
                Ok(parsed) => return Ok(parsed),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::NeedsDecoding) => file.rewind()?,
            }
        }
        let bytes = input::read_all(file, len, self.size_limit, "the file")?;
        self.parse_bytes(bytes.into(), schemas)
    }

    /// The text is freed when this returns, before the index takes its memory.
    fn parse_bytes(&self, bytes: Cow<'_, [u8]>, schemas: &[&'static Schema]) -> Result<Parsed> {
        // So that GlobalIds which are added to this file differ from those that were added before it was saved.
        crate::base::random::stir(&bytes);
        let input = input::prepare(bytes, self.size_limit, self.encoding)?;
        let parsed = self.parse(&Source::Memory(&input.text), input.format, input.decoding, schemas);
        let mut parsed = parsed.map_err(Stop::of_decoded_text)?;
        if let Some(archive) = input.archive {
            archive.keep_in(&mut parsed.origin);
        }
        Ok(parsed)
    }

    fn parse<'s>(
        &self,
        source: &'s Source<'s>,
        format: Recognised,
        decoding: Decoding,
        schemas: &[&'static Schema],
    ) -> Result<Parsed, Stop> {
        let wrong_schema = |header: Header| {
            let expected = schemas.iter().map(|schema| schema.name()).collect();
            Error::WrongSchema { declared: header.schemas, expected }
        };
        match format {
            Recognised::Part21 { start } => {
                let reader = part21::Reader::after_header(source, start, self.encoding)?;
                let Some(schema) = self.assumed.or_else(|| reader.header.schema_among(schemas)) else {
                    reader.check_header_is_whole()?;
                    return Err(wrong_schema(reader.header).into());
                };
                reader.read_data(schema, decoding, self.listener())
            }
            #[cfg(feature = "xml")]
            Recognised::Xml => {
                let mut reader = xml::Reader::after_header(source, self.encoding)?;
                reader.check_root(schemas)?;
                let declared = reader.schema_among(schemas);
                let Some(schema) = self.assumed.or(declared) else {
                    reader.check_header_is_whole()?;
                    return Err(wrong_schema(reader.header).into());
                };
                reader.read_data(schema, decoding, self.listener())
            }
        }
    }

    fn finish(&self, parsed: Parsed) -> Result<Store> {
        let Loaded { mut store, warnings_of_values } =
            parsed.loader.finish(parsed.header, parsed.origin, self.listener());
        if self.strict && !store.diagnostics().is_empty() {
            return Err(Error::Strict { findings: store.diagnostics().to_vec() });
        }
        store.set_warnings(validate::all_warnings(&store, warnings_of_values));
        Ok(store)
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl Header {
    /// Reads only the header of a file, to learn its schema first.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        const USUAL_ROOM: u64 = 1 << 20;
        input::with_file(path.as_ref(), |file, len| {
            let mut start = Vec::new();
            (&file).take(USUAL_ROOM).read_to_end(&mut start)?;
            if !is_archive(&start)
                && let Ok((header, true)) = Self::read(&start)
            {
                return Ok(header);
            }
            Self::from_bytes(input::read_all(start.chain(file), len, GREATEST_SIZE, "the file")?)
        })
    }

    /// As [`open`](Self::open), from a file's bytes.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::read(bytes.as_ref())?.0)
    }

    /// The header, and whether the rest of a longer file could not change it.
    fn read(bytes: &[u8]) -> Result<(Self, bool)> {
        let input = input::prepare(bytes.into(), GREATEST_SIZE, None)?;
        let source = Source::Memory(&input.text);
        match input.format {
            Recognised::Part21 { start } => {
                let reader =
                    part21::Reader::after_header(&source, start, None).map_err(Stop::of_decoded_text)?;
                reader.check_header_is_whole()?;
                let is_sure = reader.is_sure_of_header();
                Ok((reader.header, is_sure))
            }
            #[cfg(feature = "xml")]
            Recognised::Xml => {
                let reader = xml::Reader::after_header(&source, None).map_err(Stop::of_decoded_text)?;
                reader.check_root(&[])?;
                reader.check_header_is_whole()?;
                // A guess is made from the whole file.
                let is_sure = reader.is_sure_of_header() && input.decoding.guess.is_none();
                Ok((reader.header, is_sure))
            }
        }
    }
}
