//! A release's sets as text, with a line for each set and member. Reviewers read it, and the toolkit embeds it.
//!
//! After the comments, fields are separated by tabs:
//!
//! | Line | Fields |
//! | --- | --- |
//! | the first | `schema`, its name |
//! | a set | its name, what it holds, what drives it, and each class that it applies to, as `Entity` or `Entity/PREDEFINED` |
//! | a member | `Set.Member`, its kind, its type, a table's second type, and each allowed value |
//!
//! A member of a complex member is `Set.Complex.Member`. What is not known is `-`.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, bail};

pub const UNKNOWN: &str = "-";

pub struct Table {
    pub schema: String,
    pub sets: BTreeMap<String, Set>,
}

pub struct Set {
    /// `properties` or `quantities`.
    pub holds: String,
    pub driven_by: String,
    pub classes: Vec<String>,
    /// By their path below the set.
    pub members: BTreeMap<String, Member>,
}

#[derive(Clone, PartialEq)]
pub struct Member {
    pub kind: String,
    pub measure: String,
    pub second_measure: String,
    pub values: Vec<String>,
}

fn owned(fields: &[&str]) -> Vec<String> {
    fields.iter().map(|&field| field.to_owned()).collect()
}

impl Table {
    pub fn parse(text: &str) -> anyhow::Result<Self> {
        let mut table = Self { schema: String::new(), sets: BTreeMap::new() };
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.starts_with('#')) {
            table.add_line(line).with_context(|| format!("line {number}"))?;
        }
        Ok(table)
    }

    fn add_line(&mut self, line: &str) -> anyhow::Result<()> {
        let fields: Vec<_> = line.split('\t').collect();
        match (fields[0].split_once('.'), &fields[..]) {
            (None, &["schema", name]) => self.schema = name.to_owned(),
            (None, &[name, holds, driven_by, ref classes @ ..]) => {
                let set = Set {
                    holds: holds.to_owned(),
                    driven_by: driven_by.to_owned(),
                    classes: owned(classes),
                    members: BTreeMap::new(),
                };
                self.sets.insert(name.to_owned(), set);
            }
            (Some((set, path)), &[_, kind, measure, second_measure, ref values @ ..]) => {
                let member = Member {
                    kind: kind.to_owned(),
                    measure: measure.to_owned(),
                    second_measure: second_measure.to_owned(),
                    values: owned(values),
                };
                let set = self.sets.get_mut(set).context("the member comes before its set")?;
                set.members.insert(path.to_owned(), member);
            }
            _ => bail!("it states neither a set nor a member"),
        }
        Ok(())
    }
}

fn write_line(f: &mut fmt::Formatter<'_>, fixed: &[&str], rest: &[String]) -> fmt::Result {
    let fields: Vec<_> = fixed.iter().copied().chain(rest.iter().map(String::as_str)).collect();
    writeln!(f, "{}", fields.join("\t"))
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_line(f, &["schema", &self.schema], &[])?;
        for (name, set) in &self.sets {
            write_line(f, &[name, &set.holds, &set.driven_by], &set.classes)?;
            for (path, member) in &set.members {
                let path = format!("{name}.{path}");
                write_line(
                    f,
                    &[&path, &member.kind, &member.measure, &member.second_measure],
                    &member.values,
                )?;
            }
        }
        Ok(())
    }
}

/// `IfcWall, IfcWallType (type or occurrence)`.
impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let classes = if self.classes.is_empty() { "anything".to_owned() } else { self.classes.join(", ") };
        write!(f, "{} of {classes}", self.holds)?;
        if self.driven_by != UNKNOWN {
            write!(f, " ({})", self.driven_by)?;
        }
        Ok(())
    }
}

/// `enumerated IfcLabel (NEW, EXISTING)`.
impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.kind)?;
        for measure in [&self.measure, &self.second_measure].into_iter().filter(|it| *it != UNKNOWN) {
            write!(f, " {measure}")?;
        }
        if !self.values.is_empty() {
            write!(f, " ({})", self.values.join(", "))?;
        }
        Ok(())
    }
}
