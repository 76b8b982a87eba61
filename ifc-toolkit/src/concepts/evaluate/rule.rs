//! A rule in the form that is evaluated: a formula over atoms, each of which tests what a path finds at a node.
//!
//! A path takes one member of each aggregate, and an atom is true on it if it finds something that passes.
//! The rule holds if its formula is true on some path.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compare::Benchmark;
use crate::concepts::document::Precision;
use crate::concepts::grammar::{Connective, Metric, Operator};
use crate::concepts::resolve::tree::Tree;

/// A set of atoms, by their positions.
pub type Atoms = u128;

pub struct Rule {
    pub tree: Arc<Tree>,
    /// The rule as a message gives it.
    pub text: String,
    pub atoms: Vec<Atom>,
    /// The right sides of comparisons between parameters. Each of their values is tried in turn.
    pub variables: Vec<Subject>,
    pub formula: Formula,
    pub polarity: Polarity,
    pub plan: Plan,
}

/// The nodes that have a RuleID, and what is measured there.
#[derive(Clone)]
pub struct Subject {
    pub nodes: Vec<usize>,
    pub metric: Metric,
}

pub struct Atom {
    pub subject: Subject,
    pub test: Test,
    pub precision: Precision,
    /// The comparison as it is written. One that the rule does not state has none.
    pub text: Option<String>,
    /// Whether that comparison is the atom's opposite, as `[Exists]=FALSE` is.
    pub is_opposite: bool,
}

pub enum Test {
    /// Anything passes.
    Reached,
    Exists,
    Literal(Operator, Benchmark),
    /// The opposite of `Literal`.
    NotLiteral(Operator, Benchmark),
    Pattern {
        pattern: regex_lite::Regex,
        must_match: bool,
    },
    /// `counts` has how often each value occurs among all that is checked.
    Unique {
        is_wanted: bool,
        counts: FxHashMap<String, usize>,
    },
    Variable(Operator, usize),
    /// The item is the variable's current value.
    Binds(usize),
}

#[derive(Clone)]
pub enum Formula {
    Atom(usize),
    Joined(Connective, Vec<Formula>),
}

/// How atoms bear on a formula.
#[derive(Clone, Copy, Default)]
pub struct Polarity {
    /// Those whose truth can help it.
    pub positive: Atoms,
    /// Those whose truth can harm it.
    pub negative: Atoms,
    /// Those that make it false on their own.
    pub decisive: Atoms,
}

/// The part of the tree that leads to the rule's atoms.
pub struct Plan {
    pub node: usize,
    /// The atoms that test each item here.
    pub atoms: Vec<usize>,
    /// The atoms that test the size of a step's value, each with its node: the step, or one of its filters.
    pub sizes: Vec<(usize, usize)>,
    /// What must be true of a path for it to go on from here.
    pub constraints: Vec<Formula>,
    /// The decisive atoms that no other part of the plan can change.
    pub settled: Atoms,
    pub children: Vec<Plan>,
}

pub fn only(atom: usize) -> Atoms {
    1 << atom
}

/// Table 12 has two operands. Of more, XOR wants exactly one.
pub fn is_true(connective: Connective, true_count: usize, count: usize) -> bool {
    match connective {
        Connective::And => true_count == count,
        Connective::Nand => true_count != count,
        Connective::Or => true_count > 0,
        Connective::Nor => true_count == 0,
        Connective::Xor => true_count == 1,
        Connective::Nxor => true_count != 1,
    }
}

impl Formula {
    pub fn negated(self) -> Self {
        Self::Joined(Connective::Nor, vec![self])
    }

    pub fn holds(&self, true_atoms: Atoms) -> bool {
        match self {
            Self::Atom(atom) => true_atoms & only(*atom) != 0,
            Self::Joined(connective, members) => {
                let true_count = members.iter().filter(|member| member.holds(true_atoms)).count();
                is_true(*connective, true_count, members.len())
            }
        }
    }

    pub fn atoms(&self) -> Atoms {
        match self {
            Self::Atom(atom) => only(*atom),
            Self::Joined(_, members) => members.iter().fold(0, |all, member| all | member.atoms()),
        }
    }

    pub fn polarity(&self) -> Polarity {
        let mut polarity = Polarity::default();
        self.add_polarity(true, true, &mut polarity);
        polarity.decisive &= !(polarity.positive & polarity.negative);
        polarity
    }

    /// `wanted` is the value of this part that helps the whole, and `is_decisive` whether the whole needs it.
    fn add_polarity(&self, wanted: bool, is_decisive: bool, polarity: &mut Polarity) {
        match self {
            Self::Atom(atom) => {
                *(if wanted { &mut polarity.positive } else { &mut polarity.negative }) |= only(*atom);
                polarity.decisive |= if is_decisive { only(*atom) } else { 0 };
            }
            Self::Joined(Connective::Xor | Connective::Nxor, _) => {
                polarity.positive |= self.atoms();
                polarity.negative |= self.atoms();
            }
            Self::Joined(connective, members) => {
                let member_wanted = wanted == matches!(connective, Connective::And | Connective::Or);
                let needs_all = member_wanted == matches!(connective, Connective::And | Connective::Nand);
                for member in members {
                    member.add_polarity(
                        member_wanted,
                        is_decisive && (needs_all || members.len() == 1),
                        polarity,
                    );
                }
            }
        }
    }
}

impl Polarity {
    /// The atoms that are as the formula would like them.
    pub fn favourable(self, true_atoms: Atoms) -> Atoms {
        true_atoms ^ self.negative
    }

    /// Whether `one` makes the formula true wherever `other` does.
    pub fn covers(self, one: Atoms, other: Atoms) -> bool {
        let agree_on_ambivalent = (one ^ other) & self.positive & self.negative == 0;
        agree_on_ambivalent && self.favourable(other) & !self.favourable(one) == 0
    }
}
