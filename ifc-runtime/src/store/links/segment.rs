//! The loaded links of a run of targets, in one sorted array.
//!
//! Most references lead to a record nearby. The thread that checks a run of records can therefore
//! sort most of their links at once, while they are in its cache, and only the rest wait in memory.

use std::ops::Range;

use super::Link;

/// The records of one segment.
pub(in crate::store) const SEGMENT_RECORDS: usize = 1 << 12;

/// A link with the index of its target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::store) struct Aimed {
    pub target: u32,
    pub link: Link,
}

impl Aimed {
    pub fn segment(&self) -> usize {
        self.target as usize / SEGMENT_RECORDS
    }

    fn position(&self) -> usize {
        self.target as usize % SEGMENT_RECORDS
    }
}

#[derive(Clone)]
pub(in crate::store) struct Segment {
    /// Where each target's links start, and then where the last one's end.
    starts: Vec<u32>,
    /// Sorted by target, role and source. A repeated reference is repeated here.
    links: Vec<Link>,
}

impl Segment {
    /// Sorts the links to a run of `targets` records, by counting.
    pub fn new(targets: usize, aimed: &[Aimed]) -> Self {
        let mut starts = vec![0_u32; targets + 1];
        for it in aimed {
            starts[it.position()] += 1;
        }
        // Each entry becomes the end of its target's links, and then moves down as they are placed.
        let mut total = 0;
        for entry in &mut starts {
            total += *entry;
            *entry = total;
        }
        let mut links = vec![Link::default(); aimed.len()];
        for it in aimed.iter().rev() {
            let start = &mut starts[it.position()];
            *start -= 1;
            links[*start as usize] = it.link;
        }
        for bounds in starts.windows(2) {
            let of_target = &mut links[bounds[0] as usize..bounds[1] as usize];
            if !of_target.is_sorted() {
                of_target.sort_unstable();
            }
        }
        Self { starts, links }
    }

    /// Adds the links that come from other segments.
    pub fn merge(&mut self, mut more: Vec<Aimed>) {
        if more.is_empty() {
            return;
        }
        more.sort_unstable();
        let mut links = Vec::with_capacity(self.links.len() + more.len());
        let mut copied = 0;
        for group in more.chunk_by(|one, other| one.target == other.target) {
            let own = self.range(group[0].position()).expect("a link's target is a record");
            links.extend_from_slice(&self.links[copied..own.end]);
            copied = own.end;
            let first = links.len() - own.len();
            links.extend(group.iter().map(|it| it.link));
            // This sort is quick on two sorted runs.
            links[first..].sort();
        }
        links.extend_from_slice(&self.links[copied..]);
        self.links = links;

        let mut added = 0;
        for (position, start) in self.starts.iter_mut().enumerate() {
            added += more[added..].iter().take_while(|it| it.position() < position).count();
            *start += added as u32;
        }
    }

    #[inline]
    fn range(&self, position: usize) -> Option<Range<usize>> {
        let end = *self.starts.get(position + 1)?;
        Some(self.starts[position] as usize..end as usize)
    }

    /// The links to the target at a position in the segment, if it has that many.
    #[inline]
    pub fn links_to(&self, position: usize) -> Option<&[Link]> {
        Some(&self.links[self.range(position)?])
    }
}
