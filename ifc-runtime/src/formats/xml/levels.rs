//! What the reader and the writer both ask of a type, above all of its nested aggregates.

use crate::reflect::{Aggregate, Type};

/// An aggregate and those inside it, from the outermost in.
pub(super) fn levels(ty: Type) -> impl Iterator<Item = &'static Aggregate> {
    // A defined type may be an aggregate of itself.
    let levels = std::iter::successors(ty.aggregate(), |outer| outer.element().aggregate());
    levels.take(super::VALUE_NESTING_LIMIT)
}

/// How many aggregates a type has inside each other.
#[inline]
pub(super) fn rank(ty: Type) -> usize {
    levels(ty).count()
}

/// The type of the members of the innermost aggregate, or else the type itself.
#[inline]
pub(super) fn innermost(ty: Type) -> Type {
    levels(ty).last().map_or(ty, Aggregate::element)
}

/// The size of an aggregate, if the schema allows only one.
pub(super) fn fixed_size(aggregate: &Aggregate) -> Option<usize> {
    let (lower, upper) = aggregate.size_bounds();
    upper.filter(|&upper| upper == lower && upper > 0)
}

/// Whether so many members could fill more than one row of a type that does not fix its size.
pub(super) fn may_be_several_rows(row: &Aggregate, members: usize) -> bool {
    members / 2 >= row.size_bounds().0.max(1)
}

/// Whether a value that is no instance is stored under the name of its own type where this one is
/// due. Where an instance is due, that lets the loader say what was found instead.
#[inline]
pub(super) fn is_labelled_in(ty: Type) -> bool {
    matches!(ty.underlying(), Type::Generic | Type::Entity(_)) || ty.select().is_some()
}
