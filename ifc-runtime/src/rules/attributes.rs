//! Instances in rules: their attributes of the three kinds, and their populations.

use super::aggregate::Members;
use super::context::{Cx, Once};
use super::value::{Data, V};
use crate::reflect::{AggregateKind, Derived, Entity, Inverse, Member, Shape, Type};
use crate::store::{Node, Stored};
use crate::{Binary, Instance, Logical};

impl<'a> Cx<'a> {
    /// An instance of the model, or one that an earlier evaluation constructed.
    #[inline]
    pub(crate) fn instance(&self, instance: Instance<'a>) -> V<'a> {
        match instance.in_model() {
            Some(index) => V::new(Data::Instance(index)),
            None => self.computed_instance(instance),
        }
    }

    #[cold]
    fn computed_instance(&self, instance: Instance<'a>) -> V<'a> {
        let shape = instance.shape();
        self.constructed(shape, |slot| {
            instance.stored(slot).map_or(V::UNSET, |it| self.load(it, shape.slots[slot].ty(), None))
        })
    }

    /// A stored value of a type. What is malformed or dangling is `?`: it has a finding of its own.
    #[inline]
    pub(crate) fn load(&self, value: Stored<'a>, ty: Type, owner: Option<u32>) -> V<'a> {
        match value.target() {
            Some(index) => V::new(Data::Instance(index)),
            None => self.load_other_than_reference(value, ty, owner),
        }
    }

    fn load_other_than_reference(&self, value: Stored<'a>, ty: Type, owner: Option<u32>) -> V<'a> {
        let underlying = ty.underlying();
        let data = match value.walk().node() {
            Node::Instance(instance) => return self.instance(instance),
            Node::Typed(own, _) => {
                let inner = value.members().next().expect("a type's name comes with a value");
                return self.load(inner, Type::Named(own), owner);
            }
            Node::Real(real) if underlying == Type::Integer => {
                value.whole_number().map_or(Data::Real(real), Data::Integer)
            }
            Node::Real(real) => Data::Real(real),
            Node::Integer(integer) if underlying == Type::Real => Data::Real(integer as f64),
            Node::Integer(integer) => Data::Integer(integer),
            Node::Text(text) => Data::Text(text),
            // An ENUMERATION may have the items T, F and U.
            Node::Item(item) if matches!(underlying, Type::Named(_)) => Data::Item(item),
            Node::Item(item) => Logical::from_item(item).map_or(Data::Item(item), Data::Logical),
            Node::Binary(digits) => {
                let bits: String = Binary(digits).bits().map(|bit| if bit { '1' } else { '0' }).collect();
                Data::Bits(self.keep_text(&bits))
            }
            Node::List(_) => {
                let declared = underlying.aggregate();
                let array = declared.filter(|declared| declared.kind() == AggregateKind::Array);
                let first = array.and_then(|array| self.bound(array.lower(), owner).as_integer());
                self.wrap(Members::stored(value, declared, first.unwrap_or(1), owner)).data
            }
            Node::Dangling(_) | Node::Malformed(_) if value.is_external() => {
                self.met_external.set(true);
                return V::UNSET;
            }
            Node::Unset | Node::Derived | Node::Dangling(_) | Node::Malformed(_) | Node::UnknownTyped(..) => {
                return V::UNSET;
            }
        };
        let ty = if let (Type::Named(named), None) = (ty, ty.select()) { Some(named) } else { None };
        V { ty, ..V::new(data) }
    }

    #[inline]
    pub(super) fn shape_of(&self, value: V<'a>) -> Option<&'a Shape> {
        match value.data {
            Data::Instance(index) => Some(self.store.shape_at(index)),
            Data::Constructed(constructed) => Some(constructed.shape),
            _ => None,
        }
    }

    /// `value\entity` (12.7.4), which is `?` if the value is no such instance.
    pub fn group(&self, value: V<'a>, entity: &Entity) -> V<'a> {
        if self.shape_of(value).is_some_and(|shape| shape.is_a(entity)) { value } else { V::UNSET }
    }

    /// An explicit attribute (12.7.3), computed if a subtype derives it.
    pub fn explicit(&self, value: V<'a>, owner: &Entity, index: u16) -> V<'a> {
        let Some((shape, position)) =
            self.shape_of(value).and_then(|it| Some((it, it.slot_of(owner, index)?)))
        else {
            return V::UNSET;
        };
        let slot = &shape.slots[position];
        match (slot.derived, value.data) {
            (Some(derived), _) => self.compute(value, derived),
            (_, Data::Constructed(constructed)) => constructed.values[position],
            (_, Data::Instance(index)) => {
                let stored = self.store.at(index).stored_in(shape, position);
                self.noted(
                    value,
                    slot.name,
                    stored.map_or(V::UNSET, |stored| self.load(stored, slot.ty(), Some(index))),
                )
            }
            _ => V::UNSET,
        }
    }

    /// A derived attribute, as the instance's most specific entity declares it.
    pub fn derived(&self, value: V<'a>, owner: &'static Entity, index: u16) -> V<'a> {
        let derived = self.shape_of(value).and_then(|shape| shape.derived_as(Member::Derived(owner, index)));
        derived.map_or(V::UNSET, |derived| self.compute(value, derived))
    }

    #[inline]
    pub(super) fn compute(&self, this: V<'a>, derived: &'static Derived) -> V<'a> {
        // An explanation is made from what was read, so there a cheap value is read again.
        if let (Data::Instance(index), None) = (this.data, &self.trace)
            && let Some(value) = self.memory.derived.recent((index, derived))
        {
            return value;
        }
        let index = if let Data::Instance(index) = this.data { Some(index) } else { None };
        let known = index.and_then(|index| self.memory.derived.costly((index, derived)));
        let value = known.unwrap_or_else(|| self.compute_anew(this, index, derived));
        self.deriving(|| self.noted(this, derived.name(), value))
    }

    /// `index` is that of `this`, if it is a record of the model.
    fn compute_anew(&self, this: V<'a>, index: Option<u32>, derived: &'static Derived) -> V<'a> {
        let Some(_call) = self.enter() else { return V::UNSET };
        let Some(rules) = self.rules.of_entity(derived.declared_by()) else { return V::UNSET };
        let formula = &rules.derived[usize::from(derived.index)];
        let steps_before = self.steps.get();
        let mut value = self.cast(self.deriving(|| formula.value(self, this)), derived.ty());
        if let Some(array) = derived.ty().aggregate().filter(|it| it.kind() == AggregateKind::Array) {
            value = self.starting_at(value, self.bound(array.lower(), index));
        }
        let is_sure = self.failure.get().is_none() && !self.met_external.get();
        if let Some(index) = index.filter(|_| is_sure) {
            self.memory.derived.keep((index, derived), value, self.steps.get() - steps_before);
        }
        value
    }

    /// An inverse attribute.
    pub fn inverse(&self, value: V<'a>, owner: &'static Entity, index: u16) -> V<'a> {
        let inverse = self.shape_of(value).and_then(|shape| shape.inverse_as(Member::Inverse(owner, index)));
        inverse.map_or(V::UNSET, |inverse| self.noted(value, inverse.name(), self.members_of(value, inverse)))
    }

    fn members_of(&self, value: V<'a>, inverse: &Inverse) -> V<'a> {
        let members = if let Data::Instance(index) = value.data {
            Some(self.store.at(index).members_of(inverse))
        } else {
            None
        };
        let mut members =
            members.into_iter().flatten().take_while(|_| self.spend(1)).map(|member| self.instance(member));
        match inverse.ty().aggregate() {
            Some(declared) => self.cast(self.collect(Some(declared.kind()), members), inverse.ty()),
            None => members.next().filter(|_| members.next().is_none()).unwrap_or(V::UNSET),
        }
    }

    #[inline]
    pub(crate) fn member(&self, value: V<'a>, member: Member) -> V<'a> {
        match member {
            Member::Explicit(owner, index) => self.explicit(value, owner, index),
            Member::Derived(owner, index) => self.derived(value, owner, index),
            Member::Inverse(owner, index) => self.inverse(value, owner, index),
        }
    }

    /// An attribute of a value whose type is a SELECT or GENERIC.
    pub fn by_name(&self, value: V<'a>, name: &str) -> V<'a> {
        self.shape_of(value)
            .and_then(|shape| shape.member_named(name))
            .map_or(V::UNSET, |member| self.member(value, member))
    }

    /// Every instance of an entity.
    pub fn population(&self, entity: &Entity) -> V<'a> {
        self.once(Once::Population(entity.index), || {
            let instances = self.store.instances_of(entity).take_while(|_| self.spend(1));
            self.collect(Some(AggregateKind::Set), instances.map(|instance| self.instance(instance)))
        })
    }
}
