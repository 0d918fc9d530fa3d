//! The scout's parse of the whole input, and what it tries at each error.

use crate::NONE;
use crate::errors::report::Report;
use crate::grammar::Grammar;
use crate::parser::machine::{BLOCKED, FINE, UNEXPECTED};
use crate::recovery::race::LAP_SOON;
use crate::recovery::scout::{HORIZON_FAR, HORIZON_NEAR, Scout, symbol_at};
use crate::recovery::skipping::BUDGET_TO_SEARCH;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// To replace a token counts as one edit.
const MOST_EDITS: usize = 3;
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
        let mut piece = symbol_at(0);
        self.candidates.clear();
        if self.steps + BUDGET_TO_SEARCH < limit && self.fault.terminal != END_OF_INPUT {
            self.deadline =
                limit.min(self.steps + EFFORT_OF_SEARCH + (input.len() - self.fault.start) as u64);
            piece = self.search_unclosed(grammar, input);
        }
        if !self.candidates.is_empty() {
            self.race_within(grammar, input, limit);
        } else if self.steps + BUDGET_TO_SEARCH < limit && piece.end == 0 {
            self.search(grammar, input, limit);
        }
        if !self.candidates.is_empty() {
            self.take_candidate(grammar, input);
            return true;
        }
        self.first_edit = self.machine.script.edits.len();
        self.forget_unclosed();
        if piece.end > 0 {
            self.machine.script.append(piece.terminal, piece.start, piece.end);
            self.put_in_meant(grammar, input, piece);
        }
        let is_mended = self.skip_ahead(grammar, input, began) || self.end_input(grammar, input);
        self.edit_count = self.machine.script.edits.len() - self.first_edit;
        is_mended
    }

    /// Leaves the best repair as the one candidate, or none. `steps` is not to pass `limit`.
    fn search(&mut self, grammar: &Grammar, input: &[u8], limit: u64) {
        let most_edits = if self.fault.terminal == END_OF_INPUT { 1 } else { MOST_EDITS };
        let mut edits = 1;
        self.deadline = limit.min(self.steps + EFFORT_OF_SEARCH);
        self.search_one_edit(grammar, input);
        while self.candidates.is_empty() && edits < most_edits {
            self.search_further(grammar, input, self.fault.start);
            edits += 1;
        }
        if self.candidates.is_empty() {
            return;
        }
        let reach = self.race_within(grammar, input, limit);
        if edits < most_edits && reach != NONE && reach.saturating_sub(self.fault.start) <= LAP_SOON {
            self.deadline = limit.min(self.steps + EFFORT_OF_SEARCH);
            self.search_further(grammar, input, reach);
            self.keep_likely_rivals();
            self.race_within(grammar, input, limit);
        }
    }

    fn race_within(&mut self, grammar: &Grammar, input: &[u8], limit: u64) -> usize {
        self.deadline = limit.min(self.steps + EFFORT_OF_RACE);
        self.race(grammar, input)
    }

    /// Puts in the token that a piece would be if it were closed, unless that cannot come.
    fn put_in_meant(&mut self, grammar: &Grammar, input: &[u8], piece: Lexeme) {
        let meant = self.close_piece(grammar, input, piece);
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
        if !grammar.regulated && !is_complete {
            is_complete = self.back_out(grammar, input);
        }
        is_complete && self.advance(grammar, input)
    }

    /// Settled conflicts can leave a parse that no input ends. This drops more and more of its last tokens.
    fn back_out(&mut self, grammar: &Grammar, input: &[u8]) -> bool {
        let mut site = self.fault_site;
        let mut count = 1;
        while site > 0 && count <= HORIZON_FAR && self.moves.len() == site {
            site = self.fault_site.saturating_sub(count);
            self.seek(grammar, input, site);
            self.machine.script.edits.truncate(self.machine.script.next);
            self.first_edit = self.first_edit.min(self.machine.script.next);
            self.withdraw_repairs(self.machine.script.position);
            let next = self.peek(grammar, input);
            if next.terminal != END_OF_INPUT {
                self.machine.script.append(grammar.invalid, next.start, input.len());
            }
            if site == 0 && self.is_resumed && self.fault_site < HORIZON_FAR {
                self.wanted_from = 0;
                return false;
            }
            if self.complete(grammar, input) {
                return true;
            }
            count *= 2;
        }
        false
    }

    /// The errors whose edits reach `position` keep no repair. What is left of those edits goes to the error at hand.
    fn withdraw_repairs(&mut self, position: usize) {
        let mut start = position;
        let mut index = self.errors.len();
        while index > 0 {
            index -= 1;
            if self.errors[index].is_repaired && self.errors[index].repair_end >= start {
                start = start.min(self.errors[index].repair_start);
                self.errors[index].is_repaired = false;
                self.errors[index].help.clear();
            }
        }
        while self.first_edit > 0 && self.machine.script.edits[self.first_edit - 1].end >= start {
            self.first_edit -= 1;
        }
    }
}
