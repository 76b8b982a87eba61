//! A merged module's `mod.rs`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::emit::context::doc;
use crate::emit::docs::literal_text;
use crate::emit::names::{REEXPORTS, ident};
use crate::emit::roots::includes;

impl Emitter<'_> {
    /// The items of `mod.rs`, given the paths of the module's other files.
    pub(super) fn module_items(&self, paths: &[String]) -> Vec<TokenStream> {
        let reexports = REEXPORTS.split(' ').map(ident);
        let modules: Vec<_> = self.merged.releases.iter().map(|release| ident(&release.module)).collect();
        let schemas = (0..modules.len()).map(|release| self.release_module(release));
        let listed = self.availability().listed(0..modules.len());
        let credit = self.cx.options.attribution.as_deref().map(literal_text).unwrap_or_default();
        let schema_doc = doc(&format!("The schemas {listed} together, as a type.\n\n{credit}"));
        let model_doc = doc(&format!(
            "A model of one of {listed}. `schema()` says which, and `new()` makes one of the last.\n\n\
             `From` makes it of a release's own `Model`, and `TryFrom` gives that back. Neither copies."
        ));
        let respelt = self.respelt_types();
        vec![
            quote! {
                use ::ifc_runtime::__private::merged as rt;
                #[allow(unused_imports)]
                use rt::entity;
                #[doc(no_inline)]
                pub use ::ifc_runtime::{#(#reexports,)* new_guid};
            },
            quote!(#schema_doc pub type Schema = rt::Merged<_Releases>;),
            quote!(#model_doc pub type Model = ::ifc_runtime::Model<Schema>;),
            quote! {
                #[doc(hidden)]
                pub struct _Releases;
                impl rt::ReleaseSet for _Releases {
                    #[inline]
                    fn releases() -> &'static rt::Releases { &_RELEASES }
                }
                #(impl rt::Release for super::#modules::Schema { type Set = _Releases; })*
            },
            quote! {
                static _RELEASES: rt::Releases = rt::Releases {
                    schemas: &[#(&#schemas::SCHEMA),*],
                    respelt_types: &[#(#respelt),*],
                };
            },
            includes(paths, &["types"]),
            includes(paths, &["entities"]),
        ]
    }
}
