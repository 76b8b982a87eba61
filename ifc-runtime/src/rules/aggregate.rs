//! Aggregate values: how they are held, made, indexed and changed.
//!
//! They behave as immutable, yet the loops that schemas write, `set := set + x` and
//! `array[i] := x`, take constant time for each pass.

use std::cell::Cell;

use super::context::Cx;
use super::value::{Data, V};
use crate::reflect::{Aggregate, AggregateKind, Bound, Type};
use crate::store::Stored;

/// Up to this many members, a search is quicker without a hash table.
const MOST_SCANNED: usize = 16;

/// Where an assignment to a member goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    ToCopy,
    /// The result goes back to the variable that gave the aggregate, and every other use of that
    /// variable goes through [`Cx::share`].
    InPlace,
}

#[derive(Clone, Copy)]
pub(crate) struct Members<'a> {
    /// `None` for an initializer, which takes the kind of whatever it meets.
    pub kind: Option<AggregateKind>,
    /// The index of the first member.
    pub first: i64,
    pub len: usize,
    pub declared: Option<&'static Aggregate>,
    /// The instance that computed bounds are evaluated for.
    owner: Option<u32>,
    source: Source<'a>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    /// A list of the model, with its members' type. They are converted as they are read.
    Stored(Stored<'a>, Type),
    /// A prefix of a buffer.
    Buffer(&'a Buffer<'a>),
}

struct Buffer<'a> {
    slots: &'a [Cell<V<'a>>],
    /// The slots in use. The value that has all of them may append in place.
    used: Cell<usize>,
    /// Whether one variable alone holds it, so that a member may be replaced in place.
    is_private: Cell<bool>,
    /// An open hash table of positions, from 1, and how many of the slots are in it.
    table: Cell<(&'a [Cell<u32>], usize)>,
}

impl<'a> Members<'a> {
    pub fn stored(
        list: Stored<'a>,
        declared: Option<&'static Aggregate>,
        first: i64,
        owner: Option<u32>,
    ) -> Self {
        let source = Source::Stored(list, declared.map_or(Type::Generic, Aggregate::element));
        let kind = Some(declared.map_or(AggregateKind::List, Aggregate::kind));
        Self { kind, first, len: list.members().len(), declared, owner, source }
    }

    pub fn is_ordered(&self) -> bool {
        matches!(self.kind, Some(AggregateKind::List | AggregateKind::Array))
    }

    pub fn is_unordered(&self) -> bool {
        matches!(self.kind, Some(AggregateKind::Set | AggregateKind::Bag))
    }

    fn position_of(&self, index: V<'_>) -> Option<usize> {
        usize::try_from(index.as_integer()?.checked_sub(self.first)?).ok()
    }
}

impl<'a> Cx<'a> {
    pub(super) fn wrap(&self, members: Members<'a>) -> V<'a> {
        V::new(Data::Aggregate(self.memory.bump.alloc(members)))
    }

    pub(super) fn member_at(&self, members: &Members<'a>, position: usize) -> V<'a> {
        match members.source {
            Source::Stored(list, ty) => {
                let member = list.members().nth(position).expect("the position is within the list");
                self.load(member, ty, members.owner)
            }
            Source::Buffer(buffer) => buffer.slots[position].get(),
        }
    }

    /// The members, at a step each, until evaluation is over.
    pub(super) fn each(&self, members: &'a Members<'a>) -> impl Iterator<Item = V<'a>> {
        (0..members.len).take_while(|_| self.spend(1)).map(|position| self.member_at(members, position))
    }

    fn buffered(&self, kind: Option<AggregateKind>, values: &[V<'a>], capacity: usize) -> Members<'a> {
        let (values, capacity) = if self.afford(capacity) { (values, capacity) } else { (&[][..], 0) };
        let slots = self
            .memory
            .bump
            .alloc_slice_fill_with(capacity, |at| Cell::new(values.get(at).copied().unwrap_or(V::UNSET)));
        let buffer = Buffer {
            slots,
            used: Cell::new(values.len()),
            is_private: Cell::new(false),
            table: Cell::new((&[], 0)),
        };
        let source = Source::Buffer(self.memory.bump.alloc(buffer));
        Members { kind, first: 1, len: values.len(), declared: None, owner: None, source }
    }

    pub(super) fn collect(
        &self,
        kind: Option<AggregateKind>,
        values: impl IntoIterator<Item = V<'a>>,
    ) -> V<'a> {
        let values: Vec<_> = values.into_iter().collect();
        self.wrap(self.buffered(kind, &values, values.len()))
    }

    /// The same aggregate with other members.
    pub(super) fn refilled(&self, like: &Members<'a>, values: &[V<'a>], capacity: usize) -> Members<'a> {
        Members {
            first: like.first,
            declared: like.declared,
            owner: like.owner,
            ..self.buffered(like.kind, values, capacity)
        }
    }

