//! Finds the declarations of a lowered schema in the syntax of its sources.

use std::collections::{HashMap, HashSet};

use ifc_express_parser::ast::{self, Ident, Span};
use ifc_express_parser::{parse, tokens};

use super::{Entry, Place, SourceMap, Subject, Topic};
use crate::ir::{self, Schema};
use crate::snapshot::{Name, Path};
use crate::source::Source;

impl SourceMap {
    /// The places and texts in the sources that `schema` was lowered from.
    pub fn of_schema(schema: &Schema, sources: &[Source]) -> Self {
        let names = UniqueNames::new(schema);
        let mut map = Self::default();
        let mut unseen =
            HashMap::<String, usize>::from_iter(schema.names.iter().map(|it| lower(it)).zip(0..));
        for (file, source) in sources.iter().enumerate() {
            let mut walk = Walk { names: &names, text: source.text(), schema: 0, found: Vec::new() };
            for syntax in parse(source.text()).unwrap_or_default() {
                // A file that was searched for one schema may hold others, which take no part.
                let Some(position) = unseen.remove(&lower(&syntax.name.text)) else { continue };
                if position == 0 {
                    let line = source.text()[..syntax.name.span.start].matches('\n').count() + 1;
                    map.head = Some(Place { file: source.name().to_owned(), line });
                }
                walk.schema = position;
                walk.declarations(&syntax.declarations, &syntax.name);
                map.foreign_rules.extend(walk.foreign_rules(&syntax.declarations, &syntax.name));
            }
            map.add(file, source, walk.found);
        }
        map
    }

    fn add(&mut self, file: usize, source: &Source, mut found: Vec<Found>) {
        found.sort_by_key(|it| it.start);
        let starts = self.starts.entry(source.name().to_owned()).or_default();
        let mut offset = 0;
        let mut line = 1;
        let mut column = 1;
        for Found { subject, start, text } in found {
            for character in source.text()[offset..start].chars() {
                line += usize::from(character == '\n');
                column = if character == '\n' { 1 } else { column + 1 };
            }
            offset = start;
            self.offsets.entry(subject.clone()).or_insert((file, start));
            starts.insert((line, column), subject.clone());
            let place = Place { file: source.name().to_owned(), line };
            self.entries.entry(subject).or_insert(Entry { place, text });
        }
    }
}

fn lower(name: &str) -> String {
    name.to_ascii_lowercase()
}

/// The IR's names, by topic, schema and declared name in lower case. Nested declarations can share those.
struct UniqueNames<'a>(HashMap<(Topic, usize, String), Vec<&'a ir::Name>>);

impl<'a> UniqueNames<'a> {
    fn new(schema: &'a Schema) -> Self {
        let entities = schema.entities.iter().map(|it| (Topic::Declaration, &it.name));
        let types = schema.types.iter().map(|it| (Topic::Declaration, &it.name));
        let rules = schema.rules.iter().map(|it| (Topic::Declaration, &it.name));
        let functions = schema.functions.iter().map(|it| (Topic::Function, &it.name));
        let constants = schema.constants.iter().map(|it| (Topic::Constant, &it.name));
        let mut names: HashMap<_, Vec<_>> = HashMap::new();
        for (topic, name) in entities.chain(types).chain(rules).chain(functions).chain(constants) {
            names.entry((topic, name.schema, lower(&name.declared))).or_default().push(name);
        }
        Self(names)
    }

    /// Of those that share a name, all but one are qualified by the `scope` that declares them.
    fn find(&self, topic: Topic, schema: usize, scope: &Ident, declared: &Ident) -> Option<Name> {
        let namesakes = self.0.get(&(topic, schema, lower(&declared.text)))?;
        let named = |unique: &str| namesakes.iter().find(|name| name.unique.eq_ignore_ascii_case(unique));
        let name = named(&format!("{}_{}", scope.text, declared.text)).or_else(|| named(&declared.text));
        name.or(namesakes.first()).map(|name| Name::new(&name.unique))
    }
}

struct Found {
    subject: Subject,
    /// In bytes.
    start: usize,
    text: Option<String>,
}

/// Goes through the schemas of one file.
struct Walk<'a> {
    names: &'a UniqueNames<'a>,
    text: &'a str,
    schema: usize,
    found: Vec<Found>,
}

