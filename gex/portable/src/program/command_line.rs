//! What the program does, and its exit codes, which are those of `gex`.

use crate::NONE;
use crate::actions::outputs::is_emitted;
use crate::errors::report::{KIND_CONFLICT, KIND_EMPTY_STACK, KIND_LIMIT, Report};
use crate::grammar::Grammar;
use crate::host::{Host, IO_CLOSED, IO_FINE, IO_NO_MEMORY, IO_UNREADABLE, IO_UNWRITABLE, System};
use crate::parser::machine::Machine;
use crate::program::options::{Options, REQUEST_HELP, REQUEST_PARSE};
use crate::program::printer::{VIEW_ACTIONS, VIEW_TRANSLATION, VIEW_VERDICT};
use crate::program::stream::{read_first_window, read_the_rest};

const EXIT_ACCEPTED: usize = 0;
/// The grammar is at fault.
const EXIT_FAULT: usize = 1;
pub const EXIT_REJECTED: usize = 2;
/// The arguments are wrong, or reading or writing failed.
const EXIT_TROUBLE: usize = 3;
const EXIT_LIMIT: usize = 4;

#[cold]
pub fn run_command_line(grammar: &Grammar, host: &mut impl Host, system: &mut impl System) -> usize {
    let mut options = Options::default();
    let request = options.read(grammar, system);
    if request == REQUEST_HELP && system.failure() == IO_UNWRITABLE {
        return explain_failure(system, b"");
    }
    if request != REQUEST_PARSE {
        return if request == REQUEST_HELP { EXIT_ACCEPTED } else { EXIT_TROUBLE };
    }
    let name = if options.path == NONE { join!["<stdin>"] } else { system.argument(options.path) };
    system.open(options.path);
    if system.failure() != IO_FINE {
        return explain_failure(system, &name);
    }
    print_view(grammar, host, system, &options, &name)
}

/// Whether the translation can have any text. Outputs that only push or compare give it none.
#[cold]
fn emits(grammar: &Grammar) -> bool {
    for output in 0..grammar.output_target.len() {
        if is_emitted(grammar, output) {
            return true;
        }
    }
    false
}

/// Parses the input, and prints the view and any error. Returns the exit code.
#[cold]
fn print_view(
    grammar: &Grammar,
    host: &mut impl Host,
    system: &mut impl System,
    options: &Options,
    name: &[u8],
) -> usize {
    let view = options.view;
    let start = options.start;
    let recovers = grammar.recovers && options.most_errors > 0;
    let answers = view == VIEW_ACTIONS || (grammar.translates && view == VIEW_TRANSLATION && emits(grammar));
    let is_live = grammar.runs_ahead && answers && !system.is_file();
    read_first_window(grammar, system, is_live);
    // Recovery reads the input again, so a pipe is held whole.
    if recovers && !system.is_file() {
        read_the_rest(system);
    }
    let is_whole = !system.has_more();
    let mut repeated: u64 = 0;
    // Rounds are nearly as fast as the direct code alone, and leave copies of the stack to go on from.
    let resumes = recovers && grammar.has_rounds && !grammar.regulated && !grammar.compares;
    // If the direct code bails, the tables parse again. So it runs only if the input can be had twice.
    if grammar.direct && view <= VIEW_ACTIONS && !resumes && (is_whole || system.is_file()) {
        let mut attempt = Machine::default();
        attempt.prepare(grammar, view, start, 0);
        attempt.start_direct_code(grammar);
        let is_done = system.stream_directly(&mut attempt) && !system.has_more();
        if is_done || system.failure() != IO_FINE {
            return attempt.conclude(system, true, name);
        }
        repeated = attempt.actions.printer.flushed;
        if !is_whole {
            system.rewind();
            read_first_window(grammar, system, false);
        }
    }
    let mut machine = Machine::default();
    machine.prepare(grammar, view, start, repeated);
    if resumes {
        machine.resume_points.want();
    } else if recovers {
        read_the_rest(system);
    }
    let is_accepted = machine.parse_stream(grammar, host, system, is_live);
    // While rules are listed all actions wait, so no input has been dropped, and `@same` has not been tried.
    if grammar.lr
        && grammar.compares
        && !is_accepted
        && view > VIEW_ACTIONS
        && machine.may_hide_an_error(grammar)
    {
        let mut checker = Machine::default();
        checker.prepare(grammar, VIEW_VERDICT, start, 0);
        let is_fine = checker.parse_stream(grammar, host, system, is_live);
        if recovers && !is_fine {
            return checker.conclude_with_recovery(grammar, host, system, options.most_errors, name);
        }
        return checker.conclude(system, is_fine, name);
    }
    if recovers && !is_accepted {
        return machine.conclude_with_recovery(grammar, host, system, options.most_errors, name);
    }
    machine.conclude(system, is_accepted, name)
}

/// Says what went wrong with reading or writing, and returns the exit code.
#[cold]
pub fn explain_failure(system: &mut impl System, name: &[u8]) -> usize {
    let failure = system.failure();
    if failure == IO_NO_MEMORY {
        system.complain(b"error: limit reached: out of memory\n");
        return EXIT_LIMIT;
    }
    let reason = system.failure_reason();
    if failure == IO_UNREADABLE {
        system.complain(&join!["error: cannot read ", name, ": ", reason, "\n"]);
    } else if failure != IO_CLOSED {
        system.complain(&join!["error: cannot write standard output: ", reason, "\n"]);
    }
    EXIT_TROUBLE
}

pub fn exit_code(error: &Report) -> usize {
    if error.kind == KIND_CONFLICT || error.kind == KIND_EMPTY_STACK {
        return EXIT_FAULT;
    }
    if error.kind == KIND_LIMIT { EXIT_LIMIT } else { EXIT_REJECTED }
}

/// Prints an error, and returns its exit code.
#[cold]
pub fn print_error(system: &mut impl System, error: &Report, name: &[u8]) -> usize {
    system.complain(&join![error.heading(), name, error.details()]);
    exit_code(error)
}

impl Machine {
    /// `repeated` is how many bytes of the view an earlier machine has printed.
    #[cold]
    fn prepare(&mut self, grammar: &Grammar, view: usize, start: usize, repeated: u64) {
        self.actions.printer.start(grammar, view, repeated);
        if grammar.has_starts {
            self.start_index = start;
        }
    }

    /// Prints the rest of the view. Returns an exit code if reading or writing has failed, and else `NONE`.
    #[cold]
    pub fn finish_view(&mut self, system: &mut impl System, is_accepted: bool, name: &[u8]) -> usize {
        // A failure ends the input early, so the verdict then means nothing. Even a closed pipe must not pass for one.
        if system.failure() != IO_FINE {
            return explain_failure(system, name);
        }
        // Actions are printed up to an error, and a parse only if it is whole.
        if self.actions.printer.lists_rules() && is_accepted {
            self.actions.printer.out.push(b'\n');
        } else if self.actions.printer.lists_rules() {
            self.actions.printer.out.clear();
        }
        self.actions.printer.flush(system);
        // By now a closed pipe only means that the reader has seen enough.
        if system.failure() == IO_UNWRITABLE {
            return explain_failure(system, name);
        }
        NONE
    }

    /// Prints the rest of the view and any error, and returns the exit code.
    #[cold]
    fn conclude(&mut self, system: &mut impl System, is_accepted: bool, name: &[u8]) -> usize {
        let trouble = self.finish_view(system, is_accepted, name);
        if trouble != NONE {
            return trouble;
        }
        if is_accepted { EXIT_ACCEPTED } else { print_error(system, &self.error, name) }
    }
}
