//! The attributes that the XSD hides, and the inverses that stand for them.

use std::collections::HashSet;

use super::Formatter;
use super::instance::{Argument, entity_of};
use super::report::{Departure, Obstacle};
use crate::formats::xml::names;
use crate::reflect::Inverse;
use crate::reflect::xml::{Form, MemberKind, XmlMember};
use crate::store::{Instances, Node, Stored};
use crate::{Finding, FindingKind, Instance};

impl Formatter<'_> {
    /// An attribute that the XSD leaves out, because the instances in it list this one in an inverse.
    pub(super) fn hidden(&mut self, argument: Argument<'_>) -> Result<(), Obstacle> {
        let Argument { member, value, .. } = argument;
        let Some(targets) = self.targets_that_list_it(argument) else {
            self.element(&member.name, value.walk(), member.ty, member.form)?;
            let message = format!("the XSD has no place for {}", value.brief());
            self.report.depart(Departure::HiddenAttribute, argument.finding(message));
            return Ok(());
        };
        // The reader meets them in the model's order.
        if targets.is_sorted_by_key(|target| target.index) {
            return Ok(());
        }
        let ids: Vec<_> = targets.iter().map(|it| format!("{}{}", names::ID_PREFIX, it.number())).collect();
        self.instruction(names::ORDER, &format!("{} {}", member.name, ids.join(" ")))
    }

    /// The instances in a hidden attribute, if their inverses tell all of its value.
    fn targets_that_list_it<'a>(&self, argument: Argument<'a>) -> Option<Vec<Instance<'a>>> {
        let targets: Vec<_> = match (argument.value.walk().node(), argument.member.ty.aggregate()) {
            (Node::Instance(target), None) => vec![target],
            (Node::List(_), Some(_)) => {
                argument.value.members().map(Stored::instance).collect::<Option<_>>()?
            }
            _ => return None,
        };
        let is_fed = |it: &XmlMember| matches!(it.kind, MemberKind::Inverse(inverse) if argument.slot.feeds.contains(&inverse));
        let lists_it =
            |&target: &Instance<'_>| entity_of(target).is_ok_and(|it| self.plans.of(it).iter().any(is_fed));
        let are_distinct =
            targets.len() == 1 || targets.iter().collect::<HashSet<_>>().len() == targets.len();
        (!targets.is_empty() && are_distinct && targets.iter().all(lists_it)).then_some(targets)
    }

    /// The instances whose hidden attribute holds this one.
    pub(super) fn inverse(&mut self, instance: Instance<'_>, member: &XmlMember, inverse: &'static Inverse) {
        let sources: Instances<'_> = instance.members_of(inverse);
        let sources: Vec<_> = sources.collect();
        let finding = |message| {
            Finding::about(FindingKind::Inverse, inverse.declared_by(), inverse.name(), message)
                .in_instance(instance)
        };
        if member.form == Form::Element {
            if sources.len() > 1 {
                let message = format!("it has {} members, and the XSD has a place for one", sources.len());
                self.report.depart(Departure::RepeatedElement, finding(message));
            }
            return sources
                .into_iter()
                .for_each(|it| self.typed_reference(&member.name, it, inverse.source()));
        }
        if inverse.bounds().1.is_some_and(|upper| sources.len() > upper) {
            self.report.depart(Departure::Fault, finding(format!("it has {} members", sources.len())));
        }
        if !sources.is_empty() {
            self.start_tag(&member.name);
            self.with_content(&member.name, |this| {
                for source in sources {
                    this.start_tag(super::value::name_of(source));
                    this.end_reference(source.number());
                }
            });
        }
    }
}
