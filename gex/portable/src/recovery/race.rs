//! Chooses among the repairs that let the parse go on: the one that gets furthest, then the cheapest, then the first.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::scout::Scout;
use crate::scanner::automaton::END_OF_INPUT;

/// The first lap is so many bytes beyond the error, and each further one is longer by the factor.
const LAP_FIRST: usize = 32;
const LAP_FACTOR: usize = 4;
/// A repair after which the parse fails within so many bytes may be only half of one.
pub const LAP_SOON: usize = 256;
const LAP_LAST: usize = 0x4_0000;
/// To get only so many bytes further into the next error counts for nothing.
const LEAD_BY_LUCK: usize = 16;
/// Two parses count as the same if their stacks are as high, and have this many equal entries on top.
const SIGNATURE_ENTRIES: usize = 32;
const SIGNATURE_FACTOR: u64 = 1_000_003;
const SIGNATURE_MODULUS: u64 = 2_147_483_647;

#[inline]
fn hashed(hash: u64, number: u64) -> u64 {
    (hash * SIGNATURE_FACTOR + number % SIGNATURE_MODULUS) % SIGNATURE_MODULUS
}

impl Scout {
    /// Keeps only the best candidate. Returns where the parse fails after it, or `NONE` if it has not been seen to.
    pub fn race(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        let mut lap = LAP_FIRST;
        let mut reach = NONE;
        let mut goal = self.fault.start;
        while reach == NONE && goal < input.len() && lap <= LAP_LAST && self.has_time() {
            // Even a sole candidate runs some laps, in case it soon fails.
            if self.candidates.len() == 1 && lap > LAP_SOON {
                break;
            }
            goal = self.fault.start + lap.min(input.len() - self.fault.start);
            reach = self.run_lap(grammar, input, goal);
            lap *= LAP_FACTOR;
        }
        for index in 1..self.candidates.len() {
            if self.repairs[self.candidates[index]].cost < self.repairs[self.candidates[0]].cost {
                self.candidates[0] = self.candidates[index];
            }
        }
        self.candidates.truncate(1);
        reach
    }

    /// Writes the one candidate into the script, and parses past it and past the fault.
    pub fn take_candidate(&mut self, grammar: &Grammar, input: &[u8]) {
        let best = self.first_part_of(self.candidates[0]);
        self.first_edit = self.write_edits(grammar, input, best);
        self.edit_count = self.repairs[best].length;
        self.forget_unclosed();
        self.goes_on(grammar, input, self.repairs[best].edit.end.max(self.fault.start), 1);
    }

    /// Keeps the candidates that get furthest towards `goal`, and of those that get to the same parse, the cheapest.
    /// Returns where the furthest fails, or `NONE`.
    fn run_lap(&mut self, grammar: &Grammar, input: &[u8], goal: usize) -> usize {
        self.reaches.clear();
        self.signatures.clear();
        let mut furthest = 0;
        for index in 0..self.candidates.len() {
            if !self.has_time() {
                return NONE;
            }
            let repair = self.candidates[index];
            let first_edit = self.write_edits(grammar, input, repair);
            let reach = self.parse_towards(grammar, input, goal);
            self.reaches.push(reach);
            self.signatures.push(self.signature(grammar));
            self.erase_edits(grammar, input, repair, first_edit);
            furthest = furthest.max(reach);
        }
        let best = furthest.min(goal);
        let least = if best < input.len() { best.saturating_sub(LEAD_BY_LUCK) } else { furthest };
        let mut kept = 0;
        for index in 0..self.candidates.len() {
            if self.reaches[index] >= least {
                kept = self.keep_candidate(index, kept);
            }
        }
        self.candidates.truncate(kept);
        furthest
    }

    /// Where the parse fails, or `NONE` if it gets beyond `goal`.
    fn parse_towards(&mut self, grammar: &Grammar, input: &[u8], goal: usize) -> usize {
        while self.advance(grammar, input) {
            if self.token.terminal == END_OF_INPUT || self.token.start > goal {
                return NONE;
            }
        }
        self.token.start
    }

    /// Moves a candidate to those `kept`, unless one there has got to the same parse. Returns how many are kept.
    fn keep_candidate(&mut self, index: usize, kept: usize) -> usize {
        let repair = self.candidates[index];
        self.steps += kept as u64;
        for other in 0..kept {
            if self.signatures[other] == self.signatures[index] {
                if self.repairs[repair].cost < self.repairs[self.candidates[other]].cost {
                    self.candidates[other] = repair;
                }
                return kept;
            }
        }
        self.candidates[kept] = repair;
        self.signatures[kept] = self.signatures[index];
        kept + 1
    }

    fn signature(&self, grammar: &Grammar) -> u64 {
        let height = self.machine.stack.len();
        let mut hash = hashed(hashed(0, height as u64), self.machine.script.position as u64);
        for entry in height.saturating_sub(SIGNATURE_ENTRIES)..height {
            hash = hashed(hash, self.machine.stack[entry] as u64);
        }
        if grammar.regulated {
            hash = hashed(hash, self.machine.form.length);
            for nonterminal in 0..grammar.nonterminal_count {
                hash = hashed(hash, self.machine.form.counts[nonterminal]);
            }
        }
        hash
    }
}
