//! Cuts a tree down to what one rule needs of it.

use rustc_hash::FxHashMap;

use super::rule::{Atom, Atoms, Formula, Plan, only};
use crate::concepts::grammar::Metric;
use crate::concepts::resolve::tree::Tree;

pub struct Constraint {
    /// The filter whose instances must meet it.
    pub holder: usize,
    pub formula: Formula,
}

struct Planner<'a> {
    tree: &'a Tree,
    top: usize,
    atoms: &'a [Atom],
    constraints: &'a [Constraint],
    decisive: Atoms,
    /// For each node that leads to an atom, the atoms that are tested nowhere else than there or below.
    enclosed: FxHashMap<usize, Atoms>,
}

pub fn plan(tree: &Tree, top: usize, atoms: &[Atom], constraints: &[Constraint], decisive: Atoms) -> Plan {
    let mut planner = Planner { tree, top, atoms, constraints, decisive, enclosed: FxHashMap::default() };
    for (index, atom) in atoms.iter().enumerate() {
        let mut counts = FxHashMap::<usize, usize>::default();
        for &node in &atom.subject.nodes {
            for above in tree.upwards(planner.tested_at(atom, node)) {
                *counts.entry(above).or_default() += 1;
            }
        }
        for (node, count) in counts {
            *planner.enclosed.entry(node).or_default() |=
                if count == atom.subject.nodes.len() { only(index) } else { 0 };
        }
    }
    planner.plan(top)
}

impl Planner<'_> {
    /// A filter's size is known at its step, even if it admits nothing.
    fn tested_at(&self, atom: &Atom, node: usize) -> usize {
        let is_filter = !self.tree.is_step(node) && node != self.top;
        if atom.subject.metric == Metric::Size && is_filter { self.tree.nodes[node].parent } else { node }
    }

    fn plan(&self, node: usize) -> Plan {
        let enclosed = self.enclosed.get(&node).copied().unwrap_or(0);
        let children =
            self.tree.nodes[node].children.iter().filter(|child| self.enclosed.contains_key(child));
        // Other constraints, and those at the top, are left to the rule's formula.
        let is_local =
            |it: &&Constraint| it.holder == node && node != self.top && it.formula.atoms() & !enclosed == 0;
        let mut plan = Plan {
            node,
            atoms: Vec::new(),
            sizes: Vec::new(),
            constraints: self.constraints.iter().filter(is_local).map(|it| it.formula.clone()).collect(),
            settled: enclosed & self.decisive,
            children: children.map(|&child| self.plan(child)).collect(),
        };
        for (index, atom) in self.atoms.iter().enumerate() {
            for &subject in atom.subject.nodes.iter().filter(|&&it| self.tested_at(atom, it) == node) {
                if atom.subject.metric == Metric::Size && node != self.top {
                    plan.sizes.push((index, subject));
                } else {
                    plan.atoms.push(index);
                }
            }
        }
        plan
    }
}
