//! Large shared parts as lists of pieces, so that states which differ in a few elements share the rest.
//!
//! The cuts follow from the bytes, as in "FastCDC: a Fast and Efficient Content-Defined Chunking Approach
//! for Data Deduplication". So equal parts get equal lists, and an element that grows moves few cuts.

use super::codec::{Reader, Writer};
use crate::search::Interner;
use fastcdc::v2020::FastCDC;
use std::borrow::Cow;
use std::sync::Arc;

const LONGEST_WHOLE_PART: usize = 4096;
/// The least, the usual and the greatest.
const LENGTHS_OF_A_PIECE: [usize; 3] = [256, 512, 2048];
/// A whole part starts with a truth value.
const START_OF_A_LIST: u8 = 2;

#[derive(Default)]
pub struct Pieces(Interner<Arc<[u8]>>);

impl Pieces {
    /// What is stored for a part. A list means nothing to another process.
    #[inline]
    pub fn shortened<'p>(&self, part: &'p [u8]) -> Cow<'p, [u8]> {
        if part.len() <= LONGEST_WHOLE_PART {
            return Cow::Borrowed(part);
        }
        let ([least, usual, greatest], mut list) = (LENGTHS_OF_A_PIECE, Writer { bytes: vec![START_OF_A_LIST] });
        for cut in FastCDC::new(part, least, usual, greatest) {
            let piece = &part[cut.offset..][..cut.length];
            list.number(self.0.intern(piece, || (piece.into(), ())));
        }
        Cow::Owned(list.bytes)
    }

    #[inline]
    pub fn whole<'p>(&self, stored: &'p [u8]) -> Cow<'p, [u8]> {
        let [START_OF_A_LIST, list @ ..] = stored else { return Cow::Borrowed(stored) };
        let (mut list, mut part) = (Reader(list), Vec::new());
        while !list.0.is_empty() {
            part.extend_from_slice(&self.0.get(list.number()).0);
        }
        Cow::Owned(part)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_come_back_and_share_what_they_have_in_common() {
        let varied = |at: u32| (at.wrapping_mul(at) >> 7) as u8;
        for mut part in [vec![0; 100_000], (0..100_000).map(varied).collect()] {
            let (pieces, mut lists) = (Pieces::default(), 0);
            for round in 1..=100 {
                part.insert(round * 977, 0xff);
                let stored = pieces.shortened(&part);
                assert_eq!((&*pieces.whole(&stored), &pieces.shortened(&part)), (&part[..], &stored));
                lists += stored.len();
            }
            let kept: usize = (0..pieces.0.count()).map(|id| pieces.0.get(id).0.len()).sum();
            assert!(lists + kept < 10 * part.len(), "{lists} and {kept}");
        }
    }
}
