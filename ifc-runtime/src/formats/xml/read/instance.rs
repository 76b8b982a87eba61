//! Elements that are instances, and the elements of their attributes.

use super::data::{Content, Data, Frame, Place};
use super::escapes::attribute_value;
use super::ids::Key;
use super::markup::Step;
use super::tag::{Marks, Tag};
use super::text::Spelling;
use super::value::Due;
use crate::base::words::shortened;
use crate::formats::xml::levels::innermost;
use crate::formats::xml::names;
use crate::reflect::xml::Form;
use crate::reflect::{Declaration, Entity, Shape, Signature, Slot, Type, is_keyword};
use crate::store::{self, Cell, ShapeId};

pub(super) struct OpenInstance {
    pub key: Key,
    /// `None` if the schema lacks it. Its values are then kept in the order of the file.
    pub entity: Option<&'static Entity>,
    shape: ShapeId,
    pub first_cell: usize,
    /// How many arguments its record has, if an instruction says that those are too few.
    pub arguments: Option<usize>,
    /// Whether this crate's writer has left an instruction in it, and so has stated all that is there.
    pub has_instruction: bool,
    first_loose_member: usize,
    /// The instance that it is nested in.
    outer: Option<Key>,
}

/// What a slot holds until the file gives it a value.
#[inline]
fn absent(slot: &Slot) -> Cell {
    if slot.derived.is_some() { Cell::DERIVED } else { Cell::UNSET }
}

/// The type that a slot's value is read as. It is written as first declared, but an element that
/// names no entity is of the narrowest.
#[inline]
fn due_in(slot: &Slot) -> Type {
    if matches!(slot.declared, Type::Entity(_)) { slot.ty() } else { slot.declared }
}

impl Data {
    /// An element that stands for an instance of the entity of this name, or refers to one.
    #[inline]
    pub(super) fn start_named_instance(
        &mut self,
        name: &str,
        tag: &Tag<'_>,
        marks: &Marks<'_>,
        place: Place,
    ) -> Step {
        if let Some(id) = marks.reference {
            return self.start_reference(id, tag, marks, place);
        }
        if marks.is_nil && marks.id.is_none() && !marks.has_values {
            self.deliver(place, Cell::UNSET, tag.line);
            self.frames.push(Frame { place, line: tag.line, content: Content::Reference });
            return Step::Enter;
        }
        let Some(Declaration::Entity(entity)) = self.declaration(name) else {
            return self.start_unknown_instance(name, tag, marks, place);
        };
        self.start_instance(entity, tag, marks, place)
    }

    #[inline]
    fn start_reference(&mut self, id: &str, tag: &Tag<'_>, marks: &Marks<'_>, place: Place) -> Step {
        if marks.has_values {
            let message = format!("the reference to `{}` has values, which are not read", shortened(id));
            self.faults.loss("reference", message, tag.line);
        }
        let key = self.ids.refer(id, tag.line);
        self.deliver_instance(place, key, tag.line);
        self.frames.push(Frame { place, line: tag.line, content: Content::Reference });
        Step::Enter
    }

    #[inline]
    fn start_instance(
        &mut self,
        entity: &'static Entity,
        tag: &Tag<'_>,
        marks: &Marks<'_>,
        place: Place,
    ) -> Step {
        let key = self.ids.define(marks.id);
        self.open_instance(entity, key, place, tag.line);
        if !marks.has_values {
            return Step::Enter;
        }
        let shape = entity.shape();
        for (name, raw) in tag.values() {
            let Some((position, _)) = self.slot_named(entity, name) else {
                self.report_unknown_attribute(shape, name, raw, tag.line);
                continue;
            };
            let slot = &shape.slots[position];
            let text = attribute_value(raw, &mut self.faults, tag.line);
            if !(text.is_empty() && names::empty_means_unset(slot)) {
                let cell = self.cell_of_text(&text, slot.declared, &Spelling::on_line(tag.line));
                self.set_argument(position, cell, tag.line);
            }
        }
        Step::Enter
    }

    #[inline]
    pub(super) fn open_instance(&mut self, entity: &'static Entity, key: Key, place: Place, line: u32) {
        self.push_instance(Some(entity), entity.into(), key, place, line);
        self.cells.extend(entity.slots().iter().map(absent));
    }

