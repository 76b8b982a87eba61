//! Checks aggregates and inverses against their bounds, and aggregates for repeats.

use std::collections::HashSet;

use super::{Cell, Instance, Role, Stored, Tag};
use crate::reflect::{Aggregate, Inverse, Type};
use crate::{Error, Location, Result};

/// Up to this many members, comparing each pair is quicker than hashing.
const FEW_MEMBERS: usize = 16;

impl Stored<'_> {
    /// Calls `check` on each aggregate in the value, outer ones first.
    pub(crate) fn try_each_aggregate(
        self,
        ty: Type,
        check: &impl Fn(Self, &'static Aggregate) -> Result<()>,
    ) -> Result<()> {
        if let Some((own, value)) = self.typed() {
            let ty = if ty.aggregate().is_some() { ty } else { Type::Named(own) };
            return value.try_each_aggregate(ty, check);
        }
        let Some(aggregate) = ty.aggregate().filter(|_| self.tag() == Tag::List) else { return Ok(()) };
        check(self, aggregate)?;
        let mut nested = self.members().filter(|member| member.tag().is_compound());
        nested.try_for_each(|member| member.try_each_aggregate(aggregate.element(), check))
    }

    /// Whether this list's size is within bounds.
    #[inline]
    pub(crate) fn has_size_within(self, (lower, upper): (usize, Option<usize>)) -> bool {
        let len = self.members().len();
        len >= lower && upper.is_none_or(|upper| len <= upper)
    }

    pub(crate) fn check_size(self, (lower, upper): (usize, Option<usize>), at: Location) -> Result<()> {
        if self.has_size_within((lower, upper)) {
            return Ok(());
        }
        Err(Error::AggregateBounds { at, len: self.members().len(), lower, upper })
    }

    /// The first member of this list that repeats an earlier one, if its type forbids that.
    #[inline]
    pub(crate) fn forbidden_repeat(self, aggregate: &Aggregate) -> Option<Self> {
        if !aggregate.forbids_repeats() {
            return None;
        }
        let arena = self.arena();
        let members = arena.members(self.cell);
        let mut seen = (members.len() > FEW_MEMBERS).then(|| HashSet::with_capacity(members.len()));
        for (position, &cell) in members.iter().enumerate().filter(|&(_, &cell)| cell != Cell::UNSET) {
            let is_new = match &mut seen {
                Some(seen) => seen.insert(arena.key(cell)),
                None => members[..position].iter().all(|&earlier| arena.key(earlier) != arena.key(cell)),
            };
            if !is_new {
                return Some(self.space.value(cell));
            }
        }
        None
    }

    pub(crate) fn check_repeats(self, aggregate: &Aggregate, at: Location) -> Result<()> {
        match self.forbidden_repeat(aggregate) {
            Some(member) => Err(Error::Repeated { at, member: member.brief() }),
            None => Ok(()),
        }
    }
}

impl Instance<'_> {
    /// Checks that an inverse has no more members than its type allows.
    pub(crate) fn check_upper_bound(self, inverse: &Inverse) -> Result<()> {
        self.check_inverse(inverse, (0, inverse.bounds().1))
    }

    #[inline]
    pub(crate) fn check_inverse(self, inverse: &Inverse, bounds: (usize, Option<usize>)) -> Result<()> {
        let (lower, _) = bounds;
        if lower == 0 && self.store().links.plainly_lacks(self.index, Role::inverse(inverse)) {
            return Ok(());
        }
        self.count_against(inverse, bounds)
    }

    fn count_against(self, inverse: &Inverse, (lower, upper): (usize, Option<usize>)) -> Result<()> {
        let members = || self.members_of::<Instance>(inverse);
        let enough_to_tell = upper.map_or(lower, |upper| upper.saturating_add(1));
        let count = members().take(enough_to_tell).count();
        if count >= lower && upper.is_none_or(|upper| count <= upper) {
            return Ok(());
        }
        Err(Error::InverseBounds {
            at: self.location(inverse.name()),
            referrers: members().map(Instance::number).collect(),
            lower: lower.max(inverse.bounds().0),
            upper,
        })
    }
}
