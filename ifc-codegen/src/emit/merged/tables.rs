//! A merged module's tables, which say what a declaration or an attribute is in each release.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::emit::context::number;
use crate::emit::names::ident;
use crate::ir::{Definition, EntityId, Member, TypeId};
use crate::merge::{Accessor, Kind, Source, present};

impl Emitter<'_> {
    /// The path of a release's module.
    pub(super) fn release_module(&self, release: usize) -> TokenStream {
        let module = ident(&self.merged.releases[release].module);
        quote!(super::#module)
    }

    fn own_entity(&self, release: usize, own: EntityId) -> TokenStream {
        let module = self.release_module(release);
        let table = ident(&self.release_names[release].entity(own).table);
        quote!(&#module::#table)
    }

    fn own_type(&self, release: usize, own: TypeId) -> TokenStream {
        let module = self.release_module(release);
        let table = ident(&self.release_names[release].named_type(own).table);
        quote!(&#module::#table)
    }

    pub(super) fn entity_static(&self, id: EntityId) -> TokenStream {
        let table = self.cx.entity_table(id);
        let editions = present(&self.merged.counterparts.own_entities[id.0]);
        let editions = editions.map(|(release, own)| self.own_entity(release, own));
        let subtypes = self.cx.schema[id].subtypes.iter().map(|&it| self.cx.entity_table(it));
        let attributes = self.merged.accessors[id.0].iter().map(|it| self.attribute(id, it));
        quote! {
            static #table: rt::MergedEntity = rt::MergedEntity {
                releases: &_RELEASES,
                editions: &[#(#editions),*],
                subtypes: &[#(&#subtypes),*],
                attributes: &[#(#attributes),*],
                family: rt::OnceLock::new(),
            };
        }
    }

    fn attribute(&self, id: EntityId, accessor: &Accessor<'_>) -> TokenStream {
        let name = &self.cx.schema[accessor.attribute].name;
        let sources = accessor.sources.iter().map(|source| self.source(id, source));
        quote!(rt::MergedAttribute { name: #name, sources: &[#(#sources),*] })
    }

    fn source(&self, id: EntityId, source: &Source<'_>) -> TokenStream {
        let (variant, owner, index) = match (source.attribute.kind, source.attribute.member) {
            // A redeclared inverse has members of its own.
            (Kind::Inverse(it), _) | (_, Member::Inverse(it)) => (quote!(Inverse), it.entity, it.index),
            (_, Member::Explicit(it)) => (quote!(Explicit), it.entity, it.index),
            (_, Member::Derived(it)) => (quote!(Derived), it.entity, it.index),
        };
        let table = self.own_entity(source.release, owner);
        let index = number(index);
        let member = quote!(rt::#variant(#table, #index));
        if self.merged.is_told_by_owner(id, source, owner) {
            return member;
        }
        let holder = self.own_entity(source.release, source.holder);
        quote!(rt::Only(#holder, &#member))
    }

    pub(super) fn type_static(&self, id: TypeId) -> TokenStream {
        let table = self.cx.type_table(id);
        let name = &self.cx.schema[id].name.unique;
        match &self.cx.schema[id].definition {
            Definition::Defined(_) if self.is_in_a_select(id) => {
                let member = self.member_literal(id);
                quote!(static #table: rt::MemberType = #member;)
            }
            Definition::Defined(_) => TokenStream::new(),
            Definition::Enumeration(items) => {
                quote!(static #table: rt::NamedType = rt::enumeration_table(#name, &[#(#items),*]);)
            }
            Definition::Select(select) => {
                let entities = select.entities.iter().map(|&it| self.cx.entity_table(it));
                let types = select.types.iter().map(|&it| self.member_type(it));
                quote! {
                    static #table: rt::MergedSelect = rt::MergedSelect {
                        entities: &[#(&#entities),*],
                        types: &[#(#types),*],
                        positions: rt::OnceLock::new(),
                    };
                }
            }
        }
    }

    fn is_in_a_select(&self, id: TypeId) -> bool {
        let lists_it = |definition: &Definition| match definition {
            Definition::Select(select) => select.types.contains(&id),
            Definition::Defined(_) | Definition::Enumeration(_) => false,
        };
        self.cx.schema.types.iter().any(|it| lists_it(&it.definition))
    }

    fn member_literal(&self, id: TypeId) -> TokenStream {
        let name = &self.cx.schema[id].name.unique;
        let editions = present(&self.merged.counterparts.own_types[id.0]);
        let editions = editions.map(|(release, own)| self.own_type(release, own));
        quote!(rt::MemberType { name: #name, editions: &[#(#editions),*] })
    }

    /// A reference to a type as a member of a select. An enumeration's own table is its items.
    fn member_type(&self, id: TypeId) -> TokenStream {
        if let Definition::Enumeration(_) = self.cx.schema[id].definition {
            let member = self.member_literal(id);
            return quote!(&#member);
        }
        let table = self.cx.type_table(id);
        quote!(&#table)
    }

    /// The members of selects whose merged name is not, in every release, their name or nobody's.
    pub(super) fn respelt_types(&self) -> Vec<TokenStream> {
        let is_respelt = |&id: &TypeId| {
            let name = &self.cx.schema[id].name.unique;
            let mut editions = self.merged.releases.iter().zip(&self.merged.counterparts.own_types[id.0]);
            editions.any(|(release, &own)| release.schema.type_named(name) != own)
        };
        let ids = (0..self.cx.schema.types.len()).map(TypeId);
        ids.filter(is_respelt).filter(|&id| self.is_in_a_select(id)).map(|id| self.member_type(id)).collect()
    }
}
