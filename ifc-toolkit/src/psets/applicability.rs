//! Which standard sets apply to what.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::Entity;
use ifc_runtime::{Instance, Result};

use super::{Class, DrivenBy, SetTemplate, Standard, same_letters};
use crate::access::{is, item, text};
use crate::structure::{TYPING, occurrence_entity};

/// Whether a set applies to an instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// The model does not say what would decide it, such as the predefined type.
    Perhaps,
    Yes,
}

fn is_named(entity: &'static Entity, name: &str) -> bool {
    entity.ancestry().iter().any(|it| it.name() == name)
}

impl Standard {
    /// The sets that can apply to an entity, by its name. That includes those for one of its predefined types,
    /// which [`SetTemplate::classes`] states.
    pub fn sets_for(self, entity: &str) -> Result<Vec<&'static SetTemplate>> {
        let names = self.schema.entities().iter().map(|entity| entity.name());
        let unknown = || rt::unknown_name(entity, self.schema.name(), names);
        let entity = self.schema.entity(entity).ok_or_else(unknown)?;
        let applies = |set: &&SetTemplate| set.classes.iter().any(|class| self.covers(set, class, entity));
        Ok(self.sets().iter().filter(applies).collect())
    }

    /// Whether a class is for an entity, or for the occurrences of a type.
    fn covers(self, set: &SetTemplate, class: &Class, entity: &'static Entity) -> bool {
        let is_type = is_named(entity, "IfcTypeObject");
        if is_named(entity, class.entity) {
            return is_type || set.driven_by != Some(DrivenBy::Type);
        }
        let is_for_types = match set.driven_by {
            None | Some(DrivenBy::Type | DrivenBy::TypeOrOccurrence) => true,
            // IFC2X3 itself does not say what drives a set, and its common sets are often on types.
            Some(DrivenBy::Occurrence) => self.schema.name() == "IFC2X3",
            Some(_) => false,
        };
        let occurrence = || occurrence_entity(self.schema, entity);
        is_type && is_for_types && occurrence().is_some_and(|occurrence| is_named(occurrence, class.entity))
    }

    /// In IFC2X3 a valve is an IfcFlowController with an IfcValveType, and its sets name only the type.
    fn fit_through_type(self, class: &Class, object: Instance<'_>, type_object: Option<Instance<'_>>) -> Fit {
        let Some(entity) = self.schema.entity(class.entity).filter(|it| is_named(it, "IfcTypeObject")) else {
            return Fit::No;
        };
        let can_have_it = occurrence_entity(self.schema, entity).is_some_and(|it| object.is_a(it));
        match type_object {
            Some(type_object) if can_have_it && type_object.is_a(entity) => Fit::Yes,
            None if can_have_it => Fit::Perhaps,
            _ => Fit::No,
        }
    }
}

fn own_predefined_type(instance: Instance<'_>) -> Result<Option<&str>> {
    match item(instance, "PredefinedType") {
        // It is mandatory on a type, and validation reports its absence.
        Ok(None | Some("NOTDEFINED")) | Err(ifc_runtime::Error::Unset { .. }) => Ok(None),
        Ok(Some("USERDEFINED")) => Ok(text(instance, "ObjectType")?.or(text(instance, "ElementType")?)),
        other => other,
    }
}

pub fn fit(standard: Standard, set: &SetTemplate, instance: Instance<'_>) -> Result<Fit> {
    // Since IFC4, the classes of such a set are those whose performance is recorded.
    let is_history = set.driven_by == Some(DrivenBy::Performance) && is(instance, "IfcPerformanceHistory");
    let mut best = if set.classes.is_empty() || is_history { Fit::Perhaps } else { Fit::No };
    for class in &set.classes {
        let mut fit = if instance.entities().iter().any(|entity| standard.covers(set, class, entity)) {
            Fit::Yes
        } else if set.driven_by == Some(DrivenBy::Type) {
            Fit::No
        } else {
            standard.fit_through_type(class, instance, TYPING.relating(instance)?)
        };
        if let Some(wanted) = class.predefined_type.filter(|_| fit != Fit::No) {
            let of_type = TYPING.relating(instance)?.map(own_predefined_type).transpose()?.flatten();
            fit = fit.min(match of_type.or(own_predefined_type(instance)?) {
                Some(found) if same_letters(found, wanted) => Fit::Yes,
                Some(_) => Fit::No,
                None => Fit::Perhaps,
            });
        }
        best = best.max(fit);
        if best == Fit::Yes {
            break;
        }
    }
    Ok(best)
}

pub fn applicable_sets(instance: Instance<'_>) -> Result<Vec<&'static SetTemplate>> {
    let Some(standard) = Standard::of(instance.store().schema()) else { return Ok(Vec::new()) };
    let mut sets = Vec::new();
    for set in standard.sets() {
        if fit(standard, set, instance)? == Fit::Yes {
            sets.push(set);
        }
    }
    Ok(sets)
}

impl SetTemplate {
    /// Why it does not apply to an instance.
    pub(crate) fn misfit(&self, instance: Instance<'_>) -> String {
        let classes: Vec<_> = self.classes.iter().map(Class::to_string).collect();
        let only = match self.driven_by {
            Some(DrivenBy::Type) => "types of ",
            Some(DrivenBy::Occurrence) if is(instance, "IfcTypeObject") => "occurrences of ",
            _ => "",
        };
        let predefined_type = own_predefined_type(instance).ok().flatten();
        let predefined_type = predefined_type.map(|it| format!(" ({})", rt::quoted(it))).unwrap_or_default();
        format!(
            "{} is for {only}{}, and not for {}{predefined_type}",
            self.name,
            classes.join(", "),
            rt::brief(instance)
        )
    }
}
