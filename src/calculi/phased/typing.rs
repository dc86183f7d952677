//! The type-and-effect systems of both papers, one function a rule. A function named after a clock
//! rule is also the phaser rule of the same shape.
//!
//! After a failed premise the checker goes on as if the mistake had been mended.

use super::Dialect;
use super::code::{Code, Granted, NodeId, Op, Operand, ROOT, Then, Value};
use super::complaint::{Complaint, Mend, Problem, Singleton};
use super::state::{Activity, INFINITE, Stage, State};
use super::term::Verb;
use crate::crosscheck::RuleCounts;
use crate::model::Rules;
use smallvec::SmallVec;

/// Which rules are in force.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    pub rules: Rules,
    /// A premise that need not hold.
    pub without: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Unit,
    Nat,
    Infinite,
    Barrier(Singleton),
}

/// An entry of `Γ`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub binder: NodeId,
    pub of_type: Type,
}

/// An element of `R`, with whether it is in `Q`; or an entry of `Φ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Held {
    pub singleton: Singleton,
    /// The node since which it has been resumed, or arrived at.
    pub arrived: Option<NodeId>,
    pub is_infinite: bool,
}

type Effect = SmallVec<[Held; 4]>;

/// What holds from one offset of the text on.
pub struct Snapshot {
    pub offset: u32,
    pub bindings: Vec<Binding>,
    pub held: Vec<Held>,
}

/// What checking a program leaves behind.
#[derive(Default)]
pub struct Derivation {
    pub complaints: Vec<Complaint>,
    pub uses: Option<RuleCounts>,
    pub snapshots: Option<Vec<Snapshot>>,
}

/// Checks a program, and fills those optional parts of `wanted` that are there.
pub fn check_program(code: &Code, switches: Switches, wanted: Derivation) -> Derivation {
    let mut checker = Checker { derivation: wanted, ..Checker::new(code, switches) };
    checker.term(ROOT);
    // Corollary 7 of the clocks paper allows any effect.
    if (code.dialect, switches.rules) != (Dialect::Clocks, Rules::Published) {
        checker.must_hold_only(&[], ROOT, "T-program.drops");
    }
    checker.derivation
}

/// T-act-set, or T-am-cons. The body of a `finish` is typed along with its owner.
pub fn check_activities(code: &Code, switches: Switches, state: &State) -> Result<(), String> {
    let is_typed_alone = |activity: &Activity| !activity.is_body || activity.owner.is_none();
    let mut alone = (0..state.activities.len()).filter(|&me| is_typed_alone(&state.activities[me]));
    alone.try_for_each(|me| t_act(code, switches, state, me).map(drop))
}

/// Types the rest of an activity's expression from the views that it really has. At a join this is
/// also T-join, or T-f-act.
fn t_act(code: &Code, switches: Switches, state: &State, me: usize) -> Result<Type, String> {
    let activity = &state.activities[me];
    let mut checker = Checker::new(code, switches);
    let binding = |&value| Binding { binder: ROOT, of_type: type_of(code, value) };
    checker.bindings.extend(activity.variables.iter().map(binding));
    checker.held.extend(activity.views().map(|view| Held {
        singleton: code.nodes.len() as u32 + view.barrier,
        arrived: state.has_arrived(view).then_some(ROOT),
        is_infinite: view.bound == INFINITE,
    }));
    let result = match activity.stage {
        Stage::Ended(value) => type_of(code, value),
        Stage::Collected => Type::Unit,
        Stage::Running => {
            let first = checker.resumed_at(activity.at);
            checker.rest(activity.at, first)
        }
        Stage::Joining => {
            let body = state.activities.iter().position(|other| other.is_body && other.owner == Some(me as u32));
            let joined = t_act(code, switches, state, body.ok_or("a finish has no body (T-join)")?)?;
            checker.rest(activity.at, code.dialect.pick(joined, Type::Unit))
        }
    };
    let premise = match (activity.is_body, activity.owner) {
        (false, _) => "T-async.drops",
        (true, Some(_)) => "T-finish.drops",
        (true, None) => "T-program.drops",
    };
    checker.must_hold_only(&[], ROOT, premise);
    match checker.derivation.complaints.first() {
        Some(complaint) => Err(format!("the rest of an activity breaks {}", complaint.premise)),
        None => Ok(result),
    }
}

