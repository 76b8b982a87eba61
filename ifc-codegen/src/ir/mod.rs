//! The resolved, validated schema that emitters, snapshots and `explain` read.
//!
//! Every name has become an id. Declarations are sorted by lower-case name, so the order of the
//! source has no effect on anything made from the IR.

mod body;
mod entity;
mod express;
mod query;
mod types;
mod walk;

pub use body::{
    Block, Body, BuiltIn, Constant, Expr, Function, GlobalRule, Local, Operator, Parameter, Repeat, Role,
    Statement, Tree, TypeName, Variable, WhereRule,
};
pub use entity::{Attribute, Constraint, Derived, Entity, Inverse, Redeclaration, Slot, UniqueRule};
pub use express::Printer;
pub use types::{Aggregate, AggregateKind, Bound, Definition, NamedType, Select, Type, Width};
pub(crate) use walk::Walk;

/// One schema, or several that interface each other, merged into one namespace.
#[derive(Debug)]
#[non_exhaustive]
pub struct Schema {
    /// The names of the SCHEMA declarations. The first is the root: one that no other imports.
    pub names: Vec<String>,
    /// Every entity.
    pub entities: Vec<Entity>,
    /// Every TYPE declaration.
    pub types: Vec<NamedType>,
    /// Every constant, those local to an algorithm too.
    pub constants: Vec<Constant>,
    /// Every function and procedure, nested ones too.
    pub functions: Vec<Function>,
    /// Every global rule.
    pub rules: Vec<GlobalRule>,
    /// The bounds and widths of entities and named types that only an instance can decide.
    pub computed_bounds: Vec<Body<Expr>>,
    /// What its remarks, and any documentation that was added, say in words.
    pub descriptions: crate::descriptions::Descriptions,
}

macro_rules! ids {
    ($($id:ident => $field:ident: $item:ty),* $(,)?) => {$(
        #[doc = concat!("A position in [`Schema::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    )*};
}

ids! {
    EntityId => entities: Entity,
    TypeId => types: NamedType,
    ConstantId => constants: Constant,
    FunctionId => functions: Function,
    BoundId => computed_bounds: Body<Expr>,
}

macro_rules! member_ids {
    ($($id:ident => $field:ident: $item:ty),* $(,)?) => {$(
        #[doc = concat!("A position in the declaring entity's [`Entity::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id {
            /// The declaring entity.
            pub entity: EntityId,
            /// The position among that entity's own.
            pub index: usize,
        }

        impl std::ops::Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self[id.entity].$field[id.index]
            }
        }
    )*};
}

member_ids! {
    AttributeId => attributes: Attribute,
    DerivedId => derived: Derived,
    InverseId => inverses: Inverse,
}

/// An attribute of any kind, named by its first declaration and never by a redeclaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    /// An explicit attribute, which a subtype may derive.
    Explicit(AttributeId),
    /// A derived attribute.
    Derived(DerivedId),
    /// An inverse attribute.
    Inverse(InverseId),
}

/// What a declaration is called.
#[derive(Clone, Debug)]
pub struct Name {
    /// Unique among declarations of its kind (entities and types together), whatever the case: the
    /// declared name, or where two schemas or scopes share that, an `AS` name or a qualified one.
    pub unique: String,
    /// The name as declared.
    pub declared: String,
    /// The declaring schema, as a position in [`Schema::names`].
    pub schema: usize,
    /// The names that `AS` gives it in other schemas.
    pub aliases: Vec<String>,
}
