//! Literals that a lexeme also matches. The scanner matches just the lexeme, and looks its text up in
//! a perfect hash table, which costs no branch per letter. Both ways the match is as long, and the
//! literal wins it.

use std::collections::HashSet;

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, TerminalId, TerminalKind};

use crate::scanner::{Nfa, subset};

/// Fewer are cheaper to tell apart letter by letter.
const FEWEST: usize = 3;
const LONGEST: usize = 255;
const MOST_BITS: u32 = 13;
const TRIES: usize = 2_000;

pub struct Keywords {
    /// Below 2 to the 62, so that its halves fit any target's signed integers.
    pub multiplier: u64,
    pub bits: u32,
    pub slots: Vec<Option<(TerminalId, String)>>,
    /// The lexemes that match a keyword.
    pub lexemes: HashSet<TerminalId>,
}

impl Keywords {
    /// The first eight bytes of `text`, little-endian.
    fn prefix(text: &str) -> u64 {
        text.bytes().take(8).rev().fold(0, |word, byte| word << 8 | u64::from(byte))
    }

    pub(super) fn find(grammar: &Definition, nfa: &Nfa) -> Option<Self> {
        let literal = |terminal: TerminalId| match &grammar.terminals[terminal].kind {
            TerminalKind::Literal(text) => Some(text),
            _ => None,
        };
        let dfa =
            subset(nfa, |accept| !matches!(accept, Accept::Token(terminal) if literal(terminal).is_some()))?;
        let (mut keywords, mut lexemes, mut keys) = (Vec::new(), HashSet::new(), HashSet::new());
        for (terminal, text) in
            grammar.terminal_ids().filter_map(|terminal| Some((terminal, literal(terminal)?)))
        {
            let key = Self::prefix(text).wrapping_add(text.len() as u64);
            if let Accept::Token(lexeme) =
                dfa.accepts[text.bytes().fold(Dfa::START, |state, byte| dfa.next(state, byte))]
                && text.len() <= LONGEST
                && keys.insert(key)
            {
                keywords.push((key, terminal, text));
                lexemes.insert(lexeme);
            }
        }
        let mut random = fastrand::Rng::with_seed(0);
        let sizes = (keywords.len().checked_sub(FEWEST)? + FEWEST).ilog2() + 1..=MOST_BITS;
        sizes.flat_map(|bits| std::iter::repeat_n(bits, TRIES)).find_map(|bits| {
            let multiplier = random.u64(..1 << 62) | 1;
            let slot = |key: u64| (key.wrapping_mul(multiplier) >> (64 - bits)) as usize;
            let mut is_taken = vec![false; 1 << bits];
            keywords.iter().all(|&(key, ..)| !std::mem::replace(&mut is_taken[slot(key)], true)).then(|| {
                let mut slots = vec![None; 1 << bits];
                keywords
                    .iter()
                    .for_each(|&(key, terminal, text)| slots[slot(key)] = Some((terminal, text.clone())));
                Self { multiplier, bits, slots, lexemes: lexemes.clone() }
            })
        })
    }
}
