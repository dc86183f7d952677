//! Which steps the search chooses the order of.
//!
//! The search starts with the coarsest grain that could be right. When an execution shows that it
//! is not, the machine asks for a refinement, and the search starts again.

use crate::x10::code::Site;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Refinement {
    /// There is a race on this field, or on the elements, of the objects made at a site. Every
    /// access to them becomes a choice.
    Racy { site: Site, field: Option<u16> },
    /// This static field's initialiser touches shared state, so it matters who runs it and when.
    ContendedStatic(u32),
    /// The program looks at the order in which a finish received exceptions.
    OrderedExceptions,
}

#[derive(Clone, Debug)]
pub struct Grain {
    /// Otherwise every visible step is a choice.
    pub merges: bool,
    pub refinements: BTreeSet<Refinement>,
}

impl Grain {
    pub const FINEST: Grain = Grain { merges: false, refinements: BTreeSet::new() };

    #[inline]
    pub fn has(&self, refinement: Refinement) -> bool {
        !self.merges || !self.refinements.is_empty() && self.refinements.contains(&refinement)
    }
}
