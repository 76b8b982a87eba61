//! Removing instances, without leaving a reference to them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::journal::Argument;
use super::transaction::SizeCheck;
use super::{Cell, Link, Role, Store, Tag};
use crate::base::work;
use crate::reflect::{Aggregate, AggregateKind, Slot, Type};
use crate::{Error, InstanceId, Result};

/// What becomes of the instances that refer to one that is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Removal {
    /// Nothing is removed while another instance refers to it.
    Refuse,
    /// Optional attributes are unset, and aggregates lose the member. If a referrer would lack a
    /// mandatory value, or fall below an aggregate's bounds, nothing is removed.
    Detach,
    /// As `Detach`, but such a referrer is removed too, and so on.
    Cascade,
}

/// What one attribute of a referrer loses.
#[derive(Clone, Copy)]
struct Loss {
    references: usize,
    /// One of the instances.
    target: u32,
}

type Doomed = FxHashSet<u32>;

/// Whether each reference in the aggregate is a member by itself, and can simply go.
fn is_flat(aggregate: &Aggregate) -> bool {
    let is_scalar = |ty: Type| ty.aggregate().is_none() && ty != Type::Generic;
    let choices = aggregate.element().select().map_or(&[][..], |select| select.types());
    aggregate.kind() != AggregateKind::Array
        && is_scalar(aggregate.element())
        && choices.iter().all(|&ty| is_scalar(Type::Named(ty)))
}

impl Store {
    /// Removes an instance. Returns the ids of all that went, which are stale from now on.
    pub fn remove(&mut self, id: impl Into<InstanceId>, policy: Removal) -> Result<Vec<InstanceId>> {
        self.remove_all([id], policy)
    }

    /// Removes several instances at once, rewriting each aggregate that holds any of them once.
    /// References among them do not count. Returns the ids of all that went.
    pub fn remove_all<I: Into<InstanceId>>(
        &mut self,
        ids: impl IntoIterator<Item = I>,
        policy: Removal,
    ) -> Result<Vec<InstanceId>> {
        let indices = ids.into_iter().map(|id| self.index_of(id.into())).collect::<Result<Vec<_>>>()?;
        self.transaction(|store| store.remove_indices(indices, policy))
    }

    fn remove_indices(&mut self, mut order: Vec<u32>, policy: Removal) -> Result<Vec<InstanceId>> {
        let mut doomed = Doomed::with_capacity_and_hasher(order.len(), Default::default());
        order.retain(|&index| doomed.insert(index));
        let mut losses = BTreeMap::<Link, Loss>::new();
        let mut examined = 0;
        while examined < order.len() {
            let mut touched = Vec::new();
            for &target in &order[examined..] {
                for (link, count) in
                    self.links.through_attributes(target).filter(|(link, _)| !doomed.contains(&link.source))
                {
                    if policy == Removal::Refuse {
                        return Err(self.referenced(link, target));
                    }
                    losses.entry(link).or_insert(Loss { references: 0, target }).references += count as usize;
                    touched.push(link);
                }
            }
            examined = order.len();
            if policy == Removal::Cascade {
                touched.sort_unstable();
                touched.dedup();
                for link in touched {
                    if !doomed.contains(&link.source) && !self.can_bear(link, losses[&link], &doomed) {
                        doomed.insert(link.source);
                        order.push(link.source);
                    }
                }
            }
        }
        for (&link, &loss) in losses.iter().filter(|(link, _)| !doomed.contains(&link.source)) {
            self.detach(link, loss, &doomed)?;
        }
        order.iter().for_each(|&index| self.remove_record(index));
        Ok(order.into_iter().map(|index| self.id_at(index)).collect())
    }

    /// The slot that a link goes through, and its argument.
    fn slot_behind(&self, link: Link) -> Option<(Slot, Argument)> {
        let (owner, index) = Some(link.role).filter(|&role| role != Role::NO_SLOT)?.parts();
        let shape = self.records.shape_at(link.source);
        let slot = shape.slot_of(self.schema().entities()[owner], index)?;
        let place = self.records.place_of(&self.records.table[link.source as usize], shape, slot)?;
        Some((shape.slots[slot].clone(), Argument { index: link.source, slot: Some(slot), place }))
    }

