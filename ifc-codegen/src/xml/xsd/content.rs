//! The types of values: texts, lists, and what a container holds.

use std::collections::BTreeSet;

use super::names::simple_name;
use super::{Emitter, xs};
use crate::ir::{Aggregate, AggregateKind, EntityId, Type, Width};
use crate::xml::tag::Tag;
use crate::xml::value::{Nesting, Sizes, fixed};

/// libxml2 refuses a greater `minOccurs` or `maxOccurs`, and no file has as many elements in one.
const MOST_OCCURRENCES: u64 = (1 << 30) - 1;

/// A type where it is used.
pub enum TypeUse {
    Named(String),
    Inline(Tag),
}

impl TypeUse {
    /// Gives an element or an attribute this type.
    pub fn of(self, declaration: Tag) -> Tag {
        match self {
            Self::Named(name) => declaration.with("type", name),
            Self::Inline(definition) => declaration.child(definition),
        }
    }
}

pub fn occurring(particle: Tag, sizes: Sizes) -> Tag {
    let least = Some(sizes.least.min(MOST_OCCURRENCES)).filter(|&least| least != 1);
    let particle = particle.with_some("minOccurs", least);
    match sizes.most {
        Some(1) => particle,
        Some(most @ ..=MOST_OCCURRENCES) => particle.with("maxOccurs", most),
        _ => particle.with("maxOccurs", "unbounded"),
    }
}

/// The restriction of a simple type, with the facets of a STRING's width.
pub fn restriction(base: String, width: Option<Width>) -> Tag {
    let most = width.and_then(|width| fixed(width.limit));
    let least = most.filter(|_| width.is_some_and(|width| width.fixed));
    xs("restriction")
        .with("base", base)
        .children(least.map(|least| xs("minLength").with("value", least)))
        .children(most.map(|most| xs("maxLength").with("value", most)))
}

/// The restriction of a list to these sizes. As in the official XSDs, a least size of one is not stated.
pub fn list_restriction(item: &str, sizes: Sizes) -> Tag {
    let least = (sizes.least != 1).then_some(sizes.least.min(MOST_OCCURRENCES));
    let most = sizes.most.filter(|&most| most <= MOST_OCCURRENCES);
    xs("restriction")
        .child(xs("simpleType").child(xs("list").with("itemType", item)))
        .children(least.map(|least| xs("minLength").with("value", least)))
        .children(most.map(|most| xs("maxLength").with("value", most)))
}

/// One word of `cType`.
fn kind_of(level: &Aggregate) -> String {
    let kind = level.kind.keyword().to_ascii_lowercase();
    let optional = if level.optional { "-optional" } else { "" };
    let is_ordered = matches!(level.kind, AggregateKind::Array | AggregateKind::List);
    let unique = if level.unique && is_ordered { "-unique" } else { "" };
    format!("{kind}{optional}{unique}")
}

impl<'m> Emitter<'m> {
    /// The type of a simple value, or of an aggregate of them, as one text.
    pub(super) fn text(&self, ty: &Type) -> TypeUse {
        let nesting = Nesting::of(self.schema, ty);
        match ty {
            Type::String(width @ Some(_)) => {
                TypeUse::Inline(xs("simpleType").child(restriction(self.text_type(ty), *width)))
            }
            _ if nesting.levels.is_empty() => TypeUse::Named(self.text_type(ty)),
            Type::Named(id) if self.mapping.wraps_text(*id) => {
                TypeUse::Named(self.own(&format!("List-{}", self.schema[*id].name.unique)))
            }
            _ => {
                let list =
                    list_restriction(&self.text_type(nesting.innermost), Sizes::flattened(&nesting.levels));
                TypeUse::Inline(xs("simpleType").child(list))
            }
        }
    }

