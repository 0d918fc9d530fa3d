//! The scout's parse of the whole input, and what it tries at each error.

use crate::NONE;
use crate::errors::report::Report;
use crate::grammar::Grammar;
use crate::parser::machine::{BLOCKED, FINE, UNEXPECTED};
use crate::recovery::scout::{HORIZON_NEAR, Scout};
use crate::recovery::search::MOST_EDITS;
use crate::recovery::skipping::BUDGET_TO_SEARCH;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// The most steps for the search at one error, and for the race among what it finds.
const EFFORT_OF_SEARCH: u64 = 400_000;
const EFFORT_OF_RACE: u64 = 1_000_000;

impl Scout {
    /// Parses to the end, and reports up to `most_errors`. Unless `is_thorough`, it stops at the one after those.
    /// False if the input cannot be mended, and then the machine's error says why; or if `wanted_from` is set.
    #[cold]
    pub fn mend_all(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        most_errors: usize,
        is_thorough: bool,
    ) -> bool {
        loop {
            let status = self.attempt(grammar, input);
            if status == FINE {
                if self.token.terminal == END_OF_INPUT {
                    return true;
                }
                self.forget_old_moves(grammar);
                continue;
            }
            self.fault = self.token;
            self.fault_site = self.moves.len() - 1;
            if self.is_resumed && self.fault_site <= HORIZON_NEAR {
                self.wanted_from = 0;
                return false;
            }
            self.error_count += 1;
            let is_reported = self.error_count <= most_errors;
            if !is_reported && !is_thorough {
                return true;
            }
            let began = self.steps;
            let is_fatal = status != UNEXPECTED && status != BLOCKED;
            if is_reported || is_fatal {
                self.describe_fault(grammar, input, status);
            } else {
                self.undo(grammar);
            }
            if is_fatal || !self.mend(grammar, input, began) || self.wanted_from != NONE {
                return false;
            }
            if is_reported {
                self.describe_repair(grammar, input);
                self.errors.push(Report::default());
                let last = self.errors.len() - 1;
                self.errors[last].copy_from(&self.machine.error);
            }
            self.spent += self.steps - began;
            if self.has_accepted() {
                return true;
            }
        }
    }

    fn has_accepted(&self) -> bool {
        !self.moves.is_empty() && self.moves[self.moves.len() - 1].token.terminal == END_OF_INPUT
    }

    /// Sets the machine's error, and takes back the move that has failed.
    #[cold]
    fn describe_fault(&mut self, grammar: &Grammar, input: &[u8], status: usize) {
        let site = self.fault_site;
        let start = self.moves[site].position;
        self.machine.error.clear();
        self.machine.lookahead = self.fault;
        self.machine.matched = if site == 0 {
            Lexeme { terminal: END_OF_INPUT, start, end: start }
        } else {
            self.moves[site - 1].token
        };
        self.machine.move_places_to(grammar, input, self.machine.matched.start);
        if status != UNEXPECTED && status != BLOCKED {
            self.machine.fail_for_grammar(grammar, input, status);
            return;
        }
        let explained_rule =
            if grammar.regulated { self.machine.note_regulation(grammar, status == BLOCKED) } else { NONE };
        self.undo(grammar);
        let mut expected: Vec<usize> = Vec::new();
        for terminal in 1..grammar.invalid {
            if self.can_take(grammar, terminal) {
                expected.push(terminal);
            }
        }
        if self.can_take(grammar, END_OF_INPUT) {
            expected.push(END_OF_INPUT);
        }
        // The message scans both tokens again.
        self.stuck_at(grammar, input, self.machine.matched.start);
        self.machine.word_rejection(grammar, input, expected, false, explained_rule);
    }

    /// Writes a repair of the fault into the script. False if there is none.
    fn mend(&mut self, grammar: &Grammar, input: &[u8], began: u64) -> bool {
        let limit = self.end_of_budget(self.fault.start, began);
        let is_at_end = self.fault.terminal == END_OF_INPUT;
        let mut piece_start = NONE;
        self.candidates.clear();
        if self.steps + BUDGET_TO_SEARCH < limit {
            self.deadline =
                limit.min(self.steps + EFFORT_OF_SEARCH + (input.len() - self.fault.start) as u64);
            if !is_at_end {
                piece_start = self.search_unclosed(grammar, input);
            }
            self.deadline = limit.min(self.steps + EFFORT_OF_SEARCH);
            // What is unfinished at the end of the input keeps its tokens, and so its node.
            if self.candidates.is_empty() && piece_start == NONE {
                self.search(grammar, input, if is_at_end { 1 } else { MOST_EDITS }, !is_at_end);
            }
        }
        if !self.candidates.is_empty() {
            self.deadline = limit.min(self.steps + EFFORT_OF_RACE);
            self.take_best(grammar, input);
            return true;
        }
        self.first_edit = self.machine.script.edits.len();
        self.forget_unclosed();
        if piece_start != NONE {
            self.machine.script.append(grammar.invalid, piece_start, input.len());
            self.put_in_meant(grammar, input, piece_start);
        }
        let is_mended = self.skip_ahead(grammar, input, began) || self.end_input(grammar, input);
        self.edit_count = self.machine.script.edits.len() - self.first_edit;
        is_mended
    }

    /// Puts in the token that the rest of the input would be, if it were closed and can come.
    fn put_in_meant(&mut self, grammar: &Grammar, input: &[u8], start: usize) {
        let meant =
            self.close_piece(grammar, input, Lexeme { terminal: grammar.invalid, start, end: input.len() });
        if meant < grammar.invalid && self.can_take(grammar, meant) {
            self.put_in(grammar, input, meant);
        }
    }

    /// Makes the input end at the next token.
    fn end_input(&mut self, grammar: &Grammar, input: &[u8]) -> bool {
        let mut is_complete = self.complete(grammar, input);
        if grammar.regulated && !is_complete {
            self.machine.regulator.is_waived = true;
            self.machine.script.waived_after = self.machine.script.edits.len();
            is_complete = self.complete(grammar, input);
        }
        is_complete && self.advance(grammar, input)
    }
}