impl Walk<'_> {
    fn declarations(&mut self, declared: &ast::Declarations, scope: &Ident) {
        for constant in &declared.constants {
            self.declaration(Topic::Constant, scope, &constant.name, Some(self.text_at(constant.value.span)));
        }
        for entity in &declared.entities {
            if let Some(owner) = self.declaration(Topic::Declaration, scope, &entity.name, None) {
                self.entity(&owner, entity);
            }
        }
        for ty in &declared.types {
            if let Some(owner) = self.declaration(Topic::Declaration, scope, &ty.name, None) {
                self.named_type(&owner, ty);
            }
        }
        for function in &declared.functions {
            self.declaration(Topic::Function, scope, &function.name, Some(self.text_at(function.span)));
            self.declarations(&function.body.declarations, &function.name);
        }
        for rule in &declared.rules {
            let text = format!("RULE {}", self.text_at(self.rest_of_rule(rule)));
            if let Some(owner) = self.declaration(Topic::Declaration, scope, &rule.name, Some(text)) {
                self.where_rules(&owner, &rule.where_rules);
            }
            self.declarations(&rule.body.declarations, &rule.name);
        }
    }

    /// The global rules that lowering has left out, with their texts.
    fn foreign_rules(&self, declared: &ast::Declarations, schema: &Ident) -> Vec<(Path, String)> {
        let mut foreign = Vec::new();
        for rule in &declared.rules {
            if self.names.find(Topic::Declaration, self.schema, schema, &rule.name).is_none() {
                let path = Path { owner: Name::new(&schema.text), name: Name::new(&rule.name.text) };
                foreign.push((path, self.text_at(self.rest_of_rule(rule))));
            }
        }
        foreign
    }

    /// Returns its unique name, if it is a part of the schema.
    fn declaration(
        &mut self,
        topic: Topic,
        scope: &Ident,
        name: &Ident,
        text: Option<String>,
    ) -> Option<Name> {
        let owner = self.names.find(topic, self.schema, scope, name)?;
        let subject = Subject { owner: owner.clone(), part: None, topic };
        self.found.push(Found { subject, start: name.span.start, text });
        Some(owner)
    }

    fn part(&mut self, topic: Topic, owner: &Name, name: &Ident, text: Option<Span>) {
        let subject = Subject { owner: owner.clone(), part: Some(Name::new(&name.text)), topic };
        self.found.push(Found { subject, start: name.span.start, text: text.map(|span| self.text_at(span)) });
    }

    fn entity(&mut self, owner: &Name, entity: &ast::Entity) {
        let explicit = entity.attributes.iter().map(|it| (&it.name, None));
        let derived = entity.derived.iter().map(|it| (&it.name, Some(it.value.span)));
        let inverses = entity.inverses.iter().map(|it| (&it.name, None));
        for (name, value) in explicit.chain(derived).chain(inverses) {
            self.part(Topic::Attribute, owner, name.renamed.as_ref().unwrap_or(&name.name), value);
        }
        self.where_rules(owner, &entity.where_rules);
        self.rules(
            owner,
            entity.unique_rules.iter().map(|rule| (rule.label.as_ref(), rule.span)),
            Topic::UniqueRule,
        );
    }

    fn named_type(&mut self, owner: &Name, ty: &ast::TypeDeclaration) {
        if let ast::Underlying::Enumeration(choices) | ast::Underlying::Select(choices) = &ty.underlying {
            for name in &choices.names {
                self.part(Topic::Choice, owner, name, None);
            }
        }
        self.where_rules(owner, &ty.where_rules);
    }

    fn where_rules(&mut self, owner: &Name, rules: &[ast::WhereRule]) {
        self.rules(
            owner,
            rules.iter().map(|rule| (rule.label.as_ref(), rule.condition.span)),
            Topic::WhereRule,
        );
    }

    /// A rule without a label, or with one that is taken, is known by its position.
    fn rules<'s>(
        &mut self,
        owner: &Name,
        rules: impl Iterator<Item = (Option<&'s Ident>, Span)>,
        topic: Topic,
    ) {
        let mut taken = HashSet::new();
        for (position, (label, span)) in (1_usize..).zip(rules) {
            let label = label.filter(|label| taken.insert(lower(&label.text))).cloned();
            let label = label.unwrap_or_else(|| Ident { text: position.to_string(), span });
            self.part(topic, owner, &label, Some(span));
        }
    }

    /// From a global rule's name to the semicolon after END_RULE, which the syntax has no span for.
    fn rest_of_rule(&self, rule: &ast::GlobalRule) -> Span {
        let start = rule.name.span.start;
        let rest = &self.text[start..];
        let is_end = |span: &Span| rest[span.range()].eq_ignore_ascii_case("END_RULE");
        let semicolon = tokens(rest).map(|token| token.span).skip_while(|span| !is_end(span)).nth(1);
        Span { start, end: start + semicolon.map_or(rest.len(), |span| span.end) }
    }

    fn text_at(&self, span: Span) -> String {
        self.text[span.range()].to_owned()
    }
}
