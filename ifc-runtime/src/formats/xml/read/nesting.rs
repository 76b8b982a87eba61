//! Puts an aggregate's members in order, and those of nested aggregates into their rows.
//!
//! ISO 10303-28 writes nested aggregates flat. The rows follow from each member's `pos`, from the
//! container's `arraySize`, or from the bounds in the schema.

use super::data::Data;
use super::text::Spelling;
use crate::base::words::counted;
use crate::formats::xml::levels::{fixed_size, levels, may_be_several_rows, rank};
use crate::reflect::{Aggregate, Type};
use crate::store::{Arena, Cell, Tag};

/// The `pos` of an aggregate's members, whose numbers lie on a stack.
pub(super) struct Positions {
    pub first_index: usize,
    /// How many numbers the first has.
    rank: Option<usize>,
    /// Whether all have as many.
    are_alike: bool,
}

impl From<usize> for Positions {
    #[inline]
    fn from(first_index: usize) -> Self {
        Self { first_index, rank: None, are_alike: true }
    }
}

impl Positions {
    /// Takes the next member's.
    #[inline]
    pub fn add(&mut self, position: Option<&str>, indices: &mut Vec<i64>) {
        let before = indices.len();
        if let Some(position) = position {
            indices.extend(position.split_ascii_whitespace().map_while(|index| index.parse::<i64>().ok()));
        }
        let rank = indices.len() - before;
        self.are_alike &= *self.rank.get_or_insert(rank) == rank;
    }

    /// Each member's numbers, if all `count` members have `rank` of them.
    #[inline]
    fn of_all<'i>(
        &self,
        indices: &'i [i64],
        count: usize,
        rank: usize,
    ) -> Option<std::slice::Chunks<'i, i64>> {
        let indices = &indices[self.first_index..];
        let fit = self.are_alike && self.rank == Some(rank) && indices.len() == count * rank;
        fit.then(|| indices.chunks(rank))
    }
}

/// The list of members that are sorted by position, and agree in the first `level` numbers of it.
fn by_position(members: &[(&[i64], Cell)], level: usize, arena: &mut Arena) -> Cell {
    let is_innermost = members.first().is_none_or(|(position, _)| position.len() == level + 1);
    let cells: Vec<_> = if is_innermost {
        members.iter().map(|&(_, cell)| cell).collect()
    } else {
        let rows = members.chunk_by(|(one, _), (other, _)| one[level] == other[level]);
        rows.map(|row| by_position(row, level + 1, arena)).collect()
    };
    arena.push_list(Tag::List, &cells)
}

impl Data {
    /// The list of the cells from `first_cell` on.
    #[inline]
    pub(super) fn arrange(
        &mut self,
        aggregate: &'static Aggregate,
        first_cell: usize,
        positions: &Positions,
        spelling: &Spelling,
    ) -> Cell {
        let members = &self.cells[first_cell..];
        let are_rows = members.iter().all(|member| member.has_tag(Tag::List));
        let rank = if are_rows { 1 } else { rank(Type::Aggregate(aggregate)) };
        match positions.of_all(&self.indices, members.len(), rank) {
            Some(positions) if rank > 1 || !positions.clone().is_sorted() => {
                let mut placed: Vec<_> = positions.zip(members.iter().copied()).collect();
                placed.sort_by_key(|&(position, _)| position);
                by_position(&placed, 0, &mut self.chunk.arena)
            }
            _ if rank == 1 => self.chunk.arena.push_list(Tag::List, members),
            _ => self.cut_into_rows(aggregate, first_cell, spelling),
        }
    }

    fn cut_into_rows(
        &mut self,
        aggregate: &'static Aggregate,
        first_cell: usize,
        spelling: &Spelling,
    ) -> Cell {
        let ty = Type::Aggregate(aggregate);
        let levels: Vec<_> = levels(ty).collect();
        let has_sizes = spelling.sizes.len() == levels.len() && !spelling.sizes.contains(&0);
        let mut cells = self.cells.split_off(first_cell);
        for (level, inner) in levels.into_iter().enumerate().skip(1).rev() {
            let count = counted(cells.len(), "member");
            let size = if has_sizes { Some(spelling.sizes[level]) } else { fixed_size(inner) };
            match size {
                Some(size) if !cells.len().is_multiple_of(size) => {
                    let message = format!("{count} of a {ty} do not fill rows of {size}; the last is short");
                    self.faults.fault("rows", message, spelling.line);
                }
                None if may_be_several_rows(inner, cells.len()) => {
                    let message =
                        format!("nothing says where the rows of a {ty} end; its {count} are read as one");
                    self.faults.fault("rows", message, spelling.line);
                }
                _ => {}
            }
            let rows = cells.chunks(size.unwrap_or(usize::MAX));
            cells = rows.map(|row| self.chunk.arena.push_list(Tag::List, row)).collect();
        }
        self.chunk.arena.push_list(Tag::List, &cells)
    }
}
