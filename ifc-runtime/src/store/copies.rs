//! What stands for each record of one model in another.

use rustc_hash::FxHashMap;

use crate::InstanceId;

/// Records mostly refer to their neighbours. With those side by side, copying a large model stays in the
/// processor's cache, and copying a few records still takes little memory.
const PAGE_SIZE: usize = 64;

type Page = Box<[Option<InstanceId>; PAGE_SIZE]>;

/// A map from the index of a record to its copy.
#[derive(Clone, Debug, Default)]
pub(super) struct Copies {
    pages: FxHashMap<usize, Page>,
}

impl Copies {
    pub fn get(&self, original: u32) -> Option<InstanceId> {
        let original = original as usize;
        self.pages.get(&(original / PAGE_SIZE))?[original % PAGE_SIZE]
    }

    pub fn set(&mut self, original: u32, copy: Option<InstanceId>) {
        let original = original as usize;
        let page = self.pages.entry(original / PAGE_SIZE).or_insert_with(|| Box::new([None; PAGE_SIZE]));
        page[original % PAGE_SIZE] = copy;
    }
}
