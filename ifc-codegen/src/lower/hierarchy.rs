//! Links entities to their supertypes and subtypes, and finds cycles.

use std::collections::{HashMap, HashSet};

use super::Lowerer;
use super::limits::{MAX_ATTRIBUTES, MAX_FLATTENED, MAX_INHERITANCE_DEPTH, MAX_SUPERTYPES};
use crate::ir::EntityId;

/// How many entities of a cycle its message names.
const MAX_CYCLE_SHOWN: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    /// On the path that is being followed, at this position.
    Open(usize),
    Done,
}

/// An entity on the path that is being followed.
#[derive(Clone, Copy)]
struct Step {
    id: EntityId,
    /// The position of the supertype to follow next.
    next: usize,
}

impl Lowerer<'_> {
    /// Returns the entities with each after its supertypes, or nothing if they are beyond a limit.
    pub(super) fn link_hierarchy(&mut self) -> Option<Vec<EntityId>> {
        for id in self.schema.entity_ids() {
            self.resolve_supertypes(id);
        }
        let order = self.sort_and_cut_cycles();
        let mut depths = vec![0; order.len()];
        let mut flattened = 0;
        for &id in &order {
            let supertypes = &self.schema[id].supertypes;
            depths[id.0] = supertypes.iter().map(|supertype| depths[supertype.0] + 1).max().unwrap_or(0);
            self.lacks_supertype[id.0] |=
                supertypes.iter().any(|supertype| self.lacks_supertype[supertype.0]);
            let mut seen = HashSet::new();
            let inherited = supertypes.iter().flat_map(|&supertype| &self.schema[supertype].ancestry);
            self.schema.entities[id.0].ancestry =
                inherited.copied().filter(|&it| seen.insert(it)).chain([id]).collect();
            if let Some(message) = self.excess(id, depths[id.0], &mut flattened) {
                let declared = &self.declarations.entities[id.0];
                self.error(declared.scope, declared.syntax.name.span, message);
                return None;
            }
        }
        for id in self.schema.entity_ids() {
            for supertype in self.schema[id].supertypes.clone() {
                self.schema.entities[supertype.0].subtypes.push(id);
            }
        }
        Some(order)
    }

    /// For each entity, the first of those that inheritance joins it to. Only they can share an instance.
    pub(super) fn families(&self) -> Vec<EntityId> {
        let mut families = vec![None; self.schema.entities.len()];
        for first in self.schema.entity_ids() {
            let mut pending = vec![first];
            while let Some(id) = pending.pop() {
                if families[id.0].is_none() {
                    families[id.0] = Some(first);
                    pending.extend(self.schema[id].supertypes.iter().chain(&self.schema[id].subtypes));
                }
            }
        }
        families.into_iter().flatten().collect()
    }

    fn resolve_supertypes(&mut self, id: EntityId) {
        let declared = &self.declarations.entities[id.0];
        let mut listed = HashMap::new();
        for name in &declared.syntax.subtype_of {
            let Some(supertype) = self.entity(declared.scope, name) else {
                self.lacks_supertype[id.0] = true;
                continue;
            };
            if let Some(first) = listed.insert(supertype, name.span) {
                let first = self.scopes.place(declared.scope, first);
                self.error(declared.scope, name.span, format!("`{}` is listed twice", name.text))
                    .first_at(first);
            } else {
                self.schema.entities[id.0].supertypes.push(supertype);
            }
        }
    }

    /// A depth-first walk with a stack of its own, since the depth is not yet known to be small.
    fn sort_and_cut_cycles(&mut self) -> Vec<EntityId> {
        let mut visits = vec![Visit::NotYet; self.schema.entities.len()];
        let mut order = Vec::new();
        for start in self.schema.entity_ids() {
            if visits[start.0] != Visit::NotYet {
                continue;
            }
            let mut path = vec![Step { id: start, next: 0 }];
            while let Some(&Step { id, next }) = path.last() {
                let top = path.len() - 1;
                visits[id.0] = Visit::Open(top);
                let Some(&supertype) = self.schema[id].supertypes.get(next) else {
                    visits[id.0] = Visit::Done;
                    order.push(id);
                    path.pop();
                    continue;
                };
                match visits[supertype.0] {
                    Visit::NotYet => path.push(Step { id: supertype, next: 0 }),
                    Visit::Done => path[top].next += 1,
                    Visit::Open(position) => {
                        self.report_cycle(id, &path[position..]);
                        self.schema.entities[id.0].supertypes.remove(next);
                        self.lacks_supertype[id.0] = true;
                    }
                }
            }
        }
        order
    }

    fn report_cycle(&mut self, id: EntityId, cycle: &[Step]) {
        let mut names = vec![self.name_of(id)];
        names.extend(cycle.iter().take(MAX_CYCLE_SHOWN).map(|step| self.name_of(step.id)));
        names.extend((cycle.len() > MAX_CYCLE_SHOWN).then_some("..."));
        let message = format!("`{}` inherits from itself: {}", names[0], names.join(" -> "));
        let declared = &self.declarations.entities[id.0];
        self.error(declared.scope, declared.syntax.name.span, message);
    }

    /// The limit that an entity passes, if any, before memory is spent on its attributes.
    fn excess(&self, id: EntityId, depth: usize, flattened: &mut usize) -> Option<String> {
        let name = self.name_of(id);
        let ancestry = &self.schema[id].ancestry;
        let mut counts = [("attributes", 0), ("derived attributes", 0), ("inverses", 0)];
        for ancestor in ancestry {
            let syntax = self.declarations.entities[ancestor.0].syntax;
            counts[0].1 += syntax.attributes.len();
            counts[1].1 += syntax.derived.len();
            counts[2].1 += syntax.inverses.len();
        }
        *flattened += ancestry.len() - 1 + counts.iter().map(|(_, count)| count).sum::<usize>();
        if depth > MAX_INHERITANCE_DEPTH {
            Some(format!("`{name}` has more than {MAX_INHERITANCE_DEPTH} levels of supertypes"))
        } else if ancestry.len() - 1 > MAX_SUPERTYPES {
            Some(format!("`{name}` has more than {MAX_SUPERTYPES} supertypes"))
        } else if let Some((kind, _)) = counts.iter().find(|(_, count)| *count > MAX_ATTRIBUTES) {
            Some(format!("`{name}` has more than {MAX_ATTRIBUTES} {kind}"))
        } else if *flattened > MAX_FLATTENED {
            Some(format!(
                "with `{name}`, the entities have more than {MAX_FLATTENED} supertypes and attributes in all"
            ))
        } else {
            None
        }
    }
}
