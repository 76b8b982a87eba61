//! The operators on each kind of value (mvdXML 1.2, table 21).

use std::cmp::Ordering;

use ifc_runtime::reflect::{NamedType, Type};
use ifc_runtime::{Logical, Store, Value};
use rustc_hash::FxHashMap;

use super::item::Item;
use crate::concepts::document::{DeclaredUnit, Precision};
use crate::concepts::grammar::{Literal, Operator};
use crate::concepts::resolve::names;
use crate::units::{Conversion, Unit, Units, root_type};

/// From a model's units to those that a view declares, by measure type.
#[derive(Default)]
pub struct Conversions(FxHashMap<&'static NamedType, Result<Conversion, String>>);

impl Conversions {
    pub fn new(store: &Store, declared: &[DeclaredUnit]) -> Self {
        let mut conversions = Self::default();
        for unit in declared {
            for &ty in store.schema().types() {
                let root = root_type(store.schema(), ty.name()).unwrap_or_default();
                let quantity = root.strip_prefix("Ifc").and_then(|it| it.strip_suffix("Measure"));
                if quantity.is_some_and(|it| format!("{it}Unit").eq_ignore_ascii_case(&unit.unit_type)) {
                    conversions.0.insert(ty, conversion(store, ty, unit));
                }
            }
        }
        conversions
    }

    fn apply(&self, number: f64, ty: Option<&'static NamedType>) -> Result<f64, String> {
        match ty.and_then(|ty| self.0.get(ty)) {
            Some(conversion) => conversion.clone().map(|conversion| conversion.apply(number)),
            None => Ok(number),
        }
    }
}

fn conversion(store: &Store, measure: &NamedType, declared: &DeclaredUnit) -> Result<Conversion, String> {
    if !declared.is_si {
        return Err(format!("the view's {} is no IfcSIUnit, and is not converted", declared.unit_type));
    }
    let items = [("UnitType", &declared.unit_type), ("Prefix", &declared.prefix), ("Name", &declared.name)];
    let values = items.into_iter().filter(|(_, item)| !item.is_empty());
    let convert = || -> ifc_runtime::Result<Conversion> {
        // As an instance, the view's unit is checked and understood like a model's.
        let mut scratch = Store::new(store.schema());
        let id = scratch.create("IfcSIUnit", values.map(|(name, item)| (name, Value::Item(item.clone()))))?;
        let wanted = Unit::of(scratch.instance(id)?)?;
        Ok(Units::of_model(store)?.of(measure.name())?.in_terms_of(wanted))
    };
    convert().map_err(|error| format!("{measure} cannot be converted to the view's unit: {error}"))
}

/// A literal, in each of the ways in which it can be read.
pub struct Benchmark {
    literal: Literal,
    number: Option<f64>,
    pub logical: Option<Logical>,
    pub ty: Option<Type>,
}

impl Benchmark {
    pub fn new(literal: Literal, ty: Option<Type>) -> Self {
        let logical = match literal.text.trim_matches('.').to_ascii_uppercase().as_str() {
            "TRUE" | "T" => Some(Logical::True),
            "FALSE" | "F" => Some(Logical::False),
            "UNKNOWN" | "U" => Some(Logical::Unknown),
            _ => None,
        };
        Self { number: literal.text.parse().ok().filter(|it: &f64| !it.is_nan()), literal, logical, ty }
    }

    pub fn is_number(&self) -> bool {
        self.number.is_some()
    }

    pub fn holds_for(
        &self,
        item: &Item<'_>,
        operator: Operator,
        precision: Precision,
        conversions: &Conversions,
    ) -> Result<bool, String> {
        let Item::Value(value, ty) = item else {
            return Ok(self.ty.map_or(operator == Operator::NotEqual, |ty| has_type(item, operator, ty)));
        };
        let text = self.literal.text.as_str();
        let by_number = |own: f64| Relation::of_numbers(own, self.number, precision);
        let relation = match value {
            Value::Text(own) if own == text => Relation::Ordered(Ordering::Equal),
            // `Tag > 9` is not a matter of the alphabet.
            Value::Text(own) if self.is_number() && !self.literal.is_quoted => {
                own.trim().parse().map_or(Relation::Different, by_number)
            }
            Value::Text(own) => Relation::Ordered(own.as_str().cmp(text)),
            Value::Item(own) => Relation::of_sameness(own.eq_ignore_ascii_case(text.trim_matches('.'))),
            Value::Binary(own) => {
                Relation::of_sameness(own.eq_ignore_ascii_case(text.trim_start_matches('%')))
            }
            Value::Boolean(_) | Value::Logical(_) => {
                Relation::of_sameness(value.as_logical() == self.logical)
            }
            _ => match value.as_f64() {
                Some(own) => by_number(conversions.apply(own, *ty)?),
                None => Relation::Different,
            },
        };
        Ok(relation.meets(operator))
    }
}

#[derive(Clone, Copy)]
enum Relation {
    Ordered(Ordering),
    /// Of a kind that has no order, or of different kinds.
    Different,
}

impl Relation {
    fn of_sameness(is_same: bool) -> Self {
        if is_same { Self::Ordered(Ordering::Equal) } else { Self::Different }
    }

    fn of_numbers(own: f64, other: Option<f64>, precision: Precision) -> Self {
        let Some(other) = other else { return Self::Different };
        let tolerance = match precision {
            Precision::Exact => 0.0,
            Precision::Relative(share) => share * other.abs(),
            Precision::Absolute(amount) => amount,
        };
        if other.is_finite() && (own - other).abs() <= tolerance {
            return Self::Ordered(Ordering::Equal);
        }
        own.partial_cmp(&other).map_or(Self::Different, Self::Ordered)
    }

    fn meets(self, operator: Operator) -> bool {
        let Self::Ordered(ordering) = self else { return operator == Operator::NotEqual };
        match operator {
            Operator::Equal => ordering.is_eq(),
            Operator::NotEqual => ordering.is_ne(),
            Operator::Greater => ordering.is_gt(),
            Operator::GreaterOrEqual => ordering.is_ge(),
            Operator::Less => ordering.is_lt(),
            Operator::LessOrEqual => ordering.is_le(),
        }
    }
}

pub fn own_type(item: &Item<'_>) -> Option<Type> {
    match item {
        Item::Instance(instance) => instance.entities().first().map(|&entity| Type::Entity(entity)),
        Item::Value(_, ty) => ty.map(Type::Named),
    }
}

/// The table wants `=` to be exact. Official views write it for a type or a subtype, often of an abstract
/// entity, which nothing is exactly.
pub fn has_type(item: &Item<'_>, operator: Operator, ty: Type) -> bool {
    let is_exact = own_type(item) == Some(ty);
    let is_above = || match (own_type(item), ty) {
        (Some(Type::Entity(own)), Type::Entity(entity)) => entity.is_a(own),
        (Some(Type::Named(own)), Type::Named(named)) => names::lineage(named).any(|it| it == own),
        _ => false,
    };
    match operator {
        Operator::Equal | Operator::GreaterOrEqual => item.is_of(ty),
        Operator::NotEqual => !item.is_of(ty),
        Operator::Greater => item.is_of(ty) && !is_exact,
        Operator::LessOrEqual => is_above(),
        Operator::Less => is_above() && !is_exact,
    }
}

/// Two values of a model.
pub fn compare_items(left: &Item<'_>, operator: Operator, right: &Item<'_>, precision: Precision) -> bool {
    let relation = match (left, right) {
        (Item::Instance(left), Item::Instance(right)) => Relation::of_sameness(left == right),
        (Item::Value(left, _), Item::Value(right, _)) => {
            match (left.as_str().zip(right.as_str()), left.as_f64()) {
                (Some((left, right)), _) => Relation::Ordered(left.cmp(right)),
                (_, Some(left)) => Relation::of_numbers(left, right.as_f64(), precision),
                _ if left.as_logical().is_some() => {
                    Relation::of_sameness(left.as_logical() == right.as_logical())
                }
                _ => Relation::of_sameness(left == right),
            }
        }
        _ => Relation::Different,
    };
    relation.meets(operator)
}
