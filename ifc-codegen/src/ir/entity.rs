//! Entities: what each declares, and what it has once inheritance is flattened.

use super::{AttributeId, Body, DerivedId, EntityId, Expr, InverseId, Member, Name, Type, WhereRule};

/// An ENTITY declaration.
#[derive(Debug)]
pub struct Entity {
    /// Its name.
    pub name: Name,
    /// Whether the entity, or a SUBTYPE_CONSTRAINT, says ABSTRACT.
    pub is_abstract: bool,
    /// Direct supertypes, in SUBTYPE OF order.
    pub supertypes: Vec<EntityId>,
    /// Direct subtypes, sorted.
    pub subtypes: Vec<EntityId>,
    /// All supertypes, once each, in Part 21 order, and then the entity itself.
    pub ancestry: Vec<EntityId>,
    /// What its SUPERTYPE clause and SUBTYPE_CONSTRAINTs ask of an instance, sorted.
    pub constraints: Vec<Constraint>,
    /// The explicit attributes that it adds.
    pub attributes: Vec<Attribute>,
    /// The inherited explicit attributes that it narrows or renames.
    pub redeclarations: Vec<Redeclaration>,
    /// Its DERIVE clause, redeclarations included.
    pub derived: Vec<Derived>,
    /// Its INVERSE clause, redeclarations included.
    pub inverses: Vec<Inverse>,
    /// Its UNIQUE clause.
    pub unique_rules: Vec<UniqueRule>,
    /// Its WHERE clause.
    pub where_rules: Vec<WhereRule>,
    /// The arguments of its Part 21 record, inherited ones first.
    pub slots: Vec<Slot>,
    /// Own and inherited derived attributes in ancestry order, less those that another redeclares.
    pub all_derived: Vec<DerivedId>,
    /// Own and inherited inverses in ancestry order, less those that another redeclares.
    pub all_inverses: Vec<InverseId>,
}

/// The normal form of SUPERTYPE expressions: a set of entities may be one instance when it holds
/// every supertype of its members, a subtype of each abstract member, and each member's constraints.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constraint {
    /// ONEOF: the instance has members of at most one group.
    OneOf(Vec<Vec<EntityId>>),
    /// AND: the instance has members of every group, or of none.
    AllOrNone(Vec<Vec<EntityId>>),
    /// TOTAL_OVER: the instance is at least one of these.
    TotalOver(Vec<EntityId>),
}

/// An explicit attribute, where it is first declared.
#[derive(Debug)]
pub struct Attribute {
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: Type,
    /// Whether it may be unset.
    pub optional: bool,
}

/// `SELF\supertype.attribute` among the explicit attributes.
#[derive(Debug)]
pub struct Redeclaration {
    /// The first declaration.
    pub of: AttributeId,
    /// The name from here down: the RENAMED one, or else the inherited one.
    pub name: String,
    /// The narrowed type.
    pub ty: Type,
    /// Whether it may still be unset.
    pub optional: bool,
}

/// One argument of an entity's record, with every redeclaration applied.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    /// The first declaration.
    pub attribute: AttributeId,
    /// The name here. Two slots may share one, under multiple inheritance.
    pub name: String,
    /// The type here.
    pub ty: Type,
    /// Whether it may be unset here.
    pub optional: bool,
    /// The redeclaration under DERIVE that makes this slot `*`.
    pub derived: Option<DerivedId>,
}

/// A derived attribute.
#[derive(Debug)]
pub struct Derived {
    /// Its name: for a redeclaration the RENAMED one, or else the inherited one.
    pub name: String,
    /// Its type.
    pub ty: Type,
    /// The explicit or derived attribute that it redeclares.
    pub redeclares: Option<Member>,
    /// How it is computed.
    pub body: Body<Expr>,
}

/// An inverse attribute, bound to its forward attribute.
#[derive(Debug)]
pub struct Inverse {
    /// Its name: for a redeclaration the RENAMED one, or else the inherited one.
    pub name: String,
    /// The entity after OF: the one that declares `forward`, or a subtype of it.
    pub source: EntityId,
    /// The attribute after FOR.
    pub forward: AttributeId,
    /// The declared type: `source`, or a SET or BAG of it.
    pub ty: Type,
    /// The first declaration, if this one redeclares it.
    pub redeclares: Option<InverseId>,
}

/// A UNIQUE rule.
#[derive(Debug)]
pub struct UniqueRule {
    /// Its label, or for want of one its position in the clause, from 1.
    pub label: String,
    /// The attributes whose values together must not repeat.
    pub members: Body<Vec<Member>>,
}

impl Entity {
    /// An entity with no supertypes and no clauses yet.
    pub(crate) fn empty(name: Name) -> Self {
        Self {
            name,
            is_abstract: false,
            supertypes: Vec::new(),
            subtypes: Vec::new(),
            ancestry: Vec::new(),
            constraints: Vec::new(),
            attributes: Vec::new(),
            redeclarations: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            unique_rules: Vec::new(),
            where_rules: Vec::new(),
            slots: Vec::new(),
            all_derived: Vec::new(),
            all_inverses: Vec::new(),
        }
    }
}
