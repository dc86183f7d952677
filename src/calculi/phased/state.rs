//! Run-time states. The papers keep a set of activities in each clock or phaser; here each activity
//! records which of those sets it is in, so that activities have no names to permute.

use super::code::{Code, NodeId, Op, Operand, ROOT, Then, Value};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

pub const INFINITE: u32 = u32::MAX;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct State {
    pub activities: Vec<Activity>,
    pub barriers: SmallVec<[Barrier; 4]>,
    /// The number of activities started since the first.
    #[serde(skip)]
    started: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Barrier {
    /// The node that made it.
    pub site: NodeId,
    /// The global phase of a clock. A phaser has only its members' phases, and keeps this at zero.
    pub phase: u32,
    /// The clock was removed from the heap.
    pub is_freed: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Activity {
    /// The node that it runs next, or ran last.
    pub at: NodeId,
    pub stage: Stage,
    /// The activity whose `finish` waits for this one.
    pub owner: Option<u32>,
    /// It runs the body of that `finish`, or the program, and not that of an `async`.
    pub is_body: bool,
    pub variables: SmallVec<[Value; 4]>,
    /// In the order of their barriers.
    pub ties: SmallVec<[Tie; 3]>,
    /// Its number in the order of starting.
    #[serde(skip)]
    pub name: u32,
}

impl Clone for Activity {
    /// `SmallVec`'s own `clone` goes element by element, and states are cloned at every step.
    fn clone(&self) -> Activity {
        Activity { variables: SmallVec::from_slice(&self.variables), ties: SmallVec::from_slice(&self.ties), ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    Running,
    /// It waits for the `finish` that it is at.
    Joining,
    Ended(Value),
    /// Its `finish` is over. The published clock rules can leave its name in a clock even so.
    Collected,
}

/// How one activity stands to one barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Tie {
    pub barrier: u32,
    /// The local phase.
    pub phase: u32,
    /// How many phases it may be ahead of the slowest member of a phaser.
    pub bound: u32,
    /// It has a local view: the clock is in `dom V`, or the phaser in `dom B`.
    pub has_view: bool,
    /// It is in the clock's `R`. Only the published clock rules let this differ from `has_view`.
    pub is_registered: bool,
    /// It is in the clock's `Q`, or its status on the phaser is `ar`.
    pub is_arrived: bool,
}

impl Tie {
    pub fn value(&self) -> Value {
        Value::Barrier(self.barrier)
    }
}

impl State {
    pub fn load(code: &Code) -> State {
        let mut state = State { activities: Vec::new(), barriers: SmallVec::new(), started: 0 };
        state.activities.push(Activity::starting(code, ROOT, SmallVec::new()));
        state
    }

    /// Adds a barrier whose only member is `maker`.
    pub fn make(&mut self, maker: usize, bound: u32) -> Value {
        let (barrier, maker) = (self.barriers.len() as u32, &mut self.activities[maker]);
        self.barriers.push(Barrier { site: maker.at, phase: 0, is_freed: false });
        maker.ties.push(Tie { barrier, phase: 0, bound, has_view: true, is_registered: true, is_arrived: false });
        Value::Barrier(barrier)
    }

    /// Adds the activity that runs the body of the `async` or `finish` that `parent` is at.
    pub fn start(&mut self, code: &Code, parent: usize, mut ties: SmallVec<[Tie; 3]>) {
        ties.sort_unstable();
        ties.dedup();
        self.started += 1;
        let Activity { at, owner, ref variables, .. } = self.activities[parent];
        let is_body = matches!(code[at].op, Op::Finish { .. });
        let owner = if is_body { Some(parent as u32) } else { owner };
        let child = Activity::starting(code, code[at].op.children().start, SmallVec::from_slice(variables));
        self.activities.push(Activity { owner, is_body, ties, name: self.started, ..child });
    }

    pub fn next_name(&self) -> u32 {
        self.started + 1
    }

    pub fn set_next_name(&mut self, name: u32) {
        self.started = name - 1;
    }

    pub fn barrier(&self, tie: &Tie) -> &Barrier {
        &self.barriers[tie.barrier as usize]
    }

    /// Every activity's tie to `barrier`.
    pub fn members(&self, barrier: u32) -> impl Iterator<Item = (&Activity, &Tie)> {
        self.activities.iter().filter_map(move |activity| Some((activity, activity.tie(barrier)?)))
    }

    /// The activities that the `finish` of `owner` waits for.
    pub fn governed(&self, owner: usize) -> impl Iterator<Item = &Activity> {
        self.activities.iter().filter(move |activity| activity.owner == Some(owner as u32))
    }

    /// Ends the `finish` of `owner`, and gives the value of its body.
    pub fn collect(&mut self, owner: usize) -> Value {
        let mut result = Value::Unit;
        for activity in self.activities.iter_mut().filter(|activity| activity.owner == Some(owner as u32)) {
            if let (true, Stage::Ended(value)) = (activity.is_body, activity.stage) {
                result = value;
            }
            (activity.stage, activity.owner) = (Stage::Collected, None);
        }
        result
    }

    /// Whether the holder of `tie` is done with its phase. A clock forgets who resumed it when it
    /// moves on, but those who did are then a phase behind.
    pub fn has_arrived(&self, tie: &Tie) -> bool {
        tie.is_arrived || tie.phase < self.barrier(tie).phase
    }
}

impl Activity {
    fn starting(code: &Code, at: NodeId, variables: SmallVec<[Value; 4]>) -> Activity {
        let mut activity = Activity {
            at,
            stage: Stage::Running,
            owner: None,
            is_body: true,
            variables,
            ties: SmallVec::new(),
            name: 0,
        };
        activity.enter(code, at);
        activity
    }

    pub fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Constant(value) => value,
            Operand::Variable(slot) => self.variables[slot as usize],
        }
    }

    pub fn tie(&self, barrier: u32) -> Option<&Tie> {
        self.ties.iter().find(|tie| tie.barrier == barrier)
    }

    pub fn views(&self) -> impl Iterator<Item = &Tie> {
        self.ties.iter().filter(|tie| tie.has_view)
    }

    /// Its view of `value`, if that is a barrier that it holds.
    pub fn view(&self, value: Value) -> Option<&Tie> {
        self.views().find(|tie| tie.value() == value)
    }

    /// For a rule whose premises say that it holds `value`.
    pub fn view_mut(&mut self, value: Value) -> &mut Tie {
        self.ties.iter_mut().find(|tie| tie.value() == value).expect("the rule is enabled")
    }

    /// It has a value and holds nothing.
    pub fn is_halted(&self) -> bool {
        matches!(self.stage, Stage::Ended(_) | Stage::Collected) && self.views().next().is_none()
    }

    /// Moves to the first step of the node `id`.
    pub fn enter(&mut self, code: &Code, mut id: NodeId) {
        self.variables.truncate(code[id].depth as usize);
        loop {
            let node = &code[id];
            self.at = id;
            match &node.op {
                Op::Let { .. } | Op::Sequence(_) => id = node.op.children().start,
                Op::Loop { start: Some(start), .. } => {
                    return self.variables.push(Value::Number(start.evaluate(&self.variables)));
                }
                // A value takes a step only to be bound to a variable.
                Op::Value(operand) => match node.then {
                    Then::Bind(_) => return,
                    Then::Run(next) => {
                        id = next;
                        self.variables.truncate(code[id].depth as usize);
                    }
                    Then::Repeat(_) | Then::End => return self.proceed(code, self.value(*operand)),
                },
                _ => return,
            }
        }
    }

    /// Goes on from the node that it is at, whose value is `value`.
    pub fn proceed(&mut self, code: &Code, value: Value) {
        self.stage = Stage::Running;
        match code[self.at].then {
            Then::Bind(body) => {
                self.variables.truncate(code[body].depth as usize - 1);
                self.variables.push(value);
                self.enter(code, body);
            }
            Then::Run(next) => self.enter(code, next),
            Then::Repeat(head) => {
                let is_counted = matches!(code[head].op, Op::Loop { start: Some(_), .. });
                self.at = head;
                self.variables.truncate(code[head].depth as usize + usize::from(is_counted));
                if let (true, Some(Value::Number(counter))) = (is_counted, self.variables.last_mut()) {
                    *counter = counter.saturating_add(1);
                }
            }
            Then::End => {
                self.stage = Stage::Ended(if self.is_body { value } else { Value::Unit });
                self.variables.clear();
            }
        }
    }
}
