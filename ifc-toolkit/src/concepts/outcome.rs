//! The verdicts of one concept on one model.

use std::fmt;
use std::sync::Arc;

use ifc_runtime::Instance;

use super::document::Requirement;
use super::evaluate::{Check, Context, Conversions, Item, Memo};

/// Which instances meet one concept of one root. Each list is in the model's order.
///
/// "Met" always means that the concept's rules hold, whatever its [`Requirement`] makes of that.
pub struct Outcome<'m> {
    pub(super) root: String,
    pub(super) entity: String,
    pub(super) concept: String,
    pub(super) requirement: Option<Requirement>,
    pub(super) met: Vec<Instance<'m>>,
    pub(super) unmet: Vec<Instance<'m>>,
    pub(super) not_evaluated: Vec<Instance<'m>>,
    pub(super) notes: Vec<String>,
    /// Whether it fails as a whole, and not for an instance.
    pub(super) is_unmet_as_a_whole: bool,
    pub(super) reasons: Reasons<'m>,
}

/// What it takes to give reasons later.
pub(super) struct Reasons<'m> {
    pub check: Check,
    pub conversions: Arc<Conversions>,
    /// The instances of which it is not known whether the concept applies to them, and why not.
    pub doubts: rustc_hash::FxHashMap<Instance<'m>, String>,
}

impl<'m> Outcome<'m> {
    /// The name of the ConceptRoot, or else of its entity.
    pub fn root(&self) -> &str {
        &self.root
    }

    /// The root's entity, as the view names it.
    pub fn entity(&self) -> &str {
        &self.entity
    }

    /// The concept's name.
    pub fn concept(&self) -> &str {
        &self.concept
    }

    /// The strongest requirement of the exchanges that were checked, if any of them states one.
    pub fn requirement(&self) -> Option<Requirement> {
        self.requirement
    }

    /// The instances for which the rules hold.
    pub fn met(&self) -> &[Instance<'m>] {
        &self.met
    }

    /// Those for which they do not.
    pub fn unmet(&self) -> &[Instance<'m>] {
        &self.unmet
    }

    /// Those for which it is not known: a rule is not understood, it needs a name that the model's release
    /// lacks, or a value on its path is faulty.
    pub fn not_evaluated(&self) -> &[Instance<'m>] {
        &self.not_evaluated
    }

    /// What concerns no single instance, such as rules that cannot be evaluated in this release.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the concept is mandatory, and is unmet or not evaluated somewhere.
    pub fn fails(&self) -> bool {
        let is_met = self.unmet.is_empty() && self.not_evaluated.is_empty() && !self.is_unmet_as_a_whole;
        self.requirement == Some(Requirement::Mandatory) && !is_met
    }

    /// For an instance of one of the three lists: the step or comparison that fails, the rule that holds, or why
    /// neither is known.
    pub fn reason(&self, instance: Instance<'m>) -> String {
        let Reasons { check, conversions, doubts } = &self.reasons;
        if let Some(doubt) = doubts.get(&instance) {
            return format!("it is not known whether the concept applies: {doubt}");
        }
        let item = Item::Instance(instance);
        let context = Context::new(conversions);
        match check.truth(&item, context, &mut Memo::default()) {
            Ok(truth) => check.explain(&item, truth, context),
            Err(reason) => reason,
        }
    }
}

impl fmt::Debug for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Outcome")
            .field("root", &self.root)
            .field("concept", &self.concept)
            .field("requirement", &self.requirement)
            .field("met", &self.met)
            .field("unmet", &self.unmet)
            .field("not_evaluated", &self.not_evaluated)
            .field("notes", &self.notes)
            .finish_non_exhaustive()
    }
}
