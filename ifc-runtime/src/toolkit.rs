//! What `ifc-toolkit` may use beyond the public API. It pins this crate's exact version, as generated code does.

use crate::base::words::shortened;
use crate::reflect::{Entity, Slot};
use crate::store::{Role, Stored, Tag};
use crate::{
    Error, Finding, FindingKind, Instance, Instances, Model, Open, Result, SchemaType, Store, Value,
};

/// A store, or a model of any kind around one.
pub trait Holder: Sized {
    fn held(&self) -> &Store;
    fn held_mut(&mut self) -> &mut Store;
    fn holding(store: Store) -> Result<Self>;
}

impl Holder for Store {
    fn held(&self) -> &Store {
        self
    }

    fn held_mut(&mut self) -> &mut Store {
        self
    }

    fn holding(store: Store) -> Result<Self> {
        Ok(store)
    }
}

impl<S: SchemaType> Holder for Model<S> {
    fn held(&self) -> &Store {
        self
    }

    fn held_mut(&mut self) -> &mut Store {
        self
    }

    fn holding(store: Store) -> Result<Self> {
        Self::from_store(store)
    }
}

/// A value that has been checked against its type, where it lies.
#[derive(Clone, Copy)]
pub struct Checked<'m> {
    stored: Stored<'m>,
    slot: &'m Slot,
}

impl<'m> Checked<'m> {
    /// An explicit attribute, by its exact name. It is `None` if it is optional and unset, or if the entity
    /// lacks it in this release.
    pub fn attribute(instance: Instance<'m>, name: &str) -> Result<Option<Self>> {
        let Some(slot) = slots(instance).iter().find(|slot| slot.name == name) else { return Ok(None) };
        match instance.checked(slot.owner, slot.index)? {
            Some(stored) => Ok(Some(Self { stored, slot })),
            None if slot.optional => Ok(None),
            None => Err(Error::Unset { at: instance.location(slot.name) }),
        }
    }

    pub fn text(self) -> Option<&'m str> {
        self.stored.untyped().text(Tag::Text)
    }

    pub fn item(self) -> Option<&'m str> {
        self.stored.untyped().text(Tag::Item)
    }

    pub fn number(self) -> Option<f64> {
        let stored = self.stored.untyped();
        stored.real().or_else(|| Some(stored.whole_number()? as f64))
    }

    pub fn instance(self) -> Option<Instance<'m>> {
        self.stored.instance()
    }

    /// The members of an aggregate, or else the value itself.
    pub fn members(self) -> impl Iterator<Item = Self> {
        let list = Some(self.stored.untyped()).filter(|stored| stored.tag() == Tag::List);
        let members = list.into_iter().flat_map(Stored::members).map(move |stored| Self { stored, ..self });
        members.chain(list.is_none().then_some(self))
    }

    pub fn to_value(self) -> Value {
        self.stored.to_value(self.slot.ty())
    }
}

pub fn slots(instance: Instance<'_>) -> &[Slot] {
    &instance.shape().slots
}

/// Its entities, with their supertypes.
pub fn ancestry<'m>(instance: Instance<'m>) -> &'m [&'static Entity] {
    &instance.shape().ancestry
}

/// The value in one of its [`slots`], as stored.
pub fn value_in(instance: Instance<'_>, position: usize) -> Value {
    instance.value_in(position)
}

/// The number of members in one of its [`slots`], if that holds a list.
pub fn len_in(instance: Instance<'_>, position: usize) -> Option<usize> {
    let list = instance.stored(position)?.untyped();
    (list.tag() == Tag::List).then(|| list.members().len())
}

/// The instances of an entity that refer to `target` through one attribute, as USEDIN has them. There are none
/// if the release lacks either name.
pub fn used_in<'m>(target: Instance<'m>, entity: &str, attribute: &str) -> Vec<Instance<'m>> {
    let store = target.store();
    let Some(entity) = store.schema().entity(entity) else { return Vec::new() };
    let Some(slot) = entity.slots().iter().find(|slot| slot.name == attribute) else { return Vec::new() };
    let Some(index) = target.in_model() else { return Vec::new() };
    let links = store.links().in_role(index, Role::attribute(slot.owner, slot.index));
    links.map(|(link, _)| store.at(link.source)).filter(|source| source.is_a(entity)).collect()
}

/// The references of one attribute of `source` to one instance.
#[derive(Clone, Copy)]
pub struct Reference<'m> {
    pub source: Instance<'m>,
    /// A position among the source's [`slots`]; `None` for an argument that belongs to no attribute.
    pub slot: Option<usize>,
    pub target: Instance<'m>,
    pub count: usize,
}

pub fn references_to(target: Instance<'_>) -> impl Iterator<Item = Reference<'_>> {
    let store = target.store();
    let links = target.in_model().into_iter().flat_map(|index| store.links().through_attributes(index));
    links.map(move |(link, count)| {
        let source = store.at(link.source);
        let role = Some(link.role).filter(|&role| role != Role::NO_SLOT).map(Role::parts);
        let slot =
            role.and_then(|(owner, index)| source.shape().slot_of(store.schema().entities()[owner], index));
        Reference { source, slot, target, count: count as usize }
    })
}

/// One for each occurrence.
pub fn references_from(source: Instance<'_>) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    source.each_reference(|slot, target| references.push(Reference { source, slot, target, count: 1 }));
    references
}

/// The members of an inverse that the instance has.
pub fn members_of<'m>(instance: Instance<'m>, inverse: &crate::reflect::Inverse) -> Instances<'m> {
    instance.members_of(inverse)
}

/// Whether it was loaded with a value that breaks the schema.
pub fn is_faulty(instance: Instance<'_>) -> bool {
    instance.is_faulty()
}

/// `#5 IfcWall`, for a message.
pub fn brief(instance: Instance<'_>) -> String {
    instance.brief()
}

/// A user's text, cut to what a message can hold.
pub fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text))
}

pub fn refused(instance: Instance<'_>, attribute: &'static str, reason: String) -> Error {
    Error::Refused { at: instance.location(attribute), reason }
}

pub fn inconsistent(instance: Instance<'_>, attribute: &'static str, reason: String) -> Error {
    Error::Inconsistent { at: instance.location(attribute), reason }
}

pub fn not_evaluated(instance: Instance<'_>, attribute: &'static str, reason: String) -> Error {
    Error::NotEvaluated { at: instance.location(attribute), reason }
}

pub fn wrong_entity(instance: Instance<'_>, expected: &'static str) -> Error {
    Error::WrongEntity { number: instance.number(), expected, found: instance.entity_name().to_owned() }
}

pub fn too_many(instance: Instance<'_>, inverse: &'static str, referrers: &[Instance<'_>]) -> Error {
    let referrers = referrers.iter().map(|referrer| referrer.number()).collect();
    Error::InverseBounds { at: instance.location(inverse), referrers, lower: 0, upper: Some(1) }
}

pub fn unknown_name(name: &str, scope: &str, candidates: impl IntoIterator<Item = &'static str>) -> Error {
    Error::unknown_name(name, scope, candidates)
}

pub fn other_release(store: &Store, expected: &Store) -> Error {
    crate::typed::wrong_schema(store, &[expected.schema()])
}

/// A finding of the kind `pset`.
pub fn pset_finding(instance: Instance<'_>, subject: String, message: String) -> Finding {
    Finding::new(FindingKind::Pset, subject, message).in_instance(instance)
}
