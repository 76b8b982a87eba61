//! Logical operators, and those on whole aggregates.

use rustc_hash::FxHashSet;

use super::aggregate::Members;
use super::context::Cx;
use super::value::{Data, V};
use crate::Logical;
use crate::reflect::AggregateKind;

#[derive(Default)]
struct Matches<'a> {
    shared: Vec<V<'a>>,
    unmatched: Vec<V<'a>>,
}

fn holds_declared_aggregates(members: &Members<'_>) -> bool {
    members.declared.is_some_and(|declared| declared.element().aggregate().is_some())
}

impl<'a> Cx<'a> {
    /// Whether a rule's result is FALSE. One of another type must not pass for UNKNOWN.
    pub(crate) fn is_violation(&self, result: V<'a>) -> bool {
        if !matches!(result.data, Data::Logical(_) | Data::Indeterminate) {
            self.fail("its result is not a LOGICAL");
        }
        result.is_false()
    }

    /// NOT (12.4.1).
    pub fn not(&self, value: V<'a>) -> V<'a> {
        V::truth(value.logical().negated())
    }

    /// AND (12.4.2). The right operand is not evaluated where it cannot matter.
    pub fn and(&self, left: V<'a>, right: &dyn Fn() -> V<'a>) -> V<'a> {
        if left.is_false() { V::FALSE } else { V::truth(left.logical().min(right().logical())) }
    }

