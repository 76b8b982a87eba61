//! The names of an XSD's declarations. The runtime's `reflect::xml` gives the same for its elements.

use super::Emitter;
use crate::ir::{EntityId, Type, TypeId};
use crate::xml::Layout;

pub const COMMON_PREFIX: &str = "ex";

/// What ISO 10303-28 calls a simple type in the name of its wrapper.
pub fn simple_name(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Integer => Some("long"),
        Type::Real | Type::Number => Some("double"),
        Type::Boolean => Some("boolean"),
        Type::Logical => Some("logical"),
        Type::String(_) => Some("string"),
        Type::Binary(_) => Some("hexBinary"),
        Type::Entity(_) | Type::Named(_) | Type::Aggregate(_) | Type::Generic => None,
    }
}

impl<'m> Emitter<'m> {
    pub(super) fn prefix(&self) -> &'m str {
        self.mapping.configuration.prefix.as_deref().unwrap_or("tns")
    }

    pub(super) fn is_imported(&self) -> bool {
        self.mapping.layout() == Layout::Imported
    }

    /// A reference to a declaration in the schema's namespace.
    pub(super) fn own(&self, name: &str) -> String {
        format!("{}:{name}", self.prefix())
    }

    pub(super) fn entity_ref(&self, id: EntityId) -> String {
        self.own(&self.schema[id].name.unique)
    }

    pub(super) fn type_ref(&self, id: TypeId) -> String {
        self.own(&self.schema[id].name.unique)
    }

    /// A reference to an attribute or a group that all schemas share.
    pub(super) fn common(&self, name: &str) -> String {
        if self.is_imported() { format!("{COMMON_PREFIX}:{name}") } else { self.own(name) }
    }

    /// The name of a type that all schemas share. No file names it, so it gives way to the schema's own.
    pub(super) fn common_type_name(&self, name: &str) -> String {
        let is_taken = self.mapping.declares(name) || self.mapping.root() == name;
        if is_taken && !self.is_imported() { format!("{name}-base") } else { name.to_owned() }
    }

    pub(super) fn common_type(&self, name: &str) -> String {
        self.common(&self.common_type_name(name))
    }

    /// The type of an element that has a simple value, or a value of a named type.
    pub(super) fn element_type(&self, ty: &Type) -> String {
        match ty {
            Type::Named(id) => self.type_ref(*id),
            Type::Integer => "xs:long".to_owned(),
            Type::Real | Type::Number => "xs:double".to_owned(),
            Type::Boolean => "xs:boolean".to_owned(),
            Type::Logical => self.common_type("logical"),
            Type::String(_) => "xs:normalizedString".to_owned(),
            Type::Binary(_) => self.common_type("hexBinary"),
            Type::Entity(id) => self.entity_ref(*id),
            Type::Aggregate(_) | Type::Generic => {
                unreachable!("these have no name, and are never a leaf's text")
            }
        }
    }

    /// The type of a simple value in an XML attribute or a list, where `extraBits` has no place.
    pub(super) fn text_type(&self, ty: &Type) -> String {
        match self.schema.underlying(ty) {
            Type::Binary(_) => "xs:hexBinary".to_owned(),
            _ => self.element_type(ty),
        }
    }

    pub(super) fn wrapper_name(&self, id: TypeId) -> String {
        let suffix = if self.is_imported() { "" } else { "-wrapper" };
        format!("{}{suffix}", self.schema[id].name.unique)
    }

    /// A reference to the element around a simple value or one of a named type, which is then declared.
    pub(super) fn wrapper(&mut self, ty: &Type) -> String {
        if let Type::Named(id) = *ty {
            self.wrapped_types.insert(id);
            return self.own(&self.wrapper_name(id));
        }
        let simple = simple_name(ty).expect("only a simple or a named type is wrapped");
        if self.is_imported() {
            return self.common(&format!("{simple}-wrapper"));
        }
        // A schema may have a TYPE `long`, whose wrapper then has the plain name.
        let is_taken = self.schema.type_named(simple).is_some_and(|id| self.schema[id].name.unique == simple);
        let name = format!("{simple}{}", if is_taken { "-value-wrapper" } else { "-wrapper" });
        self.wrapped_values.insert(name.clone(), self.element_type(ty));
        self.own(&name)
    }
}
