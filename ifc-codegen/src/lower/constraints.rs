//! Brings SUPERTYPE clauses and SUBTYPE_CONSTRAINTs into their normal form.

use std::collections::BTreeSet;

use ifc_express_parser::ast::{Ident, SupertypeExpr};

use super::Lowerer;
use super::scopes::ScopeId;
use crate::ir::{Constraint, EntityId};

impl Lowerer<'_> {
    pub(super) fn lower_constraints(&mut self) {
        for (index, declared) in self.declarations.entities.iter().enumerate() {
            self.constrain(declared.scope, EntityId(index), declared.syntax.supertype_of.as_ref());
        }
        for declared in &self.declarations.subtype_constraints {
            let scope = declared.scope;
            let syntax = declared.syntax;
            let Some(id) = self.entity(scope, &syntax.entity) else { continue };
            self.constrain(scope, id, syntax.expression.as_ref());
            let total = BTreeSet::from_iter(
                syntax.total_over.iter().filter_map(|name| self.subtype(scope, id, name)),
            );
            let entity = &mut self.schema.entities[id.0];
            entity.is_abstract |= syntax.is_abstract;
            entity
                .constraints
                .extend((!total.is_empty()).then(|| Constraint::TotalOver(Vec::from_iter(total))));
        }
        for entity in &mut self.schema.entities {
            entity.constraints.sort();
            entity.constraints.dedup();
        }
    }

    fn constrain(&mut self, scope: ScopeId, id: EntityId, expression: Option<&SupertypeExpr>) {
        if let Some(expression) = expression {
            let (_, constraints) = self.normalize(scope, id, expression);
            self.schema.entities[id.0].constraints.extend(constraints);
        }
    }

    /// The subtypes that an expression names, and what it asks of them.
    fn normalize(
        &mut self,
        scope: ScopeId,
        id: EntityId,
        expression: &SupertypeExpr,
    ) -> (Vec<EntityId>, Vec<Constraint>) {
        let operands = match expression {
            SupertypeExpr::Entity(name) => {
                return (Vec::from_iter(self.subtype(scope, id, name)), Vec::new());
            }
            SupertypeExpr::OneOf(operands)
            | SupertypeExpr::And(operands)
            | SupertypeExpr::AndOr(operands) => operands,
        };
        let mut groups = Vec::new();
        let mut constraints = Vec::new();
        for operand in operands {
            let (group, inner) = self.normalize(scope, id, operand);
            groups.push(group);
            constraints.extend(inner);
        }
        groups.sort();
        groups.dedup();
        let mut named = BTreeSet::new();
        let shared =
            BTreeSet::from_iter(groups.iter().flatten().copied().filter(|&subtype| !named.insert(subtype)));
        match expression {
            SupertypeExpr::And(_) if groups.len() > 1 => constraints.push(Constraint::AllOrNone(groups)),
            SupertypeExpr::OneOf(_) => {
                // A subtype in two alternatives does not tell which was taken. Asking nothing of it
                // lets through a little too much, where the plain form would refuse valid instances.
                if let Some(&subtype) = shared.first() {
                    let message = format!(
                        "`{}` is in two alternatives of a ONEOF of `{}`, so its combinations are not checked",
                        self.name_of(subtype),
                        self.name_of(id)
                    );
                    self.warning(scope, first_name(expression).span, message);
                    constraints.retain(|constraint| !mentions(constraint, &shared));
                    groups.iter_mut().for_each(|group| group.retain(|subtype| !shared.contains(subtype)));
                }
                groups.retain(|group| !group.is_empty());
                groups.sort();
                constraints.extend((groups.len() > 1).then_some(Constraint::OneOf(groups)));
            }
            _ => {}
        }
        (Vec::from_iter(named), constraints)
    }

    fn subtype(&mut self, scope: ScopeId, supertype: EntityId, name: &Ident) -> Option<EntityId> {
        let id = self.entity(scope, name)?;
        if id != supertype && self.schema.is_a(id, supertype) {
            return Some(id);
        }
        if !self.lacks_supertype[id.0] {
            let text = &name.text;
            let supertype = self.name_of(supertype);
            let help =
                format!("add `{supertype}` to the SUBTYPE OF clause of `{text}`, or remove `{text}` here");
            self.error(scope, name.span, format!("`{text}` is not a subtype of `{supertype}`"))
                .help(Some(help));
        }
        None
    }
}

fn mentions(constraint: &Constraint, subtypes: &BTreeSet<EntityId>) -> bool {
    let (Constraint::OneOf(groups) | Constraint::AllOrNone(groups)) = constraint else { return false };
    groups.iter().flatten().any(|subtype| subtypes.contains(subtype))
}

fn first_name(expression: &SupertypeExpr) -> &Ident {
    match expression {
        SupertypeExpr::Entity(name) => name,
        SupertypeExpr::OneOf(operands) | SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => {
            first_name(&operands[0])
        }
    }
}
