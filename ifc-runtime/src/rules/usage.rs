//! USEDIN and ROLESOF: who refers to an instance.

use super::context::Cx;
use super::value::{Data, V};
use crate::reflect::{AggregateKind, Entity, Member};
use crate::store::Role;

impl<'a> Cx<'a> {
    /// USEDIN (15.26), in the role of an attribute in instances of `entity`.
    pub fn used_as(&self, value: V<'a>, entity: &Entity, owner: &Entity, index: u16) -> V<'a> {
        let Data::Instance(target) = value.data else { return self.unused() };
        let links =
            self.store.links().in_role(target, Role::attribute(owner, index)).take_while(|_| self.spend(1));
        let users =
            links.map(|(link, _)| link.source).filter(|&source| self.store.shape_at(source).is_a(entity));
        self.collect(Some(AggregateKind::Bag), users.map(|source| V::new(Data::Instance(source))))
    }

    /// USEDIN, in a role that the schema lacks.
    pub fn used_in_dead_role(&self, _value: V<'a>, role: &'static str) -> V<'a> {
        self.note_dead_name(role);
        self.unused()
    }

    /// USEDIN of what nothing uses. By ISO 10303-11, 15.26, that is also the result if an argument is `?`.
    fn unused(&self) -> V<'a> {
        self.collect(Some(AggregateKind::Bag), [])
    }

    /// USEDIN, in a role that is named at run time. An empty name means any.
    pub fn usedin(&self, value: V<'a>, role: V<'a>) -> V<'a> {
        let Some((role, _)) = self.characters(role) else { return self.unused() };
        if let ("", Data::Instance(target)) = (role, value.data) {
            let links = self.store.links().through_attributes(target).take_while(|_| self.spend(1));
            return self.collect(
                Some(AggregateKind::Bag),
                links.map(|(link, _)| V::new(Data::Instance(link.source))),
            );
        }
        let schema = self.store.schema();
        let resolved =
            role.split_once('.').filter(|(prefix, _)| schema.is_named(prefix)).and_then(|(prefix, rest)| {
                let (entity, attribute) = rest.split_once('.')?;
                let entity = schema.entity_in(prefix, entity)?;
                Some((entity, &entity.slots()[entity.shape().slot_named(attribute)?]))
            });
        resolved.map_or_else(
            || self.unused(),
            |(entity, slot)| self.used_as(value, entity, slot.owner, slot.index),
        )
    }

    /// ROLESOF (15.20). That of `?` is empty.
    pub fn rolesof(&self, value: V<'a>) -> V<'a> {
        let Data::Instance(target) = value.data else {
            return self.collect(Some(AggregateKind::Set), []);
        };
        let links = self.store.links().through_attributes(target).take_while(|_| self.spend(1));
        let mut roles: Vec<_> =
            links.map(|(link, _)| link.role).filter(|&role| role != Role::NO_SLOT).collect();
        roles.dedup();
        let names = roles.into_iter().map(Role::parts).map(|(owner, index)| {
            let owner = self.store.schema().entities()[owner];
            let name = format!("{}.{}", owner.declared_name(), Member::Explicit(owner, index).name());
            V::text(self.keep_text(&self.qualified(owner.facts.schema, &name)))
        });
        self.collect(Some(AggregateKind::Set), names)
    }
}
