//! Emits Rust that calls each getter with the type that a page implies, for the compiler to judge.
//!
//! The mapping of types is stated here a second time, on purpose: taken from the generator, it could
//! not catch the generator. Only the spelling of names is shared.

use std::collections::{BTreeMap, BTreeSet};

use ifc_codegen::emit::{getter_name, type_name};

use crate::compare::Compiled;
use crate::fact::{Aspect, Fact, Kind, Subject, list};

/// One call of a getter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The attribute.
    pub subject: Subject,
    /// The Rust type that the page implies.
    pub result: String,
    view: String,
    getter: String,
}

impl Call {
    /// A line of Rust that compiles if the page is right. It needs the module as `schema` in scope.
    pub fn line(&self) -> String {
        format!("const _: fn({}<'_>) = |it| {{ let _: {} = it.{}(); }};", self.view, self.result, self.getter)
    }
}

/// A call for each attribute whose type the facts state.
///
/// `compiled` only tells what the page's type names stand for; the types' own pages check that.
pub fn calls(facts: &BTreeSet<Fact>, compiled: &Compiled) -> Vec<Call> {
    let mut subjects: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    for fact in facts {
        subjects.entry(&fact.subject).or_default().insert(fact.aspect, fact.value.as_str());
    }
    subjects.into_iter().filter_map(|(subject, stated)| call(subject, &stated, compiled)).collect()
}

fn call(subject: &Subject, stated: &BTreeMap<Aspect, &str>, compiled: &Compiled) -> Option<Call> {
    let (entity, name) = subject.name.split_once('.')?;
    let value = |aspect| stated.get(&aspect).copied();
    // Where a layout leaves something unsaid, the compiler infers it.
    let base = value(Aspect::Type).map_or_else(|| "_".to_owned(), |name| rust_type(name, compiled, 0));
    let aggregates = value(Aspect::Aggregates)?;
    let held = || nest(&base, aggregates, value(Aspect::Flags));
    let optional = match subject.kind {
        // One that stands in for an explicit attribute keeps that one's optionality.
        Kind::Derived => compiled.get(Kind::Attribute, &subject.name, Aspect::Optional).or(Some("false")),
        _ => value(Aspect::Optional),
    };
    let result = match (subject.kind, optional, value(Aspect::Bounds)) {
        (Kind::Attribute | Kind::Derived, Some("true"), _) => format!("Result<Option<{}>>", held()),
        (Kind::Attribute | Kind::Derived, Some(_), _) => format!("Result<{}>", held()),
        (Kind::Attribute, None, _) => "Result<_>".to_owned(),
        (Kind::Inverse, _, None | Some("[1:1]")) => format!("Result<{base}>"),
        (Kind::Inverse, _, Some("[0:1]")) => format!("Result<Option<{base}>>"),
        (Kind::Inverse, ..) => format!("Instances<'_, {base}>"),
        _ => return None,
    };
    // The getter of a slot that the entity derives is the derived one.
    if subject.kind == Kind::Attribute && compiled.get(Kind::Derived, &subject.name, Aspect::Type).is_some() {
        return None;
    }
    Some(Call { subject: subject.clone(), result, view: type_path(entity), getter: getter_name(name) })
}

fn nest(base: &str, aggregates: &str, flags: Option<&str>) -> String {
    let flags: Vec<_> = flags.into_iter().flat_map(list).collect();
    (0..list(aggregates).count()).rev().fold(base.to_owned(), |inner, level| match flags.get(level) {
        Some(flag) if flag.contains("OPTIONAL") => format!("List<'_, Option<{inner}>>"),
        _ => format!("List<'_, {inner}>"),
    })
}

fn rust_type(name: &str, compiled: &Compiled, depth: usize) -> String {
    /// Far more defined types than any schema chains, so that only a cycle gets here.
    const MAX_DEPTH: usize = 64;
    let defined = |aspect| compiled.get(Kind::Type, name, aspect);
    if depth < MAX_DEPTH
        && let Some(base) = defined(Aspect::Type)
        && let Some(aggregates) = defined(Aspect::Aggregates)
    {
        return nest(&rust_type(base, compiled, depth + 1), aggregates, defined(Aspect::Flags));
    }
    match name.split(['(', ' ']).next().unwrap_or(name) {
        "INTEGER" => "i64".to_owned(),
        "REAL" | "NUMBER" => "f64".to_owned(),
        "BOOLEAN" => "bool".to_owned(),
        "LOGICAL" => "Logical".to_owned(),
        "STRING" => "&str".to_owned(),
        "BINARY" => "Binary<'_>".to_owned(),
        _ => type_path(name),
    }
}

fn type_path(name: &str) -> String {
    format!("schema::{}", type_name(name))
}

/// A source file in which line `first_line + n` is call `n`.
pub fn source(module_path: &str, calls: &[&Call]) -> Source {
    let head = format!(
        "// Emitted by spec-check from the facts of pages.\n\
         #[allow(unused_imports)]\n\
         use {{{module_path} as schema, ifc_runtime::{{Binary, Instances, List, Logical, Result}}}};\n"
    );
    let first_line = head.lines().count() + 1;
    Source { text: calls.iter().fold(head, |text, call| text + &call.line() + "\n"), first_line }
}

/// The result of [`source`].
#[derive(Debug)]
pub struct Source {
    /// The Rust.
    pub text: String,
    /// The line of the first call, from 1.
    pub first_line: usize,
}
