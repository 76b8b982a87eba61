//! What a step of a path finds in a model.

use std::fmt;

use ifc_runtime::reflect::{NamedType, Type};
use ifc_runtime::{__toolkit as rt, Instance, Store, Value};
use rustc_hash::FxHashSet;

use crate::concepts::resolve::names;
use crate::concepts::resolve::tree::{Kind, Member, ROOT, Source, Tree};

/// An instance, or a value that is no aggregate.
#[derive(Clone)]
pub enum Item<'m> {
    Instance(Instance<'m>),
    Value(Value, Option<&'static NamedType>),
}

/// The value of an attribute.
#[derive(Default)]
pub struct Members<'m> {
    /// With those of nested aggregates.
    pub items: Vec<Item<'m>>,
    /// The length of the outermost aggregate, if it is one.
    pub length: Option<usize>,
}

impl<'m> Item<'m> {
    pub fn number(count: usize) -> Self {
        Self::Value(Value::Real(count as f64), None)
    }

    pub fn instance(&self) -> Option<Instance<'m>> {
        if let Self::Instance(instance) = self { Some(*instance) } else { None }
    }

    /// Whether it is of the type, of a subtype, or a member of it.
    pub fn is_of(&self, ty: Type) -> bool {
        if let Some(select) = ty.select() {
            return select.members().iter().any(|&member| self.is_of(member));
        }
        match (self, ty) {
            (Self::Instance(instance), Type::Entity(entity)) => instance.is_a(entity),
            (Self::Instance(instance), _) => {
                let element = ty.aggregate().map(|aggregate| aggregate.element());
                matches!(element, Some(Type::Entity(entity)) if instance.is_a(entity))
            }
            (Self::Value(_, Some(own)), Type::Named(named)) => names::lineage(own).any(|it| it == named),
            (Self::Value(value, _), _) => matches!(
                (value, ty),
                (Value::Integer(_), Type::Integer | Type::Number)
                    | (Value::Real(_), Type::Real | Type::Number)
                    | (Value::Boolean(_), Type::Boolean | Type::Logical)
                    | (Value::Logical(_), Type::Logical)
                    | (Value::Text(_), Type::String(_))
                    | (Value::Binary(_), Type::Binary(_))
            ),
        }
    }

    /// A blank text provides no value, as the format's unit tests have it.
    pub fn exists(&self) -> bool {
        !matches!(self, Self::Value(Value::Text(text), _) if text.trim().is_empty())
    }

    /// The same for equal items, and for no others.
    pub fn key(&self) -> String {
        match self {
            Self::Instance(instance) => format!("#{}", instance.number()),
            Self::Value(value, _) => value.as_f64().map_or_else(|| format!("{value:?}"), |it| it.to_string()),
        }
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instance(instance) => f.write_str(&rt::brief(*instance)),
            Self::Value(Value::Text(text), _) => f.write_str(&rt::quoted(text)),
            Self::Value(value, _) => write!(f, "{value}"),
        }
    }
}

impl<'m> Members<'m> {
    /// Adds a value's members. The error is a part of it that is no value.
    fn add(
        &mut self,
        store: &'m Store,
        value: Value,
        ty: Type,
        outer: Option<&'static NamedType>,
    ) -> Result<(), String> {
        let named = if let Type::Named(named) = ty { Some(named) } else { outer };
        match value {
            Value::Unset | Value::Derived => {}
            Value::Ref(id) => {
                self.items.push(Item::Instance(store.instance(id).map_err(|it| it.to_string())?))
            }
            Value::Dangling(number) => return Err(format!("it refers to #{number}, which is not defined")),
            Value::Malformed(text) => return Err(format!("{} is malformed", rt::quoted(&text))),
            Value::Typed(name, inner) => {
                let ty = store.schema().named_type(&name).map_or(Type::Generic, Type::Named);
                self.add(store, *inner, ty, None)?;
            }
            Value::List(members) => {
                self.length.get_or_insert(members.len());
                let element = ty.aggregate().map_or(Type::Generic, |aggregate| aggregate.element());
                for member in members {
                    self.add(store, member, element, named)?;
                }
            }
            value => self.items.push(Item::Value(value, named)),
        }
        Ok(())
    }

    fn read(&mut self, instance: Instance<'m>, source: &Source) -> Result<(), String> {
        let slots = rt::slots(instance);
        let position = match source.member {
            Member::Explicit { attribute, .. } => slots.iter().position(|slot| slot.attribute() == attribute),
            Member::Derived => None,
            Member::Inverse(inverse) => {
                self.items.extend(rt::members_of(instance, inverse).map(Item::Instance));
                self.length = Some(self.items.len());
                return Ok(());
            }
        };
        if let Some(position) = position.filter(|&it| slots[it].derived_by().is_none()) {
            let value = rt::value_in(instance, position);
            let is_stated = !value.is_unset();
            self.add(instance.store(), value, source.ty, None)?;
            if is_stated && rt::is_faulty(instance) {
                rt::Checked::attribute(instance, slots[position].name())
                    .map_err(|_| "its value breaks the schema")?;
            }
            return Ok(());
        }
        // An instance that is only computed has no id, so it cannot be reached through a value.
        if let Ok(targets) = instance.follow_all(source.name) {
            self.items.extend(targets.map(Item::Instance));
            self.length = source.ty.aggregate().map(|_| self.items.len());
            return Ok(());
        }
        match instance.attribute(source.name) {
            Ok(value) => self.add(instance.store(), value, source.ty, None),
            Err(ifc_runtime::Error::Indeterminate { .. }) => Ok(()),
            Err(error) => Err(error.to_string()),
        }
    }

