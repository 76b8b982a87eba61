//! Typed ids.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::{EntityType, Is};
use crate::{InstanceId, Value};

/// The id of an instance of the entity `E` or of a subtype. Each entity has an alias, such as
/// `IfcWallId`. It means nothing in another model, nor after a removal.
pub struct Id<E>(InstanceId, PhantomData<fn() -> E>);

impl<E> Id<E> {
    #[inline]
    pub(crate) fn new(id: InstanceId) -> Self {
        Self(id, PhantomData)
    }

    /// The same instance, as one of a supertype.
    pub fn upcast<T: EntityType>(self) -> Id<T>
    where
        E: Is<T>,
    {
        Id::new(self.0)
    }
}

impl<E> From<Id<E>> for InstanceId {
    #[inline]
    fn from(id: Id<E>) -> Self {
        id.0
    }
}

impl<E> From<Id<E>> for Value {
    fn from(id: Id<E>) -> Self {
        Self::Ref(id.into())
    }
}

impl<E> From<&Id<E>> for InstanceId {
    fn from(id: &Id<E>) -> Self {
        id.0
    }
}

impl From<&InstanceId> for InstanceId {
    fn from(id: &InstanceId) -> Self {
        *id
    }
}

impl<E> Clone for Id<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Id<E> {}

/// Ids of one instance are equal, whichever of its entities they name.
impl<E, F> PartialEq<Id<F>> for Id<E> {
    fn eq(&self, other: &Id<F>) -> bool {
        self.0 == other.0
    }
}

impl<E> PartialEq<InstanceId> for Id<E> {
    fn eq(&self, other: &InstanceId) -> bool {
        self.0 == *other
    }
}

impl<E> PartialEq<Id<E>> for InstanceId {
    fn eq(&self, other: &Id<E>) -> bool {
        *self == other.0
    }
}

impl<E> Eq for Id<E> {}

impl<E> PartialOrd for Id<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<E> Ord for Id<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<E> Hash for Id<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<E: EntityType> fmt::Debug for Id<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Id<{}>({}:{})", E::entity(), self.0.model, self.0.index)
    }
}
