//! Adds all of another model to this one, under one project.
//!
//! All that can be refused is worked out before anything changes.

mod contexts;
mod convert;
mod map;
mod parameters;
mod unique;

use convert::{Converted, Converter};
use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Copier, Instance, InstanceId, Result, Store, Value};
use unique::Renaming;

use crate::access::{all, distinct, is, many, one, text};
use crate::removal::Planner;
use crate::units::{Conversion, LENGTH, Units};

/// What [`merge`](crate::ModelExt::merge) did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Merged {
    /// How many instances the model has gained.
    pub added: usize,
    /// How many of their attributes were put into this model's units.
    pub converted: usize,
    /// The GlobalIds, and the few names that the schema wants unique, that both models had.
    pub renamed: Vec<Renamed>,
    /// What else of the other model did not come as it was, each as a sentence.
    pub notes: Vec<String>,
}

/// A value that a copy has in place of its original's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renamed {
    /// The copy.
    pub instance: InstanceId,
    /// Such as `GlobalId`.
    pub attribute: &'static str,
    /// What the original has.
    pub old: String,
    /// What the copy has.
    pub new: String,
}

/// What is to be done. It borrows only the other model.
struct Plan<'s> {
    copier: Copier<'s>,
    copied: Vec<Instance<'s>>,
    converted: Vec<Converted<'s>>,
    renamings: Vec<Renaming<'s>>,
    /// The main contexts and the currency that this model's project lacks.
    new_contexts: Vec<Instance<'s>>,
    new_currency: Option<Instance<'s>>,
    notes: Vec<String>,
}

/// A faulty model has several. All of the other model's give way to this model's first.
fn project_of(store: &Store) -> Option<Instance<'_>> {
    all(store, "IfcProject").next()
}

pub fn merge(target: &mut Store, source: &Store) -> Result<Merged> {
    if target.schema() != source.schema() {
        return Err(rt::other_release(source, target));
    }
    let plan = Plan::new(target, source)?;
    target.transaction(|target| plan.carry_out(target))
}

impl<'s> Plan<'s> {
    fn new(target: &Store, source: &'s Store) -> Result<Self> {
        let own_project = project_of(source);
        let project = project_of(target);
        let own_units = Units::of_model(source)?;
        let mut units = Units::of_model(target)?;
        if let (None, Some(own_project)) = (project, own_project) {
            refuse_to_reinterpret(target, &units, &own_units, own_project)?;
            units = own_units.clone();
        }
        let mut converter = Converter::new(source.schema(), &own_units, &units);
        let are_units_same = converter.changes_nothing();
        let length = converter.of(LENGTH)?;
        let mut notes = Vec::from_iter(contexts::compare(source, target, length)?);
        if length != Conversion::NONE && own_units.assigned_to(LENGTH).next().is_none() {
            notes.push("it states no unit of length, and was taken to be in metres".to_owned());
        }
        if !are_units_same {
            refuse_libraries_with_units(source)?;
        }

        let mut pairs = unique::pairs(source, target, are_units_same);
        pairs.extend(contexts::pairs(source, target)?);
        pairs.extend(all(source, "IfcProject").filter_map(|own| Some((own, project?))));
        let mut copier = Copier::new(source);
        let mut planner = Planner::default();
        for &(original, substitute) in &pairs {
            copier.substitute(original, substitute)?;
            planner.replace(original);
        }
        notes.extend(map::choose(source, target, &mut converter, &mut planner)?);
        planner.finish()?;

        let mut plan = Self {
            copier,
            copied: source.instances().filter(|&instance| !planner.goes(instance)).collect(),
            converted: Vec::new(),
            renamings: unique::renamings(source, target, &|instance| !planner.goes(instance)),
            new_contexts: Vec::new(),
            new_currency: None,
            notes,
        };
        if let Some((own_project, project)) = own_project.zip(project) {
            for own in all(source, "IfcProject") {
                plan.new_contexts.extend(many(own, "RepresentationContexts")?);
            }
            plan.new_contexts = distinct(plan.new_contexts);
            plan.new_contexts
                .retain(|&it| !planner.goes(it) && !is(it, "IfcGeometricRepresentationSubContext"));
            let can_take_currency = units.currency().is_none() && one(project, "UnitsInContext")?.is_some();
            plan.new_currency = own_units.currency().filter(|_| can_take_currency);
            let name = text(own_project, "Name").ok().flatten().unwrap_or_default();
            if text(project, "Name").ok().flatten() != Some(name) {
                plan.notes.push(format!("its project, {}, gives way to the first model's", rt::quoted(name)));
            }
        }
        if !are_units_same {
            for &instance in &plan.copied {
                converter.convert(instance, &mut plan.converted)?;
            }
        }
        Ok(plan)
    }

