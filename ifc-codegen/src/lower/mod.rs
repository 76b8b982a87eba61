//! Resolves and checks the syntax tree, and makes the IR of it.
//!
//! Each pass reports what it finds and leaves something harmless in place of what is broken, so
//! that one run shows every error. The IR is handed out only if there was none.

mod body;
mod bounds;
mod choices;
mod constraints;
mod declarations;
mod fingerprint;
mod flatten;
mod hierarchy;
mod imports;
mod interfacing;
mod inverses;
pub mod limits;
mod members;
mod remarks;
mod scopes;
mod tree;
mod types;
mod typing;
mod unlisted;
mod uses;

use std::collections::HashMap;

use ifc_express_parser::ast::{self, Span};

pub use crate::diagnostics::Diagnostics;
pub(crate) use fingerprint::short_hash;

use crate::diagnostics::{Diagnostic, Place, Report};
use crate::input::{Input, Selection};
use crate::ir::{self, ConstantId, EntityId, Member};
use crate::source::Source;
use declarations::Declarations;
use imports::{Imports, Parsed};
use scopes::{ScopeId, Scopes, Symbol};

/// What came of a set of sources.
#[derive(Debug)]
pub struct Lowered {
    /// The schema, unless there is an error.
    pub schema: Option<ir::Schema>,
    /// Every error and warning.
    pub diagnostics: Diagnostics,
}

/// Parses, resolves and checks sources that together hold one schema, or several that interface each other.
///
/// With no sources there is no schema, and no diagnostic either.
pub fn lower(sources: &[Source]) -> Lowered {
    lower_selection(sources, &Selection::default())
}

/// As [`lower`], for sources that a [`Lookup`](crate::input::Lookup) has gathered.
pub fn lower_input(input: &Input) -> Lowered {
    lower_selection(input.sources(), &input.selection)
}

fn lower_selection(sources: &[Source], selection: &Selection) -> Lowered {
    let mut report = Report::default();
    let mut parsed = parse(sources, &mut report);
    imports::select(&mut parsed, selection, &mut report);
    let can_resolve = !parsed.is_empty() && !report.has_errors();
    let schema = if can_resolve { resolve(sources, &parsed, selection, &mut report) } else { None };
    Lowered { schema: schema.filter(|_| !report.has_errors()), diagnostics: report.finish(sources) }
}

/// The syntax errors alone.
pub fn check_syntax(sources: &[Source]) -> Diagnostics {
    let mut report = Report::default();
    parse(sources, &mut report);
    report.finish(sources)
}

fn parse(sources: &[Source], report: &mut Report) -> Vec<Parsed> {
    let mut schemas = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        match ifc_express_parser::parse(source.text()) {
            Ok(parsed) => schemas.extend(parsed.into_iter().map(|syntax| Parsed { file, syntax })),
            Err(errors) => {
                for error in errors {
                    report.error(Place { file, span: error.span }, error.message).help(error.help);
                }
            }
        }
    }
    schemas
}

fn resolve(
    sources: &[Source],
    parsed: &[Parsed],
    selection: &Selection,
    report: &mut Report,
) -> Option<ir::Schema> {
    let imports = Imports::new(parsed, selection, report)?;
    let mut scopes = Scopes::new(parsed, &imports, report);
    let declarations = Declarations::new(&mut scopes, report)?;
    let mut lowerer = Lowerer {
        sources,
        imports: &imports,
        scopes: &scopes,
        declarations: &declarations,
        report,
        schema: declarations.outline(&scopes),
        own_members: vec![HashMap::new(); declarations.entities.len()],
        lacks_supertype: vec![false; declarations.entities.len()],
        folded_constants: HashMap::new(),
        computed_bounds: Vec::new(),
        unlisted: HashMap::new(),
    };
    let supertypes_first = lowerer.link_hierarchy()?;
    lowerer.lower_named_types();
    lowerer.lower_constraints();
    for entity in supertypes_first {
        lowerer.lower_members(entity);
        lowerer.flatten(entity);
    }
    lowerer.bind_inverses();
    lowerer.lower_bodies();
    // After an error, these would only report its consequences.
    if !lowerer.report.has_errors() {
        lowerer.check_types();
        imports.report_unreached(parsed, lowerer.report);
        lowerer.drop_foreign_rules();
        lowerer.hash_trees();
        lowerer.read_remarks();
    }
    Some(lowerer.schema)
}

