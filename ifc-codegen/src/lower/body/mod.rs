//! Lowers everything that is evaluated. A defect here is a warning, and spoils only its own body.

mod algorithm;
mod call;
mod constant;
mod expression;
mod reference;
mod statement;
mod type_names;
mod variables;

use std::collections::{HashMap, HashSet};

use ifc_express_parser::ast::{self, Span};

use super::bounds::{Owner, Site};
use super::scopes::ScopeId;
use super::{Lowerer, Problem, key};
use crate::ir::{Body, ConstantId, EntityId, Expr, Member, Tree, Type, TypeId, UniqueRule, WhereRule};
pub(super) use call::built_in_named;
use variables::Variables;

/// An expression, with its declared type where that is known and GENERIC where it is not.
type Typed = (Expr, Type);

/// The state of the pass over bodies.
struct Bodies<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    /// The enumerations that have an item, by its lower-case name.
    items: HashMap<String, Vec<TypeId>>,
    /// The lower-case name of every attribute.
    attribute_names: HashSet<String>,
    signatures: Vec<algorithm::Signature>,
    scope: ScopeId,
    /// The type of SELF.
    this: Option<Type>,
    context: Context,
    /// Inside a global rule, where an entity's name stands for its instances, the entities after FOR.
    populations: Vec<EntityId>,
    variables: Variables,
    /// The constants that have been named since this was last emptied.
    named_constants: Vec<ConstantId>,
    /// The first defect of the body at hand.
    defect: Option<String>,
    /// How deep in an expression, and in how many REPEATs, the lowering is.
    depth: usize,
    loops: usize,
    /// The greatest depth so far and the count of nodes, which tell the size of an ALIAS.
    deepest: usize,
    nodes: usize,
}

/// What the statements at hand belong to.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Function,
    Procedure,
    Rule,
}

impl Lowerer<'_> {
    pub(super) fn lower_bodies(&mut self) {
        let attribute_names = self.own_members.iter().flat_map(HashMap::keys).cloned().collect();
        let mut bodies = Bodies {
            items: self.enumerations_by_item(),
            attribute_names,
            lowerer: self,
            signatures: Vec::new(),
            scope: ScopeId(0),
            this: None,
            context: Context::Rule,
            populations: Vec::new(),
            variables: Variables::default(),
            named_constants: Vec::new(),
            defect: None,
            depth: 0,
            loops: 0,
            deepest: 0,
            nodes: 0,
        };
        bodies.lower_signatures();
        bodies.lower_constants();
        bodies.lower_algorithms();
        bodies.lower_declarations();
    }
}

impl<'a> Bodies<'_, 'a> {
    /// Lowers the bodies inside entities and types.
    fn lower_declarations(&mut self) {
        for (index, declared) in self.lowerer.declarations.types.iter().enumerate() {
            self.enter(Site { scope: declared.scope, owner: Owner::Type(TypeId(index)) });
            self.lowerer.schema.types[index].where_rules = self.where_rules(&declared.syntax.where_rules);
        }
        for (index, declared) in self.lowerer.declarations.entities.iter().enumerate() {
            let id = EntityId(index);
            let syntax = declared.syntax;
            self.enter(Site { scope: declared.scope, owner: Owner::Entity(id) });
            for (position, derived) in syntax.derived.iter().enumerate() {
                self.lowerer.schema.entities[index].derived[position].body =
                    self.expression_body(&derived.value);
            }
            self.lowerer.schema.entities[index].unique_rules = self.unique_rules(id, &syntax.unique_rules);
            self.lowerer.schema.entities[index].where_rules = self.where_rules(&syntax.where_rules);
        }
        for (site, bound) in self.lowerer.computed_bounds.clone() {
            self.enter(site);
            let body = self.expression_body(bound);
            self.lowerer.schema.computed_bounds.push(body);
        }
    }

    fn enter(&mut self, site: Site) {
        self.scope = site.scope;
        self.this = match site.owner {
            Owner::Entity(id) => Some(Type::Entity(id)),
            Owner::Type(id) => Some(Type::Named(id)),
            Owner::Algorithm => None,
        };
    }

    fn where_rules(&mut self, rules: &'a [ast::WhereRule]) -> Vec<WhereRule> {
        let labels = self.labels(rules.iter().map(|rule| rule.label.as_ref()));
        let rules = rules.iter().zip(labels);
        rules.map(|(rule, label)| WhereRule { label, body: self.expression_body(&rule.condition) }).collect()
    }

    fn unique_rules(&mut self, entity: EntityId, rules: &[ast::UniqueRule]) -> Vec<UniqueRule> {
        let labels = self.labels(rules.iter().map(|rule| rule.label.as_ref()));
        let lower = |(rule, label): (&ast::UniqueRule, String)| {
            let members = rule.attributes.iter().filter_map(|name| {
                self.unique_member(entity, name).map_err(|problem| self.spoil(problem)).ok()
            });
            let members = members.collect();
            UniqueRule { label, members: self.finish(members, rule.span) }
        };
        rules.iter().zip(labels).map(lower).collect()
    }

    fn unique_member(&mut self, entity: EntityId, name: &ast::AttributeName) -> Result<Member, Problem> {
        let mut owner = entity;
        if let Some(qualifier) = &name.entity {
            owner = self.lowerer.find_qualifier(self.scope, qualifier)?;
            if !self.lowerer.schema.is_a(entity, owner) {
                let message =
                    format!("`{}` is not a supertype of `{}`", qualifier.text, self.lowerer.name_of(entity));
                return Err(Problem::new(qualifier.span, message));
            }
        }
        Ok(self.lowerer.find_member(owner, &name.name)?.member)
    }

    /// A distinct label for each rule of a clause.
    fn labels<'s>(&mut self, written: impl Iterator<Item = Option<&'s ast::Ident>>) -> Vec<String> {
        let mut seen = HashMap::new();
        let label = |(index, label): (usize, Option<&ast::Ident>)| {
            let position = (index + 1).to_string();
            let Some(label) = label else { return position };
            let place = self.lowerer.scopes.place(self.scope, label.span);
            let Some(first) = seen.insert(key(&label.text), place) else { return label.text.clone() };
            let message =
                format!("the label `{}` is used twice, so this rule is known as `{position}`", label.text);
            self.lowerer.report.warning(place, message).first_at(first);
            position
        };
        written.enumerate().map(label).collect()
    }

    fn expression_body(&mut self, syntax: &'a ast::Expr) -> Body<Expr> {
        let code = self.value(syntax);
        self.finish(code, syntax.span)
    }

    /// Ends a body, whose text is at `span`.
    fn finish<T>(&mut self, code: T, span: Span) -> Body<T> {
        Body {
            code: self.defect.take().map_or(Ok(code), Err),
            fingerprint: self.lowerer.fingerprint(self.scope, span),
            tree: Tree::default(),
        }
    }

    /// The type of a constant, a parameter, a result or a local.
    fn declared_type(&mut self, syntax: &'a ast::Type) -> Type {
        let mut problems = Vec::new();
        let ty = self.lowerer.lower_type(
            Site { scope: self.scope, owner: Owner::Algorithm },
            syntax,
            0,
            &mut problems,
        );
        problems.into_iter().for_each(|problem| self.spoil(problem));
        ty
    }

    /// Records a defect of the body at hand.
    fn spoil(&mut self, problem: Problem) {
        let message = format!("{}, so this is not evaluated", problem.message);
        self.lowerer.warning(self.scope, problem.span, message).help(problem.help).cause(problem.cause);
        self.defect.get_or_insert(problem.message);
    }
}
