//! Goes through statements to the expressions in them.

use super::{Expr, FunctionId, Repeat, Statement};

/// A pass that sees every expression of a body, in the order of the source.
pub(crate) trait Walk<'a> {
    fn visit(&mut self, expression: &'a Expr);

    /// A loop, which may bring a variable into sight.
    fn repeat(&mut self, repeat: &'a Repeat);

    fn call(&mut self, id: FunctionId, arguments: &'a [Expr]);

    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) {
        for expression in expressions {
            self.visit(expression);
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            match statement {
                Statement::Assign(place, value) | Statement::Remove(place, value) => {
                    self.expressions([place, value]);
                }
                Statement::Insert(place, member, position) => self.expressions([place, member, position]),
                Statement::If(condition, then, otherwise) => {
                    self.visit(condition);
                    self.statements(then);
                    self.statements(otherwise);
                }
                Statement::Case(selector, arms, otherwise) => {
                    self.visit(selector);
                    for (labels, action) in arms {
                        self.expressions(labels);
                        self.statements(action);
                    }
                    self.statements(otherwise);
                }
                Statement::Repeat(repeat) => self.repeat(repeat),
                Statement::Call(id, arguments) => self.call(*id, arguments),
                Statement::Return(value) => self.expressions(value),
                Statement::Escape | Statement::Skip => {}
            }
        }
    }
}
