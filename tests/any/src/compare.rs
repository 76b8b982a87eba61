//! Compares getters with by-name access.
//!
//! The name to ask for is the one that a getter's docs state for the model's release, so the docs are
//! tested too. The release's own tables say which attributes must have been read.

use std::collections::{BTreeSet, HashMap};

use ifc_runtime::reflect::{Definition, Schema, Type};
use ifc_runtime::{Error, Instance, Result, Store, Value};

use crate::{GetterCall, ViewCalls};

/// What comparing a model's instances gave.
#[derive(Default)]
pub struct Comparison {
    /// How many getters were called.
    pub calls: usize,
    /// A line for each disagreement.
    pub faults: Vec<String>,
    /// The view and the name of each getter that gave a value, and not only absence or an error.
    pub answered: BTreeSet<(&'static str, &'static str)>,
}

/// A getter that the instances of some entity have.
struct Planned {
    view: &'static str,
    getter: &'static GetterCall,
    /// The attribute that it reads for them, if they have it.
    attribute: Option<&'static str>,
}

/// The lines of some docs that end by naming this release.
fn lines_for(docs: &'static [&'static str], schema: &Schema) -> impl Iterator<Item = &'static str> {
    docs.iter().copied().filter(|line| {
        let (_, releases) = line.rsplit_once(", in ").expect("each line says which releases it holds for");
        releases.split([',', ' ', '.']).any(|name| name == schema.name())
    })
}

