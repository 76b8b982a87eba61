//! Compares two snapshots by named rules, and says what each change breaks.

mod clauses;
mod compatibility;
mod declarations;
mod dependencies;
mod entities;
mod flat;
mod helpers;
mod hierarchy;
mod inheritance;
mod members;
mod methods;
mod narrowing;
mod noticing;
mod print;
mod reach;
mod report;
pub mod roots;
mod rule;
mod side;
mod users;
mod warnings;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::BitOr;

pub(crate) use dependencies::Dependencies;
pub use flat::{FlatAttribute, flattened};
pub use print::{Format, MAX_MARKDOWN, MAX_SUMMARY};
pub use report::Report;
pub use rule::Rule;
pub use side::Side;

use crate::diagnostics::printable;
use crate::snapshot::{Body, Name, Path, Snapshot};
use crate::source_map::{Subject, Topic};
use crate::suggest::nearest;
use hierarchy::Hierarchy;
use reach::Reach;

/// What a change breaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Breaks {
    /// Code that compiled against the generated crate may not any more.
    pub api: bool,
    /// A file that was valid may be invalid now, or be read as something else.
    pub data: bool,
}

impl Breaks {
    const NOTHING: Self = Self { api: false, data: false };
    const API: Self = Self { api: true, data: false };
    const DATA: Self = Self { api: false, data: true };
    const BOTH: Self = Self { api: true, data: true };

    /// Whether it is anything.
    pub fn any(self) -> bool {
        self.api || self.data
    }

    /// `api` and `data`, as far as they apply.
    pub fn words(self) -> Vec<&'static str> {
        [self.api.then_some("api"), self.data.then_some("data")].into_iter().flatten().collect()
    }
}

impl BitOr for Breaks {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { api: self.api || other.api, data: self.data || other.data }
    }
}

/// One difference between two schemas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What kind of change it is.
    pub rule: Rule,
    /// `Declaration` or `Declaration.Part`.
    pub subject: String,
    /// What it breaks, in the subject or in a subtype.
    pub breaks: Breaks,
    /// What was there, where the rule has something to show.
    pub old: Option<String>,
    /// What is there now.
    pub new: Option<String>,
    /// How many subtypes it reaches.
    pub subtypes: usize,
    /// The rules whose verdict it can change, sorted, where it is not itself a change of a rule.
    pub rules: Vec<String>,
    /// The old and the new declaration of a derived value, which may be other entities' than the subject's.
    derived_at: Option<[Path; 2]>,
}

impl Change {
    /// A change that has been found outside any schema.
    pub fn between(rule: Rule, subject: &str, breaks: Breaks, old: Option<&str>, new: Option<&str>) -> Self {
        Self {
            old: old.map(printable),
            new: new.map(printable),
            ..Self::new(rule, printable(subject), breaks)
        }
    }

    fn new(rule: Rule, subject: impl Display, breaks: Breaks) -> Self {
        Self {
            rule,
            subject: subject.to_string(),
            breaks,
            old: None,
            new: None,
            subtypes: 0,
            rules: Vec::new(),
            derived_at: None,
        }
    }

    fn was(self, old: impl Display) -> Self {
        Self { old: Some(old.to_string()), ..self }
    }

    fn now(self, new: impl Display) -> Self {
        Self { new: Some(new.to_string()), ..self }
    }

    /// Says so if all that has happened to a body is that a defect has come or gone.
    fn noting_defects(self, old: &Body, new: &Body) -> Self {
        let state = |body: &Body| if body.has_defect { "not evaluated" } else { "evaluated" };
        let is_all = old.has_defect != new.has_defect && old.fingerprint.matches(new.fingerprint);
        if is_all { self.was(state(old)).now(state(new)) } else { self }
    }

    fn owner(&self) -> Name {
        Subject::new(self.rule.topic(), &self.subject).owner
    }

