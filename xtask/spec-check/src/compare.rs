//! Holds a page's facts against those of compiled code.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;

use crate::fact::{Aspect, Fact, Kind, Subject, list};

/// What a generated module's reflection tables say. As in EXPRESS, letter case means nothing.
#[derive(Debug)]
pub struct Compiled(HashMap<Subject, BTreeMap<Aspect, String>>);

/// A fact on which a page and the code differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// What they differ about.
    pub subject: Subject,
    /// Which side of it.
    pub aspect: &'static str,
    /// What the page says.
    pub page: String,
    /// What the code says.
    pub code: String,
}

const PRESENCE: &str = "presence";

impl Mismatch {
    /// Whether the code lacks the subject altogether.
    pub fn is_absence(&self) -> bool {
        self.aspect == PRESENCE
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}\n    page: {}\n    code: {}", self.subject, self.aspect, self.page, self.code)
    }
}

impl FromIterator<Fact> for Compiled {
    fn from_iter<I: IntoIterator<Item = Fact>>(facts: I) -> Self {
        let mut subjects: HashMap<_, BTreeMap<_, _>> = HashMap::new();
        for Fact { mut subject, aspect, value } in facts {
            subject.name.make_ascii_lowercase();
            subjects.entry(subject).or_default().insert(aspect, value);
        }
        Self(subjects)
    }
}

impl Compiled {
    fn aspects(&self, kind: Kind, name: &str) -> Option<&BTreeMap<Aspect, String>> {
        if kind == Kind::Member {
            return self.aspects(Kind::Attribute, name).or_else(|| self.aspects(Kind::Inverse, name));
        }
        self.0.get(&Subject { name: name.to_ascii_lowercase(), kind })
    }

    /// One value.
    pub fn get(&self, kind: Kind, name: &str, aspect: Aspect) -> Option<&str> {
        self.aspects(kind, name)?.get(&aspect).map(String::as_str)
    }

    fn list(&self, kind: Kind, name: &str, aspect: Aspect) -> impl Iterator<Item = &str> {
        self.get(kind, name, aspect).into_iter().flat_map(list)
    }

    /// Every mismatch. A subject that the code lacks is reported once.
    pub fn compare(&self, facts: &BTreeSet<Fact>) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        for fact in facts {
            let Subject { name, kind } = &fact.subject;
            let owner = name.split_once('.').map(|(entity, _)| Subject::entity(entity));
            let absent = owner
                .into_iter()
                .chain([fact.subject.clone()])
                .find(|each| self.aspects(each.kind, &each.name).is_none());
            if let Some(subject) = absent {
                let mismatch =
                    Mismatch { subject, aspect: PRESENCE, page: "present".into(), code: "absent".into() };
                if !mismatches.contains(&mismatch) {
                    mismatches.push(mismatch);
                }
                continue;
            }
            let stored = |aspect| self.get(*kind, name, aspect).unwrap_or("(none)");
            let difference = match fact.aspect {
                Aspect::LinksTo => self.link(name, &fact.value),
                Aspect::Tiers => set_difference(&fact.value, self.tiers_touched(name, &fact.value)),
                Aspect::TypeRunOn => {
                    let code = stored(Aspect::Type);
                    (!self.opens_with_type(&fact.value, code)).then(|| (fact.value.clone(), code.to_owned()))
                }
                aspect if aspect.is_set() => set_difference(&fact.value, list(stored(aspect)).collect()),
                aspect => (!fact.value.eq_ignore_ascii_case(stored(aspect)))
                    .then(|| (fact.value.clone(), stored(aspect).to_owned())),
            };
            if let Some((page, code)) = difference {
                mismatches.push(Mismatch {
                    subject: fact.subject.clone(),
                    aspect: fact.aspect.word(),
                    page,
                    code,
                });
            }
        }
        mismatches
    }

    /// Whether `code` is the longest declared name that `text` opens with, before a new word.
    fn opens_with_type(&self, text: &str, code: &str) -> bool {
        let is_declared =
            |name| self.aspects(Kind::Entity, name).or(self.aspects(Kind::Type, name)).is_some();
        let name = code.split(['(', ' ']).next().unwrap_or(code);
        text.strip_prefix(name).is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_lowercase()))
            && !(name.len() + 1..=text.len()).filter_map(|end| text.get(..end)).any(is_declared)
    }

    /// The members of those rows of an entity's inheritance diagram that hold one of `listed`.
    fn tiers_touched<'a>(&'a self, entity: &'a str, listed: &str) -> Vec<&'a str> {
        let chain: Vec<_> = self.list(Kind::Entity, entity, Aspect::Ancestors).chain([entity]).collect();
        let below =
            chain.iter().map(|each| self.list(Kind::Entity, each, Aspect::Subtypes).collect::<Vec<_>>());
        let tiers = [vec![chain[0]]].into_iter().chain(below);
        tiers.filter(|tier| list(listed).any(|name| contains(tier, name))).flatten().collect()
    }

    /// Checks an arrow from the attribute `from` to `Entity` or `Entity.OtherEnd`.
    fn link(&self, from: &str, to: &str) -> Option<(String, String)> {
        let declared = self.get(Kind::Member, from, Aspect::Type).unwrap_or_default();
        let forward = |inverse| self.get(Kind::Inverse, inverse, Aspect::Forward);
        let is_inverse_of = |inverse, other: &str| {
            let pair = forward(inverse).zip(other.split_once('.'));
            pair.is_some_and(|(forward, (entity, name))| {
                let source = self.get(Kind::Inverse, inverse, Aspect::Type).unwrap_or_default();
                forward.eq_ignore_ascii_case(name) && self.accepts(source, entity)
            })
        };
        let fits = match to.split_once('.') {
            Some((target, _)) => {
                self.accepts(declared, target) && (is_inverse_of(from, to) || is_inverse_of(to, from))
            }
            None => self.accepts(declared, to),
        };
        let code =
            forward(from).map_or_else(|| declared.to_owned(), |forward| format!("{declared}.{forward}"));
        (!fits).then(|| (to.to_owned(), code))
    }

    /// Whether an attribute of the type `declared` can hold a `target`.
    fn accepts(&self, declared: &str, target: &str) -> bool {
        let names: Vec<_> = self.list(Kind::Entity, target, Aspect::Ancestors).chain([target]).collect();
        let mut pending = vec![declared];
        let mut seen = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if contains(&names, name) {
                return true;
            }
            if seen.insert(name) {
                pending.extend(self.get(Kind::Type, name, Aspect::Type));
                if self.get(Kind::Type, name, Aspect::Definition) == Some("select") {
                    pending.extend(self.list(Kind::Type, name, Aspect::Values));
                }
            }
        }
        false
    }
}

fn contains(names: &[&str], name: &str) -> bool {
    names.iter().any(|each| each.eq_ignore_ascii_case(name))
}

/// Of two long lists, only the names that one has and the other lacks are worth reading.
fn set_difference(page: &str, code: Vec<&str>) -> Option<(String, String)> {
    let page: Vec<_> = list(page).collect();
    let only = |these: &[&str], those| {
        these.iter().copied().filter(|name| !contains(those, name)).collect::<Vec<_>>().join(", ")
    };
    let on_page = only(&page, &code);
    let in_code = only(&code, &page);
    let describe = |present: &str, absent: &str| match (present, absent) {
        ("", _) => format!("{absent} absent"),
        (_, "") => format!("{present} present"),
        _ => format!("{present} present; {absent} absent"),
    };
    (!on_page.is_empty() || !in_code.is_empty())
        .then(|| (describe(&on_page, &in_code), describe(&in_code, &on_page)))
}
