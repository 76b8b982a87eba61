//! Evaluates a rule at one instance.
//!
//! Paths are never listed. Each node gives the sets of atoms that the paths below it can make true, less those
//! sets that another covers. For a plain conjunction that is one set, however many paths there are.

use ifc_runtime::{Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::compare::{compare_items, has_type, own_type};
use super::item::Item;
use super::rule::{Atoms, Plan, Rule, Subject, Test, only};
use crate::concepts::grammar::Metric;

/// For one rule at one instance.
const MOST_STEPS: usize = 20_000_000;
const MOST_SETS: usize = 1024;

/// What is known of a path.
#[derive(Clone, Copy, Default)]
pub struct Path {
    pub true_atoms: Atoms,
    /// What it found at the watched atom, as a position in [`Walk::found`].
    pub witness: Option<usize>,
}

/// The paths from instances that were visited before, by the address of the plan.
pub type Memo<'m> = FxHashMap<(usize, Instance<'m>), Vec<Path>>;

/// Its errors say why the rule could not be evaluated at this instance.
pub struct Walk<'w, 'm> {
    rule: &'w Rule,
    context: Context<'w>,
    memo: &'w mut Memo<'m>,
    /// The value of each variable, unless no path finds one.
    values: Vec<Option<Item<'m>>>,
    steps: usize,
    /// Whether paths that break a constraint go on, so that it can be blamed.
    pub keeps_all: bool,
    pub watched: Option<usize>,
    pub found: Vec<Item<'m>>,
}

impl Rule {
    /// What the paths from `start` find of a subject.
    pub fn find<'m>(&self, subject: &Subject, start: &Item<'m>) -> Result<Vec<Item<'m>>, String> {
        let mut items = Vec::new();
        for &node in &subject.nodes {
            items.extend(match subject.metric {
                Metric::Size => self.tree.sizes(self.plan.node, start, node)?,
                _ => self.tree.trace(self.plan.node, start, node)?.items,
            });
        }
        Ok(items)
    }
}

impl<'w, 'm> Walk<'w, 'm> {
    pub fn new(rule: &'w Rule, context: Context<'w>, memo: &'w mut Memo<'m>) -> Self {
        Self {
            rule,
            context,
            memo,
            values: Vec::new(),
            steps: 0,
            keeps_all: false,
            watched: None,
            found: Vec::new(),
        }
    }

    /// A path on which the rule holds, or else the one that comes nearest.
    pub fn best(&mut self, start: &Item<'m>) -> Result<Path, String> {
        let rule = self.rule;
        let Some(variable) = rule.variables.get(self.values.len()) else {
            let paths = self.at_filter(&rule.plan, start)?;
            return Ok(paths.into_iter().rev().max_by_key(|&path| self.merit(path)).unwrap_or_default());
        };
        let mut values = rule.find(variable, start)?;
        self.count(values.len())?;
        let mut keys = FxHashSet::default();
        values.retain(|value| keys.insert((value.key(), own_type(value).map(|ty| ty.to_string()))));
        let mut best = None;
        for value in values.into_iter().map(Some).chain([None]) {
            self.values.push(value);
            self.memo.clear();
            let path = self.best(start)?;
            self.values.pop();
            if rule.formula.holds(path.true_atoms) {
                return Ok(path);
            }
            best = best.filter(|&best| self.merit(best) >= self.merit(path)).or(Some(path));
        }
        Ok(best.unwrap_or_default())
    }

    /// Earlier conditions count for more, since rules name a thing before they say what it must be.
    fn merit(&self, path: Path) -> (bool, Atoms, u32) {
        let favourable = self.rule.polarity.favourable(path.true_atoms);
        let decisive = favourable & self.rule.polarity.decisive;
        (self.rule.formula.holds(path.true_atoms), decisive.reverse_bits(), favourable.count_ones())
    }

    fn count(&mut self, steps: usize) -> Result<(), String> {
        self.steps += steps;
        if self.steps > MOST_STEPS {
            Err(format!("the rule takes more than {MOST_STEPS} steps"))
        } else {
            Ok(())
        }
    }

    fn passes(&self, atom: usize, item: &Item<'m>) -> Result<bool, String> {
        let atom = &self.rule.atoms[atom];
        let is_on_type = atom.subject.metric == Metric::Type;
        Ok(match &atom.test {
            Test::Reached => true,
            Test::Exists => item.exists(),
            Test::Literal(operator, benchmark) if is_on_type => {
                benchmark.ty.is_some_and(|ty| has_type(item, *operator, ty))
            }
            Test::Literal(operator, it) => {
                it.holds_for(item, *operator, atom.precision, self.context.conversions)?
            }
            Test::NotLiteral(operator, it) => {
                !it.holds_for(item, *operator, atom.precision, self.context.conversions)?
            }
            Test::Pattern { pattern, must_match } => {
                let is_match = match item {
                    Item::Value(Value::Text(text), _) if !is_on_type => pattern.is_match(text),
                    Item::Value(value, _) if !is_on_type => pattern.is_match(&value.to_string()),
                    _ => own_type(item).is_some_and(|ty| pattern.is_match(&ty.to_string())),
                };
                is_match == *must_match
            }
            Test::Unique { is_wanted, counts } => (counts.get(&item.key()) == Some(&1)) == *is_wanted,
            Test::Variable(operator, variable) => match &self.values[*variable] {
                Some(other) if is_on_type => own_type(other).is_some_and(|ty| has_type(item, *operator, ty)),
                Some(other) => compare_items(item, *operator, other, atom.precision),
                None => false,
            },
            Test::Binds(variable) => {
                self.values[*variable].as_ref().is_some_and(|value| value.key() == item.key())
            }
        })
    }

