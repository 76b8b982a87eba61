//! From a caller's value to the record of a property or a quantity.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Definition, Schema, Type};
use ifc_runtime::{Error, Instance, InstanceId, Result, Store, Value};

use super::refuse_findings;
use crate::access::{self, is, one};
use crate::properties::{self, PropertyValue, quantity_slot};
use crate::psets::{Kind, MemberTemplate, is_of_type, same_letters};

/// The most characters in an IfcLabel.
const LONGEST_LABEL: usize = 255;

/// How deep a caller's complex values may nest, which is as deep as they can be read.
const DEEPEST_COMPLEX: usize = 64;

/// What a set that is neither standard nor there yet will hold.
#[derive(Clone, Copy, PartialEq)]
pub enum NewSet {
    Properties,
    Quantities,
}

/// A member that is ready to be written.
pub struct Draft {
    pub entity: &'static str,
    values: Vec<(&'static str, Value)>,
    /// Of a complex member, its attribute for members, and those.
    inner: Option<(&'static str, Vec<Draft>)>,
}

/// What decides the form of a member.
#[derive(Clone, Copy)]
pub struct Drafter<'a, 'm> {
    /// What the member is for.
    pub holder: Instance<'m>,
    pub name: &'a str,
    pub is_quantity: bool,
    pub template: Option<&'static MemberTemplate>,
    /// The member that it replaces, whose kind and type it keeps where nothing else says.
    pub old: Option<Instance<'m>>,
    pub depth: usize,
}

impl Drafter<'_, '_> {
    fn refusal(&self, reason: &str) -> Error {
        rt::refused(self.holder, "", format!("{} cannot be set: {reason}", rt::quoted(self.name)))
    }

    fn schema(&self) -> &'static Schema {
        self.holder.store().schema()
    }

    pub fn draft(&self, value: PropertyValue) -> Result<Draft> {
        let mut value = self.in_due_kind(value)?;
        self.name_types(&mut value)?;
        if let Some(misfit) = self.template.and_then(|template| template.misfit(self.holder.store(), &value))
        {
            return Err(self.refusal(&misfit));
        }
        let list = |values: Vec<Value>| if values.is_empty() { Value::Unset } else { Value::List(values) };
        let (entity, mut values) = match value {
            PropertyValue::Complex(members) => return self.complex(members),
            PropertyValue::Single(value) if self.is_quantity => self.quantity(value)?,
            _ if self.is_quantity => return Err(self.refusal("a quantity is one number")),
            PropertyValue::Single(value) => ("IfcPropertySingleValue", vec![("NominalValue", value)]),
            PropertyValue::List(values) => ("IfcPropertyListValue", vec![("ListValues", list(values))]),
            PropertyValue::Enumerated(values) => {
                let enumeration = ("EnumerationReference", self.enumeration_for(&values)?.into());
                ("IfcPropertyEnumeratedValue", vec![("EnumerationValues", list(values)), enumeration])
            }
            PropertyValue::Bounded { lower, upper, set_point } => (
                "IfcPropertyBoundedValue",
                vec![("LowerBoundValue", lower), ("UpperBoundValue", upper), ("SetPointValue", set_point)],
            ),
            PropertyValue::Table { defining, defined } if defining.len() != defined.len() => {
                return Err(self.refusal("the columns of a table differ in length"));
            }
            PropertyValue::Table { defining, defined } => (
                "IfcPropertyTableValue",
                vec![("DefiningValues", list(defining)), ("DefinedValues", list(defined))],
            ),
            PropertyValue::Reference(target) => {
                ("IfcPropertyReferenceValue", vec![("PropertyReference", target.into())])
            }
        };
        // The value is in the project's units, so one of the old member's own must go, and so must the
        // formula that gave the old value.
        values.extend(["Unit", "DefiningUnit", "DefinedUnit", "Formula"].map(|name| (name, Value::Unset)));
        let slots = self.schema().entity(entity).map_or(&[][..], |entity| entity.slots());
        values.retain(|(name, value)| !value.is_unset() || slots.iter().any(|slot| slot.name() == *name));
        values.push(("Name", self.name.into()));
        Ok(Draft { entity, values, inner: None })
    }

    /// One value will do for a list, and a list of one for a single value.
    fn in_due_kind(&self, value: PropertyValue) -> Result<PropertyValue> {
        let stated = self.template.map(|template| template.kind);
        let due = stated.or_else(|| properties::kind_of(self.old?));
        let several = |value: Value| if value.is_unset() { Vec::new() } else { vec![value] };
        Ok(match (due, value) {
            (Some(Kind::Enumerated), PropertyValue::Single(value)) => {
                PropertyValue::Enumerated(several(value))
            }
            (Some(Kind::Enumerated), PropertyValue::List(values) | PropertyValue::Enumerated(values)) => {
                PropertyValue::Enumerated(values)
            }
            (Some(Kind::List), PropertyValue::Single(value)) => PropertyValue::List(several(value)),
            (_, value) if stated.is_none() => value,
            (Some(Kind::Single | Kind::Quantity), ref value) if value.as_single().is_some() => {
                PropertyValue::Single(value.as_single().cloned().into())
            }
            (Some(Kind::List), value @ PropertyValue::List(_))
            | (Some(Kind::Bounded), value @ PropertyValue::Bounded { .. })
            | (Some(Kind::Table), value @ PropertyValue::Table { .. })
            | (Some(Kind::Reference), value @ PropertyValue::Reference(_))
            | (Some(Kind::Complex), value @ PropertyValue::Complex(_)) => value,
            (due, _) => {
                let kind = due.expect("a template states it");
                return Err(self.refusal(&format!("its kind in {} is {kind}", self.schema())));
            }
        })
    }

    /// Gives each value the name of its type.
    fn name_types(&self, value: &mut PropertyValue) -> Result<()> {
        let mut old = self.old.and_then(|old| properties::value_of(old).ok());
        let old_columns = old.as_mut().map(columns).unwrap_or_default();
        let stated = self.template.map_or([None; 2], |template| [template.measure, template.defined_measure]);
        for ((column, stated), old) in columns(value).into_iter().zip(stated).zip(old_columns) {
            let old_type = old.iter().find_map(|value| value.type_name());
            for value in column.into_iter().filter(|value| !value.is_unset()) {
                self.respell(value);
                if value.type_name().is_none() {
                    *value = self.typed(value, stated, old_type)?;
                }
            }
        }
        Ok(())
    }

    /// Releases spell the same allowed value in different cases.
    fn respell(&self, value: &mut Value) {
        let allowed = self.template.map_or(&[][..], |template| &template.values);
        let Value::Text(text) = value else { return };
        if let Some(spelling) =
            allowed.iter().find(|it| same_letters(it, text)).filter(|_| !allowed.contains(&text.as_str()))
        {
            *text = (*spelling).to_owned();
        }
    }

    fn typed(&self, value: &Value, stated: Option<&str>, old: Option<&str>) -> Result<Value> {
        let is_long = value.as_str().is_some_and(|text| text.chars().count() > LONGEST_LABEL);
        let plain = match value {
            Value::Text(_) if is_long => "IfcText",
            Value::Text(_) => "IfcLabel",
            Value::Boolean(_) => "IfcBoolean",
            Value::Logical(_) => "IfcLogical",
            Value::Integer(_) => "IfcInteger",
            Value::Binary(_) => "IfcBinary",
            _ => "IfcReal",
        };
        let is_select = |name: &&str| {
            self.schema().named_type(name).is_some_and(|ty| matches!(ty.definition(), Definition::Select(_)))
        };
        if let Some(stated) = stated.filter(|name| !is_select(name)) {
            let wrong =
                || self.refusal(&format!("expected {stated}, found {}", rt::quoted(&value.to_string())));
            return self.as_type(value, stated).ok_or_else(wrong);
        }
        let as_before = old.filter(|_| !is_long).and_then(|old| self.as_type(value, old));
        Ok(as_before.unwrap_or_else(|| Value::typed(plain, value.clone())))
    }

    fn as_type(&self, value: &Value, name: &str) -> Option<Value> {
        let inner = match (Type::Named(self.schema().named_type(name)?).underlying(), value) {
            // A count is a real before IFC4X3.
            (Type::Integer, &Value::Real(real)) if (real as i64) as f64 == real => {
                Value::Integer(real as i64)
            }
            (Type::Boolean, Value::Logical(truth)) => Value::Boolean(truth.known()?),
            (Type::String(_), Value::Text(_))
            | (Type::Boolean | Type::Logical, Value::Boolean(_) | Value::Logical(_))
            | (Type::Integer | Type::Real | Type::Number, Value::Integer(_))
            | (Type::Real | Type::Number, Value::Real(_))
            | (Type::Binary(_), Value::Binary(_))
            | (Type::Aggregate(_), Value::List(_)) => value.clone(),
            _ => return None,
        };
        Some(Value::typed(name, inner))
    }

    /// The old member's enumeration, which a standard member can do without.
    fn enumeration_for(&self, values: &[Value]) -> Result<Option<InstanceId>> {
        let Some(enumeration) = self.old.map(|old| one(old, "EnumerationReference")).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let listed = access::value(enumeration, "EnumerationValues")?;
        let listed = listed.as_list().unwrap_or_default();
        match values.iter().find(|value| !listed.contains(value)) {
            None if one(enumeration, "Unit")?.is_none() => Ok(Some(enumeration.id())),
            Some(value) if self.template.is_none() => Err(self.refusal(&format!(
                "{} is not a value of {}",
                rt::quoted(&value.to_string()),
                rt::brief(enumeration)
            ))),
            _ => Ok(None),
        }
    }

    fn quantity(&self, value: Value) -> Result<(&'static str, Vec<(&'static str, Value)>)> {
        let base = self.schema().entity("IfcPhysicalSimpleQuantity");
        for entity in base.map_or(&[][..], |base| base.subtypes()) {
            let Some((attribute, measure)) = quantity_slot(entity.slots()) else { continue };
            if value.type_name().is_some_and(|found| is_of_type(self.schema(), found, measure)) {
                return Ok((entity.name(), vec![(attribute, value.untyped().clone())]));
            }
        }
        Err(self.refusal("a new quantity needs its measure, as in `Value::typed(\"IfcLengthMeasure\", 2.5)`"))
    }

