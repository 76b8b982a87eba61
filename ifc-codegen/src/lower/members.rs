//! Lowers the attributes that an entity declares or redeclares, and finds them by name.

use std::collections::HashMap;

use ifc_express_parser::ast::{self, AttributeName, Ident};

use super::bounds::{Owner, Site};
use super::scopes::ScopeId;
use super::{Lowerer, Problem, key};
use crate::ir::{
    Attribute, AttributeId, Body, Derived, DerivedId, EntityId, Inverse, InverseId, Member, Redeclaration,
    Tree, Type,
};

/// An attribute as one entity declares or redeclares it.
#[derive(Clone)]
pub struct OwnMember<'a> {
    pub member: Member,
    pub name: &'a Ident,
    pub ty: Type,
}

impl<'a> Lowerer<'a> {
    /// Its supertypes must have been lowered.
    pub(super) fn lower_members(&mut self, entity: EntityId) {
        let declared = &self.declarations.entities[entity.0];
        let syntax = declared.syntax;
        let scope = declared.scope;
        // Names come before types, whose bounds may mention any attribute.
        let mut added = 0;
        let explicit = Vec::from_iter(syntax.attributes.iter().map(|attribute| {
            let fresh = Member::Explicit(AttributeId { entity, index: added });
            added += usize::from(attribute.name.entity.is_none());
            self.declare(scope, entity, &attribute.name, fresh)
        }));
        let derived = Vec::from_iter(syntax.derived.iter().enumerate().map(|(index, attribute)| {
            self.declare(scope, entity, &attribute.name, Member::Derived(DerivedId { entity, index }))
        }));
        let inverses = Vec::from_iter(syntax.inverses.iter().enumerate().map(|(index, attribute)| {
            self.declare(scope, entity, &attribute.name, Member::Inverse(InverseId { entity, index }))
        }));

        let names = (syntax.attributes.iter().map(|it| &it.name))
            .chain(syntax.derived.iter().map(|it| &it.name))
            .chain(syntax.inverses.iter().map(|it| &it.name));
        self.refuse_second_redeclarations(
            scope,
            entity,
            names.zip(explicit.iter().chain(&derived).chain(&inverses)),
        );

        for (attribute, inherited) in syntax.attributes.iter().zip(explicit) {
            let (name, ty) = self.name_and_type(entity, &attribute.name, &attribute.ty, inherited.as_ref());
            let optional = attribute.optional;
            if attribute.name.entity.is_none() {
                self.schema.entities[entity.0].attributes.push(Attribute { name, ty, optional });
            } else if let Some(OwnMember { member: Member::Explicit(of), .. }) = inherited {
                let may_be_unset = self.is_inherited_as_optional(entity, of);
                if optional && !may_be_unset {
                    let message = format!("`{name}` stays mandatory: a subtype cannot make it OPTIONAL");
                    self.warning(scope, attribute.name.name.span, message);
                }
                let redeclaration = Redeclaration { of, name, ty, optional: optional && may_be_unset };
                self.schema.entities[entity.0].redeclarations.push(redeclaration);
            }
        }
        for (attribute, inherited) in syntax.derived.iter().zip(derived) {
            let (name, ty) = self.name_and_type(entity, &attribute.name, &attribute.ty, inherited.as_ref());
            let redeclares = inherited.map(|it| it.member);
            let body = Body { code: Err(String::new()), fingerprint: 0, tree: Tree::default() };
            self.schema.entities[entity.0].derived.push(Derived { name, ty, redeclares, body });
        }
        for (attribute, inherited) in syntax.inverses.iter().zip(inverses) {
            let (name, ty) = self.name_and_type(entity, &attribute.name, &attribute.ty, inherited.as_ref());
            let redeclares =
                inherited.and_then(|it| if let Member::Inverse(id) = it.member { Some(id) } else { None });
            // `bind_inverses` sets both, once every entity has its attributes.
            let source = entity;
            let forward = AttributeId { entity, index: 0 };
            self.schema.entities[entity.0].inverses.push(Inverse { name, source, forward, ty, redeclares });
        }
    }

