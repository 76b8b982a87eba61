//! The reflection tables. The runtime reads and checks files by them, and maintains inverses by
//! their feeds: which attribute's references go to which inverse.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, field, number, signed};
use super::names::ident;
use crate::ir::{self, AggregateKind, Bound, Constraint, Definition, EntityId, Member, Type, TypeId};

/// `.with_name(&[..])`, unless there are no items.
fn with(name: &str, items: impl IntoIterator<Item = TokenStream>) -> Option<TokenStream> {
    let method = ident(&format!("with_{name}"));
    let items = items.into_iter().collect::<Vec<_>>();
    (!items.is_empty()).then(|| quote!(.#method(&[#(#items),*])))
}

fn strings<'a>(strings: impl IntoIterator<Item = &'a String>) -> impl Iterator<Item = TokenStream> {
    strings.into_iter().map(|string| quote!(#string))
}

fn aggregate_kind(kind: AggregateKind) -> TokenStream {
    match kind {
        AggregateKind::Array => quote!(rt::AggregateKind::Array),
        AggregateKind::List => quote!(rt::AggregateKind::List),
        AggregateKind::Set => quote!(rt::AggregateKind::Set),
        AggregateKind::Bag => quote!(rt::AggregateKind::Bag),
    }
}

impl Context<'_> {
    pub fn entity_ref(&self, id: EntityId) -> TokenStream {
        let table = self.entity_table(id);
        quote!(&#table)
    }

    pub fn type_ref(&self, id: TypeId) -> TokenStream {
        let table = self.type_table(id);
        quote!(&#table)
    }

    fn entity_list(&self, entities: &[EntityId]) -> TokenStream {
        let tables = entities.iter().map(|&id| self.entity_ref(id));
        quote!(&[#(#tables),*])
    }

    fn origin(&self, name: &ir::Name) -> TokenStream {
        let aliases = with("aliases", strings(&name.aliases));
        let schema = (name.schema > 0).then(|| self.schema_number(name.schema)).into_iter();
        let declared = (name.declared != name.unique).then_some(&name.declared).into_iter();
        quote!(#aliases #(.with_declared_name(#declared))* #(.with_schema(#schema))*)
    }

    fn bound(&self, bound: Bound) -> TokenStream {
        match bound {
            Bound::Fixed(value) => {
                let value = signed(value);
                quote!(rt::Bound::Fixed(#value))
            }
            Bound::Open => quote!(rt::Bound::Open),
            Bound::Computed(id) => {
                let id = self.bound_number(id);
                quote!(rt::Bound::Computed(#id))
            }
        }
    }

    fn width(&self, width: Option<ir::Width>) -> TokenStream {
        let Some(ir::Width { limit, fixed }) = width else { return quote!(None) };
        let limit = self.bound(limit);
        if fixed { quote!(Some(rt::Width::Exactly(#limit))) } else { quote!(Some(rt::Width::AtMost(#limit))) }
    }

    /// A constant expression of the runtime's `Type`.
    pub fn reflected(&self, ty: &Type) -> TokenStream {
        let (variant, argument) = match ty {
            Type::Integer => return quote!(rt::Type::Integer),
            Type::Real => return quote!(rt::Type::Real),
            Type::Number => return quote!(rt::Type::Number),
            Type::Boolean => return quote!(rt::Type::Boolean),
            Type::Logical => return quote!(rt::Type::Logical),
            Type::Generic => return quote!(rt::Type::Generic),
            Type::String(limit) => (quote!(String), self.width(*limit)),
            Type::Binary(limit) => (quote!(Binary), self.width(*limit)),
            Type::Entity(id) => (quote!(Entity), self.entity_ref(*id)),
            Type::Named(id) => (quote!(Named), self.type_ref(*id)),
            Type::Aggregate(aggregate) => {
                let kind = aggregate_kind(aggregate.kind);
                let element = self.reflected(&aggregate.element);
                let lower = self.bound(aggregate.lower);
                let upper = self.bound(aggregate.upper);
                let unique = aggregate.unique.then(|| quote!(.of_unique()));
                let optional = aggregate.optional.then(|| quote!(.of_optional()));
                (
                    quote!(Aggregate),
                    quote!(&rt::Aggregate::new(#kind, #lower, #upper, #element) #unique #optional),
                )
            }
        };
        quote!(rt::Type::#variant(#argument))
    }

    fn attribute(&self, name: &str, ty: &Type, optional: bool) -> TokenStream {
        let ty = self.reflected(ty);
        if optional {
            quote!(rt::Attribute::optional(#name, #ty))
        } else {
            quote!(rt::Attribute::mandatory(#name, #ty))
        }
    }

    fn constraint(&self, constraint: &Constraint) -> TokenStream {
        let groups = |groups: &[Vec<EntityId>]| {
            let groups = groups.iter().map(|group| self.entity_list(group));
            quote!(&[#(#groups),*])
        };
        let (variant, argument) = match constraint {
            Constraint::OneOf(operands) => (quote!(OneOf), groups(operands)),
            Constraint::AllOrNone(operands) => (quote!(AllOrNone), groups(operands)),
            Constraint::TotalOver(subtypes) => (quote!(TotalOver), self.entity_list(subtypes)),
        };
        quote!(rt::Constraint::#variant(#argument))
    }

    /// The inverses that an entity's references feed.
    fn feeds(&self, id: EntityId) -> Vec<TokenStream> {
        let mut inverses = self.inverses_of[id.0].clone();
        // Two redeclarations may share a name, which then stands for both.
        let mut seen = BTreeSet::new();
        inverses.retain(|&it| seen.insert((it.entity, &self.schema[it].name)));
        let names = inverses.into_iter().map(|it| self.member_name(Member::Inverse(it)));
        names.map(|name| quote!((#name))).collect()
    }

    pub fn entity_static(&self, id: EntityId) -> TokenStream {
        let entity = &self.schema[id];
        let table = self.entity_table(id);
        let redeclaring = |first: Option<Member>| {
            let first = self.member_name(first?);
            Some(quote!(.redeclaring((#first))))
        };
        let redeclarations = entity.redeclarations.iter().map(|it| {
            let first = self.member_name(Member::Explicit(it.of));
            let attribute = self.attribute(&it.name, &it.ty, it.optional);
            quote!(rt::Redeclaration((#first), #attribute))
        });
        let derived = entity.derived.iter().enumerate().map(|(position, it)| {
            let position = number(position);
            let name = &it.name;
            let ty = self.reflected(&it.ty);
            let first = redeclaring(it.redeclares);
            quote!(rt::Derived::new(&#table, #position, #name, #ty) #first)
        });
        let inverses = entity.inverses.iter().enumerate().map(|(position, it)| {
            let position = number(position);
            let name = &it.name;
            let ty = self.reflected(&it.ty);
            let source = self.entity_ref(it.source);
            let forward = self.member_name(Member::Explicit(it.forward));
            let first = redeclaring(it.redeclares.map(Member::Inverse));
            quote!(rt::Inverse::new(&#table, #position, #name, #ty, #source, (#forward)) #first)
        });
        let name = &entity.name;
        let declared = (name.declared != name.unique).then_some(&name.declared).into_iter();
        let schema = (name.schema > 0).then(|| self.schema_number(name.schema)).into_iter();
        let is_abstract = entity.is_abstract.then(|| quote!(is_abstract: true,));
        let lists = [
            field("aliases", strings(&name.aliases)),
            field("supertypes", entity.supertypes.iter().map(|&it| self.entity_ref(it))),
            field("subtypes", entity.subtypes.iter().map(|&it| self.entity_ref(it))),
            field("constraints", entity.constraints.iter().map(|it| self.constraint(it))),
            field(
                "attributes",
                entity.attributes.iter().map(|it| self.attribute(&it.name, &it.ty, it.optional)),
            ),
            field("redeclarations", redeclarations),
            field("derived", derived),
            field("inverses", inverses),
            field("feeds", self.feeds(id)),
            field("unique_rules", strings(entity.unique_rules.iter().map(|rule| &rule.label))),
            field("where_rules", strings(entity.where_rules.iter().map(|rule| &rule.label))),
        ];
        let index = self.entity_number(id);
        let name = &name.unique;
        let visibility = self.table_visibility();
        quote! {
            #visibility static #table: rt::Entity = rt::Entity::new(#index, rt::EntityFacts {
                name: #name,
                #(declared_name: Some(#declared),)*
                #(schema: #schema,)*
                #is_abstract
                #(#lists)*
                ..rt::EntityFacts::NONE
            });
        }
    }

    pub fn type_static(&self, id: TypeId) -> TokenStream {
        let ty = &self.schema[id];
        let definition = match &ty.definition {
            Definition::Defined(inner) => {
                let inner = self.reflected(inner);
                quote!(Defined(#inner))
            }
            Definition::Enumeration(items) => quote!(Enumeration(&[#(#items),*])),
            Definition::Select(select) => {
                let members = select.members.iter().map(|it| self.reflected(it));
                let entities = self.entity_list(&select.entities);
                let types = select.types.iter().map(|&it| self.type_ref(it));
                quote!(Select(&rt::Select::new(&[#(#members),*], #entities, &[#(#types),*])))
            }
        };
        let table = self.type_table(id);
        let index = self.type_number(id);
        let name = &ty.name.unique;
        let origin = self.origin(&ty.name);
        let rules = with("where_rules", strings(ty.where_rules.iter().map(|rule| &rule.label)));
        let visibility = self.table_visibility();
        quote!(#visibility static #table: rt::NamedType = rt::NamedType::new(#index, #name, rt::Definition::#definition) #origin #rules;)
    }
}
