//! Resolves names in expressions, and the qualifiers that follow them.

use ifc_express_parser::ast::{self, ExprKind, Ident, Qualifier};

use super::variables::Size;
use super::{Bodies, Typed};
use crate::ir::{Aggregate, AggregateKind, Bound, Definition, EntityId, Expr, Schema, Type, TypeId};
use crate::lower::scopes::Symbol;
use crate::lower::{Problem, key};

/// Past this many members, a select's attribute is left to be found by name at run time.
const MAX_SELECT_SEARCH: usize = 32;

impl<'a> Bodies<'_, 'a> {
    /// A name alone: a variable, an attribute, a constant, an item, a population or a call.
    pub(super) fn name(&mut self, name: &Ident) -> Result<Typed, Problem> {
        if let Some(binding) = self.variables.get(&name.text).cloned() {
            self.grow(name.span, binding.size)?;
            return Ok((self.variables.read(binding.value), binding.ty));
        }
        if let Some(entity) = self.this_entity().filter(|&entity| self.lowerer.has_member(entity, name)) {
            let found = self.lowerer.find_member(entity, name)?;
            return Ok((Expr::Member(Box::new(Expr::This), found.member), found.ty));
        }
        let enumerations = self.items.get(&key(&name.text));
        match (self.lowerer.scopes.lookup(self.scope, name)?, enumerations) {
            (Some(Symbol::Constant(id)), _) => {
                self.named_constants.push(id);
                Ok((Expr::Constant(id), self.lowerer.schema[id].ty.clone()))
            }
            (Some(Symbol::Entity(id)), _)
                if self.populations.contains(&id)
                    || !self.populations.is_empty() && enumerations.is_none() =>
            {
                Ok((Expr::Population(id), collection_of(AggregateKind::Set, id)))
            }
            (_, Some(enumerations)) => {
                let only = (enumerations.len() == 1).then(|| enumerations[0]);
                Ok((Expr::Item(only, name.text.to_ascii_uppercase()), Type::Generic))
            }
            (Some(Symbol::Function(_)), _) => self.call(name, &[]),
            (Some(other), _) => {
                Err(Problem::new(name.span, format!("`{}` is {}, not a value", name.text, other.noun())))
            }
            (None, None) => {
                let help = self.suggest_value(&name.text);
                Err(Problem::missing(name, format!("unknown name `{}`", name.text), help))
            }
        }
    }

    fn this_entity(&self) -> Option<EntityId> {
        if let Some(Type::Entity(entity)) = self.this { Some(entity) } else { None }
    }

    fn suggest_value(&mut self, name: &str) -> Option<String> {
        let scopes = self.lowerer.scopes;
        let nearby = match self.this_entity() {
            Some(entity) => self.lowerer.suggest_member(entity, name),
            None => None,
        };
        nearby.or_else(|| scopes.advice_on_import(name)).or_else(|| {
            let declared =
                scopes.symbols().map(|(name, _)| name).chain(self.items.keys().map(String::as_str));
            self.lowerer.report.suggest(name, self.variables.names().chain(declared))
        })
    }

    pub(super) fn qualified(
        &mut self,
        base: &'a ast::Expr,
        qualifiers: &'a [Qualifier],
    ) -> Result<Typed, Problem> {
        self.grow(base.span, Size { levels: qualifiers.len() - 1, nodes: qualifiers.len() })?;
        if let (ExprKind::Name(name), [Qualifier::Attribute(item)]) = (&base.kind, qualifiers)
            && let Some(item) = self.qualified_item(name, item)?
        {
            return Ok((item, Type::Generic));
        }
        let (mut value, mut ty) = self.expression(base);
        for qualifier in qualifiers {
            (value, ty) = match qualifier {
                Qualifier::Attribute(name) => self.attribute(value, &ty, name)?,
                Qualifier::Group(name) => {
                    let entity = self.lowerer.find_qualifier(self.scope, name)?;
                    (Expr::Group(Box::new(value), entity), Type::Entity(entity))
                }
                Qualifier::Index(index, None) => {
                    (Expr::Index(Box::new(value), self.boxed(index)), self.element_type(&ty))
                }
                Qualifier::Index(from, Some(to)) => {
                    (Expr::Range(Box::new(value), self.boxed(from), self.boxed(to)), ty)
                }
            };
        }
        Ok((value, ty))
    }

    /// `enumeration.item`, unless the first name means something else.
    fn qualified_item(&mut self, name: &Ident, item: &Ident) -> Result<Option<Expr>, Problem> {
        // An attribute or a variable is often named after its type.
        let is_hidden = self.variables.get(&name.text).is_some()
            || self.this_entity().is_some_and(|entity| self.lowerer.has_member(entity, name));
        let found = match self.lowerer.scopes.lookup(self.scope, name) {
            Ok(Some(symbol)) => enumeration(&self.lowerer.schema, symbol),
            Ok(None) if !is_hidden => self.lowerer.unlisted(self.scope, name, enumeration),
            _ => None,
        };
        let Some(id) = found else { return Ok(None) };
        let Definition::Enumeration(items) = &self.lowerer.schema[id].definition else { return Ok(None) };
        if self.has_item(id, item) {
            Ok(Some(Expr::Item(Some(id), item.text.to_ascii_uppercase())))
        } else if is_hidden {
            Ok(None)
        } else {
            let help = self.lowerer.report.suggest(&item.text, items.iter().map(String::as_str));
            Err(Problem::recurring(item.span, format!("`{}` has no item `{}`", name.text, item.text), help))
        }
    }

    fn has_item(&self, id: TypeId, item: &Ident) -> bool {
        self.items.get(&key(&item.text)).is_some_and(|enumerations| enumerations.binary_search(&id).is_ok())
    }

    fn attribute(&mut self, mut value: Expr, ty: &Type, name: &Ident) -> Result<Typed, Problem> {
        let schema = &self.lowerer.schema;
        let entities = match (schema.underlying(ty), schema.select_behind(ty)) {
            (Type::Entity(entity), _) => std::slice::from_ref(entity),
            (_, Some(select)) if select.entities.len() <= MAX_SELECT_SEARCH => &select.entities,
            _ => &[],
        };
        let found =
            entities.iter().map(|&entity| self.lowerer.sole_member(entity, name)).collect::<Option<Vec<_>>>();
        if let Some([first, others @ ..]) = found.as_deref()
            && others.iter().all(|other| other.member == first.member)
        {
            if let (Expr::Group(inner, group), Some(this)) = (&value, self.this_entity())
                && **inner == Expr::This
                && schema.is_a(this, *group)
            {
                value = Expr::This;
            }
            let ty = if others.iter().all(|other| other.ty == first.ty) {
                first.ty.clone()
            } else {
                Type::Generic
            };
            return Ok((Expr::Member(Box::new(value), first.member), ty));
        }
        // The value may be of a subtype that has it.
        if self.attribute_names.contains(&key(&name.text)) {
            return Ok((Expr::MemberByName(Box::new(value), key(&name.text)), Type::Generic));
        }
        let help = match *entities {
            [entity] => self.lowerer.suggest_member(entity, &name.text),
            _ => self.lowerer.report.suggest(&name.text, self.attribute_names.iter().map(String::as_str)),
        };
        Err(Problem::recurring(name.span, format!("no entity has an attribute `{}`", name.text), help))
    }
}

/// The enumeration that a symbol is, or is a new name for.
fn enumeration(schema: &Schema, symbol: Symbol) -> Option<TypeId> {
    let &Type::Named(id) = schema.underlying(&symbol.data_type()?) else { return None };
    matches!(schema[id].definition, Definition::Enumeration(_)).then_some(id)
}

/// An unbounded aggregate of an entity.
pub fn collection_of(kind: AggregateKind, entity: EntityId) -> Type {
    let lower = Bound::Fixed(0);
    let upper = Bound::Open;
    let element = Type::Entity(entity);
    Type::Aggregate(Box::new(Aggregate { kind, lower, upper, unique: false, optional: false, element }))
}
