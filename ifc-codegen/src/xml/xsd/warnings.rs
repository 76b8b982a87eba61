//! What a schema says and its XSD cannot.

use std::collections::BTreeMap;

use crate::diagnostics::{Diagnostics, Report};
use crate::ir::{self, AggregateKind, AttributeId, Bound, Definition, EntityId, InverseId, Type, TypeId};
use crate::source::Source;
use crate::source_map::{SourceMap, Subject, Topic};
use crate::xml::members;
use crate::xml::value::{Leaf, Nesting, Sizes};
use crate::xml::{Form, Mapping};

/// A kind of warning with more places than this is shown once, with a count.
const MOST_SHOWN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Rule,
    Supertypes,
    Combination,
    Narrowing,
    ComputedBound,
    BinaryWidth,
    Generic,
    ListedString,
    ExtraBits,
    Ragged,
    NotCarried,
    SingleInverse,
    DroppedInverse,
}

struct Findings<'m> {
    schema: &'m ir::Schema,
    mapping: &'m Mapping<'m>,
    found: BTreeMap<Kind, Vec<(Subject, String)>>,
}

pub fn of(mapping: &Mapping<'_>, sources: &[Source]) -> Diagnostics {
    let schema = mapping.schema;
    let mut findings = Findings { schema, mapping, found: BTreeMap::new() };
    schema.entity_ids().for_each(|id| findings.entity(id));
    mapping.kept_types().for_each(|id| findings.named_type(id));
    for rule in &schema.rules {
        findings.rule(Topic::Declaration, &rule.name.unique);
    }

    let map = SourceMap::of_schema(schema, sources);
    let mut report = Report::default();
    for (kind, found) in findings.found {
        let is_merged = kind == Kind::Rule || found.len() > MOST_SHOWN;
        for (subject, message) in found {
            let place = map.span_of(&subject, sources);
            report.warning(place, message).cause(is_merged.then(|| format!("{kind:?}")));
        }
    }
    report.finish(sources)
}

