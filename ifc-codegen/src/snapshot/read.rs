//! Reads a snapshot, line by line.

use std::collections::{BTreeMap, BTreeSet};

use super::line::Line;
use super::{
    Constant, Constraint, ConstraintKind, Definition, Entity, FORMAT_VERSION, GlobalRule, MAGIC, Name,
    NamedType, Path, Rules, Snapshot,
};
use crate::diagnostics::printable;

/// A text that is not a snapshot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct SnapshotError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

impl SnapshotError {
    pub(super) fn new(line: usize, message: impl AsRef<str>) -> Self {
        Self { line, message: printable(message.as_ref()) }
    }
}

/// The line of each declaration and attribute, for the errors that only the whole can show.
pub(super) type Lines = BTreeMap<(Name, Option<Name>), usize>;

impl Snapshot {
    /// Reads the text that a snapshot displays as. The order of the facts does not matter.
    ///
    /// # Errors
    ///
    /// The first line that is malformed, repeats a fact or names something that is not there.
    pub fn parse(text: &str) -> Result<Self, SnapshotError> {
        let mut lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
        let header = lines.next().map_or("", |(_, line)| line);
        let format = format_of(header).map_err(|message| SnapshotError::new(1, message))?;
        let mut reader = Reader { snapshot: Self { format, ..Self::default() }, ..Reader::default() };
        let mut facts = Vec::new();
        for (number, text) in lines.filter(|(_, text)| !text.trim_ascii().is_empty()) {
            let located = |message| SnapshotError::new(number, message);
            let line = Line::parse(number, text, format).map_err(located)?;
            let is_declaration = reader.declare(&line).map_err(located)?;
            facts.push((line, is_declaration));
        }
        for (line, is_declaration) in &facts {
            let located = |message| SnapshotError::new(line.number, message);
            if !is_declaration {
                reader.describe(line).map_err(located)?;
            }
            reader.snapshot.verify_uses(line.uses()).map_err(located)?;
        }
        reader.finish()
    }
}

impl std::str::FromStr for Snapshot {
    type Err = SnapshotError;

    fn from_str(text: &str) -> Result<Self, SnapshotError> {
        Self::parse(text)
    }
}

fn format_of(header: &str) -> Result<u32, String> {
    match header.strip_prefix(MAGIC).and_then(|version| version.trim().parse::<u32>().ok()) {
        Some(version @ 1..=FORMAT_VERSION) => Ok(version),
        Some(version @ 1..) => {
            Err(format!("format {version} is newer than this program, which reads up to {FORMAT_VERSION}"))
        }
        _ => Err(format!("a snapshot starts with `{MAGIC}` and the version of its format")),
    }
}

#[derive(Default)]
struct Reader {
    snapshot: Snapshot,
    lines: Lines,
    /// The item that follows each item of each enumeration, with its line.
    next_items: BTreeMap<(Name, Option<Name>), (Name, usize)>,
    items: BTreeSet<Path>,
}

impl Reader {
    /// Takes a line if it makes a declaration, which others may then describe.
    fn declare(&mut self, line: &Line<'_>) -> Result<bool, String> {
        let snapshot = &mut self.snapshot;
        let name = || Name::parse(line.subject);
        let mut add_type = |definition: Definition| -> Result<bool, String> {
            let named = NamedType { definition, bound_uses: line.uses().clone(), where_rules: Rules::new() };
            let earlier = snapshot.types.insert(name()?, named);
            Ok(earlier.is_none() && !snapshot.entities.contains_key(&name()?))
        };
        let is_new = match (line.fact, line.value.as_slice()) {
            ("type", ty) => add_type(Definition::Defined(line.ty(ty)?))?,
            ("enumeration", []) => add_type(Definition::Enumeration(Vec::new()))?,
            ("select", []) => add_type(Definition::Select(BTreeSet::new()))?,
            ("entity", []) => {
                let earlier = snapshot.entities.insert(name()?, Entity::default());
                earlier.is_none() && !snapshot.types.contains_key(&name()?)
            }
            ("schema", ["root"]) => {
                let earlier = std::mem::replace(&mut snapshot.root, name()?);
                earlier == Name::default()
            }
            ("schema", []) => snapshot.companions.insert(name()?),
            ("constant", [value, ty @ ..]) => {
                let constant = Constant { value: line.body(value)?, ty: line.ty(ty)? };
                snapshot.constants.insert(name()?, constant).is_none()
            }
            ("function", [body]) => snapshot.functions.insert(name()?, line.body(body)?).is_none(),
            ("rule", [body, "FOR", entities @ ..]) => {
                let rule = GlobalRule {
                    entities: names(entities)?,
                    body: line.body(body)?,
                    where_rules: Rules::new(),
                };
                snapshot.rules.insert(name()?, rule).is_none()
            }
            _ => return Ok(false),
        };
        self.lines.insert((name()?, None), line.number);
        once(is_new).map(|()| true)
    }

