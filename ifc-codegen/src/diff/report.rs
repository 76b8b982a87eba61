//! Gathers what a reviewer is told: the changes with their places and texts, new warnings, and notes.

use super::warnings::{Warning, new_warnings};
use super::{Breaks, Change, Rule, Side, UnknownEntity, diff, diff_entity, paired};
use crate::diagnostics::printable;
use crate::snapshot::{Name, Snapshot, join};
use crate::source_map::{Place, Subject, Topic, one_line};

/// How many rules a note names.
const MAX_NAMED: usize = 5;

/// The changes of one comparison, or of several releases.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) title: String,
    /// Worst first.
    pub(super) rows: Vec<Row>,
    pub(super) warnings: Vec<Warning>,
    /// What the reader must know to judge the rest.
    pub(super) notes: Vec<String>,
    /// Whether a change may break data without the report knowing.
    pub(super) lacks_reach: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Where there are several.
    pub release: Option<String>,
    pub change: Change,
    /// On the new side.
    pub place: Option<Place>,
    /// The EXPRESS of a rule, an algorithm or a value, where the sources are at hand.
    pub old_text: Option<String>,
    pub new_text: Option<String>,
    /// The names of the two schemas, which the strings in those texts may start with.
    pub schemas: Vec<Name>,
}

impl Row {
    fn bare(release: Option<&str>, change: Change) -> Self {
        Self {
            release: release.map(printable),
            change,
            place: None,
            old_text: None,
            new_text: None,
            schemas: Vec::new(),
        }
    }

    fn new(release: Option<&str>, change: Change, old: &Side, new: &Side) -> Self {
        let subject = change.declared_subject();
        let old_subject = match &change.derived_at {
            Some([old, _]) => Subject::new(Topic::Attribute, &old.to_string()),
            None => subject.clone(),
        };
        let shows_text = change.rule.shows_text() && change.old.is_none() && change.new.is_none();
        let text = |side: &Side, subject| side.map.text(subject).filter(|_| shows_text).map(str::to_owned);
        Self {
            place: new.map.nearest_place(&subject).cloned(),
            // The label of a rule that comes or goes may be another rule's on the other side.
            old_text: text(old, &old_subject).filter(|_| !change.rule.is_addition()),
            new_text: text(new, &subject).filter(|_| !change.rule.is_removal()),
            schemas: vec![old.snapshot.root.clone(), new.snapshot.root.clone()],
            ..Self::bare(release, change)
        }
    }

    /// The lower, the worse. What is gone as a whole comes first, and a stored file outlives any code.
    fn rank(&self) -> impl Ord + use<> {
        let Change { rule, breaks, .. } = self.change;
        let is_gone = matches!(rule, Rule::ReleaseRemoved | Rule::EntityRemoved);
        (!is_gone, !breaks.data, !breaks.api, !(breaks.any() && rule.is_removal()))
    }
}

impl Report {
    /// A report on bare changes, to which more can be added. The title says what was compared.
    pub fn new(title: impl Into<String>, changes: Vec<Change>) -> Self {
        let title = printable(&title.into());
        let mut report =
            Self { title, rows: Vec::new(), warnings: Vec::new(), notes: Vec::new(), lacks_reach: false };
        report.add_rows(changes.into_iter().map(|change| Row::bare(None, change)));
        report
    }

    /// Adds the bare changes of a release, which may be missing on either side.
    pub fn add_release(&mut self, release: &str, old: Option<&Snapshot>, new: Option<&Snapshot>) {
        let name = printable(release);
        let changes = match (old, new) {
            (Some(old), Some(new)) => diff(old, new),
            (Some(old), None) => vec![Change::new(Rule::ReleaseRemoved, name, Breaks::BOTH).was(old.name())],
            (None, Some(new)) => vec![Change::new(Rule::ReleaseAdded, name, Breaks::NOTHING).now(new.name())],
            (None, None) => Vec::new(),
        };
        self.add_rows(changes.into_iter().map(|change| Row::bare(Some(release), change)));
    }

