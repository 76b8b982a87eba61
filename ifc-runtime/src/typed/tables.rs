//! What views and selects ask of their tables, which are either one release's or a merged module's.

use crate::reflect::{Entity, NamedType, Schema, Select, Type};
use crate::store::Stored;
use crate::{Instance, Instances, Store};

/// The table behind a view.
pub trait EntityTable: 'static {
    /// The entity, in the newest release that has it.
    fn newest(&'static self) -> &'static Entity;

    /// Whether an instance, of any model, is of this entity. `schema` is its module's newest.
    fn includes(&'static self, schema: &Schema, instance: Instance<'_>) -> bool;

    /// Its instances in a model that its module can hold.
    fn instances<'m, V>(&'static self, store: &'m Store) -> Instances<'m, V>;
}

impl EntityTable for Entity {
    #[inline]
    fn newest(&'static self) -> &'static Entity {
        self
    }

    #[inline]
    fn includes(&'static self, schema: &Schema, instance: Instance<'_>) -> bool {
        instance.store().schema() == schema && instance.shape().is_a(self)
    }

    fn instances<'m, V>(&'static self, store: &'m Store) -> Instances<'m, V> {
        Instances::of_entity(store, self)
    }
}

/// The table behind the enum of a SELECT. A position counts its entities first, and then its types.
pub trait SelectTable: 'static {
    /// The position of the variant that holds a value. The most specific member wins.
    fn position_for(&'static self, value: Stored<'_>) -> Option<usize>;

    /// The member at a position.
    fn member_at(&'static self, position: usize) -> Type;

    /// That member's name.
    fn name_at(&'static self, position: usize) -> &'static str;
}

fn members_of(select: &'static NamedType) -> &'static Select {
    Type::Named(select).select().expect("the enum of a SELECT is given the table of one")
}

impl SelectTable for NamedType {
    fn position_for(&'static self, value: Stored<'_>) -> Option<usize> {
        let select = members_of(self);
        if let Some((own, _)) = value.typed() {
            return Some(select.entities().len() + select.position_of(own)?);
        }
        let mut specific_first = value.instance()?.shape().ancestry.iter().rev();
        specific_first
            .find_map(|entity| select.entities().binary_search_by_key(&entity.index, |it| it.index).ok())
    }

    fn member_at(&'static self, position: usize) -> Type {
        let select = members_of(self);
        match position.checked_sub(select.entities().len()) {
            None => Type::Entity(select.entities()[position]),
            Some(position) => Type::Named(select.types()[position]),
        }
    }

    fn name_at(&'static self, position: usize) -> &'static str {
        match self.member_at(position) {
            Type::Entity(entity) => entity.name(),
            Type::Named(named) => named.name(),
            other => unreachable!("a SELECT's member is an entity or a named type, not {other}"),
        }
    }
}