/// The first name in backticks after `start`.
fn quoted_after(line: &'static str, start: &str) -> Option<&'static str> {
    line.split_once(start)?.1.split([':', '`']).next()
}

impl GetterCall {
    /// The lines of its docs that hold for a release.
    pub fn docs_for(&self, schema: &Schema) -> impl Iterator<Item = &'static str> {
        lines_for(self.docs, schema)
    }

    fn attribute_for(&self, instance: Instance<'_>) -> Option<&'static str> {
        let schema = instance.store().schema();
        let is_a = |name| instance.is_a(schema.entity(name).expect("the docs name the release's entities"));
        let held = self.docs_for(schema).filter(|line| quoted_after(line, "` of `").is_none_or(is_a));
        let mut names = held.map(|line| quoted_after(line, "`").expect("each line names an attribute"));
        names.find(|name| !matches!(instance.attribute(name), Err(Error::UnknownName { .. })))
    }
}

impl Comparison {
    /// Calls each getter of `views` on each instance that has it.
    pub fn of(model: &Store, views: &'static [ViewCalls]) -> Self {
        let mut comparison = Self::default();
        let mut plans = HashMap::new();
        for instance in model.instances() {
            let plan =
                plans.entry(instance.entity_name()).or_insert_with(|| comparison.plan(instance, views));
            plan.iter().for_each(|planned| comparison.compare(instance, planned));
        }
        comparison
    }

    fn plan(&mut self, instance: Instance<'_>, views: &'static [ViewCalls]) -> Vec<Planned> {
        let schema = instance.store().schema();
        let mut plan = Vec::new();
        let mut viewed_as = Vec::new();
        for view in views.iter().filter(|view| (view.includes)(instance)) {
            viewed_as.extend(lines_for(view.docs, schema).filter_map(|line| quoted_after(line, "`")));
            for getter in view.getters {
                plan.push(Planned { view: view.name, getter, attribute: getter.attribute_for(instance) });
            }
        }
        for entity in instance.entities() {
            if !viewed_as.contains(&entity.name()) {
                self.faults.push(format!("{schema}: {entity} has no view"));
            }
            let explicit = entity.slots().iter().map(|it| it.name());
            let derived = entity.derived().iter().map(|it| it.name());
            for name in explicit.chain(derived).chain(entity.inverses().iter().map(|it| it.name())) {
                if !plan.iter().filter_map(|it| it.attribute).any(|read| read.eq_ignore_ascii_case(name)) {
                    self.faults.push(format!("{schema}: no getter reads {entity}.{name}"));
                }
            }
        }
        plan
    }

    fn compare(&mut self, instance: Instance<'_>, planned: &Planned) {
        let Planned { view, getter, attribute } = *planned;
        let typed = (getter.call)(instance);
        self.calls += 1;
        if typed.as_ref().is_ok_and(|value| !is_absent(value)) {
            self.answered.insert((view, getter.name));
        }
        let is_agreed = match attribute {
            Some(name) => by_name(instance, name).iter().any(|named| agree(instance, name, &typed, named)),
            None => reads_as_absent(instance, &typed),
        };
        if !is_agreed {
            let named = attribute.map(|name| instance.attribute(name));
            let schema = instance.store().schema();
            let name = getter.name;
            self.faults
                .push(format!("{schema} {instance:?}: {view}::{name} gives {typed:?}, by name {named:?}"));
        }
    }
}

/// The value of the attribute, and those of its namesakes from other supertypes.
fn by_name(instance: Instance<'_>, name: &str) -> Vec<Result<Value>> {
    let slots = instance.entities().iter().flat_map(|entity| entity.slots());
    let namesakes = slots.filter(|slot| slot.name() == name).skip(1);
    let qualified = namesakes.map(|slot| instance.attribute(&format!("{}.{name}", slot.declared_by())));
    [instance.attribute(name)].into_iter().chain(qualified).collect()
}

fn is_absent(value: &Value) -> bool {
    *value == Value::Unset || *value == Value::List(Vec::new())
}

fn reads_as_absent(instance: Instance<'_>, typed: &Result<Value>) -> bool {
    match typed {
        Ok(value) => is_absent(value),
        // A getter is not made optional for the sake of instances that no valid file has.
        Err(Error::NotInRelease { .. }) => instance.entities().iter().any(|entity| entity.is_abstract()),
        Err(_) => false,
    }
}

fn agree(instance: Instance<'_>, name: &str, typed: &Result<Value>, named: &Result<Value>) -> bool {
    let is_inverse = || instance.inverse(name).is_ok();
    match (typed, named) {
        (Err(typed), Err(named)) => typed.to_string() == named.to_string(),
        (Ok(_), Err(_)) => false,
        // By name, an inverse is a list whatever its bounds.
        (Ok(Value::Unset), Ok(Value::List(members))) => members.is_empty() && is_inverse(),
        (Ok(only @ Value::Ref(_)), Ok(Value::List(members))) => *members == [only.clone()] && is_inverse(),
        (Err(Error::InverseBounds { .. }), Ok(Value::List(members))) => members.len() != 1 && is_inverse(),
        // As in a release's own module, a supertype's getter gives the members that a subtype leaves out.
        (Ok(Value::List(typed)), Ok(Value::List(named)))
            if typed.len() > named.len() && is_narrowed_inverse(instance, name) =>
        {
            named.iter().all(|member| typed.contains(member))
        }
        (Ok(typed), Ok(named)) => are_the_same(instance.store().schema(), typed, named),
        (Err(Error::Indeterminate { .. }), Ok(Value::Unset)) => true,
        (Err(Error::Unset { .. }), Ok(Value::Unset)) if is_derived(instance, name) => true,
        // By name, a faulty value comes as it is stored.
        (Err(_), Ok(_)) => instance.store().diagnostics().iter().any(|finding| {
            finding.instance == Some(instance.id()) && finding.subject.ends_with(&format!(".{name}"))
        }),
    }
}

fn is_derived(instance: Instance<'_>, name: &str) -> bool {
    instance.entities().iter().flat_map(|entity| entity.derived()).any(|derived| derived.name() == name)
}

fn is_narrowed_inverse(instance: Instance<'_>, name: &str) -> bool {
    let entities = instance.store().schema().entities().iter().filter(|entity| instance.is_a(entity));
    let declarations = entities.flat_map(|entity| entity.own_inverses());
    declarations.filter(|inverse| inverse.name() == name).count() > 1
}

/// Equal, but for the wider types that hold the values of every release.
fn are_the_same(schema: &Schema, typed: &Value, named: &Value) -> bool {
    match (typed, named) {
        (Value::List(typed), Value::List(named)) => {
            typed.len() == named.len() && typed.iter().zip(named).all(|(a, b)| are_the_same(schema, a, b))
        }
        (Value::Typed(variant, typed), Value::Typed(own, named)) => {
            is_variant_for(schema, variant, own) && are_the_same(schema, typed, named)
        }
        (&Value::Real(typed), &Value::Integer(named)) => typed == named as f64,
        (&Value::Logical(typed), &Value::Boolean(named)) => typed == named.into(),
        _ => typed == named,
    }
}

/// A variant has the name of the value's type, of one that this specialises, or of a later release.
fn is_variant_for(schema: &Schema, variant: &str, own: &str) -> bool {
    let mut lineage = std::iter::successors(schema.named_type(own), |ty| match ty.definition() {
        Definition::Defined(Type::Named(base)) => Some(base),
        _ => None,
    });
    schema.named_type(variant).is_none_or(|variant| lineage.any(|ty| ty == variant))
}
