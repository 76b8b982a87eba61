//! An instance's element: which of its attributes and inverses go where.

use std::collections::HashSet;

use super::Formatter;
use super::escape::push_instruction;
use super::report::{Departure, Refusal};
use crate::base::words::{counted, shortened};
use crate::formats::xml::names;
use crate::reflect::xml::{Form, MemberKind, XmlMember};
use crate::reflect::{Entity, Inverse, Slot};
use crate::store::{Instances, Node, Stored, Strictness};
use crate::{Finding, FindingKind, Instance};

/// One explicit attribute of an instance.
#[derive(Clone, Copy)]
struct Argument<'a> {
    instance: Instance<'a>,
    member: &'a XmlMember,
    slot: &'a Slot,
    value: Stored<'a>,
}

impl<'a> Argument<'a> {
    fn of(instance: Instance<'a>, member: &'a XmlMember) -> Option<Self> {
        let (MemberKind::Slot(slot) | MemberKind::Hidden(slot) | MemberKind::Derived(slot)) = member.kind
        else {
            return None;
        };
        let value = instance.stored(slot).expect("the record has all its arguments");
        Some(Self { instance, member, slot: &instance.shape().slots[slot], value })
    }

    fn finding(self, message: String) -> Finding {
        Finding::about(FindingKind::Attribute, self.slot.owner, self.slot.attribute().name(), message)
            .in_instance(self.instance)
    }

    fn is_absent(self) -> bool {
        matches!(self.value.walk().node(), Node::Unset | Node::Derived)
    }

    /// How it breaks the schema, but for bounds and widths, unless the XSD allows that.
    fn fault(self) -> Option<String> {
        if self.is_absent() {
            let is_due = matches!(self.member.kind, MemberKind::Slot(_)) && !self.slot.optional;
            let needs_element = is_due && self.member.form != Form::Attribute;
            return needs_element.then(|| "it is mandatory, and has no value".to_owned());
        }
        if self.slot.derived.is_some() {
            return Some("it is derived, and has a value".to_owned());
        }
        let misfit = self.value.fits_slot(self.slot, Strictness::Readable).err()?;
        Some(misfit.at(self.instance.location(self.slot.name)).cause())
    }
}

