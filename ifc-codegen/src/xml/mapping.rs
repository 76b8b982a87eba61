//! A configuration applied to one schema.

use std::collections::{BTreeMap, BTreeSet};

use super::configuration::{Configuration, Directive, Layout, Style, Tags, Target};
use super::forms::Form;
use super::value::{Leaf, Nesting};
use crate::diagnostics::{Diagnostics, Report};
use crate::ir::{self, AttributeId, Definition, EntityId, InverseId, Type, TypeId};

/// How each attribute and inverse of a schema is written.
pub struct Mapping<'s> {
    pub(crate) schema: &'s ir::Schema,
    pub(crate) configuration: &'s Configuration,
    attributes: BTreeMap<AttributeId, &'s Directive>,
    inverses: BTreeMap<InverseId, &'s Directive>,
    /// The types that the configuration leaves out of the XSD.
    dropped_types: BTreeSet<TypeId>,
    /// The entities that have a subtype whose XSD type does not extend theirs.
    with_strays: BTreeSet<EntityId>,
    diagnostics: Diagnostics,
}

/// The form of an attribute that the runtime's tables do not list.
pub(crate) struct Defaults {
    pub value: Form,
    pub list: Form,
    pub reference: Form,
}

/// An entity and its first supertypes, upwards. An XSD type extends only one other.
pub(super) fn first_line(schema: &ir::Schema, entity: EntityId) -> impl Iterator<Item = EntityId> {
    std::iter::successors(Some(entity), |&id| schema[id].supertypes.first().copied())
}

fn entities_with_strays(schema: &ir::Schema) -> BTreeSet<EntityId> {
    let mut found = BTreeSet::new();
    for id in schema.entity_ids().filter(|&id| schema[id].supertypes.len() > 1) {
        let line: BTreeSet<_> = first_line(schema, id).collect();
        found.extend(schema[id].ancestry.iter().filter(|ancestor| !line.contains(ancestor)));
    }
    found
}

/// Whether an explicit attribute or another type is defined by this type.
fn is_used(schema: &ir::Schema, id: TypeId) -> bool {
    let mentions = |mut ty: &Type| {
        while let Type::Aggregate(aggregate) = ty {
            ty = &aggregate.element;
        }
        *ty == Type::Named(id)
    };
    let is_defined_by_it = |named: &ir::NamedType| match &named.definition {
        Definition::Defined(inner) => mentions(inner),
        Definition::Select(select) => select.members.iter().any(mentions),
        Definition::Enumeration(_) => false,
    };
    let mut attributes = schema.entities.iter().flat_map(|entity| &entity.attributes);
    attributes.any(|attribute| mentions(&attribute.ty)) || schema.types.iter().any(is_defined_by_it)
}

impl<'s> Mapping<'s> {
    /// Applies a configuration. What it says of things that the schema lacks is a warning, since one
    /// configuration may serve several editions.
    pub fn new(schema: &'s ir::Schema, configuration: &'s Configuration) -> Self {
        let mut mapping = Self {
            schema,
            configuration,
            attributes: BTreeMap::new(),
            inverses: BTreeMap::new(),
            dropped_types: BTreeSet::new(),
            with_strays: entities_with_strays(schema),
            diagnostics: Diagnostics::default(),
        };
        let mut report = configuration.remarks();
        for directive in &configuration.directives {
            mapping.apply(directive, &mut report);
        }
        if let Some((root, place)) = &configuration.root
            && mapping.declares(root)
        {
            report.error(*place, format!("the root cannot be `{root}`, since the schema declares that name"));
        }
        mapping.diagnostics = report.finish(configuration.source.as_slice());
        mapping
    }

    /// Warnings of what in the configuration has no effect on this schema, or why it does not fit at all.
    pub fn checked(&self) -> Result<&Diagnostics, String> {
        if self.diagnostics.has_errors() {
            Err(super::unusable(&self.diagnostics))
        } else {
            Ok(&self.diagnostics)
        }
    }

    /// Whether an entity or a type has this name, in this case.
    pub(super) fn declares(&self, name: &str) -> bool {
        let entity = self.schema.entity_named(name).map(|id| &self.schema[id].name);
        let named_type = self.schema.type_named(name).map(|id| &self.schema[id].name);
        entity.or(named_type).is_some_and(|found| found.unique == name)
    }

    fn apply(&mut self, directive: &'s Directive, report: &mut Report) {
        let schema = self.schema;
        let Directive { owner, place, .. } = directive;
        let (Target::Attribute(name) | Target::Inverse(name)) = &directive.target else {
            match schema.type_named(owner) {
                Some(id) if is_used(schema, id) => {
                    report.warning(*place, format!("`{owner}` is kept, since the schema uses it"));
                }
                Some(id) => _ = self.dropped_types.insert(id),
                None => _ = report.warning(*place, format!("the schema has no type `{owner}`")),
            }
            return;
        };
        let Some(entity) = schema.entity_named(owner) else {
            let help = report.suggest(owner, schema.entities.iter().map(|it| it.name.unique.as_str()));
            let message = format!("the schema has no entity `{owner}`");
            report.warning(*place, message).help(help).cause(Some(owner.clone()));
            return;
        };
        let is_applied = match directive.target {
            Target::Inverse(_) => self.apply_to_inverse(entity, name, directive),
            _ => self.apply_to_attribute(entity, name, directive),
        };
        if let Err(problem) = is_applied {
            report.warning(*place, problem);
        }
    }

