//! The one way in which a file format fills a store: it appends chunks of records, which are then
//! numbered, resolved, checked and indexed here.

mod chunk;
#[cfg(feature = "xml")]
mod whole;

use std::ops::Range;

pub(crate) use chunk::{Chunk, ShapeId};

use super::links::{Aimed, SEGMENT_RECORDS, Segment, each_role};
use super::{Arena, Cell, Link, Links, Numbers, Origin, Record, Records, Store, Tag, check_record};
use crate::base::finding::{Outcome, sort_by_line};
use crate::base::parallel;
use crate::base::progress::{Listener, Meter, Stage};
use crate::reflect::Schema;
use crate::{Error, Finding, FindingKind, Header, Result};

/// The cells that one thread resolves at a time.
const CELLS_PER_SHARE: usize = 1 << 16;

pub(crate) struct Loader {
    records: Records,
    highest_number: u64,
    reserved_numbers: Vec<u64>,
}

/// A model as it was loaded.
pub(crate) struct Loaded {
    pub store: Store,
    /// One for each occurrence.
    pub warnings_of_values: Vec<Finding>,
}

impl Loader {
    pub fn new(schema: &'static Schema) -> Self {
        Self { records: Records::new(schema), highest_number: 0, reserved_numbers: Vec::new() }
    }

    pub fn schema(&self) -> &'static Schema {
        self.records.schema
    }

    /// The number of records so far.
    pub fn len(&self) -> usize {
        self.records.table.len()
    }

    /// Keeps new instances from taking numbers that the file gives to something which is not loaded.
    pub fn reserve(&mut self, numbers: impl IntoIterator<Item = u64>) {
        self.reserved_numbers.extend(numbers);
    }

    /// Takes the next records of the file.
    pub fn append(&mut self, chunk: &Chunk, first_line: u32) -> Result<()> {
        if !self.records.arena.has_room_for(&chunk.arena) {
            return Err(too_large());
        }
        let other_shapes = self.adopt_shapes(chunk);
        let records = &mut self.records;
        let entity_count = records.schema.entities().len() as u32;
        let mark = records.arena.append(&chunk.arena);
        records.table.extend(chunk.records.iter().map(|record| {
            let shape = match record.shape().checked_sub(entity_count) {
                Some(other) => other_shapes[other as usize],
                None => record.shape(),
            };
            let line = record.line.saturating_add(first_line);
            Record::new(record.number, shape, mark.relocate(record.arguments), line)
        }));
        let numbers = chunk.records.iter().map(|record| record.number);
        self.highest_number = numbers.fold(self.highest_number, u64::max);
        Ok(())
    }

    /// The model's id for each of a chunk's own shapes.
    fn adopt_shapes(&mut self, chunk: &Chunk) -> Vec<u32> {
        let mut signatures: Vec<_> = chunk.signatures.iter().collect();
        signatures.sort_by_key(|&(_, id)| id);
        signatures.iter().map(|(it, _)| self.records.shape_with(it)).collect()
    }

    pub fn finish(self, header: Header, mut origin: Origin, listener: Listener<'_>) -> Loaded {
        let Self { mut records, highest_number, reserved_numbers } = self;
        let meter = Meter::start(listener, Stage::Indexing, records.table.len());
        let mut numbers = Numbers::with_room(records.table.len(), highest_number);
        let mut repeats = Vec::new();
        for (record, index) in records.table.iter().zip(0..) {
            match numbers.get(record.number) {
                Some(first) => repeats.push((first, index)),
                None => numbers.insert(record.number, index),
            }
        }
        let dangling = resolve(&mut records.arena, &numbers);
        for number in dangling.into_iter().chain(reserved_numbers) {
            numbers.reserve(number);
        }
        for (first, index) in repeats {
            let first = records.table[first as usize];
            let repeat = &mut records.table[index as usize];
            repeat.number = numbers.assign(index);
            origin.diagnostics.push(repeated_number(&first, repeat));
        }
        check_and_index(Store::from_parts(records, numbers, header, origin), &meter)
    }
}

