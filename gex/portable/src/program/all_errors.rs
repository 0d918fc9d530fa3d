//! What the program does with `--recover` once its parse has failed.

use crate::NONE;
use crate::errors::report::Report;
use crate::grammar::Grammar;
use crate::host::{Host, IO_FINE, System};
use crate::parser::machine::Machine;
use crate::program::command_line::{EXIT_REJECTED, exit_code, explain_failure, print_error};
use crate::program::printer::VIEW_VERDICT;
use crate::program::stream::{read_first_window, read_the_rest};
use crate::recovery::driver::OUTCOME_MENDED;
use crate::text::position::{Place, place_of};
use crate::tree::builder::LARGEST_WORD;

impl Machine {
    /// Prints the rest of the view after a failed parse, and then all errors. Returns the exit code.
    #[cold]
    pub fn conclude_with_recovery(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        system: &mut impl System,
        most_errors: usize,
        name: &[u8],
    ) -> usize {
        let trouble = self.finish_view(system, false, name);
        if trouble != NONE {
            return trouble;
        }
        if grammar.has_rounds && self.resume_points.is_wanted() {
            self.read_again(grammar, system);
            if system.failure() != IO_FINE {
                return explain_failure(system, name);
            }
        }
        let mut first = Report::default();
        first.copy_from(&self.error);
        let mut outcome = OUTCOME_MENDED;
        if exit_code(&first) == EXIT_REJECTED && system.window().len() as u64 <= LARGEST_WORD {
            self.actions.printer.view = VIEW_VERDICT;
            if grammar.compares {
                self.actions.comparisons.start = self.error.offset;
            }
            outcome = self.repair(grammar, host, system.window(), most_errors, false);
        }
        if outcome == OUTCOME_MENDED && self.errors.is_empty() {
            if grammar.has_rounds && self.resume_points.is_wanted() {
                self.place_again(grammar, system.window(), &mut first);
            }
            return print_error(system, &first, name);
        }
        for index in 0..self.errors.len() {
            print_error(system, &self.errors[index], name);
        }
        if outcome == OUTCOME_MENDED { EXIT_REJECTED } else { print_error(system, &self.error, name) }
    }

    /// Makes the window hold the whole input.
    #[cold]
    fn read_again(&mut self, grammar: &Grammar, system: &mut impl System) {
        let window_start = self.rounds.attempts.window_start;
        self.resume_points.fault_offset = window_start + self.error.offset as u64;
        if window_start > 0 {
            system.rewind();
            read_first_window(grammar, system, false);
        }
        read_the_rest(system);
    }

    /// Corrects an error that was worded without counting lines. The notes of a rejection may name places too.
    #[cold]
    fn place_again(&self, grammar: &Grammar, input: &[u8], error: &mut Report) {
        let offset = self.resume_points.fault_offset.min(input.len() as u64) as usize;
        error.place = place_of(grammar, Place { line: 1, column: 1 }, input, offset);
        if exit_code(error) == EXIT_REJECTED {
            error.notes.clear();
            error.help.clear();
        }
    }
}