/// The IR in the making, and what the passes share.
struct Lowerer<'a> {
    sources: &'a [Source],
    imports: &'a Imports<'a>,
    scopes: &'a Scopes<'a>,
    declarations: &'a Declarations<'a>,
    report: &'a mut Report,
    schema: ir::Schema,
    /// The attributes that each entity declares or redeclares, by lower-case name, each with its place.
    own_members: Vec<HashMap<String, Vec<(members::OwnMember<'a>, Span)>>>,
    /// Whether an error cost the entity a supertype, so that what it seems to lack is no news.
    lacks_supertype: Vec<bool>,
    folded_constants: HashMap<ConstantId, Option<ir::Bound>>,
    /// The bounds that wait, in the order of their ids, for the pass over bodies.
    computed_bounds: Vec<(bounds::Site, &'a ast::Expr)>,
    /// The names that a schema uses without importing them, by its position and the lower-case name.
    unlisted: HashMap<(usize, String), Option<unlisted::Unlisted>>,
}

impl Lowerer<'_> {
    fn error(&mut self, scope: ScopeId, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.report.error(self.scopes.place(scope, span), message)
    }

    fn warning(&mut self, scope: ScopeId, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.report.warning(self.scopes.place(scope, span), message)
    }

    /// Reports a problem that keeps code from being generated.
    fn refuse(&mut self, scope: ScopeId, problem: Problem) {
        self.error(scope, problem.span, problem.message).help(problem.help).cause(problem.cause);
    }

    /// The declaration that a name stands for, if `pick` takes it. `wanted` says what it takes, as "an entity".
    fn find<T>(
        &mut self,
        scope: ScopeId,
        name: &ast::Ident,
        wanted: &str,
        pick: impl Fn(Symbol) -> Option<T>,
    ) -> Result<T, Problem> {
        let scopes = self.scopes;
        let text = &name.text;
        let Some(symbol) = scopes.lookup(scope, name)? else {
            let help = scopes.advice_on_import(text).or_else(|| {
                let candidates = scopes.symbols().filter(|&(_, symbol)| pick(symbol).is_some());
                self.report.suggest(text, candidates.map(|(name, _)| name))
            });
            let noun = wanted.split_once(' ').map_or(wanted, |(_, noun)| noun);
            return Err(Problem::missing(name, format!("unknown {noun} `{text}`"), help));
        };
        pick(symbol)
            .ok_or_else(|| Problem::new(name.span, format!("`{text}` is {}, not {wanted}", symbol.noun())))
    }

    fn find_entity(&mut self, scope: ScopeId, name: &ast::Ident) -> Result<EntityId, Problem> {
        self.find(scope, name, "an entity", Symbol::entity)
    }

    /// The entity of this name, or else an error.
    fn entity(&mut self, scope: ScopeId, name: &ast::Ident) -> Option<EntityId> {
        self.find_entity(scope, name).map_err(|problem| self.refuse(scope, problem)).ok()
    }

    /// The attribute of this name, or else an error.
    fn member(&mut self, scope: ScopeId, entity: EntityId, name: &ast::Ident) -> Option<Member> {
        match self.find_member(entity, name) {
            Ok(found) => return Some(found.member),
            Err(_) if self.lacks_supertype[entity.0] => {}
            Err(problem) => self.refuse(scope, problem),
        }
        None
    }

    fn name_of(&self, entity: EntityId) -> &str {
        &self.schema[entity].name.declared
    }
}

/// Something wrong, which is an error in a declaration and a warning in a body.
struct Problem {
    span: Span,
    message: String,
    help: Option<String>,
    /// What it shares with the problems that one edit would mend along with it.
    cause: Option<String>,
}

impl Problem {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None, cause: None }
    }

    /// A name that nothing declares, which is one cause wherever and however it is used.
    fn missing(name: &ast::Ident, message: String, help: Option<String>) -> Self {
        Self { span: name.span, message, help, cause: Some(format!("unknown `{}`", name.text)) }
    }

    /// A problem that has the same cause wherever it has the same message.
    fn recurring(span: Span, message: String, help: Option<String>) -> Self {
        Self { span, cause: Some(message.clone()), message, help }
    }
}

/// The form in which names are compared.
fn key(name: &str) -> String {
    name.to_ascii_lowercase()
}