fn type_of(code: &Code, value: Value) -> Type {
    match value {
        Value::Unit => Type::Unit,
        Value::Number(_) => Type::Nat,
        Value::Infinity => Type::Infinite,
        Value::Barrier(index) => Type::Barrier(code.nodes.len() as u32 + index),
        Value::Forgotten => Type::Barrier(Singleton::MAX),
    }
}

struct Checker<'a> {
    code: &'a Code,
    switches: Switches,
    bindings: SmallVec<[Binding; 8]>,
    held: Effect,
    /// Where the activity let go of a barrier, or was started without it. Only for messages.
    losses: SmallVec<[(Singleton, NodeId); 8]>,
    /// The `let`s whose scope has ended while their barrier was still held. Only for mending.
    outlived: SmallVec<[(Singleton, NodeId); 2]>,
    derivation: Derivation,
}

impl<'a> Checker<'a> {
    fn new(code: &'a Code, switches: Switches) -> Checker<'a> {
        let (bindings, held, losses, outlived, derivation) = Default::default();
        Checker { code, switches, bindings, held, losses, outlived, derivation }
    }

    fn term(&mut self, id: NodeId) -> Type {
        let node = &self.code[id];
        let mut result = Type::Unit;
        match node.op {
            Op::Let { bound, body } => return self.t_let(id, bound, body),
            Op::Sequence(ref items) => return items.clone().fold(Type::Unit, |_, item| self.term(item)),
            Op::Value(operand) => result = self.t_value(id, operand),
            Op::Make { bound } => result = self.t_make(id, bound),
            Op::Use(Verb::Arrive, operand) => self.t_resume(id, operand),
            Op::Use(Verb::Drop, operand) => self.t_drop(id, operand),
            Op::Use(Verb::Advance, operand) => self.t_advance(id, operand),
            Op::Await => self.t_next(id, self.pick(("T-next", "T-next.resumed"), ("T-await", "T-await.arrived"))),
            Op::Skip => self.t_next(id, ("T-skip", "T-skip.arrived")),
            Op::Async { ref grants, body } => self.t_async(id, grants, body),
            Op::Finish { body } => result = self.t_finish(id, body),
            Op::Call => self.count("T-call"),
            Op::Loop { ref start, body, .. } => self.t_loop(id, start.is_some(), body),
            Op::If { then, otherwise, .. } => result = self.t_if(id, then, otherwise),
        }
        if !node.is_implied {
            self.snapshot(node.place.span.end);
        }
        result
    }

    /// Types the node that a running activity is at. A loop's counter is in scope already.
    fn resumed_at(&mut self, id: NodeId) -> Type {
        self.bindings.truncate(self.code[id].depth as usize);
        self.term(id)
    }

    /// Types all that follows the node `id`, whose own type is `last`.
    fn rest(&mut self, mut id: NodeId, mut last: Type) -> Type {
        loop {
            id = match self.code[id].then {
                Then::End => return last,
                Then::Run(next) | Then::Repeat(next) => next,
                Then::Bind(body) => {
                    self.bindings.truncate(self.code[body].depth as usize - 1);
                    self.bindings.push(Binding { binder: ROOT, of_type: last });
                    body
                }
            };
            last = self.resumed_at(id);
        }
    }

    /// With T-var and T-wf-c: a variable of a barrier's type needs the barrier to be held.
    fn t_value(&mut self, id: NodeId, operand: Operand) -> Type {
        self.count(self.pick("T-value", "T-val"));
        let found = self.operand(operand);
        if matches!(found, Type::Barrier(_)) {
            self.held_position(id, operand, self.pick("T-value.held", "T-val.held"));
        }
        found
    }

    fn t_let(&mut self, id: NodeId, bound: NodeId, body: NodeId) -> Type {
        self.count("T-let");
        let of_type = self.term(bound);
        self.bindings.push(Binding { binder: id, of_type });
        self.snapshot(self.code[bound].place.span.end.min(self.code[body].place.span.start));
        let result = self.term(body);
        self.bindings.pop();
        if let Some(held) = self.held.iter().find(|held| Type::Barrier(held.singleton) == of_type) {
            self.outlived.push((held.singleton, id));
        }
        result
    }

    fn t_make(&mut self, id: NodeId, bound: Operand) -> Type {
        self.count(self.pick("T-make", "T-phaser"));
        let is_infinite = self.is_infinite(id, bound, "T-phaser.number");
        self.held.push(Held { singleton: id, arrived: None, is_infinite });
        Type::Barrier(id)
    }

    fn t_resume(&mut self, id: NodeId, operand: Operand) {
        self.count(self.pick("T-resume", "T-arrive"));
        let Some(position) = self.held_position(id, operand, self.pick("T-resume.held", "T-arrive.held")) else {
            return;
        };
        if let Some(since) = self.held[position].arrived.replace(id) {
            let problem = Problem::AlreadyArrived(self.held[position].singleton, since);
            self.complain(id, self.pick("T-resume.unresumed", "T-arrive.unarrived"), problem, None);
        }
    }

    fn t_drop(&mut self, id: NodeId, operand: Operand) {
        self.count("T-drop");
        if let Some(position) = self.held_position(id, operand, "T-drop.held") {
            self.losses.push((self.held.remove(position).singleton, id));
        }
    }

    /// Also T-await and T-skip.
    fn t_next(&mut self, id: NodeId, (rule, premise): (&'static str, &'static str)) {
        self.count(rule);
        if self.held.iter().any(|held| held.arrived.is_none()) && !self.is_waived(premise) {
            for Held { singleton, .. } in self.held.clone().into_iter().filter(|held| held.arrived.is_none()) {
                let mend = match self.name_of(singleton) {
                    Some(binder) => Mend::ArriveBefore { node: id, binder },
                    // Without a name it can only be dropped, where it last had one.
                    None => {
                        self.held.retain(|held| held.singleton != singleton);
                        self.mend_by_dropping(singleton, id)
                    }
                };
                self.complain(id, premise, Problem::NotArrived(singleton), Some(mend));
            }
        }
        self.held.iter_mut().for_each(|held| held.arrived = None);
    }

    fn t_advance(&mut self, id: NodeId, operand: Operand) {
        self.count("T-advance");
        let Some(position) = self.held_position(id, operand, "T-advance.held") else { return };
        let Held { singleton, arrived, is_infinite } = self.held[position];
        if !is_infinite {
            self.complain(id, "T-advance.infinite", Problem::FiniteBound(singleton), None);
        }
        if arrived.is_none() {
            let mend = self.name_of(singleton).map(|binder| Mend::ArriveBefore { node: id, binder });
            self.complain(id, "T-advance.arrived", Problem::NotArrived(singleton), mend);
        }
        self.held[position].arrived = None;
    }

    fn t_async(&mut self, id: NodeId, grants: &[Granted], body: NodeId) {
        self.count("T-async");
        let mut granted = self.t_clock_seq(id, grants);
        if self.is_waived("T-async.inherits") {
            granted.iter_mut().for_each(|held| held.arrived = None);
        }
        self.activity(id, body, granted, &[], "T-async.drops");
    }

    /// Also T-bound-cons.
    fn t_clock_seq(&mut self, id: NodeId, grants: &[Granted]) -> Effect {
        let mut granted = Effect::new();
        for grant in grants {
            self.count(self.pick("T-clock-seq", "T-bound-cons"));
            let is_infinite = self.is_infinite(id, grant.bound, "T-bound-cons.number");
            let position = self.held_position(id, grant.barrier, self.pick("T-clock-seq.held", "T-bound-cons.held"));
            let Type::Barrier(singleton) = self.operand(grant.barrier) else { continue };
            let own = position.map(|position| self.held[position]);
            if own.is_some_and(|own| own.is_infinite) && !is_infinite {
                self.complain(id, "T-bound-cons.infinite", Problem::TightenedBound(singleton), None);
            }
            if granted.iter().any(|held| held.singleton == singleton) {
                let premise = self.pick("T-clock-seq.distinct", "T-bound-cons.distinct");
                self.complain(id, premise, Problem::GrantedTwice(singleton), None);
            } else {
                granted.push(Held { singleton, arrived: own.and_then(|own| own.arrived), is_infinite });
            }
        }
        granted
    }

    fn t_finish(&mut self, id: NodeId, body: NodeId) -> Type {
        self.count("T-finish");
        let lent = if self.is_waived("T-finish.isolated") { self.held.clone() } else { Effect::new() };
        let result = self.activity(id, body, lent.clone(), &lent, "T-finish.drops");
        self.pick(result, Type::Unit)
    }

    fn t_loop(&mut self, id: NodeId, is_counted: bool, body: NodeId) {
        self.count("T-loop");
        let (before, premise) = (self.held.clone(), "T-loop.invariant");
        self.bindings.extend(is_counted.then_some(Binding { binder: id, of_type: Type::Nat }));
        self.snapshot(self.code[id].place.span.start + 1);
        self.term(body);
        self.must_hold_only(&before, body, premise);
        for &Held { singleton, arrived, .. } in &before {
            let now = self.find(singleton).map(|held| held.arrived.is_some());
            if now != Some(arrived.is_some()) {
                let binder = self.name_of(singleton).filter(|_| now == Some(false));
                let mend = binder.map(|binder| Mend::Append { node: body, verb: Verb::Arrive, binder });
                self.complain(id, premise, Problem::LoopChanges(singleton, now), mend);
            }
        }
        self.bindings.truncate(self.code[id].depth as usize);
        self.held = before;
    }

    fn t_if(&mut self, id: NodeId, then: NodeId, otherwise: NodeId) -> Type {
        self.count("T-if");
        let before = self.held.clone();
        self.snapshot(self.code[id].place.span.start + 1);
        let result = self.term(then);
        let first = std::mem::replace(&mut self.held, before);
        if self.term(otherwise) != result {
            self.complain(id, "T-if.type", Problem::BranchTypes, None);
        }
        let second = self.held.clone();
        for (branch, own, other) in [(then, &first, &second), (otherwise, &second, &first)] {
            for &Held { singleton, arrived, .. } in own {
                let mend = match other.iter().find(|held| held.singleton == singleton) {
                    None => Some(self.mend_by_dropping(singleton, branch)),
                    Some(held) if held.arrived.is_some() && arrived.is_none() => {
                        self.name_of(singleton).map(|binder| Mend::Append { node: branch, verb: Verb::Arrive, binder })
                    }
                    Some(_) => continue,
                };
                let is_held_in_both = other.iter().any(|held| held.singleton == singleton);
                self.complain(id, "T-if.effect", Problem::BranchEffects(singleton, is_held_in_both), mend);
            }
        }
        self.held.retain(|held| {
            let twin = first.iter().find(|twin| twin.singleton == held.singleton);
            held.arrived = held.arrived.or(twin.and_then(|twin| twin.arrived));
            twin.is_some()
        });
        result
    }

    /// Types the body of the `async` or `finish` `id`, which starts with `granted` and may end with `kept`.
    fn activity(&mut self, id: NodeId, body: NodeId, granted: Effect, kept: &[Held], premise: &'static str) -> Type {
        let parent = std::mem::replace(&mut self.held, granted);
        let (losses, outlived) = (self.losses.len(), self.outlived.len());
        self.losses.extend(parent.iter().map(|held| (held.singleton, id)));
        self.snapshot(self.code[id].place.span.start + 1);
        let result = self.term(body);
        self.must_hold_only(kept, body, premise);
        self.losses.truncate(losses);
        self.outlived.truncate(outlived);
        self.held = parent;
        result
    }

    fn must_hold_only(&mut self, allowed: &[Held], body: NodeId, premise: &'static str) {
        for position in 0..self.held.len() {
            let singleton = self.held[position].singleton;
            if !allowed.iter().any(|held| held.singleton == singleton) {
                let mend = self.mend_by_dropping(singleton, body);
                self.complain(body, premise, Problem::StillHeld(singleton), Some(mend));
            }
        }
    }

    fn held_position(&mut self, id: NodeId, operand: Operand, premise: &'static str) -> Option<usize> {
        let found = self.operand(operand);
        let position = self.held.iter().position(|held| Type::Barrier(held.singleton) == found);
        match (position, found) {
            (Some(_), _) => {}
            (None, Type::Barrier(singleton)) => {
                let loss = self.losses.iter().rfind(|(lost, _)| *lost == singleton).map(|&(_, node)| node);
                self.complain(id, premise, Problem::NotHeld(singleton, loss), None);
            }
            (None, _) => self.complain(id, premise, Problem::NotABarrier, None),
        }
        position
    }

    fn is_infinite(&mut self, id: NodeId, bound: Operand, premise: &'static str) -> bool {
        let found = self.operand(bound);
        if !matches!(found, Type::Nat | Type::Infinite) {
            self.complain(id, premise, Problem::NotABound, None);
        }
        found == Type::Infinite
    }

    fn operand(&self, operand: Operand) -> Type {
        match operand {
            Operand::Constant(value) => type_of(self.code, value),
            Operand::Variable(slot) => self.bindings[slot as usize].of_type,
        }
    }

    fn find(&self, singleton: Singleton) -> Option<&Held> {
        self.held.iter().find(|held| held.singleton == singleton)
    }

    /// The binder of a variable by which the source could name the barrier here.
    fn name_of(&self, singleton: Singleton) -> Option<NodeId> {
        let name = |binding: &Binding| &self.code[binding.binder].name;
        let is_visible = |&(slot, binding): &(usize, &Binding)| {
            !name(binding).is_empty() && !self.bindings[slot + 1..].iter().any(|inner| name(inner) == name(binding))
        };
        let candidates = self.bindings.iter().enumerate().filter(|(_, it)| it.of_type == Type::Barrier(singleton));
        candidates.rev().find(is_visible).map(|(_, binding)| binding.binder)
    }

    /// Drops the barrier at the end of `body`, or else at the last point where it has a name.
    fn mend_by_dropping(&self, singleton: Singleton, body: NodeId) -> Mend {
        let last_scope = self.outlived.iter().rfind(|(named, _)| *named == singleton);
        match (self.name_of(singleton), last_scope) {
            (Some(binder), _) => Mend::Append { node: body, verb: Verb::Drop, binder },
            (None, Some(&(_, binder))) => {
                Mend::Append { node: self.code[binder].op.children().end - 1, verb: Verb::Drop, binder }
            }
            (None, None) => Mend::DropAtOnce { site: singleton },
        }
    }

    fn complain(&mut self, node: NodeId, premise: &'static str, problem: Problem, mend: Option<Mend>) {
        if !self.is_waived(premise) {
            self.derivation.complaints.push(Complaint { node, premise, problem, mend });
        }
    }

    fn is_waived(&self, premise: &str) -> bool {
        self.switches.without == Some(premise)
    }

    fn count(&mut self, rule: &'static str) {
        if let Some(uses) = &mut self.derivation.uses {
            uses.count(rule);
        }
    }

    fn snapshot(&mut self, offset: u32) {
        if let Some(snapshots) = &mut self.derivation.snapshots {
            snapshots.push(Snapshot { offset, bindings: self.bindings.to_vec(), held: self.held.to_vec() });
        }
    }

    fn pick<T>(&self, for_clocks: T, for_phasers: T) -> T {
        self.code.dialect.pick(for_clocks, for_phasers)
    }
}
