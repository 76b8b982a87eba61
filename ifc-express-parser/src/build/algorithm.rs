//! Builds functions, procedures, rules and statements.

use super::{Builder, Pair, Rule, child, children, first, has, required};
use crate::ast::{
    Algorithm, Declarations, Function, GlobalRule, Local, Parameter, Repeat, Span, Statement, StatementKind,
};

impl Builder<'_> {
    pub(super) fn function(&mut self, pair: &Pair<'_>) -> Function {
        let mut parameters = Vec::new();
        for group in children(pair, Rule::formal_parameter) {
            let by_reference = has(&group, Rule::VAR);
            let ty = self.type_in(&group);
            let names = self.sharing(&group, self.names(&group)).into_iter();
            parameters.extend(names.map(|name| Parameter { name, ty: ty.clone(), by_reference }));
        }
        let returns = (pair.as_rule() == Rule::function_decl).then(|| self.type_in(pair));
        Function {
            name: self.name(pair),
            parameters,
            returns,
            body: self.algorithm(pair),
            span: self.span(pair),
        }
    }

    pub(super) fn global_rule(&mut self, pair: &Pair<'_>) -> GlobalRule {
        GlobalRule {
            name: self.name(pair),
            entities: self.listed_names(pair),
            body: self.algorithm(pair),
            where_rules: self.where_rules(pair),
        }
    }

    fn algorithm(&mut self, pair: &Pair<'_>) -> Algorithm {
        let head = required(child(pair, Rule::algorithm_head));
        let mut declarations = Declarations::default();
        for part in head.clone().into_inner() {
            self.declaration(&part, &mut declarations);
        }
        let locals = self.locals(&head);
        let statements = self.statements(pair);
        let Span { start, end } = self.span(&head);
        let end = statements.last().map_or(end, |last| last.span.end);
        Algorithm { declarations, locals, statements, span: Span { start, end } }
    }

    fn locals(&mut self, head: &Pair<'_>) -> Vec<Local> {
        let mut locals = Vec::new();
        for group in children(head, Rule::local_variable) {
            let ty = self.type_in(&group);
            let initial = self.expressions(&group).pop();
            let names = self.sharing(&group, self.names(&group)).into_iter();
            locals.extend(names.map(|name| Local { name, ty: ty.clone(), initial: initial.clone() }));
        }
        locals
    }

    fn statements(&mut self, pair: &Pair<'_>) -> Vec<Statement> {
        let mut statements = Vec::new();
        for statement in children(pair, Rule::stmt) {
            statements.push(self.statement(&statement));
        }
        statements
    }

    fn statement(&mut self, pair: &Pair<'_>) -> Statement {
        let form = first(pair);
        let kind = match form.as_rule() {
            Rule::assignment_stmt => StatementKind::Assign(
                Box::new(self.simple_factor(first(&form))),
                Box::new(self.expression_in(&form)),
            ),
            Rule::alias_stmt => {
                let target = self.simple_factor(required(child(&form, Rule::general_ref)));
                StatementKind::Alias(self.name(&form), Box::new(target), self.statements(&form))
            }
            Rule::procedure_call_stmt => {
                let arguments = child(&form, Rule::actual_parameter_list).map(|list| self.expressions(&list));
                StatementKind::Call(self.name(&form), arguments.unwrap_or_default())
            }
            Rule::if_stmt => {
                let condition = Box::new(self.expression_in(&form));
                let mut branches = children(&form, Rule::stmts).map(|branch| self.statements(&branch));
                StatementKind::If(condition, required(branches.next()), branches.next().unwrap_or_default())
            }
            Rule::case_stmt => self.case(&form),
            Rule::repeat_stmt => self.repeat(&form),
            Rule::compound_stmt => StatementKind::Compound(self.statements(&form)),
            Rule::return_stmt => StatementKind::Return(self.expressions(&form).pop().map(Box::new)),
            Rule::ESCAPE => StatementKind::Escape,
            Rule::SKIP => StatementKind::Skip,
            _ => StatementKind::Null,
        };
        Statement { kind, span: self.span(pair) }
    }

    fn case(&mut self, pair: &Pair<'_>) -> StatementKind {
        let selector = Box::new(self.expression_in(pair));
        let mut arms = Vec::new();
        for arm in children(pair, Rule::case_action) {
            arms.push((self.expressions(&arm), required(self.statements(&arm).pop())));
        }
        StatementKind::Case(selector, arms, self.statements(pair).pop().map(Box::new))
    }

    fn repeat(&mut self, pair: &Pair<'_>) -> StatementKind {
        let increment = child(pair, Rule::increment_control).map(|control| {
            let mut limits = self.expressions(&control).into_iter();
            (self.name(&control), required(limits.next()), required(limits.next()), limits.next())
        });
        StatementKind::Repeat(Box::new(Repeat {
            increment,
            while_condition: child(pair, Rule::while_control).map(|control| self.expression_in(&control)),
            until_condition: child(pair, Rule::until_control).map(|control| self.expression_in(&control)),
            statements: self.statements(pair),
        }))
    }
}
