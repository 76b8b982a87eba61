//! The checks that loading makes of each record: its entities, its argument count, and its types.

use super::{Cell, Instance, Stored, Strictness, Tag};
use crate::base::finding::Outcome;
use crate::base::words::{counted, shortened};
use crate::reflect::{Entity, Shape, Slot, Type};
use crate::{Error, Finding, FindingKind};

impl Finding {
    pub(crate) fn in_instance(self, instance: Instance<'_>) -> Self {
        Self { instance: Some(instance.id()), number: Some(instance.number()), line: instance.line(), ..self }
    }
}

/// A finding from the error that reading or editing would give.
pub(crate) fn attribute_finding(instance: Instance<'_>, slot: &Slot, error: &Error) -> Finding {
    Finding::about(FindingKind::Attribute, slot.owner, slot.attribute().name(), error.cause())
        .in_instance(instance)
}

/// Checks a record, and shows each argument to `visit` while it is at hand. Returns whether its
/// getters can do without checks of their own.
#[inline]
pub(crate) fn check_record<'m>(
    instance: Instance<'m>,
    outcome: &mut Outcome,
    mut visit: impl FnMut(Option<&'m Slot>, Cell),
) -> bool {
    let records = instance.space.records;
    let shape = instance.shape();
    let mut fits_shape = shape.not_instantiable.is_none();
    let mut are_values_plain = true;
    let first_finding = outcome.findings.len();
    for (part, &list) in shape.parts.iter().zip(records.argument_lists(instance.record(), shape)) {
        let slots = &shape.slots[part.slots.clone()];
        let values = records.arena.members(list);
        fits_shape &= part.entity.is_some() && slots.len() == values.len();
        for (position, &cell) in values.iter().enumerate() {
            let slot = slots.get(position);
            let value = instance.space.value(cell);
            let is_plain = slot.is_some_and(|slot| match cell.tag() {
                Tag::Derived => slot.derived.is_some(),
                _ if slot.derived.is_some() => false,
                Tag::Unset => slot.optional,
                _ => value.fits_slot(slot, Strictness::Plain).is_ok(),
            });
            if !is_plain {
                are_values_plain = false;
                judge_value(instance, slot, value, outcome);
            }
            visit(slot, cell);
        }
    }
    if !fits_shape {
        outcome.findings.splice(first_finding..first_finding, shape_faults(instance, shape));
    }
    fits_shape && are_values_plain
}

#[cold]
fn judge_value(instance: Instance<'_>, slot: Option<&Slot>, value: Stored<'_>, outcome: &mut Outcome) {
    if let Some(finding) = value_fault(instance, slot, value) {
        outcome.findings.push(finding);
    } else if let Some(slot) = slot
        && let Err(misfit) = value.fits_slot(slot, Strictness::Plain)
    {
        outcome.warnings.extend(specialisation_warning(instance, slot, misfit.value, misfit.due));
    }
}

/// The warning for a value that names a type which is not in its SELECT, but is defined by one that is.
pub(crate) fn specialisation_warning(
    instance: Instance<'_>,
    slot: &Slot,
    value: Stored<'_>,
    due: Type,
) -> Option<Finding> {
    let select = due.select()?;
    let own = value.typed().map(|(own, _)| own).filter(|own| !select.lists(own))?;
    let listed = select.types()[select.position_of(own)?].name();
    let message = format!("{} names the type {}, where {due} lists only {listed}", slot.name, own.name());
    Some(Finding::new(FindingKind::Attribute, "specialised type", message).in_instance(instance))
}

fn value_fault(instance: Instance<'_>, slot: Option<&Slot>, value: Stored<'_>) -> Option<Finding> {
    let Some(slot) = slot else {
        let error =
            Error::Dangling { at: instance.location(""), number: dangling_in(value)?, is_external: false };
        return Some(
            Finding::new(FindingKind::Attribute, shortened(instance.entity_name()), error.cause())
                .in_instance(instance),
        );
    };
    let at = instance.location(slot.name);
    if let Some(derived) = slot.derived {
        let message =
            format!("{} derives it, so it must be `*`; found {}", derived.declared_by(), value.brief());
        return Some(Finding { message, ..attribute_finding(instance, slot, &Error::ReadOnly { at }) });
    }
    let error = if value.tag() == Tag::Unset {
        Error::Unset { at }
    } else {
        value.fits_slot(slot, Strictness::Faultless).err()?.at(at)
    };
    let mut finding = attribute_finding(instance, slot, &error);
    if value.fits_slot(slot, Strictness::Readable).is_ok() {
        finding.message.push_str(", an integer: a REAL has a decimal point");
    }
    Some(finding)
}

fn dangling_in(value: Stored<'_>) -> Option<u64> {
    let own = value.arena().number(value.cell).filter(|_| !value.is_external());
    own.or_else(|| value.members().find_map(dangling_in))
}

#[cold]
fn shape_faults(instance: Instance<'_>, shape: &Shape) -> Vec<Finding> {
    let records = instance.space.records;
    let of_entity = |entity: &'static Entity, message| Finding {
        declared_by: Some(entity),
        ..Finding::new(FindingKind::Attribute, entity.name(), message)
    };
    let mut findings =
        Vec::from_iter(shape.not_instantiable.clone().map(|it| of_entity(it.entity, it.reason)));
    for (part, &list) in shape.parts.iter().zip(records.argument_lists(instance.record(), shape)) {
        let slots = &shape.slots[part.slots.clone()];
        let given = records.arena.members(list).len();
        match (part.entity, records.schema.entity(&part.keyword)) {
            (Some(_), _) if given == slots.len() => {}
            (Some(entity), _) => {
                let count = format!("takes {}, and has {given}", counted(slots.len(), "argument"));
                let before = findings.len();
                for slot in slots.iter().skip(given).filter(|slot| !slot.optional && slot.derived.is_none()) {
                    let message = format!("it is mandatory, and missing: the record {count}");
                    findings.push(Finding::about(
                        FindingKind::Attribute,
                        slot.owner,
                        slot.attribute().name(),
                        message,
                    ));
                }
                if findings.len() == before {
                    findings.push(of_entity(entity, format!("it {count}")));
                }
            }
            (None, Some(entity)) => {
                findings.push(of_entity(entity, "the complex instance has this entity twice".to_owned()))
            }
            (None, None) => {
                let message = format!("{} has no such entity", records.schema);
                findings.push(Finding::new(FindingKind::Attribute, shortened(&part.keyword), message));
            }
        }
    }
    findings.into_iter().map(|finding| finding.in_instance(instance)).collect()
}
