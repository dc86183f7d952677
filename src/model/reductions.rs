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
    /// Run one schedule of a stretch in which no two accesses conflict. The next four widen that.
    pub once: bool,
    /// Updates such as a sum or a maximum do not conflict.
    pub folds: bool,
    /// A stretch under a lock is like an atomic block.
    pub locks: bool,
    /// A guard that waits for a write comes after it.
    pub signals: bool,
    /// It does not matter which of several like workers takes a task.
    pub queues: bool,
}

impl Reductions {
    pub const ALL: Reductions = Reductions::uniform(true);
    pub const NONE: Reductions = Reductions::uniform(false);
    /// Those that apply to a [`Model`](super::Model), whose states have no parts to cache steps by.
    pub const NAMES_FOR_MODELS: [&str; 5] = ["merge", "por", "symmetry", "dead", "compress"];
    pub const NAMES: [&str; 11] =
        ["merge", "por", "symmetry", "dead", "compress", "cache", "once", "folds", "locks", "signals", "queues"];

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
        }
    }

    pub fn without_leaps(self) -> Reductions {
        Reductions { once: false, folds: false, locks: false, signals: false, queues: false, ..self }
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
                _ => {
                    let known = Reductions::NAMES.join(", ");
                    return Err(format!("no reduction is called `{name}`; use all, none or some of {known}"));
                }
            }
        }
        chosen.once |= chosen.folds || chosen.locks || chosen.signals || chosen.queues;
        Ok(chosen)
    }
}
