//! Elements that hold a value: as text, or as an element for each member.

use super::data::{Content, Data, Frame, Place, is_blank, without_wrapper};
use super::ids::Key;
use super::markup::Step;
use super::nesting::Positions;
use super::tag::{Marks, Tag};
use super::text::Spelling;
use crate::base::words::shortened;
use crate::formats::xml::levels::{innermost, is_labelled_in, rank};
use crate::formats::xml::names::is_space;
use crate::formats::xml::{VALUE_NESTING_LIMIT, names};
use crate::reflect::{Aggregate, Declaration, Entity, NamedType, Type, is_keyword};
use crate::store::{self, Cell};

/// The types of XML Schema that ISO 10303-28 has wrappers for.
const SIMPLE_TYPES: [&str; 8] =
    ["double", "long", "integer", "decimal", "string", "boolean", "logical", "hexBinary"];

/// Whether a wrapper is of one of those. It has a longer name where the schema has taken the plain one.
fn is_simple_type(name: &str) -> bool {
    let name = name.strip_suffix("-value").unwrap_or(name);
    SIMPLE_TYPES.iter().any(|simple| simple.eq_ignore_ascii_case(name))
}

/// The name that a value is stored under, as it is in a SELECT.
#[derive(Clone, Copy)]
pub(super) enum Label {
    None,
    Type(&'static NamedType),
    /// The cell of a keyword that the schema lacks.
    Unknown(Cell),
}

/// What an element should hold.
#[derive(Clone, Copy)]
pub(super) struct Due {
    pub ty: Type,
    /// Whether the layout makes the element the instance itself, so that an empty one is one too.
    pub is_own_element: bool,
    pub label: Label,
}

impl Due {
    #[inline]
    pub fn of(ty: Type) -> Self {
        Self { ty, is_own_element: false, label: Label::None }
    }

    pub fn named(ty: &'static NamedType) -> Self {
        Self { label: Label::Type(ty), ..Self::of(Type::Named(ty)) }
    }
}

pub(super) struct OpenValue {
    pub has_elements: bool,
    due: Due,
    spelling: Spelling,
    /// Its `id`, if it may yet turn out to be an instance.
    key: Option<Key>,
    is_nil: bool,
    /// How many values it is inside.
    depth: usize,
    first_cell: usize,
    positions: Positions,
}

impl Data {
    #[inline]
    pub(super) fn start_value(&mut self, tag: &Tag<'_>, marks: &Marks<'_>, due: Due, place: Place) -> Step {
        let depth = match self.frames.last() {
            Some(Frame { content: Content::Value(outer), .. }) => outer.depth + 1,
            _ => 0,
        };
        if depth > VALUE_NESTING_LIMIT {
            let message = format!("values nest more than {VALUE_NESTING_LIMIT} deep; this one is not read");
            self.faults.loss("nesting", message, tag.line);
            return Step::Skip;
        }
        if marks.has_values && !matches!(place, Place::Nowhere) {
            let message =
                format!("`<{}>` names no entity, so its XML attributes are not read", shortened(tag.name));
            self.faults.loss("element", message, tag.line);
        }
        let mut spelling = Spelling::on_line(tag.line);
        // A count that is no number fits no binary, whose text is then a faulty value.
        spelling.extra_bits = marks.extra_bits.map_or(0, |count| count.parse().unwrap_or(usize::MAX));
        if let Some(sizes) = marks.array_size.filter(|_| rank(due.ty) > 1) {
            spelling.sizes = sizes.split_ascii_whitespace().map_while(|size| size.parse().ok()).collect();
        }
        let may_be_instance = matches!(innermost(due.ty), Type::Entity(_));
        let value = OpenValue {
            has_elements: false,
            due,
            spelling,
            key: marks.id.filter(|_| may_be_instance).map(|id| self.ids.define(Some(id))),
            is_nil: marks.is_nil,
            depth,
            first_cell: self.cells.len(),
            positions: Positions::from(self.indices.len()),
        };
        self.text.clear();
        self.frames.push(Frame { place, line: tag.line, content: Content::Value(value) });
        Step::Enter
    }

    /// An element directly inside a value's.
    #[inline]
    pub(super) fn start_in_value(&mut self, tag: &Tag<'_>) -> Step {
        let Some(Frame { place, line, content: Content::Value(value) }) = self.frames.last_mut() else {
            unreachable!("the caller has seen a value");
        };
        let place = *place;
        let line = *line;
        let due = value.due.ty;
        let is_first = !value.has_elements;
        value.has_elements = true;
        if is_first {
            if !is_blank(&self.text) {
                let text = std::mem::take(&mut self.text);
                self.report_stray_text(&text, line);
            }
            if let Type::Entity(entity) = innermost(due)
                && self.is_attribute_of(entity, tag.name)
            {
                self.turn_into_instance(entity);
                return self.start_in_instance(tag);
            }
        }
        let place_of_member = if matches!(place, Place::Inverse(..)) { place } else { Place::Member };
        self.start_member(tag, due, place_of_member)
    }

    #[inline]
    fn is_attribute_of(&mut self, entity: &'static Entity, name: &str) -> bool {
        match self.declaration(name) {
            Some(Declaration::Entity(member)) if member.shape().is_a(entity) => false,
            _ => entity.shape().member_named(name).is_some(),
        }
    }

