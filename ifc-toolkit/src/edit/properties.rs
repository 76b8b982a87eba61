//! Sets and removes one property or quantity of one object, and changes no other object's.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, InstanceId, Removal, Result, Store};

use super::member::{Drafter, NewSet};
use super::{ids, sets};
use crate::access::{is, is_any, len, text};
use crate::properties::{self, Names, PropertyValue, SET_ENTITIES};
use crate::psets::{self, Fit, MemberTemplate, Standard};
use crate::removal::sweep;

/// What an object already has under some names.
struct Found {
    /// Its sets of that name.
    sets: Vec<InstanceId>,
    /// Those of them that have the member, each with it.
    members: Vec<(InstanceId, InstanceId)>,
}

impl Found {
    fn in_holder(holder: Instance<'_>, names: Names<'_>) -> Result<Self> {
        let mut found = Self { sets: Vec::new(), members: Vec::new() };
        for set in properties::own_sets(holder)? {
            if text(set, "Name")? != Some(names.set) {
                continue;
            }
            if !is_any(set, &SET_ENTITIES) {
                return Err(rt::refused(
                    set,
                    "",
                    "its members are attributes, which `set` changes".to_owned(),
                ));
            }
            if !properties::overrides(holder, set)?.is_empty() {
                let reason = format!("an IfcRelOverridesProperties changes it for {}", rt::brief(holder));
                return Err(rt::refused(set, "", reason));
            }
            found.sets.push(set.id());
            for member in properties::members_of(set)? {
                if text(member, "Name")? == Some(names.member) {
                    found.members.push((set.id(), member.id()));
                }
            }
        }
        Ok(found)
    }
}

/// What the release says of a member. A set or a member that the object or its type has already is not held
/// against it.
fn template_for(
    holder: Instance<'_>,
    names: Names<'_>,
    found: &Found,
) -> Result<Option<&'static MemberTemplate>> {
    let schema = holder.store().schema();
    let Some(standard) = Standard::of(schema) else { return Ok(None) };
    let has_member = !found.members.is_empty() || properties::find(holder, names)?.is_some();
    let has_set = has_member || !found.sets.is_empty();
    let Some(set) = standard.set(names.set) else {
        if !has_set && (names.is_standard || standard.reserves(names.set)) {
            let unknown =
                rt::unknown_name(names.set, schema.name(), standard.sets().iter().map(|set| set.name));
            return Err(rt::refused(holder, "", format!("the prefix is for standard sets, and {unknown}")));
        }
        return Ok(None);
    };
    if !has_set && psets::fit(standard, set, holder)? == Fit::No {
        return Err(rt::refused(holder, "", set.misfit(holder)));
    }
    let member = set.member(names.member);
    if member.is_none() && !has_member {
        let scope = format!("{} of {schema}", set.name);
        return Err(rt::unknown_name(names.member, &scope, set.members.iter().map(|member| member.name)));
    }
    Ok(member)
}

pub fn set_property(
    store: &mut Store,
    holder: InstanceId,
    names: Names<'_>,
    value: PropertyValue,
    new_set: NewSet,
) -> Result<()> {
    let instance = store.instance(holder)?;
    let found = Found::in_holder(instance, names)?;
    let template = template_for(instance, names, &found)?;
    let mut places: Vec<_> = found.members.iter().map(|&(set, member)| (Some(set), Some(member))).collect();
    if places.is_empty() {
        places.push((found.sets.first().copied(), None));
    }
    store.transaction(|store| {
        let mut copies = Vec::new();
        for (set, old) in places {
            let instance = store.instance(holder)?;
            let is_quantity = match set {
                Some(set) => is(store.instance(set)?, "IfcElementQuantity"),
                None => holds_quantities(instance, names)?.unwrap_or(new_set == NewSet::Quantities),
            };
            // A value that overrides the type's is of the same kind as that.
            let model = match old {
                Some(old) => Some(store.instance(old)?),
                None => properties::find(instance, names)?.map(|inherited| inherited.instance),
            };
            let drafter =
                Drafter { holder: instance, name: names.member, is_quantity, template, old: model, depth: 0 };
            let mut draft = drafter.draft(value.clone())?;
            draft.keep(model.and_then(sets::description_of));
            let Some(set) = set else {
                let member = draft.write(store, holder, None)?;
                return sets::create(store, holder, names.set, member);
            };
            let set = own_set(store, holder, set, &mut copies)?;
            put(store, holder, set, old, draft)?;
        }
        Ok(())
    })
}

/// Whether the standard set of this name, or else the type's, is one of quantities.
fn holds_quantities(holder: Instance<'_>, names: Names<'_>) -> Result<Option<bool>> {
    if let Some(set) = Standard::of(holder.store().schema()).and_then(|standard| standard.set(names.set)) {
        return Ok(Some(set.holds_quantities));
    }
    Ok(properties::find(holder, names)?.map(|inherited| is(inherited.set, "IfcElementQuantity")))
}

/// A faulty set can have one name twice, and is then met twice.
fn own_set(
    store: &mut Store,
    holder: InstanceId,
    set: InstanceId,
    copies: &mut Vec<(InstanceId, InstanceId)>,
) -> Result<InstanceId> {
    if let Some(&(_, copy)) = copies.iter().find(|(original, _)| *original == set) {
        return Ok(copy);
    }
    let copy = sets::unshared(store, holder, set)?;
    copies.push((set, copy));
    Ok(copy)
}

fn member_attribute(store: &Store, set: InstanceId) -> Result<&'static str> {
    Ok(properties::member_attribute(store.instance(set)?).expect("it is one of the sets that have members"))
}

/// Puts a member into a set that only the holder has, in place of any old one.
fn put(
    store: &mut Store,
    holder: InstanceId,
    set: InstanceId,
    old: Option<InstanceId>,
    draft: super::member::Draft,
) -> Result<()> {
    let attribute = member_attribute(store, set)?;
    let Some(old) = old else {
        let member = draft.write(store, holder, None)?;
        return store.add_member(set, attribute, member);
    };
    let instance = store.instance(old)?;
    if instance.entity_name() == draft.entity && !sets::has_other_holder(instance, set) {
        // What a reference leads to is the user's, and stays.
        let is_reference = is(instance, "IfcPropertyReferenceValue");
        let used = ids(instance.references().filter(|_| !is_reference).collect());
        draft.write(store, holder, Some(old))?;
        return sweep(store, used);
    }
    let member = draft.write(store, holder, None)?;
    let members = ids(properties::members_of(store.instance(set)?)?);
    let members: Vec<_> = members.into_iter().map(|it| if it == old { member } else { it }).collect();
    store.set(set, attribute, members)?;
    sweep(store, [old])
}

pub fn remove_property(store: &mut Store, holder: InstanceId, names: Names<'_>) -> Result<bool> {
    let found = Found::in_holder(store.instance(holder)?, names)?;
    store.transaction(|store| {
        let mut copies = Vec::new();
        for &(set, member) in &found.members {
            let attribute = member_attribute(store, set)?;
            let current = copies.iter().find(|(original, _)| *original == set).map_or(set, |&(_, copy)| copy);
            if len(store.instance(current)?, attribute) > 1 {
                let set = own_set(store, holder, set, &mut copies)?;
                store.remove_member(set, attribute, member)?;
                sweep(store, [member])?;
            } else if is(store.instance(holder)?, "IfcObjectDefinition") {
                sets::detach(store, holder, current)?;
                sweep(store, [current])?;
            } else {
                store.remove(current, Removal::Cascade)?;
                sweep(store, [member])?;
            }
        }
        Ok(!found.members.is_empty())
    })
}
