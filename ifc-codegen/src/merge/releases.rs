//! What is given to a merge, and why it may be refused.

use crate::diagnostics::printable;
use crate::ir;

/// One of the schemas to merge.
pub struct Release<'a> {
    /// The name of its module.
    pub module: String,
    /// Its schema.
    pub schema: &'a ir::Schema,
    /// Other names by which a file's FILE_SCHEMA may call it.
    pub aliases: Vec<String>,
    /// What it calls otherwise than the release before.
    pub renames: Vec<Rename>,
}

/// A declaration or an attribute that a release gives a new name.
#[derive(Clone, Debug)]
pub struct Rename {
    /// `declaration` or `entity.attribute`, in the release before.
    pub old: String,
    /// The new name of the declaration, or of the attribute without its entity.
    pub new: String,
    /// The file and the line that state it, if it comes from a file.
    pub place: Option<String>,
}

/// Why the releases cannot be merged: a line for each reason.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.join("\n"))]
pub struct Error(Vec<String>);

impl Error {
    /// The faults quote what the user typed, so they are made printable.
    pub(crate) fn unless_empty(faults: Vec<String>) -> Result<(), Self> {
        if faults.is_empty() {
            return Ok(());
        }
        Err(Self(faults.iter().map(|fault| printable(fault)).collect()))
    }
}

impl Rename {
    /// A rename that comes from no file.
    pub fn new(old: &str, new: &str) -> Self {
        Self { old: old.to_owned(), new: new.to_owned(), place: None }
    }

    pub(super) fn is_of_attribute(&self) -> bool {
        self.old.contains('.')
    }

    /// The message that says why `renamer` cannot have it.
    pub(crate) fn fault(&self, renamer: &str, reason: &str) -> String {
        let place = self.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        format!("{place}{renamer} cannot rename `{}` to `{}`: {reason}", self.old, self.new)
    }
}

impl<'a> Release<'a> {
    /// A release without aliases or renames.
    pub fn new(module: String, schema: &'a ir::Schema) -> Self {
        Self { module, schema, aliases: Vec::new(), renames: Vec::new() }
    }

    /// The name of its root schema, by which files and errors call it.
    pub(crate) fn name(&self) -> &str {
        &self.schema.names[0]
    }

    /// Whether a file whose FILE_SCHEMA has this name is read as this release.
    fn answers_to(&self, name: &str) -> bool {
        self.schema.names.iter().chain(&self.aliases).any(|own| own.eq_ignore_ascii_case(name))
    }
}

/// Checks what can be told without looking into the schemas. `module` is the merged one.
pub(super) fn check(releases: &[Release<'_>], module: &str) -> Result<(), Error> {
    let mut faults = Vec::new();
    if releases.len() < 2 {
        faults.push(format!("a merge takes at least 2 schemas, and has {}", releases.len()));
    }
    for (position, release) in releases.iter().enumerate() {
        if release.module == module {
            let name = release.name();
            faults.push(format!("the schema {name} and the merge would both be the module `{module}`"));
        }
        for (earlier_position, earlier) in releases[..position].iter().enumerate() {
            let both =
                format!("numbers {} and {} of the schemas to merge", earlier_position + 1, position + 1);
            faults.extend(clash(earlier, release).map(|clash| format!("{both} {clash}")));
        }
    }
    if let Some(oldest) = releases.first() {
        let reason = "it is the oldest schema; a rename belongs to the one that has the new name";
        faults.extend(oldest.renames.iter().map(|rename| rename.fault(&oldest.module, reason)));
    }
    Error::unless_empty(faults)
}

/// Why two releases cannot be told apart, if they cannot.
fn clash(earlier: &Release<'_>, later: &Release<'_>) -> Option<String> {
    // A file is read as the oldest release that answers, so a later one may import an earlier one.
    let mut names = later.schema.names[..1].iter().chain(&later.aliases);
    if let Some(name) = names.find(|name| earlier.answers_to(name)) {
        return Some(format!(
            "both answer to the name {name}, so a file could not say which it follows; \
             give each SCHEMA a name of its own"
        ));
    }
    (earlier.module == later.module).then(|| format!("would both be the module `{}`", later.module))
}

/// "`scope` has no `what` `name`", with the name that may have been meant.
pub(super) fn lacks<'a>(
    scope: &str,
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let hint = crate::suggest::nearest(name, known).map(|near| format!("; did you mean `{near}`?"));
    format!("{scope} has no {what} `{name}`{}", hint.unwrap_or_default())
}
