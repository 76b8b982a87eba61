//! Gives every declaration a unique name, and an id in the order of those names.

use std::collections::{HashMap, HashSet};

use ifc_express_parser::ast;

use super::key;
use super::limits::MAX_DECLARATIONS;
use super::scopes::{Item, ScopeId, Scopes, Symbol, Syntax};
use crate::descriptions::Descriptions;
use crate::diagnostics::Report;
use crate::ir::{self, ConstantId, EntityId, FunctionId, Name, TypeId};

/// A declaration, with the scope that the names inside it are looked up in.
pub struct Declared<'a, T> {
    pub syntax: &'a T,
    pub scope: ScopeId,
    pub name: Name,
}

/// Every declaration, at the position that its id gives.
#[derive(Default)]
pub struct Declarations<'a> {
    pub entities: Vec<Declared<'a, ast::Entity>>,
    pub types: Vec<Declared<'a, ast::TypeDeclaration>>,
    pub constants: Vec<Declared<'a, ast::Constant>>,
    pub functions: Vec<Declared<'a, ast::Function>>,
    pub rules: Vec<Declared<'a, ast::GlobalRule>>,
    pub subtype_constraints: Vec<Declared<'a, ast::SubtypeConstraint>>,
}

impl<'a> Declarations<'a> {
    /// Also tells `scopes` the ids.
    pub fn new(scopes: &mut Scopes<'a>, report: &mut Report) -> Option<Self> {
        fn add<'a, T>(list: &mut Vec<Declared<'a, T>>, syntax: &'a T, scope: ScopeId, name: Name) -> usize {
            list.push(Declared { syntax, scope, name });
            list.len() - 1
        }
        let mut names = unique_names(scopes);
        names.sort_by_cached_key(|(_, name)| key(&name.unique));
        let mut this = Self::default();
        scopes.symbols = vec![Symbol::Rule; names.len()];
        for (index, name) in names {
            let Item { syntax, scope, name: written, .. } = scopes.items[index];
            scopes.symbols[index] = match syntax {
                Syntax::Entity(it) => Symbol::Entity(EntityId(add(&mut this.entities, it, scope, name))),
                Syntax::Type(it) => Symbol::Type(TypeId(add(&mut this.types, it, scope, name))),
                Syntax::Constant(it) => {
                    Symbol::Constant(ConstantId(add(&mut this.constants, it, scope, name)))
                }
                Syntax::Function(it, inside) => {
                    Symbol::Function(FunctionId(add(&mut this.functions, it, inside, name)))
                }
                Syntax::Rule(it, inside) => {
                    add(&mut this.rules, it, inside, name);
                    Symbol::Rule
                }
                Syntax::SubtypeConstraint(it) => {
                    add(&mut this.subtype_constraints, it, scope, name);
                    Symbol::SubtypeConstraint
                }
            };
            if this.entities.len().max(this.types.len()) > MAX_DECLARATIONS {
                let kind = if this.types.len() > MAX_DECLARATIONS { "types" } else { "entities" };
                report.error(
                    scopes.place(scope, written.span),
                    format!("there are more than {MAX_DECLARATIONS} {kind}"),
                );
                return None;
            }
        }
        Some(this)
    }

    /// A schema whose entities and types have their names and nothing else yet.
    pub fn outline(&self, scopes: &Scopes<'_>) -> ir::Schema {
        let entities = self.entities.iter().map(|declared| ir::Entity {
            is_abstract: declared.syntax.is_abstract,
            ..ir::Entity::empty(declared.name.clone())
        });
        let types = self.types.iter().map(|declared| ir::NamedType {
            name: declared.name.clone(),
            definition: ir::Definition::Defined(ir::Type::Generic),
            where_rules: Vec::new(),
        });
        ir::Schema {
            names: scopes
                .schema_order
                .iter()
                .map(|&schema| scopes.scopes[schema].name.text.clone())
                .collect(),
            entities: entities.collect(),
            types: types.collect(),
            constants: Vec::new(),
            functions: Vec::new(),
            rules: Vec::new(),
            computed_bounds: Vec::new(),
            descriptions: Descriptions::default(),
        }
    }
}

/// The kinds of declaration whose names must differ in the IR share a number.
fn namespace(syntax: Syntax<'_>) -> u8 {
    match syntax {
        Syntax::Entity(_) | Syntax::Type(_) => 0,
        Syntax::Constant(_) => 1,
        Syntax::Function(..) => 2,
        Syntax::Rule(..) => 3,
        Syntax::SubtypeConstraint(_) => 4,
    }
}

/// A name for each item. Of those that share one, the outermost in the earliest schema keeps it.
fn unique_names(scopes: &Scopes<'_>) -> Vec<(usize, Name)> {
    let mut position = vec![0; scopes.schema_order.len()];
    for (at, &schema) in scopes.schema_order.iter().enumerate() {
        position[schema] = at;
    }
    let mut names = Vec::from_iter(scopes.items.iter().enumerate().map(|(index, item)| {
        let mut aliases = Vec::from_iter(item.aliases.iter().map(|&alias| alias.to_owned()));
        aliases.sort_by_cached_key(|alias| key(alias));
        aliases.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        let declared = item.name.text.clone();
        let schema = position[scopes.scopes[item.scope.0].schema];
        (index, Name { unique: declared.clone(), declared, schema, aliases })
    }));
    let scope_of = |index: usize| &scopes.scopes[scopes.items[index].scope.0];
    names.sort_by_cached_key(|(index, name)| {
        (scope_of(*index).parent.map(|_| key(&scope_of(*index).name.text)), name.schema)
    });

    let mut taken = HashSet::new();
    let mut claim =
        |index: usize, name: &str| taken.insert((namespace(scopes.items[index].syntax), key(name)));
    let clashing = Vec::from_iter(names.iter_mut().filter(|(index, name)| !claim(*index, &name.declared)));
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for (index, name) in clashing {
        let qualified = format!("{}_{}", scope_of(*index).name.text, name.declared);
        let count = repeats.entry(key(&qualified)).or_insert(1);
        let numbered = std::iter::repeat_with(|| {
            *count += 1;
            format!("{qualified}_{count}")
        });
        let mut candidates = name.aliases.iter().cloned().chain([qualified.clone()]).chain(numbered);
        let free = candidates.find(|candidate| claim(*index, candidate));
        name.unique = free.expect("the numbered names never end");
    }
    names
}