    /// The innermost element has shown that it is no container, but the instance itself.
    fn turn_into_instance(&mut self, entity: &'static Entity) {
        let Some(Frame { place, line, content: Content::Value(value) }) = self.frames.pop() else {
            unreachable!("the caller has seen a value");
        };
        self.open_as_instance(entity, &value, place, line);
    }

    fn open_as_instance(&mut self, entity: &'static Entity, value: &OpenValue, place: Place, line: u32) {
        let place = match place {
            Place::Argument(slot) if value.due.ty.aggregate().is_some() => Place::MemberOfArgument(slot),
            _ => place,
        };
        let key = value.key.unwrap_or_else(|| self.ids.define(None));
        self.open_instance(entity, key, place, line);
    }

    /// A member of an aggregate of type `outer`, or the one value of any other type.
    #[inline]
    fn start_member(&mut self, tag: &Tag<'_>, outer: Type, place: Place) -> Step {
        let marks = tag.marks(&mut self.faults);
        if let Some(Frame { content: Content::Value(value), .. }) = self.frames.last_mut() {
            value.positions.add(marks.position, &mut self.indices);
        }
        if marks.reference.is_some() {
            return self.start_named_instance(tag.name, tag, &marks, place);
        }
        let row = outer.aggregate().map_or(outer, Aggregate::element);
        let member = innermost(outer);
        let name = marks.ty.filter(|name| self.declaration(name).is_some()).unwrap_or(tag.name);
        let due = match (self.declaration(name), without_wrapper(name)) {
            (Some(Declaration::Type(ty)), _) if is_labelled_in(member) => Due::named(ty),
            (Some(Declaration::Type(ty)), _) if Type::Named(ty).aggregate().is_some() => Due::of(row),
            (Some(Declaration::Type(_)), _) => Due::of(member),
            (None, _) if name.starts_with(names::SEQUENCE) => Due::of(row),
            (_, Some(ty)) if is_simple_type(ty) => Due::of(member),
            (None, Some(ty)) if is_keyword(ty) => {
                let keyword = self.chunk.arena.push_upper_case(store::Tag::Item, ty);
                Due { label: Label::Unknown(keyword), ..Due::of(Type::Generic) }
            }
            _ => return self.start_named_instance(marks.ty.unwrap_or(name), tag, &marks, place),
        };
        self.start_value(tag, &marks, due, place)
    }

    #[inline]
    pub(super) fn end_value(&mut self, value: &OpenValue, place: Place, line: u32) {
        let cell = if value.has_elements {
            self.cell_of_members(value)
        } else if self.is_cut_short {
            // Its text may be the first digits of a number.
            return;
        } else if let Some(entity) = self.empty_instance(value, place) {
            self.open_as_instance(entity, value, place, line);
            return super::markup::Handler::end(self);
        } else if is_blank(&self.text) && (value.is_nil || matches!(place, Place::Inverse(..))) {
            Cell::UNSET
        } else {
            let text = std::mem::take(&mut self.text);
            self.warn_of_split_text(&text, value.due.ty, place, line);
            let cell = self.cell_of_text(&text, value.due.ty, &value.spelling);
            self.text = text;
            cell
        };
        let labelled = match value.due.label {
            _ if cell == Cell::UNSET => cell,
            Label::None => cell,
            Label::Type(ty) => self.chunk.arena.push_typed(ty.index, cell),
            Label::Unknown(keyword) => self.chunk.arena.push_list(store::Tag::UnknownTyped, &[keyword, cell]),
        };
        // The members of an inverse have been delivered one by one.
        if !(value.has_elements && matches!(place, Place::Inverse(..))) {
            self.deliver(place, labelled, line);
        }
    }

    /// The writer of `<AddressLines>1 Main Street</AddressLines>` may have meant one line.
    #[inline]
    fn warn_of_split_text(&mut self, text: &str, ty: Type, place: Place, line: u32) {
        let is_list = matches!(place, Place::Argument(_)) && ty.aggregate().is_some();
        if is_list && matches!(innermost(ty).underlying(), Type::String(_)) && text.trim().contains(is_space)
        {
            let message = || format!("`{}` stands for a {ty}, and is split at its blanks", shortened(text));
            self.faults.warn("listed text", message, line);
        }
    }

    /// The entity, if an element without content is an instance whose attributes are all unset.
    #[inline]
    fn empty_instance(&self, value: &OpenValue, place: Place) -> Option<&'static Entity> {
        // An aggregate's own element may have an `id` too.
        if matches!(place, Place::Argument(_)) && value.due.ty.aggregate().is_some() {
            return None;
        }
        let Type::Entity(entity) = innermost(value.due.ty) else { return None };
        let is_instance = value.key.is_some() || value.due.is_own_element && !value.is_nil;
        (is_instance && is_blank(&self.text)).then_some(entity)
    }

    #[inline]
    fn cell_of_members(&mut self, value: &OpenValue) -> Cell {
        let cell = match (value.due.ty.aggregate(), &self.cells[value.first_cell..]) {
            (Some(aggregate), _) => {
                self.arrange(aggregate, value.first_cell, &value.positions, &value.spelling)
            }
            (None, []) => Cell::UNSET,
            (None, &[only]) => only,
            // The loader reports a list where one value is due.
            (None, several) => self.chunk.arena.push_list(store::Tag::List, several),
        };
        self.cells.truncate(value.first_cell);
        self.indices.truncate(value.positions.first_index);
        cell
    }
}