    #[inline]
    fn push_instance(
        &mut self,
        entity: Option<&'static Entity>,
        shape: ShapeId,
        key: Key,
        place: Place,
        line: u32,
    ) {
        let instance = OpenInstance {
            key,
            entity,
            shape,
            first_cell: self.cells.len(),
            arguments: None,
            has_instruction: false,
            first_loose_member: self.loose_members.len(),
            outer: self.faults.within.replace(key),
        };
        self.frames.push(Frame { place, line, content: Content::Instance(instance) });
    }

    /// The loader reports that the schema lacks the entity.
    #[cold]
    fn start_unknown_instance(&mut self, name: &str, tag: &Tag<'_>, marks: &Marks<'_>, place: Place) -> Step {
        let found = shortened(name);
        if !is_keyword(name) || self.declaration(name).is_some() {
            self.faults.loss("element", format!("`{found}` is no entity, and is not read"), tag.line);
            return Step::Skip;
        }
        let shape = self.chunk.shape_with(self.schema, Signature::Simple(name.to_ascii_uppercase()));
        let key = self.ids.define(marks.id);
        self.push_instance(None, shape, key, place, tag.line);
        let message =
            format!("the values of `{found}` are kept without their names, in the order of the file");
        self.faults.loss("element", message, tag.line);
        for (_, raw) in tag.values() {
            let text = attribute_value(raw, &mut self.faults, tag.line);
            self.cells.push(self.chunk.arena.push_text(store::Tag::Text, &text));
        }
        Step::Enter
    }

    #[cold]
    fn report_unknown_attribute(&mut self, shape: &Shape, name: &str, value: &str, line: u32) {
        let found = shortened(name);
        if shape.derived.iter().any(|derived| derived.name().eq_ignore_ascii_case(name)) {
            let message = || format!("{}.{found} is derived, so its value is not read", shape.name);
            return self.faults.warn("derived attribute", message, line);
        }
        let lost = if value.is_empty() { "it".to_owned() } else { format!("`{}`", shortened(value)) };
        let message = format!("{} has no attribute `{found}`; {lost} is not read", shape.name);
        self.faults.loss("attribute", message, line);
    }

    #[inline]
    pub(super) fn innermost_instance(&self) -> &OpenInstance {
        match self.frames.last() {
            Some(Frame { content: Content::Instance(instance), .. }) => instance,
            _ => unreachable!("an attribute is directly inside an instance"),
        }
    }

    #[inline]
    pub(super) fn set_argument(&mut self, slot: usize, cell: Cell, line: u32) {
        let instance = self.innermost_instance();
        let entity = instance.entity.expect("only a known entity has slots");
        self.set_slot(entity, instance.first_cell, slot, cell, line);
    }

    #[inline]
    fn set_slot(&mut self, entity: &'static Entity, first_cell: usize, slot: usize, cell: Cell, line: u32) {
        let argument = &mut self.cells[first_cell + slot];
        if cell == Cell::UNSET {
            // It is as if the element were left out.
        } else if matches!(*argument, Cell::UNSET | Cell::DERIVED) {
            *argument = cell;
        } else {
            let message = format!("{entity}.{} is given twice; the first holds", entity.slots()[slot].name);
            self.faults.loss("attribute", message, line);
        }
    }

    /// An element directly inside an instance.
    #[inline]
    pub(super) fn start_in_instance(&mut self, tag: &Tag<'_>) -> Step {
        let &OpenInstance { key, entity, .. } = self.innermost_instance();
        let Some(entity) = entity else {
            return self.start_attribute(tag, Due::of(Type::Generic), Place::Member);
        };
        let shape = entity.shape();
        if let Some((position, form)) = self.slot_named(entity, tag.name) {
            let slot = &shape.slots[position];
            let is_own_element = form == Form::Element && matches!(slot.declared, Type::Entity(_));
            let due = Due { is_own_element, ..Due::of(due_in(slot)) };
            return self.start_attribute(tag, due, Place::Argument(position));
        }
        if let Some(inverse) = shape.inverses.iter().find(|it| it.name().eq_ignore_ascii_case(tag.name)) {
            return self.start_attribute(tag, Due::of(inverse.ty()), Place::Inverse(inverse, key));
        }
        if let Some(Declaration::Entity(inner)) = self.declaration(tag.name) {
            let message = format!("an {inner} is in no attribute of this {entity}; it is read by itself");
            self.faults.fault("element", message, tag.line);
            return self.start_alone(tag);
        }
        self.report_unknown_attribute(shape, tag.name, "", tag.line);
        // Other instances may refer to those that are defined in there.
        self.start_attribute(tag, Due::of(Type::Generic), Place::Nowhere)
    }