    /// Adds changes that the caller has found in what a release has beside its schema.
    pub fn add_other_changes(&mut self, release: &str, changes: Vec<Change>) {
        self.add_rows(changes.into_iter().map(|change| Row::bare(Some(release), change)));
    }

    /// Adds the changes between two sides, and the new warnings. `release` tells several comparisons apart.
    pub fn add_comparison(&mut self, release: Option<&str>, old: &Side, new: &Side) {
        let changes = diff(&old.snapshot, &new.snapshot);
        self.warnings.extend(new_warnings(old, new, &changes));
        self.note_foreign_rules(old, new);
        self.add_changes(release, changes, old, new);
    }

    /// As [`add_comparison`](Self::add_comparison), for what one entity sees.
    ///
    /// # Errors
    ///
    /// Neither side has the entity.
    pub fn add_entity_log(
        &mut self,
        release: Option<&str>,
        old: &Side,
        new: &Side,
        entity: &str,
    ) -> Result<(), UnknownEntity> {
        let changes = diff_entity(&old.snapshot, &new.snapshot, entity)?;
        let ancestry = new.snapshot.ancestry(&Name::new(entity));
        let is_seen =
            |warning: &Warning| ancestry.iter().any(|(name, _)| warning.owner.as_ref() == Some(name));
        self.warnings.extend(new_warnings(old, new, &changes).into_iter().filter(is_seen));
        self.add_changes(release, changes, old, new);
        Ok(())
    }

    /// Adds every declaration of a schema that had no old side. No code or file can rely on it yet.
    pub fn add_new_schema(&mut self, release: Option<&str>, new: &Side) {
        let old = Side { warnings: Some(Vec::new()), ..Side::default() };
        let mut changes = diff(&old.snapshot, &new.snapshot);
        for change in &mut changes {
            change.breaks = Breaks::NOTHING;
        }
        self.warnings.extend(new_warnings(&old, new, &changes));
        self.add_changes(release, changes, &old, new);
    }

    /// Adds a sentence that every format shows.
    pub fn add_note(&mut self, note: &str) {
        let note = printable(note);
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// What any of the changes breaks.
    pub fn breaks(&self) -> Breaks {
        self.rows.iter().fold(Breaks::NOTHING, |all, row| all | row.change.breaks)
    }

    /// Rules that do not apply to the root are no part of its facts, but an edit must not pass in silence.
    fn note_foreign_rules(&mut self, old: &Side, new: &Side) {
        let mut differing = Vec::new();
        for (path, (before, after)) in paired(&old.map.foreign_rules, &new.map.foreign_rules) {
            if before.map(|text| one_line(text)) != after.map(|text| one_line(text)) {
                differing.push(path);
            }
        }
        if differing.is_empty() {
            return;
        }
        let mut names = join(differing.iter().take(MAX_NAMED).map(|path| format!("`{path}`")), ", ");
        if differing.len() > MAX_NAMED {
            names += &format!(" and {} more", differing.len() - MAX_NAMED);
        }
        self.add_note(&format!(
            "Global rules that do not apply to the root schema `{}` were not compared, and these may have \
             changed: {names}. `--schema` chooses another root.",
            new.snapshot.root
        ));
    }

    fn add_changes(&mut self, release: Option<&str>, changes: Vec<Change>, old: &Side, new: &Side) {
        let have_trees = [old, new].map(|side| side.snapshot.has_trees());
        let has = |test: fn(Rule) -> bool| changes.iter().any(|change| test(change.rule));
        if have_trees.contains(&false) && has(Rule::changes_body) {
            self.add_note(
                "A snapshot of format 1 knows rules only by their text, so a pair of parentheses counts as a change.",
            );
        }
        if !have_trees.contains(&true) && has(Rule::can_reach_rules) {
            self.lacks_reach = true;
            self.add_note(
                "Both snapshots are of format 1, which does not say what rules use. A changed constant, function, \
                 derived value or order of items may break data though it is not marked so.",
            );
        }
        self.add_rows(changes.into_iter().map(|change| Row::new(release, change, old, new)));
    }

    fn add_rows(&mut self, rows: impl Iterator<Item = Row>) {
        self.rows.extend(rows);
        self.rows.sort_by_key(Row::rank);
    }
}
