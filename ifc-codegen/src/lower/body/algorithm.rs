//! Lowers functions, procedures and global rules, and lifts nested ones to the top.

use std::collections::{BTreeSet, HashMap, HashSet};

use ifc_express_parser::ast::{self, TypeKind};
use ifc_express_parser::tokens;

use super::{Bodies, Context};
use crate::ir::{
    AggregateKind, Block, Bound, Expr, Function, FunctionId, GlobalRule, Local, Parameter, Type, Variable,
};
use crate::lower::limits::MAX_CAPTURES;
use crate::lower::scopes::ScopeId;
use crate::lower::{Problem, key};

/// What a call has to know of a function or a procedure.
pub struct Signature {
    parameters: Vec<Type>,
    pub returns: Option<Type>,
    /// The outer variables that each call passes after the arguments.
    pub captures: Vec<(Variable, Type)>,
    /// What is wrong with the types.
    defect: Option<String>,
}

/// The functions that each scope declares, and the lowered ones by id.
struct Progress {
    inside: HashMap<ScopeId, Vec<FunctionId>>,
    done: Vec<Option<Function>>,
}

impl<'a> Bodies<'_, 'a> {
    pub(super) fn lower_signatures(&mut self) {
        for declared in &self.lowerer.declarations.functions {
            self.scope = declared.scope;
            let parameters = declared.syntax.parameters.iter().map(|it| self.declared_type(&it.ty)).collect();
            let returns = declared.syntax.returns.as_ref().map(|ty| self.declared_type(ty));
            self.signatures.push(Signature {
                parameters,
                returns,
                captures: Vec::new(),
                defect: self.defect.take(),
            });
        }
    }

    pub(super) fn lower_algorithms(&mut self) {
        let declarations = self.lowerer.declarations;
        let scopes = &self.lowerer.scopes.scopes;
        let mut progress = Progress { inside: HashMap::new(), done: Vec::new() };
        let mut outermost = Vec::new();
        for (index, declared) in declarations.functions.iter().enumerate() {
            progress.done.push(None);
            match scopes[declared.scope.0].parent.filter(|parent| scopes[parent.0].parent.is_some()) {
                Some(algorithm) => progress.inside.entry(algorithm).or_default().push(FunctionId(index)),
                None => outermost.push(FunctionId(index)),
            }
        }
        for id in outermost {
            self.function(id, &mut progress);
        }
        for declared in &declarations.rules {
            let syntax = declared.syntax;
            self.scope = declared.scope;
            self.context = Context::Rule;
            self.populations =
                syntax.entities.iter().filter_map(|name| self.lowerer.entity(declared.scope, name)).collect();
            let mark = self.variables.mark();
            let block = self.block(&syntax.body, &[], &[], &mut progress);
            let body = self.finish(block, syntax.body.span);
            let where_rules = self.where_rules(&syntax.where_rules);
            self.variables.leave(mark);
            self.variables.pins = 0;
            let entities = std::mem::take(&mut self.populations);
            self.lowerer.schema.rules.push(GlobalRule {
                name: declared.name.clone(),
                entities,
                body,
                where_rules,
            });
        }
        self.lowerer.schema.functions = progress.done.into_iter().flatten().collect();
    }

    fn function(&mut self, id: FunctionId, progress: &mut Progress) {
        let declared = &self.lowerer.declarations.functions[id.0];
        let syntax = declared.syntax;
        let signature = &self.signatures[id.0];
        let types = signature.parameters.clone();
        let returns = signature.returns.clone();
        let captures = signature.captures.clone();
        let context = if returns.is_some() { Context::Function } else { Context::Procedure };
        let outer = (self.scope, self.context, self.variables.pins, self.defect.take());
        (self.scope, self.context, self.defect) = (declared.scope, context, signature.defect.clone());
        let mark = self.variables.mark();
        self.variables.level += 1;

        let mut parameters =
            Vec::from_iter(syntax.parameters.iter().zip(types).map(|(parameter, ty)| Parameter {
                variable: self.declare_once(&parameter.name, ty.clone()),
                ty,
                by_reference: parameter.by_reference && context == Context::Procedure,
            }));
        let first_index =
            returns.as_ref().zip(syntax.returns.as_ref()).and_then(|it| self.first_index(it.0, it.1));
        let block = self.block(&syntax.body, &syntax.parameters, &captures, progress);
        let by_reference = context == Context::Procedure;
        parameters.extend(captures.into_iter().map(|(variable, ty)| Parameter {
            variable,
            ty,
            by_reference,
        }));
        let body = self.finish(block, syntax.span);
        progress.done[id.0] =
            Some(Function { name: declared.name.clone(), parameters, returns, first_index, body });

        self.variables.level -= 1;
        self.variables.leave(mark);
        (self.scope, self.context, self.variables.pins, self.defect) = outer;
    }

    /// The lower bound of an ARRAY, where it is not constant.
    fn first_index(&mut self, ty: &Type, syntax: &'a ast::Type) -> Option<Expr> {
        let (Type::Aggregate(array), TypeKind::Aggregate(written)) = (ty, &syntax.kind) else { return None };
        let bounds = written
            .bounds
            .as_ref()
            .filter(|_| (array.kind, array.lower) == (AggregateKind::Array, Bound::Open));
        bounds.map(|(lower, _)| self.value(lower))
    }

    fn declare_once(&mut self, name: &ast::Ident, ty: Type) -> Variable {
        if self.variables.get(&name.text).is_some_and(|other| other.level == self.variables.level) {
            self.spoil(Problem::new(name.span, format!("`{}` is declared twice", name.text)));
        }
        self.variables.declare(&name.text, ty, None)
    }

    /// Leaves the locals in sight.
    fn block(
        &mut self,
        syntax: &'a ast::Algorithm,
        parameters: &[ast::Parameter],
        captures: &[(Variable, Type)],
        progress: &mut Progress,
    ) -> Block {
        let mut locals = Vec::from_iter(syntax.locals.iter().map(|local| {
            let ty = self.declared_type(&local.ty);
            Local {
                variable: self.declare_once(&local.name, ty.clone()),
                ty,
                first_index: None,
                initial: None,
            }
        }));
        if let Some(nested) = progress.inside.remove(&self.scope) {
            self.variables.pins += 1;
            let own = parameters.iter().map(|it| &it.name).chain(syntax.locals.iter().map(|it| &it.name));
            // Nested algorithms may call each other, so all take what any of them needs.
            let mut shared =
                [captures, &self.mentioned_variables(own, &syntax.declarations.functions)].concat();
            if shared.len() > MAX_CAPTURES {
                let name = self.lowerer.scopes.scopes[self.scope.0].name;
                let message = format!(
                    "the algorithms inside `{}` use more than {MAX_CAPTURES} outer variables",
                    name.text
                );
                self.lowerer.error(self.scope, name.span, message);
                shared.clear();
            }
            nested.iter().for_each(|id| self.signatures[id.0].captures.clone_from(&shared));
            nested.into_iter().for_each(|id| self.function(id, progress));
        }
        self.variables.unset = locals.iter().map(|local| local.variable.clone()).collect();
        for (local, syntax) in locals.iter_mut().zip(&syntax.locals) {
            local.first_index = self.first_index(&local.ty, &syntax.ty);
            local.initial = syntax.initial.as_ref().map(|initial| self.value(initial));
            self.variables.unset.remove(&local.variable);
        }
        Block { locals, statements: self.statements(&syntax.statements) }
    }

    /// Those of an algorithm's own variables that a nested one names without declaring them itself.
    fn mentioned_variables<'s>(
        &self,
        own: impl Iterator<Item = &'s ast::Ident>,
        nested: &[ast::Function],
    ) -> Vec<(Variable, Type)> {
        let mut mentioned = HashSet::new();
        for function in nested {
            let declared = function
                .parameters
                .iter()
                .map(|it| &it.name)
                .chain(function.body.locals.iter().map(|it| &it.name));
            let declared = HashSet::<String>::from_iter(declared.map(|name| key(&name.text)));
            let text = self.lowerer.text(self.scope, function.span);
            let words = tokens(text).map(|token| key(&text[token.span.range()]));
            mentioned.extend(words.filter(|word| !declared.contains(word)));
        }
        let names =
            BTreeSet::from_iter(own.map(|name| key(&name.text)).filter(|name| mentioned.contains(name)));
        let bindings = names.iter().filter_map(|name| self.variables.get(name));
        let variables = bindings.filter_map(|binding| match &binding.value {
            Expr::Variable(variable) => Some((variable.clone(), binding.ty.clone())),
            _ => None,
        });
        variables.collect()
    }
}
