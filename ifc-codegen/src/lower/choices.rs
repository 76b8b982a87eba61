//! Lowers enumerations and selects: applies BASED_ON, and flattens nested selects.

use std::collections::{BTreeSet, HashMap, HashSet};

use ifc_express_parser::ast::{Choices, Ident, Underlying};

use super::limits::{MAX_FLATTENED, MAX_TYPE_NESTING};
use super::scopes::{ScopeId, Symbol};
use super::{Lowerer, key};
use crate::ir::{Definition, EntityId, Select, Type, TypeId};

/// One name in the list of an enumeration or a select.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Choice {
    Item(String),
    Entity(EntityId),
    Named(TypeId),
}

impl<'a> Lowerer<'a> {
    pub(super) fn lower_choices(&mut self) {
        let ids =
            Vec::from_iter((0..self.schema.types.len()).map(TypeId).filter(|&id| self.choices(id).is_some()));
        let own: HashMap<_, _> = ids.iter().map(|&id| (id, self.own_choices(id))).collect();
        let base_of: HashMap<_, _> = ids.iter().filter_map(|&id| Some((id, self.base(id)?))).collect();
        let bases: HashMap<_, _> = ids.iter().map(|&id| (id, self.bases(id, &base_of))).collect();
        let mut extensions: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
        for id in &ids {
            bases[id].iter().for_each(|&base| extensions.entry(base).or_default().push(*id));
        }
        let mut total = 0;
        for id in &ids {
            let family = bases[id].iter().rev().chain([id]).chain(extensions.get(id).into_iter().flatten());
            let mut seen = HashSet::new();
            let all =
                Vec::from_iter(family.flat_map(|id| &own[id]).filter(|(choice, _)| seen.insert(choice)));
            self.schema.types[id.0].definition = if self.is_select(*id) {
                let members = all.iter().filter_map(|(choice, _)| match *choice {
                    Choice::Entity(id) => Some(Type::Entity(id)),
                    Choice::Named(id) => Some(Type::Named(id)),
                    Choice::Item(_) => None,
                });
                let members = members.collect();
                Definition::Select(Select {
                    members,
                    entities: Vec::new(),
                    types: Vec::new(),
                    nested: Vec::new(),
                })
            } else {
                Definition::Enumeration(all.iter().map(|(_, name)| name.text.clone()).collect())
            };
            if !self.count_choices(*id, all.len(), &mut total) {
                return;
            }
        }
        total = 0;
        for &id in &ids {
            let count = self.flatten_select(id);
            if !self.count_choices(id, count, &mut total) {
                return;
            }
        }
        self.warn_of_rings(&ids);
    }

    /// Warns once of each group of selects that contain each other (ISO 10303-11, 8.4.2).
    fn warn_of_rings(&mut self, ids: &[TypeId]) {
        let mut reported = HashSet::new();
        for &id in ids {
            let Definition::Select(select) = &self.schema[id].definition else { continue };
            let contains_it = |other: &&TypeId| {
                let other = self.schema.select_behind(&Type::Named(**other));
                other.is_some_and(|other| {
                    std::ptr::eq(other, select) || other.nested.binary_search(&id).is_ok()
                })
            };
            let ring = Vec::from_iter(select.nested.iter().filter(contains_it).copied());
            if reported.contains(&id) || ring.is_empty() && !select.members.contains(&Type::Named(id)) {
                continue;
            }
            let declared = &self.declarations.types[id.0];
            let name = &declared.syntax.name;
            let through =
                ring.first().map(|&other| format!(", through `{}`", self.schema[other].name.declared));
            let message =
                format!("the select `{}` contains itself{}", name.text, through.unwrap_or_default());
            self.warning(declared.scope, name.span, message);
            reported.extend(ring);
        }
    }

    /// The enumerations that have an item, in order, by the item's name in lower case.
    pub(super) fn enumerations_by_item(&self) -> HashMap<String, Vec<TypeId>> {
        let mut enumerations: HashMap<_, Vec<_>> = HashMap::new();
        for (index, named) in self.schema.types.iter().enumerate() {
            let Definition::Enumeration(items) = &named.definition else { continue };
            for item in items {
                enumerations.entry(key(item)).or_default().push(TypeId(index));
            }
        }
        enumerations
    }

    /// The type after BASED_ON.
    pub(super) fn base_of(&self, id: TypeId) -> Option<TypeId> {
        let (scope, syntax) = self.choices(id)?;
        if let Symbol::Type(base) = self.meaning(scope, syntax.based_on.as_ref()?)? {
            Some(base)
        } else {
            None
        }
    }

    fn choices(&self, id: TypeId) -> Option<(ScopeId, &'a Choices)> {
        let declared = &self.declarations.types[id.0];
        match &declared.syntax.underlying {
            Underlying::Enumeration(choices) | Underlying::Select(choices) => Some((declared.scope, choices)),
            Underlying::Defined(_) => None,
        }
    }

    fn is_select(&self, id: TypeId) -> bool {
        matches!(self.declarations.types[id.0].syntax.underlying, Underlying::Select(_))
    }

    /// An error that reads on from the name of a type.
    fn refuse_type(&mut self, id: TypeId, predicate: &str) {
        let declared = &self.declarations.types[id.0];
        let name = &declared.syntax.name;
        self.error(declared.scope, name.span, format!("`{}` {predicate}", name.text));
    }

