//! Finds the values of one model that differ in another's units.

use std::f64::consts::TAU;

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Schema, Slot, Type};
use ifc_runtime::{Instance, Result, Value};
use rustc_hash::FxHashMap;

use super::map::is_in_map_set;
use super::parameters::Factors;
use crate::access::{self, is, is_any, many, one, required, text};
use crate::units::{self, ANGLE, Conversion, LENGTH, MONEY, Units, convert_numbers};

const PARAMETER: &str = "IfcParameterValue";

/// Files give the degree with more or fewer digits. Two that differ by less than this share are the same.
const ANGLE_ROUNDING: f64 = 1e-9;

/// What IFC2X3 has for the stiffness of a rigid support, in any unit.
const RIGID: Value = Value::Real(-1.0);

/// An attribute's value in the new units.
pub struct Converted<'m> {
    pub instance: Instance<'m>,
    pub attribute: &'static str,
    pub value: Value,
}

pub struct Converter<'a, 'm> {
    schema: &'static Schema,
    from: &'a Units<'m>,
    to: &'a Units<'a>,
    /// By the name of a type. One that cannot be converted matters only where a value has it.
    known: FxHashMap<&'static str, Conversion>,
}

fn currency_name<'m>(units: &Units<'m>) -> Result<Option<&'m str>> {
    let Some(unit) = units.currency() else { return Ok(None) };
    Ok(text(unit, "Currency")?.or(access::item(unit, "Currency")?))
}

/// The named type of an attribute, or of its members.
fn declared_type(mut ty: Type) -> Option<&'static str> {
    while let Type::Aggregate(aggregate) = ty {
        ty = aggregate.element();
    }
    if let Type::Named(named) = ty { Some(named.name()) } else { None }
}

fn has_number(value: &Value) -> bool {
    value.as_f64().is_some() || value.as_list().is_some_and(|members| members.iter().any(has_number))
}

impl<'a, 'm> Converter<'a, 'm> {
    pub fn new(schema: &'static Schema, from: &'a Units<'m>, to: &'a Units<'a>) -> Self {
        Self { schema, from, to, known: FxHashMap::default() }
    }

    /// Whether the two have the same unit for every measure.
    pub fn changes_nothing(&mut self) -> bool {
        self.schema.types().iter().all(|ty| self.of(ty.name()).is_ok_and(|it| it == Conversion::NONE))
    }

    pub fn of(&mut self, measure: &str) -> Result<Conversion> {
        if let Some(&known) = self.known.get(measure) {
            return Ok(known);
        }
        let Some(ty) = self.schema.named_type(measure) else { return Ok(Conversion::NONE) };
        let conversion = self.work_out(ty.name())?;
        self.known.insert(ty.name(), conversion);
        Ok(conversion)
    }