    /// An attribute's element. It is the instance itself if it says so, and else holds the value.
    #[inline]
    fn start_attribute(&mut self, tag: &Tag<'_>, due: Due, place: Place) -> Step {
        let marks = tag.marks(&mut self.faults);
        let place_of_instance = match place {
            Place::Argument(slot) if due.ty.aggregate().is_some() => Place::MemberOfArgument(slot),
            _ => place,
        };
        if let Some(id) = marks.reference {
            return self.start_reference(id, tag, &marks, place_of_instance);
        }
        let member = innermost(due.ty);
        let holds_instances = matches!(member, Type::Entity(_) | Type::Generic) || member.select().is_some();
        let is_unset = marks.is_nil && marks.id.is_none() && !marks.has_values;
        match (marks.ty.filter(|_| holds_instances && !is_unset), member) {
            (Some(name), _) => match self.declaration(name) {
                Some(Declaration::Type(ty)) if Type::Named(ty) == due.ty => {}
                Some(Declaration::Type(ty)) => {
                    return self.start_value(tag, &marks, Due::named(ty), place_of_instance);
                }
                _ => return self.start_named_instance(name, tag, &marks, place_of_instance),
            },
            (None, Type::Entity(entity)) if marks.has_values => {
                return self.start_instance(entity, tag, &marks, place_of_instance);
            }
            (None, _) => {}
        }
        self.start_value(tag, &marks, due, place)
    }

    #[inline]
    pub(super) fn end_instance(&mut self, instance: &OpenInstance, place: Place, line: u32) {
        if self.loose_members.len() > instance.first_loose_member {
            self.gather_loose_members(instance, line);
        }
        if let Some(entity) = instance.entity.filter(|_| !instance.has_instruction && !self.is_cut_short) {
            self.fill_in_empty_lists(entity, instance.first_cell, line);
        }
        if let Some(count) = instance.arguments {
            self.drop_absent_arguments(instance.first_cell.saturating_add(count));
        }
        let arguments = self.chunk.arena.push_list(store::Tag::List, &self.cells[instance.first_cell..]);
        self.cells.truncate(instance.first_cell);
        match instance.key {
            Key::Number(number) => self.chunk.push(number, instance.shape, arguments, line),
            Key::Placeholder(placeholder) => {
                self.chunk.push_unnumbered(placeholder, instance.shape, arguments, line);
            }
        }
        self.faults.within = instance.outer;
        self.deliver_instance(place, instance.key, line);
    }

    #[inline]
    fn fill_in_empty_lists(&mut self, entity: &'static Entity, first_cell: usize, line: u32) {
        for (position, slot) in entity.slots().iter().enumerate() {
            let is_left_out = self.cells[first_cell + position] == Cell::UNSET && !slot.optional;
            if is_left_out && names::absence_means_empty(slot) && !self.is_hidden(entity, position) {
                let message = || format!("{entity}.{} is left out, and is read as empty", slot.name);
                self.faults.warn("absent list", message, line);
                self.cells[first_cell + position] = self.chunk.arena.push_list(store::Tag::List, &[]);
            }
        }
    }

    #[cold]
    fn gather_loose_members(&mut self, instance: &OpenInstance, line: u32) {
        let entity = instance.entity.expect("only a known entity has slots");
        let mut members = self.loose_members.split_off(instance.first_loose_member);
        members.sort_by_key(|&(slot, _)| slot);
        for of_slot in members.chunk_by(|one, other| one.0 == other.0) {
            let (slot, _) = of_slot[0];
            let cells: Vec<_> = of_slot.iter().map(|&(_, cell)| cell).collect();
            let list = self.chunk.arena.push_list(store::Tag::List, &cells);
            self.set_slot(entity, instance.first_cell, slot, list, line);
        }
    }
}
