//! Says in Java's terms who waits for what at the end of a failed execution, and recognises the usual mistakes.

use crate::model::{Finding, Hint, Kind, Mistake};
use crate::vm::bytecode::{Call, Objects, Participant, Scene, Value};
use std::collections::BTreeSet;

/// So that N waiting threads do not cost N².
const MOST_WAITS_EXPLAINED: usize = 64;
const MOST_NAMES: usize = 6;
const LOOKS_FOR_A_TASK: &str = "looks for a task";

pub fn explain(scene: &Scene<'_>, finding: &mut Finding) {
    let view = View { scene };
    if finding.kind == Kind::Deadlock {
        finding.message = finding.message.replace("activities", "threads");
        for wait in finding.waits.iter_mut().take(MOST_WAITS_EXPLAINED) {
            let Some(call) = view.named(&wait.activity).and_then(|thread| thread.next) else { continue };
            let (reason, blockers) = view.wait(call);
            wait.reason = reason;
            wait.blockers = blockers.unwrap_or(std::mem::take(&mut wait.blockers));
        }
        // The machine's guess goes by who last changed what a waiter reads, which fits locks alone.
        let awaits_lock = |call: &Call<'_>| is_monitor_entry(call) || call.function.contains("Lock.lock");
        if view.waiting().filter(awaits_lock).count() < 2 {
            finding.hints.retain(|hint| hint.mistake != Mistake::OppositeLockOrder);
        }
        for hint in finding.hints.iter_mut().filter(|hint| hint.mistake == Mistake::OppositeLockOrder) {
            hint.advice = hint.advice.replace("activity", "thread");
        }
    }
    if finding.hints.iter().any(|hint| hint.mistake == Mistake::OppositeLockOrder) {
        finding.hints.retain(|hint| hint.mistake != Mistake::ReliesOnSleep);
    }
    let hints = match finding.kind {
        Kind::Deadlock => {
            let pool = view.pool_too_small().or_else(|| view.pool_never_shut_down());
            vec![pool.or_else(|| view.registered_too_late()).or_else(|| view.party_never_leaves()), view.lost_notify()]
        }
        Kind::DataRace => vec![view.registered_too_late().or_else(|| view.barrier_too_few(finding))],
        _ => vec![view.registered_too_late()],
    };
    finding.hints.splice(0..0, hints.into_iter().flatten());
}

fn number(objects: &dyn Objects, object: Value, field: &str) -> Option<i32> {
    if let Value::Int(number) = objects.field(object, field)? { Some(number) } else { None }
}

/// A barrier's parties, and how many of them have not arrived.
pub fn counts(objects: &dyn Objects, barrier: Value) -> Option<(i32, i32)> {
    let of = |field: &str| number(objects, barrier, field);
    let parties = of("parties")?;
    Some((parties, of("unarrived").or_else(|| Some(parties - of("waiting")?))?))
}

fn is_monitor_entry(call: &Call<'_>) -> bool {
    call.function == "enters a synchronized block"
}

fn is_arrival(call: &Call<'_>) -> bool {
    call.function.starts_with("Phaser.arrive") || call.function == "CyclicBarrier.await"
}

fn is_barrier_wait(call: &Call<'_>) -> bool {
    is_arrival(call) || call.function.starts_with("Phaser.awaitAdvance")
}

fn is_registration(call: &Call<'_>) -> bool {
    ["Phaser.register", "Phaser.bulkRegister"].contains(&call.function)
}

