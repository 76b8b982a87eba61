//! Whether the schema allows an instance of a shape (ISO 10303-11, annex B).

use super::Shape;
use crate::reflect::{Constraint, Entity};

/// Why no instance may have a shape.
#[derive(Clone)]
pub(crate) struct NotInstantiable {
    /// The entity that forbids it.
    pub entity: &'static Entity,
    pub reason: String,
}

fn names<'a>(entities: impl IntoIterator<Item = &'a &'static Entity>, joint: &str) -> String {
    entities.into_iter().map(|entity| entity.name()).collect::<Vec<_>>().join(joint)
}

impl Shape {
    pub(super) fn broken_constraint(&self) -> Option<NotInstantiable> {
        if let Some(&entity) = self.leaves.iter().find(|leaf| leaf.is_abstract()) {
            let reason = format!("{entity} is abstract: only its subtypes can have instances");
            return Some(NotInstantiable { entity, reason });
        }
        if let Some(stray) = self.stray_leaf() {
            let entity = self.leaves[0];
            let reason = format!("no inheritance joins {entity} and {stray}, so they cannot be one instance");
            return Some(NotInstantiable { entity, reason });
        }
        self.ancestry.iter().find_map(|&entity| {
            let reason = entity.constraints().iter().find_map(|&it| self.breach_of(it, entity))?;
            Some(NotInstantiable { entity, reason })
        })
    }

    /// A leaf that no inheritance joins to the first.
    fn stray_leaf(&self) -> Option<&'static Entity> {
        let (first, others) = self.leaves.split_first().filter(|(_, others)| !others.is_empty())?;
        let mut apart = others.to_vec();
        let mut joined = vec![*first];
        while let Some(leaf) = joined.pop() {
            let roots = || leaf.ancestry().iter().filter(|entity| entity.supertypes().is_empty());
            joined.extend(apart.extract_if(.., |other| roots().any(|root| other.is_a(root))));
        }
        apart.first().copied()
    }

    /// How the shape breaks a constraint on the subtypes of `entity`, if it does.
    fn breach_of(&self, constraint: Constraint, entity: &Entity) -> Option<String> {
        let has_any = |group: &[&Entity]| group.iter().any(|member| self.is_a(member));
        match constraint {
            Constraint::OneOf(groups) if groups.iter().filter(|group| has_any(group)).count() > 1 => {
                let rivals = groups.iter().copied().flatten().filter(|member| self.is_a(member));
                Some(format!("{} exclude each other, as ONEOF subtypes of {entity}", names(rivals, " and ")))
            }
            Constraint::AllOrNone(groups) if groups.iter().any(|group| has_any(group)) => {
                let lacking = names(*groups.iter().find(|group| !has_any(group))?, " or ");
                Some(format!("by the AND in the subtypes of {entity}, it must also be {lacking}"))
            }
            Constraint::TotalOver(group) if !has_any(group) => {
                Some(format!("every {entity} must be {}", names(group, " or ")))
            }
            _ => None,
        }
    }
}
