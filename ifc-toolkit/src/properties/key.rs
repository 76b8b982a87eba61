//! What names a property, and the Rust type that its value has.

use std::fmt;
use std::marker::PhantomData;

use ifc_runtime::__toolkit::{self as rt, Checked};
use ifc_runtime::reflect::Schema;
use ifc_runtime::{Error, Id, InstanceId, Logical, Result, Value};

use super::{Property, PropertyValue};
use crate::access::members;
use crate::psets::{Standard, same_letters};

/// A member of a set, with the Rust type of its value. [`psets`](crate::psets) has those of the standard sets.
///
/// `T` is `&str`, `bool`, [`Logical`], `i64`, `f64` or [`Value`]; a `Vec` of one of those, for an enumerated
/// value or a list; [`InstanceId`], for a reference; or [`PropertyValue`], for anything.
pub struct Key<T> {
    set: &'static str,
    name: &'static str,
    value: PhantomData<fn() -> T>,
}

impl<T> Key<T> {
    /// A key for a set of your own.
    pub const fn new(set: &'static str, name: &'static str) -> Self {
        Self { set, name, value: PhantomData }
    }

    /// The name of the set.
    pub const fn set(self) -> &'static str {
        self.set
    }

    /// The name of the member.
    pub const fn name(self) -> &'static str {
        self.name
    }
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}

impl<T> fmt::Debug for Key<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.set, self.name)
    }
}

/// The names of a set and of a member.
#[derive(Clone, Copy)]
pub struct Names<'k> {
    pub set: &'k str,
    pub member: &'k str,
    /// Whether they are a key's that belongs to a standard set, in some release.
    pub is_standard: bool,
}

/// A [`Key`], or the names of a set and a member as `("Pset_WallCommon", "FireRating")`.
pub trait PropertyKey: Copy {
    /// What its value is read as: the key's type, or for names a [`PropertyValue`].
    type Value<'m>;

    #[doc(hidden)]
    fn names(&self, schema: &'static Schema) -> Names<'_>;

    #[doc(hidden)]
    fn read<'m>(property: &Property<'m>, value: PropertyValue) -> Result<Option<Self::Value<'m>>>;
}

impl PropertyKey for (&str, &str) {
    type Value<'m> = PropertyValue;

    fn names(&self, _: &'static Schema) -> Names<'_> {
        let (set, member) = *self;
        Names { set, member, is_standard: false }
    }

    fn read(_: &Property<'_>, value: PropertyValue) -> Result<Option<PropertyValue>> {
        Ok(Some(value))
    }
}

impl<T: KeyType> PropertyKey for Key<T> {
    type Value<'m> = T::Read<'m>;

    fn names(&self, schema: &'static Schema) -> Names<'_> {
        spelt_as_in(schema, self.set, self.name)
    }

    fn read<'m>(property: &Property<'m>, value: PropertyValue) -> Result<Option<T::Read<'m>>> {
        T::read(property, value)
    }
}

/// A key has the newest spelling, from which an older release may differ in case.
fn spelt_as_in(schema: &'static Schema, set: &'static str, member: &'static str) -> Names<'static> {
    let as_given = Names { set, member, is_standard: set.starts_with("Pset_") || set.starts_with("Qto_") };
    let Some(standard) = Standard::of(schema).filter(|_| as_given.is_standard) else { return as_given };
    let respelt = || standard.sets().iter().find(|it| same_letters(it.name, set));
    let Some(template) = standard.set(set).or_else(respelt) else { return as_given };
    let respelt = || template.members.iter().find(|it| same_letters(it.name, member));
    let member = template.member(member).or_else(respelt).map_or(member, |it| it.name);
    Names { set: template.name, member, ..as_given }
}

/// What a key's value can be.
pub trait KeyType {
    type Read<'m>;

    fn read<'m>(property: &Property<'m>, value: PropertyValue) -> Result<Option<Self::Read<'m>>>;
}

/// One value of a single, an enumerated or a list property.
pub trait Scalar {
    type Read<'m>;
    const WORDS: &'static str;

    /// `text` is the same value in the model, if it is a string.
    fn of<'m>(value: &Value, text: Option<&'m str>) -> Option<Self::Read<'m>>;
}

fn misread(property: &Property<'_>, expected: &str, value: &PropertyValue) -> Error {
    let ty = value.as_single().and_then(Value::type_name).unwrap_or(property.instance.entity_name());
    let reason = format!(
        "{} in {} is read as {expected}, but it is the {ty} {}",
        rt::quoted(property.name),
        rt::quoted(property.set_name),
        rt::quoted(&value.to_string())
    );
    rt::inconsistent(property.instance, "", reason)
}