    fn complex(&self, members: Vec<(String, PropertyValue)>) -> Result<Draft> {
        if self.depth >= DEEPEST_COMPLEX {
            return Err(self.refusal(&format!("complex members may nest {DEEPEST_COMPLEX} deep")));
        }
        let old_members = self.old.map(properties::members_of).transpose()?.unwrap_or_default();
        let mut drafts = Vec::new();
        for (name, value) in members {
            let template = self.template.map(|complex| {
                let unknown = || rt::unknown_name(&name, self.name, complex.members.iter().map(|it| it.name));
                complex.members.iter().find(|it| it.name == name).ok_or_else(unknown)
            });
            let old = old_members
                .iter()
                .copied()
                .find(|&it| access::text(it, "Name").is_ok_and(|it| it == Some(&name)));
            drafts.push(
                Drafter { name: &name, template: template.transpose()?, old, depth: self.depth + 1, ..*self }
                    .draft(value)?,
            );
        }
        let (entity, usage, attribute) = if self.is_quantity {
            ("IfcPhysicalComplexQuantity", "Discrimination", "HasQuantities")
        } else {
            ("IfcComplexProperty", "UsageName", "HasProperties")
        };
        let old_usage = self.old.filter(|&old| is(old, entity)).map(|old| super::stored(old, usage));
        let values = vec![("Name", self.name.into()), (usage, old_usage.unwrap_or_else(|| self.name.into()))];
        Ok(Draft { entity, values, inner: Some((attribute, drafts)) })
    }
}

