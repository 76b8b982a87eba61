//! Lowers statements.

use ifc_express_parser::ast::{self, ExprKind, StatementKind};

use super::call::check_count;
use super::variables::{Binding, Size};
use super::{Bodies, Context};
use crate::ir::{Expr, Repeat, Statement, Type};
use crate::lower::{Problem, key};

/// An ALIAS is copied to each mention, and may mention others, so its size could double with each.
const MAX_ALIAS_NODES: usize = 256;

impl<'a> Bodies<'_, 'a> {
    pub(super) fn statements(&mut self, syntax: &'a [ast::Statement]) -> Vec<Statement> {
        let mut lowered = Vec::new();
        for statement in syntax {
            match &statement.kind {
                StatementKind::Null => {}
                StatementKind::Compound(inner) => lowered.extend(self.statements(inner)),
                StatementKind::Alias(name, target, inner) => lowered.extend(self.alias(name, target, inner)),
                StatementKind::If(condition, then, otherwise) => {
                    lowered.push(Statement::If(
                        self.value(condition),
                        self.statements(then),
                        self.statements(otherwise),
                    ));
                }
                StatementKind::Case(selector, arms, otherwise) => {
                    lowered.push(self.case(selector, arms, otherwise.as_deref()));
                }
                StatementKind::Repeat(repeat) => lowered.push(self.repeat(repeat)),
                _ => lowered.extend(self.simple_statement(statement).map_err(|problem| self.spoil(problem))),
            }
        }
        lowered
    }

    fn simple_statement(&mut self, syntax: &'a ast::Statement) -> Result<Statement, Problem> {
        let refuse = |message: &str| Err(Problem::new(syntax.span, message));
        match (&syntax.kind, self.context) {
            (StatementKind::Assign(place, value), _) => {
                Ok(Statement::Assign(self.place(place), self.value(value)))
            }
            (StatementKind::Call(name, arguments), _) => self.procedure_call(name, arguments),
            (StatementKind::Return(Some(value)), Context::Function) => {
                Ok(Statement::Return(Some(self.value(value))))
            }
            (StatementKind::Return(None), Context::Procedure) => Ok(Statement::Return(None)),
            (StatementKind::Return(_), Context::Function) => refuse("RETURN in a function needs a value"),
            (StatementKind::Return(_), Context::Procedure) => refuse("RETURN in a procedure takes no value"),
            (StatementKind::Return(_), Context::Rule) => {
                refuse("RETURN is outside any function or procedure")
            }
            _ if self.loops == 0 => refuse("ESCAPE or SKIP is outside any REPEAT"),
            (StatementKind::Escape, _) => Ok(Statement::Escape),
            _ => Ok(Statement::Skip),
        }
    }

    fn case(
        &mut self,
        selector: &'a ast::Expr,
        arms: &'a [(Vec<ast::Expr>, ast::Statement)],
        otherwise: Option<&'a ast::Statement>,
    ) -> Statement {
        let selector = self.value(selector);
        let arms = arms
            .iter()
            .map(|(labels, action)| (self.values(labels), self.statements(std::slice::from_ref(action))));
        Statement::Case(
            selector,
            arms.collect(),
            self.statements(otherwise.map_or(&[], std::slice::from_ref)),
        )
    }

    fn repeat(&mut self, syntax: &'a ast::Repeat) -> Statement {
        let mark = self.variables.mark();
        let increment = syntax.increment.as_ref().map(|(name, from, to, step)| {
            let from = self.value(from);
            let to = self.value(to);
            let step = step.as_ref().map(|step| self.value(step));
            (self.variables.declare(&name.text, Type::Number, Some("counts a REPEAT")), from, to, step)
        });
        let while_condition = syntax.while_condition.as_ref().map(|condition| self.value(condition));
        let until_condition = syntax.until_condition.as_ref().map(|condition| self.value(condition));
        self.loops += 1;
        let statements = self.statements(&syntax.statements);
        self.loops -= 1;
        self.variables.leave(mark);
        Statement::Repeat(Box::new(Repeat { increment, while_condition, until_condition, statements }))
    }

    fn alias(
        &mut self,
        name: &ast::Ident,
        target: &'a ast::Expr,
        inner: &'a [ast::Statement],
    ) -> Vec<Statement> {
        self.deepest = 0;
        self.nodes = 0;
        let (mut value, ty) = self.expression(target);
        // The name that mentions it is a level and a node already.
        let mut size = Size { levels: self.deepest - 1, nodes: self.nodes - 1 };
        if self.nodes > MAX_ALIAS_NODES {
            self.spoil(Problem::new(
                target.span,
                format!("this ALIAS has more than {MAX_ALIAS_NODES} parts"),
            ));
            value = Expr::Indeterminate;
            size = Size::NOTHING;
        }
        let read_only = self.check_place(target).err().map(|_| "stands for something that is not a variable");
        let mark = self.variables.mark();
        self.variables.bind(&name.text, Binding { value, ty, read_only, level: self.variables.level, size });
        self.variables.pins += 1;
        let statements = self.statements(inner);
        self.variables.pins -= 1;
        self.variables.leave(mark);
        statements
    }

    fn procedure_call(
        &mut self,
        name: &ast::Ident,
        arguments: &'a [ast::Expr],
    ) -> Result<Statement, Problem> {
        let is_built_in = matches!(self.lowerer.scopes.lookup(self.scope, name), Ok(None));
        match key(&name.text).as_str() {
            "insert" if is_built_in => {
                check_count(name, 3, arguments)?;
                Ok(Statement::Insert(
                    self.place(&arguments[0]),
                    self.value(&arguments[1]),
                    self.value(&arguments[2]),
                ))
            }
            "remove" if is_built_in => {
                check_count(name, 2, arguments)?;
                Ok(Statement::Remove(self.place(&arguments[0]), self.value(&arguments[1])))
            }
            _ => {
                let id = self.find_function(name, "a procedure")?;
                let procedure = self.lowerer.declarations.functions[id.0].syntax;
                if procedure.returns.is_some() {
                    return Err(Problem::new(
                        name.span,
                        format!("`{}` is a function, not a procedure", name.text),
                    ));
                }
                check_count(name, procedure.parameters.len(), arguments)?;
                let mut lowered = Vec::from_iter(procedure.parameters.iter().zip(arguments).map(
                    |(parameter, argument)| {
                        if parameter.by_reference { self.place(argument) } else { self.value(argument) }
                    },
                ));
                lowered.extend(self.captured_arguments(id));
                Ok(Statement::Call(id, lowered))
            }
        }
    }

    /// Lowers something that is assigned to.
    fn place(&mut self, syntax: &'a ast::Expr) -> Expr {
        let was_sound = self.defect.is_none();
        let place = self.value(syntax);
        // An unknown name has just been reported as such.
        if let Err(problem) = self.check_place(syntax)
            && (self.defect.is_none() || !was_sound && place != Expr::Indeterminate)
        {
            self.spoil(problem);
        }
        place
    }

    fn check_place(&self, syntax: &ast::Expr) -> Result<(), Problem> {
        let refuse = |message: String| Err(Problem::new(syntax.span, message));
        match &syntax.kind {
            ExprKind::Qualified(base, _) => self.check_place(base),
            ExprKind::Name(ast::Ident { text, .. }) => match self.variables.get(text) {
                None => refuse(format!("`{text}` is not a variable, and cannot be assigned to")),
                Some(Binding { read_only: Some(reason), .. }) => {
                    refuse(format!("`{text}` {reason}, and cannot be assigned to"))
                }
                Some(binding)
                    if binding.level < self.variables.level && self.context == Context::Function =>
                {
                    refuse(format!(
                        "a nested function's assignment to the outer variable `{text}` is not supported"
                    ))
                }
                Some(_) => Ok(()),
            },
            _ => refuse("only a variable can be assigned to".to_owned()),
        }
    }
}
