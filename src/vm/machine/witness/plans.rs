//! What an attempt at a proof goes by, and what a conflict suggests for the next.
//!
//! Any plan is sound. A wrong one only ends in another conflict.

use super::Slot;
use super::continuation::SectionSite;
use crate::vm::bytecode::Value;
use crate::vm::machine::{Halt, Machine, Refinement, Stop};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The sections that hand out work.
    pub(super) queues: Vec<SectionSite>,
    /// A signal passes on all that its writer knows, and not just what the writer did.
    pub(super) relays_signals: bool,
    pub(super) follows_retries: bool,
    /// For locations that guards wait for, by their field and the place where their objects are made.
    roles: Vec<(Refinement, Role)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Counter,
    Lock,
}

impl Machine<'_> {
    #[inline]
    pub(super) fn role(&self, (id, index): Slot) -> Option<Role> {
        self.witness.plan.roles.iter().find(|(location, _)| *location == self.racy(id, index)).map(|(_, role)| *role)
    }

    /// Two accesses neither commute nor are known to be ordered.
    #[cold]
    pub(super) fn conflict(&mut self, slot: Option<Slot>) -> Stop {
        self.witness.better_plans = self.better_plans(slot);
        Halt::Unproved.into()
    }

    /// The likeliest comes first.
    fn better_plans(&self, slot: Option<Slot>) -> Vec<Plan> {
        let (witness, reductions) = (&self.witness, self.settings.reductions);
        let plan = &witness.plan;
        if reductions.retries && witness.folds.may_retry && !plan.follows_retries {
            return vec![Plan { follows_retries: true, ..plan.clone() }];
        }
        if witness.has_heard && !plan.relays_signals {
            return vec![Plan { relays_signals: true, ..plan.clone() }];
        }
        let mut plans = Vec::new();
        if let Some((id, index)) = slot.filter(|&it| self.role(it).is_none() && self.is_awaited(it)) {
            let can_count = matches!(self.heap[id].slots[index], Value::Int(_) | Value::Long(_));
            let roles = [(Role::Counter, reductions.counters && can_count), (Role::Lock, reductions.claims)];
            for (role, _) in roles.into_iter().filter(|(_, is_possible)| *is_possible) {
                let roles = [&plan.roles[..], &[(self.racy(id, index), role)]].concat();
                plans.push(Plan { roles, ..plan.clone() });
            }
        }
        let may_add_queue = reductions.queues && self.settings.watching.variables().is_empty();
        let is_in_section = !witness.held.is_empty() || witness.folds.is_resolving;
        let section =
            witness.held.last_section.filter(|site| may_add_queue && is_in_section && !plan.queues.contains(site));
        plans.extend(section.map(|site| Plan { queues: [&plan.queues[..], &[site]].concat(), ..plan.clone() }));
        plans
    }
}
