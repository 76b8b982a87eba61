//! Compares two tables of one release.

use std::collections::BTreeSet;

use ifc_codegen::diff::{Breaks, Change, Rule};

use super::Table;
use super::table::{Member, Set};

const NOTHING: Breaks = Breaks { api: false, data: false };

/// `all_new` are the new tables of every release, any of which can keep a key alive.
pub fn changes<'a>(
    old: &Table,
    new: Option<&Table>,
    all_new: impl Iterator<Item = &'a Table>,
) -> Vec<Change> {
    let all_new: Vec<_> = all_new.collect();
    let new_names = new.into_iter().flat_map(|new| new.sets.keys());
    let mut changes = Vec::new();
    for name in BTreeSet::from_iter(old.sets.keys().chain(new_names)) {
        let namesakes: Vec<_> = all_new.iter().filter_map(|table| table.sets.get(name)).collect();
        match (old.sets.get(name), new.and_then(|new| new.sets.get(name))) {
            (Some(old), Some(new)) => compare_sets(name, old, new, &namesakes, &mut changes),
            (Some(old), None) => {
                let is_kept = |member: &String| namesakes.iter().any(|set| set.members.contains_key(member));
                let breaks =
                    Breaks { api: namesakes.is_empty() || !old.members.keys().all(is_kept), data: true };
                changes.push(change(Rule::PsetRemoved, name, breaks, Some(old), None));
            }
            (None, new) => changes.push(change(Rule::PsetAdded, name, NOTHING, None, new)),
        }
    }
    changes
}

fn change<T: ToString>(
    rule: Rule,
    subject: &str,
    breaks: Breaks,
    old: Option<&T>,
    new: Option<&T>,
) -> Change {
    let old = old.map(T::to_string);
    let new = new.map(T::to_string);
    Change::between(rule, subject, breaks, old.as_deref(), new.as_deref())
}

/// An empty list allows anything.
fn allows_no_less(old: &[String], new: &[String]) -> bool {
    new.is_empty() || (!old.is_empty() && old.iter().all(|allowed| new.contains(allowed)))
}

fn compare_sets(name: &str, old: &Set, new: &Set, namesakes: &[&Set], changes: &mut Vec<Change>) {
    let is_same_kind = old.holds == new.holds && old.driven_by == new.driven_by;
    if !is_same_kind || old.classes != new.classes {
        let breaks =
            Breaks { api: false, data: !is_same_kind || !allows_no_less(&old.classes, &new.classes) };
        changes.push(change(Rule::PsetChanged, name, breaks, Some(old), Some(new)));
    }
    for path in BTreeSet::from_iter(old.members.keys().chain(new.members.keys())) {
        let before = old.members.get(path);
        let after = new.members.get(path);
        let (rule, breaks) = match (before, after) {
            _ if before == after => continue,
            (Some(before), Some(after)) => (Rule::PsetMemberChanged, breaks_of(before, after)),
            (Some(_), None) => {
                let is_kept = namesakes.iter().any(|set| set.members.contains_key(path));
                (Rule::PsetMemberRemoved, Breaks { api: !is_kept, data: true })
            }
            (None, _) => (Rule::PsetMemberAdded, NOTHING),
        };
        changes.push(change(rule, &format!("{name}.{path}"), breaks, before, after));
    }
}

fn breaks_of(old: &Member, new: &Member) -> Breaks {
    let is_retyped = old.kind != new.kind || old.measure != new.measure;
    let allows_less = old.second_measure != new.second_measure || !allows_no_less(&old.values, &new.values);
    Breaks { api: is_retyped, data: is_retyped || allows_less }
}
