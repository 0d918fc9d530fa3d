//! From a parse that has failed to all its errors, and the tree of the repaired input.

use crate::NONE;
use crate::actions::dispatch::builds_tree;
use crate::errors::diagnosis::describe_token;
use crate::errors::messages::{more_errors_note, replaced_phrase, subject_phrase, unexpected_message};
use crate::errors::report::{KIND_SYNTAX, Report};
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{BLOCKED, DIFFERS, FINE, Machine, TOO_LARGE, UNEXPECTED};
use crate::recovery::replay::{end_of_tokens, last_token_before};
use crate::recovery::scout::Scout;
use crate::recovery::script::is_drop;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};
use crate::text::position::Place;
use crate::text::quoting::quoted;
use crate::tree::builder::LARGEST_WORD;

/// How many errors a parse reports unless it is told otherwise.
pub const DEFAULT_MOST_ERRORS: usize = 100;

/// `errors` has all the errors, and a tree is there if one is wanted.
pub const OUTCOME_MENDED: usize = 0;
/// `error` has ended the parse. Any in `errors` came before it.
pub const OUTCOME_FAILED: usize = 1;
/// The scout could not go on from where a faster parse had stopped.
pub const OUTCOME_GIVEN_UP: usize = 2;

/// Whether the stack can be had from an unfinished tree.
#[inline(always)]
fn replays(grammar: &Grammar, host: &mut impl Host) -> bool {
    !grammar.regulated && !grammar.compares && builds_tree(grammar, host)
}

impl Machine {
    /// Does the host's task, which is `TASK_TREE`, on a new machine, and goes on after errors. It lists up to
    /// `most_errors` in `errors`. If it returns false there is no tree, and `error` says why.
    pub fn parse_recovering(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        most_errors: usize,
    ) -> bool {
        debug_assert!(grammar.recovers);
        if input.len() as u64 > LARGEST_WORD {
            return self.conclude_parse(grammar, host, input, TOO_LARGE);
        }
        if self.tries_direct_code(grammar, host, input) {
            return self.conclude_parse(grammar, host, input, FINE);
        }
        // If the direct code has got as far as an error, it has also run the actions before that.
        if grammar.direct_trees && replays(grammar, host) && self.actions.pending == FINE {
            let outcome = self.repair(grammar, host, input, most_errors, true);
            if outcome != OUTCOME_GIVEN_UP {
                return outcome == OUTCOME_MENDED;
            }
        }
        let status = self.run_tables(grammar, host, input);
        if status != UNEXPECTED && status != BLOCKED && status != DIFFERS {
            return self.conclude_parse(grammar, host, input, status);
        }
        if grammar.compares {
            self.actions.comparisons.start = self.lookahead.start;
            // A func may have changed the stack that it came from.
            if status == DIFFERS {
                self.actions.comparisons.note(self.matched, &self.actions.text);
                self.actions.comparisons.start = self.matched.end;
            }
        }
        self.repair(grammar, host, input, most_errors, false) == OUTCOME_MENDED
    }

    /// Finds the errors of an input on which a parse has failed, and finishes the tree that this has left. With
    /// `may_give_up`, it does so if no error comes right after the tree, or if a copy of the stack tells too little.
    /// Returns one of the `OUTCOME_` constants.
    #[cold]
    pub fn repair(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        most_errors: usize,
        may_give_up: bool,
    ) -> usize {
        debug_assert!(input.len() as u64 <= LARGEST_WORD);
        let most = if most_errors == 0 { DEFAULT_MOST_ERRORS } else { most_errors };
        let is_thorough = grammar.compares || builds_tree(grammar, host);
        let mut from = NONE;
        loop {
            let mut scout = Scout::default();
            scout.begin(grammar, input, if grammar.has_starts { self.start_index } else { 0 });
            if replays(grammar, host) {
                scout.resume_before(grammar, &mut self.actions.tree, from);
                if may_give_up
                    && !scout.fails_after(grammar, input, end_of_tokens(grammar, &self.actions.tree))
                {
                    return OUTCOME_GIVEN_UP;
                }
            } else if !grammar.regulated && !grammar.compares {
                scout.has_copied_stack = from == NONE && scout.resume_from_copy(input, &self.resume_points);
                if may_give_up && !scout.has_copied_stack {
                    return OUTCOME_GIVEN_UP;
                }
            }
            let is_mended = scout.mend_all(grammar, input, most, is_thorough);
            if scout.wanted_from == NONE {
                return self.take_repairs(grammar, host, input, &mut scout, most, is_mended);
            }
            from = if from == NONE { scout.wanted_from } else { 0 };
        }
    }

    #[cold]
    fn take_repairs(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        scout: &mut Scout,
        most_errors: usize,
        is_mended: bool,
    ) -> usize {
        let mut status = FINE;
        if is_mended && (grammar.compares || builds_tree(grammar, host)) {
            if grammar.compares {
                self.actions.comparisons.most = most_errors;
            }
            status = self.parse_repaired(grammar, host, input, scout);
        }
        if grammar.compares {
            scout.spell_missing(&self.actions.comparisons.missing);
        }
        self.list_errors(grammar, input, scout, most_errors);
        if !is_mended {
            self.error.copy_from(&scout.machine.error);
            return OUTCOME_FAILED;
        }
        self.error.clear();
        self.rewind_places(grammar);
        if self.conclude_parse(grammar, host, input, status) { OUTCOME_MENDED } else { OUTCOME_FAILED }
    }

