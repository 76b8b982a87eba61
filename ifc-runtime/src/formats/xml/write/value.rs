//! Values, as elements.

use std::borrow::Cow;

use super::Formatter;
use super::frame::COMMON_PREFIX;
use super::report::Obstacle;
use crate::Instance;
use crate::formats::xml::VALUE_NESTING_LIMIT;
use crate::formats::xml::levels::{innermost, is_labelled_in};
use crate::reflect::xml::{Form, Layout};
use crate::reflect::{Aggregate, AggregateKind, Entity, Type};
use crate::store::{Node, Walk};

/// The name of the element that refers to an instance of no known entity.
const ANY_ENTITY: &str = "Entity";

/// The name of the element that refers to an instance.
pub(super) fn name_of(instance: Instance<'_>) -> &'static str {
    instance.entities().first().map_or(ANY_ENTITY, |entity| entity.name())
}

/// The name of an element that may stand where `ty` is due, for a reference that leads nowhere.
fn name_for(ty: Type) -> &'static str {
    let entity = match ty.underlying() {
        Type::Entity(entity) => Some(entity),
        _ => ty.select().and_then(|select| select.entities().first().copied()),
    };
    entity.map_or(ANY_ENTITY, Entity::name)
}

/// An aggregate, and those inside it that have no name of their own and so are written flat.
fn flat_levels(outermost: &'static Aggregate) -> Vec<&'static Aggregate> {
    let inner = |outer: &&'static Aggregate| match outer.element() {
        Type::Aggregate(inner) => Some(inner),
        _ => None,
    };
    std::iter::successors(Some(outermost), inner).collect()
}

/// An aggregate's word in `cType`.
fn collection_type(aggregate: &Aggregate) -> &'static str {
    match (aggregate.kind(), aggregate.is_optional(), aggregate.is_unique()) {
        (AggregateKind::Set, ..) => "set",
        (AggregateKind::Bag, ..) => "bag",
        (AggregateKind::List, _, false) => "list",
        (AggregateKind::List, _, true) => "list-unique",
        (AggregateKind::Array, false, false) => "array",
        (AggregateKind::Array, false, true) => "array-unique",
        (AggregateKind::Array, true, false) => "array-optional",
        (AggregateKind::Array, true, true) => "array-optional-unique",
    }
}

/// The size of each of so many levels of lists, if all lists of a level have the same.
fn sizes_of(value: Walk<'_>, levels: usize) -> Option<Vec<usize>> {
    if levels == 0 {
        return Some(Vec::new());
    }
    let mut of_members = value.members().map(|member| sizes_of(member, levels - 1));
    let first = of_members.next()??;
    let are_alike = of_members.all(|sizes| sizes.as_ref() == Some(&first));
    are_alike.then(|| std::iter::once(value.members().len()).chain(first).collect())
}

