//! Folds the bounds of aggregates and the widths of strings, and refuses impossible ones.

use ifc_express_parser::ast::{self, ExprKind, Operator, UnaryOperator};

use super::limits::MAX_EXPRESSION_DEPTH;
use super::scopes::{ScopeId, Symbol};
use super::{Lowerer, Problem};
use crate::ir::{Bound, BoundId, ConstantId, EntityId, TypeId, Width};

/// Up to here, a real holds every integer exactly.
const MAX_EXACT_INTEGER: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Where a type is written.
#[derive(Clone, Copy)]
pub struct Site {
    pub scope: ScopeId,
    pub owner: Owner,
}

/// What a type is a part of.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Entity(EntityId),
    Type(TypeId),
    /// An algorithm or a constant, where a bound that is not constant goes unchecked.
    Algorithm,
}

impl<'a> Lowerer<'a> {
    pub(super) fn bounds(
        &mut self,
        site: Site,
        aggregate: &'a ast::Aggregate,
    ) -> Result<(Bound, Bound), Problem> {
        let is_array = aggregate.kind == ast::AggregateKind::Array;
        let Some((low, high)) = &aggregate.bounds else {
            return Ok((if is_array { Bound::Open } else { Bound::Fixed(0) }, Bound::Open));
        };
        let lower = self.bound(site, low)?;
        let upper = self.bound(site, high)?;
        let is_stored = site.owner != Owner::Algorithm;
        let (span, message) = match (lower, upper) {
            (Bound::Fixed(lower), Bound::Fixed(upper)) if lower > upper => {
                let span = ast::Span { start: low.span.start, end: high.span.end };
                (span, format!("the lower bound {lower} is above the upper bound {upper}"))
            }
            (Bound::Fixed(..0), _) if !is_array => {
                (low.span, "only an ARRAY can have a negative bound".to_owned())
            }
            (_, Bound::Fixed(..0)) if !is_array => {
                (high.span, "only an ARRAY can have a negative bound".to_owned())
            }
            (Bound::Open, _) if is_stored => (low.span, "a lower bound cannot be `?`".to_owned()),
            (_, Bound::Open) if is_stored && is_array => {
                (high.span, "an ARRAY has a fixed size, so its upper bound cannot be `?`".to_owned())
            }
            _ => return Ok((lower, upper)),
        };
        Err(Problem::new(span, message))
    }

    pub(super) fn width(
        &mut self,
        site: Site,
        width: Option<&'a ast::Width>,
    ) -> Result<Option<Width>, Problem> {
        let Some(width) = width else { return Ok(None) };
        match self.bound(site, &width.limit)? {
            Bound::Fixed(..1) => Err(Problem::new(width.limit.span, "a width must be at least 1")),
            Bound::Open => Ok(None),
            limit => Ok(Some(Width { limit, fixed: width.fixed })),
        }
    }

    fn bound(&mut self, site: Site, expression: &'a ast::Expr) -> Result<Bound, Problem> {
        use ExprKind::{Aggregate, Binary, Logical, Real, String};
        // ISO 10303-53 has `SET [0.0000:?]`.
        if let Real(number) = expression.kind
            && number.fract() == 0.0
            && number <= MAX_EXACT_INTEGER
        {
            let message = format!("a bound or a width must be an integer; this is taken as {number}");
            self.warning(site.scope, expression.span, message);
            return Ok(Bound::Fixed(number as i64));
        }
        if matches!(expression.kind, Real(_) | String(_) | Binary(_) | Logical(_) | Aggregate(_)) {
            return Err(Problem::new(expression.span, "a bound or a width must be an integer"));
        }
        Ok(match self.fold(site, expression, 0) {
            Some(bound) => bound,
            None if site.owner == Owner::Algorithm => Bound::Open,
            None => {
                self.computed_bounds.push((site, expression));
                Bound::Computed(BoundId(self.computed_bounds.len() - 1))
            }
        })
    }

    /// The value of integer arithmetic over literals and constants.
    fn fold(&mut self, site: Site, expression: &ast::Expr, depth: usize) -> Option<Bound> {
        if depth > MAX_EXPRESSION_DEPTH {
            return None;
        }
        let mut number = |operand: &ast::Expr| match self.fold(site, operand, depth + 1)? {
            Bound::Fixed(number) => Some(number),
            _ => None,
        };
        let value = match &expression.kind {
            ExprKind::Indeterminate => return Some(Bound::Open),
            ExprKind::Integer(number) => *number,
            ExprKind::Unary(UnaryOperator::Plus, operand) => number(operand)?,
            ExprKind::Unary(UnaryOperator::Minus, operand) => number(operand)?.checked_neg()?,
            ExprKind::Chain(first, rest) => {
                let first = number(first)?;
                rest.iter()
                    .try_fold(first, |left, (operator, right)| apply(left, *operator, number(right)?))?
            }
            ExprKind::Name(name) => {
                let Ok(Some(Symbol::Constant(id))) = self.scopes.lookup(site.scope, name) else {
                    return None;
                };
                let is_hidden = matches!(site.owner, Owner::Entity(entity) if self.has_member(entity, name));
                return if is_hidden { None } else { self.fold_constant(id, depth) };
            }
            _ => return None,
        };
        Some(Bound::Fixed(value))
    }

    fn fold_constant(&mut self, id: ConstantId, depth: usize) -> Option<Bound> {
        if let Some(&known) = self.folded_constants.get(&id) {
            return known;
        }
        // A constant that is defined by itself meets this entry, and has no value.
        self.folded_constants.insert(id, None);
        let declared = &self.declarations.constants[id.0];
        let site = Site { scope: declared.scope, owner: Owner::Algorithm };
        let value = self.fold(site, &declared.syntax.value, depth + 1);
        self.folded_constants.insert(id, value);
        value
    }
}

fn apply(left: i64, operator: Operator, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        // The evaluator settles signs and fractions.
        Operator::Div if left >= 0 && right > 0 => Some(left / right),
        Operator::Mod if left >= 0 && right > 0 => Some(left % right),
        Operator::Divide if right > 0 && left % right == 0 => Some(left / right),
        _ => None,
    }
}