fn listed(names: &[&str]) -> String {
    match names {
        [] => "nobody".into(),
        [only] => (*only).into(),
        _ if names.len() > MOST_NAMES => {
            format!("{} and {} more", names[..MOST_NAMES].join(", "), names.len() - MOST_NAMES)
        }
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

struct View<'v, 's> {
    scene: &'v Scene<'s>,
}

impl<'v, 's> View<'v, 's> {
    fn named(&self, name: &str) -> Option<&'v Participant<'s>> {
        self.scene.participants.iter().find(|thread| thread.name == name)
    }

    fn caller(&self, call: Call<'_>) -> &'v Participant<'s> {
        &self.scene.participants[call.caller]
    }

    fn with_thread(&self, thread: Value) -> Option<&'v Participant<'s>> {
        self.scene.participants.iter().find(|it| it.thread == thread && thread != Value::Null)
    }

    fn waiting(&self) -> impl Iterator<Item = Call<'s>> + use<'v, 's> {
        self.scene.participants.iter().filter_map(|thread| thread.next)
    }

    fn calls_on(&self, object: Value) -> impl DoubleEndedIterator<Item = Call<'s>> + use<'v, 's> {
        self.scene.calls.iter().copied().filter(move |call| call.receiver == object && object != Value::Null)
    }

    fn number(&self, object: Value, field: &str) -> Option<i32> {
        number(self.scene.objects, object, field)
    }

    fn waits_at(&self, thread: &Participant<'_>, barrier: Value) -> bool {
        thread.next.is_some_and(|call| is_barrier_wait(&call) && call.receiver == barrier)
    }

    /// Those that have arrived before and not left, and do not wait there now. Failing those, any that is stuck elsewhere.
    fn missing(&self, barrier: Value) -> Vec<&'v Participant<'s>> {
        let has_left = |caller: usize| {
            let last = self
                .calls_on(barrier)
                .rev()
                .find(|call| call.caller == caller && (is_arrival(call) || is_registration(call)));
            last.is_some_and(|call| call.function == "Phaser.arriveAndDeregister")
        };
        let users: BTreeSet<usize> = self.calls_on(barrier).filter(is_arrival).map(|call| call.caller).collect();
        let is_away = |&thread: &usize| !self.waits_at(&self.scene.participants[thread], barrier) && !has_left(thread);
        let mut missing: Vec<_> = users.into_iter().filter(is_away).collect();
        if missing.is_empty() {
            let is_stuck = |&thread: &usize| {
                self.scene.participants[thread].is_alive && !self.scene.participants[thread].is_daemon
            };
            missing = (0..self.scene.participants.len()).filter(is_stuck).filter(is_away).collect();
        }
        missing.into_iter().map(|thread| &self.scene.participants[thread]).collect()
    }

    /// The reason, and the blockers if they are known better here.
    fn wait(&self, call: Call<'_>) -> (String, Option<Vec<String>>) {
        let name = |thread: &Participant<'_>| vec![thread.name.to_owned()];
        let owner = self.scene.objects.field(call.receiver, "monitorOwner").and_then(|owner| self.with_thread(owner));
        match (call.function, counts(self.scene.objects, call.receiver)) {
            (_, Some((parties, unarrived))) if is_barrier_wait(&call) => {
                let phase = self.number(call.receiver, "phase");
                let what = phase.map_or("the barrier".into(), |phase| format!("phase {phase} of the phaser"));
                let missing = self.missing(call.receiver);
                let ended: Vec<_> = missing.iter().filter(|it| !it.is_alive).map(|it| it.name).collect();
                let gone = if ended.is_empty() { String::new() } else { format!("; {} ended", listed(&ended)) };
                let blockers = missing.iter().filter(|it| it.is_alive).take(MOST_NAMES).flat_map(|it| name(it));
                (
                    format!("waits at {what}, which lacks {unarrived} of its {parties} parties{gone}"),
                    Some(blockers.collect()),
                )
            }
            _ if is_monitor_entry(&call) => ("waits for a monitor".into(), owner.map(name)),
            ("Thread.join", _) => match self.with_thread(call.receiver) {
                Some(thread) => (format!("waits for {} to end", thread.name), Some(name(thread))),
                None => ("waits for a thread to end".into(), None),
            },
            ("Object.wait", _) if owner.is_none() => ("waits to be notified".into(), Some(Vec::new())),
            ("Object.wait", _) => ("waits on a monitor that another thread holds".into(), owner.map(name)),
            (LOOKS_FOR_A_TASK, _) => ("is an idle thread of a pool".into(), Some(Vec::new())),
            (function, _) if function.contains(' ') => (format!("waits as it {function}"), None),
            (function, _) => (format!("waits in {function}"), None),
        }
    }

    fn pool_too_small(&self) -> Option<Hint> {
        let pools: Vec<_> =
            self.scene.calls.iter().filter(|call| self.number(call.receiver, "queued") > Some(0)).collect();
        let size = self
            .number(pools.first()?.receiver, "corePoolSize")
            .or(self.number(pools[0].receiver, "maximumPoolSize"))?;
        let is_worker = |call: &Call<'_>| call.caller > 0;
        let call = self
            .waiting()
            .filter(is_worker)
            .find(|call| is_barrier_wait(call) || call.function == "CountDownLatch.await")?;
        let needs = counts(self.scene.objects, call.receiver)
            .map_or("the tasks that are still queued".into(), |(parties, _)| format!("{parties} parties"));
        let advice = format!(
            "The pool has {size} thread{}, and each keeps its task while it waits on line {} for {needs}. Tasks in the queue \
             never start. Give the pool a thread for each task that must be there at once.",
            if size == 1 { "" } else { "s" },
            call.line
        );
        Some(Hint::new(Mistake::PoolTooSmall, advice))
    }

    fn pool_never_shut_down(&self) -> Option<Hint> {
        let needed: Vec<_> = self.waiting().filter(|call| !self.caller(*call).is_daemon).collect();
        let advice = "All the work is done, but the idle threads of a pool keep the program from ending. Call `shutdown` on the pool.";
        let is_idle = !needed.is_empty() && needed.iter().all(|call| call.function == LOOKS_FOR_A_TASK);
        is_idle.then(|| Hint::new(Mistake::PoolNeverShutDown, advice.into()))
    }

    /// Another thread has ended the first phase on its own, while the registrar has not yet arrived at all.
    fn registered_too_late(&self) -> Option<Hint> {
        let registrations = self.scene.calls.iter().copied().chain(self.waiting()).filter(is_registration);
        let (late, first) = registrations.take(MOST_WAITS_EXPLAINED).find_map(|late| {
            let earlier = || self.calls_on(late.receiver).filter(move |call| call.step < late.step && is_arrival(call));
            let has_advanced = self.number(late.receiver, "phase").is_some_and(|phase| phase != 0);
            let has_arrived = earlier().any(|call| call.caller == late.caller);
            Some((late, earlier().next().filter(|_| has_advanced && !has_arrived)?))
        })?;
        let advice = format!(
            "{} arrives on line {} before {} registers on line {}, so a phase can end without that party. Register all \
             parties before any thread starts, or keep one for the thread that registers them until it has done so.",
            self.caller(first).name,
            first.line,
            self.caller(late).name,
            late.line
        );
        Some(Hint::new(Mistake::RegisteredTooLate, advice))
    }

    fn party_never_leaves(&self) -> Option<Hint> {
        let call = self.waiting().find(is_barrier_wait)?;
        let (is_phaser, missing) = (call.function.starts_with("Phaser"), self.missing(call.receiver));
        let joiner = missing.iter().find(|it| it.next.is_some_and(|next| next.function == "Thread.join"));
        let advice = match (missing.iter().find(|it| !it.is_alive), joiner, is_phaser) {
            (Some(gone), _, true) => format!(
                "{} has ended without deregistering, so the phaser still waits for it. Let a party leave with `arriveAndDeregister`.",
                gone.name
            ),
            (Some(gone), _, false) => format!(
                "{} has ended, and too few threads are left to fill the barrier. Give it a party for each thread and let all \
                 await it equally often, or use a Phaser, which parties can leave.",
                gone.name
            ),
            (None, Some(joiner), true) => format!(
                "The phaser still counts a party while {} joins a thread that waits for it. If that party is its own, call \
                 `arriveAndDeregister` before the join.",
                joiner.name
            ),
            (None, _, true) if missing.is_empty() => {
                "The phaser counts a party that no thread stands for. Deregister each party whose thread is done, the one of the \
                 thread that made the phaser too."
                    .into()
            }
            _ => return None,
        };
        Some(Hint::new(Mistake::PartyNeverLeaves, advice))
    }

    fn lost_notify(&self) -> Option<Hint> {
        let advice = self.waiting().filter(|call| call.function == "Object.wait").take(MOST_WAITS_EXPLAINED).find_map(|wait| {
            let began = self.calls_on(wait.receiver).rev().find(|call| call.caller == wait.caller)?.step;
            let last = self.calls_on(wait.receiver).rev().find(|call| call.function.starts_with("Object.notify"))?;
            let (notifier, waiter) = (self.caller(last).name, self.caller(wait).name);
            match (last.step < began, last.function) {
                _ if last.caller == wait.caller => None,
                (true, _) => Some(format!(
                    "{notifier} notifies on line {} before {waiter} waits on line {}, and a notification is not kept. Set a \
                     field beside the notify, and wait in a loop while that is not set.",
                    last.line, wait.line
                )),
                (false, "Object.notify") => Some(format!(
                    "The `notify` on line {} wakes one waiter, and that need not be {waiter}. Use `notifyAll`.",
                    last.line
                )),
                _ => None,
            }
        })?;
        Some(Hint::new(Mistake::LostNotify, advice))
    }

    /// Both threads have used one barrier.
    fn barrier_too_few(&self, finding: &Finding) -> Option<Hint> {
        let [one, other] = &finding.marks[..] else { return None };
        let waits_of = |name: &str| {
            let calls = self.scene.calls.iter().copied().chain(self.waiting());
            calls.filter(|call| is_barrier_wait(call) && self.caller(*call).name == name).collect::<Vec<_>>()
        };
        let theirs = waits_of(&other.activity);
        let wait =
            waits_of(&one.activity).into_iter().find(|own| theirs.iter().any(|it| it.receiver == own.receiver))?;
        // An update that all parties make wants a lock, not a barrier.
        if one.span == other.span {
            return None;
        }
        let advice = format!(
            "{} and {} meet at the barrier on line {}, but no wait at it lies between these two accesses. A round that reads \
             what others write needs two: one after the reads, and one after the writes.",
            one.activity, other.activity, wait.line
        );
        Some(Hint::new(Mistake::BarrierTooFew, advice))
    }
}
