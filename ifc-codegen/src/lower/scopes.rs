//! Which declaration a name means: in an algorithm, in a schema, and across USE and REFERENCE.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use ifc_express_parser::ast::{self, Ident, Span};

use super::imports::{Import, Imports, Parsed};
use super::{Problem, key};
use crate::diagnostics::{Place, Report};
use crate::ir::{ConstantId, EntityId, FunctionId, Type, TypeId};

/// A schema or an algorithm. The schemas come first, in the order of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub usize);

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Entity(EntityId),
    Type(TypeId),
    Constant(ConstantId),
    Function(FunctionId),
    Rule,
    SubtypeConstraint,
}

impl Symbol {
    pub fn entity(self) -> Option<EntityId> {
        if let Self::Entity(id) = self { Some(id) } else { None }
    }

    pub fn data_type(self) -> Option<Type> {
        match self {
            Self::Entity(id) => Some(Type::Entity(id)),
            Self::Type(id) => Some(Type::Named(id)),
            _ => None,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Entity(_) => "an entity",
            Self::Type(_) => "a type",
            Self::Constant(_) => "a constant",
            Self::Function(_) => "a function or procedure",
            Self::Rule => "a rule",
            Self::SubtypeConstraint => "a subtype constraint",
        }
    }
}

/// The syntax of a declaration; for an algorithm, with the scope inside it.
#[derive(Clone, Copy)]
pub enum Syntax<'a> {
    Entity(&'a ast::Entity),
    Type(&'a ast::TypeDeclaration),
    Constant(&'a ast::Constant),
    Function(&'a ast::Function, ScopeId),
    Rule(&'a ast::GlobalRule, ScopeId),
    SubtypeConstraint(&'a ast::SubtypeConstraint),
}

/// A declaration of any kind.
pub struct Item<'a> {
    pub name: &'a Ident,
    pub syntax: Syntax<'a>,
    pub scope: ScopeId,
    pub aliases: Vec<&'a str>,
}

pub struct Scope<'a> {
    pub name: &'a Ident,
    pub parent: Option<ScopeId>,
    pub schema: usize,
    file: usize,
    /// The item, and the place that brought its name in.
    names: HashMap<String, (usize, Span)>,
}

/// How much of another schema the interfaces without a list of names make visible.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Nothing,
    NamedTypes,
    Everything,
}

#[derive(Default)]
pub struct Scopes<'a> {
    pub scopes: Vec<Scope<'a>>,
    pub items: Vec<Item<'a>>,
    /// The id of each item, once `Declarations` has put them in order.
    pub symbols: Vec<Symbol>,
    /// The schemas as the IR lists them, the root first.
    pub schema_order: Vec<usize>,
    schemas: HashMap<String, usize>,
    /// The schemas that declare or USE something under a name, each with that item.
    exports: HashMap<String, Vec<(usize, usize)>>,
    reach: Vec<Vec<Reach>>,
}

impl<'a> Scopes<'a> {
    pub fn new(parsed: &'a [Parsed], imports: &Imports<'a>, report: &mut Report) -> Self {
        let mut this = Self { schemas: imports.by_name.clone(), ..Self::default() };
        for (schema, Parsed { file, syntax }) in parsed.iter().enumerate() {
            let name = &syntax.name;
            this.scopes.push(Scope { name, parent: None, schema, file: *file, names: HashMap::new() });
        }
        for (schema, Parsed { syntax, .. }) in parsed.iter().enumerate() {
            this.declare_all(ScopeId(schema), &syntax.declarations, report);
        }
        this.reach = (0..parsed.len()).map(|schema| reach_of(schema, imports)).collect();
        this.import_listed_names(imports, report);
        this.schema_order = Vec::from_iter(0..parsed.len());
        this.schema_order
            .sort_by_cached_key(|&schema| (schema != imports.root, key(&parsed[schema].syntax.name.text)));
        this
    }

    pub fn place(&self, scope: ScopeId, span: Span) -> Place {
        Place { file: self.scopes[scope.0].file, span }
    }

    pub fn schema_named(&self, name: &str) -> Option<ScopeId> {
        self.schemas.get(&key(name)).copied().map(ScopeId)
    }

    /// Every declaration, with its name.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, Symbol)> {
        self.items.iter().zip(&self.symbols).map(|(item, &symbol)| (item.name.text.as_str(), symbol))
    }

    /// What a name means in a scope. It is a problem if it could mean two things.
    pub fn lookup(&self, scope: ScopeId, name: &Ident) -> Result<Option<Symbol>, Problem> {
        Ok(self.lookup_item(scope, name)?.map(|item| self.symbols[item]))
    }

    /// Advice on a name that some schema declares, but not in sight of its use.
    pub fn advice_on_import(&self, name: &str) -> Option<String> {
        let &(schema, _) = self.exports.get(&key(name))?.first()?;
        Some(format!("add `REFERENCE FROM {} ({name});`", self.scopes[schema].name.text))
    }

    /// What the schemas declare under a name, outside any algorithm, each with the position of its schema.
    pub fn declarations_named(&self, name: &str) -> impl Iterator<Item = (usize, Symbol)> {
        let exports = self.exports.get(&key(name)).into_iter().flatten();
        let own = exports.filter(|&&(schema, item)| self.items[item].scope.0 == schema);
        own.map(|&(schema, item)| (schema, self.symbols[item]))
    }

    /// All that a schema declares or imports, in any order.
    pub fn in_sight_of(&self, schema: usize) -> Vec<Symbol> {
        let own =
            (0..self.items.len()).filter(|&item| self.scopes[self.items[item].scope.0].schema == schema);
        let listed = self.scopes[schema].names.values().map(|&(item, _)| item);
        let exports = self.exports.values().flatten();
        let whole = exports.filter(|&&(from, item)| self.reaches(schema, from, item)).map(|&(_, item)| item);
        own.chain(listed).chain(whole).map(|item| self.symbols[item]).collect()
    }

    /// Whether a clause without a list of names lets `schema` see an item that `from` passes on.
    fn reaches(&self, schema: usize, from: usize, item: usize) -> bool {
        match self.reach[schema][from] {
            Reach::Nothing => false,
            Reach::NamedTypes => matches!(self.items[item].syntax, Syntax::Entity(_) | Syntax::Type(_)),
            Reach::Everything => true,
        }
    }

    fn lookup_item(&self, scope: ScopeId, name: &Ident) -> Result<Option<usize>, Problem> {
        let key = key(&name.text);
        let mut enclosing = std::iter::successors(Some(scope), |scope| self.scopes[scope.0].parent);
        if let Some(&(item, _)) = enclosing.find_map(|scope| self.scopes[scope.0].names.get(&key)) {
            return Ok(Some(item));
        }
        let own = self.scopes[scope.0].schema;
        let exports = self.exports.get(&key).into_iter().flatten();
        let mut visible = exports.filter(|&&(from, item)| self.reaches(own, from, item));
        let Some(&(schema, item)) = visible.next() else { return Ok(None) };
        let Some(&(other, _)) = visible.find(|&&(_, other)| other != item) else { return Ok(Some(item)) };
        let [first, second] = [schema, other].map(|schema| &self.scopes[schema].name.text);
        let message = format!("`{}` could come from `{first}` or from `{second}`", name.text);
        let help = "list the one you mean in its USE or REFERENCE clause";
        Err(Problem::recurring(name.span, message, Some(help.to_owned())))
    }

    fn declare_all(&mut self, scope: ScopeId, declared: &'a ast::Declarations, report: &mut Report) {
        let mut all = Vec::new();
        all.extend(declared.entities.iter().map(|entity| (&entity.name, Syntax::Entity(entity))));
        all.extend(declared.types.iter().map(|ty| (&ty.name, Syntax::Type(ty))));
        all.extend(declared.constants.iter().map(|constant| (&constant.name, Syntax::Constant(constant))));
        all.extend(declared.subtype_constraints.iter().map(|it| (&it.name, Syntax::SubtypeConstraint(it))));
        for function in &declared.functions {
            let inside = self.open(scope, &function.name, &function.body, report);
            all.push((&function.name, Syntax::Function(function, inside)));
        }
        for rule in &declared.rules {
            all.push((&rule.name, Syntax::Rule(rule, self.open(scope, &rule.name, &rule.body, report))));
        }
        all.sort_by_key(|(name, _)| name.span.start);
        for (name, syntax) in all {
            self.items.push(Item { name, syntax, scope, aliases: Vec::new() });
            let is_exported = self.scopes[scope.0].parent.is_none();
            self.bind(scope, name, self.items.len() - 1, is_exported, report);
        }
    }

    fn open(
        &mut self,
        parent: ScopeId,
        name: &'a Ident,
        body: &'a ast::Algorithm,
        report: &mut Report,
    ) -> ScopeId {
        let scope = ScopeId(self.scopes.len());
        let Scope { schema, file, .. } = self.scopes[parent.0];
        self.scopes.push(Scope { name, parent: Some(parent), schema, file, names: HashMap::new() });
        self.declare_all(scope, &body.declarations, report);
        scope
    }

    fn bind(&mut self, scope: ScopeId, name: &Ident, item: usize, is_exported: bool, report: &mut Report) {
        let key = key(&name.text);
        let (first_item, first_span) = match self.scopes[scope.0].names.entry(key.clone()) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert((item, name.span)),
        };
        if first_item != item {
            report
                .error(self.place(scope, name.span), format!("`{}` is declared twice", name.text))
                .first_at(self.place(scope, first_span));
        } else if is_exported {
            self.exports.entry(key).or_default().push((scope.0, item));
        }
    }

    fn import_listed_names(&mut self, imports: &Imports<'a>, report: &mut Report) {
        // An import may pass through others, so one that fails waits for its name to appear somewhere.
        let mut waiting: HashMap<String, Vec<_>> = HashMap::new();
        let mut pending = Vec::new();
        for (schema, own) in imports.clauses.iter().enumerate() {
            for &Import { from, clause } in own {
                let items = clause.items.iter();
                pending.extend(items.map(|item| (ScopeId(schema), ScopeId(from), clause.is_use, item)));
            }
        }
        pending.reverse();
        while let Some(import @ (scope, from, is_use, (name, alias))) = pending.pop() {
            match self.lookup_item(from, name) {
                Ok(Some(item)) => {
                    let local = alias.as_ref().unwrap_or(name);
                    self.bind(scope, local, item, is_use, report);
                    self.items[item].aliases.extend(alias.as_ref().map(|alias| alias.text.as_str()));
                    pending.extend(waiting.remove(&key(&local.text)).unwrap_or_default());
                }
                Ok(None) => waiting.entry(key(&name.text)).or_default().push(import),
                Err(problem) => _ = report.error(self.place(scope, problem.span), problem.message),
            }
        }
        let mut missing = Vec::from_iter(waiting.into_values().flatten());
        missing.sort_by_key(|(scope, _, _, (name, _))| (scope.0, name.span.start));
        for (scope, from, _, (name, _)) in missing {
            let declared = self.items.iter().filter(|item| item.scope == from);
            let help = report.suggest(&name.text, declared.map(|item| item.name.text.as_str()));
            let message = format!("schema `{}` has no `{}`", self.scopes[from.0].name.text, name.text);
            report.error(self.place(scope, name.span), message).help(help);
        }
    }
}

/// What a schema sees of each other one. Only USE passes names on.
fn reach_of(schema: usize, imports: &Imports<'_>) -> Vec<Reach> {
    let whole =
        |schema: usize| imports.clauses[schema].iter().filter(|import| import.clause.items.is_empty());
    let mut reach = vec![Reach::Nothing; imports.clauses.len()];
    let mut pending = Vec::from_iter(whole(schema).map(|import| import.from));
    while let Some(other) = pending.pop() {
        if reach[other] == Reach::Nothing {
            reach[other] = Reach::NamedTypes;
            pending.extend(whole(other).filter(|import| import.clause.is_use).map(|import| import.from));
        }
    }
    for import in whole(schema).filter(|import| !import.clause.is_use) {
        reach[import.from] = Reach::Everything;
    }
    reach
}
