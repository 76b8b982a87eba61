//! What is wrong with a view, and where.

use std::path::PathBuf;
use std::{fmt, io};

/// Where an element starts in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn warning(self, message: impl Into<String>) -> Problem {
        Problem { is_error: false, ..self.error(message) }
    }

    pub fn error(self, message: impl Into<String>) -> Problem {
        Problem { line: self.line, column: self.column, is_error: true, message: message.into() }
    }
}

/// A fault of a view, at one of its elements. It displays as `line 3: message`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Problem {
    /// The element's line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// Whether the view is wrong there. If not, this is a warning: it only departs from the format.
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

/// Why a view could not be opened, or asked for something. `?` turns it into an [`ifc_runtime::Error`].
#[derive(Debug)]
#[non_exhaustive]
pub enum MvdError {
    /// The file could not be read.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// The text is not mvdXML, has circular references, or passes a limit.
    #[non_exhaustive]
    Invalid {
        /// The file, if there was one.
        path: Option<PathBuf>,
        /// The first such fault.
        problem: Problem,
    },
    /// The view has no concept, exchange or template of a name, or the schema no such entity.
    #[non_exhaustive]
    UnknownName {
        /// Which name, and what there is instead.
        message: String,
    },
}

impl MvdError {
    /// The error for a name that no `kind` of the view has. It lists those that share most words with it.
    pub(super) fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        const SHOWN: usize = 8;
        let wanted = name.to_lowercase();
        let shared_words = |candidate: &str| {
            let candidate = candidate.to_lowercase();
            wanted.split_whitespace().filter(|word| candidate.contains(word)).count()
        };
        let mut known: Vec<_> = known.filter(|it| !it.is_empty()).collect();
        known.sort_by_cached_key(|&it| (std::cmp::Reverse(shared_words(it)), it));
        known.dedup();
        let shown: Vec<_> = known.iter().take(SHOWN).map(|it| format!("'{it}'")).collect();
        let others = match known.len() {
            0 => "none".to_owned(),
            1..=SHOWN => shown.join(", "),
            count => format!("{}, and {} more", shown.join(", "), count - SHOWN),
        };
        Self::UnknownName { message: format!("the view has no {kind} '{name}'; it has {others}") }
    }
}

impl fmt::Display for MvdError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { path, source } => write!(f, "{}: {source}", path.display()),
            Self::Invalid { path: Some(path), problem } => write!(f, "{}: {problem}", path.display()),
            Self::Invalid { path: None, problem } => write!(f, "{problem}"),
            Self::UnknownName { message } => f.write_str(message),
        }
    }
}

impl std::error::Error for MvdError {}

/// The result is an `Error::Io` with the same message, whose `source` holds this error.
impl From<MvdError> for ifc_runtime::Error {
    fn from(error: MvdError) -> Self {
        let kind = match &error {
            MvdError::Io { source, .. } => source.kind(),
            MvdError::Invalid { .. } => io::ErrorKind::InvalidData,
            MvdError::UnknownName { .. } => io::ErrorKind::InvalidInput,
        };
        io::Error::new(kind, error).into()
    }
}
