//! The records of a model with an instance of every entity, made from a schema's tables.

use std::collections::HashMap;
use std::fmt::Write;

use ifc_runtime::reflect::{Definition, Entity, Inverse, Schema, Slot, Type};

/// Whether optional attributes get a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Optional {
    Set,
    Unset,
}

/// An instance that a value must refer to.
#[derive(Clone, Copy)]
struct Target {
    entity: &'static Entity,
    number: usize,
}

struct Filler {
    schema: &'static Schema,
    optional: Optional,
    /// Counts up, so that values differ and choices go round.
    turn: usize,
    /// For each entity that has been asked for, the numbers of its instances and its subtypes'.
    numbers: HashMap<&'static Entity, Vec<usize>>,
}

/// An instance of each entity, abstract ones too, with a member in each of its inverses; then, for each
/// inverse, an instance with just one member.
/// Another `first_turn` gives other items, members and targets.
pub fn records(schema: &'static Schema, optional: Optional, first_turn: usize) -> String {
    let mut filler = Filler { schema, optional, turn: first_turn, numbers: HashMap::new() };
    let mut records: Vec<_> = schema.entities().iter().map(|entity| filler.record(entity, None)).collect();
    for (&entity, number) in schema.entities().iter().zip(1..) {
        for &inverse in entity.inverses() {
            records.push(filler.record(inverse.source(), Some((inverse, Target { entity, number }))));
        }
    }
    for inverse in schema.entities().iter().flat_map(|entity| entity.own_inverses()) {
        records.push(filler.record(inverse.declared_by(), None));
        let target = Target { entity: inverse.declared_by(), number: records.len() };
        records.push(filler.record(inverse.source(), Some((inverse, target))));
    }
    let mut text = String::new();
    for (record, number) in records.iter().zip(1..) {
        writeln!(text, "#{number}={record};").unwrap();
    }
    text
}

impl Filler {
    fn next(&mut self) -> usize {
        self.turn += 1;
        self.turn
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.next() % choices.len()]
    }

    fn record(&mut self, entity: &'static Entity, link: Option<(&Inverse, Target)>) -> String {
        let argument = |slot: &Slot| {
            let target = link.filter(|(inverse, _)| inverse.forward() == slot.attribute()).map(|(_, it)| it);
            if slot.derived_by().is_some() {
                "*".to_owned()
            } else if slot.is_optional() && self.optional == Optional::Unset {
                "$".to_owned()
            } else {
                self.value(slot.ty(), target)
            }
        };
        format!("{entity}({})", entity.slots().iter().map(argument).collect::<Vec<_>>().join(","))
    }

    fn reference(&mut self, due: &'static Entity) -> String {
        let turn = self.next();
        let numbered = self.schema.entities().iter().zip(1..);
        let fitting = numbered.filter(|(it, _)| it.is_a(due)).map(|(_, number)| number);
        let numbers = self.numbers.entry(due).or_insert_with(|| fitting.collect());
        format!("#{}", numbers[turn % numbers.len()])
    }

    fn value(&mut self, ty: Type, target: Option<Target>) -> String {
        if let Some(aggregate) = ty.aggregate() {
            let count = aggregate.size_bounds().0.max(1);
            let members: Vec<_> = (0..count).map(|_| self.value(aggregate.element(), target)).collect();
            return format!("({})", members.join(","));
        }
        if let Some(target) = target {
            let is_due = |due: &&Entity| target.entity.is_a(due);
            let fits = match ty.underlying() {
                Type::Entity(due) => is_due(&due),
                _ => ty.select().is_some_and(|select| select.entities().iter().any(is_due)),
            };
            if fits {
                return format!("#{}", target.number);
            }
        }
        match ty.underlying() {
            Type::Integer => self.next().to_string(),
            Type::Real | Type::Number => format!("{}.5", self.next()),
            Type::Boolean => self.one_of(&[".T.", ".F."]).to_owned(),
            Type::Logical => self.one_of(&[".T.", ".F.", ".U."]).to_owned(),
            Type::String(_) => format!("'{}'", self.next()),
            Type::Binary(_) => format!("\"0{:X}\"", self.next()),
            Type::Entity(due) => self.reference(due),
            Type::Named(named) => self.choice(named.definition()),
            other => panic!("no value is made for {other}"),
        }
    }

    fn choice(&mut self, definition: Definition) -> String {
        match definition {
            Definition::Enumeration(items) => format!(".{}.", self.one_of(items).to_ascii_uppercase()),
            Definition::Select(select) => {
                let entities = select.entities().iter().map(|&it| Type::Entity(it));
                let members: Vec<_> =
                    entities.chain(select.types().iter().map(|&it| Type::Named(it))).collect();
                match self.one_of(&members) {
                    member @ Type::Named(named) => format!("{named}({})", self.value(member, None)),
                    member => self.value(member, None),
                }
            }
            _ => unreachable!("an underlying type is not a defined one"),
        }
    }
}
