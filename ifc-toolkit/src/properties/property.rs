//! A property or a quantity, as an object has it.

use ifc_runtime::{Instance, Result, Value};

use super::PropertyValue;
use super::read::{read, value_of};
use crate::access::is;
use crate::units::{self, MONEY, Unit, Units};

/// The types of number that can count pieces, bags or the like.
const PLAIN_NUMBERS: [&str; 6] =
    ["IfcCountMeasure", "IfcContextDependentMeasure", "IfcNumericMeasure", "IfcInteger", "IfcReal", MONEY];

/// A property or a quantity that an object has, itself or through its type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Property<'m> {
    /// The IfcProperty or IfcPhysicalQuantity.
    pub instance: Instance<'m>,
    /// Its name.
    pub name: &'m str,
    /// The set that it is in.
    pub set: Instance<'m>,
    /// The name of that set, or an empty string.
    pub set_name: &'m str,
    /// Whether it is the type's.
    pub is_inherited: bool,
}

impl<'m> Property<'m> {
    /// Its value as the file has it: in the property's own unit if it has one, and otherwise in the project's.
    pub fn value(&self) -> Result<PropertyValue> {
        value_of(self.instance)
    }

    /// Its value in SI. Money stays as it is.
    pub fn value_in_si(&self, units: &Units<'m>) -> Result<PropertyValue> {
        let convert = |value: Value, own: Option<Instance<'m>>| match own {
            Some(own) => from_own_unit(&value, own, &|_| Ok(Unit::SI)),
            None => units.to_si(&value),
        };
        read(self.instance, Some(&convert))
    }

    pub(crate) fn value_in_project_units(&self) -> Result<PropertyValue> {
        let convert = |value: Value, own: Option<Instance<'m>>| match own {
            Some(own) => {
                let units = Units::of_model(self.instance.store())?;
                from_own_unit(&value, own, &|measure| units.in_place_of(own, measure))
            }
            None => Ok(value),
        };
        read(self.instance, Some(&convert))
    }
}

fn from_own_unit(value: &Value, own: Instance<'_>, wanted: &dyn Fn(&str) -> Result<Unit>) -> Result<Value> {
    units::convert(value, &mut |measure| {
        // A count of pieces or a sum of money is the same number in any system.
        let is_count = is(own, "IfcContextDependentUnit") && PLAIN_NUMBERS.contains(&measure);
        if is_count || is(own, "IfcMonetaryUnit") {
            return Ok(units::Conversion::NONE);
        }
        Ok(Unit::of(own)?.in_terms_of(wanted(measure)?))
    })
}
