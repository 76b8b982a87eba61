//! The checks of one instance: its values' bounds, widths and types' rules, its inverses, and its
//! entities' rules.

use super::plan::{InversePlan, Plan, is_unconstrained};
use super::violation;
use crate::base::finding::Outcome;
use crate::base::guid;
use crate::base::words::{bounds_in_words, counted};
use crate::reflect::{Aggregate, AggregateKind, Bound, Definition, NamedType, Slot, Type, Width};
use crate::rules::{Evaluator, Test};
use crate::store::{Declared, Stored, Tag, attribute_finding, check_record, specialisation_warning};
use crate::{Binary, Error, Finding, FindingKind, Instance};

/// How deep a repeated member is shown.
const SHOWN_DEPTH: usize = 2;

struct Checker<'m, 'c> {
    instance: Instance<'m>,
    /// Absent where the schema was compiled without its rules.
    evaluator: Option<&'c mut Evaluator<'m>>,
    findings: &'c mut Vec<Finding>,
    /// The first warning about the current attribute.
    warning: Option<Box<Finding>>,
    /// Where the findings of the current attribute start.
    first_of_slot: usize,
}

pub(super) fn check<'m>(
    instance: Instance<'m>,
    plan: &Plan,
    evaluator: Option<&mut Evaluator<'m>>,
    outcome: &mut Outcome,
) {
    if instance.is_faulty() {
        // The walk below meets the same warnings, and those of values that were set since.
        let warnings = outcome.warnings.len();
        check_record(instance, outcome, |_, _| {});
        outcome.warnings.truncate(warnings);
    }
    let findings = &mut outcome.findings;
    let mut checker = Checker { instance, evaluator, findings, warning: None, first_of_slot: 0 };
    let shape = instance.shape();
    for planned in &plan.slots {
        let Some(value) = instance.stored_in(shape, planned.position) else { continue };
        let slot = &shape.slots[planned.position];
        checker.first_of_slot = checker.findings.len();
        for &ty in &planned.types {
            checker.constrained_value(slot, value, ty);
        }
        if planned.is_ifc_global_id {
            checker.global_id(slot, value);
        }
        if let Some(warning) = checker.warning.take() {
            outcome.warnings.push(*warning);
        }
    }
    for planned in &plan.inverses {
        checker.inverse(planned);
    }
    checker.entity_rules(plan);
}

fn holds_unordered(aggregate: &Aggregate) -> bool {
    let inner = aggregate.element().aggregate();
    inner
        .is_some_and(|it| matches!(it.kind(), AggregateKind::Set | AggregateKind::Bag) || holds_unordered(it))
}

