//! What generated setters and builders take, and what they call.

use std::fmt;
use std::marker::PhantomData;
use std::ops::DerefMut;

use super::{Id, Is};
use crate::reflect::{Entity, NamedType};
use crate::{Logical, Result, Store, Value};

/// What may be stored where the entity or the SELECT `T` is due: the id of an instance of a fitting
/// entity, the SELECT's own enum, or a [`Choice`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not fit where `{T}` is due",
    note = "pass an id (`view.id()`), or for a SELECT one of its variants"
)]
pub trait Fits<T> {
    #[doc(hidden)]
    fn into_value(self) -> Value;
}

impl<E: Is<T>, T> Fits<T> for Id<E> {
    fn into_value(self) -> Value {
        self.into()
    }
}

impl<E: Is<T>, T> Fits<T> for &Id<E> {
    fn into_value(self) -> Value {
        (*self).into()
    }
}

/// An owned value for the entity or the SELECT `T`. It borrows no model, and lets values of
/// different Rust types share one list.
pub struct Choice<T>(pub(super) Value, pub(super) PhantomData<fn() -> T>);

impl<T> Choice<T> {
    /// Takes anything that fits `T`.
    pub fn new(value: impl Fits<T>) -> Self {
        Self(value.into_value(), PhantomData)
    }
}

impl<T> Fits<T> for Choice<T> {
    fn into_value(self) -> Value {
        self.0
    }
}

impl<T> Clone for Choice<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<T> fmt::Debug for Choice<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A [`Binary`](crate::Binary) of any lifetime.
pub trait AnyBinary: Into<Value> {}

impl AnyBinary for crate::Binary<'_> {}

/// An instance that is being edited. Each entity's setters wrap this.
#[derive(Debug)]
pub struct Edit<'m> {
    pub(super) store: &'m mut Store,
    pub(super) index: u32,
}

/// An entity's setters. Only generated code implements this.
pub trait Setters<'m> {
    /// The caller knows that the instance is of their entity.
    fn wrap(edit: Edit<'m>) -> Self;
}

impl<'m> Setters<'m> for Edit<'m> {
    #[inline]
    fn wrap(edit: Edit<'m>) -> Self {
        edit
    }
}

/// An [`Edit`], or setters that dereference to one in any number of steps.
pub trait Editing {
    /// The store, and the instance's index.
    fn edited(&mut self) -> (&mut Store, u32);
}

impl Editing for Edit<'_> {
    fn edited(&mut self) -> (&mut Store, u32) {
        (self.store, self.index)
    }
}

impl<E: DerefMut<Target: Editing>> Editing for E {
    fn edited(&mut self) -> (&mut Store, u32) {
        (**self).edited()
    }
}

/// Sets an attribute.
pub fn set(edit: &mut impl Editing, owner: &Entity, index: u16, value: Value) -> Result<()> {
    let (store, instance) = edit.edited();
    store.set_slot(instance, store.at(instance).slot_of(owner, index)?, &value)
}

/// Unsets an attribute.
pub fn unset(edit: &mut impl Editing, owner: &Entity, index: u16) -> Result<()> {
    set(edit, owner, index, Value::Unset)
}

/// Appends a member.
pub fn add(edit: &mut impl Editing, owner: &Entity, index: u16, member: Value) -> Result<()> {
    let (store, instance) = edit.edited();
    store.add_to_slot(instance, store.at(instance).slot_of(owner, index)?, member)
}

/// Removes a member.
pub fn remove(edit: &mut impl Editing, owner: &Entity, index: u16, member: Value) -> Result<()> {
    let (store, instance) = edit.edited();
    store.remove_from_slot(instance, store.at(instance).slot_of(owner, index)?, &member)
}

/// A value for an entity or a SELECT.
pub fn fit<T>(value: impl Fits<T>) -> Value {
    value.into_value()
}

/// A STRING.
pub fn text(value: impl AsRef<str>) -> Value {
    value.as_ref().into()
}

/// A LOGICAL.
pub fn logical(value: impl Into<Logical>) -> Value {
    Value::Logical(value.into())
}

/// Any other scalar.
pub fn scalar(value: impl Into<Value>) -> Value {
    value.into()
}

/// An aggregate.
pub fn list<T>(members: impl IntoIterator<Item = T>, member: impl FnMut(T) -> Value) -> Value {
    Value::List(members.into_iter().map(member).collect())
}

/// A member of an ARRAY OF OPTIONAL.
pub fn maybe<T>(value: Option<T>, member: impl FnOnce(T) -> Value) -> Value {
    value.map_or(Value::Unset, member)
}

/// A value of one of a SELECT's types.
pub fn choice<T>(ty: &NamedType, value: Value) -> Choice<T> {
    Choice(Value::typed(ty.name(), value), PhantomData)
}
