//! The pass over a document's instances: the stack of open elements, and where each one's value goes.

use rustc_hash::FxHashMap;

use super::faults::Faults;
use super::ids::{Ids, Key};
use super::instance::OpenInstance;
use super::inverses::{Inverses, Mention};
use super::markup::{Handler, Step};
use super::prologue::Part;
use super::tag::Tag;
use super::value::OpenValue;
use crate::Result;
use crate::base::words::shortened;
use crate::formats::xml::names::{self, is_space};
use crate::reflect::xml::{Form, MemberKind, XmlMember};
use crate::reflect::{Declaration, Entity, Inverse, Schema};
use crate::store::{Cell, Chunk};

/// Where an element's value goes.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// It stands by itself.
    Nowhere,
    /// Into this slot of the instance around it.
    Argument(usize),
    /// Into the aggregate in this slot, whose element is repeated for each member.
    MemberOfArgument(usize),
    /// Behind what the element around it has so far.
    Member,
    /// It is in an inverse of this instance, and so refers to that.
    Inverse(&'static Inverse, Key),
}

pub(super) enum Content {
    Instance(OpenInstance),
    Value(OpenValue),
    /// A reference, which has been delivered and should be empty.
    Reference,
}

pub(super) struct Frame {
    pub place: Place,
    pub line: u32,
    pub content: Content,
}

pub(super) struct Data {
    pub schema: &'static Schema,
    pub chunk: Chunk,
    pub faults: Faults,
    pub ids: Ids,
    pub inverses: Inverses,
    /// The open elements, from the outermost instance in. Each owns the end of the stacks below,
    /// from the lengths that they had at its start.
    pub frames: Vec<Frame>,
    /// The arguments of open instances and the members of open values.
    pub cells: Vec<Cell>,
    /// The members that came in elements of their own, each with its slot.
    pub loose_members: Vec<(usize, Cell)>,
    /// The numbers in the `pos` of each member.
    pub indices: Vec<i64>,
    /// The text of the innermost value.
    pub text: String,
    /// Whether the file has ended early.
    pub is_cut_short: bool,
    /// Whether a number without a point is an integer even where a REAL is due.
    pub keeps_integers: bool,
    /// What each entity's element holds, once it has been needed.
    layouts: Vec<Option<Vec<XmlMember>>>,
    /// What the names of elements mean, as they are spelt.
    declarations: FxHashMap<Box<str>, Declaration>,
    has_root: bool,
}

