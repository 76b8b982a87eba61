//! A merged entity's getters and setters. Each names its attribute by its position in the entity's table.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::emit::context::{doc, number};
use crate::emit::names::{Method, ident};
use crate::ir::{AggregateKind, EntityId, Member, Type};
use crate::merge::{Accessor, Count, Form, Kind};

/// What a getter returns, and the runtime's function that reads it.
struct Reading {
    returns: TokenStream,
    call: TokenStream,
}

fn is_stored(accessor: &Accessor<'_>) -> bool {
    accessor.sources.iter().any(|source| source.attribute.kind == Kind::Stored)
}

impl Emitter<'_> {
    fn method(&self, id: EntityId, accessor: &Accessor<'_>) -> &Method {
        self.cx.names.method(id, Member::Explicit(accessor.attribute))
    }

    fn key(&self, id: EntityId, position: usize) -> TokenStream {
        let table = self.cx.entity_table(id);
        let position = number(position);
        quote!(&#table, #position)
    }

    pub(super) fn getters(&self, id: EntityId) -> TokenStream {
        let mut getters = TokenStream::new();
        let mut attributes = HashSet::new();
        for owner in std::iter::successors(Some(id), |&it| self.cx.parent(it)) {
            for (position, accessor) in self.merged.accessors[owner.0].iter().enumerate() {
                let is_nearest = attributes.insert(accessor.attribute);
                // A trait of the view would win over a getter that is only inherited, so that is repeated.
                let is_due = owner == id || self.method(owner, accessor).is_named_as_trait_method();
                if is_nearest && is_due {
                    getters.extend(self.getter(owner, position, accessor));
                }
            }
        }
        getters
    }

    fn getter(&self, id: EntityId, position: usize, accessor: &Accessor<'_>) -> Option<TokenStream> {
        let needs_rules = accessor.sources.iter().all(|it| matches!(it.attribute.member, Member::Derived(_)));
        let gate = if needs_rules { self.cx.rules_gate()? } else { TokenStream::new() };
        let name = self.method(id, accessor).getter();
        let docs = self.getter_doc(id, accessor, &name.to_string());
        let Reading { returns, call } = self.reading(&accessor.form);
        let key = self.key(id, position);
        Some(quote! {
            #gate
            #docs
            #[inline]
            pub fn #name(&self) -> #returns { rt::#call(self, #key) }
        })
    }

    fn reading(&self, form: &Form) -> Reading {
        let (returns, call) = match form {
            Form::Value { ty, optional } => {
                let read = self.cx.read_type(ty);
                match (optional, self.cx.is_generic(ty)) {
                    (true, true) => (quote!(Result<Option<Value>>), quote!(optional_value)),
                    (false, true) => (quote!(Result<Value>), quote!(mandatory_value)),
                    (true, false) => (quote!(Result<Option<#read>>), quote!(optional)),
                    (false, false) => (quote!(Result<#read>), quote!(mandatory)),
                }
            }
            Form::Inverse { source, count } => {
                let view = source.map_or_else(|| ident("Instance"), |it| self.cx.view(it));
                match count {
                    Count::One => (quote!(Result<#view<'m>>), quote!(single_inverse)),
                    Count::AtMostOne => (quote!(Result<Option<#view<'m>>>), quote!(optional_inverse)),
                    Count::Many => (quote!(Instances<'m, #view<'m>>), quote!(inverse)),
                }
            }
        };
        Reading { returns, call }
    }

    pub(super) fn edit_items(&self, id: EntityId) -> TokenStream {
        let edit = ident(&self.cx.names.companions(id).edit);
        let parent = self.cx.parent(id).map(|parent| ident(&self.cx.names.companions(parent).edit));
        let docs = doc(&format!("The setters of [`{}`], from `Model::edit`.", self.cx.view(id)));
        let accessors = self.merged.accessors[id.0].iter().enumerate().filter(|(_, it)| is_stored(it));
        let methods: TokenStream = accessors.map(|(position, it)| self.setters(id, position, it)).collect();
        // An alias costs the compiler far less than a struct with its impls.
        if let Some(parent) = parent.as_ref().filter(|_| methods.is_empty()) {
            return quote!(#docs pub type #edit<'m> = #parent<'m>;);
        }
        let methods = (!methods.is_empty()).then(|| quote!(impl #edit<'_> { #methods }));
        let inner = parent.as_ref().map_or(quote!(rt::Edit), |parent| quote!(#parent));
        let parent = parent.iter();
        quote! {
            #docs
            pub struct #edit<'m>(#inner<'m>);
            rt::setters!(#edit #(, parent = #parent)*);
            #methods
        }
    }

    fn setters(&self, id: EntityId, position: usize, accessor: &Accessor<'_>) -> TokenStream {
        let Form::Value { ty, .. } = &accessor.form else { unreachable!("a stored attribute has a value") };
        let method = self.method(id, accessor);
        let key = self.key(id, position);
        let stored = accessor.sources.iter().filter(|source| source.attribute.kind == Kind::Stored);
        let releases = self.availability().listed(stored.clone().map(|source| source.release));
        let described = |action: &str| doc(&format!("{action} `{}`, in {releases}.", method.declared));
        let setter = |verb: &str, action: &str, ty: &Type| {
            let name = method.with_verb(verb);
            // A `Value` is the release's own, and is stored as it is given.
            let call = ident(if self.cx.is_generic(ty) { "set_value" } else { verb });
            let docs = described(action);
            let inline = (!self.cx.takes_many_types(ty)).then(|| quote!(#[inline]));
            let input = self.cx.input_type(ty);
            let value = self.cx.to_value(ty, quote!(value));
            quote!(#docs #inline pub fn #name(&mut self, value: #input) -> Result<()> { rt::#call(self, #key, #value) })
        };

        let mut methods = setter("set", "Sets", ty);
        if stored.clone().any(|source| source.attribute.optional) {
            let name = method.with_verb("unset");
            let docs = described("Unsets");
            methods.extend(
                quote!(#docs #[inline] pub fn #name(&mut self) -> Result<()> { rt::unset(self, #key) }),
            );
        }
        if let Type::Aggregate(aggregate) = ty
            && aggregate.kind != AggregateKind::Array
        {
            methods.extend(setter("add", "Appends a member to", &aggregate.element));
            methods.extend(setter("remove", "Removes one occurrence of a member from", &aggregate.element));
        }
        methods
    }
}
