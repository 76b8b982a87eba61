//! Where each declaration of a schema stands in its files, and the text of what is evaluated.
//!
//! The IR keeps no positions, so reports take them from the syntax.

mod express;
mod layout;
mod snapshot;

use std::collections::BTreeMap;

use ifc_express_parser::ast::Span;
pub(crate) use layout::{dedented, one_line};

use crate::diagnostics;
use crate::snapshot::{Name, Path};
use crate::source::Source;

/// The places of one schema's declarations and their parts.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    entries: BTreeMap<Subject, Entry>,
    /// For a map of EXPRESS: the position of each subject's source, and its first byte there.
    offsets: BTreeMap<Subject, (usize, usize)>,
    /// The head of the root schema.
    head: Option<Place>,
    /// For each file, what starts at each line and column.
    starts: BTreeMap<String, BTreeMap<(usize, usize), Subject>>,
    /// The global rules of other schemas that do not apply to the root: their texts, by `schema.rule`.
    pub(crate) foreign_rules: BTreeMap<Path, String>,
}

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: String,
    /// From 1.
    pub line: usize,
}

/// A declaration, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Subject {
    pub owner: Name,
    pub part: Option<Name>,
    pub topic: Topic,
}

/// What a name names. Those of different topics may be alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Topic {
    /// An entity, a type or a global rule.
    Declaration,
    /// A function or a procedure.
    Function,
    Constant,
    Attribute,

    WhereRule,
    UniqueRule,
    /// An item of an enumeration, or a member of a select.
    Choice,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub place: Place,
    /// As written: a whole algorithm, a rule without its label, or a value.
    pub text: Option<String>,
}

impl Subject {
    /// From `Owner` or `Owner.Part`.
    pub fn new(topic: Topic, path: &str) -> Self {
        let (owner, part) = path.split_once('.').map_or((path, None), |(owner, part)| (owner, Some(part)));
        Self { owner: Name::new(owner), part: part.map(Name::new), topic }
    }
}

impl SourceMap {
    pub(crate) fn get(&self, subject: &Subject) -> Option<&Entry> {
        self.entries.get(subject)
    }

    pub(crate) fn text(&self, subject: &Subject) -> Option<&str> {
        self.get(subject)?.text.as_deref()
    }

    /// The subject's place. For what is not there, that of its owner, or else of the schema.
    pub(crate) fn nearest_place(&self, subject: &Subject) -> Option<&Place> {
        let owner = Subject { owner: subject.owner.clone(), part: None, topic: Topic::Declaration };
        let entry = self.get(subject).or_else(|| self.get(&owner));
        entry.map(|entry| &entry.place).or(self.head.as_ref())
    }

    /// The word that [`Self::nearest_place`] points at, among the sources that the map was made from.
    pub(crate) fn span_of(&self, subject: &Subject, sources: &[Source]) -> diagnostics::Place {
        let owner = Subject { owner: subject.owner.clone(), part: None, topic: Topic::Declaration };
        let (file, start) =
            self.offsets.get(subject).or_else(|| self.offsets.get(&owner)).copied().unwrap_or_default();
        let rest = &sources[file].text()[start..];
        let length = rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(rest.len());
        diagnostics::Place { file, span: Span { start, end: start + length } }
    }

    /// The last thing that starts at or before a position.
    pub(crate) fn subject_at(&self, file: &str, line: usize, column: usize) -> Option<&Subject> {
        let (_, subject) = self.starts.get(file)?.range(..=(line, column)).next_back()?;
        Some(subject)
    }
}
