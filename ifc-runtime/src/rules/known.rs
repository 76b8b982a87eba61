//! The values of derived attributes that outlive their evaluation.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::value::{Data, V};
use crate::Logical;
use crate::reflect::{Derived, NamedType};

/// An evaluation of more steps is kept for good, so that a long chain is walked once.
const WORTH_KEEPING: u64 = 32;
/// Cheap values are kept until another takes their place. Neighbours in a file mostly ask about the
/// same few instances, as the faces of a solid do about its points.
const RECENT_PLACES: usize = 64;

/// A derived attribute of the record at an index.
pub(super) type Key = (u32, &'static Derived);

/// A value that borrows nothing.
#[derive(Clone, Copy)]
struct Scalar {
    data: ScalarData,
    ty: Option<&'static NamedType>,
}

#[derive(Clone, Copy)]
enum ScalarData {
    Indeterminate,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Instance(u32),
}

impl Scalar {
    fn of(value: V<'_>) -> Option<Self> {
        let data = match value.data {
            Data::Indeterminate => ScalarData::Indeterminate,
            Data::Integer(integer) => ScalarData::Integer(integer),
            Data::Real(real) => ScalarData::Real(real),
            Data::Logical(truth) => ScalarData::Logical(truth),
            Data::Instance(index) => ScalarData::Instance(index),
            _ => return None,
        };
        Some(Self { data, ty: value.ty })
    }

    #[inline]
    fn value<'a>(self) -> V<'a> {
        let data = match self.data {
            ScalarData::Indeterminate => Data::Indeterminate,
            ScalarData::Integer(integer) => Data::Integer(integer),
            ScalarData::Real(real) => Data::Real(real),
            ScalarData::Logical(truth) => Data::Logical(truth),
            ScalarData::Instance(index) => Data::Instance(index),
        };
        V { ty: self.ty, ..V::new(data) }
    }
}

pub(super) struct KnownValues {
    costly: RefCell<FxHashMap<Key, Scalar>>,
    recent: [Cell<Option<(Key, Scalar)>>; RECENT_PLACES],
}

impl Default for KnownValues {
    fn default() -> Self {
        Self { costly: RefCell::default(), recent: [const { Cell::new(None) }; RECENT_PLACES] }
    }
}

impl KnownValues {
    #[inline]
    fn place_of(&self, (index, _): Key) -> &Cell<Option<(Key, Scalar)>> {
        &self.recent[index as usize % RECENT_PLACES]
    }

    #[inline]
    pub fn recent<'a>(&self, key: Key) -> Option<V<'a>> {
        let (kept_for, scalar) = self.place_of(key).get()?;
        (kept_for == key).then(|| scalar.value())
    }

    pub fn costly<'a>(&self, key: Key) -> Option<V<'a>> {
        self.costly.borrow().get(&key).map(|scalar| scalar.value())
    }

    /// Keeps a value that took this many steps, if it is a scalar.
    pub fn keep(&self, key: Key, value: V<'_>, steps: u64) {
        let Some(scalar) = Scalar::of(value) else { return };
        if steps > WORTH_KEEPING {
            self.costly.borrow_mut().insert(key, scalar);
        } else {
            self.place_of(key).set(Some((key, scalar)));
        }
    }
}
