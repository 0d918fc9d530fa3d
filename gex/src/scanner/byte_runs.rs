//! Skips a run of bytes on which a scanner state loops, sixteen at a time where the processor can.

/// Bytes from `first` on, wrapping around after 255, so that "control or not ASCII" is one range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteRange {
    pub first: u8,
    pub count: u8,
}

impl ByteRange {
    /// The ranges of a set that lacks at least one byte, in order.
    pub fn of(contains: impl Fn(u8) -> bool) -> Vec<Self> {
        let starts = (0..=255u8).filter(|&byte| contains(byte) && !contains(byte.wrapping_sub(1)));
        let count =
            |first: u8| (0..255).take_while(|&offset| contains(first.wrapping_add(offset))).count() as u8;
        starts.map(|first| Self { first, count: count(first) }).collect()
    }

    #[inline]
    fn contains(self, byte: u8) -> bool {
        byte.wrapping_sub(self.first) < self.count
    }
}

const RANGES: usize = 4;

/// The largest few ranges of a loop. The scanner takes a byte from any other as a step of its own.
#[derive(Clone, Debug)]
#[repr(C, align(16))]
pub(super) struct Run {
    /// Adding the first to a byte moves a range to the lowest signed values, which lie below the second.
    vectors: [[[u8; 16]; 2]; RANGES],
    ranges: [ByteRange; RANGES],
}

impl Run {
    pub fn new(mut ranges: Vec<ByteRange>) -> Self {
        ranges.sort_by_key(|range| std::cmp::Reverse(range.count));
        let ranges = std::array::from_fn(|index| {
            ranges.get(index).copied().unwrap_or(ByteRange { first: 0, count: 0 })
        });
        Self {
            vectors: ranges.map(|range| [[0x80u8.wrapping_sub(range.first); 16], [range.count ^ 0x80; 16]]),
            ranges,
        }
    }

    /// `None` if it would have to leave a range out.
    pub fn exact(ranges: Vec<ByteRange>) -> Option<Self> {
        (ranges.len() <= RANGES).then(|| Self::new(ranges))
    }

    /// The first index from `at` on whose byte is not in the run.
    #[inline(always)]
    pub fn skip(&self, text: &[u8], mut at: usize) -> usize {
        while let Some(block) = text[at..].first_chunk() {
            let length = self.length_in(block);
            at += length;
            if length < block.len() {
                return at;
            }
        }
        at + self.portable_length(&text[at..])
    }

    #[inline(never)]
    fn portable_length(&self, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.ranges.iter().any(|range| range.contains(byte))).count()
    }

    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    #[inline(always)]
    pub fn length_in(&self, block: &[u8; 16]) -> usize {
        self.portable_length(block)
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    pub fn length_in(&self, block: &[u8; 16]) -> usize {
        use std::arch::x86_64::*;
        // SAFETY: the target has SSE2, and each load reads exactly the 16 bytes of its array.
        let inside = unsafe {
            let load = |bytes: &[u8; 16]| _mm_loadu_si128(bytes.as_ptr().cast());
            let test = |[bias, limit]: &[[u8; 16]; 2]| {
                _mm_cmpgt_epi8(load(limit), _mm_add_epi8(load(block), load(bias)))
            };
            let [a, b, c, d] = &self.vectors;
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(test(a), test(b)), _mm_or_si128(test(c), test(d))))
        };
        inside.trailing_ones() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vector_and_portable_code_stop_at_the_first_byte_outside() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let spans: Vec<_> =
                (0..random.usize(1..=RANGES)).map(|_| (random.u8(..), random.u8(1..60))).collect();
            let contains = |byte: u8| spans.iter().any(|&(first, count)| byte.wrapping_sub(first) < count);
            let inside: Vec<u8> = (0..=255).filter(|&byte| contains(byte)).collect();
            let byte = |random: &mut fastrand::Rng| {
                if random.u8(..20) == 0 { random.u8(..) } else { inside[random.usize(..inside.len())] }
            };
            let text: Vec<u8> = (0..random.usize(..70)).map(|_| byte(&mut random)).collect();
            let (run, expected) =
                (Run::new(ByteRange::of(contains)), text.iter().take_while(|&&byte| contains(byte)).count());
            assert_eq!((run.skip(&text, 0), run.portable_length(&text)), (expected, expected));
        }
    }
}
