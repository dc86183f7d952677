//! The typing of a phaser map (Figure 7): T-pm-cons and T-dif.
//!
//! T-dif asks for one phase difference for each pair of activities, whichever phaser they meet on.
//! Progress needs those differences to order the activities (Lemma 2), so this looks for an age for
//! each activity and a birth for each phaser with `local phase = age - birth`. `advance` puts a view
//! with an infinite bound ahead, so for those `≥` is enough.

use crate::calculi::phased::state::{INFINITE, State};
use smallvec::SmallVec;

pub fn check(state: &State) -> Result<(), &'static str> {
    if !t_pm_cons(state) {
        Err("a phaser has members on both sides of a finish (T-pm-cons)")
    } else if !t_dif(state) {
        Err("the phase differences on the phasers disagree (T-dif)")
    } else {
        Ok(())
    }
}

/// `dom P ⊆ Λ`: the members of a phaser belong to one state.
fn t_pm_cons(state: &State) -> bool {
    (0..state.barriers.len() as u32).all(|phaser| {
        let mut owners = state.members(phaser).map(|(member, _)| member.owner);
        let first = owners.next();
        owners.all(|owner| Some(owner) == first)
    })
}

/// These are difference constraints, which Bellman-Ford settles unless they have no solution.
fn t_dif(state: &State) -> bool {
    let mut births: SmallVec<[i64; 8]> = SmallVec::from_elem(0, state.barriers.len());
    (0..=births.len()).any(|_| {
        let mut is_settled = true;
        for activity in &state.activities {
            let ages = activity.views().map(|view| births[view.barrier as usize] + i64::from(view.phase));
            let Some(age) = ages.min() else { continue };
            for view in activity.views().filter(|view| view.bound != INFINITE) {
                let birth = age - i64::from(view.phase);
                is_settled &= std::mem::replace(&mut births[view.barrier as usize], birth) == birth;
            }
        }
        is_settled
    })
}
