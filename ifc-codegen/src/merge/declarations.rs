//! Decides which entities and types of the releases are one, and what each is then called.
//!
//! Two are one if they have the same name, or a rename joins them, and one Rust type can hold both.

use std::collections::{HashMap, HashSet};

use super::releases::lacks;
use super::types::Class;
use super::{Counterparts, Error, Release, Rename, newest};
use crate::ir::{self, Definition, EntityId, Type, TypeId};

/// What two declarations must share to be one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Sort {
    Entity,
    Enumeration,
    Select,
    Defined(Class),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Declaration {
    Entity(EntityId),
    Type(TypeId),
}

/// One declaration, through the releases.
struct Line {
    sort: Sort,
    by_release: Vec<Option<Declaration>>,
}

/// A rename, with the line that it continues.
#[derive(Clone, Copy)]
struct Renamed<'a> {
    line: usize,
    rename: &'a Rename,
}

struct Matcher<'a> {
    releases: &'a [Release<'a>],
    lines: Vec<Line>,
    /// Each line, by its latest name in lower case.
    by_name: HashMap<(String, Sort), usize>,
    /// The line of each declaration of each release.
    line_of: HashMap<(usize, Declaration), usize>,
    faults: Vec<String>,
}

fn declarations(schema: &ir::Schema) -> impl Iterator<Item = Declaration> {
    let types = (0..schema.types.len()).map(TypeId).map(Declaration::Type);
    schema.entity_ids().map(Declaration::Entity).chain(types)
}

fn name_of(schema: &ir::Schema, declaration: Declaration) -> &str {
    match declaration {
        Declaration::Entity(id) => &schema[id].name.unique,
        Declaration::Type(id) => &schema[id].name.unique,
    }
}

fn find(release: &Release<'_>, name: &str) -> Result<Declaration, String> {
    let schema = release.schema;
    let entity = schema.entity_named(name).map(Declaration::Entity);
    let known = declarations(schema).map(|it| name_of(schema, it));
    let found = entity.or_else(|| schema.type_named(name).map(Declaration::Type));
    found.ok_or_else(|| lacks(&release.module, "entity or type", name, known))
}

impl<'a> Matcher<'a> {
    fn add_release(&mut self, release: usize) {
        let schema = self.releases[release].schema;
        let renamed = self.renamed_lines(release);
        // A name that was given up may now be another declaration's.
        self.by_name.retain(|_, line| renamed.values().all(|it| it.line != *line));
        // The sort of a defined type depends on the lines of the enumerations.
        let is_defined = |it: &Declaration| match *it {
            Declaration::Type(id) => matches!(schema[id].definition, Definition::Defined(_)),
            Declaration::Entity(_) => false,
        };
        let (defined, others): (Vec<_>, Vec<_>) = declarations(schema).partition(is_defined);
        for declaration in others.into_iter().chain(defined) {
            self.add(release, declaration, renamed.get(&declaration).copied());
        }
    }

    /// The lines that a release's renames continue, by the declaration that has the new name.
    fn renamed_lines(&mut self, position: usize) -> HashMap<Declaration, Renamed<'a>> {
        let release = &self.releases[position];
        let mut renamed = HashMap::new();
        for rename in release.renames.iter().filter(|rename| !rename.is_of_attribute()) {
            if let Err(reason) = self.follow(position, rename, &mut renamed) {
                self.faults.push(rename.fault(&release.module, &reason));
            }
        }
        renamed
    }

    /// Adds a release's rename to those that it has so far, or says why not.
    fn follow(
        &self,
        position: usize,
        rename: &'a Rename,
        renamed: &mut HashMap<Declaration, Renamed<'a>>,
    ) -> Result<(), String> {
        let old = find(&self.releases[position - 1], &rename.old)?;
        let new = find(&self.releases[position], &rename.new)?;
        let line = self.line_of[&(position - 1, old)];
        if renamed.contains_key(&new) || renamed.values().any(|it| it.line == line) {
            return Err("another rename has one of these names".to_owned());
        }
        renamed.insert(new, Renamed { line, rename });
        Ok(())
    }

    fn add(&mut self, release: usize, declaration: Declaration, renamed: Option<Renamed<'_>>) {
        let sort = self.sort_of(release, declaration);
        let name = name_of(self.releases[release].schema, declaration).to_ascii_lowercase();
        let key = (name, sort.clone());
        let continued = match renamed {
            Some(Renamed { line, .. }) if self.lines[line].sort == sort => Some(line),
            Some(Renamed { rename, .. }) => {
                let reason = "they are different kinds of declaration, or hold different kinds of value";
                self.faults.push(rename.fault(&self.releases[release].module, reason));
                None
            }
            None => self.by_name.get(&key).copied(),
        };
        let line = continued.unwrap_or(self.lines.len());
        if continued.is_none() {
            self.lines.push(Line { sort, by_release: vec![None; self.releases.len()] });
        }
        self.lines[line].by_release[release] = Some(declaration);
        self.by_name.insert(key, line);
        self.line_of.insert((release, declaration), line);
    }

    fn sort_of(&self, release: usize, declaration: Declaration) -> Sort {
        let schema = self.releases[release].schema;
        let Declaration::Type(id) = declaration else { return Sort::Entity };
        let line_of = |id| self.line_of[&(release, Declaration::Type(id))];
        match &schema[id].definition {
            Definition::Enumeration(_) => Sort::Enumeration,
            Definition::Select(_) => Sort::Select,
            Definition::Defined(ty) => Sort::Defined(Class::of(schema, ty, &line_of)),
        }
    }
}

