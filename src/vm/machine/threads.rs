//! Threads: activities that stand for an object, and that the program need not wait for.
//!
//! Nothing is ever killed while others run. What a thread does after the program has halted, or after the last
//! thread that is no daemon has ended, it could have done just before. So the others run on, and a state
//! that *may end* has the end as one more successor.

use super::{Activity, Assumption, Event, Flow, Machine, Static, Status, reference, stop};
use crate::vm::bytecode::{Meeting, Op, Reg, Regs, ThreadOp, Value};
use serde::{Deserialize, Serialize};

/// What an activity means for the end of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Presence {
    Needed,
    Daemon,
    Halting,
}

/// Whether a program with these activities left may end.
pub fn may_end(mut presences: impl Iterator<Item = Presence> + Clone) -> bool {
    presences.clone().all(|it| it == Presence::Daemon) || presences.any(|it| it == Presence::Halting)
}

impl Machine<'_> {
    pub fn presence(&self, activity: &Activity) -> Presence {
        match activity.op(self.facts) {
            Op::Thread { op: ThreadOp::Halt, .. } => Presence::Halting,
            _ if activity.is_daemon => Presence::Daemon,
            _ => Presence::Needed,
        }
    }

    pub fn may_end(&self) -> bool {
        if !self.facts.may_leave_threads {
            return self.activities.count() == 0;
        }
        may_end(self.activities.iter().map(|activity| self.presence(activity)).collect::<Vec<_>>().into_iter())
    }

    pub fn end_program(&mut self) {
        self.activities.clear();
        self.census = Default::default();
        if self.settings.watching.variables().is_empty() {
            self.statics.fill(Static::Unset);
        }
    }

    pub(super) fn thread_op(&mut self, activity: &mut Activity, op: ThreadOp, dst: Reg, src: Reg) -> Flow {
        match op {
            ThreadOp::Current | ThreadOp::Ending => activity.set(dst, activity.thread),
            ThreadOp::Adopt => activity.thread = activity.get(src),
            ThreadOp::BecomeDaemon => activity.is_daemon = true,
            ThreadOp::Halt => {
                self.step.is_stalled |= self.step.has_permit;
                return stop(activity, Status::Poised);
            }
            ThreadOp::Expires => {
                let expires = self.expires(activity, src);
                activity.set(dst, Value::Boolean(expires));
            }
            ThreadOp::HoldTime => self.hold_time(activity),
            ThreadOp::Keeps | ThreadOp::Asks => {
                let site = reference(activity.get(src)).map(|exception| self.heap[exception].site);
                let note = if op == ThreadOp::Keeps { Assumption::Kept } else { Assumption::Asked };
                self.step.assumptions.extend(site.map(note));
            }
        }
        Ok(())
    }

    pub(super) fn meet(&mut self, activity: &mut Activity, role: Meeting, args: Regs) {
        let barrier = (args.count > 0).then(|| activity.get(args.first));
        barrier.into_iter().for_each(|barrier| self.note(activity, || Event::Met(role, barrier)));
        match role {
            // The last arrival has passed no guard.
            Meeting::Passes => self.end_wait(activity),
            Meeting::Joins => self.note_join_in_round(activity, activity.get(args.first)),
            _ => {}
        }
    }
}
