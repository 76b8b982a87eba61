//! What every emitter is given, and the small pieces of code that they share.

use std::sync::OnceLock;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::files::FormattedMethod;
use super::merged::Availability;
use super::names::{Names, ident};
use super::selection::Selection;
use super::{Options, Rules};
use crate::ir::{self, Definition, EntityId, Member, TypeId};

pub struct Context<'a> {
    pub schema: &'a ir::Schema,
    pub options: &'a Options,
    pub names: Names,
    pub selection: Selection,
    pub docs: super::docs::Index<'a>,
    /// For each entity, the selects that list it, directly or through a nested select.
    pub selects_of: Vec<Vec<TypeId>>,
    /// For each entity, the inverses that are declared OF it.
    pub inverses_of: Vec<Vec<ir::InverseId>>,
    /// For each slot of each entity, its builder method, once a builder has needed it.
    pub builder_methods: Vec<Vec<OnceLock<FormattedMethod>>>,
    /// Which releases have what, if the schema is a merged one.
    pub availability: Option<Availability<'a>>,
}

/// An integer without a suffix.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// An integer that may be negative.
pub fn signed(value: i64) -> TokenStream {
    let magnitude = Literal::u64_unsuffixed(value.unsigned_abs());
    if value < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
}

/// `name: &[..],`, unless there are no items.
pub fn field(name: &str, items: impl IntoIterator<Item = TokenStream>) -> Option<TokenStream> {
    let name = ident(name);
    let items: Vec<_> = items.into_iter().collect();
    (!items.is_empty()).then(|| quote!(#name: &[#(#items),*],))
}

/// A doc comment.
pub fn doc(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

impl<'a> Context<'a> {
    pub fn new(schema: &'a ir::Schema, options: &'a Options) -> Self {
        let mut selects_of = vec![Vec::new(); schema.entities.len()];
        for (id, ty) in schema.types.iter().enumerate() {
            if let Definition::Select(select) = &ty.definition {
                select.entities.iter().for_each(|entity| selects_of[entity.0].push(TypeId(id)));
            }
        }
        let mut inverses_of = vec![Vec::new(); schema.entities.len()];
        for entity in schema.entity_ids() {
            for (index, inverse) in schema[entity].inverses.iter().enumerate() {
                inverses_of[inverse.source.0].push(ir::InverseId { entity, index });
            }
        }
        let selection =
            options.only.as_ref().map_or_else(|| Selection::all(schema), |it| Selection::around(schema, it));
        let docs = super::docs::Index::new(schema);
        let unformatted = |entity: &ir::Entity| entity.slots.iter().map(|_| OnceLock::new()).collect();
        let builder_methods = schema.entities.iter().map(unformatted).collect();
        let names = Names::new(schema);
        Self {
            schema,
            options,
            names,
            selection,
            docs,
            selects_of,
            inverses_of,
            builder_methods,
            availability: None,
        }
    }

    pub fn view(&self, id: EntityId) -> Ident {
        ident(&self.names.entity(id).ty)
    }

    pub fn type_name(&self, id: TypeId) -> Ident {
        ident(&self.names.named_type(id).ty)
    }

    pub fn entity_table(&self, id: EntityId) -> Ident {
        ident(&self.names.entity(id).table)
    }

    pub fn type_table(&self, id: TypeId) -> Ident {
        ident(&self.names.named_type(id).table)
    }

    /// The arguments that name an attribute, by its entity and its name there.
    pub fn member_name(&self, member: Member) -> TokenStream {
        let (owner, name, _) = self.schema.declaration_of(member);
        let table = self.entity_table(owner);
        quote!(&#table, #name)
    }

    /// The arguments by which a getter or a setter of `user` knows an attribute: its entity, and its
    /// position there. Only the entity's own code spells that as a number.
    pub fn key(&self, user: EntityId, member: Member) -> TokenStream {
        let (owner, name, _) = self.schema.declaration_of(member);
        let table = self.entity_table(owner);
        let (position, is_named_alone) = match member {
            Member::Explicit(id) => (id.index, true),
            Member::Derived(id) => (id.index, self.schema[id].redeclares.is_none()),
            Member::Inverse(id) => (id.index, self.schema[id].redeclares.is_none()),
        };
        if owner != user && is_named_alone {
            return quote!(&#table, #table.position(#name));
        }
        let position = number(position);
        quote!(&#table, #position)
    }

    /// The visibility of a declaration's table.
    pub fn table_visibility(&self) -> Option<TokenStream> {
        self.options.is_merged.then(|| quote!(pub(super)))
    }

    /// The attribute of an enum, which in a merged module grows with each release that is added.
    pub fn non_exhaustive(&self) -> Option<TokenStream> {
        self.availability.map(|_| quote!(#[non_exhaustive]))
    }

    /// `, in A and B` in a merged module, and otherwise nothing.
    pub fn in_releases(&self, which: impl FnOnce(Availability<'a>) -> String) -> String {
        self.availability.map(|it| format!(", in {}", which(it))).unwrap_or_default()
    }

    fn gate(&self, suffix: &str) -> Option<TokenStream> {
        let feature = self.options.has_features.then(|| format!("{}{suffix}", self.options.module))?;
        Some(quote!(#[cfg(feature = #feature)]))
    }

    /// The attribute of views, getters and enums, if they need a feature.
    pub fn read_gate(&self) -> Option<TokenStream> {
        self.gate("-read")
    }

    /// Likewise of builders and setters.
    pub fn write_gate(&self) -> Option<TokenStream> {
        self.gate("")
    }

    /// The attribute of code that needs the rules, or `None` if it is left out.
    pub fn rules_gate(&self) -> Option<TokenStream> {
        match self.options.rules {
            Rules::Never => None,
            Rules::Feature => Some(quote!(#[cfg(feature = "rules")])),
            Rules::Always => Some(TokenStream::new()),
        }
    }
}
