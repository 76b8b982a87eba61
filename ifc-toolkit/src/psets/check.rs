//! Checks a model's sets against the standard ones.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Definition, Schema, Type};
use ifc_runtime::{Error, Finding, Instance, Result, Store, Value};
use rustc_hash::FxHashSet;

use super::{Fit, Kind, MemberTemplate, SetTemplate, Standard, fit};
use crate::access::{all, is, text};
use crate::properties::{self, PropertyValue, SET_ENTITIES};

struct Checker {
    standard: Standard,
    findings: Vec<Finding>,
    /// The members that have been checked, with the name of their set. Sets often share members.
    checked: FxHashSet<(u64, &'static str)>,
}

pub fn check(store: &Store) -> Vec<Finding> {
    let Some(standard) = Standard::of(store.schema()) else { return Vec::new() };
    let mut checker = Checker { standard, findings: Vec::new(), checked: FxHashSet::default() };
    for set in SET_ENTITIES.iter().flat_map(|entity| all(store, entity)) {
        if let Err(error) = checker.check_set(set) {
            checker.not_checked(set, &error);
        }
    }
    checker.findings.sort_by_key(|finding| (finding.line.unwrap_or(u32::MAX), finding.number));
    checker.findings
}

/// Whether a type is the one that is due, or is defined by it.
pub fn is_of_type(schema: &Schema, found: &str, due: &str) -> bool {
    let lineage = std::iter::successors(schema.named_type(found), |ty| match ty.definition() {
        Definition::Defined(Type::Named(inner)) => Some(inner),
        _ => None,
    });
    let Some(due) = schema.named_type(due) else { return false };
    let members = Type::Named(due).select().map_or(&[][..], |select| select.types());
    lineage.into_iter().any(|ty| ty == due || members.contains(&ty))
}

impl Checker {
    fn report(&mut self, instance: Instance<'_>, subject: &str, message: String) {
        self.findings.push(rt::pset_finding(instance, subject.to_owned(), message));
    }

    fn not_checked(&mut self, instance: Instance<'_>, error: &Error) {
        self.report(instance, "not checked", error.to_string());
    }

    fn check_set(&mut self, set: Instance<'_>) -> Result<()> {
        let Some(name) = text(set, "Name")? else { return Ok(()) };
        let Some(template) = self.standard.set(name) else {
            if self.standard.reserves(name) {
                let names = self.standard.sets().iter().map(|set| set.name);
                let unknown = rt::unknown_name(name, self.standard.schema.name(), names);
                self.report(set, "unknown set", format!("the prefix is for standard sets, and {unknown}"));
            }
            return Ok(());
        };
        if template.holds_quantities != is(set, "IfcElementQuantity") {
            let due = if template.holds_quantities { "quantities" } else { "properties" };
            self.report(
                set,
                template.name,
                format!("it is a set of {due}, and not an {}", set.entity_name()),
            );
            return Ok(());
        }
        self.check_members(&properties::members_of(set)?, template, template.name, &template.members);
        for holder in properties::holders_of(set)? {
            match fit(self.standard, template, holder) {
                Ok(Fit::No) => self.report(set, template.name, template.misfit(holder)),
                Ok(_) => {}
                Err(error) => self.not_checked(set, &error),
            }
        }
        Ok(())
    }

    fn check_members(
        &mut self,
        members: &[Instance<'_>],
        set: &SetTemplate,
        path: &str,
        templates: &[MemberTemplate],
    ) {
        for &member in members {
            if self.checked.insert((member.number(), set.name))
                && let Err(error) = self.check_member(member, set, path, templates)
            {
                self.not_checked(member, &error);
            }
        }
    }

    fn check_member(
        &mut self,
        member: Instance<'_>,
        set: &SetTemplate,
        path: &str,
        templates: &[MemberTemplate],
    ) -> Result<()> {
        let name = text(member, "Name")?.unwrap_or_default();
        let Some(template) = templates.iter().find(|template| template.name == name) else {
            let unknown = rt::unknown_name(name, path, templates.iter().map(|template| template.name));
            self.report(member, path, unknown.to_string());
            return Ok(());
        };
        let path = format!("{path}.{name}");
        if properties::kind_of(member) != Some(template.kind) {
            let message =
                format!("its kind is {}, and not that of an {}", template.kind, member.entity_name());
            self.report(member, &path, message);
        } else if template.kind == Kind::Complex {
            self.check_members(&properties::members_of(member)?, set, &path, &template.members);
        } else if let Some(message) = template.misfit(member.store(), &properties::value_of(member)?) {
            self.report(member, &path, message);
        }
        Ok(())
    }
}

impl MemberTemplate {
    /// What is wrong with a value of its own kind, if anything is.
    pub(crate) fn misfit(&self, store: &Store, value: &PropertyValue) -> Option<String> {
        let wrong_type = |values: &[Value], due: Option<&str>| {
            let due = due?;
            let mut types = values.iter().filter_map(Value::type_name);
            let found = types.find(|found| !is_of_type(store.schema(), found, due))?;
            Some(format!("expected {due}, found {found}"))
        };
        match value {
            PropertyValue::Single(value) => wrong_type(std::slice::from_ref(value), self.measure),
            PropertyValue::List(values) => wrong_type(values, self.measure),
            PropertyValue::Enumerated(values) => {
                wrong_type(values, self.measure).or_else(|| self.unlisted(values))
            }
            PropertyValue::Bounded { lower, upper, set_point } => {
                wrong_type(&[lower.clone(), upper.clone(), set_point.clone()], self.measure)
            }
            PropertyValue::Table { defining, defined } => {
                wrong_type(defining, self.measure).or_else(|| wrong_type(defined, self.defined_measure))
            }
            PropertyValue::Reference(target) => {
                let target = store.instance((*target)?).ok()?;
                let due = store.schema().entity(self.measure?)?;
                (!target.is_a(due)).then(|| format!("expected {due}, found {}", rt::brief(target)))
            }
            PropertyValue::Complex(_) => None,
        }
    }

    fn unlisted(&self, values: &[Value]) -> Option<String> {
        let is_listed = |value: &str| self.values.is_empty() || self.values.contains(&value);
        let found = values.iter().map(Value::to_string).find(|value| !is_listed(value))?;
        Some(format!("{} is not one of {}", rt::quoted(&found), self.values.join(", ")))
    }
}
