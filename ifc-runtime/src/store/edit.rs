//! Inserting instances and changing their attributes.

use super::journal::{Argument, Surplus};
use super::transaction::SizeCheck;
use super::{Cell, Link, Role, Store, Tag};
use crate::base::work;
use crate::reflect::{Aggregate, Entity, Member, Slot};
use crate::{Error, InstanceId, Location, Result, Value};

impl Store {
    /// Inserts an instance by the names of its entity and attributes. Those not named are unset.
    /// Entities joined by `+` make a complex instance.
    pub fn create<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<InstanceId> {
        let schema = self.schema();
        let entities = entity.split('+').map(|name| schema.entity_or_error(name));
        let entities = entities.collect::<Result<Vec<_>>>()?;
        let shape = self.records.shape_of_all(&entities);
        let shape = self.records.shape(shape);
        let number = self.numbers.next_free();
        let values = values.into_iter().map(|(name, value)| match shape.member_named(name) {
            Some(Member::Explicit(owner, index)) => Ok((owner, index, value)),
            Some(other) => Err(Error::ReadOnly {
                at: Location { number, entity: entities[0].name(), attribute: other.name() },
            }),
            None => Err(Error::unknown_name(name, &*shape.name, shape.member_names())),
        });
        let values = values.collect::<Result<Vec<_>>>()?;
        self.insert_values(&entities, &values)
    }

