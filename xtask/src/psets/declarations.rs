//! What the sets need to know of a schema. It comes from the snapshot, which is always at hand.

use std::collections::HashMap;

use anyhow::Context;

#[derive(Default)]
pub struct Declarations {
    pub schema: String,
    /// The names of entities and types, by their upper case.
    names: HashMap<String, String>,
    /// The first word of what each defined type stands for.
    underlying: HashMap<String, String>,
    /// The type of each entity's own attribute PredefinedType.
    predefined: HashMap<String, String>,
    items: HashMap<String, Vec<String>>,
}

impl Declarations {
    pub fn of_snapshot(text: &str) -> Self {
        let mut declarations = Self::default();
        for line in text.lines() {
            declarations.add(&line.split(' ').collect::<Vec<_>>());
        }
        declarations
    }

    fn add(&mut self, words: &[&str]) {
        let &[subject, fact, ref rest @ ..] = words else { return };
        if matches!(fact, "entity" | "type" | "enumeration" | "select") {
            self.names.insert(subject.to_ascii_uppercase(), subject.to_owned());
        }
        match (subject.split_once('.'), fact, rest) {
            (None, "schema", ["root"]) => self.schema = subject.to_owned(),
            (None, "type", &[first, ..]) => {
                // A width follows without a blank.
                let keyword = first.split_once('(').map_or(first, |(keyword, _)| keyword);
                self.underlying.insert(subject.to_owned(), keyword.to_owned());
            }
            (Some((entity, "PredefinedType")), "attribute", &[.., ty]) => {
                self.predefined.insert(entity.to_owned(), ty.to_owned());
            }
            (Some((ty, item)), "item", _) => {
                self.items.entry(ty.to_owned()).or_default().push(item.to_owned())
            }
            _ => {}
        }
    }

    /// The name as the schema spells it, if it declares it.
    pub fn spelling(&self, name: &str) -> Option<&str> {
        self.names.get(&name.trim().to_ascii_uppercase()).map(String::as_str)
    }

    /// `IfcValve/FLUSHING` names a predefined type, and `IFCKERNEL/IfcProduct` a part of the specification.
    pub fn class(&self, class: &str) -> anyhow::Result<String> {
        let (first, second) = class.split_once('/').unwrap_or((class, ""));
        match self.spelling(first) {
            Some(entity) if second.trim().is_empty() => Ok(entity.to_owned()),
            Some(entity) => Ok(format!("{entity}/{}", second.trim())),
            None => Ok(self.spelling(second).with_context(|| format!("{class:?} is no entity"))?.to_owned()),
        }
    }

    /// What stands behind a type's defined types, such as `REAL`.
    pub fn base_of<'a>(&'a self, mut ty: &'a str) -> &'a str {
        while let Some(inner) = self.underlying.get(ty) {
            ty = inner;
        }
        ty
    }

    pub fn predefined_types(&self, entity: &str) -> &[String] {
        self.predefined.get(entity).and_then(|ty| self.items.get(ty)).map_or(&[], Vec::as_slice)
    }
}
