//! Sizes past which `gen` stops with exit code 4, rather than use time or memory without bound.

/// Grammar text, counting a file each time it is included.
pub const SOURCE_BYTES: usize = 16 << 20;
/// How many times files are included.
pub const INCLUDES: usize = 10_000;
/// Nonterminals, synthetic ones too, times terminals.
pub const TABLE_CELLS: usize = 1 << 26;
/// Rules in one matrix.
pub const MATRIX_LENGTH: usize = 1_000;
/// Free rules applied in a row before a token is read.
pub const EXPANSIONS: u64 = 1_000_000;
/// The text of one pattern, with its fragments.
pub const PATTERN_TEXT: usize = 1 << 20;
/// The automaton of one pattern, in bytes.
pub const PATTERN_BYTES: usize = 16 << 20;
/// States of the scanner before it is minimised.
pub const SCANNER_STATES: usize = 250_000;
/// Pattern positions visited while building the scanner.
pub const SCANNER_WORK: usize = 200_000_000;
/// States of a deterministic transducer.
pub const TRANSDUCER_STATES: usize = 200_000;
/// States of a nondeterministic one, and pairs of those with a delay.
pub const TRANSDUCER_PAIRS: usize = 2_000_000;
/// States and actions copied while determinising.
pub const TRANSDUCER_WORK: usize = 50_000_000;
/// States of a BISON-- transducer, times the bytes that it reads.
#[cfg(feature = "cli")]
pub const BMM_MOVES: usize = 4_000_000;
/// States of an LR automaton, and the items in all of them.
pub const LR_STATES: usize = 200_000;
pub const LR_ITEMS: usize = 20_000_000;