    fn referenced(&self, link: Link, target: u32) -> Error {
        let attribute = self.slot_behind(link).map_or("", |(slot, _)| slot.name);
        Error::Referenced { at: self.at(link.source).location(attribute), number: self.at(target).number() }
    }

    /// Whether a referrer stays valid without the doomed instances.
    fn can_bear(&mut self, link: Link, loss: Loss, doomed: &Doomed) -> bool {
        let Some((slot, argument)) = self.slot_behind(link) else { return true };
        let value = self.records.arena.cells[argument.place];
        let len = self.records.arena.members(value).len();
        if slot.ty().aggregate().is_some_and(|it| is_flat(it) && len > loss.references + it.size_bounds().0) {
            return true;
        }
        let mark = self.records.arena.mark();
        let is_valid = self.pruned(value, slot.ty(), doomed).map_or(slot.optional, |rest| {
            let rest = self.space().value(rest);
            let at = self.at(link.source).location(slot.name);
            let too_few =
                |list: super::Stored, it: &Aggregate| list.check_size((it.size_bounds().0, None), at);
            slot.types().all(|ty| rest.try_each_aggregate(ty, &too_few).is_ok())
        });
        self.records.arena.truncate(mark);
        is_valid
    }

    fn detach(&mut self, link: Link, loss: Loss, doomed: &Doomed) -> Result<()> {
        let Some((slot, argument)) = self.slot_behind(link) else {
            for argument in self.arguments_at(link.source).into_iter().filter(|it| it.slot.is_none()) {
                let rest = self.pruned(self.records.arena.cells[argument.place], Type::Generic, doomed);
                self.replace(argument, rest.unwrap_or(Cell::UNSET));
            }
            return Ok(());
        };
        let value = self.records.arena.cells[argument.place];
        let position = argument.slot.expect("the link has a slot");
        let is_list = value.tag() == Tag::List;
        let len = self.records.arena.members(value).len();
        let flat = slot.ty().aggregate().is_some_and(is_flat);
        if flat
            && is_list
            && len > 1
            && loss.references == 1
            && let Some(found) = self.find_member(link.source, &slot, value, Cell::reference(loss.target))
        {
            self.take_member(argument, found);
            return Ok(());
        }
        let whole = SizeCheck::whole(link.source, position);
        let was_in_bounds = self.check_sizes(whole).is_ok();
        let rest = match self.pruned(value, slot.ty(), doomed) {
            Some(rest) => rest,
            None if slot.optional => Cell::UNSET,
            // The bounds refuse this, unless the transaction goes on to fill the list again.
            None if is_list => self.records.arena.push_list(Tag::List, &[]),
            None => return Err(self.referenced(link, loss.target)),
        };
        self.replace(argument, rest);
        self.defer(if was_in_bounds { whole } else { SizeCheck::outer(link.source, position, len) });
        Ok(())
    }

    /// A value without the doomed instances, or `None` if nothing of it can stay.
    fn pruned(&mut self, value: Cell, ty: Type, doomed: &Doomed) -> Option<Cell> {
        work::count(1);
        let tag = value.tag();
        if !tag.is_compound() {
            return Some(value).filter(|_| tag != Tag::Reference || !doomed.contains(&value.place()));
        }
        if let Some((own, inner)) = self.space().value(value).typed().map(|(own, inner)| (own, inner.cell)) {
            let rest = self.pruned(inner, Type::Named(own), doomed)?;
            return Some(if rest == inner { value } else { self.records.arena.push_typed(own.index, rest) });
        }
        let aggregate = ty.aggregate();
        let element = aggregate.map_or(Type::Generic, Aggregate::element);
        let gap = aggregate.is_some_and(Aggregate::is_optional).then_some(Cell::UNSET);
        let places = self.records.arena.places_in(value);
        let rest: Vec<_> = places
            .filter_map(|it| self.pruned(self.records.arena.cells[it], element, doomed).or(gap))
            .collect();
        if rest == self.records.arena.members(value) {
            return Some(value);
        }
        let may_be_empty = aggregate.is_none_or(|aggregate| aggregate.size_bounds().0 == 0);
        (may_be_empty || !rest.is_empty()).then(|| self.records.arena.push_list(tag, &rest))
    }
}