    fn carry_out(mut self, target: &mut Store) -> Result<Merged> {
        let size_before = target.len();
        let project = project_of(target).map(Instance::id);
        let first_context = contexts::geometric_context(target).map(Instance::id);
        self.copier.copy_only(target, self.copied.iter().copied().chain(self.new_currency))?;
        let copy_of = |original| self.copier.copy_of(original).expect("it has been copied");
        let mut merged = Merged { converted: self.converted.len(), notes: self.notes, ..Merged::default() };
        for Converted { instance, attribute, value } in self.converted {
            // The user knows the value by its place in their file, and not by that of its copy.
            let faulty = |_| {
                rt::refused(
                    instance,
                    attribute,
                    "it is faulty, or does not fit its type in the new unit".to_owned(),
                )
            };
            target.set(copy_of(instance), attribute, among_copies(value, &self.copier)).map_err(faulty)?;
        }
        for Renaming { instance, attribute, old, new } in self.renamings {
            let instance = copy_of(instance);
            target.set(instance, attribute, new.as_str())?;
            merged.renamed.push(Renamed { instance, attribute, old: old.to_owned(), new });
        }
        if let Some(project) = project {
            for context in self.new_contexts {
                contexts::adopt(target, project, first_context, copy_of(context))?;
            }
            let assignment = one(target.instance(project)?, "UnitsInContext")?.map(Instance::id);
            if let Some((assignment, currency)) = assignment.zip(self.new_currency) {
                target.add_member(assignment, "Units", copy_of(currency))?;
            }
        }
        merged.added = target.len() - size_before;
        Ok(merged)
    }
}

/// The trim of a curve has a point beside its parameter.
fn among_copies(value: Value, copier: &Copier<'_>) -> Value {
    match value {
        Value::Ref(original) => copier.copy_of(original).into(),
        Value::List(members) => {
            Value::List(members.into_iter().map(|member| among_copies(member, copier)).collect())
        }
        other => other,
    }
}

/// A model without a project takes the other's, and with it the units. Its own values must mean the same in those.
fn refuse_to_reinterpret(
    target: &Store,
    units: &Units<'_>,
    new_units: &Units<'_>,
    project: Instance<'_>,
) -> Result<()> {
    let mut converter = Converter::new(target.schema(), units, new_units);
    if converter.changes_nothing() {
        return Ok(());
    }
    let mut converted = Vec::new();
    for instance in target.instances() {
        converter.convert(instance, &mut converted)?;
        if !converted.is_empty() {
            let reason = "the first model has no project, and these units would change what its values mean";
            return Err(rt::refused(project, "UnitsInContext", reason.to_owned()));
        }
    }
    Ok(())
}

/// What a library declares is in the library's units, and the model does not say which instances those are.
fn refuse_libraries_with_units(source: &Store) -> Result<()> {
    for library in all(source, "IfcProjectLibrary") {
        if one(library, "UnitsInContext")?.is_some() {
            let reason = "a library with units of its own cannot be put into other units".to_owned();
            return Err(rt::refused(library, "UnitsInContext", reason));
        }
    }
    Ok(())
}
