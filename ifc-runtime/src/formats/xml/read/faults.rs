//! What there is to say about a file, gathered before its instances all have their numbers.

use super::ids::{Key, Numbering};
use crate::formats::part21;
use crate::store::Origin;
use crate::{Finding, FindingKind};

/// How many faults are listed one by one. A single byte can be one, so a file could fill memory with them.
const MOST_NOTES: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Warning,
    Fault,
    /// A fault for which the model lacks something that the file has.
    Loss,
}

struct Note {
    finding: Finding,
    instance: Option<Key>,
    weight: Weight,
}

#[derive(Default)]
pub(super) struct Faults {
    /// The instance that is being read.
    pub within: Option<Key>,
    notes: Vec<Note>,
    /// The first fault beyond those, with the greatest weight of all such, and how many there are.
    unlisted: Option<(Note, usize)>,
    /// The first warning of each subject, and how many there are.
    warnings: Vec<(Note, usize)>,
    /// What an earlier file had that could not be read.
    unreadable: Vec<String>,
}

impl Faults {
    fn note(&self, weight: Weight, subject: &str, message: String, line: u32) -> Note {
        let finding = Finding::new(FindingKind::Syntax, subject, message).on_line(line);
        Note { finding, instance: self.within, weight }
    }

    fn add(&mut self, note: Note) {
        if self.notes.len() < MOST_NOTES {
            return self.notes.push(note);
        }
        let weight = note.weight;
        let (first, count) = self.unlisted.get_or_insert((note, 0));
        first.weight = first.weight.max(weight);
        *count += 1;
    }

    /// A fault by which nothing is lost.
    #[cold]
    pub fn fault(&mut self, subject: &str, message: String, line: u32) {
        self.add(self.note(Weight::Fault, subject, message, line));
    }

    /// A fault for which the model lacks something that the file has.
    #[cold]
    pub fn loss(&mut self, subject: &str, message: String, line: u32) {
        self.add(self.note(Weight::Loss, subject, message, line));
    }

    /// A spelling that is clear, and not the standard's. Only the first of a subject is worded.
    #[cold]
    pub fn warn(&mut self, subject: &'static str, message: impl FnOnce() -> String, line: u32) {
        match self.warnings.iter_mut().find(|(first, _)| first.finding.subject == subject) {
            Some((_, count)) => *count += 1,
            None => self.warnings.push((self.note(Weight::Warning, subject, message(), line), 1)),
        }
    }

    /// Keeps the text that stands for a part of an earlier file.
    pub fn keep_unreadable(&mut self, text: &str, line: u32) {
        if !part21::is_of_header(text) {
            let message =
                "this stands for a part of an earlier file that could not be read; mend or delete it";
            self.fault("instruction", message.to_owned(), line);
        }
        self.unreadable.push(text.to_owned());
    }

    /// Takes over what an earlier pass has found, but for the broken markup that each pass meets.
    pub fn append(&mut self, earlier: Self) {
        let is_of_markup = |note: &Note| matches!(&*note.finding.subject, "markup" | "end");
        self.notes.extend(earlier.notes.into_iter().filter(|note| !is_of_markup(note)));
        self.warnings.extend(earlier.warnings);
    }

    /// Puts it all where a model keeps it. A saved file then says what it lacks.
    pub fn record_in(mut self, origin: &mut Origin, numbering: &Numbering) {
        if let Some((mut first, count)) = self.unlisted {
            first.finding.subject = "faults".to_owned();
            first.finding.message = format!("the file has {count} more from here on, which are not listed");
            self.notes.push(first);
        }
        let numbered = |note: Note| {
            let number = note.instance.map(|key| numbering.number_of(key));
            Finding { number, ..note.finding }
        };
        let mut unreadable = self.unreadable;
        for note in self.notes {
            let is_loss = note.weight == Weight::Loss;
            let finding = numbered(note);
            if is_loss {
                unreadable.push(finding.to_string());
                origin.losses.push(finding.clone());
            }
            origin.diagnostics.push(finding);
        }
        let warnings = self.warnings.into_iter().map(|(first, count)| numbered(first).occurring(count));
        origin.warnings_of_text.extend(warnings);
        part21::keep_unreadable(origin, &unreadable);
    }
}