    /// `[a, b]` (12.9).
    pub fn aggregate(&self, values: &[V<'a>]) -> V<'a> {
        self.wrap(self.buffered(None, values, values.len()))
    }

    /// `[a : 2, b : n]` (12.9).
    pub fn repeated(&self, runs: &[(V<'a>, V<'a>)]) -> V<'a> {
        let mut values = Vec::new();
        for &(value, times) in runs {
            match times.as_integer().map(usize::try_from) {
                Some(Ok(times)) if self.afford(times) => values.resize(values.len() + times, value),
                Some(Err(_)) => return self.fail("a member is repeated a negative number of times"),
                _ => return V::UNSET,
            }
        }
        self.aggregate(&values)
    }

    pub(super) fn pushed(&self, members: Members<'a>, value: V<'a>) -> Members<'a> {
        if let Source::Buffer(buffer) = members.source
            && buffer.used.get() == members.len
            && let Some(slot) = buffer.slots.get(members.len)
        {
            slot.set(value);
            buffer.used.set(members.len + 1);
            return Members { len: members.len + 1, ..members };
        }
        let values: Vec<_> =
            (0..members.len).map(|position| self.member_at(&members, position)).chain([value]).collect();
        self.refilled(&members, &values, values.len() * 2 + 2)
    }

