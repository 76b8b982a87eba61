//! An instance of any entity, read by name.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Instances, Record, Referrers, Role, Space, Store, Stored};
use crate::base::words::shortened;
use crate::reflect::{Entity, Inverse, Member, Shape, Slot, Type};
use crate::{Error, InstanceId, Location, Result, Value};

/// The index in the id of an instance that a derived attribute constructed. No record has it.
const NO_RECORD: u32 = u32::MAX;

/// An instance of any entity. Every typed view dereferences to this.
///
/// It displays as its record in a file. Two are equal when they are the same instance.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(super) space: Space<'m>,
    pub(crate) index: u32,
}

impl<'m> Instance<'m> {
    /// Its id. That of an instance which a derived attribute constructed is always stale.
    #[inline]
    pub fn id(self) -> InstanceId {
        self.space.store.id_at(if self.space.is_model() { self.index } else { NO_RECORD })
    }

    /// The number after `#` in a file; 0 for an instance that a derived attribute constructed.
    #[inline]
    pub fn number(self) -> u64 {
        self.record().number
    }

    /// Its line in the file, from 1, if it was read from one.
    pub fn line(self) -> Option<u32> {
        Some(self.record().line).filter(|&line| line > 0)
    }

    /// The model that it belongs to.
    pub fn store(self) -> &'m Store {
        self.space.store
    }

    /// Its entity's name. For a complex instance, the most specific ones joined by `+`; for an
    /// entity that the schema lacks, the keyword.
    #[inline]
    pub fn entity_name(self) -> &'m str {
        &self.shape().name
    }

    /// Its most specific entities: one, several for a complex instance, none for an unknown keyword.
    pub fn entities(self) -> &'m [&'static Entity] {
        &self.shape().leaves
    }

    /// Whether it is an instance of the entity or of a subtype. It never is of another release's
    /// entity, even one of the same name.
    pub fn is_a(self, entity: &Entity) -> bool {
        self.shape().base_of(entity).is_some()
    }

    /// As [`is_a`](Self::is_a), by the entity's name. It is an error if the model's schema has no such entity.
    pub fn is(self, entity: &str) -> Result<bool> {
        Ok(self.is_a(self.store().schema().entity_or_error(entity)?))
    }

    /// The text of its attribute GlobalId, if it has one.
    pub fn guid(self) -> Option<&'m str> {
        self.space.records.guid_at(self.index)
    }

    /// Its explicit attributes in the order of a record, as stored.
    pub fn attributes(self) -> impl ExactSizeIterator<Item = (&'m Slot, Value)> {
        self.shape().slots.iter().enumerate().map(move |(position, slot)| (slot, self.value_in(position)))
    }

    /// The arguments that belong to no attribute: all those of an unknown entity, or any too many.
    pub fn surplus_arguments(self) -> Vec<Value> {
        let records = self.space.records;
        let mut surplus = Vec::new();
        records.each_argument(self.index, |place, slot| {
            if slot.is_none() {
                surplus.push(self.space.value(records.arena.cells[place]).to_value(Type::Generic));
            }
        });
        surplus
    }

    /// The members of an inverse, by its name, however many they are.
    pub fn inverse(self, name: &str) -> Result<Instances<'m>> {
        let shape = self.shape();
        let inverse = shape.inverse_as(self.member_named(name)?).ok_or_else(|| {
            let scope = format!("the INVERSE clause of {}", self.entity_name());
            Error::unknown_name(name, scope, shape.inverses.iter().map(|inverse| inverse.name()))
        })?;
        Ok(self.members_of(inverse))
    }

    /// Each of its inverses, with the members.
    pub fn inverses(self) -> impl ExactSizeIterator<Item = (&'static Inverse, Instances<'m>)> {
        self.shape().inverses.iter().map(move |&inverse| (inverse, self.members_of(inverse)))
    }

    /// The instances that refer to it through any attribute, once each and in the model's order.
    pub fn referrers(self) -> impl ExactSizeIterator<Item = Instance<'m>> + DoubleEndedIterator {
        let store = self.store();
        let links = self.space.is_model().then(|| store.links.through_attributes(self.index));
        let mut sources: Vec<_> = links.into_iter().flatten().map(|(link, _)| link.source).collect();
        sources.sort_unstable();
        sources.dedup();
        sources.into_iter().map(move |source| store.at(source))
    }

    /// The instances of the model that it refers to, in the order of its record, repeats included.
    pub fn references(self) -> impl ExactSizeIterator<Item = Instance<'m>> + DoubleEndedIterator {
        let mut targets = Vec::new();
        self.space.records.arena.each_reference(self.record().arguments, &mut |target| targets.push(target));
        targets.into_iter().map(move |target| self.store().at(target))
    }

    /// Calls `visit` with each instance that it refers to, and the slot that does so, if there is one.
    pub(crate) fn each_reference(self, mut visit: impl FnMut(Option<usize>, Instance<'m>)) {
        let records = self.space.records;
        records.each_argument(self.index, |place, slot| {
            records.arena.each_reference(records.arena.cells[place], &mut |target| {
                let position = slot.and_then(|slot| self.shape().slot_of(slot.owner, slot.index));
                visit(position, self.store().at(target));
            });
        });
    }

    #[inline]
    pub(super) fn record(self) -> &'m Record {
        &self.space.records.table[self.index as usize]
    }

    /// Whether a derived attribute constructed it.
    #[inline]
    pub(crate) fn is_computed(self) -> bool {
        !self.space.is_model()
    }

    /// Its index among the model's records, unless it is computed.
    #[inline]
    pub(crate) fn in_model(self) -> Option<u32> {
        self.space.is_model().then_some(self.index)
    }

    /// Whether a value may not fit its type. The values of other instances are read unchecked.
    #[inline]
    pub(crate) fn is_faulty(self) -> bool {
        self.record().is_faulty()
    }

    /// A number below [`Store::shape_count`] that the model's instances of one shape share.
    #[inline]
    pub(crate) fn shape_id(self) -> usize {
        self.record().shape() as usize
    }

    /// The value of a slot of its own shape, unless the record came without it.
    #[inline]
    pub(crate) fn stored_in(self, shape: &Shape, slot: usize) -> Option<Stored<'m>> {
        let records = self.space.records;
        let place = records.place_of(self.record(), shape, slot)?;
        Some(self.space.value(records.arena.cells[place]))
    }

    #[inline]
    pub(crate) fn shape(self) -> &'m Shape {
        self.space.records.shape_at(self.index)
    }

    /// A slot's value, unless the record came without it.
    #[inline]
    pub(crate) fn stored(self, slot: usize) -> Option<Stored<'m>> {
        self.stored_in(self.shape(), slot)
    }

    pub(crate) fn value_in(self, slot: usize) -> Value {
        self.stored(slot).map_or(Value::Unset, |value| value.to_value(self.shape().slots[slot].ty()))
    }

    pub(crate) fn location(self, attribute: &'static str) -> Location {
        let entity = self.entities().first().map_or("", |entity| entity.name());
        Location { number: self.number(), entity, attribute }
    }

    /// `#5 IfcWall`, for a message.
    pub(crate) fn brief(self) -> String {
        let name = shortened(self.entity_name());
        if self.space.is_model() {
            format!("#{} {name}", self.number())
        } else {
            format!("a computed {name}")
        }
    }

    pub(crate) fn wrong_entity(self, expected: &Entity) -> Error {
        Error::WrongEntity {
            number: self.number(),
            expected: expected.name(),
            found: self.entity_name().to_owned(),
        }
    }

    #[inline]
    pub(crate) fn slot_of(self, owner: &Entity, index: u16) -> Result<usize> {
        self.shape().slot_of(owner, index).ok_or_else(|| self.wrong_entity(owner))
    }

    pub(crate) fn member_named(self, name: &str) -> Result<Member> {
        let shape = self.shape();
        let unknown = || Error::unknown_name(name, self.entity_name(), shape.member_names());
        shape.member_named(name).ok_or_else(unknown)
    }

    #[inline]
    pub(crate) fn members_of<V>(self, inverse: &Inverse) -> Instances<'m, V> {
        let store = self.store();
        let links = match self.in_model() {
            Some(index) => store.links.in_role(index, Role::inverse(inverse)),
            None => Referrers::NONE,
        };
        Instances::of_inverse(store, links, inverse)
    }
}

impl From<Instance<'_>> for InstanceId {
    fn from(instance: Instance<'_>) -> Self {
        instance.id()
    }
}

impl PartialEq for Instance<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.space.records, other.space.records)
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.brief())
    }
}
