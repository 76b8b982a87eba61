//! Writing a model, in the format that a file's name asks for.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::archive::{self, Packing};
use super::{atomic, part21};
use crate::base::progress::{Listener, NOBODY, Progress};
use crate::{Error, Result, Store};

impl Store {
    /// Writes the model as ISO 10303-21 text: ASCII, one record to a line, in the model's order.
    pub fn write_to(&self, mut writer: impl Write) -> Result<()> {
        part21::write(self, &mut writer)?;
        Ok(writer.flush()?)
    }

    /// Writes the model to a new file beside `path`, which then takes that file's place and
    /// permissions. If anything fails, the old file is untouched. A name that ends in `.ifczip` or
    /// `.zip` gets an archive, which needs the feature `zip`. If the model came from an archive, the
    /// new one has all of its [other files](Self::other_files), and each file keeps its name.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with_progress(path, NOBODY)
    }

    /// As [`save`](Self::save), and tells `listener` how far it has come.
    pub fn save_with_progress(
        &self,
        path: impl AsRef<Path>,
        listener: impl Fn(Progress) + Sync,
    ) -> Result<()> {
        let path = path.as_ref();
        let written = atomic::replace(path, |file| write_file(self, file, path, &listener));
        written.map_err(|source| Error::Io { path: Some(path.to_owned()), source })
    }
}

fn write_file(store: &Store, file: &mut File, path: &Path, listener: Listener<'_>) -> io::Result<()> {
    /// The text can be sixteen times the size of the values.
    const VALUES_OF_4_GIB: usize = 1 << 28;
    let ends_in = |ending| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending));
    if ends_in("ifcxml") {
        return Err(io::Error::new(ErrorKind::Unsupported, "ifcXML cannot be written"));
    }
    if !ends_in("ifczip") && !ends_in("zip") {
        return part21::write_on_all_cores(store, file, listener);
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let model = Packing {
        name: format!("{}.ifc", stem.strip_suffix(".ifc").unwrap_or(&stem)),
        may_be_huge: store.value_bytes() > VALUES_OF_4_GIB,
        write: &|out| part21::write_on_all_cores(store, out, listener),
    };
    archive::pack(model, store.origin().kept(), file)
}