impl Findings<'_> {
    /// `problem` continues a sentence that begins with the subject's name.
    fn add(&mut self, kind: Kind, topic: Topic, path: &str, problem: &str) {
        self.found.entry(kind).or_default().push((Subject::new(topic, path), format!("`{path}` {problem}")));
    }

    fn rule(&mut self, topic: Topic, path: &str) {
        self.add(Kind::Rule, topic, path, "is a rule, and an XSD checks no rules");
    }

    fn named_type(&mut self, id: TypeId) {
        let ty = &self.schema[id];
        let name = &ty.name.unique;
        for rule in &ty.where_rules {
            self.rule(Topic::WhereRule, &format!("{name}.{}", rule.label));
        }
        if let Definition::Defined(inner) = &ty.definition {
            self.bounds(Topic::Declaration, name, inner);
        }
    }

    fn entity(&mut self, id: EntityId) {
        let entity = &self.schema[id];
        let name = &entity.name.unique;
        for rule in &entity.where_rules {
            self.rule(Topic::WhereRule, &format!("{name}.{}", rule.label));
        }
        for rule in &entity.unique_rules {
            self.rule(Topic::UniqueRule, &format!("{name}.{}", rule.label));
        }
        if let [first, _, ..] = entity.supertypes[..] {
            let problem = format!(
                "has several supertypes; its XSD type extends only `{}`, and repeats the others' attributes",
                self.schema[first].name.unique
            );
            self.add(Kind::Supertypes, Topic::Declaration, name, &problem);
        }
        if self.has_combinations(id) {
            let problem =
                "has subtypes that may be combined, and the XSD has no element for such an instance";
            self.add(Kind::Combination, Topic::Declaration, name, problem);
        }
        for redeclaration in &entity.redeclarations {
            let path = format!("{name}.{}", redeclaration.name);
            self.add(
                Kind::Narrowing,
                Topic::Attribute,
                &path,
                "keeps the name and the type of its first declaration",
            );
        }
        (0..entity.attributes.len()).for_each(|index| self.attribute(AttributeId { entity: id, index }));
        (0..entity.inverses.len()).for_each(|index| self.inverse(InverseId { entity: id, index }));
        if self.mapping.restricts(id) {
            self.dropped_inverses(id);
        }
    }

    /// Whether two of its direct subtypes are in no ONEOF together.
    fn has_combinations(&self, id: EntityId) -> bool {
        let entity = &self.schema[id];
        // For each ONEOF, the group of each entity in it.
        let mut choices: Vec<BTreeMap<EntityId, usize>> = Vec::new();
        for constraint in &entity.constraints {
            if let ir::Constraint::OneOf(groups) = constraint {
                let numbered = groups.iter().enumerate();
                choices
                    .push(numbered.flat_map(|(at, group)| group.iter().map(move |&it| (it, at))).collect());
            }
        }
        let are_apart = |a: &EntityId, b: &EntityId| {
            choices.iter().any(|groups| groups.get(a).zip(groups.get(b)).is_some_and(|(a, b)| a != b))
        };
        let subtypes = &entity.subtypes;
        subtypes.iter().enumerate().any(|(at, a)| subtypes[..at].iter().any(|b| !are_apart(a, b)))
    }

    /// Looks at what a type itself spells out. A named type in it has warnings of its own.
    fn bounds(&mut self, topic: Topic, path: &str, mut ty: &Type) {
        let mut bounds = Vec::new();
        while let Type::Aggregate(aggregate) = ty {
            bounds.extend([aggregate.lower, aggregate.upper]);
            ty = &aggregate.element;
        }
        match ty {
            Type::String(Some(width)) => bounds.push(width.limit),
            Type::Binary(Some(_)) => {
                self.add(Kind::BinaryWidth, topic, path, "has a width in bits, which the XSD does not check");
            }
            Type::Generic => {
                self.add(Kind::Generic, topic, path, "is generic, so the XSD takes any element there")
            }
            _ => {}
        }
        if bounds.iter().any(|bound| matches!(bound, Bound::Computed(_))) {
            self.add(Kind::ComputedBound, topic, path, "has a computed bound, which the XSD does not check");
        }
    }

    fn attribute(&mut self, id: AttributeId) {
        let attribute = &self.schema[id];
        let path = format!("{}.{}", self.schema[id.entity].name.unique, attribute.name);
        let nesting = Nesting::of(self.schema, &attribute.ty);
        if self.mapping.is_hidden(id) {
            if let Some(problem) = self.why_not_carried(id, &nesting) {
                self.add(Kind::NotCarried, Topic::Attribute, &path, &format!("is hidden, and {problem}"));
            }
            return;
        }
        self.bounds(Topic::Attribute, &path, &attribute.ty);
        let form = self.mapping.form(id);
        let is_list = !nesting.levels.is_empty() && matches!(form, Form::Attribute | Form::Element);
        let mut add = |kind, problem| self.add(kind, Topic::Attribute, &path, problem);
        if is_list && nesting.leaf == Leaf::String {
            add(Kind::ListedString, "is one text, in which no string can be empty or have a blank");
        }
        if nesting.leaf == Leaf::Binary && (is_list || form == Form::Attribute) {
            add(Kind::ExtraBits, "is a text that holds only whole bytes");
        }
        if is_list && nesting.is_ragged() {
            add(
                Kind::Ragged,
                "is flattened into one text, which does not say where its inner aggregates end",
            );
        }
    }

    /// Which values of a hidden attribute no exposed inverse gives back.
    fn why_not_carried(&self, id: AttributeId, nesting: &Nesting<'_>) -> Option<String> {
        let schema = self.schema;
        let has_values =
            schema.select_behind(nesting.innermost).is_some_and(|select| !select.types.is_empty());
        if nesting.is_simple() || has_values || *nesting.innermost == Type::Generic {
            return Some("an inverse can give back only a reference".to_owned());
        }
        if nesting.levels.len() > 1 || nesting.levels.iter().any(|level| level.kind != AggregateKind::Set) {
            return Some("an inverse can give back only a set".to_owned());
        }
        let carries = |inverse: InverseId| {
            let declaration = &schema[inverse];
            declaration.forward == id && declaration.source == id.entity
        };
        let carriers: Vec<_> = self.mapping.exposed_inverses().filter(|&it| carries(it)).collect();
        let targets = schema.referable_entities(nesting.innermost);
        let is_lost = |&entity: &EntityId| {
            !schema[entity].is_abstract
                && targets.iter().any(|&target| schema.is_a(entity, target))
                && !carriers.iter().any(|carrier| schema.is_a(entity, carrier.entity))
        };
        let lost = schema.entity_ids().find(is_lost)?;
        Some(format!("`{}` exposes no inverse that gives it back", schema[lost].name.unique))
    }

    fn inverse(&mut self, id: InverseId) {
        let inverse = &self.schema[id];
        let Type::Aggregate(members) = &inverse.ty else { return };
        let may_have_several = Sizes::of(members).most.is_none_or(|most| most > 1);
        if may_have_several && self.mapping.inverse_form(id) == Some(Form::Element) {
            let path = format!("{}.{}", self.schema[id.entity].name.unique, inverse.name);
            self.add(
                Kind::SingleInverse,
                Topic::Attribute,
                &path,
                "may have several members, and the XSD holds one",
            );
        }
    }

    fn dropped_inverses(&mut self, id: EntityId) {
        let entity = &self.schema[id];
        let supertype = entity.supertypes[0];
        for member in self.mapping.members(supertype) {
            if matches!(member.source, members::Source::Inverse(_))
                && self.mapping.has_place(supertype, member.source)
            {
                let problem =
                    format!("derives an inherited attribute, so its XSD type drops `{}`", member.name);
                self.add(Kind::DroppedInverse, Topic::Declaration, &entity.name.unique, &problem);
            }
        }
    }
}
