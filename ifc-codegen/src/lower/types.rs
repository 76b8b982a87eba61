//! Lowers types where they are used, and the TYPE declarations that rename one.

use ifc_express_parser::ast::{self, TypeKind, Underlying};

use super::bounds::{Owner, Site};
use super::limits::MAX_TYPE_NESTING;
use super::scopes::{ScopeId, Symbol};
use super::{Lowerer, Problem};
use crate::ir::{Aggregate, AggregateKind, Bound, Definition, Schema, Type, TypeId};

impl<'a> Lowerer<'a> {
    pub(super) fn lower_named_types(&mut self) {
        for (index, declared) in self.declarations.types.iter().enumerate() {
            if let Underlying::Defined(syntax) = &declared.syntax.underlying {
                let site = Site { scope: declared.scope, owner: Owner::Type(TypeId(index)) };
                let ty = self.stored_type(site, syntax);
                // ISO 10303-11, 9.1.
                if let Type::Entity(entity) = ty {
                    let entity = self.name_of(entity);
                    let message = format!("a TYPE cannot be another name for the entity `{entity}`");
                    let help = format!("use `{entity}` itself, or write `SELECT ({entity})`");
                    self.warning(declared.scope, syntax.span, message).help(Some(help));
                }
                self.schema.types[index].definition = Definition::Defined(ty);
            }
        }
        let mut broken = Vec::new();
        for (index, declared) in self.declarations.types.iter().enumerate() {
            let ty = Type::Named(TypeId(index));
            let name = &declared.syntax.name;
            let levels = Vec::from_iter(levels(&self.schema, &ty).take(MAX_TYPE_NESTING + 2));
            if levels.len() <= MAX_TYPE_NESTING + 1 {
                continue;
            }
            broken.push(index);
            let repeats =
                |level: &Type| levels.iter().filter(|&&other| std::ptr::eq(other, level)).count() > 1;
            if levels[1..].contains(&&ty) {
                self.error(
                    declared.scope,
                    name.span,
                    format!("`{}` is defined in terms of itself", name.text),
                );
            } else if !levels.iter().any(|level| repeats(level)) {
                self.refuse(declared.scope, too_deep(name.span));
            }
        }
        for index in broken {
            self.schema.types[index].definition = Definition::Defined(Type::Generic);
        }
        self.lower_choices();
    }

    /// The type of an attribute or a TYPE, where every problem is an error.
    pub(super) fn stored_type(&mut self, site: Site, syntax: &'a ast::Type) -> Type {
        let mut problems = Vec::new();
        let mut ty = self.lower_type(site, syntax, 0, &mut problems);
        // Named types are measured together, once their cycles are known.
        let is_attribute = matches!(site.owner, Owner::Entity(_));
        if is_attribute && problems.is_empty() && levels(&self.schema, &ty).count() > MAX_TYPE_NESTING + 1 {
            problems.push(too_deep(syntax.span));
            ty = Type::Generic;
        }
        for problem in problems {
            self.refuse(site.scope, problem);
        }
        ty
    }

    /// A part with a problem becomes GENERIC, which no later check objects to.
    pub(super) fn lower_type(
        &mut self,
        site: Site,
        syntax: &'a ast::Type,
        depth: usize,
        problems: &mut Vec<Problem>,
    ) -> Type {
        let result = match &syntax.kind {
            _ if depth > MAX_TYPE_NESTING => Err(too_deep(syntax.span)),
            TypeKind::Integer => Ok(Type::Integer),
            TypeKind::Real(_) => Ok(Type::Real),
            TypeKind::Number => Ok(Type::Number),
            TypeKind::Boolean => Ok(Type::Boolean),
            TypeKind::Logical => Ok(Type::Logical),
            TypeKind::String(width) => self.width(site, width.as_deref()).map(Type::String),
            TypeKind::Binary(width) => self.width(site, width.as_deref()).map(Type::Binary),
            TypeKind::Named(name) if site.owner == Owner::Algorithm => {
                let unlisted = self.unlisted(site.scope, name, |_, symbol| symbol.data_type());
                unlisted.map_or_else(|| self.find_type(site.scope, name), Ok)
            }
            TypeKind::Named(name) => self.find_type(site.scope, name),
            TypeKind::Aggregate(aggregate) => {
                let element = self.lower_type(site, &aggregate.element, depth + 1, problems);
                self.aggregate(site, aggregate, element, syntax.span)
            }
            TypeKind::GenericAggregate(_, element) => {
                self.lower_type(site, element, depth + 1, problems);
                self.generic(site, syntax.span)
            }
            TypeKind::Generic(_) | TypeKind::GenericEntity(_) => self.generic(site, syntax.span),
        };
        result.unwrap_or_else(|problem| {
            problems.push(problem);
            Type::Generic
        })
    }

    pub(super) fn find_type(&mut self, scope: ScopeId, name: &ast::Ident) -> Result<Type, Problem> {
        let found = self.find(scope, name, "a type or entity", Symbol::data_type);
        found.map_err(|problem| {
            let help = problem.help.or_else(|| self.report.suggest(&name.text, SIMPLE_TYPES));
            Problem { help, ..problem }
        })
    }

    fn aggregate(
        &mut self,
        site: Site,
        syntax: &'a ast::Aggregate,
        element: Type,
        span: ast::Span,
    ) -> Result<Type, Problem> {
        let kind = aggregate_kind(syntax.kind);
        let (lower, upper) = self.bounds(site, syntax)?;
        if lower == Bound::Open && !self.may_be_general(site) {
            return Err(Problem::new(span, "an ARRAY needs bounds here, as in `ARRAY [1:3] OF`"));
        }
        if syntax.optional && kind != AggregateKind::Array {
            let help = Some("to let the whole attribute be unset, put OPTIONAL before its type".to_owned());
            return Err(Problem {
                help,
                ..Problem::new(span, "only the members of an ARRAY can be OPTIONAL")
            });
        }
        let unique = syntax.unique;
        let optional = syntax.optional;
        Ok(Type::Aggregate(Box::new(Aggregate { kind, lower, upper, unique, optional, element })))
    }

    fn generic(&self, site: Site, span: ast::Span) -> Result<Type, Problem> {
        let message = "a generic type can only be used in an algorithm or on an abstract entity";
        if self.may_be_general(site) { Ok(Type::Generic) } else { Err(Problem::new(span, message)) }
    }

    fn may_be_general(&self, site: Site) -> bool {
        match site.owner {
            Owner::Entity(id) => self.schema[id].is_abstract,
            Owner::Type(_) => false,
            Owner::Algorithm => true,
        }
    }
}

pub fn aggregate_kind(syntax: ast::AggregateKind) -> AggregateKind {
    match syntax {
        ast::AggregateKind::Array => AggregateKind::Array,
        ast::AggregateKind::List => AggregateKind::List,
        ast::AggregateKind::Set => AggregateKind::Set,
        ast::AggregateKind::Bag => AggregateKind::Bag,
    }
}

/// The keywords of the simple types.
pub const SIMPLE_TYPES: [&str; 7] = ["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"];

/// A type, and what it holds or renames, and so on inwards.
fn levels<'s>(schema: &'s Schema, ty: &'s Type) -> impl Iterator<Item = &'s Type> {
    std::iter::successors(Some(ty), |ty| match ty {
        Type::Aggregate(aggregate) => Some(&aggregate.element),
        Type::Named(id) => match &schema[*id].definition {
            Definition::Defined(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    })
}

fn too_deep(span: ast::Span) -> Problem {
    Problem::new(span, format!("aggregates and defined types nest more than {MAX_TYPE_NESTING} deep here"))
}
