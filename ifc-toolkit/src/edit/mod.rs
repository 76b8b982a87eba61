//! Edits that leave a valid model valid. This file has what they share.

mod assign;
mod member;
mod object;
mod project;
mod properties;
mod sets;

pub(crate) use assign::{assign_container, assign_material, assign_type, connect_control};
use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Finding, FindingKind, Instance, InstanceId, Removal, Result, Store, Value, new_guid};
pub(crate) use member::NewSet;
pub(crate) use object::create_object;
pub(crate) use project::start_project;
pub use project::{LengthUnit, NewProject};
pub(crate) use properties::{remove_property, set_property};

use crate::access::{Relation, all, len, one, slot};

/// Creates an instance of a subtype of IfcRoot. Where the release wants an owner history, it gets that of `near`,
/// or else any of the model's, or else a new one. What is among the values is not made.
fn create_rooted(
    store: &mut Store,
    entity: &str,
    near: Option<InstanceId>,
    mut values: Vec<(&str, Value)>,
) -> Result<InstanceId> {
    let slots = store.schema().entity(entity).map_or(&[][..], |entity| entity.slots());
    let is_given = |attribute: &str| values.iter().any(|(name, _)| name.eq_ignore_ascii_case(attribute));
    let lacks_guid = !is_given("GlobalId");
    let lacks_history = !is_given("OwnerHistory");
    if lacks_guid {
        values.push(("GlobalId", new_guid().into()));
    }
    if lacks_history && slots.iter().any(|slot| slot.name() == "OwnerHistory" && !slot.is_optional()) {
        let of_near = near.and_then(|near| one(store.instance(near).ok()?, "OwnerHistory").ok()?);
        let history = match of_near.or_else(|| all(store, "IfcOwnerHistory").next()) {
            Some(history) => history.id(),
            None => project::create_owner_history(store)?,
        };
        values.push(("OwnerHistory", history.into()));
    }
    store.create(entity, values)
}

fn create_link(
    store: &mut Store,
    relation: Relation,
    related: InstanceId,
    relating: InstanceId,
) -> Result<InstanceId> {
    let ends = vec![(relation.related, vec![related].into()), (relation.relating, relating.into())];
    create_rooted(store, relation.entity, Some(related), ends)
}

/// Adds an instance to the first relationship of `relating`, or to a new one.
pub(crate) fn join(
    store: &mut Store,
    relation: Relation,
    related: InstanceId,
    relating: InstanceId,
) -> Result<()> {
    match relation.links_from(store.instance(relating)?).first().map(|link| link.id()) {
        Some(link) => store.add_member(link, relation.related, related),
        None => create_link(store, relation, related, relating).map(drop),
    }
}

/// Takes an instance out of a relationship, which goes if that empties it.
fn leave(store: &mut Store, relation: Relation, link: InstanceId, related: InstanceId) -> Result<()> {
    if len(store.instance(link)?, relation.related) > 1 {
        return store.remove_member(link, relation.related, related);
    }
    store.remove(link, Removal::Cascade).map(drop)
}

fn ids(instances: Vec<Instance<'_>>) -> Vec<InstanceId> {
    instances.into_iter().map(Instance::id).collect()
}

/// An attribute as it is stored, to be carried over.
fn stored(instance: Instance<'_>, attribute: &str) -> Value {
    slot(instance, attribute).map_or(Value::Unset, |position| rt::value_in(instance, position))
}

/// What the schema has against an instance.
fn findings(instance: Instance<'_>) -> Vec<Finding> {
    let mut findings = instance.validate().findings;
    findings.retain(|finding| finding.kind != FindingKind::NotEvaluated);
    findings
}

/// Refuses an edit of `object` for the first finding of `checked` that is not among those `before` it.
fn refuse_findings(object: Instance<'_>, checked: Instance<'_>, before: &[Finding]) -> Result<()> {
    let is_new = |finding: &Finding| before.iter().all(|old| old.subject != finding.subject);
    match findings(checked).into_iter().find(is_new) {
        Some(Finding { subject, message, .. }) => {
            Err(rt::refused(object, "", format!("the edit would break {subject}: {message}")))
        }
        None => Ok(()),
    }
}
