//! A shortest text for each terminal, so that the examples in messages are real input.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Samples(FxHashMap<Accept, String>);

/// Every byte, the most readable first.
pub fn bytes_by_readability() -> impl Iterator<Item = u8> {
    let mut bytes: Vec<u8> = (0..=255).collect();
    bytes.sort_by_key(|byte| match byte {
        b' ' => 4,
        b'a'..=b'z' => 0,
        b'0'..=b'9' => 1,
        b'A'..=b'Z' => 2,
        b'!'..=b'~' => 3,
        b'\n' => 5,
        0x80.. => 6,
        _ => 7,
    });
    bytes.into_iter()
}

/// Each thing that is accepted from `start` on, with its shortest text over `bytes`, the shortest first.
fn shortest_texts(dfa: &Dfa, start: usize, bytes: &[u8]) -> impl Iterator<Item = (Accept, Vec<u8>)> {
    let (mut came_by, mut pending) = (FxHashMap::<usize, (usize, u8)>::default(), VecDeque::from([start]));
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        while let Some(state) = pending.pop_front() {
            for (next, byte) in bytes.iter().map(|&byte| (dfa.next(state, byte), byte)) {
                if next != Dfa::DEAD && next != start && !came_by.contains_key(&next) {
                    came_by.insert(next, (state, byte));
                    pending.push_back(next);
                }
            }
            if seen.insert(dfa.accepts[state]) {
                let path = std::iter::successors(came_by.get(&state), |(state, _)| came_by.get(state));
                let mut text: Vec<u8> = path.map(|&(_, byte)| byte).collect();
                text.reverse();
                return Some((dfa.accepts[state], text));
            }
        }
        None
    })
}

impl Samples {
    pub fn new(dfa: &Dfa) -> Self {
        let mut is_listed = [false; 256];
        let is_new = |&byte: &u8| {
            !std::mem::replace(&mut is_listed[usize::from(dfa.classes[usize::from(byte)])], true)
        };
        let bytes: Vec<_> = bytes_by_readability().filter(is_new).collect();
        let mut samples = FxHashMap::default();
        for (accept, text) in shortest_texts(dfa, Dfa::START, &bytes) {
            samples.entry(accept).or_insert_with(|| String::from_utf8_lossy(&text).into_owned());
        }
        let is_contextual = samples.len() == 1;
        for pattern in dfa.patterns.iter().filter(|pattern| is_contextual || pattern.closing.is_some()) {
            let mut texts = shortest_texts(dfa, pattern.start as usize, &bytes);
            let Some((_, mut text)) = texts.find(|(accept, _)| *accept != Accept::Nothing) else { continue };
            text.extend(pattern.closing.as_ref().map(|closing| closing.text(&text)).unwrap_or_default());
            samples.entry(pattern.accept).or_insert_with(|| String::from_utf8_lossy(&text).into_owned());
        }
        // What is ignored serves to separate tokens, for which white space reads best.
        let ignoring = dfa.patterns.iter().filter(|pattern| pattern.accept == Accept::Ignored);
        let starts: Vec<_> = ignoring.map(|pattern| pattern.start as usize).chain([Dfa::START]).collect();
        let is_ignored =
            |&byte: &u8| starts.iter().any(|&start| dfa.accepts[dfa.next(start, byte)] == Accept::Ignored);
        if let Some(blank) = b" \t\n".iter().copied().find(is_ignored) {
            samples.insert(Accept::Ignored, char::from(blank).into());
        }
        Self(samples)
    }

    pub fn text(&self, accept: Accept) -> Option<&str> {
        self.0.get(&accept).map(String::as_str)
    }

    /// White space that the grammar ignores, or nothing.
    pub fn separator(&self) -> &str {
        self.text(Accept::Ignored).filter(|text| text.trim().is_empty()).unwrap_or_default()
    }

    /// Input that scans as `word`. A terminal that can never win stands as its name.
    pub fn input(&self, grammar: &Definition, word: &[TerminalId]) -> String {
        let text = |&terminal: &TerminalId| {
            self.text(Accept::Token(terminal)).map_or_else(|| grammar.terminal_name(terminal), String::from)
        };
        let mut tokens = word.iter().filter(|&&terminal| terminal != TerminalId::END).peekable();
        let mut input = String::new();
        while let Some(terminal) = tokens.next() {
            input += &text(terminal);
            let is_apart = |next: &&TerminalId| {
                !grammar.terminals[**next].verbatim && !grammar.terminals[*terminal].verbatim
            };
            input += if tokens.peek().is_some_and(is_apart) { self.separator() } else { "" };
        }
        input
    }
}