fn spaced(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

impl Formatter<'_> {
    /// An attribute's element. Says whether it has the form that the XSD asks for.
    pub(super) fn element(
        &mut self,
        name: &str,
        value: Walk<'_>,
        ty: Type,
        form: Form,
    ) -> Result<bool, Obstacle> {
        if let Some(aggregate) = ty.aggregate() {
            return self.aggregate_element(name, value, aggregate, form);
        }
        let is_simple = !is_labelled_in(ty);
        match (value.node(), ty.underlying(), form) {
            (Node::Instance(target), Type::Entity(due), Form::Element) => {
                self.typed_reference(name, target, due)
            }
            (Node::Dangling(number), Type::Entity(_), Form::Element) => {
                self.start_tag(name);
                self.end_reference(number);
            }
            (node, _, Form::Element | Form::Attribute)
                if is_simple && !matches!(node, Node::Instance(_) | Node::Dangling(_)) =>
            {
                self.start_tag(name);
                self.simple_content(name, value, ty)?;
            }
            _ => {
                self.start_tag(name);
                self.with_content(name, |this| this.member(value, ty, &[]))?;
            }
        }
        Ok(form != Form::Attribute)
    }

    fn aggregate_element(
        &mut self,
        name: &str,
        value: Walk<'_>,
        aggregate: &'static Aggregate,
        form: Form,
    ) -> Result<bool, Obstacle> {
        self.start_tag(name);
        let after_name = self.out.len();
        let is_written = match form {
            Form::Element => self.text_content(name, value, Type::Aggregate(aggregate))?,
            Form::Rows => self.with_content(name, |this| this.rows(value, aggregate))?,
            Form::Attribute | Form::Container => false,
        };
        if !is_written {
            self.out.truncate(after_name);
            self.container(name, value, aggregate)?;
        }
        Ok(is_written || form == Form::Container)
    }

    /// Ends a start tag, and appends an aggregate as text and the end tag. Says whether text holds it.
    fn text_content(&mut self, name: &str, value: Walk<'_>, ty: Type) -> Result<bool, Obstacle> {
        self.out.push('>');
        let is_written = self.plain_text(value, ty)?;
        self.out.extend(["</", name, ">"]);
        Ok(is_written)
    }

    /// Says whether text holds each row.
    fn rows(&mut self, value: Walk<'_>, aggregate: &'static Aggregate) -> Result<bool, Obstacle> {
        let ty = Type::Aggregate(aggregate);
        let Node::List(rows) = value.node() else { return Err(Obstacle::NoForm) };
        let Some(name) = self.plans.xml.row_name(innermost(ty)) else { return Ok(false) };
        self.check_size(aggregate, rows.len());
        for row in rows {
            self.start_tag(&name);
            if !self.text_content(&name, row, aggregate.element())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Ends a start tag, and appends an element for each member and the end tag.
    fn container(
        &mut self,
        name: &str,
        value: Walk<'_>,
        aggregate: &'static Aggregate,
    ) -> Result<(), Obstacle> {
        let levels = flat_levels(aggregate);
        let member = levels.last().expect("the outermost is one").element();
        // The reader would take these members for the rows.
        if levels.len() > 1 && member.aggregate().is_some() {
            return Err(Obstacle::NoForm);
        }
        // The XSD has a fixed value for it, but readers of the older layout look for it.
        if self.plans.xml.layout() == Layout::Imported {
            let words: Vec<_> = levels.iter().map(|level| collection_type(level)).collect();
            self.out.extend([" ", COMMON_PREFIX, "cType=\"", &words.join(" "), "\""]);
        }
        if levels.len() > 1
            && let Some(sizes) = sizes_of(value, levels.len())
        {
            self.out.extend([" ", COMMON_PREFIX, "arraySize=\"", &spaced(&sizes), "\""]);
        }
        self.with_content(name, |this| this.members(value, &levels, &mut Vec::new()))
    }

    /// The members of the list at `position` in nested ones, which is of the first of `levels`.
    fn members(
        &mut self,
        list: Walk<'_>,
        levels: &[&'static Aggregate],
        position: &mut Vec<usize>,
    ) -> Result<(), Obstacle> {
        let (aggregate, inner_levels) = levels.split_first().expect("a list has a level");
        let Node::List(members) = list.node() else { return Err(Obstacle::NoForm) };
        // Nested aggregates are written flat, where an empty row would leave no trace.
        if members.len() == 0 && !position.is_empty() {
            return Err(Obstacle::NoForm);
        }
        self.check_size(aggregate, members.len());
        for (index, member) in members.enumerate() {
            position.push(index);
            if inner_levels.is_empty() {
                self.member(member, aggregate.element(), position)?;
            } else {
                self.members(member, inner_levels, position)?;
            }
            position.pop();
        }
        Ok(())
    }

    /// An element that is a reference or a wrapper.
    fn member(&mut self, value: Walk<'_>, due: Type, position: &[usize]) -> Result<(), Obstacle> {
        let is_single = due.aggregate().is_none();
        match value.node() {
            Node::Instance(target) if is_single => {
                self.start_member(name_of(target), position);
                self.end_reference(target.number());
            }
            Node::Dangling(number) if is_single => {
                self.start_member(name_for(due), position);
                self.end_reference(number);
            }
            Node::Unset if is_single => {
                let name = self.wrapper_name(due).map_or(Cow::Borrowed(name_for(due)), Cow::Owned);
                self.start_member(&name, position);
                self.out.push_str(r#" xsi:nil="true"/>"#);
            }
            Node::Typed(ty, inner) if is_labelled_in(due) => {
                if due.select().is_some_and(|select| !select.lists(ty)) {
                    self.report.fault_of_value = Some(format!("{due} does not list {ty}"));
                }
                self.wrapper(inner, Type::Named(ty), position)?;
            }
            _ if is_labelled_in(due) => return Err(Obstacle::NoForm),
            _ => self.wrapper(value, due, position)?,
        }
        Ok(())
    }

    /// Only the members of nested aggregates need their position.
    fn start_member(&mut self, name: &str, position: &[usize]) {
        self.start_tag(name);
        if position.len() > 1 {
            self.out.extend([" pos=\"", &spaced(position), "\""]);
        }
    }

    fn wrapper_name(&self, ty: Type) -> Option<String> {
        let name = self.plans.xml.wrapper_name(ty)?;
        Some(if name.is_common { format!("{COMMON_PREFIX}{}", name.local) } else { name.local })
    }

    fn wrapper(&mut self, value: Walk<'_>, ty: Type, position: &[usize]) -> Result<(), Obstacle> {
        if self.value_depth == VALUE_NESTING_LIMIT {
            return Err(Obstacle::NoForm);
        }
        let name = self.wrapper_name(ty).filter(|_| !is_labelled_in(ty)).ok_or(Obstacle::NoForm)?;
        self.start_member(&name, position);
        let Some(aggregate) = ty.aggregate() else { return self.simple_content(&name, value, ty) };
        let after_name = self.out.len();
        let wraps_text = matches!(ty, Type::Named(named) if self.plans.xml.wraps_text(named));
        if wraps_text && self.text_content(&name, value, ty)? {
            return Ok(());
        }
        self.out.truncate(after_name);
        self.value_depth += 1;
        let written = self.container(&name, value, aggregate);
        self.value_depth -= 1;
        written
    }

    /// An attribute's element that is itself the reference.
    pub(super) fn typed_reference(&mut self, name: &str, target: Instance<'_>, due: &Entity) {
        self.start_tag(name);
        if name_of(target) != due.name() {
            self.out.extend([" xsi:type=\"", name_of(target), "\""]);
        }
        self.end_reference(target.number());
    }

    /// The rest of an element that refers to an instance.
    pub(super) fn end_reference(&mut self, number: u64) {
        self.out.push_str(" ref=\"");
        self.id(number);
        self.out.push_str(r#"" xsi:nil="true"/>"#);
    }
}