impl<'m> Checker<'m, '_> {
    /// Adds a finding, unless the attribute has one of its kind and subject already.
    fn report(&mut self, finding: Finding) {
        let is_like = |other: &Finding| (other.kind, &other.subject) == (finding.kind, &finding.subject);
        if !self.findings[self.first_of_slot..].iter().any(is_like) {
            self.findings.push(finding.in_instance(self.instance));
        }
    }

    #[inline]
    fn value(&mut self, slot: &'m Slot, value: Stored<'m>, ty: Type) {
        if !is_unconstrained(ty) {
            self.constrained_value(slot, value, ty);
        }
    }

    fn constrained_value(&mut self, slot: &'m Slot, value: Stored<'m>, ty: Type) {
        if value.tag() == Tag::Unset {
            return;
        }
        match ty {
            Type::Named(named) => {
                self.type_rules(slot, value, named);
                match (named.definition(), value.typed()) {
                    (Definition::Defined(inner), _) => self.value(slot, value, inner),
                    (Definition::Select(_), Some((own, inner))) => {
                        if self.warning.is_none() {
                            self.warning =
                                specialisation_warning(self.instance, slot, value, ty).map(Box::new);
                        }
                        self.value(slot, inner, Type::Named(own));
                    }
                    _ => {}
                }
            }
            Type::Generic => match value.typed() {
                Some((own, inner)) => self.value(slot, inner, Type::Named(own)),
                None => value.members().for_each(|member| self.value(slot, member, ty)),
            },
            Type::Aggregate(aggregate) if value.untyped().tag() == Tag::List => {
                self.aggregate(slot, value.untyped(), aggregate)
            }
            Type::String(Some(width)) | Type::Binary(Some(width)) => self.width(slot, value.untyped(), width),
            _ => {}
        }
    }

    fn global_id(&mut self, slot: &Slot, value: Stored<'m>) {
        if let Some(fault) = value.text(Tag::Text).and_then(guid::fault_in) {
            let message = format!("{} {fault}", value.brief());
            self.report(Finding::about(FindingKind::Attribute, slot.owner, slot.attribute().name(), message));
        }
    }

    /// A bound's value. One that needs the rules and cannot have them is open.
    fn bound(&mut self, bound: Bound, subject: impl FnOnce(String) -> Finding) -> Option<i64> {
        let (Bound::Computed(id), Some(evaluator)) = (bound, &mut self.evaluator) else {
            return bound.fixed();
        };
        let owner = self.instance.in_model();
        let result =
            evaluator.run(&evaluator.rules.bounds[id as usize], |cx| cx.bound(bound, owner).as_integer());
        result.unwrap_or_else(|reason| {
            self.report(subject(format!("a bound is not evaluated: {reason}")));
            None
        })
    }

    #[inline]
    fn slot_bound(&mut self, slot: &Slot, bound: Bound) -> Option<i64> {
        if !matches!(bound, Bound::Computed(_)) {
            return bound.fixed();
        }
        self.bound(bound, |message| {
            Finding::about(FindingKind::NotEvaluated, slot.owner, slot.attribute().name(), message)
        })
    }

    fn aggregate(&mut self, slot: &'m Slot, list: Stored<'m>, aggregate: &'static Aggregate) {
        let sizes = aggregate.sizes_between(
            self.slot_bound(slot, aggregate.lower()),
            self.slot_bound(slot, aggregate.upper()),
        );
        if !list.has_size_within(sizes) || list.forbidden_repeat(aggregate).is_some() {
            let at = self.instance.location(slot.name);
            let checked = list.check_size(sizes, at).and_then(|()| list.check_repeats(aggregate, at));
            let error = checked.expect_err("the list has just failed one of these checks");
            self.report(attribute_finding(self.instance, slot, &error));
        }
        if aggregate.forbids_repeats() && holds_unordered(aggregate) {
            self.reordered_repeats(slot, list, aggregate);
        }
        if !is_unconstrained(aggregate.element()) {
            list.members().for_each(|member| self.constrained_value(slot, member, aggregate.element()));
        }
    }

    /// Sets that differ only in order are the same, which comparing them as stored does not show.
    fn reordered_repeats(&mut self, slot: &Slot, list: Stored<'m>, aggregate: &'static Aggregate) {
        let Some(evaluator) = &mut self.evaluator else { return };
        let repeat = evaluator.run(aggregate, |cx| {
            Some(cx.describe(cx.first_repeat(cx.load(list, Type::Aggregate(aggregate), None))?, SHOWN_DEPTH))
        });
        self.report(match repeat {
            Ok(None) => return,
            Ok(Some(member)) => {
                let at = self.instance.location(slot.name);
                attribute_finding(self.instance, slot, &Error::Repeated { at, member })
            }
            Err(reason) => {
                let message = format!("the search for repeats is not evaluated: {reason}");
                Finding::about(FindingKind::NotEvaluated, slot.owner, slot.attribute().name(), message)
            }
        });
    }

    fn width(&mut self, slot: &Slot, value: Stored<'m>, width: Width) {
        let (length, unit) = match (value.text(Tag::Text), value.text(Tag::Binary)) {
            // No text has more characters than bytes.
            (Some(text), _) if matches!(width, Width::AtMost(Bound::Fixed(it)) if text.len() as i64 <= it) => {
                return;
            }
            (Some(text), _) => (text.chars().count(), "character"),
            (_, Some(digits)) => (Binary(digits).len(), "bit"),
            _ => return,
        };
        let (Width::AtMost(limit) | Width::Exactly(limit)) = width;
        let Some(most) = self.slot_bound(slot, limit).map(|limit| usize::try_from(limit).unwrap_or(0)) else {
            return;
        };
        let least = if matches!(width, Width::Exactly(_)) { most } else { 0 };
        if !(least..=most).contains(&length) {
            let has = counted(length, unit);
            let due = bounds_in_words(least, Some(most));
            let message = format!("{} has {has}, but it must have {due}", value.brief());
            self.report(Finding::about(FindingKind::Attribute, slot.owner, slot.attribute().name(), message));
        }
    }

    fn type_rules(&mut self, slot: &'m Slot, value: Stored<'m>, named: &'static NamedType) {
        // Only a SELECT has the rules of other types to meet.
        if named.where_rules().is_empty() && Type::Named(named).select().is_none() {
            return;
        }
        let Some(rules) = self.evaluator.as_ref().map(|evaluator| evaluator.rules) else { return };
        let Some(own) = rules.of_type(named) else { return };
        if self.instance.is_faulty() && value.fits(Type::Named(named), Declared::Narrowed).is_err() {
            return;
        }
        let owner = self.instance.in_model();
        for of_type in
            std::iter::once(own).chain(own.nested.iter().filter_map(|nested| rules.of_type(nested)))
        {
            for condition in of_type.conditions {
                let Some(evaluator) = &mut self.evaluator else { return };
                let test = Test::OfValue { condition, value, ty: named, of_type: of_type.ty, owner };
                let subject = || format!("{}.{}", of_type.ty, condition.label);
                let finding = match evaluator.is_violated(test) {
                    Ok(false) => continue,
                    Ok(true) => {
                        let mut reasons = vec![format!("{} has {}", slot.name, value.brief())];
                        reasons.extend(evaluator.explain(test));
                        Finding::new(FindingKind::Where, subject(), violation(&reasons))
                            .demanding(condition.express)
                    }
                    Err(reason) => {
                        let message = format!("not evaluated for {}: {reason}", slot.name);
                        Finding::new(FindingKind::NotEvaluated, subject(), message)
                    }
                };
                self.report(finding);
            }
        }
    }

    fn inverse(&mut self, planned: &InversePlan) {
        let inverse = planned.inverse;
        let about = |kind, message| Finding::about(kind, inverse.declared_by(), inverse.name(), message);
        self.first_of_slot = self.findings.len();
        let bounds = planned.fixed_bounds.unwrap_or_else(|| {
            let aggregate = inverse.ty().aggregate().expect("only a SET or a BAG has computed bounds");
            let mut bound = |bound| self.bound(bound, |message| about(FindingKind::NotEvaluated, message));
            aggregate.sizes_between(bound(aggregate.lower()), bound(aggregate.upper()))
        });
        if let Err(error) = self.instance.check_inverse(inverse, bounds) {
            let message = format!("{} through {}.{}", error.cause(), inverse.source(), inverse.forward());
            self.report(about(FindingKind::Inverse, message));
        }
    }

    fn entity_rules(&mut self, plan: &Plan) {
        let Some(evaluator) = &mut self.evaluator else { return };
        let instance = self.instance;
        for &(entity, condition) in &plan.conditions {
            let test = Test::OfInstance { condition, instance };
            let about = |kind, message| Finding::about(kind, entity, condition.label, message);
            let finding = match evaluator.is_violated(test) {
                Ok(false) => continue,
                Ok(true) => {
                    let message = violation(&evaluator.explain(test));
                    about(FindingKind::Where, message).demanding(condition.express)
                }
                Err(reason) => about(FindingKind::NotEvaluated, format!("not evaluated: {reason}")),
            };
            self.findings.push(finding.in_instance(instance));
        }
    }
}
