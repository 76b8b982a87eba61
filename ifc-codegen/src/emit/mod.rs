//! The IR to Rust source files. Each submodule makes one kind of output.
//!
//! All that a declaration gives is in one file of its name, which no other declaration can renumber.

mod context;
mod docs;
mod files;
mod index;
mod layout;
mod merged;
mod named_types;
mod names;
mod options;
mod roots;
mod rules;
mod rust_types;
mod selection;
mod setters;
mod tables;
mod views;
mod xml;

use context::Context;
use files::Section;
pub use merged::merged_module;
pub use names::{getter_name, type_name};
pub use options::{CrateModule, File, Options, Rules};
use proc_macro2::TokenStream;
use rayon::prelude::*;
pub use roots::{crate_root, crate_root_with, include_root, include_root_of_merged};
use rules::RuleEmitter;
pub use selection::entities_named;

use crate::ir::{self, ConstantId, EntityId, FunctionId, TypeId};

/// Room for the deepest expression, in a build script's debug build too.
const STACK_BYTES: usize = 64 << 20;

/// What a file of a module is made from.
#[derive(Clone, Copy)]
enum Subject {
    Entity(EntityId),
    Type(TypeId),
    Function(FunctionId),
    Constant(ConstantId),
    GlobalRule(usize),
    Index,
    Module,
}

impl Subject {
    fn all(cx: &Context<'_>) -> Vec<Self> {
        let schema = cx.schema;
        let mut all = vec![Self::Module, Self::Index];
        all.extend(schema.entity_ids().map(Self::Entity));
        all.extend((0..schema.types.len()).map(TypeId).map(Self::Type));
        if cx.options.rules != Rules::Never {
            all.extend((0..schema.constants.len()).map(ConstantId).map(Self::Constant));
            all.extend((0..schema.functions.len()).map(FunctionId).map(Self::Function));
            all.extend((0..schema.rules.len()).map(Self::GlobalRule));
        }
        all
    }

    /// The file's path in its module.
    fn path(self, cx: &Context<'_>) -> String {
        match self {
            Self::Entity(id) => format!("entities/{}.rs", cx.names.entity(id).file),
            Self::Type(id) => format!("types/{}.rs", cx.names.named_type(id).file),
            Self::Function(id) => format!("functions/{}.rs", cx.names.function(id).file),
            Self::Constant(id) => format!("constants/{}.rs", cx.names.constant(id).file),
            Self::GlobalRule(position) => format!("rules/{}.rs", cx.names.global_rule(position).file),
            Self::Index => "index.rs".to_owned(),
            Self::Module => "mod.rs".to_owned(),
        }
    }

    /// The file's sections. Tokens cannot cross threads, so each file is made whole on one.
    fn sections<'c>(self, cx: &'c Context<'_>, rules: Option<&RuleEmitter<'_>>) -> Vec<Section<'c>> {
        let mut sections = match self {
            Self::Entity(id) if cx.selection.has_entity(id) => {
                vec![cx.view_section(id), cx.builder_section(id), cx.edit_items(id).into()]
            }
            Self::Type(id) if cx.selection.has_type(id) => vec![cx.type_items(id).into()],
            _ => Vec::new(),
        };
        sections.extend(self.untyped_items(cx, rules).into_iter().map(Section::from));
        sections
    }

    /// What the file has whether or not its declaration is given typed code.
    fn untyped_items(self, cx: &Context<'_>, rules: Option<&RuleEmitter<'_>>) -> Vec<TokenStream> {
        let mut items = Vec::new();
        match self {
            Self::Entity(id) => {
                items.push(cx.entity_static(id));
                items.extend(rules.map(|rules| rules.entity_items(id)));
            }
            Self::Type(id) => {
                items.push(cx.type_static(id));
                items.extend(rules.map(|rules| rules.type_items(id)));
            }
            Self::Function(id) => items.extend(rules.map(|rules| rules.function_items(id))),
            Self::Constant(id) => items.extend(rules.map(|rules| rules.constant_items(id))),
            Self::GlobalRule(position) => items.extend(rules.map(|rules| rules.global_items(position))),
            Self::Index => {
                items.extend(cx.index_items());
                items.extend(rules.map(|rules| rules.index_items()));
            }
            Self::Module => {
                let paths: Vec<_> = Self::all(cx).into_iter().map(|subject| subject.path(cx)).collect();
                items.extend(cx.module_items(&paths));
            }
        }
        items
    }
}

/// The files of one schema's module, sorted, all in the folder `options.module`.
pub fn module(schema: &ir::Schema, options: &Options) -> Vec<File> {
    let cx = &Context::new(schema, options);
    let rules = RuleEmitter::new(cx);
    let subjects = Subject::all(cx);
    let make = |subject: &Subject| {
        let path = format!("{}/{}", options.module, subject.path(cx));
        files::file(path, options.attribution.as_deref(), subject.sections(cx, rules.as_ref()))
    };
    sorted_files(&subjects, make)
}

/// Makes a file of each subject, on all cores if threads are to be had.
fn sorted_files<S: Sync>(subjects: &[S], make: impl Fn(&S) -> File + Send + Sync) -> Vec<File> {
    let mut files: Vec<_> = match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(|| subjects.par_iter().with_max_len(1).map(make).collect()),
        Err(_) => subjects.iter().map(make).collect(),
    };
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}
