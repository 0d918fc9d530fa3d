//! What the API of a language interface calls. A parser has each function whose `debug_assert!` holds for
//! its grammar, and whatever those call.

use crate::NONE;
use crate::actions::dispatch::builds_tree;
use crate::errors::report::{KIND_ENCODING, KIND_LEXICAL, KIND_SYNTAX, Report};
use crate::grammar::Grammar;
use crate::host::{Host, System};
use crate::parser::machine::{FINE, Machine, TOO_LARGE};
use crate::program::command_line::{explain_failure, run_command_line};
use crate::text::position::{Place, place_of};
use crate::text::unicode::{decode_utf16, has_utf16_mark, utf8_byte, utf8_length, utf16_character};
use crate::tree::builder::LARGEST_WORD;
use crate::tree::nodes::is_rule_kind;

impl Machine {
    /// Does the host's task, on a new machine. If it returns false, `error` says why.
    pub fn parse(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> bool {
        let mut status = FINE;
        if builds_tree(grammar, host) && input.len() as u64 > LARGEST_WORD {
            status = TOO_LARGE;
        } else if !self.tries_direct_code(grammar, host, input) {
            status = self.run_tables(grammar, host, input);
        }
        self.conclude_parse(grammar, host, input, status)
    }

    /// Makes the parse that follows start from the start symbol with this index.
    pub fn start_at(&mut self, grammar: &Grammar, index: usize) {
        debug_assert!(grammar.has_starts);
        self.start_index = index;
    }

    /// Makes the tree of the parse that follows lossless: it gets a leaf for each piece of ignored text.
    pub fn keep_ignored(&mut self, grammar: &Grammar) {
        debug_assert!(!grammar.finite);
        self.actions.tree.keeps_ignored = true;
    }

    /// Makes the tree of the parse that follows come with the order in which regulation applied its rules.
    pub fn keep_order(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.regulated);
        self.actions.tree.keeps_order = true;
    }

    /// While rules are listed all actions wait, so a parse that lists none may find an earlier error, by `@same`.
    pub fn may_hide_an_error(&self, grammar: &Grammar) -> bool {
        debug_assert!(grammar.lr && grammar.compares && grammar.main);
        let kind = self.error.kind;
        kind == KIND_SYNTAX || kind == KIND_LEXICAL || kind == KIND_ENCODING
    }
}

impl Report {
    /// The whole message is this, the name of the input, and then `after_name`.
    #[cold]
    pub fn before_name(&self) -> Vec<u8> {
        self.heading()
    }

    #[cold]
    pub fn after_name(&self) -> Vec<u8> {
        self.details()
    }
}

/// The line and column of a byte offset.
pub fn locate(grammar: &Grammar, input: &[u8], offset: usize) -> Place {
    place_of(grammar, Place { line: 1, column: 1 }, input, offset)
}

/// A terminal's name in the grammar, or its text in quotes.
pub fn name_of_terminal(grammar: &Grammar, terminal: usize) -> &[u8] {
    &grammar.terminal_names[terminal]
}

/// The number of the rule of a node of this kind, or 0 for a leaf. A token's kind is its terminal.
pub fn rule_of_node(grammar: &Grammar, kind: usize) -> usize {
    debug_assert!(!grammar.finite);
    if !is_rule_kind(grammar, kind) {
        return 0;
    }
    grammar.rule_number[kind - grammar.invalid]
}

/// The name of the nonterminal, terminal or ignored lexeme of a node of this kind. Ignored text may have none.
pub fn name_of_node(grammar: &Grammar, kind: usize) -> &[u8] {
    debug_assert!(!grammar.finite);
    if kind < grammar.invalid {
        return &grammar.terminal_names[kind];
    }
    if grammar.recovers && kind >= grammar.first_skipped_kind {
        let terminal = kind - grammar.first_skipped_kind;
        if terminal == grammar.invalid {
            return b"";
        }
        return &grammar.terminal_names[terminal];
    }
    if kind >= grammar.first_ignored_kind {
        return &grammar.ignored_names[kind - grammar.first_ignored_kind];
    }
    &grammar.nonterminal_names[grammar.rule_left[kind - grammar.invalid]]
}

/// Whether `bytes` starts with a byte order mark of UTF-16.
pub fn is_utf16(grammar: &Grammar, bytes: &[u8]) -> bool {
    debug_assert!(!grammar.bytes);
    has_utf16_mark(bytes)
}

/// Turns UTF-16 with its mark into UTF-8. What is not valid becomes the byte 0xFF.
#[cold]
pub fn to_utf8(grammar: &Grammar, bytes: &[u8]) -> Vec<u8> {
    debug_assert!(!grammar.bytes);
    decode_utf16(bytes)
}

/// To decode without allocating: the character of UTF-16 at `at`, or `NONE` if that is not valid.
pub fn character_of_utf16(grammar: &Grammar, bytes: &[u8], at: usize) -> usize {
    debug_assert!(!grammar.bytes);
    utf16_character(bytes, at)
}

/// A byte of a character in UTF-8, or `NONE` beyond its last.
pub fn byte_of_character(grammar: &Grammar, character: usize, index: usize) -> usize {
    debug_assert!(!grammar.bytes);
    if index >= utf8_length(character) {
        return NONE;
    }
    utf8_byte(character, index) as usize
}

/// Runs the program, with a host whose task is `TASK_PRINT`. Returns its exit code.
pub fn run_program(grammar: &Grammar, host: &mut impl Host, system: &mut impl System) -> usize {
    debug_assert!(grammar.main);
    run_command_line(grammar, host, system)
}

/// For a language that leaves the program when memory runs out: says why `system` has failed, and gives the exit code.
pub fn abandon_program(grammar: &Grammar, system: &mut impl System) -> usize {
    debug_assert!(grammar.main);
    explain_failure(system, b"")
}
