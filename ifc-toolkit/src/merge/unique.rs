//! The values that the schema wants to be unique, where both models have the same.

use ifc_runtime::{Instance, Store, new_guid};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::Pair;
use crate::access::{all, text, value};

/// Beside GlobalId, by entity and attribute. Only IFC2X3 has the last five.
const UNIQUE_NAMES: [(&str, &str); 7] = [
    ("IfcApplication", "ApplicationIdentifier"),
    ("IfcPropertyEnumeration", "Name"),
    ("IfcActionRequest", "RequestID"),
    ("IfcCostSchedule", "ID"),
    ("IfcOrderAction", "ActionID"),
    ("IfcPermit", "PermitID"),
    ("IfcProjectOrder", "ID"),
];

/// Leaves room for a number within the 255 characters of a label.
const LONGEST_STEM: usize = 240;

/// A new value for an attribute of one of the other model's instances.
pub struct Renaming<'s> {
    pub instance: Instance<'s>,
    pub attribute: &'static str,
    pub old: &'s str,
    pub new: String,
}

/// What makes an application or an enumeration the same in two models, if it can be.
fn identity(instance: Instance<'_>, are_units_same: bool) -> Option<String> {
    let attributes = match instance.entity_name() {
        "IfcApplication" => ["ApplicationFullName", "Version"],
        _ => ["Name", "EnumerationValues"],
    };
    let [first, second] = attributes.map(|attribute| value(instance, attribute).ok());
    let values = second?;
    let has_numbers = values.as_list().is_some_and(|values| values.iter().any(|it| it.as_f64().is_some()));
    let has_own_unit = !value(instance, "Unit").ok()?.is_unset();
    (!has_numbers || (are_units_same && !has_own_unit)).then_some(format!("{:?} {values:?}", first?))
}

/// The applications and enumerations that both have.
pub fn pairs<'s, 't>(source: &'s Store, target: &'t Store, are_units_same: bool) -> Vec<Pair<'s, 't>> {
    let mut pairs = Vec::new();
    for entity in ["IfcApplication", "IfcPropertyEnumeration"] {
        let known: FxHashMap<_, _> =
            all(target, entity).filter_map(|it| Some((identity(it, are_units_same)?, it))).collect();
        pairs.extend(
            all(source, entity).filter_map(|it| Some((it, *known.get(&identity(it, are_units_same)?)?))),
        );
    }
    pairs
}

/// The new GlobalIds and names that the instances which are copied need.
pub fn renamings<'s>(
    source: &'s Store,
    target: &Store,
    is_copied: &dyn Fn(Instance<'_>) -> bool,
) -> Vec<Renaming<'s>> {
    let mut renamings = Vec::new();
    let mut seen = FxHashSet::default();
    for instance in all(source, "IfcRoot").filter(|&instance| is_copied(instance)) {
        let Some(old) = instance.guid() else { continue };
        if !seen.insert(old) || target.by_guid(old).is_some() {
            renamings.push(Renaming { instance, attribute: "GlobalId", old, new: new_guid() });
        }
    }
    for (entity, attribute) in UNIQUE_NAMES {
        let name_of = |instance| text(instance, attribute).ok().flatten();
        let of_target: FxHashSet<_> = all(target, entity).filter_map(name_of).collect();
        let mut taken: FxHashSet<_> = of_target.iter().map(|&name| name.to_owned()).collect();
        taken.extend(all(source, entity).filter_map(|it| Some(text(it, attribute).ok()??.to_owned())));
        let mut number = 1;
        for instance in all(source, entity).filter(|&instance| is_copied(instance)) {
            let Some(old) = text(instance, attribute).ok().flatten().filter(|old| of_target.contains(old))
            else {
                continue;
            };
            let new = loop {
                number += 1;
                let candidate = format!("{old:.LONGEST_STEM$} ({number})");
                if taken.insert(candidate.clone()) {
                    break candidate;
                }
            };
            renamings.push(Renaming { instance, attribute, old, new });
        }
    }
    renamings
}
