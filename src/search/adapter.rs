//! Presents a [`Model`] to the search: a state is one word, the id of its serialised form.

use super::{
    Breadth, Budget, Expansion, Fault, Interner, Obstacle, PackedModel, Path, Portable, StateEdge, Successors, Table,
    from_bytes, run_lengths, to_bytes,
};
use crate::model::{Account, Counterexample, Model, Reached};
use crate::source::Diagnostic;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

pub struct Adapter<'a, M> {
    model: &'a M,
    /// What the model marks, which checkpoints and other processes must learn.
    reached: Option<&'a Reached>,
    states: Interner<Arc<[u8]>>,
}

impl<'a, M: Model> Adapter<'a, M> {
    pub fn new(model: &'a M, reached: Option<&'a Reached>) -> Self {
        Adapter { model, reached, states: Interner::default() }
    }

    fn intern(&self, state: &M::State, buffer: &mut Vec<u8>) -> u32 {
        buffer.clear();
        *buffer = postcard::to_extend(state, std::mem::take(buffer)).expect("a state can be serialised");
        self.import(Table::First, buffer)
    }

    fn successor(&self, state: &M::State, action: &M::Action) -> M::State {
        let mut next = self.model.apply(state, action);
        self.model.canonicalize(&mut next);
        next
    }
}

impl<M> Portable for Adapter<'_, M> {
    fn part_count(&self, table: Table) -> u32 {
        if table == Table::First { self.states.count() } else { 0 }
    }

    fn export(&self, _: Table, word: u32) -> Vec<u8> {
        self.states.get(word).0.to_vec()
    }

    fn import(&self, _: Table, part: &[u8]) -> u32 {
        self.states.intern(part, || (part.into(), ()))
    }

    fn content_hash(&self, _: Table, word: u32) -> u64 {
        FxBuildHasher.hash_one(&self.states.get(word).0)
    }

    fn notes(&self) -> Vec<u8> {
        to_bytes(&self.reached.map(Reached::marked).unwrap_or_default())
    }

    fn add_notes(&self, notes: &[u8]) -> bool {
        if let Some(reached) = self.reached {
            from_bytes::<Vec<usize>>(notes).into_iter().for_each(|number| reached.mark(number));
        }
        true
    }
}

impl<M: Model> Successors for Adapter<'_, M> {
    type Worker = Vec<u8>;

    const MUST_END: bool = false;

    fn worker(&self) -> Vec<u8> {
        Vec::new()
    }

    fn initial(&self) -> Vec<u32> {
        vec![self.intern(&self.start(), &mut Vec::new())]
    }

    fn expand(&self, buffer: &mut Vec<u8>, state: &[u32], breadth: Breadth, budget: &Budget, out: &mut Expansion) {
        let state = postcard::from_bytes(&self.states.get(state[0]).0).expect("a serialised state can be read back");
        let actions = self.model.actions(&state);
        out.faults.extend(self.model.findings(&state, &actions).iter().map(|finding| (Fault::of(finding), None)));
        out.obstacles.extend(self.model.beyond_bound(&state).map(|why| Obstacle::Bound(Diagnostic::new(why))));
        let ample = if breadth != Breadth::Full { self.model.ample(&state, &actions) } else { None };
        let ample = ample.filter(|chosen| !chosen.is_empty());
        for (index, action) in actions.iter().enumerate() {
            if budget.poll_in_round(index) {
                return;
            } else if ample.as_ref().is_some_and(|chosen| !chosen.contains(&index)) {
                out.is_partial = true;
            } else {
                let id = self.intern(&self.successor(&state, action), buffer);
                out.push(index as u32, |words| words.push(id));
            }
        }
    }
}

impl<M: Model> PackedModel for Adapter<'_, M> {
    type Cursor = M::State;

    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String> {
        let mut canonical = self.start();
        let mut plain = self.model.initial();
        let (mut trace, mut choices) = (Vec::new(), Vec::new());
        for &choice in &path.choices {
            if budget.overtime().overtime().poll() {
                return Ok(fault.untold());
            }
            let actions = self.model.actions(&canonical);
            let action =
                actions.get(choice as usize).ok_or("a state's actions depend on fields that are not serialised")?;
            let index = self.model.actions(&plain).iter().position(|offered| offered == action);
            choices.push(
                index.ok_or_else(|| format!("step {} is not enabled without reductions", trace.len() + 1))? as u32
            );
            trace.push(self.model.describe(&plain, action));
            plain = self.model.apply(&plain, action);
            canonical = self.successor(&canonical, action);
        }
        let findings = self.model.findings(&plain, &self.model.actions(&plain));
        let same_kind = findings.into_iter().filter(|finding| finding.kind == fault.kind);
        let finding =
            same_kind.min_by_key(|finding| Fault::of(finding) != *fault).ok_or("its last state shows no such fault")?;
        let schedule = run_lengths(&choices);
        Ok(Counterexample { finding, trace, loop_start: None, schedule, lead_in: None, account: Account::Whole })
    }

    fn start(&self) -> M::State {
        let mut state = self.model.initial();
        self.model.canonicalize(&mut state);
        state
    }

    fn follow(&self, state: &M::State, choice: u32, _: &Budget) -> (M::State, StateEdge) {
        let action = &self.model.actions(state)[choice as usize];
        let step = self.model.describe(state, action);
        (
            self.successor(state, action),
            StateEdge { action: format!("{}: {}", step.activity, step.action), span: step.span },
        )
    }

    fn summary(&self, _: &M::State) -> String {
        String::new()
    }
}
