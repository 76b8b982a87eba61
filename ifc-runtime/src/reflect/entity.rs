//! An entity's table.

use std::sync::OnceLock;

use super::{Attribute, Derived, Inverse, Member, MemberName, Redeclaration, Shape, Slot};

/// An ENTITY declaration.
pub struct Entity {
    pub(crate) index: u16,
    pub(crate) facts: EntityFacts,
    shape: OnceLock<Box<Shape>>,
    /// Its position among the entities that have compiled rules, once that has been looked up.
    pub(crate) rules_position: OnceLock<Option<u16>>,
}

/// What generated code says of an entity. It is a literal, which compiles faster than a chain of calls.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct EntityFacts {
    pub name: &'static str,
    /// Its name in its own schema, if another schema has taken that.
    pub declared_name: Option<&'static str>,
    pub aliases: &'static [&'static str],
    /// The declaring schema, among the names of the whole.
    pub schema: u16,
    pub is_abstract: bool,
    pub supertypes: &'static [&'static Entity],
    pub subtypes: &'static [&'static Entity],
    pub constraints: &'static [Constraint],
    pub attributes: &'static [Attribute],
    pub redeclarations: &'static [Redeclaration],
    pub derived: &'static [Derived],
    pub inverses: &'static [Inverse],
    /// The inverses that are declared OF it, and that its references therefore feed.
    pub feeds: &'static [MemberName],
    pub unique_rules: &'static [&'static str],
    pub where_rules: &'static [&'static str],
}

impl EntityFacts {
    pub const NONE: Self = Self {
        name: "",
        declared_name: None,
        aliases: &[],
        schema: 0,
        is_abstract: false,
        supertypes: &[],
        subtypes: &[],
        constraints: &[],
        attributes: &[],
        redeclarations: &[],
        derived: &[],
        inverses: &[],
        feeds: &[],
        unique_rules: &[],
        where_rules: &[],
    };
}

/// What a SUPERTYPE clause or a SUBTYPE_CONSTRAINT asks of an instance of its entity.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Constraint {
    /// ONEOF: the instance has members of at most one group.
    OneOf(&'static [&'static [&'static Entity]]),
    /// AND: the instance has members of every group, or of none.
    AllOrNone(&'static [&'static [&'static Entity]]),
    /// TOTAL_OVER: the instance is at least one of these.
    TotalOver(&'static [&'static Entity]),
}

#[doc(hidden)]
impl Entity {
    pub const fn new(index: u16, facts: EntityFacts) -> Self {
        Self { index, facts, shape: OnceLock::new(), rules_position: OnceLock::new() }
    }

    /// The position of an attribute in its own clause, for code that belongs to another entity.
    pub fn position(&'static self, name: &'static str) -> u16 {
        Member::named((self, name)).position()
    }
}

impl Entity {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.facts.name
    }

    /// Whether only its subtypes can have instances.
    pub fn is_abstract(&self) -> bool {
        self.facts.is_abstract
    }

    /// Its direct supertypes, in SUBTYPE OF order.
    pub fn supertypes(&self) -> &'static [&'static Entity] {
        self.facts.supertypes
    }

    /// Its direct subtypes, sorted by name.
    pub fn subtypes(&self) -> &'static [&'static Entity] {
        self.facts.subtypes
    }

    /// All its supertypes, roots first, and then the entity itself.
    pub fn ancestry(&'static self) -> &'static [&'static Entity] {
        &self.shape().ancestry
    }

    /// Whether it is `other` or a subtype of it.
    pub fn is_a(&'static self, other: &Entity) -> bool {
        self.shape().base_of(other).is_some()
    }

    /// Which of its subtypes may be one instance.
    pub fn constraints(&self) -> &'static [Constraint] {
        self.facts.constraints
    }

    /// The arguments of its record in a file: its explicit attributes, inherited ones first.
    pub fn slots(&'static self) -> &'static [Slot] {
        &self.shape().slots
    }

    /// Its derived attributes, inherited ones first, less those that another redeclares.
    pub fn derived(&'static self) -> &'static [&'static Derived] {
        &self.shape().derived
    }

    /// Its inverses, inherited ones first, less those that another redeclares.
    pub fn inverses(&'static self) -> &'static [&'static Inverse] {
        &self.shape().inverses
    }

    /// The explicit attributes that it adds.
    pub fn own_attributes(&self) -> &'static [Attribute] {
        self.facts.attributes
    }

    /// Its own DERIVE clause.
    pub fn own_derived(&self) -> &'static [Derived] {
        self.facts.derived
    }

    /// Its own INVERSE clause.
    pub fn own_inverses(&self) -> &'static [Inverse] {
        self.facts.inverses
    }

    /// The labels of its own WHERE clause. A rule without a label has its position, from 1.
    pub fn where_rules(&self) -> &'static [&'static str] {
        self.facts.where_rules
    }

    /// The labels of its own UNIQUE clause.
    pub fn unique_rules(&self) -> &'static [&'static str] {
        self.facts.unique_rules
    }

    /// Its name in its own schema.
    pub(crate) fn declared_name(&self) -> &'static str {
        self.facts.declared_name.unwrap_or(self.facts.name)
    }

    #[inline]
    pub(crate) fn shape(&'static self) -> &'static Shape {
        self.shape.get_or_init(|| Box::new(Shape::simple(self.facts.name, Some(self))))
    }
}