    /// What it concerns, where the new side declares that.
    fn declared_subject(&self) -> Subject {
        match &self.derived_at {
            Some([_, new]) => Subject::new(Topic::Attribute, &new.to_string()),
            None => Subject::new(self.rule.topic(), &self.subject),
        }
    }

    /// Whatever a rule depends on can turn a valid file invalid.
    fn reaching(mut self, rules: Vec<String>) -> Self {
        self.breaks.data |= !rules.is_empty();
        Self { rules: dependencies::sorted(rules), ..self }
    }
}

/// Two schemas, and what the diff has worked out about them.
struct Comparison<'a> {
    old: &'a Snapshot,
    new: &'a Snapshot,
    old_side: Hierarchy<'a>,
    new_side: Hierarchy<'a>,
    reach: Reach<'a>,
}

impl<'a> Comparison<'a> {
    fn new(old: &'a Snapshot, new: &'a Snapshot) -> Self {
        Self {
            old,
            new,
            old_side: Hierarchy::new(old),
            new_side: Hierarchy::new(new),
            reach: Reach::new(old, new),
        }
    }
}

/// A name that is an entity in neither schema.
#[derive(Debug, thiserror::Error)]
#[error("neither schema has an entity `{}`{}", name.escape_debug(), near.as_ref().map(|near| format!("; did you mean `{near}`?")).unwrap_or_default())]
pub struct UnknownEntity {
    name: String,
    near: Option<String>,
}

/// Every change from one schema to another, each once, where it is declared.
pub fn diff(old: &Snapshot, new: &Snapshot) -> Vec<Change> {
    let comparison = Comparison::new(old, new);
    let mut changes = comparison.declaration_changes();
    for (name, _) in paired(&old.entities, &new.entities) {
        changes.extend(comparison.entity_changes(name));
    }
    changes.extend(comparison.all_member_changes());
    sorted(changes)
}

/// The change log of one entity: its own changes, and those that it inherits.
///
/// # Errors
///
/// Neither schema has the entity.
pub fn diff_entity(old: &Snapshot, new: &Snapshot, entity: &str) -> Result<Vec<Change>, UnknownEntity> {
    let comparison = Comparison::new(old, new);
    let name = Name::new(entity);
    match (old.entities.get_key_value(&name), new.entities.get_key_value(&name)) {
        (None, None) => {
            let names = old.entities.keys().chain(new.entities.keys()).map(Name::as_str);
            Err(UnknownEntity { name: entity.to_owned(), near: nearest(entity, names).map(str::to_owned) })
        }
        (Some((name, _)), None) | (None, Some((name, _))) => Ok(comparison.entity_changes(name)),
        (Some(_), Some((name, _))) => {
            let mut changes = comparison.member_changes_of(name);
            for ancestor in comparison.lasting_ancestry(name) {
                let own = comparison.entity_changes(ancestor).into_iter();
                changes.extend(own.filter(|change| ancestor == name || change.rule.is_inherited()));
            }
            Ok(sorted(changes))
        }
    }
}

/// What breaks something comes first.
fn sorted(mut changes: Vec<Change>) -> Vec<Change> {
    changes.sort_by_cached_key(|change| {
        (!change.breaks.any(), change.subject.to_ascii_lowercase(), change.rule)
    });
    changes
}

/// What the old and the new side have under one key.
type Sides<'a, V> = (Option<&'a V>, Option<&'a V>);

/// The keys of both maps, in the new spelling where there is one.
fn paired<'a, K: Ord, V>(
    old: &'a BTreeMap<K, V>,
    new: &'a BTreeMap<K, V>,
) -> impl Iterator<Item = (&'a K, Sides<'a, V>)> {
    let removed =
        old.iter().filter(|(key, _)| !new.contains_key(key)).map(|(key, value)| (key, (Some(value), None)));
    removed.chain(new.iter().map(|(key, value)| (key, (old.get(key), Some(value)))))
}
