//! The switches behind `--reduce`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reductions {
    /// Run steps whose order cannot matter without interleaving them.
    pub merge: bool,
    /// Explore one order of independent steps.
    pub por: bool,
    /// Identify states that differ by a permutation of activities.
    pub symmetry: bool,
    /// Forget variables that are never read again.
    pub dead: bool,
    /// Store what states have in common once.
    pub compress: bool,
    /// Remember a step by the parts of the state that it read.
    pub cache: bool,
    /// Run one schedule of a stretch in which no two accesses conflict. The rest widen that.
    pub once: bool,
    /// Updates such as a sum or a maximum do not conflict.
    pub folds: bool,
    /// A stretch under a lock is like an atomic block.
    pub locks: bool,
    /// A guard that waits for a write comes after it.
    pub signals: bool,
    /// It does not matter which of several like workers takes a task.
    pub queues: bool,
    /// A poll or a compare-and-set that fails and is tried again might as well not have been made.
    pub retries: bool,
    /// A guard that waits for a count comes after the additions that it cannot do without.
    pub counters: bool,
    /// A location that guards wait for and then take is a lock.
    pub claims: bool,
}

impl Reductions {
    pub const ALL: Reductions = Reductions::uniform(true);
    pub const NONE: Reductions = Reductions::uniform(false);
    /// Those that apply to a [`Model`](super::Model), whose states have no parts to cache steps by.
    pub const NAMES_FOR_MODELS: [&str; 5] = ["merge", "por", "symmetry", "dead", "compress"];
    pub const NAMES: [&str; 14] = [
        "merge", "por", "symmetry", "dead", "compress", "cache", "once", "folds", "locks", "signals", "queues",
        "retries", "counters", "claims",
    ];

    const fn uniform(on: bool) -> Reductions {
        Reductions {
            merge: on,
            por: on,
            symmetry: on,
            dead: on,
            compress: on,
            cache: on,
            once: on,
            folds: on,
            locks: on,
            signals: on,
            queues: on,
            retries: on,
            counters: on,
            claims: on,
        }
    }

    pub fn without_leaps(self) -> Reductions {
        let Reductions { merge, por, symmetry, dead, compress, cache, .. } = self;
        Reductions { merge, por, symmetry, dead, compress, cache, ..Reductions::NONE }
    }
}

impl std::str::FromStr for Reductions {
    type Err = String;

    /// Reads `all`, `none` or a comma-separated list of names.
    fn from_str(list: &str) -> Result<Reductions, String> {
        let mut chosen = Reductions::NONE;
        for name in list.split(',').map(str::trim) {
            match name {
                "all" => chosen = Reductions::ALL,
                "none" => {}
                "merge" => chosen.merge = true,
                "por" => chosen.por = true,
                "symmetry" => chosen.symmetry = true,
                "dead" => chosen.dead = true,
                "compress" => chosen.compress = true,
                "cache" => chosen.cache = true,
                "once" => chosen.once = true,
                "folds" => chosen.folds = true,
                "locks" => chosen.locks = true,
                "signals" => chosen.signals = true,
                "queues" => chosen.queues = true,
                "retries" => chosen.retries = true,
                "counters" => chosen.counters = true,
                "claims" => chosen.claims = true,
                _ => {
                    let known = Reductions::NAMES.join(", ");
                    return Err(format!("no reduction is called `{name}`; use all, none or some of {known}"));
                }
            }
        }
        chosen.signals |= chosen.retries || chosen.counters || chosen.claims;
        chosen.once |= chosen.folds || chosen.locks || chosen.signals || chosen.queues;
        Ok(chosen)
    }
}
