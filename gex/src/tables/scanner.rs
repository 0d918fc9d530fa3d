//! The stored form of the scanner.

use bincode::{Decode, Encode};

use super::{PackedTable, TerminalId};

/// Running it from its start until it dies, the last accepting state passed gives the match.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Dfa {
    /// The class of each of the 256 bytes.
    pub classes: Vec<u8>,
    /// The next state, by state and class.
    pub transitions: PackedTable,
    pub accepts: Vec<Accept>,
    /// In order of priority. Empty unless the grammar is contextual, or has a fence or a nested lexeme.
    pub patterns: Vec<LonePattern>,
    /// The state from which a word character is matched, if a pattern `is_keyword`.
    pub word: u32,
    /// The state from which text is matched that is ignored at the start of the input alone, if any is.
    pub preamble: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Encode, Decode)]
pub enum Accept {
    Nothing,
    Ignored,
    Token(TerminalId),
    /// A fence or a nested lexeme opens, so each pattern must be tried alone.
    Opening,
}

/// A pattern with a start state of its own. From there, any state that accepts is a match.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct LonePattern {
    pub start: u32,
    pub accept: Accept,
    /// Whether a word character after it undoes the match.
    pub is_keyword: bool,
    pub closing: Option<Closing>,
}

/// How a lexeme goes on after its opening.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Closing {
    /// The lexeme's name.
    pub name: String,
    /// Joined by the group, these are the closing text.
    pub pieces: Vec<String>,
    /// How many bytes of the opening come before the group, and how many after it.
    pub margins: (u32, u32),
    /// The text that opens another level, if it nests.
    pub nesting: Option<String>,
}

impl Closing {
    pub fn text(&self, opening: &[u8]) -> Vec<u8> {
        let group = self.margins.0 as usize..opening.len().saturating_sub(self.margins.1 as usize);
        Vec::from_iter(self.pieces.iter().map(String::as_bytes)).join(opening.get(group).unwrap_or_default())
    }
}

impl Dfa {
    pub const DEAD: usize = 0;
    pub const START: usize = 1;

    pub fn class_count(&self) -> usize {
        self.classes.iter().max().map_or(0, |&class| usize::from(class) + 1)
    }

    pub fn next(&self, state: usize, byte: u8) -> usize {
        self.transitions.get(state, usize::from(self.classes[usize::from(byte)])) as usize
    }

    /// The patterns that can start with `byte`, by index.
    pub fn candidates(&self, byte: u8) -> impl Iterator<Item = usize> {
        (0..self.patterns.len())
            .filter(move |&index| self.next(self.patterns[index].start as usize, byte) != Self::DEAD)
    }

    /// A wanted terminal that would match `word`, had another not the priority. The automaton has only the
    /// winner, so this asks the words around it: a longer one, and one that ends otherwise.
    pub(crate) fn hidden_terminal(
        &self,
        word: &[u8],
        is_wanted: impl Fn(TerminalId) -> bool,
    ) -> Option<TerminalId> {
        let after = |state, bytes: &[u8]| bytes.iter().fold(state, |state, &byte| self.next(state, byte));
        let (start, last_character) = word.split_at(word.iter().rposition(|byte| byte & 0xc0 != 0x80)?);
        let stems = [after(Self::START, start), after(Self::START, &word[..word.len() - 1])];
        let is_beside = |accept| {
            (0..=255).any(|byte| stems.iter().any(|&stem| self.accepts[self.next(stem, byte)] == accept))
        };
        let mut longer = after(Self::START, word);
        // The first longer word may be a keyword too.
        for _ in 0..2 {
            longer = after(longer, last_character);
            if let Accept::Token(terminal) = self.accepts[longer]
                && is_wanted(terminal)
                && is_beside(Accept::Token(terminal))
            {
                return Some(terminal);
            }
        }
        None
    }
}
