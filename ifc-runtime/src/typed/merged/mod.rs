//! Views that work on a model of any of several releases.
//!
//! A merged module has no model of its own kind. Its tables lead, by address and position, to what a
//! declaration is in each release, and the release's own tables do the rest.

pub mod entity;
pub mod read;
mod refusal;
pub mod select;
pub mod write;

use std::marker::PhantomData;

use self::entity::MergedEntity;
use self::select::MemberType;
use super::{Model, SchemaType};
use crate::reflect::Schema;

/// What a merged module says of itself as a whole.
pub struct Releases {
    /// Oldest first.
    pub schemas: &'static [&'static Schema],
    /// The members of selects that some release calls otherwise, or whose name it gives to another type.
    pub respelt_types: &'static [&'static MemberType],
}

/// The releases of a merged module, as a type.
pub trait ReleaseSet: 'static {
    /// Their tables. In Rust 1.88 no constant may lead to them, since they hold caches.
    fn releases() -> &'static Releases;
}

/// A schema that has been merged with others.
pub trait Release: SchemaType {
    /// All of them.
    type Set: ReleaseSet;
}

/// A merged module's `Schema`. As a type of this crate it can never be a [`Release`], which is what
/// lets the conversions below stand beside those of a type to itself.
pub struct Merged<S>(PhantomData<S>);

impl<S: ReleaseSet> SchemaType for Merged<S> {
    type Table = MergedEntity;

    #[inline]
    fn schema() -> &'static Schema {
        S::releases().schemas.last().expect("a merged module has releases")
    }

    fn schemas() -> Vec<&'static Schema> {
        S::releases().schemas.to_vec()
    }
}

/// A release's model as the merged module's. Nothing is copied, and ids stay valid.
impl<R: Release> From<Model<R>> for Model<Merged<R::Set>> {
    fn from(model: Model<R>) -> Self {
        model.retyped()
    }
}

/// The way back. A model of another release is returned as the error, so that it is not lost.
impl<R: Release> TryFrom<Model<Merged<R::Set>>> for Model<R> {
    type Error = Model<Merged<R::Set>>;

    fn try_from(model: Model<Merged<R::Set>>) -> Result<Self, Self::Error> {
        if model.schema() == R::schema() { Ok(model.retyped()) } else { Err(model) }
    }
}
