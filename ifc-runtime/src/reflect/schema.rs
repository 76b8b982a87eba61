//! A schema's table of contents.

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Entity, NamedType};

/// What a higher floor keeps in a lower one, which does not know its type. The bounds keep the
/// holder as fit for threads and unwinding as it is without.
pub(crate) trait Opaque: Any + Send + Sync + RefUnwindSafe {}

impl<T: Any + Send + Sync + RefUnwindSafe> Opaque for T {}

impl dyn Opaque {
    pub fn get<T: Any>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

/// A schema, or several that were generated together.
pub struct Schema {
    pub(crate) names: &'static [&'static str],
    aliases: &'static [&'static str],
    entities: &'static [&'static Entity],
    types: &'static [&'static NamedType],
    page_url: Option<&'static str>,
    pub(crate) compiled_rules: Option<&'static dyn Opaque>,
    #[cfg(feature = "xml")]
    pub(super) xml_facts: &'static super::xml::Facts,
    keywords: OnceLock<FxHashMap<Box<[u8]>, Declaration>>,
}

/// An entry of FILE_SCHEMA without the object identifier that may follow the name in braces.
pub(crate) fn without_identifier(declared: &str) -> &str {
    declared.split_once('{').map_or(declared, |(name, _)| name).trim()
}

/// Whether text can be the name of a declaration or of an enumeration item.
pub(crate) fn is_keyword(text: &str) -> bool {
    let starts_well = text.bytes().next().is_some_and(|first| !first.is_ascii_digit());
    starts_well && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// What a keyword names.
#[derive(Clone, Copy)]
pub(crate) enum Declaration {
    Entity(&'static Entity),
    Type(&'static NamedType),
}

#[doc(hidden)]
impl Schema {
    pub(crate) const fn with_tables(
        names: &'static [&'static str],
        entities: &'static [&'static Entity],
        types: &'static [&'static NamedType],
        compiled_rules: Option<&'static dyn Opaque>,
    ) -> Self {
        assert!(!names.is_empty(), "a schema has a name");
        Self {
            names,
            aliases: &[],
            entities,
            types,
            page_url: None,
            compiled_rules,
            #[cfg(feature = "xml")]
            xml_facts: &super::xml::UNSTATED,
            keywords: OnceLock::new(),
        }
    }

    pub const fn with_aliases(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }

    pub const fn with_page_url(mut self, template: &'static str) -> Self {
        self.page_url = Some(template);
        self
    }

    #[cfg(feature = "xml")]
    pub const fn with_xml(mut self, facts: &'static super::xml::Facts) -> Self {
        self.xml_facts = facts;
        self
    }

    #[cfg(not(feature = "xml"))]
    pub const fn with_xml(self, _: &()) -> Self {
        self
    }
}

impl Schema {
    /// The name after SCHEMA, such as `IFC4X3_ADD2`.
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// Whether an entry of a file's FILE_SCHEMA means this schema: its name or a known alias, in
    /// any case, with or without an object identifier in braces.
    pub fn is_named(&self, declared: &str) -> bool {
        let name = without_identifier(declared);
        self.names.iter().chain(self.aliases).any(|known| known.eq_ignore_ascii_case(name))
    }

    /// Every entity, sorted by name.
    pub fn entities(&self) -> &'static [&'static Entity] {
        self.entities
    }

    /// Every TYPE declaration, sorted by name.
    pub fn types(&self) -> &'static [&'static NamedType] {
        self.types
    }

    /// The entity of this name.
    pub fn entity(&self, name: &str) -> Option<&'static Entity> {
        match self.declaration(name.as_bytes())? {
            Declaration::Entity(entity) => Some(entity),
            Declaration::Type(_) => None,
        }
    }

    /// The entity that one of the schemas declares by this name, or else the one that files call so.
    pub(crate) fn entity_in(&self, schema: &str, name: &str) -> Option<&'static Entity> {
        let is_declared = |it: &&Entity| {
            it.declared_name().eq_ignore_ascii_case(name)
                && self.names[usize::from(it.facts.schema)].eq_ignore_ascii_case(schema)
        };
        let named = self.entity(name);
        if self.names.len() == 1 || named.as_ref().is_some_and(is_declared) {
            return named;
        }
        self.entities.iter().copied().find(is_declared).or(named)
    }

    /// The TYPE declaration of this name.
    pub fn named_type(&self, name: &str) -> Option<&'static NamedType> {
        match self.declaration(name.as_bytes())? {
            Declaration::Entity(_) => None,
            Declaration::Type(ty) => Some(ty),
        }
    }

    /// The address of an entity's page in the official specification, if each entity has an address.
    pub fn page_of(&self, entity: &Entity) -> Option<String> {
        let name = entity.name();
        // Without a place for the name, the address is that of an index.
        let template = self.page_url.filter(|it| it.contains("{Name}") || it.contains("{name}"))?;
        Some(template.replace("{Name}", name).replace("{name}", &name.to_ascii_lowercase()))
    }

    /// Whether its rules, functions and derived attributes were compiled.
    pub fn has_rules(&self) -> bool {
        self.compiled_rules.is_some()
    }

    pub(crate) fn declaration(&self, name: &[u8]) -> Option<Declaration> {
        self.declaration_in_upper_case(name)
            .or_else(|| self.declaration_in_upper_case(&name.to_ascii_uppercase()))
    }

    #[inline]
    pub(crate) fn declaration_in_upper_case(&self, name: &[u8]) -> Option<Declaration> {
        self.keywords.get_or_init(|| self.index_keywords()).get(name).copied()
    }

    fn index_keywords(&self) -> FxHashMap<Box<[u8]>, Declaration> {
        let entities = self.entities.iter().map(|&it| (it.name(), it.facts.aliases, Declaration::Entity(it)));
        let types = self.types.iter().map(|&it| (it.name(), it.aliases, Declaration::Type(it)));
        let all = entities.chain(types);
        let aliases = all.clone().flat_map(|(_, aliases, it)| aliases.iter().map(move |&alias| (alias, it)));
        // A declaration's own name comes last, to win over another's alias.
        let names = aliases.chain(all.map(|(name, _, it)| (name, it)));
        names.map(|(name, it)| (name.as_bytes().to_ascii_uppercase().into(), it)).collect()
    }
}
