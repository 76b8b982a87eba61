//! What can go wrong.

use std::path::PathBuf;
use std::{fmt, io};

use super::suggest::item_meant;
use super::words::{bounds_in_words, counted};
use crate::Finding;
use crate::reflect::Type;

/// The result of an operation on a model.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An attribute of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The instance's number; for a refused insertion, the one that it would have had.
    pub number: u64,
    /// The name of its entity, or an empty string where the schema lacks that.
    pub entity: &'static str,
    /// The attribute's name.
    pub attribute: &'static str,
}

/// Why a value could not be read, an edit was refused, or a file could not be opened or saved.
/// After a refused edit the model is unchanged.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A mandatory attribute has no value, or would have none.
    #[non_exhaustive]
    Unset {
        /// The attribute.
        at: Location,
    },
    /// A value, or a member of it, does not fit its type.
    #[non_exhaustive]
    WrongType {
        /// The attribute.
        at: Location,
        /// The type that was due.
        expected: Type,
        /// The value in brief.
        found: String,
    },
    /// A value refers to an instance that the file did not define.
    #[non_exhaustive]
    Dangling {
        /// The attribute.
        at: Location,
        /// The number that it refers to.
        number: u64,
        /// Whether a REFERENCE section says that another file defines it, which is no fault.
        is_external: bool,
    },
    /// The attribute is derived or an inverse, and takes no value.
    #[non_exhaustive]
    ReadOnly {
        /// The attribute.
        at: Location,
    },
    /// An aggregate would have too few or too many members.
    #[non_exhaustive]
    AggregateBounds {
        /// The attribute.
        at: Location,
        /// How many members it would have.
        len: usize,
        /// How many it must have.
        lower: usize,
        /// How many it may have.
        upper: Option<usize>,
    },
    /// A SET, or an aggregate OF UNIQUE, would hold a member twice.
    #[non_exhaustive]
    Repeated {
        /// The attribute.
        at: Location,
        /// The member in brief.
        member: String,
    },
    /// An aggregate lacks the member that was to be removed.
    #[non_exhaustive]
    NotAMember {
        /// The attribute.
        at: Location,
        /// The member in brief.
        member: String,
    },
    /// An inverse has, or would have, too many members; or a single one is read and has none.
    #[non_exhaustive]
    InverseBounds {
        /// The inverse.
        at: Location,
        /// The numbers of its members.
        referrers: Vec<u64>,
        /// How many it must have.
        lower: usize,
        /// How many it may have.
        upper: Option<usize>,
    },
    /// An instance cannot be removed under the given policy, since another refers to it.
    #[non_exhaustive]
    Referenced {
        /// The attribute that refers to it.
        at: Location,
        /// The number of the instance that was to be removed.
        number: u64,
    },
    /// A derived attribute's expression gives `?`, as it does when a value that it needs is unset.
    #[non_exhaustive]
    Indeterminate {
        /// The attribute.
        at: Location,
    },
    /// A derived attribute, or an answer of `ifc-toolkit` that needs geometry or a unit in SI, could not be computed.
    #[non_exhaustive]
    NotEvaluated {
        /// The attribute.
        at: Location,
        /// Why not.
        reason: String,
    },
    /// The values fit their types, but make no sense together: a cycle of placements, say, or a property
    /// that is not of its key's type.
    #[non_exhaustive]
    Inconsistent {
        /// The attribute, or the instance.
        at: Location,
        /// What is wrong.
        reason: String,
    },
    /// An edit of `ifc-toolkit` would make the model invalid, or change what it means.
    #[non_exhaustive]
    Refused {
        /// The attribute, or the instance.
        at: Location,
        /// Why.
        reason: String,
    },
    /// In a merged module such as `any`: the model's release lacks the attribute, or cannot hold the value.
    #[non_exhaustive]
    NotInRelease {
        /// The attribute.
        at: Location,
        /// The name of the model's schema, such as `IFC2X3`.
        release: &'static str,
        /// Why the release refuses the value, or `None` if it lacks the attribute.
        cause: Option<Box<Error>>,
    },
    /// The schema allows no such instance: an entity is abstract, or the entities do not combine.
    #[non_exhaustive]
    NotInstantiable {
        /// What forbids it.
        reason: String,
    },
    /// An instance is not of the entity that was asked for.
    #[non_exhaustive]
    WrongEntity {
        /// Its number.
        number: u64,
        /// The entity that was asked for.
        expected: &'static str,
        /// Its entity.
        found: String,
    },
    /// An attribute was to be followed, but its type holds no instances, or one was asked for and it has several.
    #[non_exhaustive]
    CannotFollow {
        /// The attribute.
        at: Location,
        /// Why not.
        reason: String,
    },
    /// A text is not the GlobalId or the UUID that it was given as.
    #[non_exhaustive]
    MalformedGuid {
        /// What is wrong with it.
        message: String,
    },
    /// A schema lacks the named entity, an entity the named attribute, or an enumeration the named item.
    #[non_exhaustive]
    UnknownName {
        /// The name that was given.
        name: String,
        /// The schema, the entity or the enumeration.
        scope: String,
        /// The name that was probably meant.
        suggestion: Option<&'static str>,
    },
    /// The WHATWG Encoding Standard has no such label, or no decoder for it.
    #[non_exhaustive]
    UnknownEncoding {
        /// The label that was given.
        label: String,
    },
    /// The id's instance was removed, its insertion was rolled back, or it was only computed.
    StaleId,
    /// The id belongs to another model.
    ForeignId,
    /// Reading or writing failed.
    #[non_exhaustive]
    Io {
        /// The file, if there was one.
        path: Option<PathBuf>,
        /// The cause.
        source: io::Error,
    },
    /// The input is neither ISO 10303-21 text nor ifcXML, nor an archive of one such file.
    #[non_exhaustive]
    Format {
        /// What it is instead.
        message: String,
    },
    /// The input, or the model, passes a limit on size.
    #[non_exhaustive]
    TooLarge {
        /// Which limit.
        message: String,
    },
    /// The file does not declare the schema, or any of the schemas, that it was opened as.
    #[non_exhaustive]
    WrongSchema {
        /// The names in its FILE_SCHEMA.
        declared: Vec<String>,
        /// The schemas that would have done.
        expected: Vec<&'static str>,
    },
    /// The file has faults, and was read in strict mode.
    #[non_exhaustive]
    Strict {
        /// The faults.
        findings: Vec<Finding>,
    },
    /// The format cannot carry all of the model, as XML cannot a control character. Nothing was written.
    #[non_exhaustive]
    Unwritable {
        /// What it cannot carry.
        findings: Vec<Finding>,
    },
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.attribute {
            "" => write!(f, "#{}", self.number),
            attribute => write!(f, "#{} {}.{attribute}", self.number, self.entity),
        }
    }
}

