//! The docs of a merged module's items: what each is in which releases, with its other names as aliases.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::emit::context::doc;
use crate::emit::docs::{aliases_of, plain};
use crate::ir::{self, Definition, EntityId, Type, TypeId};
use crate::merge::{Accessor, Kind, Merged, Source, present};

/// Says which releases have something.
#[derive(Clone, Copy)]
pub struct Availability<'a>(pub(super) &'a Merged<'a>);

/// `a`, `a and b`, or `a, b and c`.
fn in_words(mut names: Vec<String>) -> String {
    names.dedup();
    let last = names.pop().expect("every item comes from some release");
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

impl Availability<'_> {
    /// The names of releases, which come oldest first.
    pub fn listed(self, releases: impl Iterator<Item = usize>) -> String {
        in_words(releases.map(|release| plain(self.0.releases[release].name())).collect())
    }

    /// The releases that have an entity or a named type.
    pub fn of_declaration(self, declaration: &Type) -> String {
        let counterparts = &self.0.counterparts;
        match declaration {
            Type::Entity(id) => self.listed(present(&counterparts.own_entities[id.0]).map(|(at, _)| at)),
            Type::Named(id) => self.listed(present(&counterparts.own_types[id.0]).map(|(at, _)| at)),
            _ => unreachable!("a declaration is an entity or a named type"),
        }
    }

    /// The releases whose edition of an enumeration has an item.
    pub fn of_item(self, id: TypeId, item: &str) -> String {
        let has_item = |&(release, own): &(usize, TypeId)| {
            let definition = &self.0.releases[release].schema[own].definition;
            matches!(definition, Definition::Enumeration(items) if items.iter().any(|it| it.eq_ignore_ascii_case(item)))
        };
        self.listed(present(&self.0.counterparts.own_types[id.0]).filter(has_item).map(|(at, _)| at))
    }

    /// The releases whose edition of a select takes a member. One that the merge made has no editions.
    pub fn of_member(self, id: TypeId, member: &Type) -> String {
        let editions = present(&self.0.counterparts.own_types[id.0]);
        let mut takers = editions.filter(|&(at, own)| self.0.takes(at, own, member)).peekable();
        if takers.peek().is_none() {
            return self.of_declaration(member);
        }
        self.listed(takers.map(|(at, _)| at))
    }

    /// Each distinct text with the releases that it holds for, the newest first: a sentence, or a list.
    fn by_release(self, texts: impl Iterator<Item = (usize, String)>) -> String {
        let mut groups = Vec::<(String, Vec<usize>)>::new();
        for (release, text) in texts {
            match groups.iter_mut().find(|(known, _)| *known == text) {
                Some((_, releases)) => releases.push(release),
                None => groups.push((text, vec![release])),
            }
        }
        groups.sort_by_key(|(_, releases)| std::cmp::Reverse(releases.last().copied()));
        let bullet = if groups.len() > 1 { "- " } else { "" };
        let line = |(text, releases): (String, Vec<usize>)| {
            format!("{bullet}{text}, in {}.\n", self.listed(releases.into_iter()))
        };
        groups.into_iter().map(line).collect()
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn availability(&self) -> Availability<'a> {
        Availability(self.merged)
    }

    fn schema_of(&self, release: usize) -> &'a ir::Schema {
        self.merged.releases[release].schema
    }

    /// A paragraph with the link to a declaration's page, which only the newest release's have.
    fn page<T>(&self, editions: &[Option<T>], name: &ir::Name) -> String {
        let link = self.cx.page_link(name);
        let is_in_newest = editions.last().is_some_and(Option::is_some);
        if is_in_newest && !link.is_empty() { format!("\n{}\n", link.trim_start()) } else { String::new() }
    }

    pub(super) fn entity_doc(&self, id: EntityId) -> TokenStream {
        let entity = &self.cx.schema[id];
        let editions = &self.merged.counterparts.own_entities[id.0];
        let own = || present(editions).map(|(release, own)| (release, &self.schema_of(release)[own]));
        let declared = own().map(|(release, it)| {
            let kind = if it.is_abstract { "abstract entity" } else { "entity" };
            (release, format!("The {kind} `{}`", it.name.declared))
        });
        let mut text = self.availability().by_release(declared);
        text += &self.page(editions, &entity.name);
        text += &self.cx.relatives("Supertypes", entity.ancestry.iter().rev().skip(1));
        text += &self.cx.relatives("Subtypes", entity.subtypes.iter());
        text += &self.former_supertypes(id);
        let docs = doc(&text);
        let names = own().rev().map(|(_, it)| it.name.declared.as_str());
        let aliases = aliases_of(names, &self.cx.names.entity(id).ty);
        quote!(#docs #aliases)
    }

    /// A paragraph on the releases that place the entity elsewhere, if there are any.
    fn former_supertypes(&self, id: EntityId) -> String {
        let editions = present(&self.merged.counterparts.own_entities[id.0]);
        let placed = editions.map(|(release, own)| (release, self.merged.own_supertypes(release, own)));
        let moved = placed.filter(|(_, supertypes)| *supertypes != self.cx.schema[id].supertypes);
        let text = self.availability().by_release(moved.map(|(release, supertypes)| {
            if supertypes.is_empty() {
                return (release, "It has no supertype".to_owned());
            }
            let links = supertypes.iter().map(|&it| format!("[`{}`]", self.cx.view(it)));
            (release, format!("It is a direct subtype of {}", in_words(links.collect())))
        }));
        if text.is_empty() { text } else { format!("\n{text}") }
    }

    pub(super) fn type_doc(&self, id: TypeId) -> TokenStream {
        let editions = &self.merged.counterparts.own_types[id.0];
        if present(editions).next().is_none() {
            return doc(
                "A select that no release declares. It holds what an attribute can hold in any of them.",
            );
        }
        let declared = present(editions).map(|(release, own)| {
            let schema = self.schema_of(release);
            let name = &schema[own].name.declared;
            let text = match &schema[own].definition {
                Definition::Defined(inner) => format!("The type `{name} = {}`", schema.type_text(inner)),
                Definition::Enumeration(_) => format!("The enumeration `{name}`"),
                Definition::Select(_) => format!("The select `{name}`, with nested selects flattened"),
            };
            (release, text)
        });
        let mut text = self.availability().by_release(declared);
        text += &self.page(editions, &self.cx.schema[id].name);
        let docs = doc(&text);
        let names = present(editions).rev().map(|(at, own)| self.schema_of(at)[own].name.declared.as_str());
        let aliases = aliases_of(names, &self.cx.names.named_type(id).ty);
        quote!(#docs #aliases)
    }

    pub(super) fn getter_doc(&self, id: EntityId, accessor: &Accessor<'_>, getter: &str) -> TokenStream {
        let signatures = accessor.sources.iter().map(|source| (source.release, self.signature(id, source)));
        let docs = doc(&self.availability().by_release(signatures));
        let aliases = aliases_of(accessor.sources.iter().rev().map(|it| it.attribute.name), getter);
        quote!(#docs #aliases)
    }

    /// An attribute as its release declares it, with the subtype that has it if the entity itself does not.
    fn signature(&self, id: EntityId, source: &Source<'_>) -> String {
        let Source { release, holder, attribute } = *source;
        let schema = self.schema_of(release);
        let optional = if attribute.optional { "OPTIONAL " } else { "" };
        let mut text = format!("`{}: {optional}{}`", attribute.name, schema.type_text(attribute.ty));
        if self.merged.counterparts.own_entities[id.0][release] != Some(holder) {
            text += &format!(" of `{}`", schema[holder].name.declared);
        }
        match attribute.kind {
            Kind::Stored => {}
            Kind::Derived => text += ", derived",
            Kind::Inverse(inverse) => {
                text += &format!(", the inverse of `{}`", schema[schema[inverse].forward].name)
            }
        }
        text
    }
}
