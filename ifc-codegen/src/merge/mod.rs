//! Several releases of a schema as one, for a module whose views work on a model of any of them.
//!
//! The result is an IR schema that has the names, the hierarchy and the types, and beside it what
//! each of them is in each release. Releases are listed oldest first, and the newest one decides.

mod accessors;
mod attributes;
mod declarations;
mod hierarchy;
mod releases;
mod types;

pub(crate) use attributes::Guess;
pub use releases::{Error, Release, Rename};

use crate::ir::{self, AttributeId, EntityId, InverseId, Member, Type, TypeId};

/// The releases as one.
pub struct Merged<'a> {
    pub(crate) releases: &'a [Release<'a>],
    /// Every declaration of every release. An attribute of any kind is an explicit one here, and
    /// there are no rules.
    pub(crate) schema: ir::Schema,
    pub(crate) counterparts: Counterparts,
    /// For each entity, the getters that its view does not have from its parent's.
    pub(crate) accessors: Vec<Vec<Accessor<'a>>>,
    pub(crate) guesses: Vec<Guess>,
}

/// Which declarations of the releases are one.
pub(crate) struct Counterparts {
    /// By merged entity, then by release.
    pub own_entities: Vec<Vec<Option<EntityId>>>,
    /// By merged type, then by release. A select that the merge made up is in none.
    pub own_types: Vec<Vec<Option<TypeId>>>,
    /// By release, then by its own entity.
    pub merged_entities: Vec<Vec<EntityId>>,
    /// By release, then by its own type.
    pub merged_types: Vec<Vec<TypeId>>,
}

/// A getter, with its setters.
#[derive(Clone)]
pub(crate) struct Accessor<'a> {
    /// Its attribute in the merged schema, which gives the methods their names.
    pub attribute: AttributeId,
    pub form: Form,
    /// Oldest release first. Of those of its release, an instance has the first whose holder it is.
    pub sources: Vec<Source<'a>>,
}

/// What a getter gives.
#[derive(Clone, PartialEq)]
pub(crate) enum Form {
    /// A value of the merged schema's type. It is GENERIC where no other type holds every release's values.
    Value { ty: Type, optional: bool },
    /// The members of an inverse, with the entity that they all are, if there is one.
    Inverse { source: Option<EntityId>, count: Count },
}

/// How many members an inverse has, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Count {
    One,
    AtMostOne,
    Many,
}

/// The attribute that an accessor stands for in one release, on one entity and its subtypes.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub release: usize,
    /// In the release's own schema, as all of `attribute` is.
    pub holder: EntityId,
    pub attribute: Attribute<'a>,
}

/// An attribute as one entity of one release has it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Attribute<'a> {
    /// Its first declaration.
    pub member: Member,
    pub name: &'a str,
    pub ty: &'a Type,
    pub optional: bool,
    pub kind: Kind,
}

/// Where an attribute's value comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Stored,
    Derived,
    Inverse(InverseId),
}

/// Merges the releases, which are given oldest first, for the module named `module`.
pub fn merge<'a>(releases: &'a [Release<'a>], module: &str) -> Result<Merged<'a>, Error> {
    releases::check(releases, module)?;
    let counterparts = declarations::counterparts(releases)?;
    let (attributes, guesses) = attributes::named(releases, &counterparts)?;
    let schema = declarations::schema(releases, &counterparts);
    let mut merged = Merged { releases, schema, counterparts, accessors: Vec::new(), guesses };
    merged.inherit();
    merged.define_types();
    merged.add_accessors(&attributes);
    Ok(merged)
}

/// The releases that have something, oldest first, each with its own id for it.
pub(crate) fn present<T: Copy>(by_release: &[Option<T>]) -> impl DoubleEndedIterator<Item = (usize, T)> {
    by_release.iter().enumerate().filter_map(|(release, own)| Some((release, (*own)?)))
}

/// The last of [`present`].
pub(crate) fn newest<T: Copy>(by_release: &[Option<T>]) -> (usize, T) {
    present(by_release).next_back().expect("a declaration comes from some release")
}
