//! The EXPRESS block of a page, and types spelt in EXPRESS in its tables.

use ifc_express_parser::ast;

use super::{Error, Page};
use crate::fact::{Aspect, Fact, Kind, Level, Shape, Subject};

const PREFIX: &str = "SCHEMA page; ";

/// The error's line counts from the start of `text`.
fn parse(text: &str) -> Result<ast::Declarations, Error> {
    let source = format!("{PREFIX}{text}\nEND_SCHEMA;");
    match ifc_express_parser::parse(&source) {
        Ok(schemas) => schemas
            .into_iter()
            .next()
            .map(|schema| schema.declarations)
            .ok_or_else(|| Error::new("no EXPRESS")),
        Err(errors) => Err(errors.first().map_or(Error::new("no EXPRESS"), |error| {
            let before = source.get(..error.span.start).unwrap_or(&source);
            Error::at(before.matches('\n').count() + 1, format!("in the EXPRESS block: {}", error.message))
        })),
    }
}

/// Whether a text opens with a declaration of an entity or a type.
pub(super) fn opens_block(text: &str) -> bool {
    regex!(r"^\s*(ENTITY\s+\w+\s*($|;|\n|ABSTRACT|SUPERTYPE|SUBTYPE)|TYPE\s+\w+\s*=)").is_match(text)
}

/// Reads the EXPRESS block among the lines of a text page, and returns the name that it declares.
pub(super) fn find_block(lines: &[&str], page: &mut Page) -> Result<Option<String>, Error> {
    let closes = |line: &&str| line.contains("END_ENTITY") || line.contains("END_TYPE");
    // A description may quote EXPRESS, so the search starts at the block's heading if there is one.
    let heading = lines
        .iter()
        .rposition(|line| regex!(r"^EXPRESS Specification|\d\s.*Formal representation").is_match(line));
    let from = heading.unwrap_or(0);
    let Some(start) = (from..lines.len()).find(|&index| opens_block(lines[index])) else {
        return match heading.or_else(|| lines.iter().position(closes)) {
            Some(index) => Err(Error::at(index + 1, "the EXPRESS block has no ENTITY or TYPE line")),
            None => Ok(None),
        };
    };
    let length = lines[start..]
        .iter()
        .position(closes)
        .ok_or_else(|| Error::at(start + 1, "the EXPRESS block never ends"))?;
    read_block(&lines[start..=start + length].join("\n"), page)
        .map(Some)
        .map_err(|error| Error::at(start + error.line.unwrap_or(1), error.message))
}

/// Reads one declaration, and returns its name.
pub(super) fn read_block(text: &str, page: &mut Page) -> Result<String, Error> {
    let declarations = parse(text)?;
    let (name, facts) = match (declarations.entities.as_slice(), declarations.types.as_slice()) {
        ([entity], []) => (&entity.name, entity_facts(entity)),
        ([], [ty]) => (&ty.name, type_facts(ty)),
        _ => return Err(Error::new("the EXPRESS block does not hold exactly one declaration")),
    };
    page.facts.extend(facts);
    Ok(name.text.clone())
}

/// The facts in a table's type cell: `OPTIONAL LIST [1:?] OF T`, or `SET OF T FOR a` for an inverse.
pub(super) fn read_type(text: &str, subject: &Subject) -> Option<Vec<Fact>> {
    let clause = if subject.kind == Kind::Inverse { "INVERSE" } else { "" };
    let entity = parse(&format!("ENTITY e; {clause} a : {text}; END_ENTITY;")).ok()?.entities.pop()?;
    match (entity.attributes.as_slice(), entity.inverses.as_slice()) {
        ([attribute], []) if subject.kind == Kind::Derived => Some(shape(&attribute.ty).facts(subject)),
        ([attribute], []) => Some(attribute_facts(attribute, subject)),
        ([], [inverse]) => Some(inverse_facts(inverse, subject)),
        _ => None,
    }
}

fn attribute_facts(attribute: &ast::ExplicitAttribute, subject: &Subject) -> Vec<Fact> {
    [shape(&attribute.ty).facts(subject), vec![subject.has(Aspect::Optional, attribute.optional)]].concat()
}

fn inverse_facts(inverse: &ast::InverseAttribute, subject: &Subject) -> Vec<Fact> {
    [shape(&inverse.ty).facts(subject), vec![subject.has(Aspect::Forward, &inverse.forward.text)]].concat()
}

