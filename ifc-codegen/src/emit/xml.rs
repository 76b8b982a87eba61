//! A schema's layout in XML, for the runtime's reader and writer. Only what departs from the default
//! for its kind of type is listed, so a new entity seldom adds a line.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context::Context;
use super::names::ident;
use crate::ir::{AttributeId, InverseId};
use crate::xml::{Form, Layout, Mapping};

fn variant(form: Form) -> Ident {
    ident(match form {
        Form::Attribute => "Attribute",
        Form::Element => "Element",
        Form::Container => "Container",
        Form::Rows => "Rows",
    })
}

impl Context<'_> {
    /// The argument of `Schema::with_xml`.
    pub fn xml_facts(&self) -> TokenStream {
        let schema = self.schema;
        let mapping = Mapping::new(schema, &self.options.xml);
        let defaults = mapping.defaults();
        let mut hidden = Vec::new();
        let mut forms = Vec::new();
        for entity in schema.entity_ids() {
            let table = self.entity_table(entity);
            let mut list = |name: &str, form: Form| {
                let form = variant(form);
                forms.push(quote!((#table, #name, #form)));
            };
            for (index, attribute) in schema[entity].attributes.iter().enumerate() {
                let id = AttributeId { entity, index };
                let name = &attribute.name;
                if mapping.is_hidden(id) {
                    hidden.push(quote!((#table, #name)));
                }
                let form = mapping.form(id);
                if form != defaults.form_of(schema, &attribute.ty) {
                    list(name, form);
                }
            }
            for (index, inverse) in schema[entity].inverses.iter().enumerate() {
                if let Some(form) = mapping.inverse_form(InverseId { entity, index }) {
                    list(&inverse.name, form);
                }
            }
        }
        let layout = match mapping.layout() {
            Layout::Embedded => quote!(Embedded),
            Layout::Imported => quote!(Imported),
        };
        let namespace = mapping.namespace();
        let root = mapping.root();
        let defaults = [defaults.value, defaults.list, defaults.reference].map(variant);
        quote!(rt::xml!(#layout, #namespace, #root, [#(#defaults),*], [#(#hidden),*], [#(#forms),*]))
    }
}