    fn work_out(&self, measure: &str) -> Result<Conversion> {
        if measure == MONEY
            && let Some((own, other)) = currency_name(self.from)?.zip(currency_name(self.to)?)
            && !own.eq_ignore_ascii_case(other)
        {
            let reason = format!("there is no rate from {} to {}", rt::quoted(own), rt::quoted(other));
            return Err(rt::refused(self.from.currency().expect("it has a name"), "Currency", reason));
        }
        // A unit that has no value in SI is still the same as one of its name.
        let own_kind = |units: &Units<'_>| {
            let unit = units.assigned_to(measure).next().filter(|&it| is(it, "IfcContextDependentUnit"))?;
            Some(text(unit, "Name").ok()??.to_owned())
        };
        if own_kind(self.from).is_some() && own_kind(self.from) == own_kind(self.to) {
            return Ok(Conversion::NONE);
        }
        let conversion = self.from.of(measure)?.in_terms_of(self.to.of(measure)?);
        let is_angle = units::root_type(self.schema, measure) == Some(ANGLE);
        let is_same_angle = is_angle && (conversion.factor - 1.0).abs() < ANGLE_ROUNDING;
        Ok(if is_same_angle { Conversion::NONE } else { conversion })
    }

    fn factors(&mut self) -> Result<Factors> {
        let turn = self.from.of(ANGLE)?.from_si(TAU);
        Ok(Factors { length: self.of(LENGTH)?.factor, angle: self.of(ANGLE)?.factor, turn })
    }

    /// Adds those of an instance's attributes that change.
    pub fn convert(&mut self, instance: Instance<'m>, converted: &mut Vec<Converted<'m>>) -> Result<()> {
        if instance.surplus_arguments().iter().any(has_number) {
            let reason = "the units differ, and the schema does not say what its numbers measure".to_owned();
            return Err(rt::refused(instance, "", reason));
        }
        if is(instance, "IfcPcurve") {
            self.factors()?.check_curve_on_surface(instance)?;
        }
        for (position, slot) in rt::slots(instance).iter().enumerate() {
            let is_plain_real = slot.ty() == Type::Real;
            if declared_type(slot.ty()).is_none() && !is_plain_real {
                continue;
            }
            let mut old = rt::value_in(instance, position);
            if old.is_unset() && slot.name() == "Scale" && is(instance, "IfcMapConversion") {
                // That is what its absence means, and it may not stay so.
                old = Value::Real(1.0);
            }
            if !has_number(&old) || has_own_unit(instance, slot.name())? {
                continue;
            }
            let value = self.value(instance, slot, &old).map_err(|error| match error.location() {
                Some(at) if at.number == instance.number() => error,
                _ => rt::refused(instance, slot.name(), format!("it cannot be converted: {error}")),
            })?;
            if value != old {
                converted.push(Converted { instance, attribute: slot.name(), value });
            }
        }
        Ok(())
    }

    fn value(&mut self, instance: Instance<'m>, slot: &Slot, old: &Value) -> Result<Value> {
        let by = |factor: f64| Ok(convert_numbers(old, Conversion::by(factor)));
        match slot.name() {
            "Precision" => by(self.of(LENGTH)?.factor),
            "Scale" if is(instance, "IfcMapConversion") => {
                let is_map_in_own_unit = has_own_unit(instance, "Eastings")?;
                by(if is_map_in_own_unit { 1.0 / self.of(LENGTH)?.factor } else { 1.0 })
            }
            "NominalValue" if is_in_map_set(instance) => {
                let is_scale = text(instance, "Name")? == Some("Scale");
                by(if is_scale { 1.0 / self.of(LENGTH)?.factor } else { 1.0 })
            }
            _ if *old == RIGID && is(instance, "IfcBoundaryCondition") => Ok(RIGID),
            "CoefficientsX" | "CoefficientsY" | "CoefficientsZ" => {
                // The parameter is a length too, so the nth coefficient is a length to the power of 1 - n.
                let length = self.of(LENGTH)?.factor;
                let terms = old.as_list().unwrap_or_default().iter().zip(0..);
                Ok(Value::List(
                    terms
                        .map(|(term, n)| convert_numbers(term, Conversion::by(length.powi(1 - n))))
                        .collect(),
                ))
            }
            "U1" | "U2" | "PointParameterU" => {
                by(self.factors()?.of_surface(required(instance, "BasisSurface")?)?[0])
            }
            "V1" | "V2" | "PointParameterV" => {
                by(self.factors()?.of_surface(required(instance, "BasisSurface")?)?[1])
            }
            "RowCells" => self.row(instance, old),
            name => {
                let Some(declared) = declared_type(slot.ty()) else { return Ok(old.clone()) };
                if let Some(curve) = curve_for(instance, name)? {
                    return self.on_curve(curve, declared, old);
                }
                if self.schema.named_type(declared).is_some_and(|ty| Type::Named(ty).select().is_some()) {
                    return units::convert(old, &mut |measure| self.of(measure));
                }
                let conversion = self.of(declared)?;
                // A difference of temperatures has no offset.
                if name.starts_with("DeltaT") {
                    by(conversion.factor)
                } else {
                    Ok(convert_numbers(old, conversion))
                }
            }
        }
    }

    /// A place on a curve, which is a parameter or a length, or a list with one.
    fn on_curve(&mut self, curve: Instance<'m>, declared: &str, old: &Value) -> Result<Value> {
        match old {
            Value::List(members) => Ok(Value::List(
                members.iter().map(|it| self.on_curve(curve, declared, it)).collect::<Result<_>>()?,
            )),
            Value::Typed(name, inner) => Ok(Value::typed(name, self.on_curve(curve, name, inner)?)),
            _ if declared != PARAMETER => Ok(convert_numbers(old, self.of(declared)?)),
            _ => match old.as_f64() {
                Some(parameter) => Ok(Value::Real(self.factors()?.on_curve(curve, parameter)?)),
                None => Ok(old.clone()),
            },
        }
    }

    /// A column of a table can have a unit of its own.
    fn row(&mut self, row: Instance<'m>, old: &Value) -> Result<Value> {
        let table = rt::used_in(row, "IfcTable", "Rows").into_iter().next();
        let columns = table.map(|table| many(table, "Columns")).transpose()?.unwrap_or_default();
        let mut cells = old.as_list().unwrap_or_default().to_vec();
        for (position, cell) in cells.iter_mut().enumerate() {
            if columns.get(position).map(|&column| one(column, "Unit")).transpose()?.flatten().is_none() {
                *cell = units::convert(cell, &mut |measure| self.of(measure))?;
            }
        }
        Ok(Value::List(cells))
    }
}

