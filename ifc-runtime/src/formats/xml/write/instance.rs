//! An instance's element: which of its attributes and inverses go where.

use super::Formatter;
use super::escape::push_instruction;
use super::report::{Departure, Obstacle};
use crate::base::words::{counted, shortened};
use crate::formats::part21;
use crate::formats::xml::names;
use crate::reflect::xml::{Form, MemberKind, XmlMember};
use crate::reflect::{Entity, Slot};
use crate::store::{Node, Stored, Strictness};
use crate::{Finding, FindingKind, Instance};

/// One explicit attribute of an instance.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    instance: Instance<'a>,
    pub member: &'a XmlMember,
    pub slot: &'a Slot,
    pub value: Stored<'a>,
}

impl<'a> Argument<'a> {
    fn of(instance: Instance<'a>, member: &'a XmlMember) -> Option<Self> {
        let (MemberKind::Slot(slot) | MemberKind::Hidden(slot) | MemberKind::Derived(slot)) = member.kind
        else {
            return None;
        };
        let value = instance.stored(slot)?;
        Some(Self { instance, member, slot: &instance.shape().slots[slot], value })
    }

    pub fn finding(self, message: String) -> Finding {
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

/// The entity whose element an instance gets, or the reason why it has none.
pub(super) fn entity_of(instance: Instance<'_>) -> Result<&'static Entity, &'static str> {
    let shape = instance.shape();
    if shape.is_complex {
        return Err("the XSD has no element for a complex instance");
    }
    shape.parts[0].entity.ok_or("the schema has no such entity, so its values have no names")
}

fn about(instance: Instance<'_>, message: String) -> Finding {
    Finding::new(FindingKind::Attribute, shortened(instance.entity_name()), message).in_instance(instance)
}

impl Formatter<'_> {
    pub(super) fn instance(&mut self, instance: Instance<'_>) {
        let about_it = |message| about(instance, message);
        let entity = match entity_of(instance) {
            Ok(entity) => entity,
            Err(reason) => return self.report.refuse(about_it(reason.to_owned())),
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
            this.odd_arguments(instance);
        });
    }

    /// Keeps it so if the record has too few arguments or too many.
    fn odd_arguments(&mut self, instance: Instance<'_>) {
        let due = instance.shape().slots.len();
        let (_, arguments) = instance.parts().next().expect("a record has a part");
        let given = arguments.len();
        if given == due {
            return;
        }
        let message = format!("it takes {}, and has {given}", counted(due, "argument"));
        self.report.depart(Departure::Instruction, about(instance, message));
        let written = if given < due {
            self.instruction(names::ARGUMENTS, &given.to_string())
        } else {
            arguments.skip(due).try_for_each(|it| self.instruction(names::SURPLUS, &part21::text_of(it)))
        };
        if let Err(obstacle) = written {
            self.report.refuse(about(instance, obstacle.to_string()));
        }
    }

    /// Says whether the value fits there.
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
        if !matches!(written, Ok(true)) {
            self.out.truncate(start);
            self.report.fault_of_value = None;
            return false;
        }
        self.report_fault_of_value(argument);
        true
    }

    /// Writes what the element has to say of an attribute, beyond its tag.
    fn argument(&mut self, argument: Argument<'_>, is_displaced: bool) {
        let Argument { instance, member, slot, value } = argument;
        let is_derived = slot.derived.is_some();
        let start = self.out.len();
        let written = match (value.walk().node(), member.kind) {
            (Node::Unset, MemberKind::Slot(_)) if names::absence_means_empty(slot) => Err(Obstacle::NoForm),
            (Node::Unset, _) if !is_derived => Ok(()),
            (Node::Derived, _) if is_derived => Ok(()),
            (Node::Unset | Node::Derived, _) => Err(Obstacle::NoForm),
            _ if member.form == Form::Attribute && !is_displaced => Ok(()),
            (_, MemberKind::Hidden(_)) => self.hidden(argument),
            _ => self.element(&member.name, value.walk(), member.ty, member.form).map(|has_its_form| {
                if !has_its_form {
                    let message = format!("the XSD's text for it cannot hold {}", value.brief());
                    self.report.depart(Departure::ElementForText, argument.finding(message));
                }
            }),
        };
        if let Err(obstacle) = written {
            self.out.truncate(start);
            return self.meet(obstacle, argument);
        }
        // The loader has checked the values of the other instances, and each edit its own.
        if instance.is_faulty()
            && let Some(fault) = argument.fault()
        {
            self.report.fault_of_value = Some(fault);
        }
        self.report_fault_of_value(argument);
    }

    fn report_fault_of_value(&mut self, argument: Argument<'_>) {
        if let Some(fault) = self.report.fault_of_value.take() {
            self.report.depart(Departure::Fault, argument.finding(fault));
        }
    }

    /// Carries a value that has no form in an instruction, or else refuses it.
    fn meet(&mut self, obstacle: Obstacle, argument: Argument<'_>) {
        let Argument { member, value, .. } = argument;
        self.report.fault_of_value = None;
        let carried = match obstacle {
            Obstacle::NoForm => {
                self.instruction(names::VALUE, &format!("{} {}", member.name, part21::value_text(value)))
            }
            Obstacle::Character(_) => Err(obstacle),
        };
        match carried {
            Ok(()) => {
                let message = format!("the XSD has no form for {} here", value.brief());
                self.report.depart(Departure::Instruction, argument.finding(message));
            }
            Err(obstacle) => {
                self.report
                    .refuse(argument.finding(format!("{} cannot be written: {obstacle}", value.brief())));
            }
        }
    }

    pub(super) fn instruction(&mut self, name: &str, value: &str) -> Result<(), Obstacle> {
        push_instruction(name, value, self.depth, self.out)
    }
}
