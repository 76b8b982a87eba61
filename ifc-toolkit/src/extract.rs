//! A model of some products.
//!
//! They are copied with all that they need. That includes scaffolding: a product that only gives another its
//! place, as a wall does for its door. Removing the scaffolding from the copy keeps those places.

use ifc_runtime::__toolkit::{self as rt, Reference};
use ifc_runtime::{Copier, Instance, InstanceId, Result, Store};
use rustc_hash::FxHashSet;

use crate::access::{all, expect, is, is_any};
use crate::dependents::{dependents, has_openings, owners};
use crate::placement::grid_of;
use crate::removal::RemovalPlan;
use crate::structure::{AGGREGATION, NESTING, is_spatial, parent};
use crate::usage::{is_about, is_mandatory, slot_of};

/// The relationships by which a type, a set, a material, a system and the like come with an object.
const DESCRIBING: [&str; 5] =
    ["IfcRelDefines", "IfcRelAssociates", "IfcRelAssigns", "IfcRelDecomposes", "IfcRelDeclares"];

#[derive(Default)]
struct Selection<'m> {
    chosen: FxHashSet<InstanceId>,
    order: Vec<Instance<'m>>,
    /// How many of those have been looked into, and how many have had their inverses checked.
    examined: usize,
    completed: usize,
    /// The products that are no scaffolding.
    wanted: FxHashSet<InstanceId>,
    /// The products whose wholes have been looked at.
    climbed: FxHashSet<InstanceId>,
    /// Relationships that have one chosen end, and come if their others do.
    waiting: Vec<Instance<'m>>,
    is_waiting: FxHashSet<InstanceId>,
}

pub fn extract(source: &Store, products: Vec<InstanceId>) -> Result<Store> {
    let mut selection = Selection::default();
    for project in all(source, "IfcProject") {
        selection.choose(project);
    }
    for product in products {
        selection.want(expect(source.instance(product)?, "IfcProduct")?)?;
    }
    selection.finish()?;

    let mut extract = Store::new(source.schema());
    *extract.header_mut() = source.header().clone();
    let mut copier = Copier::new(source);
    copier.copy_only(&mut extract, selection.order.iter().copied())?;
    let is_scaffolding = |it: &&Instance<'_>| is(**it, "IfcProduct") && !selection.wanted.contains(&it.id());
    let scaffolding = selection.order.iter().filter(is_scaffolding).filter_map(|&it| copier.copy_of(it));
    RemovalPlan::for_products(&extract, scaffolding.collect())?.carry_out(&mut extract)?;
    for &product in selection.order.iter().filter(|it| selection.wanted.contains(&it.id())) {
        if copier.copy_of(product).is_none_or(|copy| extract.instance(copy).is_err()) {
            let reason = "it cannot be without a product that was not asked for".to_owned();
            return Err(rt::refused(product, "", reason));
        }
    }
    Ok(extract)
}

/// Whether a relationship's reference is to something that it relates, rather than to something that it uses.
fn is_end(reference: &Reference<'_>) -> bool {
    is(reference.source, "IfcRelationship")
        && is_any(reference.target, &["IfcObjectDefinition", "IfcRelationship"])
}

impl<'m> Selection<'m> {
    fn has(&self, instance: Instance<'_>) -> bool {
        self.chosen.contains(&instance.id())
    }

    fn choose(&mut self, instance: Instance<'m>) {
        if self.chosen.insert(instance.id()) {
            self.order.push(instance);
        }
    }

    /// Chooses a product with all that makes its shape, and with what it cannot be without.
    fn want(&mut self, product: Instance<'m>) -> Result<()> {
        let mut pending = vec![product];
        while let Some(product) = pending.pop() {
            self.choose(product);
            if !is(product, "IfcProduct") || !self.wanted.insert(product.id()) {
                continue;
            }
            pending.extend(dependents(product));
            if !is_spatial(product) {
                pending.extend(AGGREGATION.all_related(product)?);
                pending.extend(NESTING.all_related(product)?);
            }
            pending.extend(owners(product)?);
            pending.extend(self.shaping_wholes(product)?);
        }
        Ok(())
    }

