//! The reference index: for each instance, who refers to it and through what.
//!
//! Loading builds sorted arrays. The first edit that touches a target moves that target's links
//! into a B-tree, so reading costs in proportion to the answer and an edit is logarithmic.

mod role;
mod segment;

use std::collections::{BTreeMap, btree_map};

pub(crate) use role::Role;
pub(super) use role::each_role;
pub(super) use segment::{Aimed, SEGMENT_RECORDS, Segment};

use crate::base::{parallel, work};

/// A reference, seen from its target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    pub role: Role,
    pub source: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Links {
    loaded: Vec<Segment>,
    /// Whether a loaded target's links have moved to `edited`. Empty until the first edit.
    moved: Vec<bool>,
    /// How often each link occurs.
    edited: BTreeMap<Aimed, u32>,
}

impl Links {
    /// Joins segments, given the links that lead from each to the others.
    pub(super) fn new(mut loaded: Vec<Segment>, outgoing: Vec<Vec<Aimed>>) -> Self {
        let mut counts = vec![0; loaded.len()];
        for aimed in outgoing.iter().flatten() {
            counts[aimed.segment()] += 1;
        }
        let mut incoming: Vec<_> = counts.into_iter().map(Vec::with_capacity).collect();
        for aimed in outgoing.into_iter().flatten() {
            incoming[aimed.segment()].push(aimed);
        }
        parallel::map(loaded.iter_mut().zip(incoming).collect(), |(segment, more)| segment.merge(more));
        Self { loaded, ..Self::default() }
    }

    /// A target's links, unless they are in `edited`.
    #[inline]
    fn as_loaded(&self, target: u32) -> Option<&[Link]> {
        let target = target as usize;
        if self.moved.get(target) == Some(&true) {
            return None;
        }
        self.loaded.get(target / SEGMENT_RECORDS)?.links_to(target % SEGMENT_RECORDS)
    }

    fn between(&self, target: u32, first: Link, last: Link) -> Referrers<'_> {
        let Some(links) = self.as_loaded(target) else {
            let range = Aimed { target, link: first }..=Aimed { target, link: last };
            return Referrers::Edited(self.edited.range(range));
        };
        let links = &links[links.partition_point(|link| *link < first)..];
        Referrers::Loaded(&links[..links.partition_point(|link| *link <= last)])
    }

    /// Whether it is plain at a glance that no link to the target has this role, as for most
    /// targets and inverses.
    #[inline]
    pub fn plainly_lacks(&self, target: u32, role: Role) -> bool {
        self.as_loaded(target).is_some_and(|links| links.last().is_none_or(|last| last.role < role))
    }

    /// The links to a target in one role, in the order of their sources.
    #[inline]
    pub fn in_role(&self, target: u32, role: Role) -> Referrers<'_> {
        if self.plainly_lacks(target, role) {
            return Referrers::NONE;
        }
        self.between(target, Link { role, source: 0 }, Link { role, source: u32::MAX })
    }

    /// The links to a target through attributes.
    pub fn through_attributes(&self, target: u32) -> Referrers<'_> {
        let first = Link { role: Role::FIRST, source: 0 };
        let last = Link { role: Role::NO_SLOT, source: u32::MAX };
        self.between(target, first, last)
    }

    /// How often a link occurs.
    pub fn count(&self, target: u32, link: Link) -> u32 {
        self.between(target, link, link).next().map_or(0, |(_, count)| count)
    }

    fn make_editable(&mut self, target: u32) {
        let Some(links) = self.as_loaded(target) else { return };
        let counted: Vec<_> = Referrers::Loaded(links).collect();
        self.edited.extend(counted.into_iter().map(|(link, count)| (Aimed { target, link }, count)));
        self.moved.resize(self.loaded.len() * SEGMENT_RECORDS, false);
        self.moved[target as usize] = true;
    }

    /// Adds one occurrence, and says whether it is the first.
    pub(super) fn add(&mut self, target: u32, link: Link) -> bool {
        self.make_editable(target);
        let count = self.edited.entry(Aimed { target, link }).or_default();
        *count += 1;
        *count == 1
    }

    /// Drops one occurrence, and says whether it was the last.
    pub(super) fn remove(&mut self, target: u32, link: Link) -> bool {
        self.make_editable(target);
        let aimed = Aimed { target, link };
        let count = self.edited.get_mut(&aimed).expect("every stored reference has its links");
        *count -= 1;
        let was_last = *count == 0;
        if was_last {
            self.edited.remove(&aimed);
        }
        was_last
    }
}

/// Distinct links, each with how often it occurs.
#[derive(Clone)]
#[expect(private_interfaces, reason = "only the index makes these")]
pub(crate) enum Referrers<'a> {
    Loaded(&'a [Link]),
    Edited(btree_map::Range<'a, Aimed, u32>),
}

impl Referrers<'_> {
    pub const NONE: Self = Self::Loaded(&[]);
}

impl Iterator for Referrers<'_> {
    type Item = (Link, u32);

    #[inline]
    fn next(&mut self) -> Option<(Link, u32)> {
        work::count(1);
        match self {
            Self::Loaded(links) => {
                let first = *links.first()?;
                let count = links.iter().take_while(|&&link| link == first).count();
                *links = &links[count..];
                Some((first, count as u32))
            }
            Self::Edited(links) => links.next().map(|(aimed, &count)| (aimed.link, count)),
        }
    }
}
