//! What a model remembers of its file, beyond the header and the instances.

use std::collections::HashSet;
use std::sync::Arc;

use super::Store;
use crate::Finding;
use crate::reflect::Opaque;

/// A file format fills this in. Only [`Store::clone`] changes it afterwards.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub diagnostics: Vec<Finding>,
    /// Those that say that part of the file was missing or could not be read.
    pub losses: Vec<Finding>,
    /// All warnings about the file as it was read.
    pub warnings: Vec<Finding>,
    /// Those of them that concern its text, and that no edit can change.
    pub warnings_of_text: Vec<Finding>,
    /// The name of its encoding, if that was a guess on which some text depends.
    pub guessed_encoding: Option<&'static str>,
    pub is_signed: bool,
    pub header_lines: HeaderLines,
    pub externals: Externals,
    /// The names of the files beside the model in its archive.
    pub other_files: Vec<String>,
    /// What a format or an archive needs to write the file again, by its type. Copies share it.
    kept: Vec<Arc<dyn Opaque>>,
}

impl Origin {
    pub fn keep(&mut self, value: impl Opaque) {
        self.kept.push(Arc::new(value));
    }

    pub fn kept<T: Opaque>(&self) -> Option<&T> {
        self.kept.iter().find_map(|value| value.as_ref().get())
    }
}

/// The line of each mandatory part of the header that a file has, by its keyword in ISO 10303-21.
#[derive(Clone, Default)]
pub(crate) struct HeaderLines(Vec<(&'static str, u32)>);

impl HeaderLines {
    pub fn add(&mut self, keyword: &'static str, line: u32) {
        self.0.push((keyword, line));
    }

    pub fn of(&self, keyword: &str) -> Option<u32> {
        self.0.iter().find(|(known, _)| *known == keyword).map(|&(_, line)| line)
    }
}

/// The names that a file says are defined in other files.
#[derive(Clone, Default)]
pub(crate) struct Externals {
    /// The numbers after `#`.
    pub instances: HashSet<u64>,
    /// The numbers after `@`.
    pub values: HashSet<u64>,
}

impl Store {
    /// The faults that reading the file met, by line. Edits do not change them:
    /// [`validate`](Self::validate) judges the model as it is now.
    pub fn diagnostics(&self) -> &[Finding] {
        &self.origin.diagnostics
    }

    /// What the file spells otherwise than its standard does, though it reads without doubt, and any
    /// guess that reading made. There is one for each kind, by line. Edits do not change them.
    pub fn warnings(&self) -> &[Finding] {
        &self.origin.warnings
    }

    /// The encoding that the file's raw text was read in, if that was a guess. Saving over the file
    /// would make a wrong guess permanent; [`ReadOptions::encoding`](crate::ReadOptions::encoding)
    /// takes the guess away.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.origin.guessed_encoding
    }

    /// The names of the files that lay beside the model in its archive. [`save`](Self::save) puts
    /// them into a new archive; any other form of saving writes the model alone.
    pub fn other_files(&self) -> impl Iterator<Item = &str> {
        self.origin.other_files.iter().map(String::as_str)
    }

    /// Whether the file has a signature. It is neither checked nor saved, since it would not fit
    /// the new text.
    pub fn is_signed(&self) -> bool {
        self.origin.is_signed
    }

    /// Whether all of the file was read: it was not cut short, and no record was beyond reading.
    pub fn is_complete(&self) -> bool {
        self.origin.losses.is_empty()
    }

    /// Completes a model that has just been loaded.
    pub(crate) fn set_warnings(&mut self, warnings: Vec<Finding>) {
        self.origin.warnings = warnings;
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }
}