#[cold]
fn too_large() -> Error {
    Error::TooLarge { message: format!("the model's text is larger than the limit of {} bytes", u32::MAX) }
}

fn repeated_number(first: &Record, repeat: &Record) -> Finding {
    let message = format!(
        "#{} is defined on line {} and again on line {}; references mean the first, and the second is kept as #{}",
        first.number, first.line, repeat.line, repeat.number
    );
    let finding = Finding::new(FindingKind::Syntax, "duplicate", message).on_line(repeat.line);
    Finding { number: Some(first.number), ..finding }
}

/// Turns instance numbers into references, and returns those that no record has.
fn resolve(arena: &mut Arena, numbers: &Numbers) -> Vec<u64> {
    let shares = arena.cells.chunks_mut(CELLS_PER_SHARE).zip((0..).step_by(CELLS_PER_SHARE));
    let unresolved = parallel::map(shares.collect(), |(cells, first_place)| {
        let mut unresolved = Vec::new();
        for (cell, place) in cells.iter_mut().zip(first_place..) {
            if cell.has_tag(Tag::Number) {
                match numbers.get(cell.as_number()) {
                    Some(index) => *cell = Cell::reference(index),
                    None => unresolved.push(place),
                }
            } else if cell.has_tag(Tag::WideNumber) {
                // Its digits are in the arena's text, which is out of reach here.
                unresolved.push(place);
            }
        }
        unresolved
    });
    let mut dangling = Vec::new();
    for place in unresolved.into_iter().flatten() {
        let number = arena.number(arena.cells[place]).expect("only instance numbers are unresolved");
        match numbers.get(number) {
            Some(index) => arena.cells[place] = Cell::reference(index),
            None => dangling.push(number),
        }
    }
    dangling
}

/// What the records of one segment gave.
struct Checked {
    outcome: Outcome,
    faulty: Vec<u32>,
    segment: Segment,
    /// The links to other segments.
    outgoing: Vec<Aimed>,
}

/// `inner` is a buffer for the links that stay within the segment.
fn check_segment(store: &Store, sources: Range<usize>, inner: &mut Vec<Aimed>) -> Checked {
    let records = &store.records;
    let own_segment = sources.start / SEGMENT_RECORDS;
    let mut outcome = Outcome::default();
    let mut faulty = Vec::new();
    let mut outgoing = Vec::new();
    inner.clear();
    for source in sources.start as u32..sources.end as u32 {
        let is_plain = check_record(store.at(source), &mut outcome, |slot, value| {
            records.arena.each_reference(value, &mut |target| {
                let is_inner = target as usize / SEGMENT_RECORDS == own_segment;
                let links = if is_inner { &mut *inner } else { &mut outgoing };
                each_role(records, slot, target, |role, _| {
                    links.push(Aimed { target, link: Link { role, source } });
                });
            });
        });
        if !is_plain {
            faulty.push(source);
        }
    }
    outgoing.shrink_to_fit();
    Checked { outcome, faulty, segment: Segment::new(sources.len(), inner), outgoing }
}

fn check_and_index(mut store: Store, meter: &Meter<'_>) -> Loaded {
    let shares = parallel::shares(store.records.table.len(), SEGMENT_RECORDS);
    let results = parallel::map_with_scratch(shares, |sources, inner| {
        let count = sources.len();
        let checked = check_segment(&store, sources, inner);
        meter.advance(count);
        checked
    });
    let mut segments = Vec::new();
    let mut outgoing = Vec::new();
    let mut warnings_of_values = Vec::new();
    for checked in results {
        for index in checked.faulty {
            store.records.table[index as usize].mark_faulty();
        }
        store.origin.diagnostics.extend(checked.outcome.findings);
        warnings_of_values.extend(checked.outcome.warnings);
        segments.push(checked.segment);
        outgoing.push(checked.outgoing);
    }
    store.links = Links::new(segments, outgoing);
    sort_by_line(&mut store.origin.diagnostics);
    Loaded { store, warnings_of_values }
}