    fn test(&mut self, atom: usize, item: &Item<'m>, path: &mut Path) -> Result<(), String> {
        if self.passes(atom, item)? {
            path.true_atoms |= only(atom);
        }
        if self.watched == Some(atom) {
            path.witness = Some(self.found.len());
            self.found.push(item.clone());
        }
        Ok(())
    }

    /// Adds a path, unless another covers it.
    fn insert(&mut self, paths: &mut Vec<Path>, path: Path) -> Result<(), String> {
        let polarity = self.rule.polarity;
        self.count(1 + paths.len())?;
        if !paths.iter().any(|known| polarity.covers(known.true_atoms, path.true_atoms)) {
            paths.retain(|known| !polarity.covers(path.true_atoms, known.true_atoms));
            paths.push(path);
        }
        if paths.len() > MOST_SETS {
            return Err(format!("the rule's conditions combine in more than {MOST_SETS} ways"));
        }
        Ok(())
    }

    /// Extends `paths` by `branches`, which are independent of them. An empty list is no path at all.
    fn join(&mut self, paths: Vec<Path>, branches: Vec<Path>) -> Result<Vec<Path>, String> {
        if paths.is_empty() || branches.is_empty() {
            return Ok(if paths.is_empty() { branches } else { paths });
        }
        let mut joined = Vec::new();
        for path in &paths {
            for branch in &branches {
                let true_atoms = path.true_atoms | branch.true_atoms;
                self.insert(&mut joined, Path { true_atoms, witness: path.witness.or(branch.witness) })?;
            }
        }
        Ok(joined)
    }

    fn at_filter(&mut self, plan: &Plan, item: &Item<'m>) -> Result<Vec<Path>, String> {
        // Only what has an aggregate, or steps beyond its own attributes, is worth remembering.
        let is_costly = |step: &Plan| !step.children.is_empty() || self.rule.tree.is_aggregate(step.node);
        let is_deep = plan.children.iter().any(is_costly);
        let is_shared =
            is_deep && self.rule.tree.holder(plan.node) == plan.node && plan.node != self.rule.plan.node;
        let key = item.instance().filter(|_| is_shared).map(|it| (std::ptr::from_ref(plan).addr(), it));
        if let Some(known) = key.and_then(|key| self.memo.get(&key)) {
            return Ok(known.clone());
        }
        let mut paths = Vec::new();
        if !plan.atoms.is_empty() {
            let mut own = Path::default();
            plan.atoms.iter().try_for_each(|&atom| self.test(atom, item, &mut own))?;
            paths.push(own);
        }
        for step in &plan.children {
            let branches = self.at_step(step, item)?;
            paths = self.join(paths, branches)?;
        }
        if !self.keeps_all {
            paths.retain(|path| plan.constraints.iter().all(|constraint| constraint.holds(path.true_atoms)));
        }
        if let Some(key) = key {
            self.memo.insert(key, paths.clone());
        }
        Ok(paths)
    }

    fn at_step(&mut self, plan: &Plan, owner: &Item<'m>) -> Result<Vec<Path>, String> {
        let tree = &*self.rule.tree;
        let members = tree.members(plan.node, owner)?;
        self.count(1 + members.items.len())?;
        let mut paths = Vec::new();
        let context = self.context;
        for item in members.items.iter().filter(|item| context.allows(plan.node, item)) {
            for path in self.at_member(plan, item)? {
                self.insert(&mut paths, path)?;
            }
        }
        // Of paths that differ in a settled atom, only the best can make the rule true.
        let polarity = self.rule.polarity;
        let settled = |path: &Path| (polarity.favourable(path.true_atoms) & plan.settled).reverse_bits();
        let best = paths.iter().map(settled).max();
        paths.retain(|path| Some(settled(path)) == best);

        // That an attribute is unset, and what size it has, are findings too.
        let is_tested_unset = members.items.is_empty() && !plan.atoms.is_empty();
        if !is_tested_unset && plan.sizes.is_empty() {
            return Ok(paths);
        }
        let mut own = Path::default();
        for &(atom, node) in &plan.sizes {
            self.test(atom, &tree.size(node, &members), &mut own)?;
        }
        self.join(vec![own], paths)
    }

    fn at_member(&mut self, plan: &Plan, item: &Item<'m>) -> Result<Vec<Path>, String> {
        let rule = self.rule;
        let mut paths = Vec::new();
        if !plan.atoms.is_empty() {
            let is_listed = rule.tree.lists(plan.node, item);
            // A rule may name a type that the template does not list (3.2.1).
            let applies = |atom: &&usize| is_listed || rule.atoms[**atom].subject.metric == Metric::Type;
            let mut own = Path::default();
            plan.atoms.iter().filter(applies).try_for_each(|&atom| self.test(atom, item, &mut own))?;
            if is_listed || own.true_atoms != 0 {
                paths.push(own);
            }
        }
        for filter in plan.children.iter().filter(|filter| rule.tree.admits(filter.node, item)) {
            let branches = self.at_filter(filter, item)?;
            // What breaks a constraint is not the template's, so the step's own atoms do not count either.
            if branches.is_empty() && !filter.constraints.is_empty() && plan.children.len() == 1 {
                return Ok(branches);
            }
            paths = self.join(paths, branches)?;
        }
        Ok(paths)
    }
}