    /// The particle and the attributes of a container for a value of this type.
    pub(super) fn container(&mut self, ty: &Type) -> Vec<Tag> {
        let Type::Aggregate(outermost) = self.schema.underlying(ty) else {
            return vec![self.particle(ty, None)];
        };
        let mut levels = vec![&**outermost];
        let mut member = &outermost.element;
        while let Type::Aggregate(inner) = member {
            levels.push(inner);
            member = &inner.element;
        }
        let mut content = vec![self.particle(member, Some(Sizes::flattened(&levels)))];
        let member = self.unnamed_if_entity(member);
        let item = match member {
            Type::Generic => None,
            Type::Entity(id) => Some(self.entity_ref(*id)),
            Type::Named(id) if self.schema.select_behind(member).is_some() => Some(self.type_ref(*id)),
            _ => Some(self.wrapper(member)),
        };
        content.extend(self.aggregate_attributes(item, &levels));
        content
    }

    /// A TYPE that is another name for an entity is told from that entity only in a SELECT.
    fn unnamed_if_entity<'t>(&self, ty: &'t Type) -> &'t Type
    where
        'm: 't,
    {
        let underlying = self.schema.underlying(ty);
        if matches!(underlying, Type::Entity(_)) { underlying } else { ty }
    }

    pub(super) fn aggregate_attributes(&self, item: Option<String>, levels: &[&Aggregate]) -> [Tag; 3] {
        let kinds: Vec<_> = levels.iter().map(|level| kind_of(level)).collect();
        let attribute = |name| xs("attribute").with("ref", self.common(name));
        [
            attribute("itemType").with_some("fixed", item),
            attribute("cType").with("fixed", kinds.join(" ")),
            attribute("arraySize").with("use", "optional"),
        ]
    }

    /// The children of a container: one value, or the members of an aggregate of these sizes.
    fn particle(&mut self, ty: &Type, sizes: Option<Sizes>) -> Tag {
        let repeated = |particle| occurring(particle, sizes.unwrap_or(Sizes::ONE));
        let mut elements = match self.unnamed_if_entity(ty) {
            Type::Named(id) if self.schema.select_behind(ty).is_some() => {
                return repeated(xs("group").with("ref", self.type_ref(*id)));
            }
            Type::Generic => return xs("sequence").child(repeated(xs("any").with("processContents", "lax"))),
            Type::Entity(id) => self.instances_of(&[*id]),
            _ => vec![xs("element").with("ref", self.wrapper(ty))],
        };
        if sizes.is_some() && elements.len() == 1 {
            return xs("sequence").children(elements.pop().map(repeated));
        }
        repeated(xs("choice")).children(elements)
    }

    /// The elements whose substitution groups hold each subtype of these entities, and none twice.
    pub(super) fn instances_of(&self, entities: &[EntityId]) -> Vec<Tag> {
        let mut accepted = BTreeSet::new();
        let mut pending = entities.to_vec();
        while let Some(id) = pending.pop() {
            if accepted.insert(id) {
                pending.extend(&self.schema[id].subtypes);
            }
        }
        let is_head =
            |id: &&EntityId| !self.schema[**id].supertypes.first().is_some_and(|it| accepted.contains(it));
        accepted.iter().filter(is_head).map(|&id| xs("element").with("ref", self.entity_ref(id))).collect()
    }

    /// The type of an element that has a row for each inner aggregate.
    pub(super) fn rows(&mut self, ty: &Type) -> Tag {
        let nesting = Nesting::of(self.schema, ty);
        let [outer, inner] = nesting.levels[..] else { unreachable!("rows are chosen only for two levels") };
        let value_name = match nesting.innermost {
            Type::Named(id) => &self.schema[*id].name.unique,
            simple => simple_name(simple).expect("rows are chosen only for simple values"),
        };
        let name = format!("Seq-{value_name}");
        let row = xs("element").with("name", format!("{name}-wrapper"));
        let values = (self.text_type(nesting.innermost), Sizes::of(inner));
        // The first row of a kind of value names its type, unless the frame has that name.
        let is_named =
            value_name != "anyURI" && *self.rows.entry(name.clone()).or_insert(values.clone()) == values;
        let row = if is_named {
            row.with("type", self.own(&name))
        } else {
            row.child(xs("simpleType").child(list_restriction(&values.0, values.1)))
        };
        xs("complexType").child(xs("sequence").child(occurring(row, Sizes::of(outer))))
    }
}
