//! The doc comments and search aliases of views, getters, types and items.

mod index;
mod links;
mod markdown;
mod prose;
mod sections;

pub use index::Index;
pub use markdown::{literal_text, on_one_line, plain};
use proc_macro2::TokenStream;
pub use prose::aliases_of;
use quote::quote;
use sections::section;

use super::context::{Context, doc};
use super::names::{camel, first_derived, first_inverse};
use crate::descriptions::{Owner, PartKind, Subject};
use crate::ir::{self, EntityId, Member, Type, TypeId};

impl Context<'_> {
    /// `Name: type`, in code style.
    pub fn signature(&self, name: &str, ty: &Type) -> String {
        format!("`{name}: {}`", self.schema.type_text(ty))
    }

    /// The Markdown of a view's docs.
    pub fn entity_doc(&self, id: EntityId) -> String {
        let entity = &self.schema[id];
        let kind = if entity.is_abstract { "abstract entity" } else { "entity" };
        let subject = Owner::Entity(id).whole();
        let mut text = self.description(&subject);
        text += &format!("The {kind} `{}`.{}\n", entity.name.declared, self.page_link(&entity.name));
        text += &self.translations(&subject);
        text += &self.relatives("Supertypes", entity.ancestry.iter().rev().skip(1));
        text += &self.relatives("Subtypes", entity.subtypes.iter());
        text += &section("Attributes", &self.attribute_table(id));
        text += &section("Inverses", &self.inverse_list(id));
        text += &section("Derived attributes", &self.derived_list(id));
        text += &section("Rules", &self.rule_list(id));
        text
    }

    pub fn entity_aliases(&self, id: EntityId) -> TokenStream {
        let subject = Owner::Entity(id).whole();
        self.aliases(&subject, &self.schema[id].name.declared, &self.names.entity(id).ty)
    }

    pub fn relatives<'e>(&self, title: &str, entities: impl Iterator<Item = &'e EntityId>) -> String {
        let links: Vec<_> = entities.map(|&id| self.entity_link(id)).collect();
        if links.is_empty() { String::new() } else { format!("\n{title}: {}.\n", links.join(", ")) }
    }

    /// The docs of an explicit attribute's getter.
    pub fn slot_doc(&self, id: EntityId, slot: &ir::Slot) -> TokenStream {
        let keyword = if slot.optional { "OPTIONAL " } else { "" };
        let ty = self.schema.type_text(self.type_as_read(slot));
        let mut text = format!("`{}: {keyword}{ty}`", slot.name);
        if slot.derived.is_some() {
            text += ", derived";
        }
        let fed: Vec<_> =
            self.docs.inverses_for(slot.attribute).filter_map(|it| self.fed_inverse(id, it)).collect();
        if !fed.is_empty() {
            let noun = if fed.len() == 1 { "inverse" } else { "inverses" };
            text += &format!(", which feeds the {noun} {}", fed.join(", "));
        }
        self.getter_doc(id, Member::Explicit(slot.attribute), &slot.name, &text)
    }

    /// Names an inverse, if instances of the entity `id` can be in it.
    fn fed_inverse(&self, id: EntityId, inverse: ir::InverseId) -> Option<String> {
        let source = self.schema[inverse].source;
        let owner = inverse.entity;
        let link = format!("{} of {}", self.inverse_link(owner, inverse), self.entity_link(owner));
        if self.schema.is_a(id, source) {
            Some(link)
        } else if self.schema.is_a(source, id) {
            Some(format!("{link} (only from {})", self.entity_link(source)))
        } else {
            None
        }
    }

    pub fn derived_doc(&self, entity: EntityId, id: ir::DerivedId) -> TokenStream {
        let derived = &self.schema[id];
        let text = format!("{}, derived", self.signature(&derived.name, &derived.ty));
        self.getter_doc(entity, first_derived(self.schema, id), &derived.name, &text)
    }

    pub fn inverse_doc(&self, entity: EntityId, id: ir::InverseId) -> TokenStream {
        let inverse = &self.schema[id];
        let signature = self.signature(&inverse.name, &inverse.ty);
        let position = self.schema.slot_position(inverse.source, inverse.forward);
        let forward = self.slot_link(inverse.source, position.expect("a source has the forward attribute"));
        let text = format!("{signature}, the inverse of {forward}");
        self.getter_doc(entity, first_inverse(self.schema, id), &inverse.name, &text)
    }

    fn getter_doc(&self, entity: EntityId, member: Member, declared: &str, text: &str) -> TokenStream {
        let subject = Subject::attribute(self.schema, entity, member, declared);
        let docs = doc(&format!("{}{text}\n{}", self.description(&subject), self.translations(&subject)));
        let aliases =
            self.aliases(&subject, declared, &self.names.method(entity, member).getter().to_string());
        quote!(#docs #aliases)
    }

    pub fn item_doc(&self, id: TypeId, item: &str) -> TokenStream {
        let subject = Owner::Type(id).part(PartKind::Item, item);
        let releases = self.in_releases(|it| it.of_item(id, item));
        let docs = doc(&format!(
            "{}`{item}`{releases}\n{}",
            self.description(&subject),
            self.translations(&subject)
        ));
        // A variant whose name is taken ends in underscores, and rustc refuses an alias that is the name.
        let aliases = self.aliases(&subject, item.trim_end_matches('_'), &camel(item));
        quote!(#docs #aliases)
    }

    pub fn type_doc(&self, id: TypeId) -> TokenStream {
        let ty = &self.schema[id];
        let name = &ty.name.declared;
        let what = match &ty.definition {
            ir::Definition::Defined(inner) => format!("type `{name} = {}`", self.schema.type_text(inner)),
            ir::Definition::Enumeration(_) => format!("enumeration `{name}`"),
            ir::Definition::Select(_) => format!("select `{name}`, with nested selects flattened"),
        };
        let subject = Owner::Type(id).whole();
        let mut text = self.description(&subject);
        text += &format!("The {what}.{}\n", self.page_link(&ty.name));
        text += &self.translations(&subject);
        text += &section("Rules", &self.type_rule_list(id));
        let docs = doc(&text);
        let aliases = self.aliases(&subject, name, &self.names.named_type(id).ty);
        quote!(#docs #aliases)
    }
}
