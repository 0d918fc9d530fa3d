//! Names and keywords, matched as one run and one lookup rather than a branch per letter.
//!
//! This holds where the DFA is a tree of keywords around a state that loops on the characters of a name:
//! every state goes on with just those characters, so the token ends where they do.

use super::byte_runs::{ByteRange, Run};
use crate::tables::{Accept, Dfa, TerminalId};

const LONGEST: usize = 16;
/// Keywords that ignore letter case have too many spellings, and are left to the DFA.
const MOST_PREFIXES: usize = 3_000;
const MOST_CANDIDATES: usize = 32;
const MOST_BITS: u32 = 13;
const TRIES: usize = 500;

/// Sends each of some keys to a slot of its own.
#[derive(Clone, Copy, Debug)]
pub struct PerfectHash {
    /// Below 2 to the 62, so that its halves fit any language's signed integers.
    pub factor: u64,
    pub bits: u32,
}

impl PerfectHash {
    pub fn find(keys: &[u64]) -> Option<Self> {
        let mut factor = 1u64;
        // With fewer slots than this, keys collide too often for the search to be worth its time.
        let fewest_bits = (keys.len() * (keys.len() / 8).max(2)).next_power_of_two().ilog2().max(1);
        (fewest_bits..=MOST_BITS).flat_map(|bits| std::iter::repeat_n(bits, TRIES)).find_map(|bits| {
            factor = factor.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(2);
            let (hash, mut is_taken) = (Self { factor: factor >> 2 | 1, bits }, vec![false; 1 << bits]);
            keys.iter().all(|&key| !std::mem::replace(&mut is_taken[hash.slot(key)], true)).then_some(hash)
        })
    }

    #[inline(always)]
    pub fn slot(self, key: u64) -> usize {
        (key.wrapping_mul(self.factor) >> (64 - self.bits)) as usize
    }
}

#[derive(Debug)]
pub(super) struct Words {
    /// The bytes that start such a token.
    pub starts: Vec<u8>,
    run: Run,
    name: TerminalId,
    hash: PerfectHash,
    /// Each keyword's bytes, padded with zeros.
    slots: Vec<(u128, TerminalId)>,
}

#[inline(always)]
fn key(text: u128) -> u64 {
    (text as u64).wrapping_add(((text >> 64) as u64).rotate_left(29))
}

impl Words {
    /// Around the first state that accepts a token and loops on letters.
    pub fn find(dfa: &Dfa) -> Option<Self> {
        let loops =
            |&state: &usize| state != Dfa::DEAD && b"azAZ".iter().any(|&byte| dfa.next(state, byte) == state);
        (0..dfa.accepts.len()).filter(loops).take(MOST_CANDIDATES).find_map(|state| Self::around(dfa, state))
    }

    fn around(dfa: &Dfa, name_state: usize) -> Option<Self> {
        let Accept::Token(name) = dfa.accepts[name_state] else { return None };
        let is_inner = |byte: u8| byte.is_ascii() && dfa.next(name_state, byte) == name_state;
        let fits = |state| (0..128).all(|byte| (dfa.next(state, byte) != Dfa::DEAD) == is_inner(byte));
        let run = Run::exact(ByteRange::of(is_inner)).filter(|_| fits(name_state) && !is_inner(0))?;
        let (mut starts, mut keywords, mut prefixes) = (Vec::new(), Vec::new(), 0);
        for start in (0..128).filter(|&byte| is_inner(byte)) {
            let (mut pending, known) =
                (vec![(dfa.next(Dfa::START, start), u128::from(start), 1)], keywords.len());
            let is_tree = loop {
                let Some((state, text, length)) = pending.pop() else { break true };
                if state == name_state {
                    continue;
                }
                prefixes += 1;
                match dfa.accepts[state] {
                    _ if length == LONGEST || prefixes > MOST_PREFIXES || !fits(state) => break false,
                    Accept::Token(terminal) => {
                        keywords.extend((terminal != name).then_some((text, terminal)))
                    }
                    Accept::Nothing | Accept::Ignored | Accept::Opening => break false,
                }
                let longer =
                    |byte| (dfa.next(state, byte), text | u128::from(byte) << (8 * length), length + 1);
                pending.extend((0..128).filter(|&byte| is_inner(byte)).map(longer));
            };
            if is_tree { starts.push(start) } else { keywords.truncate(known) }
        }
        let keys: Vec<_> = keywords.iter().map(|&(text, _)| key(text)).collect();
        let hash = PerfectHash::find(&keys).filter(|_| !starts.is_empty() && prefixes <= MOST_PREFIXES)?;
        let mut slots = vec![(0, name); 1 << hash.bits];
        keywords.into_iter().for_each(|(text, terminal)| slots[hash.slot(key(text))] = (text, terminal));
        Some(Self { starts, run, name, hash, slots })
    }

    /// The terminal and end of the token at `start`, unless it is long, or ends at a character beyond ASCII.
    #[inline(always)]
    pub fn scan(&self, text: &[u8], start: usize) -> Option<(TerminalId, usize)> {
        let block = text[start..].first_chunk::<LONGEST>()?;
        let length = self.run.length_in(block);
        block.get(length).filter(|byte| byte.is_ascii())?;
        let word = u128::from_le_bytes(*block) & !(u128::MAX << (8 * length));
        let (keyword, terminal) = self.slots[self.hash.slot(key(word))];
        Some((if keyword == word { terminal } else { self.name }, start + length))
    }
}
