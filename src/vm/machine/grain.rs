//! Which steps the search chooses the order of.
//!
//! The search starts with the coarsest grain that could be right. When an execution shows that it
//! is not, the machine asks for a refinement, and the search starts again.

use crate::vm::analysis::{Facts, Site};
use crate::vm::settings::Settings;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Refinement {
    /// There is a race on this field, or on the elements, of the objects made at a site. Every
    /// access to them becomes a choice.
    Racy { site: Site, field: Option<u16> },
    /// It may matter who runs this static field's initialiser, or when.
    ContendedStatic(u32),
    /// The program looks at the order in which a finish received exceptions.
    OrderedExceptions,
    /// A false guard had an effect, which may make another true without waking its activity. Every
    /// false guard sleeps.
    Sleepers,
    /// The order of the offers to the collecting finish at this site may matter. It is explored while
    /// the finish has had no more children than this, so that a small run of it spoils no large one.
    OrderedOffers { site: Site, children: u8 },
}

#[derive(Clone, Debug)]
pub struct Grain {
    /// Otherwise every visible step is a choice.
    pub merges: bool,
    pub refinements: BTreeSet<Refinement>,
}

impl Grain {
    pub const FINEST: Grain = Grain { merges: false, refinements: BTreeSet::new() };

    /// Whether an observed static field was ever initialised is part of an outcome, even if only a false guard read it.
    pub fn coarsest(facts: &Facts<'_>, Settings { reductions, watching, .. }: &Settings) -> Grain {
        let names = watching.variables();
        let statics = (0..).zip(&facts.program.statics).filter(|(_, field)| names.iter().any(|it| field.is_called(it)));
        let refinements = statics.map(|(id, _)| Refinement::ContendedStatic(id)).collect();
        Grain { merges: reductions.merge || reductions.por || reductions.once, refinements }
    }

    #[inline]
    pub fn has(&self, refinement: Refinement) -> bool {
        !self.merges || !self.refinements.is_empty() && self.refinements.contains(&refinement)
    }
}
