//! Numbers the states or the stack symbols of an automaton, and spells them as a `.pda` file does.

use std::hash::Hash;

use cfg5_gex::internal::text::quoted;
use rustc_hash::FxHashMap;

/// The one spelling of a name that is not in angle brackets.
pub fn spelling(text: &str) -> String {
    let is_word = text.chars().all(|character| character.is_ascii_alphanumeric() || "_.".contains(character));
    let is_sign = text.len() == 1 && "+-*/%^~!&=;:()[]{}|?".contains(text);
    if is_word && !text.is_empty() && text != "e" || is_sign { text.into() } else { quoted(text) }
}

/// Each key gets a name of its own.
pub struct Numbering<K> {
    pub list: Vec<String>,
    numbers: FxHashMap<K, usize>,
    uses: FxHashMap<String, usize>,
}

impl<K: Eq + Hash> Numbering<K> {
    pub fn new() -> Self {
        Self { list: Vec::new(), numbers: FxHashMap::default(), uses: FxHashMap::default() }
    }

    /// `name` is as the author would write it, and gets a number after it if another key has it.
    pub fn number(&mut self, key: K, name: impl FnOnce() -> Name) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            let name = name();
            let mut written = name.written("");
            while let Some(uses) = self.uses.get_mut(&written) {
                *uses += 1;
                written = name.written(&format!("_{uses}"));
            }
            self.uses.insert(written.clone(), 1);
            self.list.push(written);
            self.list.len() - 1
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Name {
    Bracketed(String),
    Plain(String),
}

impl Name {
    fn written(&self, suffix: &str) -> String {
        match self {
            Self::Bracketed(name) => format!("<{name}{suffix}>"),
            Self::Plain(name) => spelling(&format!("{name}{suffix}")),
        }
    }
}
