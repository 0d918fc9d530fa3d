//! The sizes past which `gen` and its parsers stop, rather than use time or memory without bound.

use bincode::{Decode, Encode};
use cfg5_portable::errors::messages::idle_message;

use super::text::worded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Limit {
    Stack,
    Token,
    Idle,
    Search,
    Size,
    Includes,
    Nesting,
    Matrix,
    Expansions,
    Pattern,
    Scanner,
    Table,
    Lr,
    Transducer,
    Macros,
}

/// Each limit's name in `@Limit`, its default, and what passing it means, with `{}` for its value.
/// The runtime has the words for idle steps, since it works out their number.
const TABLE: [(Limit, &str, u64, &str); 15] = [
    (Limit::Stack, "stack", 50_000_000, "the parser's stack has more than {} entries"),
    (Limit::Token, "token", 128 << 20, "a token or a pushed text has more than {} bytes"),
    (Limit::Idle, "idle", 65_536, ""),
    (Limit::Search, "search", 250_000_000, "the search got this far within its budget of {}"),
    (Limit::Size, "size", 16 << 20, "the grammar has more than {} bytes"),
    (Limit::Includes, "includes", 10_000, "files are included more than {} times"),
    (Limit::Nesting, "nesting", 10_000, "groups are nested more than {} deep"),
    (Limit::Matrix, "matrix", 1_000, "a matrix has more than {} rules"),
    (Limit::Expansions, "expansions", 1_000_000, "this can take more than {} rules to read one token"),
    (Limit::Pattern, "pattern", 16 << 20, "this pattern takes more than {} bytes"),
    (Limit::Scanner, "scanner", 250_000, "the scanner needs more than {} states, or as much work"),
    (Limit::Table, "table", 1 << 26, "a table has more than {} cells"),
    (Limit::Lr, "lr", 200_000, "the LR automaton needs more than {} states, or as much work"),
    (Limit::Transducer, "transducer", 200_000, "the transducer needs more than {} states, or as much work"),
    (Limit::Macros, "macros", 1 << 20, "the rules that use macros expand to more than {} bytes"),
];

/// A run of steps that consumes nothing may have this many more for each entry of the stack.
pub const IDLE_STEPS_PER_ENTRY: usize = 64;
/// How many entries of the stack a cell of the deep pushdown counts as, since it takes as much memory.
pub const ENTRIES_PER_CELL: usize = 12;
/// An error names no bracket that is nested deeper.
pub const DEEPEST_BRACKET: usize = 1 << 20;

impl Limit {
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The most that a grammar can ask for. Those that emitted code knows fit any language's integers.
    pub fn highest(self) -> u64 {
        if self == Self::Search { 1 << 40 } else { 2_000_000_000 }
    }

    pub fn message(self, value: usize) -> String {
        if self == Self::Idle {
            return worded(idle_message(value as u64));
        }
        format!("limit reached: {}", TABLE[self as usize].3.replace("{}", &value.to_string()))
    }
}

/// Those that a grammar sets with `@Limit`. The others follow the release that runs it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Limits(pub Vec<(Limit, u64)>);

impl Limits {
    pub fn get(&self, limit: Limit) -> usize {
        let written = self.0.iter().rfind(|written| written.0 == limit);
        let value = written.map_or(TABLE[limit as usize].2, |written| written.1.min(limit.highest()));
        // What is derived from a limit must not overflow.
        value.min(usize::MAX as u64 >> if usize::BITS < 64 { 2 } else { 16 }) as usize
    }

    pub fn message(&self, limit: Limit) -> String {
        limit.message(self.get(limit))
    }

    /// How to raise it.
    pub fn advice(&self, limit: Limit) -> String {
        let value = self.get(limit) as u64;
        if value >= limit.highest() {
            return format!("`@Limit {}` cannot be higher", limit.name());
        }
        let place = if limit == Limit::Size { "on the first line of" } else { "in" };
        format!(
            "to raise it, write `@Limit {} {}` {place} the grammar",
            limit.name(),
            limit.highest().min(4 * value)
        )
    }
}