    /// OR (12.4.3), likewise.
    pub fn or(&self, left: V<'a>, right: &dyn Fn() -> V<'a>) -> V<'a> {
        if left.is_true() { V::TRUE } else { V::truth(left.logical().max(right().logical())) }
    }

    /// XOR (12.4.4).
    pub fn xor(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        left.logical()
            .known()
            .zip(right.logical().known())
            .map_or(V::UNKNOWN, |(left, right)| V::truth(left != right))
    }

    /// EXISTS (15.7).
    pub fn exists(&self, value: V<'a>) -> V<'a> {
        V::truth(!value.is_unset())
    }

    /// NVL (15.18).
    pub fn nvl(&self, value: V<'a>, substitute: V<'a>) -> V<'a> {
        if value.is_unset() { substitute } else { value }
    }

    /// As NVL, but the substitute is made only if it is needed.
    pub fn or_else(&self, value: V<'a>, substitute: &dyn Fn() -> V<'a>) -> V<'a> {
        if value.is_unset() { substitute() } else { value }
    }

    /// QUERY (12.6.7). An ARRAY keeps its indices, with `?` for the members that fail.
    pub fn query(&self, source: V<'a>, condition: &dyn Fn(V<'a>) -> V<'a>) -> V<'a> {
        let Some(members) = source.as_aggregate() else { return V::UNSET };
        let gap = (members.kind == Some(AggregateKind::Array)).then_some(V::UNSET);
        let passes = |member: &V<'a>| !member.is_unset() && condition(*member).is_true();
        let found: Vec<_> =
            self.each(members).filter_map(|member| Some(member).filter(passes).or(gap)).collect();
        let result = self.wrap(self.refilled(members, &found, found.len()));
        if let Some(trace) = self.trace.as_ref().filter(|_| self.depth.get() == 0) {
            trace.borrow_mut().found = (!found.is_empty()).then_some(result);
        }
        result
    }

    /// IN (12.2.3).
    pub fn is_in(&self, value: V<'a>, aggregate: V<'a>) -> V<'a> {
        let Some(members) = aggregate.as_aggregate().filter(|_| !value.is_unset()) else { return V::UNKNOWN };
        if self.find(members, value, |_| true).is_some() {
            return V::TRUE;
        }
        let may_have_gaps = members.kind.is_none_or(|kind| kind == AggregateKind::Array);
        if may_have_gaps && self.each(members).any(V::is_unset) { V::UNKNOWN } else { V::FALSE }
    }

    /// The first member that is the same as an earlier one.
    pub(crate) fn first_repeat(&self, aggregate: V<'a>) -> Option<V<'a>> {
        let members = aggregate.as_aggregate()?;
        let all = self.searchable(members);
        let is_repeat =
            |&(at, member): &(usize, V<'a>)| self.find(&all, member, |other| other < at).is_some();
        self.each(members).enumerate().find(is_repeat).map(|(_, member)| member)
    }

    /// VALUE_IN (15.28).
    pub fn value_in(&self, aggregate: V<'a>, value: V<'a>) -> V<'a> {
        let Some(members) = aggregate.as_aggregate().filter(|_| !value.is_unset()) else { return V::UNKNOWN };
        V::truth(
            self.each(members)
                .map(|member| self.equal(member, value).logical())
                .max()
                .unwrap_or(Logical::False),
        )
    }

    /// VALUE_UNIQUE (15.29).
    pub fn value_unique(&self, aggregate: V<'a>) -> V<'a> {
        let Some(members) = aggregate.as_aggregate() else { return V::UNKNOWN };
        let mut hashed: Vec<_> =
            self.each(members).map(|member| (self.hash_by_value(member), member)).collect();
        hashed.sort_by_key(|&(hash, _)| hash);
        let has_gap = hashed.iter().any(|(_, member)| member.is_unset());
        let mut result = if has_gap { Logical::Unknown } else { Logical::True };
        for group in hashed.chunk_by(|(one, _), (other, _)| one == other) {
            for (position, &(_, member)) in group.iter().enumerate() {
                for &(_, earlier) in group[..position].iter().take_while(|_| self.spend(1)) {
                    result = result.min(self.equal(earlier, member).logical().negated());
                    if result == Logical::False {
                        return V::FALSE;
                    }
                }
            }
        }
        V::truth(result)
    }

    /// Whether `operand` is a member for `aggregate`, rather than more members.
    fn is_member_for(&self, operand: V<'a>, aggregate: &Members<'a>) -> bool {
        let holds_aggregates =
            |members: &Members<'a>| match members.declared.map(|declared| declared.element()) {
                Some(element) if element != crate::reflect::Type::Generic => element.aggregate().is_some(),
                _ => members.len > 0 && self.member_at(members, 0).as_aggregate().is_some(),
            };
        operand
            .as_aggregate()
            .is_none_or(|other| other.len > 0 && holds_aggregates(aggregate) && !holds_aggregates(other))
    }

    /// `+`, where an operand is an aggregate (12.6.3).
    pub(super) fn union(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        let union = match (left.as_aggregate(), right.as_aggregate()) {
            (Some(members), _) if self.is_member_for(right, members) => self.joined(*members, right),
            (Some(members), Some(more))
                if !(holds_declared_aggregates(more) && self.is_member_for(left, more)) =>
            {
                let start = match members.kind {
                    Some(_) => *members,
                    None => self
                        .each(members)
                        .fold(self.refilled(more, &[], 0), |all, member| self.joined(all, member)),
                };
                self.each(more).fold(start, |all, member| self.joined(all, member))
            }
            (_, Some(members)) if members.is_unordered() => self.joined(*members, left),
            (_, Some(members)) => {
                let values: Vec<_> = std::iter::once(left).chain(self.each(members)).collect();
                self.refilled(members, &values, values.len())
            }
            _ => return V::UNSET,
        };
        self.wrap(union)
    }

    /// The members of `left`, by whether `right` has them. Each of `right` counts once.
    fn matched(&self, left: &'a Members<'a>, right: &'a Members<'a>) -> Matches<'a> {
        let mut right = self.searchable(right);
        right.declared = right.declared.or(left.declared);
        let mut taken = FxHashSet::default();
        let mut matches = Matches::default();
        for member in self.each(left) {
            match self.find(&right, member, |position| !taken.contains(&position)) {
                Some(position) => {
                    taken.insert(position);
                    matches.shared.push(member);
                }
                None => matches.unmatched.push(member),
            }
        }
        matches
    }

    /// `-`, where the left operand is an aggregate (12.6.4).
    pub(super) fn difference(&self, left: &'a Members<'a>, right: V<'a>) -> V<'a> {
        let right = if self.is_member_for(right, left) { self.aggregate(&[right]) } else { right };
        let right = right.as_aggregate().expect("what is no member for an aggregate is one itself");
        let rest = self.matched(left, right).unmatched;
        self.wrap(self.refilled(left, &rest, rest.len()))
    }

    /// `*` on aggregates (12.6.2).
    pub(super) fn intersection(&self, left: &'a Members<'a>, right: &'a Members<'a>) -> V<'a> {
        let is_set = [left.kind, right.kind].contains(&Some(AggregateKind::Set));
        let kind = if is_set { AggregateKind::Set } else { AggregateKind::Bag };
        self.collect(Some(kind), self.matched(left, right).shared)
    }

    /// `<=` on aggregates (12.6.5).
    pub(super) fn is_subset(&self, left: &'a Members<'a>, right: &'a Members<'a>) -> bool {
        left.len <= right.len && self.matched(left, right).unmatched.is_empty()
    }

    /// INSERT (16.1): the list with `member` after the first `position` members.
    pub fn insert(&self, list: V<'a>, member: V<'a>, position: V<'a>) -> V<'a> {
        let (Some(members), Some(position)) = (list.as_aggregate(), position.as_integer()) else {
            return V::UNSET;
        };
        match usize::try_from(position) {
            Ok(position) if position == members.len => self.wrap(self.pushed(*members, member)),
            Ok(position) if position < members.len => self.spliced(members, position..position, Some(member)),
            _ => self.fail("INSERT's position is out of range"),
        }
    }

    /// REMOVE (16.2): the list without the member at `position`, from 1.
    pub fn remove(&self, list: V<'a>, position: V<'a>) -> V<'a> {
        let (Some(members), Some(position)) = (list.as_aggregate(), position.as_integer()) else {
            return V::UNSET;
        };
        match usize::try_from(position) {
            Ok(position) if (1..=members.len).contains(&position) => {
                self.spliced(members, position - 1..position, None)
            }
            _ => self.fail("REMOVE's position is out of range"),
        }
    }

    fn spliced(
        &self,
        members: &'a Members<'a>,
        range: std::ops::Range<usize>,
        member: Option<V<'a>>,
    ) -> V<'a> {
        let mut values: Vec<_> = self.each(members).collect();
        if values.len() == members.len {
            values.splice(range, member);
        }
        self.wrap(self.refilled(members, &values, values.len()))
    }
}
