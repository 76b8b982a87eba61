//! Decides whether a change of type breaks the generated API or stored data.

use std::collections::BTreeSet;

use super::hierarchy::{Expanded, choices, expand};
use super::{Breaks, Comparison};
use crate::snapshot::{Bound, Definition, Level, Name, Snapshot, Type};

impl Comparison<'_> {
    /// What it breaks to have `new` where `old` was.
    pub fn retyping(&self, old: &Type, new: &Type) -> Breaks {
        let old = expand(self.old, old);
        let new = expand(self.new, new);
        let brings_rules =
            |name: &&Name| !old.through.contains(name) && !self.new.types[*name].where_rules.is_empty();
        let fits = old.levels.len() == new.levels.len()
            && old.levels.iter().zip(&new.levels).all(|(old, new)| level_fits(old, new))
            && width_fits(old.core.width, new.core.width)
            && self.base_fits(&old.core.base, &new.core.base)
            && !new.through.iter().any(brings_rules);
        Breaks { api: rust_type(self.old, &old) != rust_type(self.new, &new), data: !fits }
    }

    /// Whether a LIST, SET or BAG becomes an ARRAY, which has no `add_` and `remove_` methods.
    pub fn becomes_array(&self, old: &Type, new: &Type) -> bool {
        let is_array = |side, ty| expand(side, ty).levels.first().map(|level| level.keyword == "ARRAY");
        (is_array(self.old, old), is_array(self.new, new)) == (Some(false), Some(true))
    }

    /// Whether an index means another member than it did, because an ARRAY starts elsewhere.
    pub fn shifts_indices(&self, old: &Type, new: &Type) -> bool {
        let first_index = |level: Level| if level.keyword == "ARRAY" { level.lower } else { Bound::Fixed(1) };
        let mut levels = expand(self.old, old).levels.into_iter().zip(expand(self.new, new).levels);
        levels.any(|(old, new)| !first_index(old).matches(first_index(new)))
    }

    fn base_fits(&self, old: &Name, new: &Name) -> bool {
        let definitions = [(self.old, old), (self.new, new)]
            .map(|(side, name)| side.types.get(name).map(|it| &it.definition));
        match definitions {
            [Some(Definition::Enumeration(old)), Some(Definition::Enumeration(new))] => {
                BTreeSet::from_iter(old).is_subset(&BTreeSet::from_iter(new))
            }
            [Some(Definition::Select(_)), Some(Definition::Select(_))] => self.leaves_fit(old, new),
            // Inside a select, any other value is written with the name of its type.
            [Some(Definition::Select(_)), None] | [None, Some(Definition::Select(_))] => {
                self.holds_only_entities(old) && self.leaves_fit(old, new)
            }
            [None, None] if self.old.entities.contains_key(old) => self.leaves_fit(old, new),
            [None, None] => {
                old == new
                    || matches!(
                        (old.as_str(), new.as_str()),
                        ("INTEGER" | "REAL", "NUMBER") | ("BOOLEAN", "LOGICAL") | (_, "GENERIC")
                    )
            }
            _ => false,
        }
    }

    fn holds_only_entities(&self, old: &Name) -> bool {
        choices(self.old, old).leaves.into_iter().all(|leaf| self.old.entities.contains_key(leaf))
    }

    fn leaves_fit(&self, old: &Name, new: &Name) -> bool {
        let targets = choices(self.new, new).leaves;
        choices(self.old, old).leaves.into_iter().all(|leaf| self.is_taken(leaf, &targets))
    }

    /// Whether every value of an old entity or named type is one of the new targets.
    pub fn is_taken(&self, old: &Name, targets: &BTreeSet<&Name>) -> bool {
        if targets.contains(old) || !self.old.entities.contains_key(old) {
            return targets.contains(old);
        }
        let family = self.old_side.subtypes(old).iter().copied().chain([old]);
        let mut instantiable = family.filter(|name| !self.old.entities[*name].is_abstract);
        instantiable
            .all(|name| self.new_side.ancestry(name).iter().any(|ancestor| targets.contains(ancestor)))
    }
}

/// What tells Rust types apart: which levels have optional members, and what is innermost.
fn rust_type<'t>(
    snapshot: &Snapshot,
    ty: &Expanded<'t>,
) -> (Vec<bool>, Name, Option<std::mem::Discriminant<Definition>>) {
    let base = if ty.core.base.as_str() == "NUMBER" { Name::new("REAL") } else { ty.core.base.clone() };
    let kind = snapshot.types.get(&base).map(|named| std::mem::discriminant(&named.definition));
    (ty.levels.iter().map(|level| level.optional).collect(), base, kind)
}

/// The least and the greatest number of members.
pub(super) fn size(level: &Level) -> (Bound, Bound) {
    match (level.keyword, level.lower, level.upper) {
        ("ARRAY", Bound::Fixed(first), Bound::Fixed(last)) => {
            let size = Bound::Fixed(last.saturating_sub(first).saturating_add(1));
            (size, size)
        }
        (_, lower, upper) => (lower, upper),
    }
}

/// Whether the new least and greatest size let through all that the old did.
pub(super) fn size_fits(old: (Bound, Bound), new: (Bound, Bound)) -> bool {
    let lower_fits = match (old.0, new.0) {
        (Bound::Fixed(old), Bound::Fixed(new)) => new <= old,
        (old, new) => old.matches(new) || new == Bound::Fixed(0),
    };
    let upper_fits = match (old.1, new.1) {
        (Bound::Fixed(old), Bound::Fixed(new)) => new >= old,
        (old, new) => old.matches(new) || new == Bound::Open,
    };
    lower_fits && upper_fits
}

fn level_fits(old: &Level, new: &Level) -> bool {
    let is_unique = |level: &Level| level.unique || level.keyword == "SET";
    let is_ordered = |level: &Level| matches!(level.keyword, "ARRAY" | "LIST");
    size_fits(size(old), size(new))
        && (is_unique(old) || !is_unique(new))
        && (is_ordered(new) || !is_ordered(old))
        && (new.optional || !old.optional)
}

fn width_fits(old: Option<(Bound, bool)>, new: Option<(Bound, bool)>) -> bool {
    let lengths = |width| match width {
        None => (Bound::Fixed(0), Bound::Open),
        Some((limit, is_fixed)) => (if is_fixed { limit } else { Bound::Fixed(0) }, limit),
    };
    size_fits(lengths(old), lengths(new))
}
