//! Collects the declarations that a declaration names. A name inside a string does not count.

use super::scopes::Symbol;
use crate::ir::{
    Block, Body, Bound, Definition, Entity, Expr, Function, FunctionId, GlobalRule, Repeat, Schema, Type,
    Walk, WhereRule,
};

/// It also works on an IR whose bodies are not all there yet.
pub struct Uses<'s> {
    pub schema: &'s Schema,
    /// With repeats.
    pub found: Vec<Symbol>,
}

impl Uses<'_> {
    /// An entity's subtypes and a select's members are left out.
    pub fn declaration(&mut self, symbol: Symbol) {
        let schema = self.schema;
        match symbol {
            Symbol::Entity(id) => self.entity(&schema[id]),
            Symbol::Type(id) => {
                if let Definition::Defined(ty) = &schema[id].definition {
                    self.ty(ty);
                }
                self.where_rules(&schema[id].where_rules);
            }
            Symbol::Constant(id) => {
                if let Some(constant) = schema.constants.get(id.0) {
                    self.ty(&constant.ty);
                    self.body(&constant.body);
                }
            }
            Symbol::Function(id) => {
                if let Some(function) = schema.functions.get(id.0) {
                    self.function(function);
                }
            }
            Symbol::Rule | Symbol::SubtypeConstraint => {}
        }
    }

    pub fn global_rule(&mut self, rule: &GlobalRule) {
        self.block(&rule.body);
        self.where_rules(&rule.where_rules);
    }

    fn entity(&mut self, entity: &Entity) {
        self.found.extend(entity.supertypes.iter().copied().map(Symbol::Entity));
        entity.attributes.iter().for_each(|it| self.ty(&it.ty));
        entity.redeclarations.iter().for_each(|it| self.ty(&it.ty));
        entity.inverses.iter().for_each(|it| self.ty(&it.ty));
        for derived in &entity.derived {
            self.ty(&derived.ty);
            self.body(&derived.body);
        }
        self.where_rules(&entity.where_rules);
    }

    fn function(&mut self, function: &Function) {
        function.parameters.iter().for_each(|it| self.ty(&it.ty));
        function.returns.iter().for_each(|ty| self.ty(ty));
        self.block(&function.body);
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Entity(id) => self.found.push(Symbol::Entity(*id)),
            Type::Named(id) => self.found.push(Symbol::Type(*id)),
            Type::Aggregate(aggregate) => {
                self.bound(aggregate.lower);
                self.bound(aggregate.upper);
                self.ty(&aggregate.element);
            }
            Type::String(Some(width)) | Type::Binary(Some(width)) => self.bound(width.limit),
            _ => {}
        }
    }

    fn bound(&mut self, bound: Bound) {
        if let Bound::Computed(id) = bound
            && let Some(body) = self.schema.computed_bounds.get(id.0)
        {
            self.body(body);
        }
    }

    fn where_rules(&mut self, rules: &[WhereRule]) {
        rules.iter().for_each(|rule| self.body(&rule.body));
    }

    fn body(&mut self, body: &Body<Expr>) {
        self.expressions(&body.code);
    }

    fn block(&mut self, body: &Body<Block>) {
        let Ok(block) = &body.code else { return };
        for local in &block.locals {
            self.ty(&local.ty);
            self.expressions(&local.initial);
        }
        self.statements(&block.statements);
    }
}

impl Walk<'_> for Uses<'_> {
    fn repeat(&mut self, repeat: &Repeat) {
        if let Some((_, from, to, step)) = &repeat.increment {
            self.expressions([from, to].into_iter().chain(step));
        }
        self.expressions(repeat.while_condition.iter().chain(&repeat.until_condition));
        self.statements(&repeat.statements);
    }

    fn call(&mut self, id: FunctionId, arguments: &[Expr]) {
        self.found.push(Symbol::Function(id));
        self.expressions(arguments);
    }

    fn visit(&mut self, expression: &Expr) {
        self.found.extend(match expression {
            Expr::Population(id) | Expr::Group(_, id) | Expr::Construct(id, _) => Some(Symbol::Entity(*id)),
            Expr::Item(ty, _) => ty.map(Symbol::Type),
            Expr::Constant(id) => Some(Symbol::Constant(*id)),
            Expr::Call(id, _) => Some(Symbol::Function(*id)),
            _ => None,
        });
        match expression {
            Expr::Member(value, _)
            | Expr::MemberByName(value, _)
            | Expr::Group(value, _)
            | Expr::Negate(value)
            | Expr::Not(value)
            | Expr::IsA(value, _)
            | Expr::TypesAmong(value, _)
            | Expr::UsedIn(value, _) => self.visit(value),
            Expr::Index(first, second) | Expr::Query(_, first, second) => {
                self.expressions([&**first, second]);
            }
            Expr::Range(first, second, third) | Expr::Interval(first, _, second, _, third) => {
                self.expressions([&**first, second, third]);
            }
            Expr::Chain(first, rest) => {
                self.visit(first);
                self.expressions(rest.iter().map(|(_, operand)| operand));
            }
            Expr::Aggregate(members) => {
                for (member, repetitions) in members {
                    self.visit(member);
                    self.expressions(repetitions);
                }
            }
            Expr::Call(_, arguments) | Expr::BuiltIn(_, arguments) | Expr::Construct(_, arguments) => {
                self.expressions(arguments);
            }
            _ => {}
        }
    }
}
