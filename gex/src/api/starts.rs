//! The choice among a grammar's start symbols.

use std::fmt;

use crate::api::grammar::Grammar;

/// The grammar has no start symbol of the name that was asked for. The message lists those that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownStart {
    name: String,
    starts: Vec<String>,
}

impl fmt::Display for UnknownStart {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "'{}' is no start symbol; the grammar has {}", self.name, self.starts.join(", "))
    }
}

impl std::error::Error for UnknownStart {}

impl Grammar {
    /// The names of the start symbols, without angle brackets. The first is the default.
    pub fn starts(&self) -> impl Iterator<Item = &str> {
        let definition = &self.runtime.tables.grammar;
        definition.starts().map(|start| definition.nonterminals[start].name.as_str())
    }

    /// The same grammar, with another of its [`starts`](Self::starts). The two share their tables.
    pub fn starting_at(&self, name: &str) -> Result<Self, UnknownStart> {
        match self.starts().position(|start| start == name) {
            Some(start) => Ok(self.with_start(start)),
            None => {
                Err(UnknownStart { name: name.into(), starts: self.starts().map(String::from).collect() })
            }
        }
    }
}