    /// Enters a name for `fresh`, or else for the inherited attribute that it redeclares and returns.
    fn declare(
        &mut self,
        scope: ScopeId,
        entity: EntityId,
        syntax: &'a AttributeName,
        fresh: Member,
    ) -> Option<OwnMember<'a>> {
        let Some(qualifier) = &syntax.entity else {
            self.warn_of_hiding(scope, entity, &syntax.name);
            self.enter(
                scope,
                entity,
                &syntax.name,
                OwnMember { member: fresh, name: &syntax.name, ty: Type::Generic },
            );
            return None;
        };
        let supertype = self.qualifier(scope, qualifier)?;
        if supertype == entity || !self.schema.is_a(entity, supertype) {
            if !self.lacks_supertype[entity.0] {
                let message =
                    format!("`{}` is not a supertype of `{}`", qualifier.text, self.name_of(entity));
                self.error(scope, qualifier.span, message);
            }
            return None;
        }
        self.member(scope, supertype, &syntax.name)?;
        let inherited = self.find_member(supertype, &syntax.name).ok()?;
        if let Some(mismatch) = mismatch(inherited.member, fresh) {
            self.error(scope, syntax.name.span, format!("`{}` is {mismatch}", syntax.name.text));
            return None;
        }
        let name = syntax.renamed.as_ref().unwrap_or(inherited.name);
        if let Some(renamed) =
            syntax.renamed.as_ref().filter(|it| !it.text.eq_ignore_ascii_case(&syntax.name.text))
        {
            self.warn_of_hiding(scope, entity, renamed);
        }
        let written = syntax.renamed.as_ref().unwrap_or(&syntax.name);
        self.enter(scope, entity, written, OwnMember { name, ..inherited.clone() });
        Some(inherited)
    }

    fn enter(&mut self, scope: ScopeId, entity: EntityId, written: &Ident, member: OwnMember<'a>) {
        let entries = self.own_members[entity.0].entry(key(&written.text)).or_default();
        // Two inherited attributes may share a name, and an entity may redeclare both.
        let is_inherited = |it: &OwnMember<'_>| it.name.span != written.span && declarer(it.member) != entity;
        let clash = entries.iter().find(|(first, _)| !is_inherited(first) || !is_inherited(&member));
        if let Some(&(_, first)) = clash {
            let message = format!("`{}` declares `{}` twice", self.name_of(entity), written.text);
            let first = self.scopes.place(scope, first);
            self.error(scope, written.span, message).first_at(first);
        } else if entries.iter().all(|(first, _)| first.member != member.member) {
            entries.push((member, written.span));
        }
    }

    fn refuse_second_redeclarations<'s>(
        &mut self,
        scope: ScopeId,
        entity: EntityId,
        attributes: impl Iterator<Item = (&'s AttributeName, &'s Option<OwnMember<'a>>)>,
    ) where
        'a: 's,
    {
        let mut seen = HashMap::new();
        for (AttributeName { name, .. }, inherited) in attributes {
            let place = self.scopes.place(scope, name.span);
            if let Some(first) = inherited.as_ref().and_then(|inherited| seen.insert(inherited.member, place))
            {
                let message = format!("`{}` redeclares `{}` twice", self.name_of(entity), name.text);
                self.report.error(place, message).first_at(first);
            }
        }
    }

    fn warn_of_hiding(&mut self, scope: ScopeId, entity: EntityId, name: &Ident) {
        let key = key(&name.text);
        let mut supertypes = self.schema[entity].ancestry.iter().rev().skip(1);
        let Some((owner, span)) =
            supertypes.find_map(|id| Some((*id, self.own_members[id.0].get(&key)?.first()?.1)))
        else {
            return;
        };
        let first = self.scopes.place(self.declarations.entities[owner.0].scope, span);
        let text = &name.text;
        let owner = self.name_of(owner);
        let help = format!("to redeclare that one instead, write `SELF\\{owner}.{text}`");
        let message = format!("`{text}` is a second attribute, beside the one inherited from `{owner}`");
        self.warning(scope, name.span, message).help(Some(help)).first_at(first);
    }

    fn name_and_type(
        &mut self,
        entity: EntityId,
        syntax: &AttributeName,
        type_syntax: &'a ast::Type,
        inherited: Option<&OwnMember<'a>>,
    ) -> (String, Type) {
        let scope = self.declarations.entities[entity.0].scope;
        let ty = self.stored_type(Site { scope, owner: Owner::Entity(entity) }, type_syntax);
        if let Some(inherited) = inherited.filter(|inherited| !self.narrows(&ty, &inherited.ty)) {
            let [new, old] = [&ty, &inherited.ty].map(|ty| self.schema.type_text(ty));
            self.warning(
                scope,
                type_syntax.span,
                format!("`{new}` does not narrow the inherited type `{old}`"),
            );
        }
        let written = syntax.renamed.as_ref().unwrap_or(&syntax.name);
        let entries = self.own_members[entity.0].get_mut(&key(&written.text)).into_iter().flatten();
        let mut name = written;
        for (own, _) in entries.filter(|(_, span)| *span == written.span) {
            name = own.name;
            own.ty = ty.clone();
        }
        (name.text.clone(), ty)
    }

    fn is_inherited_as_optional(&self, entity: EntityId, attribute: AttributeId) -> bool {
        self.schema[entity].supertypes.iter().all(|&supertype| {
            self.schema
                .slot_position(supertype, attribute)
                .is_none_or(|at| self.schema[supertype].slots[at].optional)
        })
    }

    /// What an entity and its supertypes declare under a name, from the entity upwards.
    fn members_named(
        &self,
        entity: EntityId,
        name: &Ident,
    ) -> impl Iterator<Item = (EntityId, &OwnMember<'a>)> {
        let key = key(&name.text);
        self.schema[entity].ancestry.iter().rev().flat_map(move |&id| {
            self.own_members[id.0].get(&key).into_iter().flatten().map(move |(member, _)| (id, member))
        })
    }

    pub(super) fn has_member(&self, entity: EntityId, name: &Ident) -> bool {
        self.members_named(entity, name).next().is_some()
    }

    /// The attribute of this name, if the entity has just one.
    pub(super) fn sole_member(&self, entity: EntityId, name: &Ident) -> Option<&OwnMember<'a>> {
        let mut found = self.members_named(entity, name);
        let (owner, nearest) = found.next()?;
        let is_hidden = |other: EntityId| other != owner && self.schema.is_a(owner, other);
        found.all(|(other, it)| it.member == nearest.member || is_hidden(other)).then_some(nearest)
    }

    pub(super) fn find_member(&mut self, entity: EntityId, name: &Ident) -> Result<OwnMember<'a>, Problem> {
        if let Some(found) = self.sole_member(entity, name) {
            return Ok(found.clone());
        }
        let text = &name.text;
        if let Some((owner, _)) = self.members_named(entity, name).last() {
            let message = format!("`{}` inherits more than one `{text}`", self.name_of(entity));
            let help = Some(format!("say which, as in `{}.{text}`", self.name_of(owner)));
            return Err(Problem::recurring(name.span, message, help));
        }
        let help = self.suggest_member(entity, text);
        Err(Problem::recurring(
            name.span,
            format!("`{}` has no attribute `{text}`", self.name_of(entity)),
            help,
        ))
    }

    /// The names of an entity's attributes of all kinds, inherited ones too.
    pub(super) fn member_names(&self, entity: EntityId) -> impl Iterator<Item = &'a str> {
        let ancestry = self.schema[entity].ancestry.iter();
        let members = ancestry.flat_map(|id| self.own_members[id.0].values().flatten());
        members.map(|(member, _)| member.name.text.as_str())
    }

    pub(super) fn suggest_member(&mut self, entity: EntityId, name: &str) -> Option<String> {
        if !self.report.may_suggest() {
            return None;
        }
        let names = Vec::from_iter(self.member_names(entity));
        self.report.suggest(name, names)
    }
}

fn declarer(member: Member) -> EntityId {
    match member {
        Member::Explicit(id) => id.entity,
        Member::Derived(id) => id.entity,
        Member::Inverse(id) => id.entity,
    }
}

/// Why an attribute cannot be redeclared in the clause where `fresh` stands.
fn mismatch(inherited: Member, fresh: Member) -> Option<&'static str> {
    match (inherited, fresh) {
        (Member::Explicit(_), Member::Inverse(_)) => {
            Some("explicit, so it cannot be redeclared under INVERSE")
        }
        (Member::Derived(_), Member::Explicit(_) | Member::Inverse(_)) => {
            Some("derived, so it can only be redeclared under DERIVE")
        }
        (Member::Inverse(_), Member::Explicit(_) | Member::Derived(_)) => {
            Some("an inverse, so it can only be redeclared under INVERSE")
        }
        _ => None,
    }
}
