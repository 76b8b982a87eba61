//! What generated getters call.

use std::fmt;
use std::ops::Deref;

use super::tables::SelectTable;
use super::{Id, View};
use crate::reflect::{Definition, Entity, Inverse, Member, NamedType, Type};
use crate::store::{FromInstance, Stored, Strictness, Tag};
use crate::{Binary, Error, Instance, Instances, Logical, Result, Value};

/// A Rust type that stored values are read as.
pub trait Read<'m>: Copy {
    /// Gives `None` only for a value that does not fit the type.
    fn read(value: Stored<'m>) -> Option<Self>;

    /// The value without its Rust type.
    fn plain(self) -> Plain<'m>;
}

impl<'m, V: View<'m>> FromInstance<'m> for V {
    #[inline]
    fn from_instance(instance: Instance<'m>) -> Self {
        V::wrap(instance)
    }
}

/// What a SELECT's variant holds.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "hidden, and each holds what it is named for")]
pub enum Plain<'m> {
    Unset,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Text(&'m str),
    Binary(Binary<'m>),
    Item(&'static str),
    Instance(Instance<'m>),
    List(Stored<'m>),
}

impl<'m, V: View<'m>> Read<'m> for V {
    #[inline]
    fn read(value: Stored<'m>) -> Option<Self> {
        value.untyped().instance().map(V::wrap)
    }

    fn plain(self) -> Plain<'m> {
        Plain::Instance(self.as_instance())
    }
}

macro_rules! scalars {
    ($($ty:ty => $variant:ident, |$value:ident| $read:expr;)*) => {$(
        impl<'m> Read<'m> for $ty {
            #[inline]
            fn read(value: Stored<'m>) -> Option<Self> {
                let $value = value.untyped();
                $read
            }

            fn plain(self) -> Plain<'m> {
                Plain::$variant(self.into())
            }
        }
    )*};
}

scalars! {
    i64 => Integer, |value| value.whole_number();
    f64 => Real, |value| value.real().or_else(|| Some(value.whole_number()? as f64));
    bool => Logical, |value| value.logical()?.known();
    Logical => Logical, |value| value.logical();
    &'m str => Text, |value| value.text(Tag::Text);
    Binary<'m> => Binary, |value| value.text(Tag::Binary).map(Binary);
}

/// A member of an ARRAY OF OPTIONAL.
impl<'m, T: Read<'m>> Read<'m> for Option<T> {
    fn read(value: Stored<'m>) -> Option<Self> {
        if value.tag() == Tag::Unset { Some(None) } else { T::read(value).map(Some) }
    }

    fn plain(self) -> Plain<'m> {
        self.map_or(Plain::Unset, T::plain)
    }
}

#[expect(missing_docs, reason = "hidden; the generated methods of the same names have the docs")]
impl<'m> Plain<'m> {
    pub fn as_str(self) -> Option<&'m str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_i64(self) -> Option<i64> {
        if let Self::Integer(integer) = self { Some(integer) } else { None }
    }

    pub fn as_f64(self) -> Option<f64> {
        if let Self::Real(real) = self { Some(real) } else { self.as_i64().map(|integer| integer as f64) }
    }

    pub fn as_bool(self) -> Option<bool> {
        if let Self::Logical(truth) = self { truth.known() } else { None }
    }

    pub fn as_instance(self) -> Option<Instance<'m>> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }
}

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unset => f.pad("$"),
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Logical(truth) => truth.fmt(f),
            Self::Text(text) | Self::Item(text) | Self::Binary(Binary(text)) => f.pad(text),
            Self::Instance(instance) => f.pad(&instance.brief()),
            Self::List(list) => f.pad(&crate::formats::value_text(list)),
        }
    }
}

/// The position of the variant of a SELECT that holds a value.
pub fn variant_of(value: Stored<'_>, select: &'static impl SelectTable) -> Option<usize> {
    select.position_for(value)
}

/// The name of the entity or type of a SELECT's variant.
pub fn variant_name(select: &'static dyn SelectTable, position: usize) -> &'static str {
    select.name_at(position)
}

/// A SELECT's variant, owned.
pub fn variant_value(select: &'static dyn SelectTable, (position, plain): (usize, Plain<'_>)) -> Value {
    let ty = select.member_at(position);
    let value = match plain {
        Plain::Instance(instance) => instance.id().into(),
        Plain::Unset => Value::Unset,
        Plain::Integer(integer) => integer.into(),
        Plain::Real(real) => real.into(),
        Plain::Logical(truth) if ty.underlying() == Type::Boolean => (truth == Logical::True).into(),
        Plain::Logical(truth) => truth.into(),
        Plain::Text(text) => text.into(),
        Plain::Binary(binary) => binary.into(),
        Plain::Item(item) => Value::Item(item.to_ascii_uppercase()),
        Plain::List(list) => list.to_value(ty),
    };
    if let Type::Named(_) = ty { Value::typed(select.name_at(position), value) } else { value }
}

/// The items of an ENUMERATION.
pub fn items(enumeration: &'static NamedType) -> &'static [&'static str] {
    match enumeration.definition() {
        Definition::Enumeration(items) => items,
        _ => unreachable!("the enum of an ENUMERATION is given the table of one, not {enumeration}"),
    }
}

/// The position of a value among the items of an ENUMERATION.
pub fn item_of(value: Stored<'_>, enumeration: &'static NamedType) -> Option<usize> {
    value.untyped().position_among(items(enumeration))
}

/// The one of `all` that an ENUMERATION calls `name`.
pub fn item_named<T: Copy>(all: &[T], enumeration: &'static NamedType, name: &str) -> Option<T> {
    all.get(items(enumeration).iter().position(|item| item.eq_ignore_ascii_case(name))?).copied()
}

/// As [`item_named`], with an error that suggests an item.
pub fn parse_item<T: Copy>(all: &[T], enumeration: &'static NamedType, name: &str) -> Result<T> {
    let unknown = || Error::unknown_name(name, enumeration.name(), items(enumeration).iter().copied());
    item_named(all, enumeration, name).ok_or_else(unknown)
}

/// An instance, or a view that dereferences to one in any number of steps.
pub trait Viewing<'m> {
    /// The instance.
    fn viewed(&self) -> Instance<'m>;
}

