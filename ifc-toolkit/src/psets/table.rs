//! A release's standard sets. They are embedded as text, which costs no time to compile, and read on first use.

use std::fmt;
use std::sync::OnceLock;

use ifc_runtime::reflect::Schema;

use super::generated::TABLES;

/// The standard sets of one release.
#[derive(Clone, Copy, Debug)]
pub struct Standard {
    pub(super) schema: &'static Schema,
    sets: &'static [SetTemplate],
}

/// A standard property or quantity set.
#[derive(Debug)]
#[non_exhaustive]
pub struct SetTemplate {
    /// Such as `Pset_WallCommon`.
    pub name: &'static str,
    /// Whether it is an IfcElementQuantity.
    pub holds_quantities: bool,
    /// What holds it, if the release says.
    pub driven_by: Option<DrivenBy>,
    /// What it applies to. A set that names no class applies to anything.
    pub classes: Vec<Class>,
    /// Its members, sorted by name.
    pub members: Vec<MemberTemplate>,
}

/// What a set applies to: an entity with its subtypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// Such as `IfcValve`.
    pub entity: &'static str,
    /// Such as `FLUSHING`, if the set is only for that.
    pub predefined_type: Option<&'static str>,
}

/// What holds a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrivenBy {
    /// A type, or an occurrence whose values override its type's.
    TypeOrOccurrence,
    /// Only a type.
    Type,
    /// Only an occurrence.
    Occurrence,
    /// An IfcPerformanceHistory.
    Performance,
    /// A material.
    Material,
    /// A profile.
    Profile,
}

/// A property or a quantity of a standard set.
#[derive(Debug)]
#[non_exhaustive]
pub struct MemberTemplate {
    /// Such as `FireRating`.
    pub name: &'static str,
    /// The shape of its value.
    pub kind: Kind,
    /// The type of its values, such as `IfcLabel`, or the entity that it refers to, if the release says.
    pub measure: Option<&'static str>,
    /// Of a table, the type of the defined values. `measure` is that of the defining ones.
    pub defined_measure: Option<&'static str>,
    /// Of an enumerated member, the values that it may have.
    pub values: Vec<&'static str>,
    /// Of a complex member, those inside it.
    pub members: Vec<MemberTemplate>,
}

/// The kinds of member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// IfcPropertySingleValue.
    Single,
    /// IfcPropertyEnumeratedValue.
    Enumerated,
    /// IfcPropertyBoundedValue.
    Bounded,
    /// IfcPropertyListValue.
    List,
    /// IfcPropertyTableValue.
    Table,
    /// IfcPropertyReferenceValue.
    Reference,
    /// IfcComplexProperty, or IfcPhysicalComplexQuantity.
    Complex,
    /// A subtype of IfcPhysicalSimpleQuantity.
    Quantity,
}

const KINDS: [(&str, Kind); 8] = [
    ("single", Kind::Single),
    ("enumerated", Kind::Enumerated),
    ("bounded", Kind::Bounded),
    ("list", Kind::List),
    ("table", Kind::Table),
    ("reference", Kind::Reference),
    ("complex", Kind::Complex),
    ("quantity", Kind::Quantity),
];

const DRIVERS: [(&str, DrivenBy); 6] = [
    ("type or occurrence", DrivenBy::TypeOrOccurrence),
    ("type", DrivenBy::Type),
    ("occurrence", DrivenBy::Occurrence),
    ("performance", DrivenBy::Performance),
    ("material", DrivenBy::Material),
    ("profile", DrivenBy::Profile),
];

impl Standard {
    /// Those of a model's `schema()`. Only IFC2X3, IFC4 and IFC4X3 have any.
    pub fn of(schema: &'static Schema) -> Option<Self> {
        static PARSED: [OnceLock<Vec<SetTemplate>>; TABLES.len()] = [const { OnceLock::new() }; TABLES.len()];
        let position = TABLES.iter().position(|text| schema_of(text) == schema.name())?;
        Some(Self { schema, sets: PARSED[position].get_or_init(|| parse(TABLES[position])) })
    }

