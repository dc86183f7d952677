//! Sorted blocks as bytes. Each is written as its difference from the one before, in chunks that
//! can be read on their own.

use crate::search::state_set::{Block, Members, keys};

pub const BLOCKS_OF_A_CHUNK: usize = 16;
/// What the first block of a chunk differs from: roots are mostly ids of nodes.
const ORIGIN: [u32; 4] = [1 << 31, 1 << 31, 1 << 31, 0];
/// A mask with few bits is a byte for each. All but the last have this flag.
const MORE_BITS: u8 = 0x40;
/// Stands before the eight bytes of any other mask.
const WHOLE_MASK: u8 = 0x80;

#[derive(Default)]
pub struct Chunks {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Chunks {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Starts a new chunk.
    pub fn extend(&mut self, sorted: &[Members]) {
        for chunk in sorted.chunks(BLOCKS_OF_A_CHUNK) {
            let mut previous = ORIGIN;
            for &members @ (Block(words), _) in chunk {
                let difference = |at: usize| zigzag(words[at].wrapping_sub(previous[at]));
                let common = (0..3).find(|&at| words[at] != previous[at]).unwrap_or(3);
                self.write_number(difference(common) << 2 | common as u64);
                (common + 1..4).for_each(|at| self.write_number(difference(at)));
                self.write_mask(members);
                previous = words;
            }
            self.ends.push(self.bytes.len());
        }
    }

    fn write_number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn write_mask(&mut self, members @ (_, mask): Members) {
        if (1..8).contains(&mask.count_ones()) {
            let flag = |bit: u64| if mask >> 1 >= bit { MORE_BITS } else { 0 };
            self.bytes.extend(keys(members).map(|key| key.mask().trailing_zeros() as u8 | flag(key.mask())));
        } else {
            self.bytes.push(WHOLE_MASK);
            self.bytes.extend(mask.to_le_bytes());
        }
    }

    #[inline]
    pub fn read(&self, chunk: usize) -> impl Iterator<Item = Members> {
        let start = chunk.checked_sub(1).map_or(0, |before| self.ends[before]);
        Reader { bytes: &self.bytes[start..self.ends[chunk]], previous: ORIGIN }
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    previous: [u32; 4],
}

impl Reader<'_> {
    #[inline]
    fn byte(&mut self) -> u8 {
        let byte = self.bytes[0];
        self.bytes = &self.bytes[1..];
        byte
    }

    #[inline]
    fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.byte();
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    #[inline]
    fn mask(&mut self) -> u64 {
        let mut mask = 0;
        loop {
            let byte = self.byte();
            if byte == WHOLE_MASK {
                return u64::from_le_bytes(std::array::from_fn(|_| self.byte()));
            }
            mask |= 1 << (byte % MORE_BITS);
            if byte < MORE_BITS {
                return mask;
            }
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Members;

    #[inline]
    fn next(&mut self) -> Option<Members> {
        let header = (!self.bytes.is_empty()).then(|| self.number())?;
        let common = (header & 3) as usize;
        for at in common..4 {
            let difference = if at == common { header >> 2 } else { self.number() };
            self.previous[at] = self.previous[at].wrapping_add(unzigzag(difference as u32));
        }
        Some((Block(self.previous), self.mask()))
    }
}

fn zigzag(difference: u32) -> u64 {
    (difference << 1 ^ (difference as i32 >> 31) as u32).into()
}

fn unzigzag(number: u32) -> u32 {
    number >> 1 ^ (number & 1).wrapping_neg()
}
