//! Puts an aggregate's members in order, and those of nested aggregates into their rows.
//!
//! ISO 10303-28 writes nested aggregates flat. The rows follow from each member's `pos`, from the
//! container's `arraySize`, from the bounds in the schema, or from the instance's other attributes.

use super::data::{Content, Data};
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
        let first_rank = *self.rank.get_or_insert(rank);
        self.are_alike &= rank == first_rank;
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
        if rank > 1
            && let Some(positions) = positions.of_all(&self.indices, members.len(), rank)
        {
            let mut placed: Vec<_> = positions.zip(members.iter().copied()).collect();
            placed.sort_by_key(|&(position, _)| position);
            return by_position(&placed, 0, &mut self.chunk.arena);
        }
        if positions.of_all(&self.indices, members.len(), 1).is_some() {
            self.sort_by_position(first_cell, positions.first_index, spelling.line);
        }
        if rank == 1 {
            return self.chunk.arena.push_list(Tag::List, &self.cells[first_cell..]);
        }
        self.cut_into_rows(aggregate, first_cell, spelling)
    }

    /// For members that each have one number as their `pos`.
    #[inline]
    fn sort_by_position(&mut self, first_cell: usize, first_index: usize, line: u32) {
        let members = &mut self.cells[first_cell..];
        let positions = &mut self.indices[first_index..];
        if !positions.is_sorted() {
            let mut placed: Vec<_> = positions.iter().copied().zip(members.iter().copied()).collect();
            placed.sort_by_key(|&(position, _)| position);
            for (place, (position, member)) in placed.into_iter().enumerate() {
                positions[place] = position;
                members[place] = member;
            }
        }
        if let Some(gap) = positions.windows(2).find(|pair| pair[0].abs_diff(pair[1]) > 1) {
            let message =
                || format!("no member lies between `pos` {} and {}; the rest move up", gap[0], gap[1]);
            self.faults.warn("position", message, line);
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
            let mut size = if has_sizes { Some(spelling.sizes[level]) } else { fixed_size(inner) };
            if size.is_none() && may_be_several_rows(inner, cells.len()) {
                size = self.implied_row_length(cells.len());
            }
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

    /// IFC's own examples do not mark the rows of a B-spline surface or of a load's locations. Their length
    /// follows from attributes that come earlier.
    #[cold]
    fn implied_row_length(&self, members: usize) -> Option<usize> {
        let instance = self.frames.iter().rev().find_map(|frame| match &frame.content {
            Content::Instance(instance) => Some(instance),
            _ => None,
        })?;
        let entity = instance.entity?;
        let arena = &self.chunk.arena;
        let argument = |name: &str| {
            let slot = entity.slots().iter().position(|slot| slot.name == name)?;
            Some(self.cells[instance.first_cell + slot])
        };
        let list =
            |name: &str| argument(name).filter(|cell| cell.has_tag(Tag::List)).map(|it| arena.members(it));
        let count = |cell: Cell| usize::try_from(arena.integer(cell)?).ok();
        let length = match entity.name() {
            "IfcBSplineSurfaceWithKnots" | "IfcRationalBSplineSurfaceWithKnots" => {
                // ISO 10303-42: there are as many knots as control points, plus the degree, plus one.
                let mut multiplicities = list("VMultiplicities")?.iter();
                let knots = multiplicities.try_fold(0usize, |sum, &it| sum.checked_add(count(it)?))?;
                knots.checked_sub(count(argument("VDegree")?)?)?.checked_sub(1)?
            }
            "IfcStructuralLoadConfiguration" => members.checked_div(list("Values")?.len())?,
            _ => return None,
        };
        (length > 0 && members.is_multiple_of(length)).then_some(length)
    }
}