    /// Inserts an instance of all `entities`. Of two values for one attribute the later holds.
    pub(crate) fn insert_values(
        &mut self,
        entities: &[&'static Entity],
        values: &[(&'static Entity, u16, Value)],
    ) -> Result<InstanceId> {
        let schema = self.schema();
        if let Some(stranger) =
            entities.iter().find(|it| schema.entities().get(usize::from(it.index)) != Some(it))
        {
            return Err(Error::unknown_name(stranger.name(), schema.name(), []));
        }
        let id = self.records.shape_of_all(entities);
        let owned;
        let shape = match schema.entities().get(id as usize) {
            Some(entity) => entity.shape(),
            None => {
                owned = self.records.shape(id).clone();
                &owned
            }
        };
        if let Some(refusal) = &shape.not_instantiable {
            return Err(Error::NotInstantiable { reason: refusal.reason.clone() });
        }
        let mut given = vec![&Value::Unset; shape.slots.len()];
        for (owner, index, value) in values {
            if let Some(slot) = shape.slot_of(owner, *index) {
                given[slot] = value;
            }
        }
        self.transaction(|store| {
            let number = store.numbers.next_free();
            let entity = entities[0].name();
            let cells = shape.slots.iter().zip(given).map(|(slot, value)| {
                store.encode_for(slot, value, Location { number, entity, attribute: slot.name })
            });
            let cells = cells.collect::<Result<Vec<_>>>()?;
            let index = store.insert_record(id, &cells)?;
            for slot in (0..cells.len()).filter(|&slot| cells[slot].tag().is_compound()) {
                store.defer(SizeCheck::whole(index, slot));
            }
            Ok(store.id_at(index))
        })
    }

    /// Sets an attribute by name. [`Value::Unset`] unsets it.
    pub fn set(&mut self, id: impl Into<InstanceId>, attribute: &str, value: impl Into<Value>) -> Result<()> {
        let (index, slot) = self.slot_named(id.into(), attribute)?;
        self.set_slot(index, slot, &value.into())
    }

    /// Appends a member to an aggregate attribute by name. An unset attribute becomes a list of one.
    pub fn add_member(
        &mut self,
        id: impl Into<InstanceId>,
        attribute: &str,
        member: impl Into<Value>,
    ) -> Result<()> {
        let (index, slot) = self.slot_named(id.into(), attribute)?;
        self.add_to_slot(index, slot, member.into())
    }

    /// Removes one occurrence of a member from an aggregate attribute by name. An optional
    /// attribute that may not be empty is unset when its last member goes.
    pub fn remove_member(
        &mut self,
        id: impl Into<InstanceId>,
        attribute: &str,
        member: impl Into<Value>,
    ) -> Result<()> {
        let (index, slot) = self.slot_named(id.into(), attribute)?;
        self.remove_from_slot(index, slot, &member.into())
    }

    /// Gives a record that came with too few or too many arguments the number that its entity takes:
    /// those lacking are unset, and any surplus is dropped. It is an error if the entity is unknown.
    pub fn fit_arguments(&mut self, id: impl Into<InstanceId>) -> Result<()> {
        let instance = self.instance(id)?;
        if let Some(part) = instance.shape().parts.iter().find(|part| part.entity.is_none()) {
            return Err(Error::unknown_name(&part.keyword, self.schema().name(), []));
        }
        let index = instance.index;
        self.transaction(|store| {
            for surplus in store.arguments_at(index).into_iter().filter(|it| it.slot.is_none()) {
                store.replace(surplus, Cell::UNSET);
            }
            store.resize(index, Surplus::Drop);
            Ok(())
        })
    }

    fn slot_named(&self, id: InstanceId, name: &str) -> Result<(u32, usize)> {
        let instance = self.instance(id)?;
        match instance.member_named(name)? {
            Member::Explicit(owner, index) => Ok((instance.index, instance.slot_of(owner, index)?)),
            other => Err(Error::ReadOnly { at: instance.location(other.name()) }),
        }
    }

    pub(super) fn describe_slot(&self, index: u32, slot: usize) -> (Slot, Location) {
        let slot = self.records.shape_at(index).slots[slot].clone();
        let at = self.at(index).location(slot.name);
        (slot, at)
    }

    /// The argument of a slot, which is added if the record came without it.
    pub(super) fn argument(&mut self, index: u32, slot: usize) -> Result<Argument> {
        let place = |store: &Self| {
            store.records.place_of(&store.records.table[index as usize], store.records.shape_at(index), slot)
        };
        if place(self).is_none() {
            self.resize(index, Surplus::Keep);
        }
        let instance = self.at(index);
        let no_part = || instance.wrong_entity(instance.shape().slots[slot].owner);
        Ok(Argument { index, slot: Some(slot), place: place(self).ok_or_else(no_part)? })
    }

    pub(crate) fn set_slot(&mut self, index: u32, position: usize, value: &Value) -> Result<()> {
        let (slot, at) = self.describe_slot(index, position);
        self.transaction(|store| {
            let cell = store.encode_for(&slot, value, at)?;
            let argument = store.argument(index, position)?;
            let arena = &store.records.arena;
            let old = arena.untyped(arena.cells[argument.place]);
            let old_size = (old.tag() == Tag::List).then(|| arena.members(old).len());
            store.replace(argument, cell);
            match old_size {
                _ if !cell.tag().is_compound() => {}
                // A list that was out of bounds may stay so, if it comes no further from them.
                Some(size) => {
                    store.defer(SizeCheck::outer(index, position, size));
                    store.defer(SizeCheck::inner(index, position));
                }
                None => store.defer(SizeCheck::whole(index, position)),
            }
            Ok(())
        })
    }

    /// The type of a slot whose members are to change, and its list unless it is unset.
    fn list_in(&self, index: u32, position: usize) -> Result<(&'static Aggregate, Option<Cell>)> {
        let (slot, at) = self.describe_slot(index, position);
        let misfit = |found| Error::WrongType { at, expected: slot.ty(), found };
        if slot.derived.is_some() {
            return Err(Error::ReadOnly { at });
        }
        let aggregate = slot.ty().aggregate().ok_or_else(|| misfit("a member of an aggregate".to_owned()))?;
        match self.at(index).stored(position).map(|value| value.untyped()) {
            Some(list) if list.tag() == Tag::List => Ok((aggregate, Some(list.cell))),
            Some(other) if other.tag() != Tag::Unset => Err(misfit(other.brief())),
            _ => Ok((aggregate, None)),
        }
    }

    pub(crate) fn add_to_slot(&mut self, index: u32, position: usize, member: Value) -> Result<()> {
        let (_, Some(list)) = self.list_in(index, position)? else {
            return self.set_slot(index, position, &Value::List(vec![member]));
        };
        let (slot, at) = self.describe_slot(index, position);
        self.transaction(|store| {
            let cell = store.encode_member(&slot, &member, at)?;
            let stored = store.space().value(cell);
            for aggregate in slot.types().filter_map(|ty| ty.aggregate()) {
                stored.try_each_aggregate(aggregate.element(), &|list, it| {
                    list.check_size(it.size_bounds(), at)
                })?;
                if aggregate.forbids_repeats() && store.find_member(index, &slot, list, cell).is_some() {
                    return Err(Error::Repeated { at, member: stored.brief() });
                }
            }
            let argument = store.argument(index, position)?;
            store.push_member(argument, cell);
            Ok(())
        })
    }

    pub(crate) fn remove_from_slot(&mut self, index: u32, position: usize, member: &Value) -> Result<()> {
        let (aggregate, list) = self.list_in(index, position)?;
        let (slot, at) = self.describe_slot(index, position);
        self.transaction(|store| {
            // Unchecked, so that a faulty member can be named.
            let declared = slot.declared.aggregate().unwrap_or(aggregate).element();
            let cell = store.encode(member, declared, aggregate.element(), at, 0)?;
            let found = list.and_then(|list| Some((list, store.find_member(index, &slot, list, cell)?)));
            let (list, found) =
                found.ok_or_else(|| Error::NotAMember { at, member: store.space().value(cell).brief() })?;
            let argument = store.argument(index, position)?;
            if slot.optional && aggregate.size_bounds().0 > 0 && store.records.arena.members(list).len() == 1
            {
                store.replace(argument, Cell::UNSET);
            } else {
                store.take_member(argument, found);
            }
            Ok(())
        })
    }

    /// The position of a member's first occurrence. The index says whether a reference is there at
    /// all, and one that occurs once is sought from both ends.
    pub(super) fn find_member(&self, source: u32, slot: &Slot, list: Cell, member: Cell) -> Option<usize> {
        let arena = &self.records.arena;
        let link = Link { role: Role::attribute(slot.owner, slot.index), source };
        let members = arena.members(list);
        match (member.tag() == Tag::Reference).then(|| self.links.count(member.place(), link)) {
            Some(0) => None,
            Some(1) => {
                let from_both_ends =
                    (0..members.len().div_ceil(2)).flat_map(|at| [at, members.len() - 1 - at]);
                from_both_ends.inspect(|_| work::count(1)).find(|&position| members[position] == member)
            }
            _ => members.iter().position(|&it| arena.key(it) == arena.key(member)),
        }
    }
}
