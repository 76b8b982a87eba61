//! One unit, as a way to SI.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, Result};

use crate::access::{is, item, many, number, required};

/// How many units may take part in the definition of one. Real ones have under ten. This also ends a cycle.
const MOST_STEPS: usize = 200;

const ZERO_CELSIUS: f64 = 273.15;
const GRAM_EXPONENT: i32 = -3;

const FAHRENHEIT_OFFSET: f64 = -459.67;
const FAHRENHEIT_PER_KELVIN: f64 = 1.8;

/// Two factors that differ by less than this share are the same, written with fewer digits or rounded.
const ROUNDING: f64 = 1e-12;

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// A unit: a value in SI is `value * scale + offset`. Mass is in kilograms there, and temperature in kelvins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// 0.001 for a millimetre.
    pub scale: f64,
    /// 273.15 for a degree Celsius, and 0 for most units.
    pub offset: f64,
}

impl Unit {
    /// A unit of SI itself.
    pub const SI: Self = Self { scale: 1.0, offset: 0.0 };

    /// The unit that an IfcNamedUnit or an IfcDerivedUnit defines. A currency and a context-dependent unit have
    /// no way to SI, and give [`Error::NotEvaluated`](ifc_runtime::Error::NotEvaluated).
    pub fn of(unit: Instance<'_>) -> Result<Self> {
        define(unit, &mut 0)
    }

    /// A value of this unit, in SI.
    pub fn to_si(self, value: f64) -> f64 {
        self.in_terms_of(Self::SI).apply(value)
    }

    /// A value in SI, in this unit.
    pub fn from_si(self, value: f64) -> f64 {
        Self::SI.in_terms_of(self).apply(value)
    }

    /// What takes a value of this unit to the other.
    pub(crate) fn in_terms_of(self, other: Self) -> Conversion {
        let factor = self.scale / other.scale;
        let shift = (self.offset - other.offset) / other.scale;
        Conversion {
            factor: whole_if_near(factor),
            shift: if shift.abs() < ROUNDING * ZERO_CELSIUS { 0.0 } else { shift },
        }
    }
}

fn whole_if_near(factor: f64) -> f64 {
    if (factor - factor.round()).abs() < ROUNDING * factor.abs() { factor.round() } else { factor }
}

/// From one unit to another.
#[derive(Clone, Copy, PartialEq)]
pub struct Conversion {
    pub factor: f64,
    pub shift: f64,
}

impl Conversion {
    pub const NONE: Self = Self::by(1.0);

    pub const fn by(factor: f64) -> Self {
        Self { factor, shift: 0.0 }
    }

    pub fn apply(self, value: f64) -> f64 {
        // 0.001 has no exact form and 1000 has, so dividing gives 0.009 for 9 mm, and multiplying does not.
        let divisor = whole_if_near(1.0 / self.factor);
        let scaled =
            if divisor.fract() == 0.0 && divisor != 0.0 { value / divisor } else { value * self.factor };
        if self.shift == 0.0 { scaled } else { scaled + self.shift }
    }
}

fn define(unit: Instance<'_>, steps: &mut usize) -> Result<Unit> {
    *steps += 1;
    if *steps > MOST_STEPS {
        let reason = format!("the unit is defined in a cycle, or through more than {MOST_STEPS} others");
        return Err(rt::inconsistent(unit, "", reason));
    }
    let defined = if is(unit, "IfcSIUnit") {
        of_si(unit)?
    } else if is(unit, "IfcConversionBasedUnit") {
        of_conversion(unit, steps)?
    } else if is(unit, "IfcDerivedUnit") {
        of_derived(unit, steps)?
    } else {
        return Err(rt::not_evaluated(unit, "", format!("an {} has no value in SI", unit.entity_name())));
    };
    if !defined.scale.is_normal() || defined.scale < 0.0 {
        return Err(rt::inconsistent(unit, "", format!("the unit is {} times that of SI", defined.scale)));
    }
    Ok(defined)
}

fn of_si(unit: Instance<'_>) -> Result<Unit> {
    let prefix = item(unit, "Prefix")?;
    let exponent =
        PREFIXES.iter().find(|(name, _)| Some(*name) == prefix).map_or(0, |&(_, exponent)| exponent);
    let name = item(unit, "Name")?;
    // The prefix belongs to the metre, before that is raised.
    let exponent = match name {
        Some("SQUARE_METRE") => exponent * 2,
        Some("CUBIC_METRE") => exponent * 3,
        Some("GRAM") => exponent + GRAM_EXPONENT,
        _ => exponent,
    };
    let offset = if name == Some("DEGREE_CELSIUS") { ZERO_CELSIUS } else { 0.0 };
    Ok(Unit { scale: 10f64.powi(exponent), offset })
}

fn of_conversion(unit: Instance<'_>, steps: &mut usize) -> Result<Unit> {
    let measure = required(unit, "ConversionFactor")?;
    let no_number =
        || rt::inconsistent(measure, "ValueComponent", "a conversion factor must be a number".to_owned());
    let mut factor = number(measure, "ValueComponent")?.ok_or_else(no_number)?;
    let base = define(required(measure, "UnitComponent")?, steps)?;
    let offset = number(unit, "ConversionOffset")?.unwrap_or(0.0);
    // IFC4's own example has this factor upside down, and files have followed it. IFC4X3 corrects it.
    if offset == FAHRENHEIT_OFFSET && factor == FAHRENHEIT_PER_KELVIN {
        factor = 1.0 / factor;
    }
    let scale = factor * base.scale;
    Ok(Unit { scale, offset: base.offset - offset * scale })
}

/// A temperature in a derived unit is a difference, so offsets do not count.
fn of_derived(unit: Instance<'_>, steps: &mut usize) -> Result<Unit> {
    let mut scale = 1.0;
    for element in many(unit, "Elements")? {
        let base = define(required(element, "Unit")?, steps)?;
        scale *= base.scale.powf(number(element, "Exponent")?.expect("the attribute is mandatory"));
    }
    Ok(Unit { scale, offset: 0.0 })
}
