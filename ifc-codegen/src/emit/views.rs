//! An entity's view: its getters, its place among the other entities, and its subtypes' enum.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, doc};
use super::files::Section;
use super::names::{first_derived, first_inverse, ident, without_hidden};
use crate::ir::{self, Bound, EntityId, Member, Slot, Type};

impl<'a> Context<'a> {
    /// The supertype that an entity's view dereferences to.
    pub fn parent(&self, id: EntityId) -> Option<EntityId> {
        self.schema[id].supertypes.first().copied()
    }

    /// The furthest entity, from `id` up through its parents, for which all on the way pass the test.
    pub fn holder(&self, mut id: EntityId, has_member: impl Fn(&ir::Entity) -> bool) -> EntityId {
        while let Some(parent) = self.parent(id)
            && has_member(&self.schema[parent])
        {
            id = parent;
        }
        id
    }

    /// The slots that an entity has from its parent, as they are there. They come first in its own.
    pub fn parent_slots(&self, id: EntityId) -> &'a [Slot] {
        self.parent(id).map_or(&[], |parent| &self.schema[parent].slots)
    }

    pub fn view_section(&self, id: EntityId) -> Section<'static> {
        let aliases = self.entity_aliases(id);
        let getters = [self.slot_getters(id), self.derived_getters(id), self.inverse_getters(id)];
        let view = self.view_with(id, getters.into_iter().collect());
        Section { docs: self.entity_doc(id), items: quote!(#aliases #view), methods: Vec::new() }
    }

    /// An entity's view, still without docs, and with these getters.
    pub fn view_with(&self, id: EntityId, getters: TokenStream) -> TokenStream {
        let companions = self.names.companions(id);
        let view = self.view(id);
        let id_alias = ident(&companions.id);
        let edit = ident(&companions.edit);
        let table = self.entity_table(id);
        let parent = self.parent(id).map(|parent| self.view(parent));
        let inner = parent.clone().unwrap_or_else(|| ident("Instance"));
        let parent = parent.iter();

        let gate = self.read_gate();
        let id_doc = doc(&format!("The id of an instance of [`{view}`]."));
        let getters = (!getters.is_empty()).then(|| quote!(#gate impl<'m> #view<'m> { #getters }));
        let memberships = self.memberships(id);
        let kinds = self.kinds(id);
        quote! {
            #gate
            #[derive(Clone, Copy, PartialEq, Hash)]
            pub struct #view<'m>(#inner<'m>);
            #id_doc
            #gate
            pub type #id_alias = Id<#view<'static>>;
            #gate
            self::entity!(#view, #table, #edit #(, parent = #parent)*);
            #memberships
            #getters
            #kinds
        }
    }

    /// Whether a trait of the view would win over this getter if it were only inherited, so that it is repeated.
    fn is_hidden_by_trait(&self, id: EntityId, member: Member) -> bool {
        self.names.method(id, member).is_named_as_trait_method()
    }

    fn getter(
        &self,
        id: EntityId,
        member: Member,
        docs: TokenStream,
        returns: TokenStream,
        call: TokenStream,
    ) -> TokenStream {
        let name = self.names.method(id, member).getter();
        quote! {
            #docs
            #[inline]
            pub fn #name(&self) -> #returns { #call }
        }
    }

    fn slot_getters(&self, id: EntityId) -> TokenStream {
        let as_read = |slot: &'a Slot| {
            (&slot.name, slot.derived.map_or(&slot.ty, |it| &self.schema[it].ty), slot.optional)
        };
        let slots = self.schema[id].slots.iter().enumerate();
        let own = slots.filter(|&(position, slot)| {
            self.parent_slots(id).get(position).map(as_read) != Some(as_read(slot))
                || self.is_hidden_by_trait(id, Member::Explicit(slot.attribute))
        });
        own.map(|(_, slot)| {
            let (_, ty, optional) = as_read(slot);
            let read = self.read_type(ty);
            let key = self.key(id, Member::Explicit(slot.attribute));
            let (returns, call) = match optional {
                _ if self.is_generic(ty) => (quote!(Result<Value>), quote!(rt::generic(self, #key))),
                true => (quote!(Result<Option<#read>>), quote!(rt::optional(self, #key))),
                false => (quote!(Result<#read>), quote!(rt::mandatory(self, #key))),
            };
            let docs = self.slot_doc(id, slot);
            self.getter(id, Member::Explicit(slot.attribute), docs, returns, call)
        })
        .collect()
    }

    fn derived_getters(&self, id: EntityId) -> TokenStream {
        let Some(gate) = self.rules_gate() else { return TokenStream::new() };
        let inherited = self.parent(id).map_or(&[][..], |parent| &self.schema[parent].all_derived);
        let visible = without_hidden(&self.schema[id].all_derived, |it| first_derived(self.schema, it));
        let own = visible.into_iter().filter(|&it| {
            !inherited.contains(&it) || self.is_hidden_by_trait(id, first_derived(self.schema, it))
        });
        let getters = own.filter_map(|it| {
            let derived = &self.schema[it];
            let first = first_derived(self.schema, it);
            let Member::Derived(_) = first else { return None };
            let read = self.read_type(&derived.ty);
            let key = self.key(id, Member::Derived(it));
            let call = if self.is_generic(&derived.ty) {
                quote!(rt::derived_generic(self, #key))
            } else {
                quote!(rt::derived(self, #key))
            };
            let docs = self.derived_doc(id, it);
            let getter = self.getter(id, first, docs, quote!(Result<#read>), call);
            Some(quote!(#gate #getter))
        });
        getters.collect()
    }

    fn inverse_getters(&self, id: EntityId) -> TokenStream {
        let inherited = self.parent(id).map_or(&[][..], |parent| &self.schema[parent].all_inverses);
        let visible = without_hidden(&self.schema[id].all_inverses, |it| first_inverse(self.schema, it));
        let own = visible.into_iter().filter(|&it| {
            !inherited.contains(&it) || self.is_hidden_by_trait(id, first_inverse(self.schema, it))
        });
        let own = own.filter(|&it| self.selection.has_entity(self.schema[it].source));
        let getters = own.map(|it| {
            let inverse = &self.schema[it];
            let source = self.view(inverse.source);
            let key = self.key(id, Member::Inverse(it));
            let bounds = if let Type::Aggregate(aggregate) = &inverse.ty {
                Some((aggregate.lower, aggregate.upper))
            } else {
                None
            };
            let (returns, call) = match bounds {
                None | Some((Bound::Fixed(1), Bound::Fixed(1))) => {
                    (quote!(Result<#source<'m>>), quote!(single_inverse))
                }
                Some((_, Bound::Fixed(1))) => (quote!(Result<Option<#source<'m>>>), quote!(optional_inverse)),
                Some(_) => (quote!(Instances<'m, #source<'m>>), quote!(inverse)),
            };
            let docs = self.inverse_doc(id, it);
            self.getter(id, first_inverse(self.schema, it), docs, returns, quote!(rt::#call(self, #key)))
        });
        getters.collect()
    }

    /// The supertypes and selects that an entity does not have through its parent.
    fn memberships(&self, id: EntityId) -> TokenStream {
        let inherited = self.parent(id).map_or(&[][..], |parent| &self.schema[parent].ancestry);
        let selects = |ancestry: &[EntityId]| -> BTreeSet<_> {
            let selects = ancestry.iter().flat_map(|it| &self.selects_of[it.0]).copied();
            selects.filter(|&it| self.selection.has_type(it)).collect()
        };
        let ancestry = &self.schema[id].ancestry;
        let supertypes =
            ancestry.iter().filter(|&it| *it != id && !inherited.contains(it)).map(|&it| self.view(it));
        let own_selects = &selects(ancestry) - &selects(inherited);
        let wholes = supertypes.chain(own_selects.into_iter().map(|it| self.type_name(it)));
        let view = self.view(id);
        let gate = self.read_gate();
        quote!(#(#gate impl rt::Is<#wholes<'static>> for #view<'static> {})*)
    }

    fn kinds(&self, id: EntityId) -> Option<TokenStream> {
        let entity = &self.schema[id];
        let with_views: Vec<_> =
            entity.subtypes.iter().copied().filter(|&it| self.selection.has_entity(it)).collect();
        if with_views.is_empty() {
            return None;
        }
        let view = self.view(id);
        let kind = ident(&self.names.companions(id).kind);
        let subtypes: Vec<_> = with_views.iter().map(|&it| self.view(it)).collect();
        let subtype_docs = with_views.iter().map(|&id| {
            let releases = self.in_releases(|it| it.of_declaration(&Type::Entity(id)));
            doc(&format!("`{}`{releases}", self.schema[id].name.declared))
        });
        let non_exhaustive = self.non_exhaustive();
        let docs = doc(&format!("The direct subtypes of [`{view}`], from its `kind` method."));
        let own_doc = doc(if with_views.len() < entity.subtypes.len() {
            "None of them. It may be of a subtype that has no view."
        } else if entity.is_abstract {
            "None of them, which only a faulty file has."
        } else {
            "None of them."
        });
        let gate = self.read_gate();
        Some(quote! {
            #docs
            #gate
            #[derive(Clone, Copy, Debug, PartialEq)]
            #non_exhaustive
            pub enum #kind<'m> {
                #(#subtype_docs #subtypes(#subtypes<'m>),)*
                #own_doc
                #view(#view<'m>),
            }
            #gate
            rt::kinds!(#view, #kind, [#(#subtypes),*]);
        })
    }
}
