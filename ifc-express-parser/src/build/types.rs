//! Builds types and their declarations.

use super::{Builder, Pair, Rule, child, children, first, has, required};
use crate::ast::{Aggregate, AggregateKind, Choices, Type, TypeDeclaration, TypeKind, Underlying, Width};

impl Builder<'_> {
    pub(super) fn type_declaration(&mut self, pair: &Pair<'_>) -> TypeDeclaration {
        let right_side = required(child(pair, Rule::underlying_type));
        let form = first(&right_side);
        let underlying = match form.as_rule() {
            Rule::enumeration_type => Underlying::Enumeration(self.choices(&form)),
            Rule::select_type => Underlying::Select(self.choices(&form)),
            _ => Underlying::Defined(self.type_in(&right_side)),
        };
        TypeDeclaration { name: self.name(pair), underlying, where_rules: self.where_rules(pair) }
    }

    fn choices(&self, pair: &Pair<'_>) -> Choices {
        Choices {
            extensible: has(pair, Rule::EXTENSIBLE),
            generic_entity: has(pair, Rule::GENERIC_ENTITY),
            based_on: self.names(pair).pop(),
            names: self.listed_names(pair),
        }
    }

    /// The type directly inside `pair`.
    pub(super) fn type_in(&mut self, pair: &Pair<'_>) -> Type {
        let form = first(&required(child(pair, Rule::parameter_type)));
        let kind = match form.as_rule() {
            Rule::simple_id => TypeKind::Named(self.ident(&form)),
            Rule::aggregation_types => {
                let element = self.type_in(&form);
                self.aggregate(&form, element)
            }
            Rule::aggregate_type => {
                TypeKind::GenericAggregate(self.names(&form).pop(), Box::new(self.type_in(&form)))
            }
            Rule::generic_type => TypeKind::Generic(self.names(&form).pop()),
            Rule::generic_entity_type => TypeKind::GenericEntity(self.names(&form).pop()),
            _ => self.simple_type(&form),
        };
        Type { kind, span: self.span(&form) }
    }

    pub(super) fn inverse_type(&mut self, pair: &Pair<'_>) -> Type {
        let name = self.name(pair);
        let entity = Type { span: name.span, kind: TypeKind::Named(name) };
        if has(pair, Rule::OF) {
            Type { kind: self.aggregate(pair, entity), span: self.span(pair) }
        } else {
            entity
        }
    }

    fn aggregate(&mut self, pair: &Pair<'_>, element: Type) -> TypeKind {
        let kind = match first(pair).as_rule() {
            Rule::ARRAY => AggregateKind::Array,
            Rule::LIST => AggregateKind::List,
            Rule::SET => AggregateKind::Set,
            _ => AggregateKind::Bag,
        };
        let bounds = child(pair, Rule::bound_spec).map(|spec| {
            let mut bounds = children(&spec, Rule::simple_expression).map(|bound| self.expression(bound));
            (required(bounds.next()), required(bounds.next()))
        });
        let optional = has(pair, Rule::OPTIONAL);
        let unique = has(pair, Rule::UNIQUE);
        TypeKind::Aggregate(Box::new(Aggregate { kind, bounds, optional, unique, element }))
    }

    fn simple_type(&mut self, pair: &Pair<'_>) -> TypeKind {
        let size = child(pair, Rule::simple_expression).map(|size| self.expression(size));
        let width = |limit| Box::new(Width { limit, fixed: has(pair, Rule::FIXED) });
        match first(pair).as_rule() {
            Rule::INTEGER => TypeKind::Integer,
            Rule::REAL => TypeKind::Real(size.map(Box::new)),
            Rule::NUMBER => TypeKind::Number,
            Rule::BOOLEAN => TypeKind::Boolean,
            Rule::LOGICAL => TypeKind::Logical,
            Rule::STRING => TypeKind::String(size.map(width)),
            _ => TypeKind::Binary(size.map(width)),
        }
    }
}