fn scalars<'m, T: Scalar>(property: &Property<'m>, value: &PropertyValue) -> Result<Vec<T::Read<'m>>> {
    let (values, attribute) = match value {
        PropertyValue::Single(value) => (std::slice::from_ref(value), "NominalValue"),
        PropertyValue::Enumerated(values) => (&values[..], "EnumerationValues"),
        PropertyValue::List(values) => (&values[..], "ListValues"),
        _ => return Err(misread(property, T::WORDS, value)),
    };
    let mut texts = members(property.instance, attribute)?.map(Checked::text);
    let scalars: Option<_> = values.iter().map(|value| T::of(value, texts.next().flatten())).collect();
    scalars.ok_or_else(|| misread(property, T::WORDS, value))
}

fn only<'m, T: Scalar>(property: &Property<'m>, value: &PropertyValue) -> Result<Option<T::Read<'m>>> {
    let mut all = scalars::<T>(property, value)?;
    if all.len() > 1 {
        return Err(misread(property, "one value", value));
    }
    Ok(all.pop())
}

macro_rules! scalars {
    ($m:lifetime; $($ty:ty => $read:ty, $words:literal, $of:expr;)*) => {$(
        impl Scalar for $ty {
            type Read<$m> = $read;
            const WORDS: &'static str = $words;

            fn of<$m>(value: &Value, text: Option<&$m str>) -> Option<$read> {
                let of: fn(&Value, Option<&$m str>) -> Option<$read> = $of;
                of(value, text)
            }
        }

        impl KeyType for $ty {
            type Read<$m> = $read;

            fn read<$m>(property: &Property<$m>, value: PropertyValue) -> Result<Option<$read>> {
                // Exporters write an unknown LOGICAL for a truth that they do not have.
                let is_unknown = value.as_single().and_then(Value::as_logical) == Some(Logical::Unknown);
                match only::<Self>(property, &value) {
                    Err(_) if is_unknown => Ok(None),
                    read => read,
                }
            }
        }
    )*};
}

scalars! { 'm;
    &str => &'m str, "text", |_, text| text;
    bool => bool, "true or false", |value, _| value.as_bool();
    Logical => Logical, "a logical", |value, _| value.as_logical();
    i64 => i64, "an integer", |value, _| value.as_i64().or_else(|| whole(value.as_f64()?));
    f64 => f64, "a number", |value, _| value.as_f64();
    Value => Value, "a value", |value, _| Some(value.clone());
}

/// A count is a real before IFC4X3.
fn whole(real: f64) -> Option<i64> {
    let integer = real as i64;
    (integer as f64 == real).then_some(integer)
}

impl<T: Scalar> KeyType for Vec<T> {
    type Read<'m> = Vec<T::Read<'m>>;

    fn read<'m>(property: &Property<'m>, value: PropertyValue) -> Result<Option<Self::Read<'m>>> {
        scalars::<T>(property, &value).map(Some)
    }
}

impl KeyType for InstanceId {
    type Read<'m> = Self;

    fn read(property: &Property<'_>, value: PropertyValue) -> Result<Option<Self>> {
        match value {
            PropertyValue::Reference(target) => Ok(target),
            other => Err(misread(property, "a reference", &other)),
        }
    }
}

impl KeyType for PropertyValue {
    type Read<'m> = Self;

    fn read(_: &Property<'_>, value: PropertyValue) -> Result<Option<Self>> {
        Ok(Some(value))
    }
}

/// What can be written under the key `K`. One value will do where the key has a `Vec`.
#[diagnostic::on_unimplemented(message = "`{Self}` is no value for a `{K}`")]
pub trait ValueFor<K>: Into<PropertyValue> {}

impl<V: Into<PropertyValue>> ValueFor<(&str, &str)> for V {}
impl<V: Into<PropertyValue>> ValueFor<Key<PropertyValue>> for V {}
impl<V: Into<PropertyValue>> ValueFor<Key<Value>> for V {}
impl<V: Into<PropertyValue>> ValueFor<Key<Vec<Value>>> for V {}
impl ValueFor<Key<InstanceId>> for InstanceId {}
impl<E> ValueFor<Key<InstanceId>> for Id<E> {}
impl ValueFor<Key<&str>> for &String {}
impl ValueFor<Key<Vec<&str>>> for &String {}

macro_rules! values {
    ($($key:ty: $($value:ty),*;)*) => {$($(
        impl ValueFor<Key<$key>> for $value {}
        impl ValueFor<Key<Vec<$key>>> for $value {}
        impl ValueFor<Key<Vec<$key>>> for Vec<$value> {}
        impl<const N: usize> ValueFor<Key<Vec<$key>>> for [$value; N] {}
    )*)*};
}

values! {
    &str: &str, String;
    bool: bool;
    Logical: Logical, bool;
    i64: i64, i32;
    f64: f64, i32;
}
