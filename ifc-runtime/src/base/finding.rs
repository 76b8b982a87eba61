//! A fault of a model, as reading or validation reports it.

use std::borrow::Cow;
use std::fmt;

use crate::InstanceId;
use crate::reflect::Entity;

/// A fault of a model or of the file that it came from. A warning has the same shape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What sort of check found it.
    pub kind: FindingKind,
    /// The instance, if the fault lies in one that was loaded.
    pub instance: Option<InstanceId>,
    /// The instance's number, if the fault lies in a record.
    pub number: Option<u64>,
    /// The line of the file, from 1. An instance inserted since has none.
    pub line: Option<u32>,
    /// The rule or attribute as `Declaring.Label`, or else the entity or the part of the file.
    pub subject: String,
    /// What is wrong, with the values involved.
    pub message: String,
    /// The entity that declares the rule or attribute.
    pub declared_by: Option<&'static Entity>,
    /// What a violated WHERE, UNIQUE or global rule demands, as EXPRESS.
    pub rule: Option<Cow<'static, str>>,
    /// How often it occurs. One warning stands for all of its kind, and has the place of the first.
    pub count: usize,
}

/// The sorts of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The text breaks ISO 10303-21, or the XML is malformed or does not follow ISO 10303-28.
    Syntax,
    /// The header is incomplete or malformed, or names another schema than the model's.
    Header,
    /// A record's entity, or one of its values, does not fit the schema.
    Attribute,
    /// An inverse has too few or too many members.
    Inverse,
    /// A WHERE rule of an entity or a type is FALSE.
    Where,
    /// A UNIQUE rule's values occur in several instances.
    Unique,
    /// A condition of a global RULE is FALSE.
    Global,
    /// A rule could not be evaluated, so the model may or may not meet it.
    NotEvaluated,
    /// A property or quantity set departs from the standard one of its name. Only `ifc-toolkit` checks that.
    Pset,
}

impl FindingKind {
    /// Its name in lower case, such as `not-evaluated`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Attribute => "attribute",
            Self::Inverse => "inverse",
            Self::Where => "where",
            Self::Unique => "unique",
            Self::Global => "global",
            Self::NotEvaluated => "not-evaluated",
            Self::Pset => "pset",
        }
    }
}

impl Finding {
    pub(crate) fn new(kind: FindingKind, subject: impl Into<String>, message: impl Into<String>) -> Self {
        let subject = subject.into();
        let message = message.into();
        Self {
            kind,
            instance: None,
            number: None,
            line: None,
            subject,
            message,
            declared_by: None,
            rule: None,
            count: 1,
        }
    }

    /// A finding about a rule or an attribute of an entity.
    pub(crate) fn about(kind: FindingKind, owner: &'static Entity, label: &str, message: String) -> Self {
        Self { declared_by: Some(owner), ..Self::new(kind, format!("{owner}.{label}"), message) }
    }

    pub(crate) fn on_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn demanding(self, rule: impl Into<Cow<'static, str>>) -> Self {
        Self { rule: Some(rule.into()), ..self }
    }

    /// The first of `count` occurrences, as the warning for them all.
    pub(crate) fn occurring(self, count: usize) -> Self {
        let message = if count > 1 { format!("{} ({count} in all)", self.message) } else { self.message };
        Self { count, message, ..self }
    }
}

/// What some checks found, with a warning for each occurrence.
#[derive(Default)]
pub(crate) struct Outcome {
    pub findings: Vec<Finding>,
    pub warnings: Vec<Finding>,
}

impl Outcome {
    pub fn append(&mut self, later: Self) {
        self.findings.extend(later.findings);
        self.warnings.extend(later.warnings);
    }
}

/// One warning for each subject, from one for each occurrence.
pub(crate) fn condensed(occurrences: Vec<Finding>) -> impl Iterator<Item = Finding> {
    let mut kinds = Vec::<(Finding, usize)>::new();
    for occurrence in occurrences {
        match kinds.iter_mut().find(|(first, _)| first.subject == occurrence.subject) {
            Some((_, count)) => *count += 1,
            None => kinds.push((occurrence, 1)),
        }
    }
    kinds.into_iter().map(|(first, count)| first.occurring(count))
}

/// Sorts by line, those without one last, and otherwise keeps the order.
pub(crate) fn sort_by_line(findings: &mut [Finding]) {
    // Findings are large, and this sort moves each only once.
    findings.sort_by_cached_key(|it| (it.line.unwrap_or(u32::MAX), it.number.unwrap_or(u64::MAX)));
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some(number) = self.number {
            write!(f, "#{number} ")?;
        }
        write!(f, "{}: {}", self.subject, self.message)
    }
}
