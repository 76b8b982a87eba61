//! Tells a refusal that another release might not make from a mistake in every release.
//!
//! A program may pass over `Error::NotInRelease` as the mark of an older file, so a mistake must not hide in it.

use super::Releases;
use super::entity::MergedAttribute;
use crate::reflect::{Aggregate, Member, Type};
use crate::store::NESTING_LIMIT;
use crate::{Error, Location, Value};

/// No release holds NaN or an infinity.
pub(super) fn has_only_finite_reals(value: &Value) -> bool {
    match value.untyped() {
        Value::Real(real) => real.is_finite(),
        Value::List(members) => members.iter().all(has_only_finite_reals),
        _ => true,
    }
}

/// The aggregate that a type is, and those inside it. A type can contain itself.
fn levels(ty: Type) -> impl Iterator<Item = &'static Aggregate> {
    std::iter::successors(ty.aggregate(), |outer| outer.element().aggregate()).take(NESTING_LIMIT)
}

/// Whether some release lets the inverse at a location have more members than `upper`.
fn is_wider_somewhere(at: Location, upper: Option<usize>, releases: &Releases) -> bool {
    let entities = releases.schemas.iter().filter_map(|schema| schema.entity(at.entity));
    let mut inverses = entities.flat_map(|entity| entity.inverses()).filter(|it| it.name() == at.attribute);
    inverses.any(|inverse| inverse.bounds().1.is_none_or(|most| Some(most) > upper))
}

/// `own` is what the attribute is in the release that gave the error.
pub(super) fn is_due_to_release(
    error: &Error,
    attribute: &MergedAttribute,
    own: Member,
    releases: &Releases,
) -> bool {
    // Each level of the attribute's aggregates, beside the same level in every release.
    let mut pairs = attribute.sources.iter().flat_map(|it| levels(own.ty()).zip(levels(it.member().ty())));
    match *error {
        // The merged types let through only what some release takes.
        Error::Unset { .. }
        | Error::WrongType { .. }
        | Error::UnknownName { .. }
        | Error::ReadOnly { .. } => true,
        Error::AggregateBounds { len, lower, upper, .. } => pairs.any(|(own, other)| {
            let (least, most) = other.size_bounds();
            own.size_bounds() == (lower, upper) && least <= len && most.is_none_or(|most| len <= most)
        }),
        Error::Repeated { .. } => pairs.any(|(own, other)| own.forbids_repeats() && !other.forbids_repeats()),
        Error::InverseBounds { at, upper, .. } => is_wider_somewhere(at, upper, releases),
        _ => false,
    }
}