    /// All of them, sorted by name.
    pub fn sets(self) -> &'static [SetTemplate] {
        self.sets
    }

    /// The set of exactly this name.
    pub fn set(self, name: &str) -> Option<&'static SetTemplate> {
        self.sets.binary_search_by_key(&name, |set| set.name).ok().map(|position| &self.sets[position])
    }

    /// Whether only standard sets may have such a name: `Pset_`, and `Qto_` in a release that has any such.
    pub(crate) fn reserves(self, name: &str) -> bool {
        let has_quantities = || self.sets.last().is_some_and(|set| set.holds_quantities);
        name.starts_with("Pset_") || (name.starts_with("Qto_") && has_quantities())
    }
}

impl SetTemplate {
    /// The member of exactly this name.
    pub fn member(&self, name: &str) -> Option<&MemberTemplate> {
        self.members.iter().find(|member| member.name == name)
    }
}

/// Whether two names differ only in case, blanks and punctuation.
pub fn same_letters(one: &str, other: &str) -> bool {
    let letters = |text| str::chars(text).filter(|it| it.is_alphanumeric()).map(|it| it.to_ascii_lowercase());
    letters(one).eq(letters(other))
}

fn facts(text: &'static str) -> impl Iterator<Item = &'static str> {
    text.lines().filter(|line| !line.starts_with('#'))
}

fn schema_of(text: &'static str) -> &'static str {
    facts(text).next().and_then(|line| line.strip_prefix("schema\t")).expect("a table starts with its schema")
}

fn meaning<T: Copy>(words: &[(&str, T)], word: &str) -> Option<T> {
    words.iter().find(|(known, _)| *known == word).map(|&(_, meaning)| meaning)
}

/// `xtask/src/psets/table.rs` has the format.
fn parse(text: &'static str) -> Vec<SetTemplate> {
    let mut sets = Vec::<SetTemplate>::new();
    for line in facts(text).skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        match fields[0].split_once('.') {
            None => sets.push(parse_set(&fields)),
            Some((_, path)) => {
                let set = sets.last_mut().expect("a member follows its set");
                add_member(&mut set.members, path, &fields[1..]);
            }
        }
    }
    sets
}

fn parse_set(fields: &[&'static str]) -> SetTemplate {
    let &[name, holds, driven_by, ref classes @ ..] = fields else { unreachable!("a set has three fields") };
    let class = |&class: &&'static str| match class.split_once('/') {
        Some((entity, predefined_type)) => Class { entity, predefined_type: Some(predefined_type) },
        None => Class { entity: class, predefined_type: None },
    };
    SetTemplate {
        name,
        holds_quantities: holds == "quantities",
        driven_by: meaning(&DRIVERS, driven_by),
        classes: classes.iter().map(class).collect(),
        members: Vec::new(),
    }
}

fn add_member(members: &mut Vec<MemberTemplate>, path: &'static str, fields: &[&'static str]) {
    if let Some((outer, inner)) = path.split_once('.') {
        let complex = members.iter_mut().find(|member| member.name == outer);
        return add_member(&mut complex.expect("a member follows its complex member").members, inner, fields);
    }
    let &[kind, measure, defined_measure, ref values @ ..] = fields else {
        unreachable!("a member has four fields")
    };
    let known = |field: &'static str| (field != "-").then_some(field);
    members.push(MemberTemplate {
        name: path,
        kind: meaning(&KINDS, kind).expect("the generator writes only these kinds"),
        measure: known(measure),
        defined_measure: known(defined_measure),
        values: values.to_vec(),
        members: Vec::new(),
    });
}

/// In lower case: `single`, `enumerated` and so on.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, _) = KINDS.iter().find(|(_, kind)| kind == self).expect("every kind has a word");
        f.pad(word)
    }
}

/// `IfcValve`, or `IfcValve/FLUSHING`.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.predefined_type {
            Some(predefined_type) => write!(f, "{}/{predefined_type}", self.entity),
            None => f.write_str(self.entity),
        }
    }
}
