//! The lists in a declaration's docs: attributes, inverses, derived attributes and rules.
//!
//! What a declaration adds has a line each. What it inherits has a line for each supertype, which keeps
//! the code of a new subtype short.

use super::markdown::code;
use crate::descriptions::{Owner, PartKind, Subject};
use crate::emit::context::Context;
use crate::emit::names::{first_derived, first_inverse, without_hidden};
use crate::ir::{self, Definition, EntityId, Type, TypeId};

/// A heading and its lines, or nothing if there are none.
pub fn section(heading: &str, lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("\n# {heading}\n{}\n", lines.join("\n")) }
}

impl Context<'_> {
    pub(super) fn attribute_table(&self, id: EntityId) -> Vec<String> {
        let slots = &self.schema[id].slots;
        if slots.is_empty() {
            return Vec::new();
        }
        let mut rows = vec!["| # | Attribute | Type | From |".to_owned(), "| - | - | - | - |".to_owned()];
        for (position, slot) in slots.iter().enumerate() {
            let flag = match slot.derived {
                Some(_) => "derived ",
                None if slot.optional => "optional ",
                None => "",
            };
            let link = self.slot_link(id, position);
            let ty = self.schema.type_text(&slot.ty);
            let owner = &self.schema[slot.attribute.entity].name.declared;
            rows.push(format!("| {} | {link} | {flag}`{ty}` | `{owner}` |", position + 1));
        }
        rows
    }

    pub(super) fn inverse_list(&self, id: EntityId) -> Vec<String> {
        let inverses = without_hidden(&self.schema[id].all_inverses, |it| first_inverse(self.schema, it));
        let declared_by = |owner| inverses.iter().copied().filter(move |it| it.entity == owner);
        let own = declared_by(id).map(|it| {
            let inverse = &self.schema[it];
            let ty = self.schema.type_text(&inverse.ty);
            format!("- {}: `{ty} FOR {}`", self.inverse_link(id, it), self.schema[inverse.forward].name)
        });
        let inherited =
            self.inherited(id, |owner| declared_by(owner).map(|it| self.inverse_link(id, it)).collect());
        own.chain(inherited).collect()
    }

    pub(super) fn derived_list(&self, id: EntityId) -> Vec<String> {
        let derived = without_hidden(&self.schema[id].all_derived, |it| first_derived(self.schema, it));
        let declared_by = |owner| derived.iter().copied().filter(move |it| it.entity == owner);
        let own = declared_by(id).map(|it| {
            let mut definition = self.schema.type_text(&self.schema[it].ty);
            if let Ok(value) = &self.schema[it].body.code {
                definition = format!("{definition} := {}", self.docs.printer.expression(value));
            }
            format!("- {}: {}", self.derived_link(id, it), code(&definition))
        });
        let inherited =
            self.inherited(id, |owner| declared_by(owner).map(|it| self.derived_link(id, it)).collect());
        own.chain(inherited).collect()
    }

    pub(super) fn rule_list(&self, id: EntityId) -> Vec<String> {
        let entity = &self.schema[id];
        let mut lines = Vec::new();
        for rule in &entity.unique_rules {
            let text = rule.members.code.as_ref().ok().map(|members| {
                let names: Vec<_> = members.iter().map(|&it| self.schema.declaration_of(it).1).collect();
                format!("UNIQUE {}", names.join(", "))
            });
            lines.push(self.rule_entry(Owner::Entity(id), &rule.label, text));
        }
        lines.extend(self.where_rule_list(Owner::Entity(id), &entity.where_rules));
        for position in self.docs.global_rules_of(id) {
            let name = &self.schema.rules[position].name.declared;
            lines.push(self.entry(name, &Owner::GlobalRule(position).whole(), "a global rule"));
        }
        lines.extend(self.inherited(id, |owner| self.rule_labels(owner)));
        lines
    }

    /// A type's rules, and those of the types that it is defined by.
    pub(super) fn type_rule_list(&self, mut id: TypeId) -> Vec<String> {
        let mut lines = self.where_rule_list(Owner::Type(id), &self.schema[id].where_rules);
        while let Definition::Defined(Type::Named(inner)) = self.schema[id].definition {
            id = inner;
            let labels: Vec<_> = self.schema[id].where_rules.iter().map(|it| code(&it.label)).collect();
            if !labels.is_empty() {
                lines.push(format!("- From {}: {}", self.type_link(id), labels.join(", ")));
            }
        }
        lines
    }

    fn where_rule_list(&self, owner: Owner, rules: &[ir::WhereRule]) -> Vec<String> {
        let line = |rule: &ir::WhereRule| {
            let condition = rule.body.code.as_ref().ok();
            self.rule_entry(owner, &rule.label, condition.map(|it| self.docs.printer.expression(it)))
        };
        rules.iter().map(line).collect()
    }

    /// A rule with a defect has no `text`.
    fn rule_entry(&self, owner: Owner, label: &str, text: Option<String>) -> String {
        let text = text.map_or("not evaluated, because of a defect in the schema".to_owned(), |it| code(&it));
        self.entry(label, &owner.part(PartKind::Rule, label), &text)
    }

    /// A label with what the schema states. A description goes between them, and ends its line.
    fn entry(&self, label: &str, subject: &Subject, fact: &str) -> String {
        match self.short_description(subject) {
            Some(description) => format!("- `{label}`: {description}\\\n  {fact}"),
            None => format!("- `{label}`: {fact}"),
        }
    }

    fn rule_labels(&self, id: EntityId) -> Vec<String> {
        let unique = self.schema[id].unique_rules.iter().map(|rule| &rule.label);
        let conditions = self.schema[id].where_rules.iter().map(|rule| &rule.label);
        let global = self.docs.global_rules_of(id).map(|it| &self.schema.rules[it].name.declared);
        unique.chain(conditions).chain(global).map(|label| format!("`{label}`")).collect()
    }

    /// A line for each supertype that has entries, the nearest first.
    fn inherited(&self, id: EntityId, entries_of: impl Fn(EntityId) -> Vec<String>) -> Vec<String> {
        let mut lines = Vec::new();
        for &supertype in self.schema[id].ancestry.iter().rev().skip(1) {
            let entries = entries_of(supertype);
            if !entries.is_empty() {
                lines.push(format!("- From {}: {}", self.entity_link(supertype), entries.join(", ")));
            }
        }
        lines
    }
}
