//! What generated code says of a schema's layout: a form for each kind of type, and the exceptions.

use super::{Form, Layout, is_simple};
use crate::reflect::{Entity, MemberName, Type};

/// The table behind [`Xml`](super::Xml).
pub struct Facts {
    pub layout: Layout,
    pub namespace: &'static str,
    pub root: &'static str,
    pub defaults: Defaults,
    /// The explicit attributes that are left out.
    pub hidden: &'static [MemberName],
    /// The explicit attributes whose form is not the default, and the exposed inverses.
    pub forms: &'static [(MemberName, Form)],
}

/// The form of an attribute that is not listed. What is none of these is a container.
pub struct Defaults {
    /// Of a simple value.
    pub value: Form,
    /// Of an aggregate of simple values, however deep.
    pub list: Form,
    /// Of a reference to an entity.
    pub reference: Form,
}

/// For tables that were not generated, and so state no layout.
pub static UNSTATED: Facts = Facts {
    layout: Layout::Embedded,
    namespace: "urn:express:schema",
    root: "express-data",
    defaults: Defaults { value: Form::Element, list: Form::Container, reference: Form::Container },
    hidden: &[],
    forms: &[],
};

impl Facts {
    pub(super) fn hides(&self, entity: &Entity, name: &str) -> bool {
        self.hidden.iter().any(|&(owner, hidden)| owner == entity && hidden == name)
    }

    pub(super) fn listed_form(&self, entity: &Entity, name: &str) -> Option<Form> {
        let row = self.forms.iter().find(|&&((owner, listed), _)| owner == entity && listed == name);
        row.map(|&(_, form)| form)
    }
}

impl Defaults {
    pub(super) fn form_of(&self, ty: Type) -> Form {
        let mut innermost = ty;
        while let Some(aggregate) = innermost.aggregate() {
            innermost = aggregate.element();
        }
        match ty.underlying() {
            Type::Entity(_) => self.reference,
            _ if !is_simple(innermost) => Form::Container,
            Type::Aggregate(_) => self.list,
            _ => self.value,
        }
    }
}
