//! What generated rules run on: the values and operators of ISO 10303-11, under limits.
//! Numbers in parentheses, such as (12.4.2), are the clauses of that standard's second edition.
//!
//! No operation returns an error. One that cannot go on records why in its [`Cx`], after which
//! every loop ends and every call returns `?`, and the caller reports the rule as not evaluated.

mod aggregate;
mod argument;
mod arithmetic;
mod attributes;
mod compare;
mod construct;
mod context;
mod derived;
mod describe;
mod evaluator;
mod explain;
mod known;
mod operators;
mod strings;
mod terms;
mod test;
mod type_of;
mod usage;
mod value;

pub(crate) use context::Cx;
pub(crate) use derived::derive;
pub(crate) use evaluator::Evaluator;
pub use terms::{Context, DeadName, Term};
pub(crate) use test::Test;
pub(crate) use value::V;

use self::terms::Operand;
use crate::reflect::{Entity, MemberName, NamedType, Schema};

/// An expression of the schema, compiled.
pub struct Formula {
    /// The label of a condition, or the name of what the expression gives.
    pub label: &'static str,
    /// The expression as EXPRESS. It is empty if it has a defect.
    pub express: &'static str,
    /// Its value, given SELF.
    pub run: for<'c, 'a> fn(Context<'c, 'a>, Term<'c, 'a>) -> Term<'c, 'a>,
}

/// A schema's compiled rules.
pub struct Rules {
    /// Those of each entity that has any, in the schema's order.
    pub entities: &'static [&'static EntityRules],
    /// Likewise for the named types.
    pub types: &'static [&'static TypeRules],
    /// The global rules.
    pub globals: &'static [&'static GlobalRule],
    /// The expressions of [`Bound::Computed`](crate::reflect::Bound::Computed).
    pub bounds: &'static [Formula],
}

/// An entity's own clauses, each in the order of its table.
pub struct EntityRules {
    /// The entity.
    pub entity: &'static Entity,
    /// Its DERIVE clause.
    pub derived: &'static [Formula],
    /// The attributes of each UNIQUE rule, or the defect that spoils it.
    pub unique: &'static [Result<&'static [MemberName], &'static str>],
    /// Its WHERE clause.
    pub conditions: &'static [Formula],
}

impl EntityRules {
    /// No clauses, so that generated code names only those that an entity has.
    pub const fn none(entity: &'static Entity) -> Self {
        Self { entity, derived: &[], unique: &[], conditions: &[] }
    }
}

/// A named type's rules.
pub struct TypeRules {
    /// The type.
    pub ty: &'static NamedType,
    /// Its WHERE clause.
    pub conditions: &'static [Formula],
    /// For a SELECT, the nested ones that have a WHERE clause.
    pub nested: &'static [&'static NamedType],
}

/// A RULE.
pub struct GlobalRule {
    /// Its name.
    pub name: &'static str,
    /// The entities after FOR.
    pub entities: &'static [&'static Entity],
    /// Its WHERE clause. Each condition runs the rule's statements first.
    pub conditions: &'static [Formula],
}

impl Formula {
    #[inline]
    fn value<'a>(&self, cx: &Cx<'a>, this: V<'a>) -> V<'a> {
        let context = Context::new(cx);
        (self.run)(context, context.term(this)).held()
    }
}

impl Rules {
    #[inline]
    pub(crate) fn of_entity(&self, entity: &Entity) -> Option<&'static EntityRules> {
        let position = entity.rules_position.get_or_init(|| {
            let found = self.entities.binary_search_by_key(&entity.index, |it| it.entity.index);
            found.ok().map(|position| position as u16)
        });
        position.map(|position| self.entities[usize::from(position)])
    }

    pub(crate) fn of_type(&self, ty: &NamedType) -> Option<&'static TypeRules> {
        self.types.binary_search_by_key(&ty.index, |it| it.ty.index).ok().map(|at| self.types[at])
    }
}

#[doc(hidden)]
impl Schema {
    pub const fn new(
        names: &'static [&'static str],
        entities: &'static [&'static Entity],
        types: &'static [&'static NamedType],
        rules: Option<&'static Rules>,
    ) -> Self {
        match rules {
            Some(rules) => Self::with_tables(names, entities, types, Some(rules)),
            None => Self::with_tables(names, entities, types, None),
        }
    }

    /// The compiled rules.
    pub fn rules(&self) -> Option<&'static Rules> {
        self.compiled_rules.map(|rules| rules.get().expect("`Schema::new` takes only rules"))
    }
}