/// The entity whose element an instance gets. XML has names for values and no positions, so each
/// argument must belong to an attribute.
fn entity_of(instance: Instance<'_>) -> Result<&'static Entity, Refusal> {
    let shape = instance.shape();
    if shape.is_complex {
        return Err(Refusal("the XSD has no element for a complex instance".to_owned()));
    }
    let Some(entity) = shape.parts[0].entity else {
        return Err(Refusal(format!("{} has no such entity", instance.store().schema())));
    };
    let given: usize = instance.parts().map(|(_, arguments)| arguments.len()).sum();
    if given != shape.slots.len() {
        let due = counted(shape.slots.len(), "argument");
        return Err(Refusal(format!("it takes {due}, and has {given}; `fit_arguments` mends that")));
    }
    Ok(entity)
}

impl Formatter<'_> {
    pub(super) fn instance(&mut self, instance: Instance<'_>) {
        let about_it = |message| {
            Finding::new(FindingKind::Attribute, shortened(instance.entity_name()), message)
                .in_instance(instance)
        };
        let entity = match entity_of(instance) {
            Ok(entity) => entity,
            Err(Refusal(reason)) => return self.report.refuse(about_it(reason)),
        };
        if entity.is_abstract() {
            self.report.depart(Departure::Fault, about_it("it is abstract".to_owned()));
        }
        let members = self.plans.of(entity);
        self.start_tag(entity.name());
        self.out.push_str(" id=\"");
        self.id(instance.number());
        self.out.push('"');
        // The attributes that the XSD has in the tag, and whose values do not fit there.
        let mut displaced = Vec::new();
        let in_tag = members.iter().filter(|member| member.form == Form::Attribute);
        for argument in in_tag.filter_map(|member| Argument::of(instance, member)) {
            if !argument.is_absent() && !self.xml_attribute(argument) {
                displaced.push(argument.member.kind);
            }
        }
        self.with_content(entity.name(), |this| {
            for member in members {
                match (member.kind, Argument::of(instance, member)) {
                    (MemberKind::Inverse(inverse), _) => this.inverse(instance, member, inverse),
                    (kind, Some(argument)) => this.argument(argument, displaced.contains(&kind)),
                    (_, None) => {}
                }
            }
        });
    }

    /// Says whether the value has been dealt with.
    fn xml_attribute(&mut self, argument: Argument<'_>) -> bool {
        let Argument { member, value, slot, .. } = argument;
        let is_empty_list = matches!(value.walk().node(), Node::List(members) if members.len() == 0);
        if names::is_reserved(&member.name) || is_empty_list && names::empty_means_unset(slot) {
            return false;
        }
        let start = self.out.len();
        self.out.extend([" ", &member.name, "=\""]);
        let written = self.plain_text(value.walk(), member.ty);
        self.out.push('"');
        if matches!(written, Ok(false)) {
            self.out.truncate(start);
            return false;
        }
        self.settle(argument, written.map(drop));
        true
    }

    /// Writes what the element has to say of an attribute, beyond its tag.
    fn argument(&mut self, argument: Argument<'_>, is_displaced: bool) {
        let Argument { instance, member, slot, value } = argument;
        // The loader has checked the values of the other instances, and each edit its own.
        if instance.is_faulty()
            && let Some(fault) = argument.fault()
        {
            self.report.depart(Departure::Fault, argument.finding(fault));
        }
        let is_derived = slot.derived.is_some();
        let written = match (value.walk().node(), member.kind) {
            (Node::Unset, _) if is_derived => self.instruction(&member.name, names::UNSET),
            (Node::Derived, _) if !is_derived => self.instruction(&member.name, names::DERIVED),
            (Node::Unset | Node::Derived, _) => return,
            _ if member.form == Form::Attribute && !is_displaced => return,
            (_, MemberKind::Hidden(_)) => self.hidden(argument),
            _ => self.element(&member.name, value.walk(), member.ty, member.form).map(|has_its_form| {
                if !has_its_form {
                    let message = format!("the XSD's text for it cannot hold {}", value.brief());
                    self.report.depart(Departure::ElementForText, argument.finding(message));
                }
            }),
        };
        self.settle(argument, written);
    }

    /// Reports what writing a value has met.
    fn settle(&mut self, argument: Argument<'_>, written: Result<(), Refusal>) {
        if let Some(fault) = self.report.fault_of_value.take() {
            self.report.depart(Departure::Fault, argument.finding(fault));
        }
        if let Err(Refusal(reason)) = written {
            let message = format!("{} cannot be written: {reason}", argument.value.brief());
            self.report.refuse(argument.finding(message));
        }
    }

    fn instruction(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        push_instruction(name, value, self.depth, self.out)
    }

    /// An attribute that the XSD leaves out, because the instances in it list this one in an inverse.
    fn hidden(&mut self, argument: Argument<'_>) -> Result<(), Refusal> {
        let Argument { member, value, .. } = argument;
        let Some(targets) = self.targets_that_list_it(argument) else {
            let message = format!("the XSD has no place for {}", value.brief());
            self.report.depart(Departure::HiddenAttribute, argument.finding(message));
            return self.element(&member.name, value.walk(), member.ty, member.form).map(drop);
        };
        // The reader meets them in the model's order.
        if targets.is_sorted_by_key(|target| target.index) {
            return Ok(());
        }
        let ids: Vec<_> = targets.iter().map(|it| format!("{}{}", names::ID_PREFIX, it.number())).collect();
        self.instruction(&member.name, &ids.join(" "))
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

    fn inverse(&mut self, instance: Instance<'_>, member: &XmlMember, inverse: &'static Inverse) {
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
