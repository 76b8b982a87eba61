//! UNIQUE rules (ISO 10303-11, 9.2.2.1).

use crate::reflect::{Entity, Member, MemberName};
use crate::rules::{Cx, Evaluator, Rules, V};
use crate::store::{KeyIndex, KeySource};
use crate::{Finding, FindingKind, Instance, Store};

/// How deep the lists among repeated values are shown.
const SHOWN_DEPTH: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct UniqueRule {
    pub entity: &'static Entity,
    /// Its place in the entity's clause.
    position: usize,
    /// Its attributes, or the defect that spoils it.
    attributes: &'static Result<&'static [MemberName], &'static str>,
}

impl UniqueRule {
    pub fn all(rules: &'static Rules) -> impl Iterator<Item = Self> {
        rules.entities.iter().flat_map(|own| {
            let numbered = own.unique.iter().enumerate();
            numbered.map(|(position, attributes)| Self { entity: own.entity, position, attributes })
        })
    }

    /// Reports each instance that repeats an earlier one's values.
    pub fn check_all<'m>(self, store: &'m Store, evaluator: &mut Evaluator<'m>) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut hashes = Vec::new();
        for instance in store.instances_of(self.entity) {
            match self.hash(instance, evaluator) {
                Ok(hash) => hashes.extend(hash.map(|hash| (hash, instance.index))),
                Err(_) if evaluator.needs_full_limits() => return Vec::new(),
                Err(reason) => findings.push(self.not_evaluated(instance, &reason)),
            }
        }
        hashes.sort_unstable();
        let groups = hashes.chunk_by(|(one, _), (other, _)| one == other);
        for group in groups.filter(|group| group.len() > 1) {
            let mut distinct = Vec::new();
            for instance in group.iter().map(|&(_, index)| store.at(index)) {
                match self.repeat(instance, distinct.iter().copied(), evaluator) {
                    Some(finding) => findings.push(finding),
                    None => distinct.push(instance),
                }
            }
        }
        findings
    }

    /// Reports the instance if any other has its values.
    pub fn check_one<'m>(self, instance: Instance<'m>, evaluator: &mut Evaluator<'m>) -> Option<Finding> {
        let store = instance.store();
        let hash = match self.hash(instance, evaluator) {
            Ok(hash) => hash?,
            Err(reason) => return Some(self.not_evaluated(instance, &reason)),
        };
        store.with_key_index(self.entity, self.position, |keys| {
            self.update(keys, store, evaluator);
            let others = keys.with_hash(hash).map(|index| store.at(index)).filter(|&other| other != instance);
            self.repeat(instance, others, evaluator)
        })
    }

    fn update<'m>(self, keys: &mut KeyIndex, store: &'m Store, evaluator: &mut Evaluator<'m>) {
        for index in keys.outdated() {
            if !store.is_live(index) {
                keys.enter(index, None, KeySource::OwnRecord);
                continue;
            }
            let instance = store.at(index);
            let hash = self.hash(instance, evaluator);
            // The rest stay outdated, for the run that follows.
            if evaluator.needs_full_limits() {
                return;
            }
            keys.enter(index, hash.ok().flatten(), self.source_of_key(instance));
        }
    }

    fn names(self) -> &'static [MemberName] {
        self.attributes.unwrap_or_default()
    }

    fn source_of_key(self, instance: Instance<'_>) -> KeySource {
        let shape = instance.shape();
        let is_stored = |&name: &MemberName| match Member::named(name) {
            Member::Explicit(owner, index) => {
                shape.slot_of(owner, index).is_some_and(|slot| shape.slots[slot].derived.is_none())
            }
            Member::Derived(..) | Member::Inverse(..) => false,
        };
        if self.names().iter().all(is_stored) { KeySource::OwnRecord } else { KeySource::WholeModel }
    }

    /// The instance's values, as one list; or `None` if one of them is unset.
    fn key<'a>(self, cx: &Cx<'a>, instance: Instance<'a>) -> Option<V<'a>> {
        let names = self.attributes.map_err(|defect| cx.fail(defect)).ok()?;
        let values: Vec<_> = names.iter().map(|&name| value_of(cx, instance, name)).collect();
        (!values.iter().any(|value| value.is_unset())).then(|| cx.aggregate(&values))
    }

    fn hash<'m>(self, instance: Instance<'m>, evaluator: &mut Evaluator<'m>) -> Result<Option<u64>, String> {
        evaluator.run(self.attributes, |cx| self.key(cx, instance).map(|key| cx.hash_in_order(key)))
    }

    /// The finding for an instance, if one of `others` has its values.
    fn repeat<'m>(
        self,
        instance: Instance<'m>,
        mut others: impl Iterator<Item = Instance<'m>>,
        evaluator: &mut Evaluator<'m>,
    ) -> Option<Finding> {
        let message = evaluator.run(self.attributes, |cx| {
            let own = self.key(cx, instance)?;
            let first = others.find(|&it| self.key(cx, it).is_some_and(|key| cx.same(own, key).is_true()))?;
            let described = |&member: &MemberName| {
                let (_, name) = member;
                format!("{name} = {}", cx.describe(value_of(cx, instance, member), SHOWN_DEPTH))
            };
            let values: Vec<_> = self.names().iter().map(described).collect();
            let line = first.line().map(|line| format!(" on line {line}")).unwrap_or_default();
            Some(format!("{}{line} has the same {}", first.brief(), values.join("; ")))
        });
        match message {
            Ok(message) => {
                let finding = self.finding(FindingKind::Unique, instance, message?);
                let names: Vec<_> = self.names().iter().map(|&(_, name)| name).collect();
                Some(finding.demanding(format!("UNIQUE {}", names.join(", "))))
            }
            Err(reason) => Some(self.not_evaluated(instance, &reason)),
        }
    }

    fn finding(self, kind: FindingKind, instance: Instance<'_>, message: String) -> Finding {
        let label = self.entity.unique_rules()[self.position];
        Finding::about(kind, self.entity, label, message).in_instance(instance)
    }

    fn not_evaluated(self, instance: Instance<'_>, reason: &str) -> Finding {
        self.finding(FindingKind::NotEvaluated, instance, format!("not evaluated: {reason}"))
    }
}

fn value_of<'a>(cx: &Cx<'a>, instance: Instance<'a>, name: MemberName) -> V<'a> {
    cx.member(cx.instance(instance), Member::named(name))
}
