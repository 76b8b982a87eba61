//! The values that rules compute with.

use super::aggregate::Members;
use super::argument::OwnTypes;
use crate::Logical;
use crate::reflect::{NamedType, Shape};

/// A value of any type, and the most specific named type that it is known to have.
#[derive(Clone, Copy)]
pub struct V<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) ty: Option<&'static NamedType>,
    pub(crate) own_types: OwnTypes,
}

#[derive(Clone, Copy)]
pub(crate) enum Data<'a> {
    Indeterminate,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Text(&'a str),
    /// A binary, as `0` and `1` characters.
    Bits(&'a str),
    /// In upper case.
    Item(&'a str),
    /// A record of the model.
    Instance(u32),
    Constructed(&'a Constructed<'a>),
    Aggregate(&'a Members<'a>),
}

/// An instance that a rule made. It never changes: assigning to an attribute makes another.
pub(crate) struct Constructed<'a> {
    pub shape: &'a Shape,
    /// One for each slot.
    pub values: &'a [V<'a>],
}

impl<'a> V<'a> {
    pub const UNSET: Self = Self::new(Data::Indeterminate);
    pub const TRUE: Self = Self::new(Data::Logical(Logical::True));
    pub const FALSE: Self = Self::new(Data::Logical(Logical::False));
    pub const UNKNOWN: Self = Self::new(Data::Logical(Logical::Unknown));

    pub(crate) const fn new(data: Data<'a>) -> Self {
        Self { data, ty: None, own_types: OwnTypes::UNCHANGED }
    }

    pub fn integer(integer: i64) -> Self {
        Self::new(Data::Integer(integer))
    }

    pub fn real(real: f64) -> Self {
        Self::new(Data::Real(real))
    }

    pub fn text(text: &'a str) -> Self {
        Self::new(Data::Text(text))
    }

    pub fn bits(bits: &'a str) -> Self {
        Self::new(Data::Bits(bits))
    }

    pub fn item(ty: Option<&'static NamedType>, item: &'a str) -> Self {
        Self { ty, ..Self::new(Data::Item(item)) }
    }

    pub fn is_true(self) -> bool {
        self.logical() == Logical::True
    }

    pub fn is_false(self) -> bool {
        self.logical() == Logical::False
    }

    pub(crate) fn truth(truth: impl Into<Logical>) -> Self {
        Self::new(Data::Logical(truth.into()))
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::integer(count as i64)
    }

    pub(crate) fn is_unset(self) -> bool {
        matches!(self.data, Data::Indeterminate)
    }

    /// Anything but a logical counts as UNKNOWN.
    pub(crate) fn logical(self) -> Logical {
        if let Data::Logical(truth) = self.data { truth } else { Logical::Unknown }
    }

    pub(crate) fn as_real(self) -> Option<f64> {
        match self.data {
            Data::Real(real) => Some(real),
            Data::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// An integer, or a real that is one.
    pub(crate) fn as_integer(self) -> Option<i64> {
        match self.data {
            Data::Integer(integer) => Some(integer),
            Data::Real(real) if real.fract() == 0.0 && real.abs() < i64::MAX as f64 => Some(real as i64),
            _ => None,
        }
    }

    pub(crate) fn as_text(self) -> Option<&'a str> {
        if let Data::Text(text) = self.data { Some(text) } else { None }
    }

    pub(crate) fn as_aggregate(self) -> Option<&'a Members<'a>> {
        if let Data::Aggregate(members) = self.data { Some(members) } else { None }
    }
}

impl Logical {
    pub(crate) fn negated(self) -> Self {
        self.known().map_or(self, |truth| (!truth).into())
    }
}
