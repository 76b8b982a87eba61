//! The syntax tree. It mirrors a finished standard, so its types are exhaustive.

mod algorithm;
mod entity;
mod expression;
mod types;

pub use algorithm::{Algorithm, Function, GlobalRule, Local, Parameter, Repeat, Statement, StatementKind};
pub use entity::{
    AttributeName, DerivedAttribute, Entity, ExplicitAttribute, InverseAttribute, SubtypeConstraint,
    SupertypeExpr, UniqueRule,
};
pub use expression::{Expr, ExprKind, Operator, Qualifier, UnaryOperator};
pub use types::{Aggregate, AggregateKind, Choices, Type, TypeDeclaration, TypeKind, Underlying, Width};

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The range, for slicing the source.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

/// A name.
#[derive(Clone, Debug, PartialEq)]
pub struct Ident {
    /// The name, in the case it was written in.
    pub text: String,
    /// Where it is.
    pub span: Span,
}

/// A SCHEMA declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    /// Its name.
    pub name: Ident,
    /// The version string after its name.
    pub version: Option<String>,
    /// Its USE and REFERENCE clauses.
    pub interfaces: Vec<Interface>,
    /// What it declares.
    pub declarations: Declarations,
}

/// A USE FROM or REFERENCE FROM clause.
#[derive(Clone, Debug, PartialEq)]
pub struct Interface {
    /// Whether it says USE.
    pub is_use: bool,
    /// The other schema.
    pub schema: Ident,
    /// Each listed name with its AS name. Empty when the whole schema is taken.
    pub items: Vec<(Ident, Option<Ident>)>,
}

/// The declarations of a schema or of an algorithm, each kind in source order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declarations {
    /// Constants.
    pub constants: Vec<Constant>,
    /// Entities.
    pub entities: Vec<Entity>,
    /// Types.
    pub types: Vec<TypeDeclaration>,
    /// Subtype constraints.
    pub subtype_constraints: Vec<SubtypeConstraint>,
    /// Functions and procedures.
    pub functions: Vec<Function>,
    /// Global rules, which only a schema has.
    pub rules: Vec<GlobalRule>,
}

/// One constant of a CONSTANT block.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Its value.
    pub value: Expr,
}

/// One condition of a WHERE clause.
#[derive(Clone, Debug, PartialEq)]
pub struct WhereRule {
    /// Its label.
    pub label: Option<Ident>,
    /// The condition.
    pub condition: Expr,
}
