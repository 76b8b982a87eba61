//! An entity's element and complex type.

use std::collections::BTreeSet;

use super::content::TypeUse;
use super::{Emitter, xs};
use crate::ir::{AttributeId, EntityId, InverseId, Type};
use crate::xml::members::{Member, Source};
use crate::xml::tag::Tag;
use crate::xml::{Form, Mapping};

fn complex_type(name: &str, is_abstract: bool, derivation: Tag) -> Tag {
    let content = xs("complexContent").child(derivation);
    xs("complexType").with("name", name).with_some("abstract", is_abstract.then_some(true)).child(content)
}

/// The inherited attributes that some `-temp` type keeps.
pub fn repeated_attributes(mapping: &Mapping<'_>) -> BTreeSet<AttributeId> {
    let schema = mapping.schema;
    let mut repeated = BTreeSet::new();
    for id in schema.entity_ids().filter(|&id| mapping.restricts(id)) {
        let inherited = &schema[schema[id].supertypes[0]].slots;
        let attributes = inherited.iter().map(|slot| slot.attribute);
        repeated.extend(attributes.filter(|&it| mapping.has_place(id, Source::Attribute(it))));
    }
    repeated
}

impl Emitter<'_> {
    pub(super) fn entity(&mut self, id: EntityId) -> Vec<Tag> {
        let entity = &self.schema[id];
        let name = &entity.name.unique;
        let supertype = entity.supertypes.first().copied();
        let mut base = supertype.map_or_else(|| self.common_type("Entity"), |it| self.entity_ref(it));
        let element = xs("element")
            .with("name", name)
            .with("type", self.own(name))
            .with_some("abstract", entity.is_abstract.then_some(true))
            .with("substitutionGroup", &base)
            .with("nillable", true);
        let mut declarations = vec![element];

        // What comes from a further supertype is declared here again.
        let members = self.mapping.members(id);
        let (inherited, own) = members.split_at(supertype.map_or(0, |it| self.mapping.members(it).len()));
        if self.mapping.restricts(id) {
            let interim = format!("{name}-temp");
            let kept = xs("sequence").children(self.elements(id, inherited));
            declarations.push(complex_type(&interim, true, xs("restriction").with("base", base).child(kept)));
            base = self.own(&interim);
        }
        let elements = self.elements(id, own);
        let sequence = (!elements.is_empty()).then(|| xs("sequence").children(elements));
        let extension =
            xs("extension").with("base", base).children(sequence).children(self.attributes(id, own));
        declarations.push(complex_type(name, entity.is_abstract, extension));
        declarations
    }

    /// Each is optional, whatever the schema says, since an element with `ref` has none.
    fn attributes(&self, entity: EntityId, members: &[Member]) -> Vec<Tag> {
        let mut attributes = Vec::new();
        for member in members.iter().filter(|member| self.mapping.has_place(entity, member.source)) {
            if let (Form::Attribute, Source::Attribute(id)) = (member.form, member.source) {
                let attribute = xs("attribute").with("name", &member.name);
                attributes.push(self.text(&self.schema[id].ty).of(attribute).with("use", "optional"));
            }
        }
        attributes
    }

    fn elements(&mut self, entity: EntityId, members: &[Member]) -> Vec<Tag> {
        let mapping = self.mapping;
        let is_element = |it: &&Member| it.form != Form::Attribute && mapping.has_place(entity, it.source);
        let declare = |member: &Member| match member.source {
            Source::Attribute(id) => self.attribute_element(member, id),
            Source::Inverse(id) => self.inverse_element(member, id),
        };
        members.iter().filter(is_element).map(declare).collect()
    }

    fn attribute_element(&mut self, member: &Member, id: AttributeId) -> Tag {
        let attribute = &self.schema[id];
        let ty = &attribute.ty;
        let type_use = match member.form {
            Form::Attribute | Form::Element => self.value_element(ty),
            Form::Container => self.container_element(id),
            Form::Rows => self.rows_element(id),
        };
        let type_use = self.named_if_repeated(id, type_use);
        // An instance that is only referred to is nil.
        let is_instance =
            member.form == Form::Element && matches!(self.schema.underlying(ty), Type::Entity(_));
        let may_be_absent = attribute.optional || self.derived.contains(&id);
        type_use
            .of(xs("element").with("name", &member.name))
            .with_some("nillable", (attribute.optional || is_instance).then_some(true))
            .with_some("minOccurs", may_be_absent.then_some(0))
    }

    fn named_if_repeated(&mut self, id: AttributeId, type_use: TypeUse) -> TypeUse {
        match type_use {
            TypeUse::Inline(definition) if self.repeated.contains(&id) => {
                let name = format!("{}.{}-type", self.schema[id.entity].name.unique, self.schema[id].name);
                self.repeated_types.insert(id, definition.with("name", &name));
                TypeUse::Named(self.own(&name))
            }
            other => other,
        }
    }

    fn value_element(&self, ty: &Type) -> TypeUse {
        if let Type::Entity(id) = self.schema.underlying(ty) {
            return TypeUse::Named(self.entity_ref(*id));
        }
        match ty {
            Type::Named(id) if self.mapping.wraps_text(*id) => TypeUse::Named(self.type_ref(*id)),
            Type::Binary(_) => TypeUse::Named(self.element_type(ty)),
            _ => self.text(ty),
        }
    }

    fn container_element(&mut self, id: AttributeId) -> TypeUse {
        match &self.schema[id].ty {
            Type::Named(named) if !self.mapping.wraps_text(*named) => TypeUse::Named(self.type_ref(*named)),
            ty => TypeUse::Inline(xs("complexType").children(self.container(ty))),
        }
    }

    fn rows_element(&mut self, id: AttributeId) -> TypeUse {
        TypeUse::Inline(self.rows(&self.schema[id].ty))
    }

    fn inverse_element(&mut self, member: &Member, id: InverseId) -> Tag {
        let inverse = &self.schema[id];
        let element = xs("element").with("name", &member.name);
        let element = match member.form {
            Form::Element => element.with("type", self.entity_ref(inverse.source)),
            _ => element.child(xs("complexType").children(self.container(&inverse.ty))),
        };
        element.with("nillable", true).with("minOccurs", 0)
    }
}
