//! What XML cannot carry, and where a file departs from the XSD.

use std::fmt;

use crate::base::finding::sort_by_line;
use crate::{Error, Finding, FindingKind, Result};

/// Why a value cannot be written so that it reads back the same.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// XML has no such character, so the model is refused.
    Character(char),
    /// The layout has no form for it, which all but always means that it breaks the schema. An
    /// instruction then carries it.
    NoForm,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(character) => write!(f, "XML has no character U+{:04X}", u32::from(*character)),
            Self::NoForm => f.write_str("the XSD has no form for it"),
        }
    }
}

/// The kinds of departure from the XSD. Each is carried in a form that the reader takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Departure {
    /// An inverse has several members where the XSD has one element.
    RepeatedElement,
    /// A value does not fit the text that the XSD has for it.
    ElementForText,
    /// No inverse's element can stand for an attribute that the XSD leaves out.
    HiddenAttribute,
    /// The model breaks its schema.
    Fault,
    /// It does so in a way that the layout has no form for.
    Instruction,
    Header,
}

impl Departure {
    fn consequence(self) -> &'static str {
        match self {
            Self::RepeatedElement => "the element is repeated, and the file departs from the XSD",
            Self::ElementForText => "it is written as elements, and the file departs from the XSD",
            Self::HiddenAttribute => "it is written as an element, and the file departs from the XSD",
            Self::Fault => "it is written as it is, and the file may depart from the XSD",
            Self::Instruction => "it is kept in a processing instruction, which other programs pass over",
            Self::Header => "it is written as it is, and the file departs from the XSD",
        }
    }
}

#[derive(Default)]
pub(super) struct Report {
    /// Whether a REAL holds an integer, which the reader must be told to keep so.
    pub has_integers_for_reals: bool,
    /// A fault of the value that is being written, for its attribute to report.
    pub fault_of_value: Option<String>,
    refusals: Vec<Finding>,
    /// The first of each kind and subject, with the count of all.
    departures: Vec<(Departure, Finding)>,
}

impl Report {
    pub fn refuse(&mut self, finding: Finding) {
        self.refusals.push(finding);
    }

    /// As [`refuse`](Self::refuse), for what lies in no instance.
    pub fn refuse_part(&mut self, kind: FindingKind, subject: &str, reason: impl fmt::Display) {
        self.refuse(Finding::new(kind, subject, reason.to_string()));
    }

    /// The finding's message gives the cause.
    pub fn depart(&mut self, kind: Departure, finding: Finding) {
        let first =
            self.departures.iter_mut().find(|(it, first)| *it == kind && first.subject == finding.subject);
        match first {
            Some((_, first)) => first.count += finding.count,
            None => self.departures.push((kind, finding)),
        }
    }

    pub fn append(&mut self, later: Self) {
        self.refusals.extend(later.refusals);
        later.departures.into_iter().for_each(|(kind, finding)| self.depart(kind, finding));
    }

    /// The warnings, unless anything is refused.
    pub fn into_warnings(self) -> Result<Vec<Finding>> {
        if !self.refusals.is_empty() {
            return Err(Error::Unwritable { findings: self.refusals });
        }
        let worded = |(kind, first): (Departure, Finding)| {
            let count = first.count;
            Finding { message: format!("{}; {}", first.message, kind.consequence()), ..first }
                .occurring(count)
        };
        let mut warnings: Vec<_> = self.departures.into_iter().map(worded).collect();
        sort_by_line(&mut warnings);
        Ok(warnings)
    }
}
