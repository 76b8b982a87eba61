//! Instances before they are inserted.

use std::marker::PhantomData;

use super::{EntityType, Fits, View};
use crate::Value;
use crate::reflect::Entity;

/// The entities and values that a builder has gathered.
#[derive(Clone, Debug)]
pub struct Draft {
    pub(super) entities: Vec<&'static Entity>,
    pub(super) values: Vec<(&'static Entity, u16, Value)>,
}

#[expect(missing_docs, reason = "hidden")]
impl Draft {
    pub fn new<const N: usize>(
        entity: &'static Entity,
        values: [(&'static Entity, &'static str, Value); N],
    ) -> Self {
        let empty = Self { entities: vec![entity], values: Vec::with_capacity(N) };
        values.into_iter().fold(empty, |draft, (owner, name, value)| draft.set(owner, name, value))
    }

    pub fn set(mut self, owner: &'static Entity, name: &'static str, value: Value) -> Self {
        self.values.push((owner, owner.position(name), value));
        self
    }

    // With these, most builder methods are one call, and need no code for unwinding.

    pub fn text(self, owner: &'static Entity, name: &'static str, value: impl AsRef<str>) -> Self {
        self.set(owner, name, value.as_ref().into())
    }

    pub fn fit<T>(self, owner: &'static Entity, name: &'static str, value: impl Fits<T>) -> Self {
        self.set(owner, name, value.into_value())
    }

    pub fn scalar(self, owner: &'static Entity, name: &'static str, value: impl Into<Value>) -> Self {
        self.set(owner, name, value.into())
    }
}

/// An instance to [`insert`](crate::Model::insert). Only generated code implements this.
pub trait Builder: Sized {
    /// The entity whose id the insertion returns.
    type Entity: EntityType;

    /// Makes one complex instance of this entity and another builder's. Where both give a value for
    /// an attribute that they share, `other` holds; a value for one that the other derives is
    /// dropped. Insertion checks that the schema allows it.
    fn and<B>(self, other: B) -> Complex<Self::Entity>
    where
        B: Builder<Entity: EntityType<Schema = <Self::Entity as EntityType>::Schema>>,
    {
        let mut draft = self.into_draft();
        let other = other.into_draft();
        draft.entities.extend(other.entities);
        draft.values.extend(other.values);
        Complex::new(draft)
    }

    /// As [`and`](Self::and), for an entity that needs no further values.
    fn with<V>(self) -> Complex<Self::Entity>
    where
        V: View<'static, Entity: EntityType<Schema = <Self::Entity as EntityType>::Schema>>,
    {
        let mut draft = self.into_draft();
        draft.entities.push(V::Entity::entity());
        Complex::new(draft)
    }

    #[doc(hidden)]
    fn into_draft(self) -> Draft;
}

/// The builder of an instance of several entities, `E` among them.
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until it is inserted"]
pub struct Complex<E>(Draft, PhantomData<fn() -> E>);

impl<E> Complex<E> {
    /// One entity's builder may demand a value that another entity derives.
    fn new(mut draft: Draft) -> Self {
        let derived =
            draft.entities.iter().flat_map(|entity| entity.slots()).filter(|slot| slot.derived.is_some());
        for slot in derived {
            draft.values.retain(|&(owner, index, _)| (owner, index) != (slot.owner, slot.index));
        }
        Self(draft, PhantomData)
    }
}

impl<E: EntityType> Builder for Complex<E> {
    type Entity = E;

    fn into_draft(self) -> Draft {
        self.0
    }
}