fn listed(numbers: &[u64]) -> String {
    const SHOWN: usize = 20;
    let shown = numbers.iter().take(SHOWN).map(|number| format!("#{number}")).collect::<Vec<_>>().join(", ");
    match numbers.len() {
        0 => String::new(),
        1..=SHOWN => format!(" ({shown})"),
        _ => format!(" ({shown}, ...)"),
    }
}

impl Error {
    /// The attribute that it concerns, if it concerns one.
    pub fn location(&self) -> Option<Location> {
        match self {
            Self::Unset { at }
            | Self::WrongType { at, .. }
            | Self::Dangling { at, .. }
            | Self::ReadOnly { at }
            | Self::Indeterminate { at }
            | Self::AggregateBounds { at, .. }
            | Self::CannotFollow { at, .. }
            | Self::Repeated { at, .. }
            | Self::NotAMember { at, .. }
            | Self::InverseBounds { at, .. }
            | Self::Referenced { at, .. }
            | Self::Inconsistent { at, .. }
            | Self::Refused { at, .. }
            | Self::NotInRelease { at, .. }
            | Self::NotEvaluated { at, .. } => Some(*at),
            _ => None,
        }
    }

    /// The message without its location.
    pub(crate) fn cause(&self) -> String {
        match self {
            Self::Unset { .. } => "it is mandatory, and has no value".to_owned(),
            Self::WrongType { expected, found, .. } => match item_meant(*expected, found) {
                Some(item) => format!("expected {expected}, found {found}; did you mean .{item}.?"),
                None => format!("expected {expected}, found {found}"),
            },
            Self::Dangling { number, is_external: true, .. } => {
                format!("it refers to #{number}, which is in another file")
            }
            Self::Dangling { number, .. } => format!("it refers to #{number}, which is not defined"),
            Self::ReadOnly { .. } => "it is computed, and takes no value".to_owned(),
            Self::AggregateBounds { len, lower, upper, .. } => {
                format!("{}, but it must have {}", counted(*len, "member"), bounds_in_words(*lower, *upper))
            }
            Self::Repeated { member, .. } => format!("its members must differ, but {member} is repeated"),
            Self::NotAMember { member, .. } => format!("{member} is not a member"),
            Self::InverseBounds { referrers, lower, upper, .. } => {
                let count = counted(referrers.len(), "referrer");
                let bounds = bounds_in_words(*lower, *upper);
                format!("{count}{}, but it must have {bounds}", listed(referrers))
            }
            Self::Referenced { number, .. } => {
                format!("it needs #{number}, which therefore cannot be removed")
            }
            Self::Indeterminate { .. } => "its value is indeterminate".to_owned(),
            Self::NotEvaluated { reason, .. } => format!("not evaluated: {reason}"),
            Self::NotInRelease { release, cause: None, .. } => {
                format!("it has no such attribute in {release}")
            }
            Self::NotInRelease { release, cause: Some(cause), .. } => {
                format!("{release} cannot hold that: {}", cause.cause())
            }
            Self::NotInstantiable { reason }
            | Self::CannotFollow { reason, .. }
            | Self::Inconsistent { reason, .. }
            | Self::Refused { reason, .. } => reason.clone(),
            Self::WrongEntity { number, expected, found } => format!("#{number} is {found}, not {expected}"),
            Self::UnknownName { name, scope, suggestion } => {
                let advice = suggestion.map(|it| format!("; did you mean {it}?")).unwrap_or_default();
                format!("{scope} has nothing named {name:?}{advice}")
            }
            Self::UnknownEncoding { label } => {
                format!("{label:?} is not the label of an encoding, as windows-1250, gbk and utf-8 are")
            }
            Self::StaleId => "the id's instance is not in the model".to_owned(),
            Self::ForeignId => "the id belongs to another model".to_owned(),
            Self::Io { path: Some(path), source } => format!("{}: {source}", path.display()),
            Self::Io { path: None, source } => source.to_string(),
            Self::Format { message } | Self::TooLarge { message } | Self::MalformedGuid { message } => {
                message.clone()
            }
            Self::WrongSchema { declared, expected } => {
                let names =
                    declared.iter().map(|name| format!("'{}'", name.escape_debug())).collect::<Vec<_>>();
                let names = if names.is_empty() { "no schema".to_owned() } else { names.join(", ") };
                format!("the file declares {names}; expected {}", expected.join(" or "))
            }
            Self::Strict { findings } => {
                let first = findings.first().map(|first| format!("; the first: {first}")).unwrap_or_default();
                format!("the file has {}{first}", counted(findings.len(), "fault"))
            }
            Self::Unwritable { findings } => {
                let first = findings.first().map(|first| format!("; the first: {first}")).unwrap_or_default();
                format!("the format cannot carry {} of the model{first}", counted(findings.len(), "part"))
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(at) = self.location() {
            write!(f, "{at}: ")?;
        }
        f.write_str(&self.cause())
    }
}

// An I/O error's text is in the message already, so it is not also given as a source.
impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        Self::Io { path: None, source }
    }
}