impl Data {
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            chunk: Chunk::default(),
            faults: Faults::default(),
            ids: Ids::default(),
            inverses: Inverses::default(),
            frames: Vec::new(),
            cells: Vec::new(),
            loose_members: Vec::new(),
            indices: Vec::new(),
            text: String::new(),
            is_cut_short: false,
            keeps_integers: false,
            layouts: vec![None; schema.entities().len()],
            declarations: FxHashMap::default(),
            has_root: false,
        }
    }

    pub fn check_room(&self) -> Result<()> {
        self.chunk.check_room()
    }

    /// The entity or the type that an element or an `xsi:type` names, in any case.
    #[inline]
    pub fn declaration(&mut self, name: &str) -> Option<Declaration> {
        /// Room for each name of a large schema in several spellings. A file cannot fill memory with more.
        const MOST_SPELLINGS: usize = 1 << 14;
        if let Some(&known) = self.declarations.get(name) {
            return Some(known);
        }
        let declaration = self.schema.declaration(without_wrapper(name).unwrap_or(name).as_bytes())?;
        if self.declarations.len() < MOST_SPELLINGS {
            self.declarations.insert(name.into(), declaration);
        }
        Some(declaration)
    }

    /// The slot of the explicit attribute that has this name in any case, and its form in the layout.
    #[inline]
    pub fn slot_named(&mut self, entity: &'static Entity, name: &str) -> Option<(usize, Form)> {
        let members = self.layout_of(entity);
        let in_any_case = || members.iter().find(|member| member.name.eq_ignore_ascii_case(name));
        let member = members.iter().find(|member| member.name == name).or_else(in_any_case)?;
        match member.kind {
            MemberKind::Slot(slot) | MemberKind::Hidden(slot) | MemberKind::Derived(slot) => {
                Some((slot, member.form))
            }
            MemberKind::Inverse(_) | MemberKind::DroppedInverse(_) => None,
        }
    }

    /// Whether the layout has an inverse in place of the attribute in this slot.
    #[cold]
    pub fn is_hidden(&mut self, entity: &'static Entity, slot: usize) -> bool {
        self.layout_of(entity).iter().any(|member| member.kind == MemberKind::Hidden(slot))
    }

    #[inline]
    fn layout_of(&mut self, entity: &'static Entity) -> &[XmlMember] {
        self.layouts[usize::from(entity.index)].get_or_insert_with(|| self.schema.xml().members(entity))
    }

    /// Hands a finished value to the element around it.
    #[inline]
    pub fn deliver(&mut self, place: Place, cell: Cell, line: u32) {
        match place {
            Place::Nowhere => {}
            Place::Argument(slot) => self.set_argument(slot, cell, line),
            Place::MemberOfArgument(slot) => self.loose_members.push((slot, cell)),
            Place::Member => self.cells.push(cell),
            Place::Inverse(..) if cell == Cell::UNSET => {}
            Place::Inverse(inverse, _) => {
                let message = format!("{inverse} holds something else than an instance, which is not read");
                self.faults.loss("inverse", message, line);
            }
        }
    }

    /// Likewise an instance.
    #[inline]
    pub fn deliver_instance(&mut self, place: Place, key: Key, line: u32) {
        match place {
            Place::Nowhere => {}
            Place::Inverse(inverse, owner) => {
                self.inverses.add(Mention { inverse, owner, member: key, line })
            }
            _ => {
                let cell = key.cell(&mut self.chunk);
                self.deliver(place, cell, line);
            }
        }
    }

    /// An element that is in no instance.
    fn start_outside(&mut self, tag: &Tag<'_>) -> Step {
        if !self.has_root {
            self.has_root = true;
            tag.marks(&mut self.faults);
            return Step::Enter;
        }
        match Part::named(tag.name) {
            Part::Instance => self.start_alone(tag),
            _ if self.is_instance_all_the_same(tag) => self.start_alone(tag),
            Part::Unit => Step::Enter,
            Part::Header if self.chunk.len() > 0 => {
                self.faults.loss("header", "it follows an instance, and is not read".to_owned(), tag.line);
                Step::Skip
            }
            Part::Header | Part::Description => Step::Skip,
        }
    }

    /// A schema may have an entity such as `configuration`.
    fn is_instance_all_the_same(&mut self, tag: &Tag<'_>) -> bool {
        let has_id = tag.attributes().map_while(Result::ok).any(|(name, _)| name == "id");
        has_id && matches!(self.declaration(tag.name), Some(Declaration::Entity(_)))
    }

    /// An element that should be an instance, and is no part of another.
    pub fn start_alone(&mut self, tag: &Tag<'_>) -> Step {
        let marks = tag.marks(&mut self.faults);
        let name = marks.ty.unwrap_or(tag.name);
        match self.declaration(name) {
            Some(Declaration::Type(ty)) => {
                let message = format!("a value of {ty} stands outside any attribute, and is not read");
                self.faults.loss("element", message, tag.line);
                Step::Skip
            }
            _ => self.start_named_instance(name, tag, &marks, Place::Nowhere),
        }
    }

    #[cold]
    pub fn report_stray_text(&mut self, text: &str, line: u32) {
        let content = text.trim_start_matches(is_space);
        let blank = &text[..text.len() - content.len()];
        let line = line.saturating_add(blank.matches('\n').count() as u32);
        let content = shortened(content.trim_end_matches(is_space));
        self.faults.loss("text", format!("`{content}` stands among elements, and is not read"), line);
    }
}

/// The name of the type that an element wraps, if it is named as a wrapper.
pub(super) fn without_wrapper(name: &str) -> Option<&str> {
    let (ty, ending) = name.split_at_checked(name.len().checked_sub(names::WRAPPER.len())?)?;
    ending.eq_ignore_ascii_case(names::WRAPPER).then_some(ty)
}

#[inline]
pub(super) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| is_space(char::from(byte)))
}

impl Handler for Data {
    #[inline]
    fn start(&mut self, tag: &Tag<'_>) -> Result<Step> {
        self.check_room()?;
        Ok(match self.frames.last().map(|frame| &frame.content) {
            None => self.start_outside(tag),
            Some(Content::Instance(_)) => self.start_in_instance(tag),
            Some(Content::Value(_)) => self.start_in_value(tag),
            Some(Content::Reference) => {
                let message = format!("`<{}>` is inside a reference, and is not read", shortened(tag.name));
                self.faults.loss("reference", message, tag.line);
                Step::Skip
            }
        })
    }

    #[inline]
    fn end(&mut self) {
        // The root and the element around the instances have no frame.
        let Some(Frame { place, line, content }) = self.frames.pop() else { return };
        match content {
            Content::Instance(instance) => self.end_instance(&instance, place, line),
            Content::Value(value) => self.end_value(&value, place, line),
            Content::Reference => {}
        }
    }

    #[inline]
    fn text(&mut self, text: &str, line: u32) {
        match self.frames.last() {
            Some(Frame { content: Content::Value(value), .. }) if !value.has_elements => {
                self.text.push_str(text);
            }
            _ if is_blank(text) => {}
            _ => self.report_stray_text(text, line),
        }
    }

    fn instruction(&mut self, name: &str, value: &str, line: u32) {
        match self.frames.last_mut() {
            None if name == names::UNREADABLE => self.faults.keep_unreadable(value, line),
            None if name == names::INTEGERS => self.keeps_integers = value == names::KEPT,
            Some(Frame { content: Content::Instance(instance), .. }) => {
                instance.has_instruction = true;
                self.instruction_in_instance(name, value, line)
            }
            _ => {}
        }
    }

    fn cut_short(&mut self) {
        self.is_cut_short = true;
    }

    fn faults(&mut self) -> &mut Faults {
        &mut self.faults
    }
}
