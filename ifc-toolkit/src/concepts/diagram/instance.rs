//! An instance with its neighbours.

use ifc_runtime::{__toolkit as rt, Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arrow, Diagram, Row, Style};

/// More than this cannot be read, and Mermaid refuses 500 arrows. What is left out is counted in a box.
const MOST_INSTANCES: usize = 100;
const MOST_NEIGHBOURS: usize = 25;

/// The attributes that have a value and lead to no instance.
fn values(instance: Instance<'_>) -> Vec<Row> {
    let references: FxHashSet<_> = rt::references_from(instance).iter().filter_map(|it| it.slot).collect();
    let mut rows = Vec::new();
    for (position, (slot, value)) in instance.attributes().enumerate() {
        let detail = match value.untyped() {
            Value::Unset | Value::Derived => continue,
            _ if references.contains(&position) => continue,
            Value::Text(text) => format!("'{text}'"),
            other => other.to_string(),
        };
        rows.push(Row { name: slot.name().to_owned(), detail, is_used: true });
    }
    rows
}

/// The instances that it refers to, and then those that refer to it, once each.
fn neighbours(instance: Instance<'_>) -> Vec<Instance<'_>> {
    let mut seen = FxHashSet::default();
    instance.references().chain(instance.referrers()).filter(|&it| seen.insert(it)).collect()
}

/// The attribute, with the inverses that the reference is a member of.
fn label(reference: &rt::Reference<'_>) -> String {
    let Some(position) = reference.slot else { return "(surplus)".to_owned() };
    let slot = &rt::slots(reference.source)[position];
    let fed = slot.feeds().iter().filter(|inverse| reference.target.is_a(inverse.declared_by()));
    match fed.map(|inverse| inverse.name()).collect::<Vec<_>>().join(", ") {
        inverses if inverses.is_empty() => slot.name().to_owned(),
        inverses => format!("{} (inverse: {inverses})", slot.name()),
    }
}

impl Diagram {
    /// An instance, and those within `depth` references of it in either direction. It has at most 100 instances,
    /// and 25 new ones from each; a box counts those that are left out.
    pub fn of_instance(instance: Instance<'_>, depth: usize) -> Self {
        let mut diagram = Self { title: rt::brief(instance), ..Self::default() };
        let start = diagram.add_frame(rt::brief(instance), Style::Start, values(instance));
        let mut frames = FxHashMap::from_iter([(instance, start)]);
        // Each with its distance, the nearest first.
        let mut drawn = vec![(instance, 0)];
        let mut next = 0;
        while let Some(&(current, distance)) = drawn.get(next).filter(|(_, distance)| *distance < depth) {
            next += 1;
            let mut new = neighbours(current);
            new.retain(|neighbour| !frames.contains_key(neighbour));
            let room = MOST_NEIGHBOURS.min(MOST_INSTANCES - drawn.len());
            for &neighbour in new.iter().take(room) {
                frames.insert(
                    neighbour,
                    diagram.add_frame(rt::brief(neighbour), Style::Entity, values(neighbour)),
                );
                drawn.push((neighbour, distance + 1));
            }
            if new.len() > room {
                let to = diagram.add_frame(format!("{} more", new.len() - room), Style::Aside, Vec::new());
                diagram.arrows.push(Arrow {
                    from: frames[&current],
                    row: None,
                    to,
                    label: "neighbours".to_owned(),
                });
            }
        }
        for (source, _) in drawn {
            let mut seen = FxHashSet::default();
            for reference in rt::references_from(source) {
                let Some(&to) = frames.get(&reference.target) else { continue };
                if seen.insert((reference.slot, to)) {
                    diagram.arrows.push(Arrow {
                        from: frames[&source],
                        row: None,
                        to,
                        label: label(&reference),
                    });
                }
            }
        }
        diagram
    }
}
