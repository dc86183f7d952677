//! mix.x10 for Stateright. Usage: mix N THREADS
use stateright::{Checker, Model, Property};
use std::hash::{Hash, Hasher};

const K: u8 = 6;
const A: u32 = 31;
const M: u32 = 1009;
const MAX_N: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
struct State {
    progress: [u8; MAX_N],
    x: u16,
}

/// One word, which is the fastest for Stateright's hasher.
impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mut bytes = [0; 8];
        bytes[..MAX_N].copy_from_slice(&self.progress);
        bytes[MAX_N..].copy_from_slice(&self.x.to_le_bytes());
        hasher.write_u64(u64::from_le_bytes(bytes));
    }
}

struct Mix {
    n: usize,
}

impl Model for Mix {
    type State = State;
    type Action = u8;

    fn init_states(&self) -> Vec<State> {
        vec![State { progress: [0; MAX_N], x: 0 }]
    }

    fn actions(&self, state: &State, actions: &mut Vec<u8>) {
        actions.extend((0..self.n as u8).filter(|&id| state.progress[id as usize] < K));
    }

    fn next_state(&self, state: &State, id: u8) -> Option<State> {
        let mut next = *state;
        next.x = ((state.x as u32 * A + id as u32 + 1) % M) as u16;
        next.progress[id as usize] += 1;
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("x in range at the end", |mix: &Mix, state: &State| {
            (state.x as u32) < M || state.progress[..mix.n].iter().any(|&k| k < K)
        })]
    }
}

fn main() {
    let numbers: Vec<usize> = std::env::args().skip(1).map(|word| word.parse().expect("a number")).collect();
    let [n @ 1..=MAX_N, threads] = numbers[..] else { panic!("usage: mix N THREADS, with N at most {MAX_N}") };
    // Depth first, which is faster here than Stateright's breadth-first search.
    let checker = Mix { n }.checker().threads(threads).spawn_dfs().join();
    println!("{} states, errors: {}", checker.unique_state_count(), checker.discoveries().len());
    // Freeing the set of states is not part of the search.
    std::process::exit(0);
}
