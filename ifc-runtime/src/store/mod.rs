//! The untyped model that every schema's typed views share.

mod arena;
mod bounds;
mod cell;
mod check;
mod computed;
mod copies;
mod copy;
mod decode;
mod describe;
mod edit;
mod encode;
mod fit;
mod instance;
mod instances;
mod journal;
mod key;
mod links;
mod load;
mod lookup;
mod mend;
mod numbers;
mod origin;
mod records;
mod remove;
mod stored;
mod transaction;
mod walk;

use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering};

pub(crate) use arena::Arena;
pub(crate) use cell::{Cell, Tag};
pub(crate) use check::{attribute_finding, check_record, specialisation_warning};
pub(crate) use computed::{DerivedValue, KeyIndex, KeySource};
pub use copy::Copier;
pub(crate) use fit::{Declared, Strictness};
pub use instance::Instance;
pub use instances::{FromInstance, Instances};
use links::Link;
pub(crate) use links::{Links, Referrers, Role};
pub(crate) use load::{Chunk, Loaded, Loader, ShapeId};
use lookup::InOrder;
pub use mend::Mended;
use numbers::Numbers;
pub(crate) use origin::{Externals, HeaderLines, Origin};
use records::Record;
pub(crate) use records::Records;
pub use remove::Removal;
use stored::Space;
pub use stored::Stored;
pub(crate) use stored::StoredMembers;
pub(crate) use transaction::run_transaction;
pub(crate) use walk::{Members, Node, Walk};

use crate::base::words::counted;
use crate::base::work;
use crate::reflect::{Schema, Shape};
use crate::{Error, Header, InstanceId, Result};

/// How deep lists and typed values may nest in one attribute.
pub(crate) const NESTING_LIMIT: usize = 64;

/// A model of any schema, read and edited by name.
///
/// A typed [`Model`](crate::Model) dereferences to this.
pub struct Store {
    /// Tells this model's ids from every other's.
    tag: u32,
    records: Records,
    numbers: Numbers,
    links: Links,
    header: Header,
    origin: Origin,
    removed: usize,
    lookups: lookup::Lookups,
    computed: computed::Computed,
    journal: journal::Journal,
    /// The arena's size when it last held nothing but live values.
    compact_bytes: usize,
}

impl Store {
    /// An empty model with a valid header.
    pub fn new(schema: &'static Schema) -> Self {
        Self::from_parts(Records::new(schema), Numbers::default(), Header::new(schema), Origin::default())
    }

    /// A store whose references are not indexed yet.
    fn from_parts(records: Records, numbers: Numbers, header: Header, origin: Origin) -> Self {
        static NEXT_TAG: AtomicU32 = AtomicU32::new(0);
        Self {
            tag: NEXT_TAG.fetch_add(1, Ordering::Relaxed),
            compact_bytes: records.arena.bytes(),
            records,
            numbers,
            links: Links::default(),
            header,
            origin,
            removed: 0,
            lookups: Default::default(),
            computed: Default::default(),
            journal: Default::default(),
        }
    }

    /// The schema's tables.
    pub fn schema(&self) -> &'static Schema {
        self.records.schema
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.records.table.len() - self.removed
    }

    /// Whether it has no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The instance with this id.
    pub fn instance(&self, id: impl Into<InstanceId>) -> Result<Instance<'_>> {
        self.index_of(id.into()).map(|index| self.at(index))
    }

    /// The instance that a file calls `#number`.
    pub fn by_number(&self, number: u64) -> Option<Instance<'_>> {
        self.numbers.get(number).filter(|&index| self.is_live(index)).map(|index| self.at(index))
    }

    /// Every instance, in the order of the file and then of insertion.
    pub fn instances(&self) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        self.instances_in(0..self.record_count())
    }

    /// The indices so far, those of removed records included.
    pub(crate) fn record_count(&self) -> usize {
        self.records.table.len()
    }

    /// The number of values, with those that edits have left behind.
    pub(crate) fn value_count(&self) -> usize {
        self.records.arena.cells.len()
    }

    /// The memory of those values.
    pub(crate) fn value_bytes(&self) -> usize {
        self.records.arena.bytes()
    }

    /// The number of shapes that records can have. See [`Instance::shape_id`].
    pub(crate) fn shape_count(&self) -> usize {
        self.records.shape_count()
    }

    #[inline]
    pub(crate) fn shape_at(&self, index: u32) -> &Shape {
        self.records.shape_at(index)
    }

    #[inline]
    pub(crate) fn links(&self) -> &Links {
        &self.links
    }

    /// The instances among a range of records.
    pub(crate) fn instances_in(
        &self,
        records: std::ops::Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        let indices = records.start as u32..records.end as u32;
        indices.filter(|&index| self.is_live(index)).map(|index| self.at(index))
    }

    #[inline]
    pub(crate) fn is_live(&self, index: u32) -> bool {
        work::count(1);
        self.records.table.get(index as usize).is_some_and(|record| !record.is_removed())
    }

    #[inline]
    fn space(&self) -> Space<'_> {
        Space { store: self, records: &self.records }
    }

    #[inline]
    pub(crate) fn at(&self, index: u32) -> Instance<'_> {
        Instance { space: self.space(), index }
    }

    #[inline]
    pub(crate) fn id_at(&self, index: u32) -> InstanceId {
        InstanceId { model: self.tag, index }
    }

    #[inline]
    pub(crate) fn index_of(&self, id: InstanceId) -> Result<u32> {
        match id {
            _ if id.model != self.tag => Err(Error::ForeignId),
            _ if self.is_live(id.index) => Ok(id.index),
            _ => Err(Error::StaleId),
        }
    }
}

/// A copy is another model: its instances keep their numbers, and have other ids.
impl Clone for Store {
    fn clone(&self) -> Self {
        let parts = Self::from_parts(
            self.records.clone(),
            self.numbers.clone(),
            self.header.clone(),
            self.origin.clone(),
        );
        let mut copy = Self { links: self.links.clone(), removed: self.removed, ..parts };
        let findings = copy.origin.diagnostics.iter_mut().chain(&mut copy.origin.warnings);
        for id in findings.filter_map(|finding| finding.instance.as_mut()) {
            id.model = copy.tag;
        }
        copy
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} model of {}", self.schema(), counted(self.len(), "instance"))
    }
}