    /// The wholes above a product that have a say in its shape: an element with openings, or an alignment,
    /// whose layout its parts share.
    fn shaping_wholes(&mut self, product: Instance<'m>) -> Result<Vec<Instance<'m>>> {
        let mut wholes = Vec::new();
        let mut pending = vec![product];
        while let Some(part) = pending.pop() {
            if has_openings(part) || !self.climbed.insert(part.id()) {
                continue;
            }
            for whole in AGGREGATION.all_relating(part)? {
                if has_openings(whole) || (is(whole, "IfcAlignment") && is(part, "IfcAlignment")) {
                    wholes.push(whole);
                }
                pending.push(whole);
            }
        }
        Ok(wholes)
    }

    fn finish(&mut self) -> Result<()> {
        loop {
            while let Some(&instance) = self.order.get(self.examined) {
                self.examined += 1;
                self.examine(instance)?;
            }
            self.choose_relationships();
            if self.examined == self.order.len() {
                self.complete_inverses()?;
            }
            if self.examined == self.order.len() {
                return Ok(());
            }
        }
    }

    fn examine(&mut self, instance: Instance<'m>) -> Result<()> {
        if is(instance, "IfcProduct") {
            match parent(instance)? {
                Some(parent) if is_spatial(parent) => self.want(parent)?,
                Some(parent) => self.choose(parent),
                None => {}
            }
        } else if is(instance, "IfcTypeObject") {
            dependents(instance).into_iter().try_for_each(|port| self.want(port))?;
        } else if is(instance, "IfcGridPlacement") {
            self.want(grid_of(instance)?)?;
        }
        for reference in rt::references_from(instance) {
            let is_one_of_several =
                is_about(&reference) && slot_of(&reference).is_some_and(|it| it.ty().aggregate().is_some());
            if !is_one_of_several && !is_end(&reference) {
                self.want(reference.target)?;
            }
        }
        for reference in rt::references_to(instance) {
            self.consider_referrer(reference);
        }
        Ok(())
    }

    fn consider_referrer(&mut self, reference: Reference<'m>) {
        let source = reference.source;
        if self.has(source) {
            return;
        }
        if !is(source, "IfcRelationship") {
            // In IFC2X3, a document lists the references to it, and they would say nothing without it.
            let is_document =
                is(source, "IfcDocumentInformation") && is(reference.target, "IfcDocumentReference");
            if is_about(&reference) || is_document {
                self.choose(source);
            }
            return;
        }
        let is_related = slot_of(&reference).is_some_and(|slot| slot.name().starts_with("Related"));
        if !is_related && !is_end(&reference) {
            return;
        }
        if self.is_waiting.insert(source.id()) {
            self.waiting.push(source);
        }
        if is_related && is_any(source, &DESCRIBING) {
            let slots = rt::slots(source).iter();
            let relating = slots.into_iter().position(|slot| slot.name().starts_with("Relating"));
            let relating = relating.and_then(|position| rt::value_in(source, position).as_id());
            let relating = relating.and_then(|id| source.store().instance(id).ok());
            match relating {
                Some(product) if is(product, "IfcProduct") => {}
                // Such as a type or a system. A material or a set follows from the relationship.
                Some(description) if is(description, "IfcObjectDefinition") => self.choose(description),
                _ => self.choose(source),
            }
        }
    }

    fn choose_relationships(&mut self) {
        for relationship in std::mem::take(&mut self.waiting) {
            if self.has_its_ends(relationship) {
                self.choose(relationship);
            } else {
                self.waiting.push(relationship);
            }
        }
    }

    /// Whether something is chosen in each attribute that the relationship cannot do without.
    fn has_its_ends(&self, relationship: Instance<'m>) -> bool {
        let references = rt::references_from(relationship);
        let mut attributes = references.chunk_by(|one, other| one.slot == other.slot);
        attributes.all(|attribute| {
            let is_needed =
                slot_of(&attribute[0]).is_some_and(|it| !it.is_optional() || it.name().starts_with("Relat"));
            let will_be_there = |it: &Reference<'_>| self.has(it.target) || !(is_end(it) || is_about(it));
            !is_needed || attribute.iter().any(will_be_there)
        })
    }

    /// Gives each inverse that must have a member one.
    fn complete_inverses(&mut self) -> Result<()> {
        let unchecked = self.order[self.completed..].to_vec();
        self.completed = self.order.len();
        for instance in unchecked {
            for (_, mut members) in instance.inverses().filter(|(inverse, _)| is_mandatory(inverse)) {
                if members.clone().any(|member| self.has(member)) {
                    continue;
                }
                let Some(member) = members.next() else { continue };
                self.choose(member);
                for end in rt::references_from(member).into_iter().filter(is_end) {
                    self.want(end.target)?;
                }
            }
        }
        Ok(())
    }
}