    /// The same members in a buffer, where a search among many is by hash.
    pub(super) fn searchable(&self, members: &'a Members<'a>) -> Members<'a> {
        match members.source {
            Source::Stored(..) if members.len > MOST_SCANNED => {
                self.refilled(members, &self.each(members).collect::<Vec<_>>(), members.len)
            }
            _ => *members,
        }
    }

    /// The first position, among those that are `free`, of a member that is the same as `value`.
    pub(super) fn find(
        &self,
        members: &Members<'a>,
        value: V<'a>,
        free: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        // Among the values of a SELECT, `LENGTH(0.)` is not `ANGLE(0.)`.
        let select = members.declared.and_then(|declared| declared.element().select());
        let choice = |value: V| select?.position_of(value.ty?);
        let matches = |&position: &usize| {
            let member = self.member_at(members, position);
            free(position)
                && self.same(member, value).is_true()
                && choice(member).zip(choice(value)).is_none_or(|(one, other)| one == other)
        };
        let buffer = match members.source {
            Source::Buffer(buffer) if members.len > MOST_SCANNED => buffer,
            _ => return (0..members.len).take_while(|_| self.spend(1)).find(matches),
        };
        let (mut table, mut entered) = buffer.table.get();
        if table.is_empty() {
            table = self.memory.bump.alloc_slice_fill_default((buffer.slots.len() * 2).next_power_of_two());
        }
        let probes = |value| {
            let start = self.hash(value) as usize;
            (0..table.len())
                .take_while(|_| self.spend(1))
                .map(move |step| &table[start.wrapping_add(step) % table.len()])
        };
        while entered < members.len {
            probes(buffer.slots[entered].get()).find(|entry| entry.get() == 0)?.set(entered as u32 + 1);
            entered += 1;
        }
        buffer.table.set((table, entered));
        let positions = probes(value).map_while(|entry| (entry.get() as usize).checked_sub(1));
        positions.filter(|&position| position < members.len).find(matches)
    }

    /// `value[index]` (12.6.1), which is `?` out of range.
    pub fn index(&self, value: V<'a>, index: V<'a>) -> V<'a> {
        let Some(members) = value.as_aggregate() else { return self.range(value, index, index) };
        let position = members.position_of(index).filter(|&position| position < members.len);
        let Some(position) = position else { return V::UNSET };
        let member = self.member_at(members, position);
        if self.trace.is_some() {
            self.note_member(members.len, position, member);
        }
        member
    }

    /// `value` with another member at `index`. A list grows to reach it, since published functions
    /// fill empty lists so.
    pub(super) fn with_member(&self, value: V<'a>, index: V<'a>, member: V<'a>, to: Assignment) -> V<'a> {
        let in_place = to == Assignment::InPlace;
        let Some(members) = value.as_aggregate() else { return self.with_range(value, index, index, member) };
        if index.is_unset() {
            return V::UNSET;
        }
        let array = members.declared.filter(|declared| declared.kind() == AggregateKind::Array);
        let size = array.and_then(|declared| declared.size_bounds().1);
        let Some(position) = members.position_of(index).filter(|&it| size.is_none_or(|size| it < size))
        else {
            return self.fail("an assignment's index is out of range");
        };
        let len = members.len.max(size.unwrap_or(position.saturating_add(1)));
        if !self.afford(len - members.len) {
            return V::UNSET;
        }
        let member = members.declared.map_or(member, |declared| self.cast(member, declared.element()));
        if let Source::Buffer(buffer) = members.source
            && in_place
            && buffer.is_private.get()
            && len <= buffer.slots.len()
        {
            buffer.slots[position].set(member);
            buffer.used.set(len);
            buffer.table.set((&[], 0));
            return if len == members.len {
                value
            } else {
                V { ty: value.ty, ..self.wrap(Members { len, ..*members }) }
            };
        }
        let mut values: Vec<_> = self.each(members).collect();
        values.resize(len, V::UNSET);
        values[position] = member;
        let copy = self.refilled(members, &values, if len > members.len { len * 2 } else { len });
        if let Source::Buffer(buffer) = copy.source {
            buffer.is_private.set(in_place);
        }
        V { ty: value.ty, ..self.wrap(copy) }
    }

    /// The value of a variable whose members are assigned, for any use that may keep it.
    pub fn share(&self, value: V<'a>) -> V<'a> {
        if let Some(Members { source: Source::Buffer(buffer), .. }) = value.as_aggregate() {
            buffer.is_private.set(false);
        }
        value
    }

    /// A value as a variable or a result of this type holds it.
    pub fn cast(&self, value: V<'a>, ty: Type) -> V<'a> {
        self.convert(V { ty: value.ty, ..V::new(value.data) }, ty, Self::cast)
    }

    /// A value as this type has it. Members that need it are converted by `convert_member`.
    pub(super) fn convert(
        &self,
        value: V<'a>,
        ty: Type,
        convert_member: fn(&Self, V<'a>, Type) -> V<'a>,
    ) -> V<'a> {
        let named = match (ty, value.ty) {
            _ if value.is_unset() => return value,
            (Type::Named(named), None) if ty.select().is_none() => Some(named),
            (Type::Named(named), Some(own)) if named.lineage().any(|it| it == own) => Some(named),
            (_, own) => own,
        };
        if let (Data::Integer(integer), Type::Real) = (value.data, ty.underlying()) {
            return V { ty: named, ..V::real(integer as f64) };
        }
        let (Some(members), Some(declared)) = (value.as_aggregate(), ty.aggregate()) else {
            return V { ty: named, ..value };
        };
        let kind = Some(declared.kind());
        let first = match (declared.kind(), declared.lower()) {
            (AggregateKind::Array, Bound::Fixed(first)) => first,
            (AggregateKind::Array, _) => members.first,
            _ => 1,
        };
        if members.kind == kind && members.first == first && members.declared.is_some() {
            return V { ty: named, ..value };
        }
        let like = Members { kind, first, declared: Some(declared), owner: None, ..*members };
        let may_repeat = declared.kind() == AggregateKind::Set && members.kind != kind;
        let cast = if may_repeat || members.kind.is_none() {
            let values = self.each(members).map(|member| convert_member(self, member, declared.element()));
            values.fold(self.refilled(&like, &[], members.len), |cast, member| self.joined(cast, member))
        } else {
            like
        };
        V { ty: named, ..self.wrap(cast) }
    }

    /// An ARRAY with another first index.
    pub fn starting_at(&self, value: V<'a>, first: V<'a>) -> V<'a> {
        match (value.as_aggregate(), first.as_integer()) {
            (Some(members), Some(first)) if members.first != first => {
                V { ty: value.ty, ..self.wrap(Members { first, ..*members }) }
            }
            _ => value,
        }
    }

    /// With one more member, unless it is a SET that has it.
    pub(super) fn joined(&self, members: Members<'a>, value: V<'a>) -> Members<'a> {
        let is_repeat =
            members.kind == Some(AggregateKind::Set) && self.find(&members, value, |_| true).is_some();
        if is_repeat { members } else { self.pushed(members, value) }
    }

    /// SIZEOF (15.22).
    pub fn sizeof(&self, value: V<'a>) -> V<'a> {
        value.as_aggregate().map_or(V::UNSET, |members| V::count(members.len))
    }

    /// LOINDEX (15.17).
    pub fn loindex(&self, value: V<'a>) -> V<'a> {
        value.as_aggregate().map_or(V::UNSET, |members| V::integer(members.first))
    }

    /// HIINDEX (15.11).
    pub fn hiindex(&self, value: V<'a>) -> V<'a> {
        value
            .as_aggregate()
            .map_or(V::UNSET, |members| V::integer(members.first.saturating_add(members.len as i64 - 1)))
    }

    /// LOBOUND (15.13).
    pub fn lobound(&self, value: V<'a>) -> V<'a> {
        match value.as_aggregate() {
            Some(members) if members.kind != Some(AggregateKind::Array) => {
                members.declared.map_or(V::integer(0), |declared| self.bound(declared.lower(), members.owner))
            }
            _ => self.loindex(value),
        }
    }

    /// HIBOUND (15.10).
    pub fn hibound(&self, value: V<'a>) -> V<'a> {
        match value.as_aggregate() {
            Some(members) if members.kind != Some(AggregateKind::Array) => {
                members.declared.map_or(V::UNSET, |declared| self.bound(declared.upper(), members.owner))
            }
            _ => self.hiindex(value),
        }
    }

    /// The value of a bound or a width, for an instance.
    pub(crate) fn bound(&self, bound: Bound, owner: Option<u32>) -> V<'a> {
        match bound {
            Bound::Fixed(number) => V::integer(number),
            Bound::Open => V::UNSET,
            Bound::Computed(id) => {
                let this = owner.map_or(V::UNSET, |index| V::new(Data::Instance(index)));
                self.enter().map_or(V::UNSET, |_call| self.rules.bounds[id as usize].value(self, this))
            }
        }
    }
}
