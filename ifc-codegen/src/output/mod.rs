//! Writes generated files to a folder, all or nothing, and leaves everybody else's files alone.

mod record;
mod single;
mod swap;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::emit::File;
pub use record::{Record, checksum};
pub(crate) use single::replace_file;

/// Why a folder was not written. What it held before is still there.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file system refused.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        /// What was tried.
        action: &'static str,
        /// On what.
        path: PathBuf,
        /// The system's answer.
        cause: io::Error,
    },
    /// Something that the generator did not write lies where a file must go.
    #[error("{} is in the way, and ifc-codegen did not write it: move it, or choose another folder", .0.display())]
    Foreign(PathBuf),
    /// A generated file was changed afterwards.
    #[error("{} was edited after it was generated: move or delete it to have it written anew", .0.display())]
    Edited(PathBuf),
    /// The record of written files cannot be trusted.
    #[error("{}:{line}: {problem}; delete the generated files and this record to start afresh", path.display())]
    Record {
        /// The record.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// A file's path would leave the folder, or is given twice.
    #[error("{0:?} cannot be the path of a generated file")]
    Path(String),
}

fn failed(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Io { action, path: path.to_owned(), cause }
}

/// A folder that receives generated files.
#[derive(Debug)]
pub struct Output {
    folder: PathBuf,
    record_name: String,
    replace_edits: bool,
    editable: Option<&'static str>,
}

/// What a write changes. Paths are below the folder.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Changes {
    /// Files that are new or have new text.
    pub written: Vec<String>,
    /// Files of an earlier run that are no longer generated.
    pub removed: Vec<String>,
    /// Files that the user edited, and that stay as they are.
    pub kept: Vec<String>,
}

/// What lies at a generated file's path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// Nothing.
    Nothing,
    /// A plain file, with its checksum.
    File(String),
    /// A folder or a link, at this path or on the way to it.
    Other(PathBuf),
}

impl Output {
    /// A folder in which an edited or foreign file stops the run.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let record_name = ".ifc-codegen".to_owned();
        Self { folder: folder.into(), record_name, replace_edits: false, editable: None }
    }

    /// Keeps a record under this name, so that several outputs can share the folder.
    pub fn named(mut self, name: &str) -> Self {
        self.record_name = format!(".ifc-codegen-{name}");
        self
    }

    /// Overwrites whatever a generated file now holds, in a folder that is the generator's own.
    pub fn replacing_edits(mut self) -> Self {
        self.replace_edits = true;
        self
    }

    /// Leaves this file alone once the user has edited it.
    pub fn editable(mut self, path: &'static str) -> Self {
        self.editable = Some(path);
        self
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the record lies.
    pub fn record_path(&self) -> PathBuf {
        self.folder.join(&self.record_name)
    }

    /// What earlier runs wrote.
    pub fn record(&self) -> Result<Record, Error> {
        Record::read(&self.record_path())
    }

    /// Looks at `path` without following links, which could lead out of the folder.
    pub fn find(&self, path: &str) -> Result<Found, Error> {
        let mut place = self.folder.clone();
        let mut parts = path.split('/').peekable();
        while let Some(part) = parts.next() {
            place.push(part);
            let kind = match fs::symlink_metadata(&place) {
                Ok(metadata) => metadata.file_type(),
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Found::Nothing),
                Err(error) => return Err(failed("read", &place)(error)),
            };
            let as_expected = if parts.peek().is_some() { kind.is_dir() } else { kind.is_file() };
            if !as_expected {
                return Ok(Found::Other(place));
            }
        }
        Ok(Found::File(checksum(&fs::read(&place).map_err(failed("read", &place))?)))
    }

    /// Makes the folder hold `files`, and none of the other files that earlier runs wrote.
    pub fn write(&self, files: &[File]) -> Result<Changes, Error> {
        let mut texts = BTreeMap::new();
        for file in files {
            let earlier = texts.insert(file.path.as_str(), file.text.as_str());
            if earlier.is_some() || !record::is_safe(&file.path) {
                return Err(Error::Path(file.path.clone()));
            }
        }
        fs::create_dir_all(&self.folder).map_err(failed("create the folder", &self.folder))?;
        let stage = swap::Stage::open(&self.folder)?;
        let before = self.record()?;
        let after = Record::of(files);
        let changes = self.plan(&before, &after)?;
        if changes.written.is_empty() && changes.removed.is_empty() && before == after {
            return Ok(changes);
        }

        let written: Vec<_> =
            changes.written.iter().map(|path| (path.as_str(), texts[path.as_str()])).collect();
        let prepared = stage.prepare(&written, &changes.removed)?;
        // Until the swap is over, a file of either run is ours: a kill must not disown any.
        let during = stage.prepare_record("during", &before.merged(&after))?;
        let done = stage.prepare_record("done", &after)?;
        let undone = stage.prepare_record("undone", &before)?;
        let install = |record| fs::rename(record, self.record_path());
        install(during).map_err(failed("write", &self.record_path()))?;
        if let Err(error) = stage.swap(&prepared) {
            // If this fails too, the merged record stays, and that is sound.
            let _ = install(undone);
            return Err(error);
        }
        install(done).map_err(failed("write", &self.record_path()))?;
        Ok(changes)
    }

    fn plan(&self, before: &Record, after: &Record) -> Result<Changes, Error> {
        let mut changes = Changes::default();
        for path in after.paths() {
            let list = match self.find(path)? {
                Found::Nothing => &mut changes.written,
                Found::Other(place) => return Err(Error::Foreign(place)),
                Found::File(sum) if after.holds(path, &sum) => continue,
                Found::File(sum) if before.holds(path, &sum) || self.replace_edits => &mut changes.written,
                Found::File(_) if !before.lists(path) => return Err(Error::Foreign(self.folder.join(path))),
                Found::File(_) if self.editable == Some(path) => &mut changes.kept,
                Found::File(_) => return Err(Error::Edited(self.folder.join(path))),
            };
            list.push(path.to_owned());
        }
        for path in before.paths().filter(|path| !after.lists(path)) {
            match self.find(path)? {
                Found::File(sum) if before.holds(path, &sum) => changes.removed.push(path.to_owned()),
                Found::File(_) => changes.kept.push(path.to_owned()),
                Found::Nothing | Found::Other(_) => {}
            }
        }
        Ok(changes)
    }
}
