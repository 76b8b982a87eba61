//! Fills in the forward attributes that a file states only from the other side.
//!
//! An instance in an inverse's element refers to the instance around that. It may be there as a
//! reference and be defined anywhere, so this waits for the end of the file.

use std::collections::{HashMap, HashSet};

use super::faults::Faults;
use super::ids::{Key, Numbering};
use crate::Result;
use crate::reflect::{Inverse, Schema, Slot};
use crate::store::{Cell, Chunk, Tag};

/// An instance in an inverse's element.
pub(super) struct Mention {
    pub inverse: &'static Inverse,
    /// The instance that has the inverse.
    pub owner: Key,
    pub member: Key,
    pub line: u32,
}

#[derive(Default)]
pub(super) struct Inverses {
    mentions: Vec<Mention>,
    /// The order that the members of an instance's slot had when the file was written.
    orders: HashMap<(Key, usize), Vec<u64>>,
}

/// What the mentions of one instance say of one of its slots.
struct Filling<'a> {
    record: usize,
    slot: usize,
    definition: &'static Slot,
    /// The numbers of the instances that it refers to, each with its mention.
    owners: Vec<(u64, &'a Mention)>,
}

impl Inverses {
    pub fn add(&mut self, mention: Mention) {
        self.mentions.push(mention);
    }

    pub fn set_order(&mut self, instance: Key, slot: usize, order: Vec<u64>) {
        self.orders.insert((instance, slot), order);
    }

    /// `chunk` has all the file's records, with their numbers.
    pub fn fill_in(
        mut self,
        chunk: &mut Chunk,
        schema: &'static Schema,
        numbering: &Numbering,
        faults: &mut Faults,
    ) -> Result<()> {
        self.mentions.sort_by_key(|mention| numbering.number_of(mention.member));
        let of_members: Vec<_> = self.mentions.chunk_by(|one, other| one.member == other.member).collect();
        let numbers: Vec<_> = of_members.iter().map(|it| numbering.number_of(it[0].member)).collect();
        let records = chunk.positions_of(&numbers);
        for (mentions, record) in of_members.into_iter().zip(records) {
            for filling in fillings(mentions, record, chunk, schema, numbering, faults) {
                let order = self.orders.get(&(mentions[0].member, filling.slot));
                filling.apply(order, chunk, faults);
                chunk.check_room()?;
            }
        }
        faults.within = None;
        Ok(())
    }
}

/// Sorts the mentions of one instance by slot, and reports those that fit none.
fn fillings<'a>(
    mentions: &'a [Mention],
    record: Option<usize>,
    chunk: &Chunk,
    schema: &'static Schema,
    numbering: &Numbering,
    faults: &mut Faults,
) -> Vec<Filling<'a>> {
    let entity = record.and_then(|record| chunk.entity_of(record, schema));
    let mut fillings = Vec::<Filling<'_>>::new();
    for mention in mentions {
        let forward = mention.inverse.forward_member();
        let slot = entity.and_then(|it| it.shape().slot_of(forward.entity(), forward.position()));
        let (Some(record), Some(entity), Some(slot)) = (record, entity, slot) else {
            let inverse = mention.inverse;
            let member = numbering.number_of(mention.member);
            let cause =
                if record.is_some() { format!("no {}", inverse.source()) } else { "not defined".to_owned() };
            faults.within = Some(mention.owner);
            faults.loss("inverse", format!("{inverse} holds #{member}, which is {cause}"), mention.line);
            continue;
        };
        let owner = (numbering.number_of(mention.owner), mention);
        match fillings.iter_mut().find(|filling| filling.slot == slot) {
            Some(filling) => filling.owners.push(owner),
            None => fillings.push(Filling {
                record,
                slot,
                definition: &entity.slots()[slot],
                owners: vec![owner],
            }),
        }
    }
    fillings
}

impl Filling<'_> {
    fn apply(mut self, order: Option<&Vec<u64>>, chunk: &mut Chunk, faults: &mut Faults) {
        // A record with too few arguments takes no more, like one whose attribute is derived.
        let given = chunk.arguments(self.record).get(self.slot).copied().unwrap_or(Cell::DERIVED);
        let mut known = HashSet::new();
        chunk.each_number(given, &mut |number| {
            known.insert(number);
        });
        self.owners.retain(|&(owner, _)| known.insert(owner));
        let is_aggregate = self.definition.declared.aggregate().is_some();
        let is_open = given == Cell::UNSET || is_aggregate && given.has_tag(Tag::List);
        let taken = match (is_open, is_aggregate) {
            (false, _) => 0,
            (true, false) => 1,
            (true, true) => self.owners.len(),
        };
        for &(owner, mention) in self.owners.iter().skip(taken) {
            let name = self.definition.name;
            let message = format!("{} of #{owner} holds it, but its {name} is another", mention.inverse);
            faults.within = Some(mention.member);
            faults.loss("inverse", message, mention.line);
        }
        let mut owners: Vec<_> = self.owners.iter().take(taken).map(|&(owner, _)| owner).collect();
        // An order of other members is left over from before somebody edited the file.
        if let Some(order) = order.filter(|order| is_permutation(order, &owners)) {
            owners.clone_from(order);
        }
        let mut cells = chunk.members(given).to_vec();
        cells.extend(owners.iter().map(|&owner| chunk.arena.push_number(owner)));
        match (&owners[..], is_aggregate) {
            ([], _) => {}
            (_, false) => chunk.set_argument(self.record, self.slot, cells[0]),
            (_, true) => {
                let list = chunk.arena.push_list(Tag::List, &cells);
                chunk.set_argument(self.record, self.slot, list);
            }
        }
    }
}

fn is_permutation(one: &[u64], other: &[u64]) -> bool {
    let sorted = |numbers: &[u64]| {
        let mut numbers = numbers.to_vec();
        numbers.sort_unstable();
        numbers
    };
    sorted(one) == sorted(other)
}
