//! A property or a quantity, as an object has it.

use ifc_runtime::{Instance, Result, Value};

use super::PropertyValue;
use super::read::{read, value_of};
use crate::units::{self, MONEY, Unit, Units};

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
        let of_project = |measure: &str| Units::of_model(self.instance.store())?.of(measure);
        let convert = |value: Value, own: Option<Instance<'m>>| match own {
            Some(own) => from_own_unit(&value, own, &of_project),
            None => Ok(value),
        };
        read(self.instance, Some(&convert))
    }
}

fn from_own_unit(value: &Value, own: Instance<'_>, wanted: &dyn Fn(&str) -> Result<Unit>) -> Result<Value> {
    units::convert(value, &mut |measure| {
        // A count of pieces or a sum of money is the same number in any system.
        let is_of_no_system = crate::access::is_any(own, &["IfcMonetaryUnit", "IfcContextDependentUnit"]);
        if is_of_no_system && [MONEY, "IfcCountMeasure", "IfcContextDependentMeasure"].contains(&measure) {
            return Ok(units::Conversion::NONE);
        }
        Ok(Unit::of(own)?.in_terms_of(wanted(measure)?))
    })
}