/// The values of a member by their type, of which a table has two.
fn columns(value: &mut PropertyValue) -> [Vec<&mut Value>; 2] {
    match value {
        PropertyValue::Single(value) => [vec![value], Vec::new()],
        PropertyValue::Enumerated(values) | PropertyValue::List(values) => {
            [values.iter_mut().collect(), Vec::new()]
        }
        PropertyValue::Bounded { lower, upper, set_point } => [vec![lower, upper, set_point], Vec::new()],
        PropertyValue::Table { defining, defined } => {
            [defining.iter_mut().collect(), defined.iter_mut().collect()]
        }
        PropertyValue::Reference(_) | PropertyValue::Complex(_) => Default::default(),
    }
}

impl Draft {
    pub fn keep(&mut self, value: Option<(&'static str, Value)>) {
        self.values.extend(value);
    }

    /// Writes it over a member of the same entity, or as a new one.
    pub fn write(
        mut self,
        store: &mut Store,
        holder: InstanceId,
        over: Option<InstanceId>,
    ) -> Result<InstanceId> {
        if let Some((attribute, drafts)) = self.inner {
            let members: Result<Vec<_>> =
                drafts.into_iter().map(|draft| draft.write(store, holder, None)).collect();
            self.values.push((attribute, members?.into()));
        }
        let (member, before) = match over {
            Some(member) => {
                let before = super::findings(store.instance(member)?);
                self.values
                    .into_iter()
                    .try_for_each(|(attribute, value)| store.set(member, attribute, value))?;
                (member, before)
            }
            None => (store.create(self.entity, self.values)?, Vec::new()),
        };
        refuse_findings(store.instance(holder)?, store.instance(member)?, &before)?;
        Ok(member)
    }
}
