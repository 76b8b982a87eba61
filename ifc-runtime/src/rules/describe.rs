//! A rule's values, in words.

use super::aggregate::Members;
use super::context::Cx;
use super::value::{Constructed, Data, V};
use crate::base::words::{briefly_listed, shortened};

impl<'a> Cx<'a> {
    /// A value on one short line.
    pub(crate) fn describe(&self, value: V<'a>, depth: usize) -> String {
        match value.data {
            Data::Indeterminate => "$".to_owned(),
            Data::Integer(integer) => integer.to_string(),
            Data::Real(real) => format!("{real:?}"),
            Data::Logical(truth) => format!(".{}.", truth.item()),
            Data::Text(text) => format!("'{}'", shortened(text)),
            Data::Bits(bits) => format!("%{}", shortened(bits)),
            Data::Item(item) => format!(".{}.", shortened(item)),
            Data::Instance(index) => self.store.at(index).brief(),
            _ if depth == 0 => "...".to_owned(),
            Data::Constructed(Constructed { shape, values }) => {
                format!(
                    "{}{}",
                    shape.name,
                    briefly_listed(values.iter().map(|&it| self.describe(it, depth - 1)))
                )
            }
            Data::Aggregate(members) => {
                briefly_listed((0..members.len).map(|at| self.describe_member(members, at, depth - 1)))
            }
        }
    }

    /// A member, with its type's name if it is a value of a SELECT.
    pub(super) fn describe_member(&self, members: &Members<'a>, position: usize, depth: usize) -> String {
        let member = self.member_at(members, position);
        let text = self.describe(member, depth);
        let is_choice = members.declared.is_some_and(|declared| declared.element().select().is_some());
        member.ty.filter(|_| is_choice).map_or_else(|| text.clone(), |ty| format!("{ty}({text})"))
    }
}
