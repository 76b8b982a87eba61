//! Links to views and getters. What the module lacks is named without a link.

use super::markdown::address;
use crate::emit::Rules;
use crate::emit::context::Context;
use crate::emit::names::{first_derived, first_inverse};
use crate::ir::{self, DerivedId, EntityId, InverseId, Member, Type, TypeId};

impl Context<'_> {
    pub(super) fn entity_link(&self, id: EntityId) -> String {
        if self.selection.has_entity(id) {
            format!("[`{}`]", self.names.entity(id).ty)
        } else {
            format!("`{}`", self.schema[id].name.declared)
        }
    }

    pub(super) fn type_link(&self, id: TypeId) -> String {
        if self.selection.has_type(id) {
            format!("[`{}`]", self.names.named_type(id).ty)
        } else {
            format!("`{}`", self.schema[id].name.declared)
        }
    }

    /// A sentence that links to a declaration's page in the specification, if there is one.
    pub fn page_link(&self, name: &ir::Name) -> String {
        let Some(template) = &self.options.page_url else { return String::new() };
        let url = template.replace("{Name}", &name.declared);
        let url = url.replace("{name}", &name.declared.to_ascii_lowercase());
        format!(" [Specification]({}).", address(&url))
    }

    /// The name of an entity's slot, linked to its getter.
    pub(super) fn slot_link(&self, id: EntityId, position: usize) -> String {
        let slot = &self.schema[id].slots[position];
        let reads_alike = |entity: &ir::Entity| {
            entity.slots.get(position).is_some_and(|other| {
                other.name == slot.name
                    && other.optional == slot.optional
                    && self.type_as_read(other) == self.type_as_read(slot)
            })
        };
        let holder = self.holder(id, reads_alike);
        self.getter_link(&slot.name, holder, Member::Explicit(slot.attribute), "::")
    }

    /// The name of an entity's inverse, linked to its getter.
    pub(super) fn inverse_link(&self, id: EntityId, inverse: InverseId) -> String {
        let name = &self.schema[inverse].name;
        if !self.selection.has_entity(self.schema[inverse].source) {
            return format!("`{name}`");
        }
        let holder = self.holder(id, |entity| entity.all_inverses.contains(&inverse));
        self.getter_link(name, holder, first_inverse(self.schema, inverse), "::")
    }

    /// The name of an entity's derived attribute, linked to its getter.
    pub(super) fn derived_link(&self, id: EntityId, derived: DerivedId) -> String {
        let name = &self.schema[derived].name;
        let member = first_derived(self.schema, derived);
        if let Member::Explicit(attribute) = member {
            let position = self.schema.slot_position(id, attribute);
            return self.slot_link(id, position.expect("an entity has the attributes that it derives"));
        }
        let separator = match self.options.rules {
            Rules::Never => return format!("`{name}`"),
            // Without the feature a path would be a broken link, while an anchor leads to the view's page.
            Rules::Feature => "#method.",
            Rules::Always => "::",
        };
        let holder = self.holder(id, |entity| entity.all_derived.contains(&derived));
        self.getter_link(name, holder, member, separator)
    }

    pub(super) fn type_as_read<'s>(&'s self, slot: &'s ir::Slot) -> &'s Type {
        slot.derived.map_or(&slot.ty, |derived| &self.schema[derived].ty)
    }

    /// `holder` is the view that declares the getter: rustdoc does not look for a target through `Deref`.
    fn getter_link(&self, label: &str, holder: EntityId, member: Member, separator: &str) -> String {
        if !self.selection.has_entity(holder) {
            return format!("`{label}`");
        }
        let view = &self.names.entity(holder).ty;
        let getter = self.names.method(holder, member).getter();
        format!("[`{label}`]({view}{separator}{getter})")
    }
}
