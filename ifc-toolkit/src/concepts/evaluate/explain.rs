//! Says why a rule does not hold. It costs several walks, so it is done on demand.

use super::Context;
use super::compare::own_type;
use super::item::{Item, listed};
use super::rule::{Atom, Atoms, Formula, Rule, Test, only};
use super::walk::{Memo, Walk};
use crate::concepts::grammar::{Connective, Metric};

/// How many failed alternatives a reason gives.
const SHOWN: usize = 3;

/// The reasons why each of several alternatives fails.
pub fn alternatives(reasons: impl Iterator<Item = String>) -> String {
    let mut distinct = Vec::new();
    for reason in reasons {
        if distinct.len() == SHOWN {
            distinct.push("...".to_owned());
            break;
        }
        if !distinct.contains(&reason) {
            distinct.push(reason);
        }
    }
    distinct.join("; and ")
}

impl Formula {
    /// Adds the atoms that give the formula its value on a path.
    fn blame(&self, true_atoms: Atoms, culprits: &mut Vec<usize>) {
        match self {
            Self::Atom(atom) => culprits.push(*atom),
            Self::Joined(connective, members) => {
                let deciding = match connective {
                    Connective::And | Connective::Nand => members.iter().find(|it| !it.holds(true_atoms)),
                    Connective::Or | Connective::Nor => members.iter().find(|it| it.holds(true_atoms)),
                    Connective::Xor | Connective::Nxor => None,
                };
                for member in deciding.map_or(&members[..], std::slice::from_ref) {
                    member.blame(true_atoms, culprits);
                }
            }
        }
    }
}

impl Rule {
    pub fn explain(&self, start: &Item<'_>, context: Context<'_>) -> Result<String, String> {
        let (true_atoms, _) = self.nearest(start, context, None)?;
        let mut culprits = Vec::new();
        self.formula.blame(true_atoms, &mut culprits);
        // That a path passes a constraint's node goes without saying.
        culprits.retain(|&atom| self.atoms[atom].text.is_some() || true_atoms & only(atom) == 0);
        // Nor is a subtemplate to blame that is for another entity.
        let is_for_start =
            |&atom: &usize| self.atoms[atom].subject.nodes.iter().any(|&it| self.applies(it, start));
        if culprits.iter().any(is_for_start) {
            culprits.retain(is_for_start);
        }
        if culprits.is_empty() || self.formula.holds(true_atoms) {
            return Ok(format!("{} holds on no path that meets the constraints", self.text));
        }
        let reasons = culprits.into_iter().map(|atom| self.explain_atom(atom, true_atoms, start, context));
        Ok(alternatives(reasons.map(|reason| reason.unwrap_or_else(|fault| fault))))
    }

    /// Whether a node is in the variant of the template that `start` takes.
    fn applies(&self, node: usize, start: &Item<'_>) -> bool {
        let tree = &self.tree;
        let is_first_template = |it: usize| tree.is_template(it) && tree.nodes[it].parent == self.plan.node;
        let variant = tree.upwards(node).find(|&it| is_first_template(tree.nodes[it].parent));
        variant.is_none_or(|variant| tree.admits(variant, start))
    }

    /// The true atoms of the path that comes nearest, and what it finds at the `watched` atom.
    fn nearest<'m>(
        &self,
        start: &Item<'m>,
        context: Context<'_>,
        watched: Option<usize>,
    ) -> Result<(Atoms, Option<Item<'m>>), String> {
        let mut memo = Memo::default();
        let mut walk = Walk::new(self, context, &mut memo);
        walk.keeps_all = true;
        walk.watched = watched;
        let path = walk.best(start)?;
        Ok((path.true_atoms, path.witness.map(|position| walk.found[position].clone())))
    }

    fn explain_atom(
        &self,
        index: usize,
        true_atoms: Atoms,
        start: &Item<'_>,
        context: Context<'_>,
    ) -> Result<String, String> {
        let atom = &self.atoms[index];
        let is_true = true_atoms & only(index) != 0;
        let mut found = self.find(&atom.subject, start)?;
        let Some(text) = &atom.text else { return self.evidence(atom, &found, start) };
        let verdict = if is_true == atom.is_opposite { "is false" } else { "is true" };
        let is_premise = |&other: &usize| true_atoms & self.polarity.decisive & only(other) != 0;
        let premises = (0..index).filter(is_premise).filter_map(|other| self.atoms[other].text.as_deref());
        let premises = premises.collect::<Vec<_>>().join(" AND ");
        if found.is_empty() || (premises.is_empty() && !is_true) {
            return Ok(format!("{text} {verdict}: {}", self.evidence(atom, &found, start)?));
        }
        found = Vec::from_iter(self.nearest(start, context, Some(index))?.1);
        let place = if premises.is_empty() { premises } else { format!(" where {premises}") };
        if found.is_empty() {
            return Ok(format!("{text} {verdict}{place}: that path has no such value"));
        }
        Ok(format!("{text} {verdict}{place}: {}", self.evidence(atom, &found, start)?))
    }

    /// What was found for an atom, or where the paths to it end.
    fn evidence(&self, atom: &Atom, found: &[Item<'_>], start: &Item<'_>) -> Result<String, String> {
        let nodes = &atom.subject.nodes;
        let Some(first) = found.first() else {
            let traces = nodes.iter().map(|&node| self.tree.trace(self.plan.node, start, node));
            let traces = traces.collect::<Result<Vec<_>, _>>()?;
            let dead_ends = traces.into_iter().filter_map(|trace| trace.dead_end);
            // A reason starts with its path, so this is the one that got furthest.
            let depth = |reason: &String| reason.split(' ').next().map(|path| path.matches('.').count());
            return Ok(dead_ends.rev().max_by_key(depth).unwrap_or_default());
        };
        let is_source = |&&node: &&usize| {
            self.tree.trace(self.plan.node, start, node).is_ok_and(|it| !it.items.is_empty())
        };
        let node = *nodes.iter().find(is_source).unwrap_or(&nodes[0]);
        let path = self.tree.path(node);
        let values = listed(found);
        let is_unlisted = self.tree.is_step(node) && !found.iter().any(|item| self.tree.lists(node, item));
        Ok(match (&atom.test, atom.subject.metric, own_type(first)) {
            (_, Metric::Size, _) => format!("the size of {path} is {values}"),
            (_, Metric::Type, Some(ty)) if first.instance().is_none() => format!("{path} is {ty} {values}"),
            (_, Metric::Value | Metric::Exists, _) if is_unlisted => {
                format!("{path} is {values}, which the template does not list")
            }
            (Test::Unique { counts, .. }, ..) => {
                format!("{path} is {first}, with a count of {}", counts.get(&first.key()).unwrap_or(&0))
            }
            (Test::Reached, ..) => {
                format!("{path} is {values}, but not on one path with the rest of the template")
            }
            _ => format!("{path} is {values}"),
        })
    }
}
