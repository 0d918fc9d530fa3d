//! The input as its repairs have left it.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::machine::Machine;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// Drops a token, or puts in one that is empty.
#[derive(Clone, Copy, Default)]
pub struct Edit {
    /// It applies when the text up to here has been read.
    pub at: usize,
    pub terminal: usize,
    pub start: usize,
    pub end: usize,
}

/// The edits in the order of their places, and how far they and the input have been read.
#[derive(Default)]
pub struct Script {
    pub edits: Vec<Edit>,
    pub next: usize,
    pub position: usize,
    /// Whether the machine takes its tokens from here.
    pub is_followed: bool,
    /// After this many edits regulation is waived, as nothing else would end the input. `NONE` if it never is.
    pub waived_after: usize,
}

#[inline]
pub fn is_drop(edit: Edit) -> bool {
    edit.end > edit.start
}

impl Script {
    pub fn insert(&mut self, index: usize, edit: Edit) {
        let mut slot = self.edits.len();
        self.edits.push(edit);
        while slot > index {
            self.edits[slot] = self.edits[slot - 1];
            slot -= 1;
        }
        self.edits[index] = edit;
    }

    pub fn remove(&mut self, index: usize, count: usize) {
        let length = self.edits.len() - count;
        for slot in index..length {
            self.edits[slot] = self.edits[slot + count];
        }
        self.edits.truncate(length);
    }

    /// Adds an edit where the reading stands, which is after all the others, and reads past it.
    pub fn append(&mut self, terminal: usize, start: usize, end: usize) {
        self.edits.push(Edit { at: self.position, terminal, start, end });
        self.next = self.edits.len();
        self.position = end;
    }
}

impl Machine {
    /// Reads a token of the repaired input.
    pub fn next_scripted(&mut self, grammar: &Grammar, input: &[u8]) -> Lexeme {
        while self.script.next < self.script.edits.len() {
            let edit = self.script.edits[self.script.next];
            if edit.at > self.script.position {
                break;
            }
            // An edit on trial has made a contextual scanner split the text otherwise.
            if edit.at < self.script.position {
                return Lexeme { terminal: grammar.invalid, start: edit.at, end: edit.at };
            }
            self.script.next += 1;
            self.script.position = edit.end;
            if !is_drop(edit) {
                return Lexeme { terminal: edit.terminal, start: edit.start, end: edit.end };
            }
        }
        let token = self.scan_from(grammar, input, self.script.position);
        self.script.position = token.end;
        token
    }

    /// The same as the lookahead of a machine that follows the script.
    pub fn follow_script(&mut self, grammar: &Grammar, input: &[u8]) {
        self.lookahead = self.next_scripted(grammar, input);
        if grammar.regulated {
            let is_at_end = self.lookahead.terminal == END_OF_INPUT;
            let waived_after = self.script.waived_after;
            self.regulator.is_waived =
                self.script.next > waived_after || (is_at_end && self.script.next == waived_after);
            // Tokens that are put in all have one place, but each is progress.
            if self.matched.terminal != END_OF_INPUT {
                self.regulator.idle_at = NONE;
            }
        }
    }
}
