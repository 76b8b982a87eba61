//! TYPE declarations: an alias for a defined type, and an enum for an ENUMERATION or a SELECT.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, doc};
use super::names::{ident, variants};
use crate::ir::{Definition, Select, Type, TypeId};

impl Context<'_> {
    pub fn type_items(&self, id: TypeId) -> TokenStream {
        self.type_with(id, self.type_doc(id))
    }

    /// A type's alias or enum, with these docs.
    pub fn type_with(&self, id: TypeId, docs: TokenStream) -> TokenStream {
        let name = self.named_with(id, quote!('m));
        let table = self.type_table(id);
        let gate = self.read_gate();
        let items = match &self.schema[id].definition {
            Definition::Defined(inner) => {
                let inner = self.read_type(inner);
                quote!(pub type #name = #inner;)
            }
            Definition::Enumeration(items) => {
                let variants = variants(items);
                let docs = items.iter().map(|item| self.item_doc(id, item));
                let non_exhaustive = self.non_exhaustive();
                quote! {
                    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
                    #non_exhaustive
                    pub enum #name { #(#docs #variants,)* }
                    #gate
                    rt::enumeration!(#name, #table, [#(#variants),*]);
                }
            }
            Definition::Select(select) => self.select_items(id, select),
        };
        quote!(#docs #gate #items)
    }

    fn select_items(&self, id: TypeId, select: &Select) -> TokenStream {
        let bare_name = self.type_name(id);
        let lifetime = self.borrows(&Type::Named(id)).then(|| quote!('m,));
        let name = self.named_with(id, quote!('m));
        let marker = self.named_with(id, quote!('static));
        let table = self.type_table(id);
        let gate = self.read_gate();

        let entities = select.entities.iter().map(|&it| (self.view(it), Type::Entity(it)));
        let types = select.types.iter().map(|&it| (self.type_name(it), Type::Named(it)));
        let (variants, members): (Vec<_>, Vec<_>) = entities.chain(types).unzip();
        let docs = members.iter().map(|member| {
            let releases = self.in_releases(|it| it.of_member(id, member));
            doc(&format!("`{}`{releases}", self.schema.type_text(member)))
        });
        let non_exhaustive = self.non_exhaustive();
        let held = members.iter().map(|member| self.read_type(member));

        let write_gate = self.write_gate();
        let constructors: TokenStream =
            select.types.iter().filter_map(|&member| self.list_choice(member, &marker)).collect();
        let constructors =
            (!constructors.is_empty()).then(|| quote!(#write_gate impl #marker { #constructors }));
        let is_select =
            |it: &&TypeId| **it != id && matches!(self.schema[**it].definition, Definition::Select(_));
        let nested = select.nested.iter().filter(is_select).map(|&it| self.named_with(it, quote!('_)));
        quote! {
            #[derive(Clone, Copy, Debug, PartialEq)]
            #non_exhaustive
            pub enum #name { #(#docs #variants(#held),)* }
            #gate
            rt::select!(#bare_name, #lifetime #table, [#(#variants),*]);
            #constructors
            #(#write_gate impl Fits<#marker> for #nested {
                #[inline]
                fn into_value(self) -> Value { self.into() }
            })*
        }
    }

    /// The way to make a variant that holds a list, since a `List` can only come from a model.
    fn list_choice(&self, member: TypeId, select: &TokenStream) -> Option<TokenStream> {
        let ty = Some(Type::Named(member))
            .filter(|ty| matches!(self.schema.underlying(ty), Type::Aggregate(_)))?;
        let name = ident(&format!("new_{}", self.names.named_type(member).stem));
        let table = self.type_table(member);
        let input = self.input_type(&ty);
        let value = self.to_value(&ty, quote!(members));
        let docs = doc(&format!("A new `{}` for this select.", self.schema[member].name.declared));
        Some(quote! {
            #docs
            pub fn #name(members: #input) -> Choice<#select> { rt::choice(&#table, #value) }
        })
    }
}
