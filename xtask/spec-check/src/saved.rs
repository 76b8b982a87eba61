//! The file format of a page's committed facts.

use std::collections::BTreeSet;
use std::fmt;

use crate::fact::Fact;
use crate::page::Error;

const HEADING: &str = "spec-check facts, format 1";

/// The facts of one page, tied to the release that it describes.
#[derive(Debug, PartialEq, Eq)]
pub struct Saved {
    /// The release's name. It is a bundled one if the manifest has that name.
    pub release: String,
    /// The name after SCHEMA in that release's file.
    pub schema: String,
    /// The facts.
    pub facts: BTreeSet<Fact>,
}

impl Saved {
    /// Reads the text that `Display` writes.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut lines = text.lines();
        if lines.next() != Some(HEADING) {
            return Err(Error::at(1, format!("this version reads only files that open with {HEADING:?}")));
        }
        let mut field = |number, key: &str| {
            let value = lines.next().and_then(|line| line.strip_prefix(key));
            value.map(str::to_owned).ok_or_else(|| Error::at(number, format!("expected `{key}NAME`")))
        };
        let release = field(2, "release ")?;
        let schema = field(3, "schema ")?;
        let facts = lines.zip(4..).filter(|(line, _)| !line.is_empty());
        let facts = facts.map(|(line, number)| line.parse().map_err(|problem| Error::at(number, problem)));
        let facts: BTreeSet<_> = facts.collect::<Result<_, _>>()?;
        if facts.is_empty() {
            return Err(Error::at(4, "the file has no facts"));
        }
        Ok(Self { release, schema, facts })
    }
}

impl fmt::Display for Saved {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{HEADING}\nrelease {}\nschema {}\n", self.release, self.schema)?;
        self.facts.iter().try_for_each(|fact| writeln!(out, "{fact}"))
    }
}
