//! Writing a model, in the format that a file's name asks for.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::archive::{self, Packing};
#[cfg(feature = "xml")]
use super::xml;
use super::{atomic, part21};
use crate::base::progress::{Listener, NOBODY, Progress};
use crate::{Error, Finding, Result, Store};

const PART_21_ENDING: &str = "ifc";
const XML_ENDING: &str = "ifcxml";

impl Store {
    /// Writes the model as ISO 10303-21 text: ASCII, one record to a line, in the model's order.
    pub fn write_to(&self, mut writer: impl Write) -> Result<()> {
        part21::write(self, &mut writer)?;
        Ok(writer.flush()?)
    }

    /// Writes the model as XML (ISO 10303-28) in UTF-8. Returns a warning for each way in which the
    /// file departs from the schema's XSD so as to lose nothing.
    ///
    /// If XML cannot carry all of the model, this gives [`Error::Unwritable`] and writes nothing.
    #[cfg(feature = "xml")]
    pub fn write_xml_to(&self, mut writer: impl Write) -> Result<Vec<Finding>> {
        let xml = xml::Writer::new(self)?;
        xml.write(&mut writer)?;
        writer.flush()?;
        Ok(xml.warnings)
    }

    /// Writes the model to a new file beside `path`, which then takes that file's place and
    /// permissions. If anything fails, the old file is untouched.
    ///
    /// A name that ends in `.ifcxml` gets ifcXML, which needs the feature `xml`. One that ends in
    /// `.ifczip` or `.zip` gets an archive, which needs the feature `zip`. If the model came from an
    /// archive, the new one has all of its [other files](Self::other_files), and each file keeps its
    /// name and its format.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with_progress(path, NOBODY)
    }

    /// As [`save`](Self::save), and tells `listener` how far it has come.
    pub fn save_with_progress(
        &self,
        path: impl AsRef<Path>,
        listener: impl Fn(Progress) + Sync,
    ) -> Result<()> {
        self.save_with_warnings(path, listener).map(drop)
    }

    /// As [`save_with_progress`](Self::save_with_progress), and returns a warning for each way in
    /// which an ifcXML file departs from the schema's XSD. Other formats have none.
    pub fn save_with_warnings(
        &self,
        path: impl AsRef<Path>,
        listener: impl Fn(Progress) + Sync,
    ) -> Result<Vec<Finding>> {
        let path = path.as_ref();
        let writer = if asks_for_xml(self, path) { Writer::xml(self, path)? } else { Writer::Part21(self) };
        let written = atomic::replace(path, |file| write_file(self, &writer, file, path, &listener));
        written.map_err(|source| Error::Io { path: Some(path.to_owned()), source })?;
        Ok(writer.into_warnings())
    }
}

/// A model that is ready to be written in one format.
enum Writer<'m> {
    Part21(&'m Store),
    #[cfg(feature = "xml")]
    Xml(Box<xml::Writer<'m>>),
}

impl<'m> Writer<'m> {
    #[cfg(feature = "xml")]
    fn xml(store: &'m Store, _: &Path) -> Result<Self> {
        Ok(Self::Xml(Box::new(xml::Writer::new(store)?)))
    }

    #[cfg(not(feature = "xml"))]
    fn xml(_: &'m Store, path: &Path) -> Result<Self> {
        let message = "ifcXML cannot be written without the feature `xml`";
        Err(Error::Io {
            path: Some(path.to_owned()),
            source: io::Error::new(io::ErrorKind::Unsupported, message),
        })
    }

    fn write(&self, out: &mut (dyn Write + Send), listener: Listener<'_>) -> io::Result<()> {
        match self {
            Self::Part21(store) => part21::write_on_all_cores(store, out, listener),
            #[cfg(feature = "xml")]
            Self::Xml(writer) => writer.write_on_all_cores(out, listener),
        }
    }

    /// The ending of its name in an archive, and how many times the size of the values its text can be.
    fn ending_and_growth(&self) -> (&'static str, usize) {
        match self {
            Self::Part21(_) => (PART_21_ENDING, 16),
            #[cfg(feature = "xml")]
            Self::Xml(_) => (XML_ENDING, 64),
        }
    }

    fn into_warnings(self) -> Vec<Finding> {
        match self {
            Self::Part21(_) => Vec::new(),
            #[cfg(feature = "xml")]
            Self::Xml(writer) => writer.warnings,
        }
    }
}

fn ends_in(name: impl AsRef<OsStr>, ending: &str) -> bool {
    Path::new(&name).extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

fn asks_for_archive(path: &Path) -> bool {
    ends_in(path, "ifczip") || ends_in(path, "zip")
}

/// A model keeps its name in the archive that it came from, so it keeps its format there too. In a
/// new archive it has XML if that is named as `house.ifcxml.zip` is.
#[cfg(feature = "xml")]
fn asks_for_xml(store: &Store, path: &Path) -> bool {
    if !asks_for_archive(path) {
        return ends_in(path, XML_ENDING);
    }
    match store.origin().kept::<archive::Archive>() {
        Some(_) => store.origin().kept::<xml::CameAsXml>().is_some(),
        None => ends_in(path.file_stem().unwrap_or_default(), XML_ENDING),
    }
}

#[cfg(not(feature = "xml"))]
fn asks_for_xml(_: &Store, path: &Path) -> bool {
    ends_in(path, XML_ENDING)
}

fn write_file(
    store: &Store,
    writer: &Writer<'_>,
    file: &mut File,
    path: &Path,
    listener: Listener<'_>,
) -> io::Result<()> {
    if !asks_for_archive(path) {
        return writer.write(file, listener);
    }
    let (ending, growth) = writer.ending_and_growth();
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let model = Packing {
        name: format!("{}.{ending}", stem.strip_suffix(&format!(".{ending}")).unwrap_or(&stem)),
        may_be_huge: store.value_bytes() > u32::MAX as usize / growth,
        write: &|out| writer.write(out, listener),
    };
    archive::pack(model, store.origin().kept(), file)
}
