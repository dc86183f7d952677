//! Where Ints and Longs behave as the integers that the kernel takes them for.
//!
//! Each result that could leave its type is noted, and bounded once the loops around it are known.
//! One that may overflow at a small size is not believed: extraction starts again with it unknown.
//! The others give a size up to which nothing overflows.

use crate::source::Span;
use crate::x10::prove::algebra::{Interval, Poly, Variable};
use crate::x10::prove::kernel::Headroom;
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Sizes are powers of ten, from a small one to one that no Long reaches.
const SMALL_EXPONENT: u32 = 3;
const ENDLESS_EXPONENT: u32 = 19;

/// An expression, and the place in the user's text that leads to it.
pub type Origin = (Span, Span);

#[derive(Default)]
pub struct Ranges {
    /// The width in bits of each parameter.
    parameters: Vec<u32>,
    /// An index is bounded in terms of earlier ones.
    indices: BTreeMap<Variable, Bounds>,
    /// Products, each with the width that it has to fit.
    results: BTreeMap<(Vec<Poly>, u32), FxHashSet<Origin>>,
}

struct Bounds {
    first: Option<Poly>,
    lasts: Vec<Poly>,
}

impl Ranges {
    pub fn new(parameters: Vec<u32>) -> Ranges {
        Ranges { parameters, ..Ranges::default() }
    }

    pub fn start(&mut self, index: Variable, first: Option<Poly>) {
        self.indices.insert(index, Bounds { first, lasts: Vec::new() });
    }

    /// The loop goes on only while each of the facts is at least zero.
    pub fn limit(&mut self, index: Variable, facts: &[Poly]) {
        let last = |fact: &Poly| {
            let slope = fact.slope(index)?.constant().filter(Signed::is_negative)?;
            Some(fact.with(index, &Poly::default()).floor(&-slope))
        };
        self.indices.entry(index).and_modify(|bounds| bounds.lasts.extend(facts.iter().filter_map(last)));
    }

    pub fn note(&mut self, factors: Vec<Poly>, bits: u32, origin: Origin) {
        self.results.entry((factors, bits)).or_default().insert(origin);
    }

    pub fn overflowing_at_small_sizes(&self) -> Vec<Origin> {
        self.overflowing(SMALL_EXPONENT)
    }

    /// `None` if nothing overflows at any size.
    pub fn headroom(&self) -> Option<Headroom> {
        let too_large = (SMALL_EXPONENT + 1..=ENDLESS_EXPONENT).find(|&it| !self.overflowing(it).is_empty())?;
        let mut open = FxHashSet::default();
        for (&index, Bounds { first, lasts }) in &self.indices {
            if lasts.is_empty() || first.iter().chain(lasts).any(|bound| bound.mentions(&|it| open.contains(&it))) {
                open.insert(index);
            }
        }
        let mut factors = self.results.keys().flat_map(|(factors, _)| factors);
        let has_unknown_lengths = factors.any(|factor| factor.mentions(&|it| open.contains(&it)));
        Some(Headroom { exponent: too_large - 1, has_unknown_lengths })
    }

    /// What may overflow when no parameter, and no unknown length, is above `10 ^ exponent`.
    fn overflowing(&self, exponent: u32) -> Vec<Origin> {
        let size = BigInt::from(10).pow(exponent);
        let mut known = FxHashMap::default();
        for (number, &bits) in self.parameters.iter().enumerate() {
            let most = Interval::signed(bits).most.min(size.clone());
            known.insert(Variable::Parameter(number), Interval { least: BigInt::default(), most });
        }
        for (&index, Bounds { first, lasts }) in &self.indices {
            // The test that ends a loop sees one more index.
            let end = lasts.iter().map(|last| bound(last, &known).most + 1).min();
            let range = match first.as_ref().map(|first| bound(first, &known)) {
                Some(Interval { least, most }) => Interval { least, most: end.unwrap_or(&most + &size).max(most) },
                None => Interval { most: end.unwrap_or(Interval::signed(64).most), ..Interval::signed(64) },
            };
            known.insert(index, range);
        }
        let overflows = |(factors, bits): &(Vec<Poly>, u32)| {
            let product = factors.iter().fold(Interval::point(1.into()), |it, factor| it.times(&bound(factor, &known)));
            !Interval::signed(*bits).contains(&product)
        };
        self.results.iter().filter(|(result, _)| overflows(result)).flat_map(|(_, origins)| origins).copied().collect()
    }
}

fn bound(poly: &Poly, known: &FxHashMap<Variable, Interval>) -> Interval {
    Interval::of(poly, &|it| known.get(&it).cloned().unwrap_or_else(|| Interval::signed(64)))
}
