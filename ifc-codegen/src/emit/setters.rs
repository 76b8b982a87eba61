//! An entity's builder and setters. All of them end in the runtime's one mutation path.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context::{Context, doc};
use super::files::{FormattedMethod, Section};
use super::names::ident;
use crate::ir::{AggregateKind, EntityId, Member, Slot, Type};

impl Context<'_> {
    /// The setters that an entity's own dereference to. Where it redeclares an inherited attribute
    /// it has none of its parent's, so that a setter which no longer applies does not compile.
    pub fn parent_edit(&self, id: EntityId) -> Option<Ident> {
        let parent = self.parent(id).filter(|_| self.schema[id].slots.starts_with(self.parent_slots(id)))?;
        Some(ident(&self.names.companions(parent).edit))
    }

    /// `#[inline]` for a method that takes these types, unless they make it generic. Either way it
    /// is no machine code until it is used.
    fn inline<'t>(&self, mut inputs: impl Iterator<Item = &'t Type>) -> Option<TokenStream> {
        (!inputs.any(|ty| self.takes_many_types(ty))).then(|| quote!(#[inline]))
    }

    /// The view's `builder` function.
    fn builder_start(&self, id: EntityId) -> TokenStream {
        let builder = ident(&self.names.companions(id).builder);
        let table = self.entity_table(id);
        let mut parameters = Vec::new();
        let mut values = Vec::new();
        let mandatory =
            || self.schema[id].slots.iter().filter(|slot| slot.derived.is_none() && !slot.optional);
        for slot in mandatory() {
            let member = Member::Explicit(slot.attribute);
            let name = self.names.method(id, member).getter();
            let ty = self.input_type(&slot.ty);
            let attribute = self.member_name(member);
            let value = self.to_value(&slot.ty, quote!(#name));
            parameters.push(quote!(#name: #ty));
            values.push(quote!((#attribute, #value)));
        }
        let inline = self.inline(mandatory().map(|slot| &slot.ty));
        quote! {
            #[doc = " Starts a new instance from its mandatory attributes."]
            #inline
            pub fn builder(#(#parameters),*) -> #builder {
                #builder(rt::Draft::new(&#table, [#(#values),*]))
            }
        }
    }

    fn builder_method(&self, id: EntityId, slot: &Slot) -> TokenStream {
        let member = Member::Explicit(slot.attribute);
        let name = self.names.method(id, member).getter();
        let ty = self.input_type(&slot.ty);
        let attribute = self.member_name(member);
        let call = match self.scalar_conversion(&slot.ty).filter(|name| name != "logical") {
            Some(convert) => quote!(#convert(#attribute, value)),
            None => {
                let value = self.to_value(&slot.ty, quote!(value));
                quote!(set(#attribute, #value))
            }
        };
        let docs = doc(&self.signature(&slot.name, &slot.ty));
        let inline = self.inline([&slot.ty].into_iter());
        quote!(#docs #inline pub fn #name(self, value: #ty) -> Self { Self(self.0.#call) })
    }

    /// A slot has the same method in all the subtypes that leave it as it is, so that is made once.
    fn shared_builder_method(&self, id: EntityId, position: usize) -> &FormattedMethod {
        let slot = &self.schema[id].slots[position];
        let holder = self.holder(id, |entity| entity.slots.get(position) == Some(slot));
        let method = &self.builder_methods[holder.0][position];
        method.get_or_init(|| FormattedMethod::new(self.builder_method(holder, slot)))
    }

    pub fn builder_section(&self, id: EntityId) -> Section<'_> {
        if self.schema[id].is_abstract {
            return Section::default();
        }
        let gate = self.write_gate();
        let view = self.view(id);
        let builder = ident(&self.names.companions(id).builder);
        let start = self.builder_start(id);
        let slots = self.schema[id].slots.iter().enumerate();
        let optional = slots.filter(|(_, slot)| slot.derived.is_none() && slot.optional);
        let methods: Vec<_> =
            optional.map(|(position, _)| self.shared_builder_method(id, position)).collect();
        let home_of_methods = (!methods.is_empty()).then(|| quote!(#gate impl #builder {}));
        let docs = format!("A new [`{view}`], with a method for each optional attribute.");
        let items = quote! {
            #gate
            #[must_use]
            pub struct #builder(rt::Draft);
            #gate
            rt::builder!(#builder, #view);
            #gate
            impl #view<'_> { #start }
            #home_of_methods
        };
        Section { docs, items, methods }
    }

    pub fn edit_items(&self, id: EntityId) -> TokenStream {
        let gate = self.write_gate();
        let view = self.view(id);
        let edit = ident(&self.names.companions(id).edit);
        let parent = self.parent_edit(id);
        let inherited = if parent.is_some() { self.parent_slots(id).len() } else { 0 };
        let own = self.schema[id].slots[inherited..].iter().filter(|slot| slot.derived.is_none());
        let methods: TokenStream = own.map(|slot| self.setters(id, slot)).collect();
        let methods = (!methods.is_empty()).then(|| quote!(#gate impl #edit<'_> { #methods }));
        let inner = parent.as_ref().map_or(quote!(rt::Edit), |parent| quote!(#parent));
        let parent = parent.iter();
        let docs = doc(&format!("The setters of [`{view}`], from `Model::edit`."));
        quote! {
            #docs
            #gate
            pub struct #edit<'m>(#inner<'m>);
            #gate
            rt::setters!(#edit #(, parent = #parent)*);
            #methods
        }
    }

    fn setters(&self, id: EntityId, slot: &Slot) -> TokenStream {
        let member = Member::Explicit(slot.attribute);
        let method = self.names.method(id, member);
        let key = self.key(id, member);
        let setter = |verb: &str, docs: &str, ty: &Type| {
            let name = method.with_verb(verb);
            let call = ident(verb);
            let docs = doc(&format!("{docs} `{}`.", slot.name));
            let inline = self.inline([ty].into_iter());
            let input = self.input_type(ty);
            let value = self.to_value(ty, quote!(value));
            quote!(#docs #inline pub fn #name(&mut self, value: #input) -> Result<()> { rt::#call(self, #key, #value) })
        };
        let mut methods = setter("set", "Sets", &slot.ty);
        if slot.optional {
            let name = method.with_verb("unset");
            let docs = doc(&format!("Unsets `{}`.", slot.name));
            methods.extend(
                quote!(#docs #[inline] pub fn #name(&mut self) -> Result<()> { rt::unset(self, #key) }),
            );
        }
        if let Type::Aggregate(aggregate) = self.schema.underlying(&slot.ty)
            && aggregate.kind != AggregateKind::Array
        {
            methods.extend(setter("add", "Appends a member to", &aggregate.element));
            methods.extend(setter("remove", "Removes one occurrence of a member from", &aggregate.element));
        }
        methods
    }
}