    fn describe(&mut self, line: &Line<'_>) -> Result<(), String> {
        if line.subject.contains('.') {
            let path = Path::parse(line.subject)?;
            self.lines.insert((path.owner.clone(), Some(path.name.clone())), line.number);
            return once(self.describe_part(line, path)?);
        }
        let name = Name::parse(line.subject)?;
        let value = line.value.as_slice();
        let constraint = ConstraintKind::ALL.into_iter().find(|kind| kind.word() == line.fact);
        match (line.fact, value, constraint) {
            ("abstract", [], _) => {
                let entity = self.entity(&name)?;
                once(!entity.is_abstract)?;
                entity.is_abstract = true;
            }
            ("subtype-of", [_, ..], _) => {
                let entity = self.entity(&name)?;
                let supertypes = names(value)?;
                once(entity.supertypes.is_empty())?;
                entity.supertypes = supertypes;
            }
            (_, [_, ..], Some(kind)) => {
                let groups = value.iter().map(|group| names(&Vec::from_iter(group.split('|'))));
                let entity = self.entity(&name)?;
                let constraint = Constraint { kind, groups: groups.collect::<Result<_, _>>()? };
                let is_new = entity.constraints.insert(constraint);
                once(is_new)?;
            }
            _ => return Err(line.unknown()),
        }
        Ok(())
    }

    /// Returns whether the fact is new.
    fn describe_part(&mut self, line: &Line<'_>, path: Path) -> Result<bool, String> {
        let Path { owner, name } = path.clone();
        let value = line.value.as_slice();
        let definition = self.snapshot.types.get_mut(&owner).map(|named| &mut named.definition);
        Ok(match (line.fact, value, definition) {
            ("member", [], Some(Definition::Select(members))) => members.insert(name),
            ("item", [] | ["after", _], Some(Definition::Enumeration(_))) => {
                let before = value.last().map(|before| Name::parse(before)).transpose()?;
                let is_new_item = self.items.insert(path);
                let rival = self.next_items.insert((owner, before), (name, line.number));
                is_new_item && rival.is_none()
            }
            ("member", [], _) => return Err(format!("there is no select `{owner}`")),
            ("item", [] | ["after", _], _) => return Err(format!("there is no enumeration `{owner}`")),
            ("attribute", [position, ty @ ..], _) => {
                let position =
                    position.parse().map_err(|_| format!("expected a position, found `{position:.60}`"))?;
                self.entity(&owner)?.attributes.insert(position, line.explicit(name, ty)?).is_none()
            }
            ("narrowed" | "derived" | "inverse", ..) => {
                self.entity(&owner)?.others.insert(line.other_member(name)?)
            }
            ("where" | "unique" | "condition", [fingerprint], _) => {
                self.rules(&owner, line.fact)?.insert(name, line.body(fingerprint)?).is_none()
            }
            _ => return Err(line.unknown()),
        })
    }

    fn entity(&mut self, name: &Name) -> Result<&mut Entity, String> {
        self.snapshot.entities.get_mut(name).ok_or_else(|| format!("there is no entity `{name}`"))
    }

    fn rules(&mut self, owner: &Name, fact: &str) -> Result<&mut Rules, String> {
        let Snapshot { entities, types, rules, .. } = &mut self.snapshot;
        let found = match (fact, entities.get_mut(owner)) {
            ("condition", _) => rules.get_mut(owner).map(|rule| &mut rule.where_rules),
            ("unique", entity) => entity.map(|entity| &mut entity.unique_rules),
            (_, Some(entity)) => Some(&mut entity.where_rules),
            (_, None) => types.get_mut(owner).map(|named| &mut named.where_rules),
        };
        found.ok_or_else(|| format!("there is no `{owner}` that could have this rule"))
    }

    fn finish(mut self) -> Result<Snapshot, SnapshotError> {
        for (name, named) in &mut self.snapshot.types {
            let Definition::Enumeration(items) = &mut named.definition else { continue };
            while let Some((next, _)) = self.next_items.remove(&(name.clone(), items.last().cloned())) {
                items.push(next);
            }
        }
        if let Some((item, line)) = self.next_items.into_values().min_by_key(|(_, line)| *line) {
            return Err(SnapshotError::new(
                line,
                format!("no chain of items leads from the first to `{item}`"),
            ));
        }
        self.snapshot.verify(&self.lines)?;
        Ok(self.snapshot)
    }
}

fn once(is_new: bool) -> Result<(), String> {
    if is_new { Ok(()) } else { Err("this repeats or contradicts another line".to_owned()) }
}

fn names<T: FromIterator<Name>>(words: &[&str]) -> Result<T, String> {
    words.iter().map(|word| Name::parse(word)).collect()
}
