//! What an entity's element holds, and in which order.

use std::borrow::Cow;

use super::{Facts, Form};
use crate::reflect::{Entity, Inverse, Type};

/// An explicit attribute or an exposed inverse, as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct XmlMember {
    /// The name of its XML attribute or element. Where an entity inherits two members of one name, the
    /// later one is `Owner.Name`.
    pub name: Cow<'static, str>,
    /// Its type, as first declared.
    pub ty: Type,
    /// How it is written. For a hidden attribute, how it would be.
    pub form: Form,
    /// What it stands for.
    pub kind: MemberKind,
}

/// What an [`XmlMember`] stands for. A number is a position in [`Entity::slots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    /// An explicit attribute.
    Slot(usize),
    /// An explicit attribute that the XSD leaves out. Its value is the instance in whose exposed inverse
    /// this one stands; of an aggregate, every such instance. Not every value need have such an inverse.
    Hidden(usize),
    /// An attribute that this entity derives, so that it is not written.
    Derived(usize),
    /// An exposed inverse, as first declared. Each instance in it has this one in its
    /// [forward](Inverse::forward) attribute, which is usually hidden.
    Inverse(&'static Inverse),
    /// An exposed inverse for which the XSD has no place in this entity. Where an entity derives an
    /// inherited attribute, its `-temp` type drops the inherited inverses. A file may still have it.
    DroppedInverse(&'static Inverse),
}

pub(super) fn of(facts: &Facts, entity: &'static Entity) -> Vec<XmlMember> {
    let restricted = restricted_supertype(entity);
    let mut members = Vec::new();
    for &owner in entity.ancestry() {
        let own_slots = entity.slots().iter().enumerate().filter(|(_, slot)| slot.declared_by() == owner);
        for (position, slot) in own_slots {
            let attribute = slot.attribute();
            let kind = if slot.derived_by().is_some() {
                MemberKind::Derived(position)
            } else if facts.hides(owner, attribute.name()) {
                MemberKind::Hidden(position)
            } else {
                MemberKind::Slot(position)
            };
            let ty = attribute.ty();
            let listed = facts.listed_form(owner, attribute.name());
            let form = listed.unwrap_or_else(|| facts.defaults.form_of(ty));
            let name = free_name(&members, owner, attribute.name());
            members.push(XmlMember { name, ty, form, kind });
        }
        for inverse in owner.own_inverses().iter().filter(|inverse| !inverse.is_redeclaration()) {
            let Some(form) = facts.listed_form(owner, inverse.name()) else { continue };
            let name = free_name(&members, owner, inverse.name());
            let is_dropped = restricted.is_some_and(|supertype| supertype.is_a(owner));
            let kind =
                if is_dropped { MemberKind::DroppedInverse(inverse) } else { MemberKind::Inverse(inverse) };
            members.push(XmlMember { name, ty: inverse.ty(), form, kind });
        }
    }
    members
}

/// The nearest of the first supertypes that has an attribute which the next one down derives.
fn restricted_supertype(mut entity: &'static Entity) -> Option<&'static Entity> {
    loop {
        let supertype = *entity.supertypes().first()?;
        let mut pairs = supertype.slots().iter().zip(entity.slots());
        if pairs.any(|(above, below)| above.derived_by().is_none() && below.derived_by().is_some()) {
            return Some(supertype);
        }
        entity = supertype;
    }
}

fn free_name(earlier: &[XmlMember], owner: &Entity, name: &'static str) -> Cow<'static, str> {
    if earlier.iter().any(|member| member.name == name) {
        Cow::Owned(format!("{}.{name}", owner.name()))
    } else {
        Cow::Borrowed(name)
    }
}
