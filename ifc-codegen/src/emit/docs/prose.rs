//! Descriptions and translated names, as Markdown and as aliases.

use proc_macro2::TokenStream;
use quote::quote;

use super::markdown::{code, plain};
use crate::descriptions::{Block, BlockKind, Owner, Prose, Run, Subject};
use crate::emit::context::Context;

/// The search aliases of the item called `rust`.
pub fn aliases_of<'n>(names: impl Iterator<Item = &'n str>, rust: &str) -> TokenStream {
    // The search ignores case. Rustc refuses quotes in an alias, the item's own name, and repeats.
    let mut seen = vec![rust.to_lowercase()];
    let mut aliases = Vec::new();
    for name in names {
        let alias = name.replace('\'', "’").replace('"', "");
        let folded = alias.trim().to_lowercase();
        if !folded.is_empty() && !seen.contains(&folded) {
            seen.push(folded);
            aliases.push(alias.trim().to_owned());
        }
    }
    quote!(#(#[doc(alias = #aliases)])*)
}

impl Context<'_> {
    /// The paragraphs that open a subject's docs, each with an empty line after it.
    pub(super) fn description(&self, subject: &Subject) -> String {
        let blocks = self.schema.descriptions.text(subject).map_or(&[][..], Prose::blocks);
        let mut text = String::new();
        for (position, block) in blocks.iter().enumerate() {
            let next = blocks.get(position + 1).map(|it| it.kind);
            let (marker, end) = match block.kind {
                BlockKind::Bullet if next == Some(BlockKind::Bullet) => ("- ", "\n"),
                BlockKind::Bullet => ("- ", "\n\n"),
                BlockKind::Note => ("> ", "\n\n"),
                BlockKind::Paragraph => ("", "\n\n"),
            };
            text.extend([marker, &self.block_text(block), end]);
        }
        text
    }

    /// A subject's description on one line.
    pub(super) fn short_description(&self, subject: &Subject) -> Option<String> {
        let blocks = self.schema.descriptions.text(subject)?.blocks();
        Some(blocks.iter().map(|block| self.block_text(block)).collect::<Vec<_>>().join(" "))
    }

    /// A paragraph with a subject's names in other languages, if it has any.
    pub(super) fn translations(&self, subject: &Subject) -> String {
        let names = self.schema.descriptions.names(subject);
        if names.is_empty() {
            return String::new();
        }
        let names: Vec<_> = names.iter().map(|it| format!("{} ({})", it.name, it.language)).collect();
        let text = format!("In other languages: {}.", names.join(", "));
        let block = Block::new(BlockKind::Paragraph, vec![Run { text, is_code: false }]);
        format!("\n{}\n", self.block_text(&block))
    }

    /// Lets rustdoc's search find the item `rust` by the schema's spelling and by its translations.
    pub(super) fn aliases(&self, subject: &Subject, declared: &str, rust: &str) -> TokenStream {
        let translated = self.schema.descriptions.names(subject).iter().map(|it| it.name.as_str());
        aliases_of([declared].into_iter().chain(translated), rust)
    }

    fn block_text(&self, block: &Block) -> String {
        let run = |run: &Run| if run.is_code { self.name_or_code(&run.text) } else { plain(&run.text) };
        block.runs.iter().map(run).collect()
    }

    /// Code that is exactly the name of an entity or a type links to it.
    fn name_or_code(&self, text: &str) -> String {
        match Owner::named(self.schema, text).filter(|owner| owner.name(self.schema).unique == text) {
            Some(Owner::Entity(id)) => self.entity_link(id),
            Some(Owner::Type(id)) => self.type_link(id),
            _ => code(text),
        }
    }
}
