//! What the emitters are asked for, and what they return.

use std::collections::BTreeSet;

use crate::ir::EntityId;
use crate::xml::Configuration;

/// A generated file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Its path below the source folder, with `/` between the parts.
    pub path: String,
    /// Its formatted text.
    pub text: String,
}

/// How one schema's module is generated.
#[derive(Clone, Debug)]
pub struct Options {
    /// The module's name, a Rust identifier that is not a keyword.
    pub module: String,
    /// Other names by which a file's FILE_SCHEMA may call the schema.
    pub aliases: Vec<String>,
    /// The address of a declaration's page. `{Name}` stands for its name, `{name}` for that in
    /// lower case.
    pub page_url: Option<String>,
    /// Whom the schema is credited to, in each file and in the module's docs.
    pub attribution: Option<String>,
    /// When rules, functions and derived attributes are compiled.
    pub rules: Rules,
    /// The entities that get typed code, with what they need. Without any, all do.
    pub only: Option<BTreeSet<EntityId>>,
    /// Whether views need the crate's feature `MODULE-read`, and builders and setters the feature `MODULE`.
    pub has_features: bool,
    /// Whether a merged module lies beside this one, and needs to see its tables.
    pub is_merged: bool,
    /// How its models are written as XML.
    pub xml: Configuration,
}

impl Options {
    /// The options for a schema of which nothing else is known.
    pub fn new(module: impl Into<String>, rules: Rules) -> Self {
        Self {
            module: module.into(),
            aliases: Vec::new(),
            page_url: None,
            attribution: None,
            rules,
            only: None,
            has_features: false,
            is_merged: false,
            xml: Configuration::default(),
        }
    }
}

/// When a module's rules are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// They are left out.
    Never,
    /// With the crate's `rules` feature.
    Feature,
    /// Always.
    Always,
}

/// A module, as its crate's root declares it.
#[derive(Clone, Debug)]
pub struct CrateModule {
    /// The module's name.
    pub name: String,
    /// The feature that enables it, if it needs one.
    pub feature: Option<String>,
}
