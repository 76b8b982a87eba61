//! A model of one schema.

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use super::tables::EntityTable;
use super::write::Setters;
use super::{Builder, Edit, EntityType, Id, SchemaType, View};
use crate::reflect::Schema;
use crate::store::run_transaction;
use crate::{Error, InstanceId, Instances, Open, ReadOptions, Result, Store};

/// A model of the schema `S`. Each generated module has an alias, `Model`.
///
/// It dereferences to a [`Store`], which has what needs no types: saving, removal, validation, the
/// header, and look-ups by number and GlobalId.
pub struct Model<S>(Store, PhantomData<fn() -> S>);

impl<S: SchemaType> Model<S> {
    /// An empty model with a valid header.
    pub fn new() -> Self {
        Self(Store::new(S::schema()), PhantomData)
    }

    /// Reads a file. Faults that can be borne become [`diagnostics`](Store::diagnostics);
    /// [`ReadOptions`] can refuse them.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::new().open(path)
    }

    /// As [`open`](Self::open), from a file's bytes.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        ReadOptions::new().from_bytes(bytes)
    }

    /// As [`open`](Self::open), from a reader.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        ReadOptions::new().from_reader(reader)
    }

    /// The instances of an entity and its subtypes, in the order of the file and then of insertion.
    pub fn all<'m, V: View<'m, Entity: EntityType<Schema = S>>>(&'m self) -> Instances<'m, V> {
        V::Entity::table().instances(self)
    }

    /// The view of the instance with this id.
    pub fn get<E: EntityType<Schema = S>>(&self, id: Id<E>) -> Result<E::View<'_>> {
        self.instance(id).map(View::wrap)
    }

    /// The instance with this id, as an entity that it is checked to be.
    pub fn get_as<'m, V: View<'m, Entity: EntityType<Schema = S>>>(
        &'m self,
        id: impl Into<InstanceId>,
    ) -> Result<V> {
        let instance = self.instance(id)?;
        instance.downcast().ok_or_else(|| instance.wrong_entity(V::Entity::entity()))
    }

    /// Inserts an instance, and links it to those that it refers to.
    pub fn insert<B: Builder<Entity: EntityType<Schema = S>>>(
        &mut self,
        builder: B,
    ) -> Result<Id<B::Entity>> {
        let draft = builder.into_draft();
        self.0.insert_values(&draft.entities, &draft.values).map(Id::new)
    }

    /// The setters of the instance with this id.
    pub fn edit<E: EntityType<Schema = S>>(&mut self, id: Id<E>) -> Result<E::Edit<'_>> {
        Ok(Setters::wrap(Edit { index: self.index_of(id.into())?, store: &mut self.0 }))
    }

    /// The same model as another module's, which the caller knows can hold it.
    pub(super) fn retyped<T>(self) -> Model<T> {
        Model(self.0, PhantomData)
    }

    /// Runs `edits` all or nothing, as [`Store::transaction`] does.
    pub fn transaction<T>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.try_transaction(edits)
    }

    /// A [`transaction`](Self::transaction) with the caller's own error type.
    pub fn try_transaction<T, E: From<Error>>(
        &mut self,
        edits: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        run_transaction(self, |model| &mut model.0, edits)
    }
}

impl<S> Model<S> {
    crate::__store_edits!();
}

impl<S: SchemaType> Open for Model<S> {
    fn schemas() -> Vec<&'static Schema> {
        S::schemas()
    }

    fn from_store(store: Store) -> Result<Self> {
        let schemas = S::schemas();
        if !schemas.contains(&store.schema()) {
            return Err(wrong_schema(&store, &schemas));
        }
        Ok(Self(store, PhantomData))
    }
}

/// The error for a store that is of none of these schemas.
pub fn wrong_schema(store: &Store, expected: &[&Schema]) -> Error {
    let expected = expected.iter().map(|schema| schema.name()).collect();
    Error::WrongSchema { declared: vec![store.schema().name().to_owned()], expected }
}

impl<S> From<Model<S>> for Store {
    fn from(model: Model<S>) -> Self {
        model.0
    }
}

impl<S: SchemaType> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// A copy is another model: its instances keep their numbers, and have other ids.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<S> Deref for Model<S> {
    type Target = Store;

    fn deref(&self) -> &Store {
        &self.0
    }
}

impl<S> DerefMut for Model<S> {
    fn deref_mut(&mut self) -> &mut Store {
        &mut self.0
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
