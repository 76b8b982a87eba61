//! The values that decided a verdict.
//!
//! A violated rule is evaluated again, and what it reads is noted. Where it goes through an
//! aggregate, most of that is innocent. So it is tried on parts of the aggregate, until the few
//! members are found that violate it by themselves, and only what it reads of those is shown.

mod culprits;
mod trace;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
pub(super) use trace::Trace;
use trace::{Indexed, Narrowing, Place, Read, SHORT, Suspect};

use super::context::Cx;
use super::evaluator::{Evaluator, Purpose};
use super::test::Test;
use crate::base::words::briefly_listed;

const SHOWN_VALUES: usize = 8;
/// How many aggregates are searched for culprits.
const MOST_SEARCHES: usize = 4;
/// How deep lists are shown.
const DEPTH: usize = 2;

/// What one evaluation read.
struct Reading {
    /// The first few values, in words.
    values: Vec<String>,
    /// What the rule's last QUERY found, in words.
    found: Option<String>,
    dead_names: Vec<&'static str>,
    places: FxHashSet<Place>,
    suspects: Vec<Suspect>,
}

impl<'m> Evaluator<'m> {
    /// The reasons why a test is violated, in words.
    pub fn explain(&mut self, test: Test<'m>) -> Vec<String> {
        let Some(whole) = self.read(test, &[]) else { return Vec::new() };
        // A global rule reads whole populations, of which its QUERY says more than any value.
        let is_told_by_query = matches!(test, Test::Global { .. }) && whole.found.is_some();
        let mut reasons = if is_told_by_query { Vec::new() } else { self.deciding_values(test, &whole) };
        reasons.extend(whole.found.map(|found| format!("its QUERY finds {found}")));
        for name in whole.dead_names {
            reasons.push(format!("the rule tests for '{name}', a name that the schema lacks"));
        }
        reasons
    }

    fn deciding_values(&mut self, test: Test<'m>, whole: &Reading) -> Vec<String> {
        let mut narrowings = Vec::new();
        let mut searched = Vec::new();
        let mut narrowest = None;
        while searched.len() < MOST_SEARCHES {
            let suspects = &narrowest.as_ref().unwrap_or(whole).suspects;
            let Some(&suspect) = suspects.iter().find(|it| !searched.contains(&it.place)) else { break };
            searched.push(suspect.place);
            let with =
                |positions| [&narrowings[..], &[Narrowing { place: suspect.place, positions }]].concat();
            let mut probe = |positions| self.probe(test, &with(positions));
            let Some(narrower) = culprits::culprits(suspect, &mut probe).map(with) else { continue };
            // A rule that now reads something else has failed for another reason than before.
            if let Some(reading) = self.read(test, &narrower).filter(|it| it.places.is_subset(&whole.places))
            {
                narrowings = narrower;
                narrowest = Some(reading);
            }
        }
        narrowest.map_or_else(|| whole.values.clone(), |reading| reading.values)
    }

    /// Whether the test is violated under the narrowings, or `None` if that is too costly to learn.
    fn probe(&mut self, test: Test<'m>, narrowings: &[Narrowing]) -> Option<bool> {
        let ending =
            self.run_for(Purpose::Probe, Some(Trace::narrowed(narrowings)), |cx| test.is_violated(cx));
        (!ending.met_limit).then_some(ending.result.unwrap_or(false))
    }

    fn read(&mut self, test: Test<'m>, narrowings: &[Narrowing]) -> Option<Reading> {
        let subject = if let Test::OfInstance { instance, .. } = test { Some(instance.index) } else { None };
        let ending = self.run_for(Purpose::Explanation, Some(Trace::narrowed(narrowings)), |cx| {
            test.is_violated(cx).then(|| cx.reading(subject, narrowings))
        });
        ending.result.ok()?
    }
}

impl<'a> Cx<'a> {
    fn reading(&self, subject: Option<u32>, narrowings: &[Narrowing]) -> Reading {
        let mut trace = self.trace.as_ref().expect("the evaluation is traced").take();
        // Those of the subject, and of the rule itself, come before what its functions read.
        trace.reads.sort_by_key(|read| (Some(read.place.instance) != subject, read.depth));
        let values = trace.reads.iter().take(SHOWN_VALUES).map(|read| {
            let narrowing = narrowings.iter().find(|narrowing| narrowing.place == read.place);
            self.describe_read(read, subject, narrowing, &trace.last_members)
        });
        Reading {
            values: values.collect(),
            found: trace.found.map(|found| self.describe(found, DEPTH)),
            suspects: trace.reads.iter().filter_map(|read| read.as_suspect(self)).collect(),
            dead_names: trace.dead_names,
            places: trace.places,
        }
    }

    fn describe_read(
        &self,
        read: &Read<'a>,
        subject: Option<u32>,
        narrowing: Option<&Narrowing>,
        last_members: &[Indexed<'a>],
    ) -> String {
        let Place { instance, attribute } = read.place;
        let name = if Some(instance) == subject {
            attribute.to_owned()
        } else {
            format!("#{}.{attribute}", self.store.at(instance).number())
        };
        let Some((narrowing, members)) = narrowing.zip(read.value.as_aggregate()) else {
            let last = self.describe_last_members(&name, read, last_members);
            return format!("{name} = {}{last}", self.describe(read.value, DEPTH));
        };
        let culprit = |&position: &usize| self.describe_member(members, position, DEPTH - 1);
        let culprits = briefly_listed(narrowing.positions.iter().map(culprit));
        format!("{name} has {culprits} among its {} members", members.len)
    }

    /// The members that were looked at last, if they are of this aggregate and its start does not show them.
    fn describe_last_members(&self, name: &str, read: &Read<'a>, last_members: &[Indexed<'a>]) -> String {
        let Some(members) = read.value.as_aggregate() else { return String::new() };
        let is_hidden_here = |last: &&Indexed<'a>| {
            last.len == members.len
                && last.position >= SHORT
                && self.same(self.member_at(members, last.position), last.member).is_true()
        };
        let positions: BTreeSet<_> =
            last_members.iter().filter(is_hidden_here).map(|last| last.position).collect();
        let described = positions.into_iter().map(|position| {
            let index = members.first.saturating_add(position as i64);
            format!("; {name}[{index}] = {}", self.describe_member(members, position, DEPTH - 1))
        });
        described.collect()
    }
}
