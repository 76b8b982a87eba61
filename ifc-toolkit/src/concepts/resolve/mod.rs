//! Templates against a schema: every name is looked up once, and what does not fit is noted.

mod builder;
pub mod names;
pub mod tree;

use std::collections::BTreeSet;
use std::sync::Arc;

use ifc_runtime::reflect::{Entity, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, Reference, Template};
use super::problem::Problem;
use builder::Builder;
use tree::Tree;

pub type Resolved = Result<Arc<Tree>, Problem>;

/// The uuid, prefix and start of each reference, and the root's entity if that makes a difference.
type TreeKey = (Vec<[String; 3]>, Option<&'static Entity>);

pub struct Resolver<'d> {
    pub document: &'d Document,
    pub schema: &'static Schema,
    pub problems: BTreeSet<Problem>,
    trees: FxHashMap<TreeKey, Resolved>,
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
    pub fn tree(&mut self, references: &[Reference], root: Option<&'static Entity>) -> Resolved {
        // Before the cache, so that each such reference is reported at its own place.
        if let Some(absent) = references.iter().find(|it| self.document.template(&it.uuid).is_none()) {
            return Err(absent.place.error(no_template(absent)));
        }
        let key = references.iter().map(|it| [&it.uuid, &it.prefix, &it.starts_at].map(String::clone));
        let mut templates = references.iter().filter_map(|it| self.document.template(&it.uuid));
        let stand_in = root.filter(|&root| templates.any(|template| !self.can_start(template, root)));
        let key = (key.collect(), stand_in);
        if let Some(known) = self.trees.get(&key) {
            return known.clone();
        }
        let mut builder = Builder::new(self);
        let attached = references.iter().try_for_each(|reference| builder.attach(reference, stand_in));
        let resolved = attached.map(|()| Arc::new(builder.tree));
        self.trees.insert(key, resolved.clone());
        resolved
    }

    /// Whether an instance of a root's entity can be of the template's.
    pub fn can_start(&self, template: &Template, root: &'static Entity) -> bool {
        let mut entities = template.entities.iter().filter_map(|name| self.schema.entity(name));
        template.entities.is_empty() || entities.any(|entity| names::are_related(entity, root))
    }

    /// The subtemplates that take a template's place for narrower entities (2.1), narrowest first.
    ///
    /// Most subtemplates only group variants for one entity. They choose by entity if each has a narrower one
    /// of its own, and then those count that repeat the template's RuleIDs.
    fn specialisations(&self, template: &'d Template) -> Vec<&'d Template> {
        let entity_of = |it: &Template| self.schema.entity(it.entities.first()?);
        let general = entity_of(template);
        let members = template.subtemplates.iter().map(|&index| &self.document.templates[index]);
        let mut seen = FxHashSet::default();
        let mut chosen = Vec::new();
        for (member, entity) in members.filter_map(|member| Some((member, entity_of(member)?))) {
            let is_narrower = general.is_none_or(|general| entity != general && entity.is_a(general));
            if !is_narrower || !seen.insert(entity) {
                return Vec::new();
            }
            let own_ids = member.ids();
            if !member.attributes.is_empty() && template.ids().iter().all(|id| own_ids.contains(id)) {
                chosen.extend(self.specialisations(member));
                chosen.push(member);
            }
        }
        chosen.sort_by_key(|&it| std::cmp::Reverse(entity_of(it).map(|entity| entity.ancestry().len())));
        chosen
    }

    pub fn tree_of(&mut self, template: &'d Template) -> Resolved {
        let mut builder = Builder::new(self);
        builder.start(template, "")?;
        Ok(Arc::new(builder.tree))
    }
}
