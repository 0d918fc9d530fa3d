//! What the program prints.

use crate::actions::outputs::{PART_POP, PART_TAKE};
use crate::grammar::Grammar;
use crate::host::System;
use crate::text::quoting::{put_number, put_quoted};

/// Prints nothing.
pub const VIEW_VERDICT: usize = 0;
/// Prints the translation, which is empty for a grammar without outputs.
pub const VIEW_TRANSLATION: usize = 1;
pub const VIEW_ACTIONS: usize = 2;
/// This view and those after it list rules.
pub const VIEW_LEFT_PARSE: usize = 3;
pub const VIEW_RIGHT_PARSE: usize = 4;
pub const VIEW_ORDER: usize = 5;

/// A user stack that has its own copy of each text, since the window moves on.
#[derive(Default)]
pub struct TextStack {
    texts: Vec<u8>,
    /// Where each entry ends among the texts.
    ends: Vec<usize>,
    /// How many of the oldest entries are taken.
    taken: usize,
}

/// Collects what a view prints.
#[derive(Default)]
pub struct Printer {
    pub view: usize,
    /// What is not yet written.
    pub out: Vec<u8>,
    /// How many bytes came before that.
    pub flushed: u64,
    /// How many bytes an earlier parse of this input has written.
    pub repeated: u64,
    pub stacks: Vec<TextStack>,
    /// The texts of the tokens that a transducer holds.
    held: Vec<Vec<u8>>,
}

impl TextStack {
    #[inline]
    pub fn push_back(&mut self, text: &[u8]) {
        self.texts.extend_from_slice(text);
        self.ends.push(self.texts.len());
    }

    #[inline]
    fn start_of(&self, entry: usize) -> usize {
        if entry == 0 { 0 } else { self.ends[entry - 1] }
    }

    /// Appends the entry that a part of this kind reads. False if the stack is empty.
    #[inline]
    pub fn read(&mut self, kind: usize, out: &mut Vec<u8>) -> bool {
        if self.taken == self.ends.len() {
            return false;
        }
        let entry = if kind == PART_TAKE { self.taken } else { self.ends.len() - 1 };
        let start = self.start_of(entry);
        out.extend_from_slice(&self.texts[start..self.ends[entry]]);
        if kind == PART_POP {
            self.ends.truncate(entry);
            self.texts.truncate(start);
        } else if kind == PART_TAKE {
            self.taken += 1;
            self.drop_taken();
        }
        true
    }

    fn copy_from(&mut self, other: &TextStack) {
        self.texts.clear();
        self.texts.extend_from_slice(&other.texts);
        self.ends.clear();
        for entry in 0..other.ends.len() {
            self.ends.push(other.ends[entry]);
        }
        self.taken = other.taken;
    }

    /// Moves the entries to the front, once that frees more than it moves.
    fn drop_taken(&mut self) {
        let start = self.start_of(self.taken);
        let entries = self.ends.len() - self.taken;
        let length = self.texts.len() - start;
        if self.taken + start <= entries + length {
            return;
        }
        for entry in 0..entries {
            self.ends[entry] = self.ends[self.taken + entry] - start;
        }
        for at in 0..length {
            self.texts[at] = self.texts[start + at];
        }
        self.ends.truncate(entries);
        self.texts.truncate(length);
        self.taken = 0;
    }
}

impl Printer {
    pub fn start(&mut self, grammar: &Grammar, view: usize, repeated: u64) {
        self.view = view;
        self.repeated = repeated;
        if grammar.translates && grammar.has_stacks {
            while self.stacks.len() < grammar.stack_names.len() {
                self.stacks.push(TextStack::default());
            }
        }
        if grammar.holds {
            while self.held.len() < grammar.register_count {
                self.held.push(Vec::new());
            }
        }
    }

    /// Makes the stacks and the held tokens those of `other`.
    pub fn copy_texts(&mut self, grammar: &Grammar, other: &Printer) {
        if grammar.translates && grammar.has_stacks {
            for stack in 0..other.stacks.len() {
                self.stacks[stack].copy_from(&other.stacks[stack]);
            }
        }
        if grammar.holds {
            for slot in 0..other.held.len() {
                self.held[slot].clear();
                self.held[slot].extend_from_slice(&other.held[slot]);
            }
        }
    }

    /// How many bytes and entries that copies.
    pub fn size_of_texts(&self, grammar: &Grammar) -> usize {
        let mut size = 0;
        if grammar.translates && grammar.has_stacks {
            for stack in 0..self.stacks.len() {
                size += self.stacks[stack].texts.len() + self.stacks[stack].ends.len();
            }
        }
        if grammar.holds {
            for slot in 0..self.held.len() {
                size += self.held[slot].len();
            }
        }
        size
    }

    #[inline(always)]
    pub fn lists_rules(&self) -> bool {
        self.view >= VIEW_LEFT_PARSE
    }

    /// Lists a rule, if `view` is the one that is printed.
    pub fn list_rule(&mut self, grammar: &Grammar, view: usize, rule: usize) {
        if self.view != view {
            return;
        }
        if self.flushed > 0 || !self.out.is_empty() {
            self.out.push(b' ');
        }
        put_number(&mut self.out, grammar.rule_number[rule] as u64);
    }

    #[inline]
    pub fn list_call(&mut self, grammar: &Grammar, func: usize) {
        if self.view == VIEW_ACTIONS {
            self.out.extend_from_slice(b"call ");
            self.out.extend_from_slice(&grammar.func_names[func]);
            self.out.push(b'\n');
        }
    }

    /// Pushes the token `start..end`, or holds it.
    #[inline]
    pub fn push_token(&mut self, grammar: &Grammar, input: &[u8], stack: usize, start: usize, end: usize) {
        if grammar.holds && stack >= grammar.stack_count {
            self.held[stack - grammar.stack_count].clear();
            self.held[stack - grammar.stack_count].extend_from_slice(&input[start..end]);
            return;
        }
        if self.view == VIEW_ACTIONS {
            list_push(grammar, &mut self.out, stack, &input[start..end]);
        }
        if grammar.translates {
            self.stacks[stack].push_back(&input[start..end]);
        }
    }

    /// Pushes the token that is held in `slot`.
    #[inline]
    pub fn release(&mut self, grammar: &Grammar, slot: usize, stack: usize) {
        if self.view == VIEW_ACTIONS {
            list_push(grammar, &mut self.out, stack, &self.held[slot]);
        }
        if grammar.translates {
            self.stacks[stack].push_back(&self.held[slot]);
        }
    }

    pub fn flush(&mut self, system: &mut impl System) {
        let length = self.out.len() as u64;
        let first = self.repeated.saturating_sub(self.flushed).min(length) as usize;
        if first < self.out.len() {
            system.print(&self.out[first..]);
        }
        self.flushed += length;
        self.out.clear();
    }
}

fn list_push(grammar: &Grammar, out: &mut Vec<u8>, stack: usize, text: &[u8]) {
    out.extend_from_slice(b"push ");
    out.extend_from_slice(&grammar.stack_names[stack]);
    out.push(b' ');
    put_quoted(out, text);
    out.push(b'\n');
}