    /// The metric `Size`, of those members that `counts`.
    pub fn size(&self, counts: Option<&dyn Fn(&Item<'m>) -> bool>) -> usize {
        let mut counted = self.items.iter().filter(|item| counts.is_none_or(|counts| counts(item)));
        match (self.length, counts) {
            (Some(length), None) => length,
            (Some(_), Some(_)) => counted.count(),
            (None, _) => match counted.next() {
                Some(Item::Value(Value::Text(text), _)) => text.chars().count(),
                other => usize::from(other.is_some()),
            },
        }
    }
}

/// Where the paths to a node end.
pub struct Trace<'m> {
    /// What they find there.
    pub items: Vec<Item<'m>>,
    /// If they find nothing, the step at which the last of them ends, and why.
    pub dead_end: Option<String>,
}

/// The first few, for a message.
pub fn listed(items: &[Item<'_>]) -> String {
    const SHOWN: usize = 3;
    let shown: Vec<_> = items.iter().take(SHOWN).map(Item::to_string).collect();
    match items.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

impl Tree {
    /// What a step finds at an item. The error is a fault of the model.
    pub fn members<'m>(&self, step: usize, item: &Item<'m>) -> Result<Members<'m>, String> {
        let mut members = Members::default();
        match (&self.nodes[step].kind, item) {
            (Kind::Step(sources), &Item::Instance(instance)) => {
                let mut last_read = None;
                for source in sources.iter().filter(|source| instance.is_a(source.entity)) {
                    // Two owners may have inherited the same attribute.
                    if last_read != Some(source.name) {
                        let located = |fault| format!("{}.{}: {fault}", rt::brief(instance), source.name);
                        members.read(instance, source).map_err(located)?;
                    }
                    last_read = Some(source.name);
                }
            }
            (Kind::Template, _) => members.items.push(item.clone()),
            _ => {}
        }
        Ok(members)
    }

    pub fn admits(&self, filter: usize, item: &Item<'_>) -> bool {
        let fits = |node: usize| match self.nodes[node].kind {
            _ if self.nodes[node].missing.is_some() => false,
            Kind::Filter(Some(ty)) => item.is_of(ty),
            _ => true,
        };
        let step = self.nodes[filter].parent;
        if self.is_template(step) {
            return self.nodes[step].children.iter().copied().find(|&it| fits(it)) == Some(filter);
        }
        fits(filter)
    }

    /// Whether a member of a step's value is of a type that the template lists, if it lists any.
    pub fn lists(&self, step: usize, item: &Item<'_>) -> bool {
        let filters = &self.nodes[step].children;
        filters.is_empty() || filters.iter().any(|&filter| self.admits(filter, item))
    }

    /// Follows all paths at once from `start`, which is at the node `top`, down to `node`.
    pub fn trace<'m>(&self, top: usize, start: &Item<'m>, node: usize) -> Result<Trace<'m>, String> {
        let way: Vec<_> = self.upwards(node).take_while(|&it| it != top).collect();
        let mut items = vec![start.clone()];
        for &current in way.iter().rev() {
            let is_filter = matches!(self.nodes[current].kind, Kind::Filter(_));
            let mut next = Vec::new();
            for item in &items {
                if !is_filter {
                    next.extend(self.members(current, item)?.items);
                } else if self.admits(current, item) {
                    next.push(item.clone());
                }
            }
            if next.is_empty() {
                let dead_end =
                    if is_filter { self.misfit(current, &items) } else { self.emptiness(current, &items) };
                return Ok(Trace { items: next, dead_end: Some(dead_end) });
            }
            // Paths that meet again go on as one.
            let mut seen = FxHashSet::default();
            next.retain(|item| item.instance().is_none_or(|instance| seen.insert(instance)));
            items = next;
        }
        Ok(Trace { items, dead_end: None })
    }

    fn misfit(&self, filter: usize, found: &[Item<'_>]) -> String {
        let alternatives = self.nodes[self.nodes[filter].parent].children.iter();
        let failed = alternatives.filter(|&&it| !found.iter().any(|item| self.admits(it, item)));
        let wanted: Vec<_> = failed.map(|&it| self.nodes[it].name.as_str()).collect();
        format!("{} is {}, not {}", self.path(filter), listed(found), wanted.join(" or "))
    }

    fn emptiness(&self, step: usize, owners: &[Item<'_>]) -> String {
        match self.holder(self.nodes[step].parent) {
            ROOT => format!("{} is empty", self.path(step)),
            _ => format!("{} is empty in {}", self.path(step), listed(owners)),
        }
    }

    /// The sizes that the paths to a node find there.
    pub fn sizes<'m>(&self, top: usize, start: &Item<'m>, node: usize) -> Result<Vec<Item<'m>>, String> {
        if node == top {
            return Ok(vec![Item::number(1)]);
        }
        let step = if self.is_step(node) { node } else { self.nodes[node].parent };
        let owners = self.trace(top, start, self.nodes[step].parent)?.items;
        owners.iter().map(|owner| Ok(self.size(node, &self.members(step, owner)?))).collect()
    }

    /// The size of a step's value. A filter's is that of the members which it admits.
    pub fn size<'m>(&self, node: usize, members: &Members<'m>) -> Item<'m> {
        let admits = |item: &Item<'m>| self.admits(node, item);
        Item::number(members.size(if self.is_step(node) { None } else { Some(&admits) }))
    }
}