/// The curve on which an attribute states a place.
fn curve_for<'m>(instance: Instance<'m>, attribute: &str) -> Result<Option<Instance<'m>>> {
    match attribute {
        "Trim1" | "Trim2" | "PointParameter" | "DistanceAlong" => one(instance, "BasisCurve"),
        "StartParam" | "EndParam" => one(instance, "Directrix"),
        "SegmentStart" | "SegmentLength" => one(instance, "ParentCurve"),
        _ => Ok(None),
    }
}

/// Whether an attribute is in some other unit than the project's.
fn has_own_unit(instance: Instance<'_>, attribute: &str) -> Result<bool> {
    let has_unit = |owner: Option<Instance<'_>>, unit| {
        Ok(owner.map(|it| one(it, unit)).transpose()?.flatten().is_some())
    };
    match attribute {
        "ValueComponent" => Ok(true),
        "DefiningValues" => has_unit(Some(instance), "DefiningUnit"),
        "DefinedValues" => has_unit(Some(instance), "DefinedUnit"),
        "EnumerationValues" => has_unit(one(instance, "EnumerationReference")?.or(Some(instance)), "Unit"),
        "ListValues" if !is(instance, "IfcProperty") => has_unit(instance.referrers().next(), "Unit"),
        "Scale" => Ok(false),
        "Coordinates" => Ok(is_in_texture(instance)),
        _ if is(instance, "IfcCoordinateOperation") => {
            let system = one(instance, "TargetCRS")?;
            Ok(has_unit(system, "MapUnit")?
                || is_any(required(instance, "TargetCRS")?, &["IfcGeographicCRS"]))
        }
        _ => has_unit(Some(instance), "Unit"),
    }
}

/// Whether a point only shifts a texture, whose coordinates have no unit.
fn is_in_texture(point: Instance<'_>) -> bool {
    let is_of_texture = |operator: Instance<'_>| {
        is(operator, "IfcCartesianTransformationOperator2D")
            && !rt::used_in(operator, "IfcSurfaceTexture", "TextureTransform").is_empty()
    };
    let mut referrers = rt::references_to(point).peekable();
    referrers.peek().is_some() && referrers.all(|reference| is_of_texture(reference.source))
}
