//! Compares the flattened attributes of one entity.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use super::compatibility::{size, size_fits};
use super::flat::{Clause, Effective, Flat, Key};
use super::methods::{self, Methods};
use super::{Breaks, Change, Comparison, Rule, paired};
use crate::snapshot::{Bound, Name, Path};

/// A change as one entity sees it, before it is traced to where it is declared.
pub(super) struct MemberChange<'a> {
    pub clause: Clause,
    pub name: &'a Name,
    pub old: Option<Effective<'a>>,
    pub new: Option<Effective<'a>>,
    /// It has no subject yet.
    pub change: Change,
}

fn change(rule: Rule, breaks: Breaks) -> Change {
    Change::new(rule, "", breaks)
}

impl<'a> Comparison<'a> {
    pub(super) fn member_changes(&self, entity: &Name) -> Vec<MemberChange<'a>> {
        let mut before = Flat::of(&self.old_side, entity);
        let after = Flat::of(&self.new_side, entity);
        follow_renames(&mut before, &after);
        let reordered = reordered_arguments(&before, &after);
        // Most entities have no change, and need neither.
        let old_methods = LazyCell::new(|| Methods::of(&self.old_side, entity, &before));
        let new_methods = LazyCell::new(|| Methods::of(&self.new_side, entity, &after));
        let mut changes = Vec::new();
        for (key, (old, new)) in paired(&before.members, &after.members) {
            let Key { clause, name, .. } = *key;
            let found = match (old, new) {
                (Some(old), Some(new)) => {
                    let mut found = self.differences(clause, old, new);
                    if (!found.is_empty() || old.holder != new.holder)
                        && methods::are_moved(clause, (old, &old_methods), (new, &new_methods))
                    {
                        add_moved_methods(&mut found, clause, old, new);
                    }
                    let breaks = Breaks { api: reordered.contains(key), data: true };
                    found.extend(shift(clause, old, new, breaks));
                    found
                }
                (Some(old), None) => vec![removal(clause).was(old)],
                (None, Some(new)) => vec![addition(clause, new).now(new)],
                (None, None) => Vec::new(),
            };
            for change in found {
                changes.push(MemberChange { clause, name, old: old.copied(), new: new.copied(), change });
            }
        }
        changes
    }

    /// All but a shift of its position.
    fn differences(&self, clause: Clause, old: &Effective<'_>, new: &Effective<'_>) -> Vec<Change> {
        let mut changes = Vec::new();
        if old.declarer != new.declarer {
            changes.push(change(clause.pick(MOVED), Breaks::NOTHING).was(old.declarer).now(new.declarer));
        }
        if old.name != new.name {
            // A supertype's getter is still found under the old name, but its setters are not.
            let api = clause == Clause::Explicit && !methods::are_named_alike(old, new);
            changes.push(
                change(Rule::AttributeRenamed, Breaks { api, data: false }).was(old.name).now(new.name),
            );
        }
        let shown = |change: Change| change.was(old).now(new);
        if clause == Clause::Inverse {
            changes.extend(inverse_change(old, new).map(shown));
            return changes;
        }
        changes.extend(self.type_change(clause, old, new).map(shown));
        changes.extend(match (old.value(), new.value()) {
            (Some(before), Some(after)) => {
                (!before.matches(after)).then(|| value_change(old, new).noting_defects(before, after))
            }
            (None, Some(_)) => Some(change(Rule::AttributeMadeDerived, Breaks::BOTH)),
            (Some(_), None) => Some(change(Rule::AttributeMadeExplicit, Breaks::BOTH)),
            (None, None) if old.optional == new.optional => None,
            (None, None) if new.optional => Some(shown(change(Rule::AttributeMadeOptional, Breaks::API))),
            (None, None) => Some(shown(change(Rule::AttributeMadeMandatory, Breaks::BOTH))),
        });
        changes
    }

    fn type_change(&self, clause: Clause, old: &Effective<'_>, new: &Effective<'_>) -> Option<Change> {
        if old.ty.matches(new.ty) {
            return None;
        }
        let rule = match (clause, old.ty.has_shape_of(new.ty)) {
            (Clause::Explicit, true) => Rule::AttributeBoundsChanged,
            (Clause::Explicit, false) => Rule::AttributeRetyped,
            (_, true) => Rule::DerivedBoundsChanged,
            (_, false) => Rule::DerivedRetyped,
        };
        let breaks = self.retyping(old.ty, new.ty);
        let is_stored = old.value().is_none();
        let api = breaks.api || is_stored && self.becomes_array(old.ty, new.ty);
        Some(change(rule, Breaks { api, data: breaks.data && is_stored }))
    }
}

const MOVED: [Rule; 3] = [Rule::AttributeMoved, Rule::DerivedMoved, Rule::InverseMoved];

/// Marks an attribute's first change as breaking the API. If it has none, then a redeclaration has moved.
fn add_moved_methods(changes: &mut Vec<Change>, clause: Clause, old: &Effective<'_>, new: &Effective<'_>) {
    match changes.first_mut() {
        Some(first) => first.breaks.api = true,
        None => changes.push(change(clause.pick(MOVED), Breaks::API).was(old.holder).now(new.holder)),
    }
}

