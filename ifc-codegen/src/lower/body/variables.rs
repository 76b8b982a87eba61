//! The variables in sight, innermost first.

use std::collections::{HashMap, HashSet};

use crate::ir::{Expr, Type, Variable};
use crate::lower::key;

/// What the name of a variable or an ALIAS stands for.
#[derive(Clone)]
pub struct Binding {
    pub value: Expr,
    pub ty: Type,
    /// Why it cannot be assigned to.
    pub read_only: Option<&'static str>,
    /// How many algorithms enclose its declaration.
    pub level: usize,
    /// What a mention adds to an expression.
    pub size: Size,
}

/// How large an expression, or a part of one, is.
#[derive(Clone, Copy)]
pub struct Size {
    pub levels: usize,
    pub nodes: usize,
}

impl Size {
    pub const NOTHING: Self = Self { levels: 0, nodes: 0 };
    pub const ONE_NODE: Self = Self { levels: 1, nodes: 1 };
}

#[derive(Default)]
pub struct Variables {
    bindings: HashMap<String, Vec<Binding>>,
    /// The names in the order they came into sight.
    declared: Vec<String>,
    /// How many algorithms are open.
    pub level: usize,
    /// While an ALIAS or a nested algorithm mentions variables behind the author's back, none may be hidden.
    pub pins: usize,
    /// The locals that have no value yet, while the first values of earlier ones are lowered.
    pub unset: HashSet<Variable>,
}

impl Variables {
    pub fn get(&self, name: &str) -> Option<&Binding> {
        self.bindings.get(&key(name))?.last()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(String::as_str)
    }

    /// Brings a variable into sight, and returns its name in the IR.
    pub fn declare(&mut self, name: &str, ty: Type, read_only: Option<&'static str>) -> Variable {
        let must_differ = self
            .get(name)
            .is_some_and(|hidden| self.pins > 0 || hidden.level == self.level && read_only.is_none());
        // No name in EXPRESS starts with an underscore, so this one is free.
        let variable =
            Variable(if must_differ { format!("_{}_{}", key(name), self.declared.len()) } else { key(name) });
        let value = Expr::Variable(variable.clone());
        self.bind(name, Binding { value, ty, read_only, level: self.level, size: Size::NOTHING });
        variable
    }

    pub fn bind(&mut self, name: &str, binding: Binding) {
        self.declared.push(key(name));
        self.bindings.entry(key(name)).or_default().push(binding);
    }

    /// A point that [`Self::leave`] returns to.
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn leave(&mut self, mark: usize) {
        for name in self.declared.drain(mark..) {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// The expression itself, or `?` for a local that has no value yet.
    pub fn read(&self, value: Expr) -> Expr {
        match value {
            Expr::Variable(variable) if self.unset.contains(&variable) => Expr::Indeterminate,
            value => value,
        }
    }
}
