//! Reading by name, where an entity or an attribute that the release lacks is simply absent.
//!
//! Names are spelt exactly as the schema has them. A faulty value is an error, as it is for a getter.

use ifc_runtime::__toolkit::{self as rt, Checked};
use ifc_runtime::{Instance, Result, Store, Value};
use rustc_hash::FxHashSet;

pub fn is(instance: Instance<'_>, entity: &str) -> bool {
    rt::ancestry(instance).iter().any(|it| it.name() == entity)
}

pub fn is_any(instance: Instance<'_>, entities: &[&str]) -> bool {
    entities.iter().any(|entity| is(instance, entity))
}

/// Fails unless it is of this entity.
pub fn expect<'m>(instance: Instance<'m>, entity: &'static str) -> Result<Instance<'m>> {
    if is(instance, entity) { Ok(instance) } else { Err(rt::wrong_entity(instance, entity)) }
}

pub fn all<'m>(store: &'m Store, entity: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    store.schema().entity(entity).into_iter().flat_map(|entity| store.instances_of(entity))
}

pub fn slot(instance: Instance<'_>, attribute: &str) -> Option<usize> {
    rt::slots(instance).iter().position(|slot| slot.name() == attribute)
}

pub fn has(instance: Instance<'_>, attribute: &str) -> bool {
    slot(instance, attribute).is_some()
}

/// The number of members of an aggregate, without reading them.
pub fn len(instance: Instance<'_>, attribute: &str) -> usize {
    slot(instance, attribute).and_then(|slot| rt::len_in(instance, slot)).unwrap_or(0)
}

pub fn text<'m>(instance: Instance<'m>, attribute: &str) -> Result<Option<&'m str>> {
    Ok(Checked::attribute(instance, attribute)?.and_then(Checked::text))
}

pub fn item<'m>(instance: Instance<'m>, attribute: &str) -> Result<Option<&'m str>> {
    Ok(Checked::attribute(instance, attribute)?.and_then(Checked::item))
}

pub fn number(instance: Instance<'_>, attribute: &str) -> Result<Option<f64>> {
    Ok(Checked::attribute(instance, attribute)?.and_then(Checked::number))
}

pub fn numbers(instance: Instance<'_>, attribute: &str) -> Result<Vec<f64>> {
    Ok(members(instance, attribute)?.filter_map(Checked::number).collect())
}

pub fn value(instance: Instance<'_>, attribute: &str) -> Result<Value> {
    Ok(Checked::attribute(instance, attribute)?.map_or(Value::Unset, Checked::to_value))
}

pub fn one<'m>(instance: Instance<'m>, attribute: &str) -> Result<Option<Instance<'m>>> {
    Ok(Checked::attribute(instance, attribute)?.and_then(Checked::instance))
}

/// A reference that the caller cannot do without.
pub fn required<'m>(instance: Instance<'m>, attribute: &'static str) -> Result<Instance<'m>> {
    let absent = || rt::inconsistent(instance, attribute, "it must refer to an instance".to_owned());
    one(instance, attribute)?.ok_or_else(absent)
}

/// The instances in an aggregate, or the one of a plain reference.
pub fn many<'m>(instance: Instance<'m>, attribute: &str) -> Result<Vec<Instance<'m>>> {
    Ok(members(instance, attribute)?.filter_map(Checked::instance).collect())
}

pub fn members<'m>(
    instance: Instance<'m>,
    attribute: &str,
) -> Result<impl Iterator<Item = Checked<'m>> + use<'m>> {
    Ok(Checked::attribute(instance, attribute)?.into_iter().flat_map(Checked::members))
}

/// Each instance once, where it first occurs.
pub fn distinct(mut instances: Vec<Instance<'_>>) -> Vec<Instance<'_>> {
    if instances.len() > 1 {
        let mut seen = FxHashSet::default();
        instances.retain(|instance| seen.insert(instance.id()));
    }
    instances
}

/// An objectified relationship, with the attributes of its two ends.
#[derive(Clone, Copy)]
pub struct Relation {
    pub entity: &'static str,
    pub relating: &'static str,
    pub related: &'static str,
    /// What the newest release calls it on the related side, for messages.
    pub inverse: &'static str,
}

impl Relation {
    pub const fn new(
        entity: &'static str,
        relating: &'static str,
        related: &'static str,
        inverse: &'static str,
    ) -> Self {
        Self { entity, relating, related, inverse }
    }

    /// The relationships that have the instance on their related side.
    pub fn links_of<'m>(self, related: Instance<'m>) -> Vec<Instance<'m>> {
        rt::used_in(related, self.entity, self.related)
    }

    /// The relationships that have the instance on their relating side.
    pub fn links_from<'m>(self, relating: Instance<'m>) -> Vec<Instance<'m>> {
        rt::used_in(relating, self.entity, self.relating)
    }

    pub fn all_relating<'m>(self, related: Instance<'m>) -> Result<Vec<Instance<'m>>> {
        ends(self.links_of(related), self.relating)
    }

    pub fn all_related<'m>(self, relating: Instance<'m>) -> Result<Vec<Instance<'m>>> {
        ends(self.links_from(relating), self.related)
    }

    /// The other end, where the schema allows only one.
    pub fn relating<'m>(self, related: Instance<'m>) -> Result<Option<Instance<'m>>> {
        match self.all_relating(related)?[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(rt::too_many(related, self.inverse, &self.links_of(related))),
        }
    }
}

fn ends<'m>(links: Vec<Instance<'m>>, attribute: &str) -> Result<Vec<Instance<'m>>> {
    let mut ends = Vec::new();
    for link in links {
        ends.extend(members(link, attribute)?.filter_map(Checked::instance));
    }
    Ok(distinct(ends))
}

/// The instances that a walk along one kind of reference has passed.
pub struct Trail {
    passed: FxHashSet<u64>,
    attribute: &'static str,
}

impl Trail {
    pub fn along(attribute: &'static str) -> Self {
        Self { passed: FxHashSet::default(), attribute }
    }

    /// Fails if the walk has been here before.
    pub fn pass(&mut self, instance: Instance<'_>) -> Result<()> {
        if self.passed.insert(instance.number()) {
            return Ok(());
        }
        Err(rt::inconsistent(instance, self.attribute, "it leads back to itself, in a cycle".to_owned()))
    }
}
