//! Derived attributes, WHERE, UNIQUE and global rules, functions and constants, in the runtime's
//! language of terms. Each stands in the file of its declaration, below its EXPRESS.

mod expression;
mod function;
mod statement;

use proc_macro2::TokenStream;
use quote::quote;

use self::function::Algorithm;
use super::Rules;
use super::context::{Context, doc, field};
use super::docs::on_one_line;
use super::names::ident;
use crate::ir::{self, Body, BoundId, ConstantId, Definition, EntityId, Expr, FunctionId, TypeId, WhereRule};

pub struct RuleEmitter<'a> {
    cx: &'a Context<'a>,
    printer: ir::Printer<'a>,
}

/// What stands for a body with a defect.
fn failure(defect: &str) -> TokenStream {
    let reason = format!("the schema has a defect here: {defect}");
    quote!(cx.fail(#reason))
}

fn formula(label: &str, express: &str, body: TokenStream) -> TokenStream {
    quote!(rt::Formula { label: #label, express: #express, run: |cx, this| #body })
}

/// EXPRESS of several lines, as a doc comment that is no doctest.
fn listing(express: &str) -> TokenStream {
    let lines: Vec<_> = express.lines().map(on_one_line).collect();
    doc(&format!("```text\n{}\n```", lines.join("\n")))
}

/// Rules follow the schema as written, with its unused variables and its own value for pi.
pub fn allowances() -> TokenStream {
    quote!(#[allow(unused, non_snake_case, clippy::all)])
}

impl<'a> RuleEmitter<'a> {
    /// `None` if the module is to have no rules.
    pub fn new(cx: &'a Context<'a>) -> Option<Self> {
        (cx.options.rules != Rules::Never).then(|| Self { cx, printer: ir::Printer::new(cx.schema) })
    }

    /// A body with a defect has no text, since it is never violated.
    fn express(&self, body: &Body<Expr>) -> String {
        body.code.as_ref().map(|code| self.printer.expression(code)).unwrap_or_default()
    }

    fn formula(&self, label: &str, body: &Body<Expr>) -> TokenStream {
        let code = match &body.code {
            Ok(code) => Algorithm::new(self.cx).expression(code),
            Err(defect) => failure(defect),
        };
        formula(label, &self.express(body), code)
    }

    fn conditions(&self, rules: &[WhereRule]) -> Vec<TokenStream> {
        rules.iter().map(|rule| self.formula(&rule.label, &rule.body)).collect()
    }

    fn has_rules(&self, id: EntityId) -> bool {
        let entity = &self.cx.schema[id];
        !(entity.derived.is_empty() && entity.unique_rules.is_empty() && entity.where_rules.is_empty())
    }

    pub fn entity_items(&self, id: EntityId) -> TokenStream {
        if !self.has_rules(id) {
            return TokenStream::new();
        }
        let entity = &self.cx.schema[id];
        let unique = entity.unique_rules.iter().map(|rule| match &rule.members.code {
            Ok(members) => {
                let members = members.iter().map(|&member| self.cx.member_name(member));
                quote!(Ok(&[#((#members)),*]))
            }
            Err(defect) => quote!(Err(#defect)),
        });
        let gate = self.cx.rules_gate();
        let allowances = allowances();
        let name = ident(&self.cx.names.entity(id).rules);
        let table = self.cx.entity_ref(id);
        let derived = entity.derived.iter().map(|it| self.formula(&it.name, &it.body));
        let conditions = self.conditions(&entity.where_rules);
        let clauses = [field("derived", derived), field("unique", unique), field("conditions", conditions)];
        let rest = if clauses.iter().all(Option::is_some) {
            quote!(entity: #table)
        } else {
            quote!(..rt::EntityRules::none(#table))
        };
        quote! {
            #gate
            #allowances
            static #name: rt::EntityRules = rt::EntityRules { #(#clauses)* #rest };
        }
    }

    /// The selects inside a select that have rules of their own.
    fn nested_with_rules(&self, id: TypeId) -> Vec<TypeId> {
        let schema = self.cx.schema;
        let Definition::Select(select) = &schema[id].definition else { return Vec::new() };
        select.nested.iter().copied().filter(|&it| it != id && !schema[it].where_rules.is_empty()).collect()
    }

    fn type_has_rules(&self, id: TypeId) -> bool {
        !(self.cx.schema[id].where_rules.is_empty() && self.nested_with_rules(id).is_empty())
    }

    pub fn type_items(&self, id: TypeId) -> TokenStream {
        if !self.type_has_rules(id) {
            return TokenStream::new();
        }
        let gate = self.cx.rules_gate();
        let allowances = allowances();
        let name = ident(&self.cx.names.named_type(id).rules);
        let table = self.cx.type_ref(id);
        let conditions = self.conditions(&self.cx.schema[id].where_rules);
        let nested = self.nested_with_rules(id).into_iter().map(|it| self.cx.type_ref(it));
        quote! {
            #gate
            #allowances
            static #name: rt::TypeRules =
                rt::TypeRules { ty: #table, conditions: &[#(#conditions),*], nested: &[#(#nested),*] };
        }
    }

    pub fn function_items(&self, id: FunctionId) -> TokenStream {
        let function = &self.cx.schema[id];
        let listing = listing(&self.printer.function(function));
        let code = Algorithm::new(self.cx).function(ident(&self.cx.names.function(id).item), function);
        quote!(#listing #code)
    }

    pub fn constant_items(&self, id: ConstantId) -> TokenStream {
        let constant = &self.cx.schema[id];
        let code = match &constant.body.code {
            Ok(code) => Algorithm::new(self.cx).constant(&constant.ty, code),
            Err(defect) => failure(defect),
        };
        let name = ident(&self.cx.names.constant(id).item);
        let formula = formula(&constant.name.unique, &self.express(&constant.body), code);
        quote!(pub static #name: rt::Formula = #formula;)
    }

    /// Each condition runs the rule's statements for itself, so that one which fails spoils no other.
    pub fn global_items(&self, position: usize) -> TokenStream {
        let rule = &self.cx.schema.rules[position];
        let statements = rule.body.code.as_ref().map(|block| self.printer.block(block)).unwrap_or_default();
        let conditions = rule.where_rules.iter().map(|condition| {
            let code = match (&rule.body.code, &condition.body.code) {
                (Ok(block), Ok(condition)) => Algorithm::new(self.cx).global_condition(block, condition),
                (Err(defect), _) | (_, Err(defect)) => failure(defect),
            };
            // To a modeller, the condition means little without the statements before it.
            let keyword = if statements.is_empty() { "" } else { "WHERE " };
            formula(
                &condition.label,
                &format!("{statements}{keyword}{}", self.express(&condition.body)),
                code,
            )
        });
        let listing = (!statements.is_empty()).then(|| listing(&statements));
        let item = ident(&self.cx.names.global_rule(position).item);
        let name = &rule.name.unique;
        let entities = rule.entities.iter().map(|&id| self.cx.entity_ref(id));
        quote! {
            #listing
            pub static #item: rt::GlobalRule =
                rt::GlobalRule { name: #name, entities: &[#(#entities),*], conditions: &[#(#conditions),*] };
        }
    }

    /// The list of all rules.
    pub fn index_items(&self) -> TokenStream {
        let schema = self.cx.schema;
        let names = &self.cx.names;
        let entities =
            schema.entity_ids().filter(|&id| self.has_rules(id)).map(|id| ident(&names.entity(id).rules));
        let types = (0..schema.types.len()).map(TypeId).filter(|&id| self.type_has_rules(id));
        let types = types.map(|id| ident(&names.named_type(id).rules));
        let globals = (0..schema.rules.len()).map(|position| ident(&names.global_rule(position).item));
        let bounds = schema.computed_bounds.iter().enumerate();
        let bounds = bounds.map(|(id, body)| self.formula(names.bound(BoundId(id)), body));
        let gate = self.cx.rules_gate();
        let allowances = allowances();
        quote! {
            #gate
            #allowances
            static _RULES: rt::Rules = rt::Rules {
                entities: &[#(&#entities),*],
                types: &[#(&#types),*],
                globals: &[#(&rules::#globals),*],
                bounds: &[#(#bounds),*],
            };
        }
    }
}
