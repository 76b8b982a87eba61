//! Builds entities and subtype constraints.

use super::{Builder, Pair, Rule, child, children, first, has, required};
use crate::ast::{
    AttributeName, DerivedAttribute, Entity, ExplicitAttribute, InverseAttribute, Span, SubtypeConstraint,
    SupertypeExpr, UniqueRule,
};

impl Builder<'_> {
    pub(super) fn entity(&mut self, pair: &Pair<'_>) -> Entity {
        let mut entity = Entity {
            name: self.name(pair),
            is_abstract: false,
            supertype_of: None,
            subtype_of: Vec::new(),
            attributes: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            unique_rules: Vec::new(),
            where_rules: Vec::new(),
        };
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Rule::supertype_constraint => {
                    entity.is_abstract = has(&part, Rule::ABSTRACT);
                    entity.supertype_of = self.supertype_expression_in(&part);
                }
                Rule::subtype_declaration => entity.subtype_of = self.listed_names(&part),
                Rule::explicit_attr => {
                    let optional = has(&part, Rule::OPTIONAL);
                    let ty = self.type_in(&part);
                    let names = children(&part, Rule::attribute_decl)
                        .map(|name| self.attribute_name(&name))
                        .collect();
                    let names = self.sharing(&part, names).into_iter();
                    entity.attributes.extend(names.map(|name| ExplicitAttribute {
                        name,
                        optional,
                        ty: ty.clone(),
                    }));
                }
                Rule::derived_attr => entity.derived.push(DerivedAttribute {
                    name: self.attribute_name(&first(&part)),
                    ty: self.type_in(&part),
                    value: self.expression_in(&part),
                }),
                Rule::inverse_attr => entity.inverses.push(self.inverse(&part)),
                Rule::unique_rule => entity.unique_rules.push(self.unique_rule(&part)),
                Rule::WHERE => entity.where_rules = self.where_rules(pair),
                _ => {}
            }
        }
        entity
    }

    pub(super) fn subtype_constraint(&self, pair: &Pair<'_>) -> SubtypeConstraint {
        let (name, entity) = self.one_or_two_names(pair);
        SubtypeConstraint {
            name,
            entity: required(entity),
            is_abstract: has(pair, Rule::ABSTRACT),
            total_over: self.listed_names(pair),
            expression: self.supertype_expression_in(pair),
        }
    }

    fn supertype_expression_in(&self, pair: &Pair<'_>) -> Option<SupertypeExpr> {
        self.supertype_expression(&child(pair, Rule::supertype_expression)?)
    }

    /// `None` for the punctuation between operands.
    fn supertype_expression(&self, pair: &Pair<'_>) -> Option<SupertypeExpr> {
        let join = match pair.as_rule() {
            Rule::simple_id => return Some(SupertypeExpr::Entity(self.ident(pair))),
            Rule::one_of => SupertypeExpr::OneOf,
            Rule::supertype_factor => SupertypeExpr::And,
            Rule::supertype_expression => SupertypeExpr::AndOr,
            _ => return None,
        };
        let mut operands = Vec::new();
        for operand in pair.clone().into_inner() {
            operands.extend(self.supertype_expression(&operand));
        }
        if operands.len() == 1 && pair.as_rule() != Rule::one_of {
            operands.pop()
        } else {
            Some(join(operands))
        }
    }

    fn attribute_name(&self, pair: &Pair<'_>) -> AttributeName {
        let plain = child(pair, Rule::simple_id).map(|name| self.ident(&name));
        let Some(qualified) = child(pair, Rule::qualified_attribute) else {
            return AttributeName { entity: None, name: required(plain), renamed: None };
        };
        let (entity, name) = self.one_or_two_names(&qualified);
        AttributeName { entity: Some(entity), name: required(name), renamed: plain }
    }

    fn inverse(&mut self, pair: &Pair<'_>) -> InverseAttribute {
        let (forward_entity, forward) = match self.one_or_two_names(pair) {
            (entity, Some(attribute)) => (Some(entity), attribute),
            (attribute, None) => (None, attribute),
        };
        let ty = self.inverse_type(&required(child(pair, Rule::inverse_type)));
        InverseAttribute { name: self.attribute_name(&first(pair)), ty, forward_entity, forward }
    }

    fn unique_rule(&self, pair: &Pair<'_>) -> UniqueRule {
        let start = self.span(&required(child(pair, Rule::referenced_attribute))).start;
        UniqueRule {
            label: self.label(pair),
            attributes: children(pair, Rule::referenced_attribute)
                .map(|name| self.attribute_name(&name))
                .collect(),
            span: Span { start, end: self.span(pair).end },
        }
    }
}
