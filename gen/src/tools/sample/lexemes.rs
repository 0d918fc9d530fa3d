//! Random text for a series of terminals, by walks through the scanner.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{Accept, Dfa, Tables, TerminalId, TerminalKind};
use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::scanner::links::Links;
use crate::scanner::samples::Samples;

/// A lexeme wanders for up to this many bytes before it heads for its end.
const WANDERING: u32 = 8;
/// How often a lexeme is drawn again because it would run into the next token.
const REDRAWS: usize = 20;

pub struct Lexemes<'a> {
    tables: &'a Tables,
    samples: Samples,
    /// To the states that lead to each state.
    sources: Links,
    /// For each lexeme written so far, how far each state is from accepting it.
    distances: FxHashMap<TerminalId, Vec<Option<u32>>>,
}

impl<'a> Lexemes<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let dfa = &tables.scanner;
        Self {
            tables,
            samples: Samples::new(dfa),
            sources: Links::onward(dfa).reversed(),
            distances: FxHashMap::default(),
        }
    }

    /// False for the end of input, and for a terminal that can never win.
    pub fn can_write(&self, terminal: TerminalId) -> bool {
        self.samples.text(Accept::Token(terminal)).is_some()
    }

    /// Tokens are set apart by a space if the grammar ignores one; by other ignored text only if they must be.
    pub fn text(&mut self, word: &[TerminalId], random: &mut Rng) -> Option<Vec<u8>> {
        let ignored = self.samples.text(Accept::Ignored).unwrap_or_default().to_owned();
        let separators = if ignored == " " { [" ", ""] } else { ["", &ignored] };
        // From right to left, so that each token can be checked against all that follows it.
        let mut text = VecDeque::new();
        let (grammar, mut next_is_verbatim) = (&self.tables.grammar, false);
        for &terminal in word.iter().rev() {
            let is_verbatim = grammar.terminals[terminal].verbatim;
            let is_tight = std::mem::replace(&mut next_is_verbatim, is_verbatim) || is_verbatim;
            let piece = (0..REDRAWS).find_map(|_| {
                let token = self.token(terminal, random)?;
                let separator = if text.is_empty() || is_tight {
                    ""
                } else if !self.tables.scanner.patterns.is_empty() {
                    // Only the parser can tell what such a scanner does, and it has the last word.
                    separators[0]
                } else {
                    *separators.iter().find(|between| self.stands_alone(&token, between, &text))?
                };
                Some([&token, separator.as_bytes()].concat())
            })?;
            piece.into_iter().rev().for_each(|byte| text.push_front(byte));
        }
        Some(text.into())
    }

    /// Whether the scanner would end `token` and `separator` where they do.
    fn stands_alone(&self, token: &[u8], separator: &str, rest: &VecDeque<u8>) -> bool {
        let dfa = &self.tables.scanner;
        let longest = |start: &[u8], more: &[u8]| {
            let states = start.iter().chain(more).chain(rest).scan(Dfa::START, |state, &byte| {
                *state = dfa.next(*state, byte);
                Some(*state).filter(|&state| state != Dfa::DEAD)
            });
            states
                .zip(1..)
                .filter(|&(state, _)| dfa.accepts[state] != Accept::Nothing)
                .last()
                .map(|(_, length)| length)
        };
        longest(token, separator.as_bytes()) == Some(token.len())
            && (separator.is_empty() || longest(separator.as_bytes(), &[]) == Some(separator.len()))
    }

    fn token(&mut self, terminal: TerminalId, random: &mut Rng) -> Option<Vec<u8>> {
        if let TerminalKind::Literal(text) = &self.tables.grammar.terminals[terminal].kind {
            return Some(text.clone().into());
        }
        let dfa = &self.tables.scanner;
        let distances =
            self.distances.entry(terminal).or_insert_with(|| distances(dfa, &self.sources, terminal));
        let lone = dfa.patterns.iter().find(|pattern| pattern.accept == Accept::Token(terminal));
        let (mut state, mut text) = (lone.map_or(Dfa::START, |pattern| pattern.start as usize), Vec::new());
        let length = random.u32(1..=WANDERING) as usize;
        loop {
            let is_closing = text.len() >= length;
            let here = distances[state]?;
            let weight = |byte| match distances[dfa.next(state, byte)] {
                Some(distance) if !is_closing || distance < here => readability(byte),
                _ => 0,
            };
            let total: u32 = (0..=255).map(weight).sum();
            if total == 0 {
                if let Some(closing) = lone.and_then(|pattern| pattern.closing.as_ref()) {
                    let closer = closing.text(&text);
                    text.extend((1..length).map(|_| random.u8(b'a'..=b'z')).chain(closer));
                }
                return Some(text);
            }
            let mut drawn = random.u32(..total);
            let byte =
                (0..=255).find(|&byte| drawn.checked_sub(weight(byte)).map(|rest| drawn = rest).is_none())?;
            text.push(byte);
            state = dfa.next(state, byte);
        }
    }
}

/// How likely a byte is to be drawn. Control characters are a last resort.
fn readability(byte: u8) -> u32 {
    match byte {
        b'a'..=b'z' | b'0'..=b'9' => 1_000_000,
        b'A'..=b'Z' | b' ' => 300_000,
        b'!'..=b'~' => 100_000,
        // Accented Latin letters start with this.
        0xc3 => 300_000,
        0x80.. => 1_000,
        b'\n' => 100,
        _ => 1,
    }
}

fn distances(dfa: &Dfa, sources: &Links, terminal: TerminalId) -> Vec<Option<u32>> {
    let mut distances = vec![None; dfa.accepts.len()];
    let accepting = (0..dfa.accepts.len())
        .filter(|&state| [Accept::Token(terminal), Accept::Opening].contains(&dfa.accepts[state]));
    let mut pending: VecDeque<_> = accepting.map(|state| (state, 0)).collect();
    while let Some((state, distance)) = pending.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            pending.extend(sources.of(state).iter().map(|&source| (source, distance + 1)));
        }
    }
    distances
}