    fn apply_to_attribute(
        &mut self,
        entity: EntityId,
        name: &str,
        directive: &'s Directive,
    ) -> Result<(), String> {
        let owner = &self.schema[entity];
        let index = owner.attributes.iter().position(|it| it.name.eq_ignore_ascii_case(name));
        let missing = || format!("`{}` itself declares no explicit attribute `{name}`", owner.name.unique);
        let id = AttributeId { entity, index: index.ok_or_else(missing)? };
        self.attributes.insert(id, directive);

        let form = self.form(id);
        let is_followed = match directive.style.tags {
            Some(Tags::None) => form == Form::Attribute,
            Some(Tags::Single) => form != Form::Container || self.is_aggregate(&self.schema[id].ty),
            Some(Tags::Double) | None => true,
        };
        if is_followed {
            return Ok(());
        }
        let written = if form == Form::Container { "a container" } else { "an element" };
        Err(format!("`{}.{name}` cannot have this form, and is written as {written}", owner.name.unique))
    }

    fn apply_to_inverse(
        &mut self,
        entity: EntityId,
        name: &str,
        directive: &'s Directive,
    ) -> Result<(), String> {
        let owner = &self.schema[entity];
        let is_meant = |it: &ir::Inverse| it.redeclares.is_none() && it.name.eq_ignore_ascii_case(name);
        let index = owner.inverses.iter().position(is_meant);
        let index =
            index.ok_or_else(|| format!("`{}` itself declares no inverse `{name}`", owner.name.unique))?;
        if directive.is_kept {
            self.inverses.insert(InverseId { entity, index }, directive);
        }
        Ok(())
    }

    fn is_aggregate(&self, ty: &Type) -> bool {
        matches!(self.schema.underlying(ty), Type::Aggregate(_))
    }

    /// Where the items that all schemas share are declared.
    pub fn layout(&self) -> Layout {
        self.configuration.layout
    }

    /// The XSD's target namespace.
    pub fn namespace(&self) -> String {
        let by_name = || format!("urn:express:{}", self.schema.names[0].to_ascii_lowercase());
        self.configuration.namespace.clone().unwrap_or_else(by_name)
    }

    /// The name of the element that holds the instances.
    pub fn root(&self) -> &str {
        // No name in EXPRESS has a hyphen.
        self.configuration.root.as_ref().map_or("express-data", |(name, _)| name)
    }

    /// Whether an explicit attribute is left out.
    pub fn is_hidden(&self, id: AttributeId) -> bool {
        self.attributes.get(&id).is_some_and(|directive| !directive.is_kept)
    }

    /// How an explicit attribute is written; if it is hidden, how it would be.
    pub fn form(&self, id: AttributeId) -> Form {
        self.form_when(id, self.attributes.get(&id).map(|directive| directive.style).unwrap_or_default())
    }

    fn form_when(&self, id: AttributeId, asked: Style) -> Form {
        let attribute = &self.schema[id];
        let nesting = Nesting::of(self.schema, &attribute.ty);
        match nesting.leaf {
            // `xsi:type` could not name all of its subtypes.
            Leaf::Entity(entity) if self.with_strays.contains(&entity) => Form::Container,
            _ => self.configuration.form_of(&attribute.name, &nesting, asked),
        }
    }

    /// How an inverse is written, if it is exposed.
    pub fn inverse_form(&self, id: InverseId) -> Option<Form> {
        let is_single = self.inverses.get(&id)?.style.tags == Some(Tags::Single);
        let has_strays = self.with_strays.contains(&self.schema[id].source);
        Some(if is_single && !has_strays { Form::Element } else { Form::Container })
    }

    pub(super) fn exposed_inverses(&self) -> impl Iterator<Item = InverseId> {
        self.inverses.keys().copied()
    }

    /// The types that the XSD declares.
    pub(super) fn kept_types(&self) -> impl Iterator<Item = TypeId> {
        (0..self.schema.types.len()).map(TypeId).filter(|id| !self.dropped_types.contains(id))
    }

    /// Whether a type's wrapper has its value as text, and is no container. As the runtime's `Xml::wraps_text`.
    pub(super) fn wraps_text(&self, id: TypeId) -> bool {
        let ty = Type::Named(id);
        let nesting = Nesting::of(self.schema, &ty);
        match nesting.levels[..] {
            [] => !matches!(nesting.leaf, Leaf::Entity(_)),
            [level] => self.layout() == Layout::Embedded && nesting.leaf == Leaf::Word && !level.optional,
            _ => false,
        }
    }

    pub(crate) fn defaults(&self) -> Defaults {
        Defaults {
            value: self.configuration.value_form(Leaf::Word, Style::default()),
            list: self.configuration.plain_list_form(),
            reference: self.configuration.reference_form(Style::default()),
        }
    }

    /// The shortest configuration file that maps this schema in the same way.
    pub fn to_configuration(&self) -> String {
        let has_effect =
            |id: AttributeId| self.is_hidden(id) || self.form(id) != self.form_when(id, Style::default());
        let attributes = self.attributes.iter().filter(|&(&id, _)| has_effect(id));
        let attributes = attributes.map(|(id, &directive)| (id.entity, directive));
        let inverses = self.inverses.iter().map(|(id, &directive)| (id.entity, directive));
        let mut members: Vec<_> = attributes.chain(inverses).collect();
        members.sort_by_key(|&(entity, _)| entity);
        let dropped = self.dropped_types.iter().map(|&id| self.schema[id].name.unique.as_str());
        self.configuration.text_with(dropped, members.into_iter().map(|(_, directive)| directive))
    }
}

impl Defaults {
    /// As the runtime's `Defaults::form_of`.
    pub fn form_of(&self, schema: &ir::Schema, ty: &Type) -> Form {
        let nesting = Nesting::of(schema, ty);
        match nesting.leaf {
            Leaf::Entity(_) if nesting.levels.is_empty() => self.reference,
            _ if !nesting.is_simple() => Form::Container,
            _ if nesting.levels.is_empty() => self.value,
            _ => self.list,
        }
    }
}