fn entity_facts(entity: &ast::Entity) -> Vec<Fact> {
    fn name(name: &ast::AttributeName) -> &str {
        &name.renamed.as_ref().unwrap_or(&name.name).text
    }
    let own = &entity.name.text;
    let subject = Subject::entity(own);
    let added = || entity.attributes.iter().filter(|attribute| attribute.name.entity.is_none());
    let mut apart = Vec::new();
    entity.supertype_of.iter().for_each(|expression| collect_one_of(expression, &mut apart));
    let mut facts = vec![
        subject.has(Aspect::Abstract, entity.is_abstract),
        subject.lists(Aspect::Supertypes, entity.subtype_of.iter().map(|supertype| &supertype.text)),
        // A ONEOF of one keeps nothing apart, but says that its member is a subtype.
        subject.lists(Aspect::OneOf, apart.iter().filter(|_| apart.len() > 1)),
        subject.lists(Aspect::OwnAttributes, added().map(|attribute| name(&attribute.name))),
        subject.lists(Aspect::OwnInverses, entity.inverses.iter().map(|inverse| name(&inverse.name))),
        subject.lists(Aspect::OwnDerived, entity.derived.iter().map(|derived| name(&derived.name))),
        subject.lists(Aspect::UniqueRules, labels(entity.unique_rules.iter().map(|rule| &rule.label))),
        subject.lists(Aspect::WhereRules, labels(entity.where_rules.iter().map(|rule| &rule.label))),
    ];
    if let [only] = apart[..] {
        facts.push(Subject::entity(only).has(Aspect::Supertypes, own));
    }
    for attribute in &entity.attributes {
        facts.extend(attribute_facts(
            attribute,
            &Subject::member(Kind::Attribute, own, name(&attribute.name)),
        ));
    }
    for inverse in &entity.inverses {
        facts.extend(inverse_facts(inverse, &Subject::member(Kind::Inverse, own, name(&inverse.name))));
    }
    for derived in &entity.derived {
        facts.extend(shape(&derived.ty).facts(&Subject::member(Kind::Derived, own, name(&derived.name))));
    }
    facts
}

/// Collects the entities that stand inside a ONEOF.
fn collect_one_of<'a>(expression: &'a ast::SupertypeExpr, names: &mut Vec<&'a str>) {
    use ast::SupertypeExpr::{And, AndOr, Entity, OneOf};
    match expression {
        Entity(_) => {}
        OneOf(_) => collect_entities(expression, names),
        And(parts) | AndOr(parts) => parts.iter().for_each(|part| collect_one_of(part, names)),
    }
}

fn collect_entities<'a>(expression: &'a ast::SupertypeExpr, names: &mut Vec<&'a str>) {
    use ast::SupertypeExpr::{And, AndOr, Entity, OneOf};
    match expression {
        Entity(name) => names.push(&name.text),
        OneOf(parts) | And(parts) | AndOr(parts) => {
            parts.iter().for_each(|part| collect_entities(part, names))
        }
    }
}

/// A rule without a label goes by its position.
fn labels<'a>(labels: impl Iterator<Item = &'a Option<ast::Ident>>) -> impl Iterator<Item = String> {
    labels.zip(1..).map(|(label, position)| {
        label.as_ref().map_or_else(|| position.to_string(), |label| label.text.clone())
    })
}

fn type_facts(declaration: &ast::TypeDeclaration) -> Vec<Fact> {
    let subject = Subject::named_type(&declaration.name.text);
    let names = |aspect, choices: &ast::Choices| {
        vec![subject.lists(aspect, choices.names.iter().map(|name| &name.text))]
    };
    let (definition, mut facts) = match &declaration.underlying {
        ast::Underlying::Defined(ty) => ("defined", shape(ty).facts(&subject)),
        ast::Underlying::Enumeration(choices) => ("enumeration", names(Aspect::Items, choices)),
        ast::Underlying::Select(choices) => ("select", names(Aspect::Values, choices)),
    };
    facts.push(subject.has(Aspect::Definition, definition));
    facts.push(
        subject.lists(Aspect::WhereRules, labels(declaration.where_rules.iter().map(|rule| &rule.label))),
    );
    facts
}

fn shape(ty: &ast::Type) -> Shape {
    use ast::TypeKind;
    let sized = |name: &str, width: &Option<Box<ast::Width>>| match width {
        Some(width) => format!("{name}({}){}", bound(&width.limit), if width.fixed { " FIXED" } else { "" }),
        None => name.to_owned(),
    };
    let base = match &ty.kind {
        TypeKind::Aggregate(aggregate) => {
            let mut inner = shape(&aggregate.element);
            inner.levels.insert(0, level(aggregate));
            return inner;
        }
        TypeKind::Named(name) => name.text.clone(),
        TypeKind::Integer => "INTEGER".to_owned(),
        TypeKind::Real(_) => "REAL".to_owned(),
        TypeKind::Number => "NUMBER".to_owned(),
        TypeKind::Boolean => "BOOLEAN".to_owned(),
        TypeKind::Logical => "LOGICAL".to_owned(),
        TypeKind::String(width) => sized("STRING", width),
        TypeKind::Binary(width) => sized("BINARY", width),
        TypeKind::Generic(_) | TypeKind::GenericEntity(_) | TypeKind::GenericAggregate(..) => {
            "GENERIC".to_owned()
        }
    };
    Shape { levels: Vec::new(), base }
}

fn level(aggregate: &ast::Aggregate) -> Level {
    let kind = match aggregate.kind {
        ast::AggregateKind::Array => "ARRAY",
        ast::AggregateKind::List => "LIST",
        ast::AggregateKind::Set => "SET",
        ast::AggregateKind::Bag => "BAG",
    };
    let bounds =
        aggregate.bounds.as_ref().map(|(lower, upper)| format!("[{}:{}]", bound(lower), bound(upper)));
    Level {
        kind,
        bounds: bounds.unwrap_or_else(|| "[0:?]".to_owned()),
        unique: aggregate.unique,
        optional: aggregate.optional,
    }
}

fn bound(expression: &ast::Expr) -> String {
    match &expression.kind {
        ast::ExprKind::Integer(number) => number.to_string(),
        ast::ExprKind::Indeterminate => "?".to_owned(),
        _ => "computed".to_owned(),
    }
}
