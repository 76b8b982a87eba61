//! Finds what goes with some instances. It visits only them and their neighbours, never the whole model.

use std::iter::Peekable;

use ifc_runtime::__toolkit::{self as rt, Reference};
use ifc_runtime::{Instance, InstanceId, Instances, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::set::InstanceSet;
use crate::access::{is, is_any, one, slot};
use crate::dependents::dependents;
use crate::usage::{is_about, is_mandatory, is_use, slot_of};

type Users<'m> = Peekable<Box<dyn Iterator<Item = Reference<'m>> + 'm>>;

/// An attribute of an instance.
type Place = (InstanceId, Option<usize>);

fn place_of(reference: &Reference<'_>) -> Place {
    (reference.source.id(), reference.slot)
}

#[derive(Default)]
pub struct Planner<'m> {
    doomed: InstanceSet,
    /// The same, in the order in which they were found.
    order: Vec<Instance<'m>>,
    /// Those that have not been looked into. The latest comes first, while its neighbours are in the cache.
    pending: Vec<Instance<'m>>,
    /// Those whose referrers will refer to something else, and lose nothing.
    replaced: FxHashSet<InstanceId>,
    /// For an instance that has lost a user, its references from the first on that may still count.
    users: FxHashMap<InstanceId, Users<'m>>,
    /// For a mandatory inverse that has lost a member, by instance and name, those from the first on that may stay.
    members: FxHashMap<(InstanceId, &'static str), Peekable<Instances<'m>>>,
    /// Whether what a property's value refers to stays, even if nothing else uses it.
    spares_values: bool,
    /// The attributes that will be overwritten.
    overwritten: FxHashSet<Place>,
    lost_members: FxHashMap<Place, usize>,
    /// References to what goes, whose source can do without.
    losses: Vec<Reference<'m>>,
    /// References to what goes, whose source cannot do without, and must itself prove unused.
    needs: Vec<Reference<'m>>,
}

impl<'m> Planner<'m> {
    /// For an edit of a property: a material or a document that was its value is the user's.
    pub fn sparing_values() -> Self {
        Self { spares_values: true, ..Self::default() }
    }

    pub fn goes(&self, instance: Instance<'_>) -> bool {
        self.doomed.contains(instance)
    }

    pub fn doomed(&self) -> &[Instance<'m>] {
        &self.order
    }

    /// The references that instances which stay will lose.
    pub fn losses(&self) -> impl Iterator<Item = Reference<'m>> {
        self.losses.iter().copied().filter(|loss| !self.goes(loss.source))
    }

    pub fn remove(&mut self, instance: Instance<'m>) {
        if self.doomed.insert(instance) {
            self.order.push(instance);
            self.pending.push(instance);
        }
    }

    /// Something else will take its place.
    pub fn replace(&mut self, instance: Instance<'m>) {
        self.replaced.insert(instance.id());
        self.remove(instance);
    }

    /// Removes it if nothing that stays uses it. Products go only when they are told to.
    pub fn remove_if_unused(&mut self, instance: Instance<'m>) {
        if !self.goes(instance)
            && !is_any(instance, &["IfcProduct", "IfcProject", "IfcContext"])
            && !self.is_used(instance)
        {
            self.remove(instance);
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        while let Some(instance) = self.pending.pop() {
            self.examine(instance)?;
        }
        match self.needs.iter().find(|need| !self.goes(need.source)) {
            Some(need) => {
                let attribute = slot_of(need).map_or("", |slot| slot.name());
                Err(rt::refused(
                    need.source,
                    attribute,
                    format!("it stays, and needs {}, which would go", rt::brief(need.target)),
                ))
            }
            None => Ok(()),
        }
    }

    fn examine(&mut self, instance: Instance<'m>) -> Result<()> {
        if is_any(instance, &["IfcProduct", "IfcTypeObject"]) {
            for dependent in dependents(instance) {
                self.remove(dependent);
            }
        }
        if !self.replaced.contains(&instance.id()) {
            for reference in rt::references_to(instance) {
                self.lose(reference)?;
            }
        }
        for reference in rt::references_from(instance) {
            self.release(reference);
        }
        Ok(())
    }

    /// The reference goes with its source.
    fn release(&mut self, reference: Reference<'m>) {
        let target = reference.target;
        let is_spared = self.spares_values && is(reference.source, "IfcPropertyReferenceValue");
        if self.goes(target) || is_spared {
            return;
        }
        if self.leaves_incomplete(&reference) {
            self.remove(target);
        } else if is_use(&reference) {
            self.remove_if_unused(target);
        }
    }

    /// Whether the target has lost the last member of an inverse that must have one.
    fn leaves_incomplete(&mut self, reference: &Reference<'m>) -> bool {
        let target = reference.target;
        let feeds = slot_of(reference).map_or(&[][..], |slot| slot.feeds());
        for inverse in feeds.iter().filter(|it| is_mandatory(it) && target.is_a(it.declared_by())) {
            let all_members = || rt::members_of(target, inverse).peekable();
            let members = self.members.entry((target.id(), inverse.name())).or_insert_with(all_members);
            while members.next_if(|member| self.doomed.contains(*member)).is_some() {}
            if members.peek().is_none() {
                return true;
            }
        }
        false
    }

    /// Each reference is passed over once, so an instance with many users costs no more than their number.
    fn is_used(&mut self, instance: Instance<'m>) -> bool {
        let all_users = || (Box::new(rt::references_to(instance)) as Box<dyn Iterator<Item = _>>).peekable();
        let mut users = self.users.remove(&instance.id()).unwrap_or_else(all_users);
        let counts = |user: &Reference<'_>| {
            !self.goes(user.source) && !self.overwritten.contains(&place_of(user)) && is_use(user)
        };
        while users.next_if(|user| !counts(user)).is_some() {}
        let is_used = users.peek().is_some();
        if is_used {
            self.users.insert(instance.id(), users);
        }
        is_used
    }

    /// The reference goes with its target.
    fn lose(&mut self, reference: Reference<'m>) -> Result<()> {
        let source = reference.source;
        if self.goes(source) || self.overwritten.contains(&place_of(&reference)) {
            return Ok(());
        }
        let Some((position, slot)) = reference.slot.zip(slot_of(&reference)) else {
            self.losses.push(reference);
            return Ok(());
        };
        let is_end = is(source, "IfcRelationship") && slot.name().starts_with("Relat");
        let is_purpose = is_end || is_about(&reference);
        let members_left = rt::len_in(source, position).map_or(0, |len| {
            let lost = self.lost_members.entry(place_of(&reference)).or_default();
            *lost += reference.count;
            len.saturating_sub(*lost)
        });
        let (fewest, _) = slot.ty().aggregate().map_or((1, None), |aggregate| aggregate.size_bounds());
        let can_be_without = !is_purpose && (slot.is_optional() || fewest == 0);
        let can_bear_it = if members_left == 0 { can_be_without } else { members_left >= fewest };
        let is_shape = !is_purpose && is_any(source, &["IfcRepresentation", "IfcRepresentationItem"]);
        if can_bear_it && !is_shape {
            self.losses.push(reference);
            if slot.name() == "PlacementRelTo" {
                self.overwrite_axes(source)?;
            }
        } else if is_purpose || is(source, "IfcRelationship") {
            self.remove(source);
        } else {
            self.needs.push(reference);
        }
        Ok(())
    }

    /// A placement that loses the one it is given in gets new axes, which keep it where it is.
    fn overwrite_axes(&mut self, placement: Instance<'m>) -> Result<()> {
        self.overwritten.insert((placement.id(), slot(placement, "RelativePlacement")));
        if let Some(axes) = one(placement, "RelativePlacement")? {
            self.remove_if_unused(axes);
        }
        Ok(())
    }
}
