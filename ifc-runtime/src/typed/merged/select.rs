//! The tables of a merged module's selects and enumerations.

use std::marker::PhantomData;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::entity::MergedEntity;
use crate::Value;
use crate::reflect::{Definition, Entity, NamedType, Type};
use crate::store::Stored;
use crate::typed::tables::{EntityTable, SelectTable};
use crate::typed::write::Choice;

/// The table of an ENUMERATION with the items of every release. It belongs to no schema's list.
pub const fn enumeration_table(name: &'static str, items: &'static [&'static str]) -> NamedType {
    NamedType::new(0, name, Definition::Enumeration(items))
}

/// A named type that is a member of a merged select.
pub struct MemberType {
    /// Its name in the merged module, which no other type has there.
    pub name: &'static str,
    /// Its table in each release that has it, oldest first.
    pub editions: &'static [&'static NamedType],
}

/// A SELECT with the members of every release. Generated code states it as a literal.
pub struct MergedSelect {
    /// The entities among its members.
    pub entities: &'static [&'static MergedEntity],
    /// The named types among them.
    pub types: &'static [&'static MemberType],
    /// Worked out from the above on first use.
    pub positions: OnceLock<Positions>,
}

/// The position of the variant for each entity and type of every release. Tables hash by address.
#[derive(Default)]
pub struct Positions {
    of_entities: FxHashMap<&'static Entity, usize>,
    of_types: FxHashMap<&'static NamedType, usize>,
}

impl MemberType {
    /// An edition that can stand for all: LOGICAL rather than BOOLEAN, and otherwise the newest.
    fn widest(&self) -> Type {
        let editions = || self.editions.iter().map(|&it| Type::Named(it));
        let logical = editions().find(|it| it.underlying() == Type::Logical);
        logical.or_else(|| editions().next_back()).expect("a merged type comes from some release")
    }
}

impl MergedSelect {
    #[cold]
    fn gather_positions(&self) -> Positions {
        let mut positions = Positions::default();
        let mut families: Vec<_> = self.entities.iter().map(|it| it.family_editions()).enumerate().collect();
        // A subtype's family is the smaller one, and so comes last and holds.
        families.sort_by_key(|(_, family)| std::cmp::Reverse(family.len()));
        for (position, family) in families {
            positions.of_entities.extend(family.into_iter().map(|entity| (entity, position)));
        }
        for (member, position) in self.types.iter().zip(self.entities.len()..) {
            positions.of_types.extend(member.editions.iter().map(|&ty| (ty, position)));
        }
        positions
    }
}

impl SelectTable for MergedSelect {
    fn position_for(&'static self, value: Stored<'_>) -> Option<usize> {
        let positions = self.positions.get_or_init(|| self.gather_positions());
        if let Some((own, _)) = value.typed() {
            return own.lineage().find_map(|ty| positions.of_types.get(ty)).copied();
        }
        value.instance()?.entities().iter().rev().find_map(|it| positions.of_entities.get(it)).copied()
    }

    fn member_at(&'static self, position: usize) -> Type {
        match position.checked_sub(self.entities.len()) {
            None => Type::Entity(self.entities[position].newest()),
            Some(position) => self.types[position].widest(),
        }
    }

    fn name_at(&'static self, position: usize) -> &'static str {
        match position.checked_sub(self.entities.len()) {
            None => self.entities[position].newest().name(),
            Some(position) => self.types[position].name,
        }
    }
}

/// A value of one of a merged select's types.
pub fn choice<T>(ty: &MemberType, value: Value) -> Choice<T> {
    Choice(Value::typed(ty.name, value), PhantomData)
}