fn shift(clause: Clause, old: &Effective<'_>, new: &Effective<'_>, breaks: Breaks) -> Option<Change> {
    let is_shifted = clause == Clause::Explicit && old.position != new.position;
    is_shifted.then(|| change(Rule::AttributeShifted, breaks).was(old.position).now(new.position))
}

fn value_change(old: &Effective<'_>, new: &Effective<'_>) -> Change {
    let path = |it: &Effective<'_>| Path { owner: it.holder.clone(), name: it.member.name.clone() };
    Change { derived_at: Some([path(old), path(new)]), ..change(Rule::DerivedValueChanged, Breaks::NOTHING) }
}

impl Clause {
    fn pick(self, [explicit, derive, inverse]: [Rule; 3]) -> Rule {
        match self {
            Self::Explicit => explicit,
            Self::Derive => derive,
            Self::Inverse => inverse,
        }
    }
}

fn addition(clause: Clause, new: &Effective<'_>) -> Change {
    match clause {
        // Even an optional last argument has to be written.
        Clause::Explicit => change(Rule::AttributeAdded, Breaks { api: new.is_required(), data: true }),
        Clause::Derive => change(Rule::DerivedAdded, Breaks::NOTHING),
        Clause::Inverse => {
            change(Rule::InverseAdded, Breaks { api: false, data: cardinality(new) != ANY_NUMBER })
        }
    }
}

fn removal(clause: Clause) -> Change {
    let rule = clause.pick([Rule::AttributeRemoved, Rule::DerivedRemoved, Rule::InverseRemoved]);
    change(rule, Breaks { api: true, data: clause == Clause::Explicit })
}

const ANY_NUMBER: (Bound, Bound) = (Bound::Fixed(0), Bound::Open);

fn cardinality(inverse: &Effective<'_>) -> (Bound, Bound) {
    inverse.ty.levels.first().map_or((Bound::Fixed(1), Bound::Fixed(1)), size)
}

fn inverse_change(old: &Effective<'_>, new: &Effective<'_>) -> Option<Change> {
    let has_same_forward = old.forward().map(|it| &it.name) == new.forward().map(|it| &it.name);
    let is_bag = |inverse: &Effective<'_>| inverse.ty.levels.iter().any(|level| level.keyword == "BAG");
    if old.ty.matches(new.ty) && has_same_forward {
        return None;
    }
    let before = cardinality(old);
    let after = cardinality(new);
    // The getter gives one instance, an option or an iterator.
    let getter = |(lower, upper): (Bound, Bound)| (upper == Bound::Fixed(1)).then_some(lower == upper);
    let api = old.ty.base != new.ty.base || getter(before) != getter(after);
    Some(if old.ty.base == new.ty.base && has_same_forward && is_bag(old) == is_bag(new) {
        change(Rule::InverseBoundsChanged, Breaks { api, data: !size_fits(before, after) })
    } else {
        change(Rule::InverseRetyped, Breaks { api, data: after != ANY_NUMBER })
    })
}

/// Gives an old attribute the key of the new one that is the same under another name.
fn follow_renames<'a>(before: &mut Flat<'a>, after: &Flat<'a>) {
    let come = Vec::from_iter(after.members.iter().filter(|(key, _)| !before.members.contains_key(key)));
    let mut by_declaration = BTreeMap::from_iter(
        come.iter().map(|(key, new)| ((key.clause, new.declarer, new.first_name), **key)),
    );
    let explicit = come.iter().filter(|(key, _)| key.clause == Clause::Explicit);
    let by_position = BTreeMap::from_iter(explicit.map(|(key, new)| (new.position, **key)));
    let gone = Vec::from_iter(before.members.keys().copied().filter(|key| !after.members.contains_key(key)));
    for key in gone {
        let old = before.members[&key];
        // A record knows attributes by position, so one that comes in another's place, with its type, is that one.
        let takes_its_place = |new_key: &Key<'a>| {
            let new = &after.members[new_key];
            key.clause == Clause::Explicit && old.declarer == new.declarer && old.ty.matches(new.ty)
        };
        let redeclared = by_declaration.remove(&(key.clause, old.declarer, old.first_name));
        let new_key = redeclared.or_else(|| by_position.get(&old.position).copied().filter(takes_its_place));
        if let Some(new_key) = new_key.filter(|new_key| !before.members.contains_key(new_key)) {
            before.members.remove(&key);
            before.members.insert(new_key, old);
        }
    }
}

/// The arguments of the builder that have changed places with each other.
fn reordered_arguments<'a>(before: &Flat<'a>, after: &Flat<'a>) -> BTreeSet<Key<'a>> {
    let is_argument = |key: &Key<'a>| {
        [before, after].iter().all(|flat| flat.members.get(key).is_some_and(Effective::is_required))
    };
    let [old, new] = [before, after].map(|flat| flat.record().into_iter().filter(is_argument));
    old.zip(new).filter(|(old, new)| old != new).map(|(old, _)| old).collect()
}
