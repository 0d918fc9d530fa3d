//! The arguments and exit codes of the program, which are those of `gex`.

use crate::NONE;
use crate::actions::outputs::is_emitted;
use crate::errors::report::{KIND_CONFLICT, KIND_EMPTY_STACK, KIND_LIMIT, Report};
use crate::grammar::Grammar;
use crate::host::{Host, IO_CLOSED, IO_FINE, IO_NO_MEMORY, IO_UNREADABLE, IO_UNWRITABLE, System};
use crate::parser::machine::Machine;
use crate::program::printer::{
    VIEW_ACTIONS, VIEW_LEFT_PARSE, VIEW_ORDER, VIEW_RIGHT_PARSE, VIEW_TRANSLATION, VIEW_VERDICT,
};
use crate::program::starts::start_named;
use crate::program::stream::read_first_window;

const EXIT_ACCEPTED: usize = 0;
/// The grammar is at fault.
const EXIT_FAULT: usize = 1;
const EXIT_REJECTED: usize = 2;
/// The arguments are wrong, or reading or writing failed.
const EXIT_TROUBLE: usize = 3;
const EXIT_LIMIT: usize = 4;

#[cold]
fn usage(grammar: &Grammar) -> &'static [u8] {
    if grammar.has_starts {
        return b"usage: parser [FILE] [--start NAME] [--left-parse | --right-parse | --order | --actions]\n";
    }
    b"usage: parser [FILE] [--left-parse | --right-parse | --order | --actions]\n"
}

/// The view that a flag asks for, or `NONE`.
#[cold]
fn view_of(flag: &[u8]) -> usize {
    if flag == b"--left-parse" {
        return VIEW_LEFT_PARSE;
    }
    if flag == b"--right-parse" {
        return VIEW_RIGHT_PARSE;
    }
    if flag == b"--order" {
        return VIEW_ORDER;
    }
    if flag == b"--actions" { VIEW_ACTIONS } else { NONE }
}

#[cold]
pub fn run_command_line(grammar: &Grammar, host: &mut impl Host, system: &mut impl System) -> usize {
    let mut view = VIEW_TRANSLATION;
    let mut path = NONE;
    // The argument that names the start symbol.
    let mut start_argument = NONE;
    for index in 0..system.argument_count() {
        let argument = system.argument(index);
        let flag = view_of(&argument);
        if grammar.has_starts && index == start_argument {
            continue;
        }
        if grammar.has_starts && argument == b"--start" && start_argument == NONE {
            start_argument = index + 1;
        } else if argument == b"-h" || argument == b"--help" {
            system.print(usage(grammar));
            return if system.failure() == IO_UNWRITABLE {
                explain_failure(system, b"")
            } else {
                EXIT_ACCEPTED
            };
        } else if grammar.finite && flag != NONE && flag != VIEW_ACTIONS {
            system.complain(b"error: a finite parser knows no rules; gex prints parses\n");
            return EXIT_TROUBLE;
        } else if flag != NONE && view == VIEW_TRANSLATION {
            view = flag;
        } else if path == NONE && (argument.len() < 2 || argument[0] != b'-') {
            path = index;
        } else {
            system.complain(&join!["error: unexpected argument '", argument, "'\n", usage(grammar)]);
            return EXIT_TROUBLE;
        }
    }
    let mut start = 0;
    if grammar.has_starts && start_argument != NONE {
        if start_argument == system.argument_count() {
            system.complain(&join!["error: --start needs the name of a start symbol\n", usage(grammar)]);
            return EXIT_TROUBLE;
        }
        let start_name = system.argument(start_argument);
        start = start_named(grammar, system, &start_name);
        if start == NONE {
            return EXIT_TROUBLE;
        }
    }
    if path != NONE && system.argument(path) == b"-" {
        path = NONE;
    }
    let name = if path == NONE { join!["<stdin>"] } else { system.argument(path) };
    system.open(path);
    if system.failure() != IO_FINE {
        return explain_failure(system, &name);
    }
    print_view(grammar, host, system, view, start, &name)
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
    view: usize,
    start: usize,
    name: &[u8],
) -> usize {
    let answers = view == VIEW_ACTIONS || (grammar.translates && view == VIEW_TRANSLATION && emits(grammar));
    let is_live = grammar.runs_ahead && answers && !system.is_file();
    read_first_window(grammar, system, is_live);
    let is_whole = !system.has_more();
    let mut repeated: u64 = 0;
    // If the direct code bails, the tables parse again. So it runs only if the input can be had twice.
    if grammar.direct && view <= VIEW_ACTIONS && (is_whole || system.is_file()) {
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
        return checker.conclude(system, is_fine, name);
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

fn exit_code(error: &Report) -> usize {
    if error.kind == KIND_CONFLICT || error.kind == KIND_EMPTY_STACK {
        return EXIT_FAULT;
    }
    if error.kind == KIND_LIMIT { EXIT_LIMIT } else { EXIT_REJECTED }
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

    /// Prints the rest of the view and any error, and returns the exit code.
    #[cold]
    fn conclude(&mut self, system: &mut impl System, is_accepted: bool, name: &[u8]) -> usize {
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
        if is_accepted {
            return EXIT_ACCEPTED;
        }
        system.complain(&join![self.error.heading(), name, self.error.details()]);
        exit_code(&self.error)
    }
}
