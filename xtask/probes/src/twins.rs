//! Compares two files of one building, whose instance numbers have nothing in common.
//!
//! Objects and types are matched by GlobalId. Each is compared with all that its attributes lead to,
//! geometry included, and with its property sets.

use std::collections::{BTreeMap, BTreeSet};

use ifc_schema_generated::reflect::{AggregateKind, Type};
use ifc_schema_generated::{AnyModel, Instance, ReadOptions, Result, Store, Value};

use crate::Outcome;

/// Products, their types, groups and the project.
const OBJECT: &str = "IfcObjectDefinition";

/// A value without instance numbers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Tree {
    Leaf(String),
    List(Vec<Tree>),
    /// An entity's name, and its attributes by name.
    Instance(String, Vec<(&'static str, Tree)>),
}

impl Tree {
    fn of_value(model: &Store, value: &Value, ty: Type) -> Result<Self> {
        Ok(match value {
            Value::Ref(id) => {
                let target = model.instance(*id)?;
                let guid = target.guid().filter(|_| target.is(OBJECT).is_ok_and(|is_object| is_object));
                guid.map_or_else(|| Self::of_instance(target), |guid| Ok(Self::Leaf(guid.to_owned())))?
            }
            Value::List(members) => {
                let member_type = ty.aggregate().map_or(ty, |aggregate| aggregate.element());
                let members = members.iter().map(|member| Self::of_value(model, member, member_type));
                let mut members = members.collect::<Result<Vec<_>>>()?;
                if ty.aggregate().is_some_and(|aggregate| aggregate.kind() == AggregateKind::Set) {
                    members.sort();
                }
                Self::List(members)
            }
            other => Self::Leaf(other.to_string()),
        })
    }

    fn of_instance(instance: Instance<'_>) -> Result<Self> {
        let mut attributes = Vec::new();
        for (slot, value) in instance.attributes() {
            attributes.push((slot.name(), Self::of_value(instance.store(), &value, slot.ty())?));
        }
        Ok(Self::Instance(instance.entity_name().to_owned(), attributes))
    }

    /// An object, with the property sets that are related to it as one more attribute.
    fn of_object(object: Instance<'_>) -> Result<Self> {
        let mut sets = Vec::new();
        for referrer in object.referrers() {
            if referrer.is("IfcRelDefinesByProperties")? {
                for set in referrer.follow_all("RelatingPropertyDefinition")? {
                    sets.push(Self::of_instance(set)?);
                }
            }
        }
        sets.sort();
        let mut tree = Self::of_instance(object)?;
        if let Self::Instance(_, attributes) = &mut tree {
            attributes.push(("IsDefinedBy", Self::List(sets)));
        }
        Ok(tree)
    }

    fn brief(&self) -> String {
        match self {
            Self::Leaf(text) => text.clone(),
            Self::List(members) => format!("a list of {}", members.len()),
            Self::Instance(entity, _) => entity.clone(),
        }
    }

    /// Adds a line for each place where they differ, and returns how many values agree.
    fn compare(&self, other: &Self, place: &str, differences: &mut BTreeSet<String>) -> usize {
        match (self, other) {
            (Self::Leaf(one), Self::Leaf(other)) if one == other => 1,
            (Self::List(one), Self::List(other)) if one.len() == other.len() => {
                one.iter().zip(other).map(|(one, other)| one.compare(other, place, differences)).sum()
            }
            (Self::Instance(entity, one), Self::Instance(other_entity, other)) if entity == other_entity => {
                let compare = |((name, one), (_, other)): (&(&str, Self), &(&str, Self))| {
                    one.compare(other, &format!("{entity}.{name}"), differences)
                };
                one.iter().zip(other).map(compare).sum()
            }
            _ => {
                differences.insert(format!("{place}: {} or {}", self.brief(), other.brief()));
                0
            }
        }
    }
}

fn objects(model: &Store) -> Result<BTreeMap<&str, Tree>> {
    model.by_entity(OBJECT)?.map(|it| Ok((it.guid().unwrap_or_default(), Tree::of_object(it)?))).collect()
}

/// Prints how many objects both have and how many of their values agree, and then each difference.
/// The second file is read as the release of the first.
pub fn print_differences(one: &str, other: &str) -> Outcome {
    let first = AnyModel::open(one)?;
    let second: AnyModel = ReadOptions::new().assume_schema(first.schema()).open(other)?;
    let of_first = objects(&first)?;
    let mut of_second = objects(&second)?;
    let mut differences = BTreeSet::new();
    let mut shared = 0;
    let mut equal_values = 0;
    for (guid, object) in &of_first {
        match of_second.remove(guid) {
            Some(twin) => {
                shared += 1;
                equal_values += object.compare(&twin, guid, &mut differences);
            }
            None => drop(differences.insert(format!("{guid}: {} or nothing", object.brief()))),
        }
    }
    differences
        .extend(of_second.iter().map(|(guid, object)| format!("{guid}: nothing or {}", object.brief())));
    println!("{shared} {equal_values}");
    differences.iter().for_each(|difference| println!("{difference}"));
    Ok(())
}
