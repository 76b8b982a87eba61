//! From a property's or a quantity's record to its value.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Slot, Type};
use ifc_runtime::{Instance, Result, Value};

use super::{PropertyValue, members_of};
use crate::access::{self, one, text};
use crate::psets::Kind;

/// How deep complex members may nest, and how many one may hold in all. Real ones nest twice.
const DEEPEST_COMPLEX: usize = 64;
const MOST_IN_COMPLEX: usize = 100_000;

/// Takes a value, with the unit that its property states for it, to what the caller wants.
pub type Convert<'a, 'm> = &'a dyn Fn(Value, Option<Instance<'m>>) -> Result<Value>;

pub fn kind_of(member: Instance<'_>) -> Option<Kind> {
    rt::ancestry(member).iter().rev().find_map(|entity| match entity.name() {
        "IfcPropertySingleValue" => Some(Kind::Single),
        "IfcPropertyEnumeratedValue" => Some(Kind::Enumerated),
        "IfcPropertyBoundedValue" => Some(Kind::Bounded),
        "IfcPropertyListValue" => Some(Kind::List),
        "IfcPropertyTableValue" => Some(Kind::Table),
        "IfcPropertyReferenceValue" => Some(Kind::Reference),
        "IfcComplexProperty" | "IfcPhysicalComplexQuantity" => Some(Kind::Complex),
        "IfcPhysicalSimpleQuantity" => Some(Kind::Quantity),
        _ => None,
    })
}

/// Among the slots of a simple quantity, that of its value, with its measure type.
pub fn quantity_slot(slots: &[Slot]) -> Option<(&'static str, &'static str)> {
    let slot = slots.iter().find(|slot| slot.name().ends_with("Value"))?;
    let Type::Named(measure) = slot.ty() else { return None };
    Some((slot.name(), measure.name()))
}

/// As the file has it.
pub fn value_of(member: Instance<'_>) -> Result<PropertyValue> {
    read(member, None)
}

pub fn read<'m>(member: Instance<'m>, convert: Option<Convert<'_, 'm>>) -> Result<PropertyValue> {
    Reader { convert, open: Vec::new(), count: 0 }.member(member)
}

struct Reader<'a, 'm> {
    convert: Option<Convert<'a, 'm>>,
    /// The complex members around the one being read.
    open: Vec<Instance<'m>>,
    count: usize,
}

impl<'m> Reader<'_, 'm> {
    fn member(&mut self, member: Instance<'m>) -> Result<PropertyValue> {
        let abstract_entity = || rt::wrong_entity(member, "IfcSimpleProperty");
        Ok(match kind_of(member).ok_or_else(abstract_entity)? {
            Kind::Single => PropertyValue::Single(self.value(member, "NominalValue", "Unit")?),
            Kind::List => PropertyValue::List(self.values(member, "ListValues", "Unit")?),
            Kind::Enumerated => {
                let values = access::value(member, "EnumerationValues")?;
                let enumeration = one(member, "EnumerationReference")?.unwrap_or(member);
                PropertyValue::Enumerated(listed(self.converted(values, enumeration, "Unit")?))
            }
            Kind::Bounded => PropertyValue::Bounded {
                lower: self.value(member, "LowerBoundValue", "Unit")?,
                upper: self.value(member, "UpperBoundValue", "Unit")?,
                set_point: self.value(member, "SetPointValue", "Unit")?,
            },
            Kind::Table => PropertyValue::Table {
                defining: self.values(member, "DefiningValues", "DefiningUnit")?,
                defined: self.values(member, "DefinedValues", "DefinedUnit")?,
            },
            Kind::Reference => PropertyValue::Reference(one(member, "PropertyReference")?.map(Instance::id)),
            Kind::Quantity => {
                let (attribute, measure) = quantity_slot(rt::slots(member)).ok_or_else(abstract_entity)?;
                let value = Value::typed(measure, access::value(member, attribute)?);
                PropertyValue::Single(self.converted(value, member, "Unit")?)
            }
            Kind::Complex => self.complex(member)?,
        })
    }

    fn converted(&self, value: Value, owner: Instance<'m>, unit: &str) -> Result<Value> {
        match self.convert {
            Some(convert) => convert(value, one(owner, unit)?),
            None => Ok(value),
        }
    }

    fn value(&self, member: Instance<'m>, attribute: &str, unit: &str) -> Result<Value> {
        self.converted(access::value(member, attribute)?, member, unit)
    }

    fn values(&self, member: Instance<'m>, attribute: &str, unit: &str) -> Result<Vec<Value>> {
        self.value(member, attribute, unit).map(listed)
    }

    fn complex(&mut self, complex: Instance<'m>) -> Result<PropertyValue> {
        let attribute = super::member_attribute(complex).unwrap_or_default();
        if self.open.contains(&complex) {
            return Err(rt::inconsistent(
                complex,
                attribute,
                "it leads back to itself, in a cycle".to_owned(),
            ));
        }
        let members = members_of(complex)?;
        self.count += members.len();
        if self.open.len() >= DEEPEST_COMPLEX || self.count > MOST_IN_COMPLEX {
            let reason =
                format!("complex members may nest {DEEPEST_COMPLEX} deep, and hold {MOST_IN_COMPLEX} in all");
            return Err(rt::inconsistent(complex, attribute, reason));
        }
        self.open.push(complex);
        let mut values = Vec::with_capacity(members.len());
        for member in members {
            values.push((text(member, "Name")?.unwrap_or_default().to_owned(), self.member(member)?));
        }
        self.open.pop();
        Ok(PropertyValue::Complex(values))
    }
}

fn listed(value: Value) -> Vec<Value> {
    if let Value::List(values) = value { values } else { Vec::new() }
}