impl<'m> Viewing<'m> for Instance<'m> {
    #[inline]
    fn viewed(&self) -> Instance<'m> {
        *self
    }
}

impl<'m, V: Deref<Target: Viewing<'m>>> Viewing<'m> for V {
    #[inline]
    fn viewed(&self) -> Instance<'m> {
        (**self).viewed()
    }
}

/// The typed id of a view.
#[inline]
pub fn id<'m, E>(view: &impl Viewing<'m>) -> Id<E> {
    Id::new(view.viewed().id())
}

impl<'m> Instance<'m> {
    /// An explicit attribute's value, checked against its type, or `None` if it is unset.
    pub(crate) fn checked(self, owner: &Entity, index: u16) -> Result<Option<Stored<'m>>> {
        let position = self.slot_of(owner, index)?;
        let slot = &self.shape().slots[position];
        let value = match slot.derived {
            Some(derived) => Some(crate::rules::derive(self, derived)?),
            None => self.stored(position),
        };
        let value = value.filter(|value| value.tag() != Tag::Unset);
        if let Some(value) = value.filter(|_| self.is_faulty() && slot.derived.is_none()) {
            value
                .fits_slot(slot, Strictness::Readable)
                .map_err(|misfit| misfit.at(self.location(slot.name)))?;
        }
        Ok(value)
    }
}

pub(super) fn misread(instance: &Instance<'_>, member: Member, value: Option<Stored<'_>>) -> Error {
    let at = instance.location(member.name());
    let expected = member.ty();
    match (value, member) {
        (Some(value), _) => Error::WrongType { at, expected, found: value.brief() },
        (None, Member::Derived(..)) => Error::Indeterminate { at },
        (None, _) => Error::Unset { at },
    }
}

/// A mandatory explicit attribute.
#[inline]
pub fn mandatory<'m, T: Read<'m>>(view: &impl Viewing<'m>, owner: &'static Entity, index: u16) -> Result<T> {
    let instance = &view.viewed();
    let value = instance.checked(owner, index)?;
    value.and_then(T::read).ok_or_else(|| misread(instance, Member::Explicit(owner, index), value))
}

/// An optional explicit attribute.
#[inline]
pub fn optional<'m, T: Read<'m>>(
    view: &impl Viewing<'m>,
    owner: &'static Entity,
    index: u16,
) -> Result<Option<T>> {
    let instance = &view.viewed();
    let Some(value) = instance.checked(owner, index)? else { return Ok(None) };
    T::read(value).map(Some).ok_or_else(|| misread(instance, Member::Explicit(owner, index), Some(value)))
}

/// An attribute whose type is, or holds, GENERIC.
pub fn generic<'m>(view: &impl Viewing<'m>, owner: &'static Entity, index: u16) -> Result<Value> {
    let instance = &view.viewed();
    Ok(instance.checked(owner, index)?.map_or(Value::Unset, |value| value.to_value(Type::Generic)))
}

pub(super) fn computed<'m>(
    instance: &Instance<'m>,
    owner: &'static Entity,
    index: u16,
) -> Result<Stored<'m>> {
    let first = owner.own_derived()[usize::from(index)].first();
    crate::rules::derive(
        *instance,
        instance.shape().derived_as(first).ok_or_else(|| instance.wrong_entity(owner))?,
    )
}

/// A derived attribute.
pub fn derived<'m, T: Read<'m>>(view: &impl Viewing<'m>, owner: &'static Entity, index: u16) -> Result<T> {
    let instance = &view.viewed();
    let value = Some(computed(instance, owner, index)?).filter(|value| value.tag() != Tag::Unset);
    value.and_then(T::read).ok_or_else(|| misread(instance, Member::Derived(owner, index), value))
}

/// A derived attribute whose type is, or holds, GENERIC.
pub fn derived_generic<'m>(view: &impl Viewing<'m>, owner: &'static Entity, index: u16) -> Result<Value> {
    let instance = &view.viewed();
    Ok(computed(instance, owner, index)?.to_value(Type::Generic))
}

#[inline]
pub(super) fn declared(owner: &Entity, index: u16) -> &'static Inverse {
    &owner.own_inverses()[usize::from(index)]
}

/// An inverse that may have several members.
#[inline]
pub fn inverse<'m, V>(view: &impl Viewing<'m>, owner: &Entity, index: u16) -> Instances<'m, V> {
    let instance = &view.viewed();
    instance.members_of(declared(owner, index))
}

/// An inverse of at most one member.
pub fn optional_inverse<'m, V: View<'m>>(
    view: &impl Viewing<'m>,
    owner: &Entity,
    index: u16,
) -> Result<Option<V>> {
    let instance = &view.viewed();
    instance.check_upper_bound(declared(owner, index))?;
    Ok(inverse(instance, owner, index).next())
}

/// An inverse of exactly one member.
pub fn single_inverse<'m, V: View<'m>>(view: &impl Viewing<'m>, owner: &Entity, index: u16) -> Result<V> {
    let instance = &view.viewed();
    let at = || instance.location(declared(owner, index).name());
    let none = || Error::InverseBounds { at: at(), referrers: Vec::new(), lower: 1, upper: Some(1) };
    optional_inverse(instance, owner, index)?.ok_or_else(none)
}
