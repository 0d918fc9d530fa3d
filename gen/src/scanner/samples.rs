//! A shortest text for each terminal, so that the examples in messages are real input.

use std::collections::{HashMap, VecDeque};

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, TerminalId};

pub struct Samples(HashMap<Accept, String>);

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

impl Samples {
    pub fn new(dfa: &Dfa) -> Self {
        let mut is_listed = [false; 256];
        let is_new = |&byte: &u8| {
            !std::mem::replace(&mut is_listed[usize::from(dfa.classes[usize::from(byte)])], true)
        };
        let bytes: Vec<_> = bytes_by_readability().filter(is_new).collect();
        let mut came_by: Vec<Option<(usize, u8)>> = vec![None; dfa.accepts.len()];
        let mut samples = HashMap::new();
        let mut pending = VecDeque::from([Dfa::START]);
        while let Some(state) = pending.pop_front() {
            samples.entry(dfa.accepts[state]).or_insert_with(|| {
                let path = std::iter::successors(came_by[state], |&(state, _)| came_by[state]);
                let mut text: Vec<u8> = path.map(|(_, byte)| byte).collect();
                text.reverse();
                String::from_utf8_lossy(&text).into_owned()
            });
            for &byte in &bytes {
                let next = dfa.next(state, byte);
                if next > Dfa::START && came_by[next].is_none() {
                    came_by[next] = Some((state, byte));
                    pending.push_back(next);
                }
            }
        }
        // What is ignored serves to separate tokens, for which white space reads best.
        let is_ignored = |&byte: &u8| dfa.accepts[dfa.next(Dfa::START, byte)] == Accept::Ignored;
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
        word.iter()
            .filter(|&&terminal| terminal != TerminalId::END)
            .map(text)
            .collect::<Vec<_>>()
            .join(self.separator())
    }
}
