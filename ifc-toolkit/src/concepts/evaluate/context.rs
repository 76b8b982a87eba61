//! What holds throughout the evaluation of a rule.

use ifc_runtime::InstanceId;

use super::{Conversions, Item};

#[derive(Clone, Copy)]
pub(in crate::concepts) struct Context<'c> {
    pub conversions: &'c Conversions,
    pub pin: Option<Pin<'c>>,
}

/// Keeps paths to one member of an aggregate, so that two rules speak of the same one.
#[derive(Clone, Copy)]
pub(in crate::concepts) struct Pin<'c> {
    /// The steps that could have led to such a member. The others of them lead nowhere.
    pub steps: &'c [usize],
    pub step: usize,
    pub member: InstanceId,
}

impl<'c> Context<'c> {
    pub fn new(conversions: &'c Conversions) -> Self {
        Self { conversions, pin: None }
    }

    /// Whether a path may take this member of a step's value.
    pub fn allows(self, step: usize, item: &Item<'_>) -> bool {
        let Some(pin) = self.pin.filter(|pin| pin.steps.contains(&step)) else { return true };
        step == pin.step && item.instance().is_some_and(|instance| instance.id() == pin.member)
    }
}
