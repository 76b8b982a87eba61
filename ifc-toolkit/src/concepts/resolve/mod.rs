//! Templates against a schema: every name is looked up once, and what does not fit is noted.

mod builder;
pub mod names;
pub mod tree;

use std::collections::BTreeSet;
use std::sync::Arc;

use ifc_runtime::reflect::Schema;
use rustc_hash::FxHashMap;

use super::document::{Document, Reference, Template};
use super::problem::Problem;
use builder::Builder;
use tree::Tree;

pub type Resolved = Result<Arc<Tree>, Problem>;

pub struct Resolver<'d> {
    pub document: &'d Document,
    pub schema: &'static Schema,
    pub problems: BTreeSet<Problem>,
    /// By the uuid, prefix and start of each reference.
    trees: FxHashMap<Vec<[String; 3]>, Resolved>,
    nodes_in_all: usize,
}

fn no_template(reference: &Reference) -> String {
    format!("the file has no template '{}'", reference.uuid)
}

impl<'d> Resolver<'d> {
    pub fn new(document: &'d Document, schema: &'static Schema) -> Self {
        Self { document, schema, problems: BTreeSet::new(), trees: FxHashMap::default(), nodes_in_all: 0 }
    }

    /// One tree for the templates of a concept.
    pub fn tree(&mut self, references: &[Reference]) -> Resolved {
        // Before the cache, so that each such reference is reported at its own place.
        if let Some(absent) = references.iter().find(|it| self.document.template(&it.uuid).is_none()) {
            return Err(absent.place.error(no_template(absent)));
        }
        let key = references.iter().map(|it| [&it.uuid, &it.prefix, &it.starts_at].map(String::clone));
        let key: Vec<_> = key.collect();
        if let Some(known) = self.trees.get(&key) {
            return known.clone();
        }
        let mut builder = Builder::new(self);
        let attached = references.iter().try_for_each(|reference| builder.attach(reference));
        let resolved = attached.map(|()| Arc::new(builder.tree));
        self.trees.insert(key, resolved.clone());
        resolved
    }

    pub fn tree_of(&mut self, template: &'d Template) -> Resolved {
        let mut builder = Builder::new(self);
        builder.start(template, "")?;
        Ok(Arc::new(builder.tree))
    }
}
