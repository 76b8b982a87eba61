//! Functions and procedures, with their variables and the types that these are cast to.
//!
//! A procedure returns the last values of its VAR parameters.

use std::collections::{BTreeMap, BTreeSet};

use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::failure;
use crate::emit::context::{Context, number};
use crate::emit::names::{Scope, ident, variable};
use crate::ir::{self, Block, Expr, Statement, Type, Variable};

/// The state of emitting one function, or one expression outside any.
pub struct Algorithm<'a> {
    pub cx: &'a Context<'a>,
    /// The variables whose members are assigned, and which are therefore changed in place.
    pub edited: BTreeSet<&'a Variable>,
    /// The types that values are cast to, and their statics.
    types: Vec<(&'a Type, Ident)>,
    type_names: Scope,
    /// The variables that need a cast.
    variables: BTreeMap<&'a Variable, Cast>,
    /// Likewise for the result.
    result: Option<Cast>,
    /// What a RETURN without a value gives.
    plain_return: TokenStream,
}

struct Cast {
    ty: Ident,
    /// The variable that has an ARRAY's first index, if that is computed.
    first_index: Option<Ident>,
}

fn cast(value: TokenStream, to: Option<&Cast>) -> TokenStream {
    let Some(Cast { ty, first_index }) = to else { return value };
    let first_index = first_index.iter();
    quote!(#value.cast(&#ty) #(.starting_at(#first_index))*)
}

/// An expression, in a block if statements come before it.
fn closure_body(statements: TokenStream, value: TokenStream) -> TokenStream {
    if statements.is_empty() { value } else { quote!({ #statements #value }) }
}

fn find_names(code: TokenStream, names: &mut BTreeSet<Ident>) {
    for token in code {
        match token {
            TokenTree::Ident(name) => drop(names.insert(name)),
            TokenTree::Group(group) => find_names(group.stream(), names),
            _ => {}
        }
    }
}

fn find_edited<'a>(statements: &'a [Statement], edited: &mut BTreeSet<&'a Variable>) {
    for statement in statements {
        match statement {
            Statement::Assign(Expr::Index(base, _), _) => {
                edited.extend(if let Expr::Variable(name) = &**base { Some(name) } else { None })
            }
            Statement::If(_, then, otherwise) => {
                [then, otherwise].into_iter().for_each(|it| find_edited(it, edited))
            }
            Statement::Case(_, arms, otherwise) => {
                arms.iter().map(|arm| &arm.1).chain([otherwise]).for_each(|it| find_edited(it, edited))
            }
            Statement::Repeat(repeat) => find_edited(&repeat.statements, edited),
            _ => {}
        }
    }
}

impl<'a> Algorithm<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        Self {
            cx,
            edited: BTreeSet::new(),
            types: Vec::new(),
            type_names: Scope::default(),
            variables: BTreeMap::new(),
            result: None,
            plain_return: quote!(cx.unset()),
        }
    }

    /// The static for a type, if a value takes anything from it: its kind of aggregate or number, or its name.
    fn cast_target(&mut self, ty: &'a Type) -> Option<Ident> {
        let schema = self.cx.schema;
        if !matches!(ty, Type::Aggregate(_) | Type::Named(_) | Type::Real)
            || schema.select_behind(ty).is_some()
        {
            return None;
        }
        if let Some((_, name)) = self.types.iter().find(|(known, _)| *known == ty) {
            return Some(name.clone());
        }
        // No table's name starts so.
        let words = schema.type_text_with(ty, &|_| String::new()).to_shouty_snake_case();
        let name = ident(&self.type_names.claim(format!("_AS_{words}")));
        self.types.push((ty, name.clone()));
        Some(name)
    }

    fn statics(&self) -> TokenStream {
        let statics = self.types.iter().map(|(ty, name)| {
            let ty = self.cx.reflected(ty);
            quote!(static #name: rt::Type = #ty;)
        });
        statics.collect()
    }

    /// A value as the variable holds it.
    pub fn held_by(&self, name: &Variable, value: TokenStream) -> TokenStream {
        cast(value, self.variables.get(name))
    }

    /// What RETURN gives.
    pub fn returned(&self, value: Option<&Expr>) -> TokenStream {
        value.map_or_else(
            || self.plain_return.clone(),
            |value| cast(self.expression(value), self.result.as_ref()),
        )
    }

    pub fn constant(mut self, ty: &'a Type, value: &Expr) -> TokenStream {
        let target = self.cast_target(ty).map(|ty| Cast { ty, first_index: None });
        let value = cast(self.expression(value), target.as_ref());
        let statics = self.statics();
        closure_body(statics, value)
    }

    pub fn global_condition(mut self, block: &'a Block, condition: &Expr) -> TokenStream {
        let block = self.block(block);
        let condition = self.expression(condition);
        let statics = self.statics();
        closure_body(quote!(#statics #block), condition)
    }

    pub fn function(mut self, name: Ident, function: &'a ir::Function) -> TokenStream {
        let parameters: Vec<_> = function.parameters.iter().map(|it| variable(&it.variable)).collect();
        let mut returns = quote!(Term<'c, 'a>);
        if function.returns.is_none() {
            let outputs = function.parameters.iter().filter(|it| it.by_reference);
            let outputs: Vec<_> = outputs.map(|it| variable(&it.variable)).collect();
            let count = number(outputs.len());
            returns = quote!([Term<'c, 'a>; #count]);
            self.plain_return = quote!([#(#outputs.share()),*]);
        }
        let mut prelude = TokenStream::new();
        let first_index = function.first_index.as_ref().map(|first| {
            let first = self.expression(first);
            prelude.extend(quote!(let _first = #first;));
            ident("_first")
        });
        let result_type = function.returns.as_ref().and_then(|ty| self.cast_target(ty));
        self.result = result_type.map(|ty| Cast { ty, first_index });
        for (parameter, name) in function.parameters.iter().zip(&parameters) {
            if let Some(ty) = self.cast_target(&parameter.ty) {
                prelude.extend(quote!(#name = #name.passed_as(&#ty);));
                self.variables.insert(&parameter.variable, Cast { ty, first_index: None });
            }
        }
        let (block, ends_in_return) = match &function.body.code {
            Ok(block) => (self.block(block), matches!(block.statements.last(), Some(Statement::Return(_)))),
            Err(defect) => {
                let failure = failure(&format!("in {}, {defect}", function.name.declared));
                (quote!(#failure;), false)
            }
        };
        // The types come last, so that the function starts as its source does.
        let statics = self.statics();
        let plain_return = &self.plain_return;
        let end = (!ends_in_return).then(|| quote!(return #plain_return;));
        quote! {
            pub fn #name<'c, 'a>(cx: Context<'c, 'a>, #(mut #parameters: Term<'c, 'a>),*) -> #returns {
                let Some(_call) = cx.enter() else { return #plain_return };
                #prelude
                #block
                #end
                #statics
            }
        }
    }

    fn block(&mut self, block: &'a Block) -> TokenStream {
        find_edited(&block.statements, &mut self.edited);
        let mut early = TokenStream::new();
        let mut locals = TokenStream::new();
        let mut mentioned = BTreeSet::new();
        for local in &block.locals {
            let name = variable(&local.variable);
            let first_index = local.first_index.as_ref().map(|first| {
                let first_name = ident(&format!("_first_of_{name}"));
                let first = self.expression(first);
                find_names(first.clone(), &mut mentioned);
                locals.extend(quote!(let #first_name = #first;));
                first_name
            });
            let target = self.cast_target(&local.ty);
            self.variables.extend(target.map(|ty| (&local.variable, Cast { ty, first_index })));
            let initial = local.initial.as_ref().map(|it| self.held_by(&local.variable, self.expression(it)));
            let initial = initial.unwrap_or_else(|| quote!(cx.unset()));
            // A first value may mention a local that has none yet.
            find_names(initial.clone(), &mut mentioned);
            if mentioned.contains(&name) {
                early.extend(quote!(let mut #name = cx.unset();));
            }
            locals.extend(quote!(let mut #name = #initial;));
        }
        let statements = self.statements(&block.statements, 0);
        quote!(#early #locals #statements)
    }
}
