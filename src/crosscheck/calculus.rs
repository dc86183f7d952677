//! What a language offers to the cross-check.

use super::Examination;
use crate::model::Model;
use crate::search::Options;
use crate::source::{Diagnostic, FileId, SourceMap};
use std::ops::ControlFlow;

/// The same numbers on every platform and in every release.
pub type Random = rand_chacha::ChaCha8Rng;

/// A language with a type system. A value fixes the rule set, the dropped premise and the like.
/// Every method must be deterministic.
pub trait Calculus: Sync {
    /// A syntax tree.
    type Program: Clone + Send + Sync;

    fn vocabulary(&self) -> Vocabulary;

    fn parse(&self, sources: &SourceMap, file: FileId) -> Result<Self::Program, Vec<Diagnostic>>;

    /// Text that `parse` reads back. Random programs that print alike count once, so a generator
    /// should choose its names canonically.
    fn print(&self, program: &Self::Program) -> String;

    /// The measure of `enumerate`, and of which example is the smallest.
    fn size(&self, program: &Self::Program) -> usize;

    /// Visits every program of exactly this size, once up to renaming, until `visit` breaks.
    fn enumerate(&self, size: usize, visit: &mut dyn FnMut(Self::Program) -> ControlFlow<()>) -> ControlFlow<()>;

    /// A program built by following the typing rules.
    fn random(&self, random: &mut Random) -> Self::Program;

    /// `program` with a small mistake, which may turn out harmless.
    fn near_miss(&self, program: &Self::Program, random: &mut Random) -> Self::Program;

    /// Simpler variants, the boldest first. They need not be valid, but there must be no endless
    /// chain of them.
    fn shrink(&self, program: &Self::Program) -> Vec<Self::Program>;

    /// Type-checks `program` and explores it, usually by [`super::examine`].
    /// Fails if it is not a valid program.
    fn examine(&self, program: &Self::Program, options: &Options) -> Result<Examination, Vec<Diagnostic>>;
}

/// The names in a calculus.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    /// The name for `--lang`, which is also the extension of its files.
    pub language: &'static str,
    /// What `--without` accepts.
    pub premises: &'static [&'static str],
    pub typing_rules: &'static [&'static str],
    pub reduction_rules: &'static [&'static str],
    /// Whether its states are looked at, as those of an [`Audited`] model are. If not, preservation
    /// is not checked and waiting is not counted.
    pub is_audited: bool,
}

/// A model whose run-time states have a typing.
pub trait Audited: Model {
    /// Why `state` is not typable or not well formed. A dropped premise is dropped here too.
    fn type_state(&self, state: &Self::State) -> Result<(), String>;

    /// The name of the reduction rule behind `action`.
    fn rule(&self, state: &Self::State, action: &Self::Action) -> &'static str;

    /// Whether one activity has to wait for another in `state`, at a barrier or a lock.
    fn synchronises(&self, state: &Self::State) -> bool;
}

/// How often each rule was used.
#[derive(Clone, Debug, Default)]
pub struct RuleCounts(Vec<(&'static str, u64)>);

impl RuleCounts {
    pub fn count(&mut self, rule: &'static str) {
        self.add(rule, 1);
    }

    pub fn get(&self, rule: &str) -> u64 {
        self.0.iter().find(|(name, _)| *name == rule).map_or(0, |&(_, uses)| uses)
    }

    pub(super) fn merge(&mut self, other: &RuleCounts) {
        other.0.iter().for_each(|&(rule, uses)| self.add(rule, uses));
    }

    fn add(&mut self, rule: &'static str, uses: u64) {
        match self.0.iter_mut().find(|(name, _)| *name == rule) {
            Some((_, total)) => *total += uses,
            None => self.0.push((rule, uses)),
        }
    }
}
