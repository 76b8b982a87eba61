//! Binds each inverse to the attribute that feeds it.

use std::collections::{HashMap, HashSet};

use ifc_express_parser::ast::{self, InverseAttribute, TypeKind};

use super::Lowerer;
use super::scopes::ScopeId;
use crate::ir::{AttributeId, EntityId, Member, Schema, Type};

impl Lowerer<'_> {
    pub(super) fn bind_inverses(&mut self) {
        let mut targets = HashMap::new();
        for (entity, declared) in self.declarations.entities.iter().enumerate() {
            for (index, syntax) in declared.syntax.inverses.iter().enumerate() {
                let Some(source) = self.source(
                    declared.scope,
                    &syntax.ty,
                    &self.schema.entities[entity].inverses[index].ty.clone(),
                ) else {
                    continue;
                };
                let Some(forward) = self.forward(declared.scope, source, syntax) else { continue };
                let Some(position) = self.schema.slot_position(source, forward) else { continue };
                let ty = &self.schema[source].slots[position].ty;
                let can_refer = match *core(&self.schema, ty) {
                    Type::Entity(target) => self.may_be_among(EntityId(entity), &[target]),
                    Type::Named(id) => self.may_be_among(
                        EntityId(entity),
                        targets.entry(id).or_insert_with(|| self.schema.referable_entities(ty)),
                    ),
                    ref other => *other == Type::Generic,
                };
                if !can_refer {
                    let ty = self.schema.type_text(ty);
                    let name = &syntax.forward;
                    let source = self.name_of(source);
                    let owner = &declared.name.declared;
                    let message =
                        format!("`{source}.{}` cannot refer to `{owner}`: its type is `{ty}`", name.text);
                    self.error(declared.scope, name.span, message);
                }
                let inverse = &mut self.schema.entities[entity].inverses[index];
                inverse.source = source;
                inverse.forward = forward;
            }
        }
    }

    /// The entity after OF.
    fn source(&mut self, scope: ScopeId, syntax: &ast::Type, ty: &Type) -> Option<EntityId> {
        match (&syntax.kind, ty) {
            (TypeKind::Aggregate(syntax), Type::Aggregate(ty)) => {
                self.source(scope, &syntax.element, &ty.element)
            }
            (_, Type::Entity(id)) => Some(*id),
            (TypeKind::Named(name), Type::Named(_)) => self.entity(scope, name),
            _ => None,
        }
    }

    /// The attribute after FOR.
    fn forward(
        &mut self,
        scope: ScopeId,
        source: EntityId,
        syntax: &InverseAttribute,
    ) -> Option<AttributeId> {
        let mut owner = source;
        if let Some(name) = &syntax.forward_entity {
            owner = self.qualifier(scope, name)?;
            if !self.schema.is_a(source, owner) {
                let message =
                    format!("`{}` is not `{}` or a supertype of it", name.text, self.name_of(source));
                self.error(scope, name.span, message);
                return None;
            }
        }
        let name = &syntax.forward;
        let Member::Explicit(forward) = self.member(scope, owner, name)? else {
            let message =
                format!("`{}.{}` is not explicit, so it can have no inverse", self.name_of(owner), name.text);
            self.error(scope, name.span, message);
            return None;
        };
        Some(forward)
    }

    /// Whether the entity, or one of its subtypes, is one of the sorted targets or a subtype of one.
    fn may_be_among(&self, entity: EntityId, targets: &[EntityId]) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![entity];
        while let Some(id) = pending.pop() {
            if self.lacks_supertype[id.0]
                || self.schema[id].ancestry.iter().any(|id| targets.binary_search(id).is_ok())
            {
                return true;
            }
            pending.extend(self.schema[id].subtypes.iter().filter(|&&subtype| seen.insert(subtype)));
        }
        false
    }
}

/// What is left of a type without its aggregates and defined types.
fn core<'s>(schema: &'s Schema, ty: &'s Type) -> &'s Type {
    match schema.underlying(ty) {
        Type::Aggregate(aggregate) => core(schema, &aggregate.element),
        other => other,
    }
}
