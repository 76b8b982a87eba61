//! What an edit must keep, as it is read before and after.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use ifc_schema_generated::{Error, Instance, Store, Value};
use ifc_toolkit::Placements;
use ifc_toolkit::prelude::*;

use crate::Outcome;

const TOLERANCE: f64 = 1e-9;

pub struct Facts {
    /// The subject and the instance of each finding.
    pub findings: Vec<(String, Option<u64>)>,
    /// The entity of each instance that nothing refers to, by its number.
    pub unreferenced: BTreeMap<u64, String>,
    pub products: BTreeMap<u64, Product>,
}

pub struct Product {
    pub entity: String,
    /// Its origin in metres, and two of its axes.
    placement: Vec<f64>,
    /// In SI.
    properties: Vec<(String, PropertyValue)>,
    /// The names of its type and its materials.
    names: Vec<Option<String>>,
    /// A hash of its representation, as the file has it.
    pub shape: u64,
    pub openings: BTreeSet<u64>,
    pub storey: Option<u64>,
}

fn are_near(one: f64, other: f64) -> bool {
    (one - other).abs() <= TOLERANCE * one.abs().max(1.0)
}

impl Product {
    /// The first thing that differs, of those that do not depend on units.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let is_same_place = self.placement.len() == other.placement.len()
            && self.placement.iter().zip(&other.placement).all(|(&one, &other)| are_near(one, other));
        if !is_same_place {
            return Some(format!("it moved from {:?} to {:?}", self.placement, other.placement));
        }
        if self.entity != other.entity
            || self.names != other.names
            || self.properties.len() != other.properties.len()
        {
            return Some("its entity, type, materials or number of properties changed".to_owned());
        }
        let number = |value: &PropertyValue| value.as_single()?.as_f64();
        self.properties.iter().zip(&other.properties).find_map(|((name, old), (new_name, new))| {
            let is_same =
                old == new || number(old).zip(number(new)).is_some_and(|(old, new)| are_near(old, new));
            (name != new_name || !is_same).then(|| format!("{name} = {old} became {new_name} = {new}"))
        })
    }
}

fn hash_of(instance: Instance<'_>, known: &mut HashMap<u64, u64>) -> u64 {
    if let Some(&hash) = known.get(&instance.number()) {
        return hash;
    }
    let mut hasher = DefaultHasher::new();
    instance.to_string().hash(&mut hasher);
    for target in instance.references() {
        hash_of(target, known).hash(&mut hasher);
    }
    known.insert(instance.number(), hasher.finish());
    hasher.finish()
}

impl Facts {
    pub fn of(model: &Store) -> Outcome<Self> {
        let units = model.units()?;
        let mut placements = Placements::new(model)?;
        let mut hashes = HashMap::new();
        let mut products = BTreeMap::new();
        for product in model.by_entity("IfcProduct")? {
            let placement = match placements.of(product) {
                Err(Error::NotEvaluated { .. }) => None,
                other => other?,
            };
            let mut properties = Vec::new();
            for property in product.properties()? {
                let value = match property.value_in_si(&units)? {
                    // An id means nothing in another model.
                    PropertyValue::Reference(target) => Value::from(target.is_some()).into(),
                    value => value,
                };
                properties.push((format!("{}.{}", property.set_name, property.name), value));
            }
            let mut names = Vec::new();
            for named in product.type_object()?.into_iter().chain(product.materials()?) {
                names.push(named.name()?.map(str::to_owned));
            }
            let voidings = product.inverse("HasOpenings").into_iter().flatten();
            let openings =
                voidings.filter_map(|link| Some(link.follow("RelatedOpeningElement").ok()??.number()));
            let facts = Product {
                entity: product.entity_name().to_owned(),
                placement: placement.map(|it| [it.origin, it.x_axis, it.z_axis].concat()).unwrap_or_default(),
                properties,
                names,
                shape: product
                    .follow("Representation")
                    .ok()
                    .flatten()
                    .map_or(0, |shape| hash_of(shape, &mut hashes)),
                openings: openings.collect(),
                storey: product.storey()?.map(Instance::number),
            };
            products.insert(product.number(), facts);
        }
        let findings = model.validate().findings.into_iter().map(|finding| (finding.subject, finding.number));
        let unreferenced = model.instances().filter(|instance| instance.referrers().len() == 0);
        let unreferenced =
            unreferenced.map(|instance| (instance.number(), instance.entity_name().to_owned()));
        Ok(Self { findings: findings.collect(), unreferenced: unreferenced.collect(), products })
    }
}
