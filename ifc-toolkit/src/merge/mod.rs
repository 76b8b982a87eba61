//! Adds all of another model to this one, under one project.
//!
//! All that can be refused is worked out before anything changes.

mod contexts;
mod convert;
mod parameters;
mod unique;

use convert::{Converted, Converter};
use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Copier, Instance, InstanceId, Result, Store};
use unique::Renaming;

use crate::access::{all, is, many, one, text};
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

fn project_of(store: &Store) -> Result<Option<Instance<'_>>> {
    let mut projects = all(store, "IfcProject");
    let first = projects.next();
    match projects.next() {
        Some(second) => Err(rt::refused(second, "", "it is the second project of its model".to_owned())),
        None => Ok(first),
    }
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
        let own_project = project_of(source)?;
        let project = project_of(target)?;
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
        pairs.extend(own_project.zip(project));
        let mut copier = Copier::new(source);
        let mut planner = Planner::default();
        for &(original, substitute) in &pairs {
            copier.substitute(original, substitute)?;
            planner.replace(original);
        }
        notes.extend(choose_georeference(source, target, &mut planner)?);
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
            plan.new_contexts = many(own_project, "RepresentationContexts")?;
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
        let project = project_of(target)?.map(Instance::id);
        let first_context = contexts::geometric_context(target).map(Instance::id);
        self.copier.copy_only(target, self.copied.iter().copied().chain(self.new_currency))?;
        let copy_of = |original| self.copier.copy_of(original).expect("it has been copied");
        let mut merged = Merged { converted: self.converted.len(), notes: self.notes, ..Merged::default() };
        for Converted { instance, attribute, value } in self.converted {
            // Only a faulty value is refused, and the user knows it by its place in their file.
            let faulty =
                |_| rt::refused(instance, attribute, "it is faulty, and cannot be converted".to_owned());
            target.set(copy_of(instance), attribute, value).map_err(faulty)?;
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

/// A project lies at one place on the map. That is this model's, if it has one.
fn choose_georeference<'s>(
    source: &'s Store,
    target: &Store,
    planner: &mut Planner<'s>,
) -> Result<Option<String>> {
    let operations: Vec<_> = all(source, "IfcCoordinateOperation").collect();
    let Some(&own) = operations.first() else { return Ok(None) };
    let Some(kept) = all(target, "IfcCoordinateOperation").next() else {
        return Ok(
            (!target.is_empty()).then(|| "its place on the map now holds for the first model too".to_owned())
        );
    };
    for operation in operations {
        planner.remove(operation);
    }
    let is_same = contexts::georeference(own)? == contexts::georeference(kept)?;
    let note = "its place on the map differs, and the first model's holds; its products keep their coordinates in the project";
    Ok((!is_same).then(|| note.to_owned()))
}