    /// Follows the scout's script, from as late as the unfinished tree allows. It runs no actions but `@same`.
    #[cold]
    fn parse_repaired(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        scout: &Scout,
    ) -> usize {
        let mut first_edit_at = NONE;
        for index in 0..scout.machine.script.edits.len() {
            let edit = scout.machine.script.edits[index];
            first_edit_at = first_edit_at.min(edit.at);
            self.script.edits.push(edit);
            if is_drop(edit) && builds_tree(grammar, host) {
                self.actions.tree.skipped.push(Lexeme {
                    terminal: edit.terminal,
                    start: edit.start,
                    end: edit.end,
                });
            }
        }
        self.script.waived_after = scout.machine.script.waived_after;
        self.script.is_followed = true;
        self.actions.mute(grammar);
        self.forget_parse(grammar);
        self.script.position = self.scanner.beginning(grammar, input);
        self.prepare_tables(grammar, input);
        let last = if replays(grammar, host) {
            last_token_before(grammar, &self.actions.tree, first_edit_at, 0, NONE)
        } else {
            NONE
        };
        if replays(grammar, host) && last != NONE {
            self.go_on_after(grammar, input, last);
        } else if builds_tree(grammar, host) {
            self.actions.tree.clear(grammar);
        }
        self.look_ahead(grammar, input);
        self.run(grammar, host, input)
    }

    /// Makes a machine that has failed fit to start again.
    fn forget_parse(&mut self, grammar: &Grammar) {
        self.stack.clear();
        if grammar.lr {
            self.popped.clear();
        }
        if grammar.lr && grammar.runs_ahead {
            self.ran_ahead = 0;
        }
        if grammar.contextual {
            self.memo.forget_above(grammar, 0);
        }
    }

    /// Puts the machine and its tree as they were after the token `last`.
    #[cold]
    fn go_on_after(&mut self, grammar: &Grammar, input: &[u8], last: usize) {
        let mut replay = Scout::default();
        replay.begin(grammar, input, if grammar.has_starts { self.start_index } else { 0 });
        replay.replay(grammar, &mut self.actions.tree, last, true);
        self.script.position = replay.machine.script.position;
        self.stack.clear();
        for entry in 0..replay.machine.stack.len() {
            self.stack.push(replay.machine.stack[entry]);
        }
        if grammar.lr {
            self.intact = self.stack.len();
        } else {
            self.leave(grammar);
        }
    }

    /// Fills `errors` with those of the scout and of `@same`, in the order of their places.
    #[cold]
    fn list_errors(&mut self, grammar: &Grammar, input: &[u8], scout: &Scout, most_errors: usize) {
        let mismatches = if grammar.compares { self.actions.comparisons.mismatches.len() } else { 0 };
        let mut found = 0;
        let mut differing = 0;
        self.rewind_places(grammar);
        while self.errors.len() < most_errors && (found < scout.errors.len() || differing < mismatches) {
            let slot = self.errors.len();
            let next = if found < scout.errors.len() { scout.errors[found].offset } else { NONE };
            self.errors.push(Report::default());
            if grammar.compares
                && differing < mismatches
                && self.actions.comparisons.mismatches[differing].token.start < next
            {
                self.describe_mismatch(grammar, input, differing);
                self.errors[slot].copy_from(&self.error);
                differing += 1;
            } else {
                self.errors[slot].copy_from(&scout.errors[found]);
                found += 1;
            }
        }
        if self.errors.len() == most_errors && scout.error_count + mismatches > most_errors {
            self.errors[most_errors - 1].add_note(more_errors_note(most_errors));
        }
    }

    #[cold]
    fn describe_mismatch(&mut self, grammar: &Grammar, input: &[u8], index: usize) {
        let token = self.actions.comparisons.mismatches[index].token;
        let wanted = join![self.actions.comparisons.mismatches[index].wanted];
        let found = describe_token(grammar, input, token);
        self.error.clear();
        self.move_places_to(grammar, input, token.start);
        self.fail(grammar, input, KIND_SYNTAX, token, unexpected_message(&found, &quoted(&wanted)));
        self.error.help =
            replaced_phrase(&subject_phrase(&found, Place { line: 0, column: 0 }), &quoted(&wanted));
        self.error.is_repaired = true;
        self.error.repair_start = token.start;
        self.error.repair_end = token.end;
        self.error.replacement = wanted;
    }
}

impl Scout {
    /// Whether the first token that ends beyond `end` cannot come, or one before it.
    fn fails_after(&mut self, grammar: &Grammar, input: &[u8], end: usize) -> bool {
        while self.advance(grammar, input) {
            if self.token.end > end || self.token.terminal == END_OF_INPUT {
                return false;
            }
        }
        true
    }
}