pub(super) fn counterparts(releases: &[Release<'_>]) -> Result<Counterparts, Error> {
    let mut matcher = Matcher {
        releases,
        lines: Vec::new(),
        by_name: HashMap::new(),
        line_of: HashMap::new(),
        faults: Vec::new(),
    };
    (0..releases.len()).for_each(|release| matcher.add_release(release));
    Error::unless_empty(matcher.faults)?;

    let mut lines = matcher.lines;
    lines.sort_by_cached_key(|line| {
        let (release, declaration) = newest(&line.by_release);
        (name_of(releases[release].schema, declaration).to_ascii_lowercase(), std::cmp::Reverse(release))
    });
    let mut all = Counterparts {
        own_entities: Vec::new(),
        own_types: Vec::new(),
        merged_entities: releases.iter().map(|it| vec![EntityId(0); it.schema.entities.len()]).collect(),
        merged_types: releases.iter().map(|it| vec![TypeId(0); it.schema.types.len()]).collect(),
    };
    lines.iter().for_each(|line| all.push(line));
    Ok(all)
}

impl Counterparts {
    fn push(&mut self, line: &Line) {
        let mut entities = vec![None; line.by_release.len()];
        let mut types = vec![None; line.by_release.len()];
        for (release, declaration) in super::present(&line.by_release) {
            match declaration {
                Declaration::Entity(own) => {
                    entities[release] = Some(own);
                    self.merged_entities[release][own.0] = EntityId(self.own_entities.len());
                }
                Declaration::Type(own) => {
                    types[release] = Some(own);
                    self.merged_types[release][own.0] = TypeId(self.own_types.len());
                }
            }
        }
        if line.sort == Sort::Entity { self.own_entities.push(entities) } else { self.own_types.push(types) }
    }
}

/// The merged schema with its declarations named, and still empty.
pub(super) fn schema(releases: &[Release<'_>], counterparts: &Counterparts) -> ir::Schema {
    let entity_names = counterparts.own_entities.iter().map(|own| {
        let (release, id) = newest(own);
        (release, &releases[release].schema[id].name)
    });
    let type_names = counterparts.own_types.iter().map(|own| {
        let (release, id) = newest(own);
        (release, &releases[release].schema[id].name)
    });
    let mut entity_names = unique_names(releases, &entity_names.chain(type_names).collect::<Vec<_>>());
    let type_names = entity_names.split_off(counterparts.own_entities.len());
    let undefined = |name| ir::NamedType {
        name,
        definition: Definition::Defined(Type::Generic),
        where_rules: Vec::new(),
    };
    ir::Schema {
        names: releases.iter().map(|release| release.name().to_owned()).collect(),
        entities: entity_names.into_iter().map(ir::Entity::empty).collect(),
        types: type_names.into_iter().map(undefined).collect(),
        constants: Vec::new(),
        functions: Vec::new(),
        rules: Vec::new(),
        computed_bounds: Vec::new(),
        descriptions: Default::default(),
    }
}

/// Of declarations that end with one name, the newest keeps it. Each other adds that of its last release.
fn unique_names(releases: &[Release<'_>], wanted: &[(usize, &ir::Name)]) -> Vec<ir::Name> {
    let mut keepers = HashMap::<String, usize>::new();
    for (release, name) in wanted {
        let keeper = keepers.entry(name.unique.to_ascii_lowercase()).or_default();
        *keeper = (*keeper).max(*release);
    }
    let mut taken: HashSet<_> = keepers.keys().cloned().collect();
    let mut names = Vec::new();
    for &(release, name) in wanted {
        let mut unique = name.unique.clone();
        if keepers[&unique.to_ascii_lowercase()] != release {
            unique = claim(&mut taken, format!("{unique}_{}", releases[release].module));
        }
        names.push(ir::Name {
            unique,
            declared: name.declared.clone(),
            schema: release,
            aliases: Vec::new(),
        });
    }
    names
}

/// Adds underscores to a name until it is not among those taken, which are in lower case.
pub(super) fn claim(taken: &mut HashSet<String>, mut name: String) -> String {
    while taken.contains(&name.to_ascii_lowercase()) {
        name.push('_');
    }
    taken.insert(name.to_ascii_lowercase());
    name
}
