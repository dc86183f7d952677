//! Advice on common mistakes.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub mistake: Mistake,
    pub advice: String,
    /// The step that makes the mistake. The hint applies only if that step bears on the failure.
    pub step: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mistake {
    ClockHeldAtFinish,
    OppositeClockOrder,
    OppositeLockOrder,
    PlainWriteToGuard,
    MissingAdvance,
    EarlyResume,
    ReliesOnSleep,
    UnregisteredClock,
    MissingResume,
    MissingDrop,
    RegisteredTooLate,
    PartyNeverLeaves,
    PoolTooSmall,
    PoolNeverShutDown,
    LostNotify,
    BarrierTooFew,
}

impl Hint {
    pub fn new(mistake: Mistake, advice: String) -> Hint {
        Hint { mistake, advice, step: None }
    }

    pub fn opposite_lock_order() -> Hint {
        let advice = "Each activity of the cycle has taken something that another waits for. Choose one order for these \
                      locks or resources, and let every activity take them in that order.";
        Hint::new(Mistake::OppositeLockOrder, advice.into())
    }

    /// `remedy` says how the holder gets rid of the clock.
    pub fn clock_held_at_finish(holder: &str, clock: &str, child: &str, remedy: &str) -> Hint {
        let advice = format!(
            "{holder} still holds {clock} while its finish waits for {child}, which cannot leave its phase without \
             {holder}. {remedy}"
        );
        Hint::new(Mistake::ClockHeldAtFinish, advice)
    }
}
