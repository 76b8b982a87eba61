//! A project's units, and the measures that they are for.

mod unit;

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Definition, Schema, Type};
use ifc_runtime::{Instance, Result, Store, Value};
pub(crate) use unit::Conversion;
pub use unit::Unit;

use crate::access::{all, is, item, many, one};

pub(crate) const LENGTH: &str = "IfcLengthMeasure";
pub(crate) const ANGLE: &str = "IfcPlaneAngleMeasure";
pub(crate) const MONEY: &str = "IfcMonetaryMeasure";

/// The measures whose kind of unit is not named after them.
const OTHERWISE_NAMED: [(&str, &str); 2] = [
    ("IfcSectionalAreaIntegralMeasure", "SECTIONAREAINTEGRALUNIT"),
    ("IfcThermalConductivityMeasure", "THERMALCONDUCTANCEUNIT"),
];

/// The units that a model's project assigns. A measure for which it assigns none is in SI.
#[derive(Clone, Debug)]
pub struct Units<'m> {
    schema: &'static Schema,
    /// Each with its UnitType.
    assigned: Vec<(&'m str, Instance<'m>)>,
    currency: Option<Instance<'m>>,
}

impl<'m> Units<'m> {
    pub(crate) fn of_model(store: &'m Store) -> Result<Self> {
        let mut units = Self { schema: store.schema(), assigned: Vec::new(), currency: None };
        for project in all(store, "IfcProject") {
            let Some(assignment) = one(project, "UnitsInContext")? else { continue };
            for unit in many(assignment, "Units")? {
                units.assigned.extend(item(unit, "UnitType")?.map(|kind| (kind, unit)));
                if is(unit, "IfcMonetaryUnit") {
                    units.currency = Some(unit);
                }
            }
        }
        Ok(units)
    }

    /// The unit of a measure type, such as `IfcLengthMeasure` or `IfcPositiveLengthMeasure`. That of a type
    /// without one, such as `IfcLabel` or `IfcRatioMeasure`, is [`Unit::SI`], which changes no value.
    pub fn of(&self, measure: &str) -> Result<Unit> {
        if self.schema.named_type(measure).is_none() {
            let types = self.schema.types().iter().map(|ty| ty.name());
            return Err(rt::unknown_name(measure, self.schema.name(), types));
        }
        let mut assigned = self.assigned_to(measure);
        let Some(first) = assigned.next() else { return Ok(Unit::SI) };
        let unit = Unit::of(first)?;
        for other in assigned {
            if Unit::of(other)?.in_terms_of(unit) != Conversion::NONE {
                let reason = format!("#{} is the unit of {measure} too, and differs", first.number());
                return Err(rt::inconsistent(other, "UnitType", reason));
            }
        }
        Ok(unit)
    }

    /// A value that names its measure type, or a list of such, in SI. Anything else comes back as it is.
    pub fn to_si(&self, value: &Value) -> Result<Value> {
        convert(value, &mut |measure| Ok(self.of(measure)?.in_terms_of(Unit::SI)))
    }

    /// The IfcMonetaryUnit.
    pub fn currency(&self) -> Option<Instance<'m>> {
        self.currency
    }

    /// The unit for a number that has a unit of its own. If its type names no measure, as IfcReal does not,
    /// that unit says what is measured.
    pub(crate) fn in_place_of(&self, own: Instance<'_>, measure: &str) -> Result<Unit> {
        if self.assigned_to(measure).next().is_some() {
            return self.of(measure);
        }
        let kind = item(own, "UnitType")?.filter(|&kind| kind != "USERDEFINED");
        let assigned = self.assigned.iter().find(|&&(other, _)| Some(other) == kind);
        assigned.map_or(Ok(Unit::SI), |&(_, unit)| Unit::of(unit))
    }

    pub(crate) fn assigned_to(&self, measure: &str) -> impl Iterator<Item = Instance<'m>> {
        let kind = unit_type(self.schema, measure);
        self.assigned.iter().filter(move |(own, _)| Some(*own) == kind.as_deref()).map(|&(_, unit)| unit)
    }
}

/// The type at the root of a defined type: `IfcLengthMeasure` for `IfcPositiveLengthMeasure`.
pub(crate) fn root_type(schema: &Schema, name: &str) -> Option<&'static str> {
    let mut ty = schema.named_type(name)?;
    while let Definition::Defined(Type::Named(inner)) = ty.definition() {
        ty = inner;
    }
    Some(ty.name())
}

/// The item of IfcUnitEnum or IfcDerivedUnitEnum for a measure, if there can be one.
fn unit_type(schema: &Schema, measure: &str) -> Option<String> {
    let root = root_type(schema, measure)?;
    // Its members are always degrees, minutes and seconds.
    if root == "IfcCompoundPlaneAngleMeasure" {
        return None;
    }
    match OTHERWISE_NAMED.iter().find(|(name, _)| *name == root) {
        Some((_, kind)) => Some((*kind).to_owned()),
        None => {
            Some(format!("{}UNIT", root.strip_prefix("Ifc")?.strip_suffix("Measure")?.to_ascii_uppercase()))
        }
    }
}

/// Converts the numbers in a value, each by the type that it names.
pub(crate) fn convert(
    value: &Value,
    conversion_of: &mut dyn FnMut(&str) -> Result<Conversion>,
) -> Result<Value> {
    match value {
        Value::Typed(measure, inner) if inner.as_f64().is_some() => {
            Ok(Value::typed(measure, convert_numbers(inner, conversion_of(measure)?)))
        }
        Value::List(members) => {
            let members = members.iter().map(|member| convert(member, conversion_of));
            Ok(Value::List(members.collect::<Result<_>>()?))
        }
        other => Ok(other.clone()),
    }
}

/// Converts every number in a value alike.
pub(crate) fn convert_numbers(value: &Value, conversion: Conversion) -> Value {
    match value {
        _ if conversion == Conversion::NONE => value.clone(),
        &Value::Real(real) => Value::Real(conversion.apply(real)),
        &Value::Integer(integer) => Value::Real(conversion.apply(integer as f64)),
        Value::Typed(name, inner) => Value::typed(name, convert_numbers(inner, conversion)),
        Value::List(members) => {
            Value::List(members.iter().map(|it| convert_numbers(it, conversion)).collect())
        }
        other => other.clone(),
    }
}