    fn count_choices(&mut self, id: TypeId, count: usize, total: &mut usize) -> bool {
        *total += count;
        if *total > MAX_FLATTENED {
            self.refuse_type(
                id,
                &format!("takes the selects and enumerations past {MAX_FLATTENED} members in all"),
            );
        }
        *total <= MAX_FLATTENED
    }

    fn own_choices(&mut self, id: TypeId) -> Vec<(Choice, &'a Ident)> {
        let Some((scope, syntax)) = self.choices(id) else { return Vec::new() };
        let is_select = self.is_select(id);
        if syntax.names.is_empty() && !syntax.extensible && syntax.based_on.is_none() {
            self.refuse_type(id, "lists nothing, and is neither EXTENSIBLE nor BASED_ON another type");
        }
        let mut listed = HashMap::new();
        let mut choices = Vec::new();
        for name in &syntax.names {
            let choice = match is_select.then(|| self.find_type(scope, name)) {
                Some(Ok(Type::Entity(id))) => Choice::Entity(id),
                Some(Ok(Type::Named(id))) => Choice::Named(id),
                Some(Err(problem)) => {
                    self.refuse(scope, problem);
                    continue;
                }
                _ => Choice::Item(key(&name.text)),
            };
            if let Some(first) = listed.insert(choice.clone(), self.scopes.place(scope, name.span)) {
                // A select means the same either way; the order of an enumeration does not.
                let report = if is_select { Self::warning } else { Self::error };
                report(self, scope, name.span, format!("`{}` is listed twice", name.text)).first_at(first);
            }
            choices.push((choice, name));
        }
        choices
    }

    fn base(&mut self, id: TypeId) -> Option<TypeId> {
        let (scope, syntax) = self.choices(id)?;
        let name = syntax.based_on.as_ref()?;
        let found =
            self.find(
                scope,
                name,
                "a type",
                |symbol| if let Symbol::Type(id) = symbol { Some(id) } else { None },
            );
        let base = found.map_err(|problem| self.refuse(scope, problem)).ok()?;
        let Some((_, choices)) = self.choices(base).filter(|_| self.is_select(base) == self.is_select(id))
        else {
            let wanted = if self.is_select(id) { "a SELECT" } else { "an ENUMERATION" };
            self.error(scope, name.span, format!("`{}` is not {wanted}", name.text));
            return None;
        };
        if !choices.extensible {
            self.warning(
                scope,
                name.span,
                format!("`{}` is extended here, but is not EXTENSIBLE", name.text),
            );
        }
        Some(base)
    }

    /// What a type is based on, nearest first.
    fn bases(&mut self, id: TypeId, base_of: &HashMap<TypeId, TypeId>) -> Vec<TypeId> {
        let chain = std::iter::successors(base_of.get(&id), |&base| base_of.get(base));
        let bases = Vec::from_iter(chain.copied().take(MAX_TYPE_NESTING + 1));
        if bases.len() <= MAX_TYPE_NESTING {
            return bases;
        }
        if bases.contains(&id) {
            self.refuse_type(id, "is based on itself");
        } else if BTreeSet::from_iter(&bases).len() == bases.len() {
            self.refuse_type(id, &format!("has more than {MAX_TYPE_NESTING} levels of BASED_ON"));
        }
        Vec::new()
    }

    /// Returns how many members it read. Selects may contain each other.
    fn flatten_select(&mut self, id: TypeId) -> usize {
        let Definition::Select(select) = &self.schema[id].definition else { return 0 };
        let mut entities = BTreeSet::new();
        let mut types = BTreeSet::new();
        let mut nested = BTreeSet::from([id]);
        let mut level = Vec::from_iter(&select.members);
        let mut count = 0;
        for _ in 0..MAX_TYPE_NESTING {
            count += level.len();
            for member in std::mem::take(&mut level) {
                match *member {
                    Type::Entity(entity) => _ = entities.insert(entity),
                    Type::Named(named) if self.schema.select_behind(member).is_none() => {
                        _ = types.insert(named)
                    }
                    Type::Named(named) if nested.insert(named) => match &self.schema[named].definition {
                        Definition::Select(inner) => level.extend(&inner.members),
                        Definition::Defined(inner) => level.push(inner),
                        Definition::Enumeration(_) => {}
                    },
                    _ => {}
                }
            }
        }
        if !level.is_empty() {
            self.refuse_type(id, &format!("has selects nested more than {MAX_TYPE_NESTING} deep"));
        }
        if let (Some((scope, Choices { generic_entity: true, .. })), Some(&other)) =
            (self.choices(id), types.first())
        {
            let name = &self.declarations.types[id.0].syntax.name;
            let message = format!(
                "`{}` is a GENERIC_ENTITY select, but can hold `{}`",
                name.text, self.schema[other].name.declared
            );
            self.warning(scope, name.span, message);
        }
        nested.remove(&id);
        if let Definition::Select(select) = &mut self.schema.types[id.0].definition {
            select.entities = Vec::from_iter(entities);
            select.types = Vec::from_iter(types);
            select.nested = Vec::from_iter(nested);
        }
        count
    }
}
