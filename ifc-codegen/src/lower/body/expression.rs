//! Lowers literals, operators and queries.

use ifc_express_parser::ast::{self, ExprKind, UnaryOperator};

use super::variables::Size;
use super::{Bodies, Typed};
use crate::ir::{Expr, Operator, Type};
use crate::lower::Problem;
use crate::lower::limits::MAX_EXPRESSION_DEPTH;

impl<'a> Bodies<'_, 'a> {
    pub(super) fn value(&mut self, syntax: &'a ast::Expr) -> Expr {
        self.expression(syntax).0
    }

    pub(super) fn values(&mut self, syntax: &'a [ast::Expr]) -> Vec<Expr> {
        syntax.iter().map(|expression| self.value(expression)).collect()
    }

    pub(super) fn boxed(&mut self, syntax: &'a ast::Expr) -> Box<Expr> {
        Box::new(self.value(syntax))
    }

    /// A part with a defect becomes `?`, so that the rest is still checked.
    pub(super) fn expression(&mut self, syntax: &'a ast::Expr) -> Typed {
        let outer = self.depth;
        let result = self.grow(syntax.span, Size::ONE_NODE).and_then(|()| self.expression_kind(syntax));
        let is_too_deep = self.depth > MAX_EXPRESSION_DEPTH;
        self.depth = outer;
        result.unwrap_or_else(|problem| {
            // Every operand at the limit is too deep, which is worth saying once.
            if !is_too_deep || self.defect.as_ref() != Some(&problem.message) {
                self.spoil(problem);
            }
            (Expr::Indeterminate, Type::Generic)
        })
    }

    /// Accounts for more levels and nodes, up to the end of the current subexpression.
    pub(super) fn grow(&mut self, span: ast::Span, size: Size) -> Result<(), Problem> {
        self.depth += size.levels;
        self.nodes += size.nodes;
        self.deepest = self.deepest.max(self.depth);
        if self.depth > MAX_EXPRESSION_DEPTH {
            return Err(Problem::new(
                span,
                format!("the expression nests more than {MAX_EXPRESSION_DEPTH} deep"),
            ));
        }
        Ok(())
    }

    fn expression_kind(&mut self, syntax: &'a ast::Expr) -> Result<Typed, Problem> {
        let untyped = match &syntax.kind {
            ExprKind::Name(name) => return self.name(name),
            ExprKind::Call(name, arguments) => return self.call(name, arguments),
            ExprKind::Qualified(base, qualifiers) => return self.qualified(base, qualifiers),
            ExprKind::Query(name, source, condition) => return Ok(self.query(name, source, condition)),
            ExprKind::This => {
                let ty = self
                    .this
                    .clone()
                    .ok_or_else(|| Problem::new(syntax.span, "SELF is outside any entity or type"))?;
                return Ok((Expr::This, ty));
            }
            ExprKind::Indeterminate => Expr::Indeterminate,
            ExprKind::Integer(number) => Expr::Integer(*number),
            ExprKind::Real(number) => Expr::Real(*number),
            ExprKind::Pi => Expr::Real(std::f64::consts::PI),
            ExprKind::ConstE => Expr::Real(std::f64::consts::E),
            ExprKind::Logical(value) => Expr::Logical(*value),
            ExprKind::String(text) => Expr::String(text.clone()),
            ExprKind::Binary(bits) => Expr::Binary(bits.clone()),
            ExprKind::Unary(UnaryOperator::Plus, operand) => self.value(operand),
            ExprKind::Unary(UnaryOperator::Minus, operand) => Expr::Negate(self.boxed(operand)),
            ExprKind::Unary(UnaryOperator::Not, operand) => Expr::Not(self.boxed(operand)),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Interval(low, above, item, below, high) => Expr::Interval(
                self.boxed(low),
                operator(*above),
                self.boxed(item),
                operator(*below),
                self.boxed(high),
            ),
            ExprKind::Aggregate(members) => Expr::Aggregate(
                members
                    .iter()
                    .map(|(member, times)| (self.value(member), times.as_ref().map(|it| self.value(it))))
                    .collect(),
            ),
        };
        Ok((untyped, Type::Generic))
    }

    fn query(&mut self, name: &ast::Ident, source: &'a ast::Expr, condition: &'a ast::Expr) -> Typed {
        let (source, ty) = self.expression(source);
        let mark = self.variables.mark();
        let variable = self.variables.declare(&name.text, self.element_type(&ty), Some("belongs to a QUERY"));
        let condition = self.boxed(condition);
        self.variables.leave(mark);
        (Expr::Query(variable, Box::new(source), condition), ty)
    }

    fn chain(&mut self, first: &'a ast::Expr, rest: &'a [(ast::Operator, ast::Expr)]) -> Expr {
        let mut head = self.value(first);
        let mut tail = Vec::new();
        for (index, (symbol, syntax)) in rest.iter().enumerate() {
            let symbol = operator(*symbol);
            let operand = self.value(syntax);
            if tail.is_empty()
                && let (Expr::String(text), Operator::Add, Expr::String(more)) = (&mut head, symbol, &operand)
            {
                text.push_str(more);
            } else if index == 0
                && let Some(test) = self.type_test((&head, first), symbol, (&operand, syntax))
            {
                head = test;
            } else {
                tail.push((symbol, operand));
            }
        }
        if tail.is_empty() { head } else { Expr::Chain(Box::new(head), tail) }
    }

    pub(super) fn element_type(&self, ty: &Type) -> Type {
        match self.lowerer.schema.underlying(ty) {
            Type::Aggregate(aggregate) => aggregate.element.clone(),
            _ => Type::Generic,
        }
    }
}

fn operator(syntax: ast::Operator) -> Operator {
    macro_rules! same_name {
        ($($name:ident)*) => {
            match syntax {
                $(ast::Operator::$name => Operator::$name,)*
            }
        };
    }
    same_name! {
        Add Subtract Multiply Divide Div Mod Power And Or Xor Combine
        Equal NotEqual Less LessOrEqual Greater GreaterOrEqual Same NotSame In Like
    }
}
