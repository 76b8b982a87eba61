//! The files that tie the others together: a module's `mod.rs`, and a crate's `lib.rs`.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, doc};
use super::names::{REEXPORTS, Scope, camel, ident};
use super::{CrateModule, File, Options, Rules, docs, files};

/// Lints about names and shapes that the schema decides.
fn allowances() -> TokenStream {
    quote! {
        #[allow(
            clippy::enum_variant_names,
            clippy::len_without_is_empty,
            clippy::new_ret_no_self,
            clippy::should_implement_trait,
            clippy::too_many_arguments,
            clippy::type_complexity,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            reason = "the schema chooses the names and the number of attributes"
        )]
    }
}

/// Includes the files of these folders.
pub fn includes(paths: &[String], folders: &[&str]) -> TokenStream {
    let paths =
        paths.iter().filter(|path| path.split_once('/').is_some_and(|(folder, _)| folders.contains(&folder)));
    // The compiler would look for a bare name in every earlier expansion.
    quote!(#(::core::include!(#paths);)*)
}

impl Context<'_> {
    /// The macro that each view calls. Without setters, an entity has none to name.
    fn entity_macro(&self) -> TokenStream {
        let allowance = quote!(#[allow(unused_imports)]);
        if !self.options.has_features {
            return quote!(#allowance use rt::entity;);
        }
        let feature = &self.options.module;
        quote! {
            #[cfg(feature = #feature)]
            #allowance
            use rt::entity;
            #[cfg(not(feature = #feature))]
            #allowance
            use rt::{Edit as _NoSetters, entity_without_setters as entity};
        }
    }

    /// The items of `mod.rs`, given the paths of the module's files.
    pub fn module_items(&self, paths: &[String]) -> Vec<TokenStream> {
        let schema = self.schema;
        let options = self.options;
        let reexports = REEXPORTS.split(' ').map(ident);
        let credit = options.attribution.as_deref().map(docs::literal_text).unwrap_or_default();
        let schema_doc = doc(&format!("The schema `{}`, as a type.\n\n{credit}", schema.names.join("`, `")));
        let names = &schema.names;
        let aliases = &options.aliases;
        let aliases = (!aliases.is_empty()).then(|| quote!(.with_aliases(&[#(#aliases),*])));
        let page_url = options.page_url.as_ref().map(|template| quote!(.with_page_url(#template)));
        let xml = self.xml_facts();
        let entity_macro = self.entity_macro();
        // A static, since in Rust 1.88 no constant may lead to the tables, which hold caches.
        let some_rules = self.rules_gate().map(|gate| {
            let allowances = super::rules::allowances();
            let algorithms = includes(paths, &["constants", "functions", "rules"]);
            quote! {
                #gate
                static RULES: Option<&rt::Rules> = Some(&_RULES);
                #gate
                #allowances
                mod rules {
                    use super::*;
                    use ::ifc_runtime::__private::{Context, Term};
                    #algorithms
                }
            }
        });
        let no_rules = match options.rules {
            Rules::Never => quote!(
                static RULES: Option<&rt::Rules> = None;
            ),
            Rules::Feature => quote!(
                #[cfg(not(feature = "rules"))]
                static RULES: Option<&rt::Rules> = None;
            ),
            Rules::Always => TokenStream::new(),
        };
        vec![
            quote! {
                use ::ifc_runtime::__private as rt;
                #entity_macro
                #[doc(no_inline)]
                pub use ::ifc_runtime::{#(#reexports,)* new_guid};
            },
            quote!(#schema_doc #[derive(Clone, Copy, Debug)] pub struct Schema;),
            quote! {
                impl ::ifc_runtime::SchemaType for Schema {
                    type Table = rt::Entity;
                    #[inline]
                    fn schema() -> &'static ::ifc_runtime::reflect::Schema { &SCHEMA }
                }
            },
            quote!(
                #[doc = " A model of this schema."]
                pub type Model = ::ifc_runtime::Model<Schema>;
            ),
            quote! {
                #[doc = " The schema's reflection tables."]
                pub static SCHEMA: ::ifc_runtime::reflect::Schema =
                    ::ifc_runtime::reflect::Schema::new(&[#(#names),*], _ENTITIES, _TYPES, RULES)
                        #aliases #page_url .with_xml(#xml);
            },
            quote!(::core::include!("index.rs");),
            includes(paths, &["types"]),
            includes(paths, &["entities"]),
            quote!(#no_rules #some_rules),
        ]
    }
}

/// The documented items of the runtime's root. A test compares the two.
const RUNTIME_ITEMS: &str = "Binary Builder Choice Complex Copier EntityType Error Finding FindingKind Fits Header Id \
    Instance InstanceId Instances Is List ListIter Location Logical Mended Model Open ReadOptions Removal \
    Report Result SchemaType Store Value ValueInModel View guid new_guid progress reflect";

/// What a crate's root re-exports. A schema's module keeps its name, should the runtime have it too.
fn runtime_exports<'m>(modules: impl Iterator<Item = &'m CrateModule> + Clone) -> TokenStream {
    let is_free = |name: &&str| modules.clone().all(|module| module.name != *name);
    let names = RUNTIME_ITEMS.split(' ').filter(is_free).map(ident);
    quote! {
        #[doc(hidden)]
        pub use ::ifc_runtime::__private;
        #[doc(no_inline)]
        pub use ::ifc_runtime::{#(#names),*};
    }
}

impl CrateModule {
    fn gate(&self) -> Option<TokenStream> {
        self.feature.as_ref().map(|name| quote!(#[cfg(feature = #name)]))
    }

    /// Its declaration in a crate's root.
    fn declaration(&self, docs: TokenStream) -> TokenStream {
        let name = ident(&self.name);
        let gate = self.gate();
        let allowances = allowances();
        quote!(#docs #gate #allowances #[rustfmt::skip] pub mod #name;)
    }
}

fn module_doc(name: &str) -> TokenStream {
    doc(&format!("Views, builders and tables for `{name}`."))
}

fn merged_doc() -> TokenStream {
    doc("Views and setters that work on a model of any release.\n\n\
         Each item has its newest name, and says which releases have it. What a model's release lacks reads \
         as absent,\nand a setter refuses it with `Error::NotInRelease`. `downcast` turns a view into the \
         release's own, and back.")
}

/// The `lib.rs` of a crate that holds these modules.
pub fn crate_root(modules: &[CrateModule]) -> File {
    crate_root_with(modules, None)
}

/// The same, with the module that merges some of them, if there is one.
pub fn crate_root_with(modules: &[CrateModule], merged: Option<&CrateModule>) -> File {
    let gates: Vec<_> = modules.iter().map(CrateModule::gate).collect();
    let names: Vec<_> = modules.iter().map(|module| ident(&module.name)).collect();
    let mut scope = Scope::default();
    let variants: Vec<_> = modules.iter().map(|module| ident(&scope.claim(camel(&module.name)))).collect();
    let declarations = modules.iter().map(|module| module.declaration(module_doc(&module.name)));
    let declarations = declarations.chain(merged.map(|module| module.declaration(merged_doc())));
    let features = modules.iter().map(|module| module.feature.as_ref().map(|name| quote!(, #name)));
    let variant_docs = modules.iter().map(|module| doc(&format!("A model of `{}`.", module.name)));
    let groups = [
        quote! {
            #![doc = " Typed views of models, generated from EXPRESS: a module for each schema."]
            #![doc = ""]
            #![doc = " Start at a module's `Model`, or at [`AnyModel`] to read a file of any of them."]
            #![doc = " What all schemas share is re-exported from [`ifc_runtime`]."]
            #![cfg_attr(rustfmt, rustfmt::skip)]
        },
        runtime_exports(modules.iter().chain(merged)),
    ];
    let any_model = [
        quote! {
            #[doc = " The schemas that this crate was compiled with."]
            pub static SCHEMAS: &[&::ifc_runtime::reflect::Schema] = &[#(#gates &#names::SCHEMA),*];
        },
        quote! {
            #[doc = " A model of any of [`SCHEMAS`]. It dereferences to the untyped [`Store`]."]
            #[derive(Clone, Debug)]
            #[non_exhaustive]
            pub enum AnyModel { #(#variant_docs #gates #variants(#names::Model),)* }
            ::ifc_runtime::__private::any_model!(AnyModel #(, #variants(#names #features))*);
        },
    ];
    let from_merged = merged.map(|module| {
        let gate = module.gate();
        let name = ident(&module.name);
        quote!(#gate ::ifc_runtime::__private::any_model!(AnyModel, from = #name);)
    });
    let items = groups.into_iter().chain(declarations).chain(any_model).chain(from_merged);
    files::file("lib.rs".to_owned(), None, items)
}

/// A module's declaration in a file that lies beside its folder, and that a crate includes.
fn included_module(name: &str, docs: TokenStream) -> TokenStream {
    let path = format!("{name}/mod.rs");
    let name = ident(name);
    let allowances = allowances();
    quote! {
        #docs
        #allowances
        #[allow(dead_code, unused_imports, reason = "a program uses a part of its schema")]
        pub mod #name { include!(#path); }
    }
}

/// The file that a build script's crate includes. It declares the module.
pub fn include_root(options: &Options) -> File {
    let name = &options.module;
    let module = included_module(name, module_doc(name));
    files::file(format!("{name}.rs"), options.attribution.as_deref(), [module])
}

/// The same for a merged module. It declares the releases' modules too.
pub fn include_root_of_merged(modules: &[CrateModule], merged: &CrateModule) -> File {
    let own = modules.iter().map(|module| included_module(&module.name, module_doc(&module.name)));
    files::file(format!("{}.rs", merged.name), None, own.chain([included_module(&merged.name, merged_doc())]))
}
