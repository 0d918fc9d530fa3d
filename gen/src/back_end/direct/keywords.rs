//! Literals that a lexeme also matches. The scanner matches just the lexeme, and looks its text up in
//! a perfect hash table, which costs no branch per letter. Both ways the match is as long, and the
//! literal wins it.

use cfg5_gex::internal::PerfectHash;
use cfg5_gex::internal::tables::{Accept, Definition, Dfa, TerminalId, TerminalKind};
use rustc_hash::FxHashSet;

use crate::scanner::{Nfa, subset};

/// Fewer are cheaper to tell apart letter by letter.
const FEWEST: usize = 3;
const LONGEST: usize = 255;

pub struct Keywords {
    pub hash: PerfectHash,
    pub slots: Vec<Option<(TerminalId, String)>>,
    /// The lexemes that match a keyword.
    pub lexemes: FxHashSet<TerminalId>,
}

impl Keywords {
    /// The first eight bytes of `text`, little-endian.
    fn prefix(text: &str) -> u64 {
        text.bytes().take(8).rev().fold(0, |word, byte| word << 8 | u64::from(byte))
    }

    pub(super) fn find(grammar: &Definition, nfa: &Nfa) -> Option<Self> {
        (!grammar.is_contextual).then_some(())?;
        let literal = |terminal: TerminalId| match &grammar.terminals[terminal].kind {
            TerminalKind::Literal(text) => Some(text),
            _ => None,
        };
        let dfa =
            subset(nfa, |accept| !matches!(accept, Accept::Token(terminal) if literal(terminal).is_some()))?;
        let (mut keywords, mut lexemes, mut keys) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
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
        let hash = PerfectHash::find(&Vec::from_iter(keys)).filter(|_| keywords.len() >= FEWEST)?;
        let mut slots = vec![None; 1 << hash.bits];
        keywords
            .into_iter()
            .for_each(|(key, terminal, text)| slots[hash.slot(key)] = Some((terminal, text.clone())));
        Some(Self { hash, slots, lexemes })
    }
}
