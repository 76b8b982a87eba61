//! All that `elements` says of one product.

use ifc_schema_generated::{Error, Instance, Result, Store};
use ifc_toolkit::prelude::*;
use ifc_toolkit::{Placements, Property, Units};

#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    AsInFile,
    InSi,
}

pub struct Row<'m> {
    pub product: Instance<'m>,
    pub name: Option<&'m str>,
    pub type_object: Option<Instance<'m>>,
    pub container: Option<Instance<'m>>,
    /// Sorted, and each once.
    pub materials: Vec<&'m str>,
    pub origin: Option<[f64; 3]>,
    /// Those that have a value, sorted by set and name.
    pub members: Vec<Member<'m>>,
    /// Why something above is missing.
    pub faults: Vec<Fault>,
}

pub struct Member<'m> {
    pub set: &'m str,
    pub name: &'m str,
    pub value: PropertyValue,
}

pub struct Fault {
    pub message: String,
    /// Whether the model is sound, and the answer is only out of reach.
    pub is_limit: bool,
}

pub struct Reader<'m> {
    values: Values,
    units: Result<Units<'m>>,
    placements: Result<Placements<'m>>,
}

impl<'m> Row<'m> {
    fn note(&mut self, what: &str, error: &Error) {
        let message = format!("{what} of #{}: {error}", self.product.number());
        self.faults.push(Fault { message, is_limit: matches!(error, Error::NotEvaluated { .. }) });
    }

    /// The answer, or nothing and a note of why.
    fn or_note<T: Default>(&mut self, what: &str, answer: Result<T>) -> T {
        answer.unwrap_or_else(|error| {
            self.note(what, &error);
            T::default()
        })
    }

    /// The members of each set.
    pub fn sets(&self) -> impl Iterator<Item = &[Member<'m>]> {
        self.members.chunk_by(|one, other| one.set == other.set)
    }
}

impl<'m> Reader<'m> {
    pub fn new(model: &'m Store, values: Values) -> Self {
        Self { values, units: model.units(), placements: Placements::new(model) }
    }

    pub fn row(&mut self, product: Instance<'m>) -> Row<'m> {
        let mut row = Row {
            product,
            name: None,
            type_object: None,
            container: None,
            materials: Vec::new(),
            origin: None,
            members: Vec::new(),
            faults: Vec::new(),
        };
        row.name = row.or_note("the name", product.name());
        row.type_object = row.or_note("the type", product.type_object());
        row.container = row.or_note("the container", product.container());
        row.materials = row.or_note("the materials", material_names(product));
        match &mut self.placements {
            Ok(placements) => {
                row.origin = row.or_note("the origin", placements.of(product)).map(|it| it.origin)
            }
            Err(error) => row.note("the origin", error),
        }
        let properties = row.or_note("the properties", product.properties());
        self.add_members(properties, &mut row);
        row
    }

    fn add_members(&self, mut properties: Vec<Property<'m>>, row: &mut Row<'m>) {
        // The sort is stable, so of two with the same names the first is kept, as in the library.
        properties.sort_by_key(|property| (property.set_name, property.name));
        row.members.reserve(properties.len());
        for namesakes in
            properties.chunk_by(|one, other| one.name == other.name && one.set_name == other.set_name)
        {
            let first = namesakes[0];
            let value = match (self.values, &self.units) {
                (Values::AsInFile, _) => first.value(),
                (Values::InSi, Ok(units)) => first.value_in_si(units),
                (Values::InSi, Err(error)) => return row.note("the properties", error),
            };
            match value {
                Ok(value) if value.is_unset() => {}
                Ok(value) => row.members.push(Member { set: first.set_name, name: first.name, value }),
                Err(error) => row.note(&format!("{}.{}", first.set_name, first.name), &error),
            }
            if let Some(other) = namesakes[1..].iter().find(|other| other.value().ok() != first.value().ok())
            {
                let message = format!(
                    "{}.{} of #{}: #{} is listed, and #{} has another value",
                    first.set_name,
                    first.name,
                    row.product.number(),
                    first.instance.number(),
                    other.instance.number()
                );
                row.faults.push(Fault { message, is_limit: true });
            }
        }
    }
}

fn material_names(product: Instance<'_>) -> Result<Vec<&str>> {
    let mut names = Vec::new();
    for material in product.materials()? {
        names.extend(material.name()?.filter(|name| !name.is_empty()));
    }
    names.sort_unstable();
    names.dedup();
    Ok(names)
}

/// A value as a person would write it, with a reference by its number.
pub fn in_words(value: &PropertyValue, model: &Store) -> String {
    match value {
        PropertyValue::Reference(target) => {
            ifc_schema_generated::Value::from(*target).in_model(model).to_string()
        }
        PropertyValue::Complex(members) => {
            let members: Vec<_> =
                members.iter().map(|(name, value)| format!("{name}: {}", in_words(value, model))).collect();
            format!("({})", members.join(", "))
        }
        other => other.to_string(),
    }
}
