//! What an entity's element holds. The runtime's `reflect::xml::members` gives the same list.

use super::forms::Form;
use super::mapping::{Mapping, first_line};
use crate::ir::{AttributeId, EntityId, InverseId};

/// An explicit attribute or an exposed inverse.
pub(super) struct Member {
    /// Where an entity inherits two members of one name, the later one is `Owner.Name`.
    pub name: String,
    pub form: Form,
    pub source: Source,
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    Attribute(AttributeId),
    Inverse(InverseId),
}

impl Mapping<'_> {
    /// An entity's members, hidden and derived ones too. Those of its first supertype come first.
    pub(super) fn members(&self, entity: EntityId) -> Vec<Member> {
        let mut members: Vec<Member> = Vec::new();
        for &owner in &self.schema[entity].ancestry {
            let declaration = &self.schema[owner];
            let mut add = |name: &str, form: Form, source: Source| {
                let is_taken = members.iter().any(|member| member.name == name);
                let name =
                    if is_taken { format!("{}.{name}", declaration.name.unique) } else { name.to_owned() };
                members.push(Member { name, form, source });
            };
            for (index, attribute) in declaration.attributes.iter().enumerate() {
                let id = AttributeId { entity: owner, index };
                add(&attribute.name, self.form(id), Source::Attribute(id));
            }
            for (index, inverse) in declaration.inverses.iter().enumerate() {
                let id = InverseId { entity: owner, index };
                if let Some(form) = self.inverse_form(id) {
                    add(&inverse.name, form, Source::Inverse(id));
                }
            }
        }
        members
    }

    /// Whether an entity derives an attribute that its first supertype does not. It then needs a `-temp` type.
    pub(super) fn restricts(&self, entity: EntityId) -> bool {
        let entity = &self.schema[entity];
        let Some(&supertype) = entity.supertypes.first() else { return false };
        let mut pairs = self.schema[supertype].slots.iter().zip(&entity.slots);
        pairs.any(|(above, below)| above.derived.is_none() && below.derived.is_some())
    }

    /// Whether the XSD has a place for a member in this entity.
    ///
    /// A `-temp` type drops the inherited inverses, as in IFC4's official XSD.
    pub(super) fn has_place(&self, entity: EntityId, member: Source) -> bool {
        let schema = self.schema;
        match member {
            Source::Attribute(id) => {
                let position = schema.slot_position(entity, id).expect("an entity has its members");
                !self.is_hidden(id) && schema[entity].slots[position].derived.is_none()
            }
            Source::Inverse(id) => {
                let restricting = first_line(schema, entity).find(|&it| self.restricts(it));
                !restricting.is_some_and(|it| schema.is_a(schema[it].supertypes[0], id.entity))
            }
        }
    }
}
