//! The module whose views work on a model of any of several releases.
//!
//! Its names, views and enums are those of any module. Its getters, setters and tables are its own:
//! they lead to the tables in the releases' modules, which lie beside it.

mod accessors;
mod docs;
mod root;
mod tables;

pub(super) use docs::Availability;
use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::names::Names;
use super::{File, Options, files, sorted_files};
use crate::ir::{EntityId, TypeId};
use crate::merge::Merged;

struct Emitter<'a> {
    /// Of the merged schema.
    cx: Context<'a>,
    merged: &'a Merged<'a>,
    /// The names in each release's module.
    release_names: Vec<Names>,
}

/// What a file of the module is made from.
#[derive(Clone, Copy)]
enum Subject {
    Entity(EntityId),
    Type(TypeId),
    Module,
}

impl Emitter<'_> {
    fn subjects(&self) -> Vec<Subject> {
        let entities = self.cx.schema.entity_ids().map(Subject::Entity);
        let types = (0..self.cx.schema.types.len()).map(TypeId).map(Subject::Type);
        entities.chain(types).chain([Subject::Module]).collect()
    }

    /// The file's path below the module's folder.
    fn path(&self, subject: Subject) -> String {
        match subject {
            Subject::Entity(id) => format!("entities/{}.rs", self.cx.names.entity(id).file),
            Subject::Type(id) => format!("types/{}.rs", self.cx.names.named_type(id).file),
            Subject::Module => "mod.rs".to_owned(),
        }
    }

    fn items(&self, subject: Subject) -> Vec<TokenStream> {
        match subject {
            Subject::Entity(id) => {
                let docs = self.entity_doc(id);
                let view = self.cx.view_with(id, self.getters(id));
                vec![quote!(#docs #view), self.edit_items(id), self.entity_static(id)]
            }
            Subject::Type(id) => vec![self.cx.type_with(id, self.type_doc(id)), self.type_static(id)],
            Subject::Module => {
                let paths: Vec<_> = self.subjects().into_iter().map(|subject| self.path(subject)).collect();
                self.module_items(&paths)
            }
        }
    }

    fn file(&self, subject: Subject) -> File {
        let options = self.cx.options;
        let path = format!("{}/{}", options.module, self.path(subject));
        files::file(path, options.attribution.as_deref(), self.items(subject))
    }
}

/// The files of a merged module, sorted, all in the folder `options.module`.
///
/// Its releases' modules must be made with [`Options::is_merged`]. `options.page_url` is the newest one's.
pub fn merged_module(merged: &Merged<'_>, options: &Options) -> Vec<File> {
    let mut cx = Context::new(&merged.schema, options);
    cx.availability = Some(Availability(merged));
    let release_names = merged.releases.iter().map(|release| Names::new(release.schema)).collect();
    let emitter = Emitter { cx, merged, release_names };
    sorted_files(&emitter.subjects(), |&subject| emitter.file(subject))
}
