//! TYPE declarations, and the wrappers that say of which type a value is.

use std::mem;

use super::content::{list_restriction, restriction};
use super::{Emitter, xs};
use crate::ir::{Definition, Select, Type, TypeId};
use crate::xml::tag::Tag;
use crate::xml::value::{Leaf, Nesting, Sizes};

fn simple_content(base: String, attributes: impl IntoIterator<Item = Tag>) -> Tag {
    xs("simpleContent").child(xs("extension").with("base", base).children(attributes))
}

impl Emitter<'_> {
    pub(super) fn named_type(&mut self, id: TypeId) -> Vec<Tag> {
        let name = &self.schema[id].name.unique;
        if let Some(select) = self.schema.select_behind(&Type::Named(id)) {
            return self.select(name, select);
        }
        // The older layout has an element for every type.
        if self.is_imported() {
            self.wrapped_types.insert(id);
        }
        match &self.schema[id].definition {
            Definition::Enumeration(items) => {
                let items =
                    items.iter().map(|item| xs("enumeration").with("value", item.to_ascii_lowercase()));
                let restriction = xs("restriction").with("base", "xs:string").children(items);
                vec![xs("simpleType").with("name", name).child(restriction)]
            }
            Definition::Defined(inner) => self.defined_type(id, inner),
            Definition::Select(_) => unreachable!("a select has been dealt with"),
        }
    }

    fn select(&mut self, name: &str, select: &Select) -> Vec<Tag> {
        let mut members = self.instances_of(&select.entities);
        members
            .extend(select.types.iter().map(|&id| xs("element").with("ref", self.wrapper(&Type::Named(id)))));
        let mut declarations = vec![xs("group").with("name", name).child(xs("choice").children(members))];
        if self.is_imported() {
            declarations
                .push(xs("complexType").with("name", name).child(xs("group").with("ref", self.own(name))));
        }
        declarations
    }

    fn defined_type(&mut self, id: TypeId, inner: &Type) -> Vec<Tag> {
        let name = &self.schema[id].name.unique;
        let complex_type = xs("complexType").with("name", name);
        if !self.mapping.wraps_text(id) {
            return vec![complex_type.children(self.container(inner))];
        }
        let nesting = Nesting::of(self.schema, inner);
        if !nesting.levels.is_empty() {
            let list_name = format!("List-{name}");
            let item = self.text_type(nesting.innermost);
            let list = list_restriction(&item, Sizes::flattened(&nesting.levels));
            let attributes = self.aggregate_attributes(Some(item), &nesting.levels);
            return vec![
                complex_type.child(simple_content(self.own(&list_name), attributes)),
                xs("simpleType").with("name", list_name).child(list),
            ];
        }
        let base = self.element_type(inner);
        if nesting.leaf == Leaf::Binary {
            return vec![complex_type.child(simple_content(base, []))];
        }
        let width = if let Type::String(width) = inner { *width } else { None };
        vec![xs("simpleType").with("name", name).child(restriction(base, width))]
    }

    /// The wrappers, and the types of rows and of repeated elements, that the other declarations refer to.
    pub(super) fn on_demand(&mut self) -> Vec<Tag> {
        let mut declarations: Vec<_> = mem::take(&mut self.repeated_types).into_values().collect();
        for (name, (item, sizes)) in mem::take(&mut self.rows) {
            declarations.push(xs("simpleType").with("name", name).child(list_restriction(&item, sizes)));
        }
        for &id in &self.wrapped_types {
            let content = if self.mapping.wraps_text(id) { "simpleContent" } else { "complexContent" };
            declarations.push(self.wrapper_element(&self.wrapper_name(id), content, &self.type_ref(id)));
        }
        for (name, base) in &self.wrapped_values {
            declarations.push(self.wrapper_element(name, "simpleContent", base));
        }
        declarations
    }

    pub(super) fn wrapper_element(&self, name: &str, content: &str, base: &str) -> Tag {
        let attributes = xs("attributeGroup").with("ref", self.common("instanceAttributes"));
        let content = xs(content).child(xs("extension").with("base", base).child(attributes));
        xs("element").with("name", name).with("nillable", true).child(xs("complexType").child(content))
    }
}
