//! A type as XML sees it: levels of aggregates around one kind of value.

use crate::ir::{self, Aggregate, AggregateKind, Bound, EntityId, Type};

/// What the innermost values of a type are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// A number, a truth value or an enumeration item, none of which is empty or has a blank.
    Word,
    String,
    Binary,
    Entity(EntityId),
    /// A SELECT or GENERIC, whose values must say what they are.
    Choice,
}

/// A type, seen through all defined types.
pub struct Nesting<'s> {
    /// The outermost first.
    pub levels: Vec<&'s Aggregate>,
    /// The type of the innermost values, as it is written.
    pub innermost: &'s Type,
    pub leaf: Leaf,
}

impl<'s> Nesting<'s> {
    pub fn of(schema: &'s ir::Schema, ty: &'s Type) -> Self {
        let mut levels = Vec::new();
        let mut innermost = ty;
        while let Type::Aggregate(aggregate) = schema.underlying(innermost) {
            levels.push(&**aggregate);
            innermost = &aggregate.element;
        }
        let leaf = match schema.underlying(innermost) {
            Type::String(_) => Leaf::String,
            Type::Binary(_) => Leaf::Binary,
            Type::Entity(id) => Leaf::Entity(*id),
            Type::Generic => Leaf::Choice,
            other if schema.select_behind(other).is_some() => Leaf::Choice,
            _ => Leaf::Word,
        };
        Self { levels, innermost, leaf }
    }

    pub fn is_simple(&self) -> bool {
        matches!(self.leaf, Leaf::Word | Leaf::String | Leaf::Binary)
    }

    /// Whether members may be unset, which a text cannot say.
    pub fn has_gaps(&self) -> bool {
        self.levels.iter().any(|level| level.optional)
    }

    /// Whether the schema leaves open where the flattened values are to be divided.
    pub fn is_ragged(&self) -> bool {
        self.levels.iter().skip(1).any(|level| !Sizes::of(level).is_fixed())
    }
}

/// How many members an aggregate may have, as far as the schema fixes that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub least: u64,
    pub most: Option<u64>,
}

impl Sizes {
    pub const ONE: Self = Self { least: 1, most: Some(1) };
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1) };

    /// How many values these levels have in all. An unset member is no value.
    pub fn flattened(levels: &[&Aggregate]) -> Self {
        let mut total = Self::ONE;
        for level in levels {
            let sizes = Self::of(level);
            total.least = if level.optional { 0 } else { total.least.saturating_mul(sizes.least) };
            total.most = total.most.zip(sizes.most).map(|(outer, inner)| outer.saturating_mul(inner));
        }
        total
    }

    pub fn of(aggregate: &Aggregate) -> Self {
        let size = |bound: i64| u64::try_from(bound).unwrap_or(0);
        let lower = fixed(aggregate.lower);
        let upper = fixed(aggregate.upper);
        if aggregate.kind != AggregateKind::Array {
            return Self { least: lower.map_or(0, size), most: upper.map(size) };
        }
        let count = lower.zip(upper).map(|(first, last)| size(last.saturating_sub(first).saturating_add(1)));
        Self { least: count.unwrap_or(0), most: count }
    }

    fn is_fixed(self) -> bool {
        self.least > 0 && self.most == Some(self.least)
    }
}

pub fn fixed(bound: Bound) -> Option<i64> {
    match bound {
        Bound::Fixed(number) => Some(number),
        Bound::Open | Bound::Computed(_) => None,
    }
}
