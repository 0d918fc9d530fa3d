//! The arguments of the program, which are some of those of `gex`.

use crate::NONE;
use crate::errors::messages::finite_refusal;
use crate::grammar::Grammar;
use crate::host::System;
use crate::program::printer::{
    VIEW_ACTIONS, VIEW_LEFT_PARSE, VIEW_ORDER, VIEW_RIGHT_PARSE, VIEW_TRANSLATION,
};
use crate::program::starts::start_named;
use crate::recovery::driver::DEFAULT_MOST_ERRORS;

pub const REQUEST_PARSE: usize = 0;
/// The usage has been printed.
pub const REQUEST_HELP: usize = 1;
/// A complaint has been printed.
const REQUEST_WRONG: usize = 2;

/// A number with more digits may not fit.
const MOST_DIGITS: usize = 9;

/// What the arguments ask for.
#[derive(Default)]
pub struct Options {
    pub view: usize,
    /// The argument that names the input, or `NONE` for standard input.
    pub path: usize,
    /// The index of the start symbol.
    pub start: usize,
    /// How many errors to report, or 0 without `--recover`.
    pub most_errors: usize,
}

#[cold]
fn usage(grammar: &Grammar) -> Vec<u8> {
    let mut text = join!["usage: parser [FILE]"];
    if grammar.has_starts {
        text.extend_from_slice(b" [--start NAME]");
    }
    text.extend_from_slice(b" [--left-parse | --right-parse | --order | --actions]");
    if grammar.recovers {
        text.extend_from_slice(b" [--recover [--max-errors N]]");
    }
    join![text, "\n"]
}

#[cold]
fn refuse(grammar: &Grammar, system: &mut impl System, reason: &[u8]) -> usize {
    system.complain(&join!["error: ", reason, "\n", usage(grammar)]);
    REQUEST_WRONG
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

/// 0 if the text is no number.
fn number_of(text: &[u8]) -> usize {
    let mut number = 0;
    for at in 0..text.len() {
        if text[at] < b'0' || text[at] > b'9' || at == MOST_DIGITS {
            return 0;
        }
        number = 10 * number + (text[at] - b'0') as usize;
    }
    number
}

impl Options {
    /// Returns one of the `REQUEST_` constants.
    #[cold]
    pub fn read(&mut self, grammar: &Grammar, system: &mut impl System) -> usize {
        self.view = VIEW_TRANSLATION;
        self.path = NONE;
        // The arguments that are the values of these options.
        let mut start_argument = NONE;
        let mut errors_argument = NONE;
        for index in 0..system.argument_count() {
            let argument = system.argument(index);
            let flag = view_of(&argument);
            if index == start_argument || index == errors_argument {
                continue;
            }
            if grammar.has_starts && argument == b"--start" && start_argument == NONE {
                start_argument = index + 1;
            } else if grammar.recovers && argument == b"--max-errors" && errors_argument == NONE {
                errors_argument = index + 1;
            } else if grammar.recovers && argument == b"--recover" {
                self.most_errors = DEFAULT_MOST_ERRORS;
            } else if argument == b"-h" || argument == b"--help" {
                system.print(&usage(grammar));
                return REQUEST_HELP;
            } else if grammar.finite && argument == b"--recover" {
                system.complain(&join!["error: ", finite_refusal(), "\n"]);
                return REQUEST_WRONG;
            } else if grammar.finite && flag != NONE && flag != VIEW_ACTIONS {
                system.complain(b"error: a finite parser knows no rules; gex prints parses\n");
                return REQUEST_WRONG;
            } else if flag != NONE && self.view == VIEW_TRANSLATION {
                self.view = flag;
            } else if self.path == NONE && (argument.len() < 2 || argument[0] != b'-') {
                self.path = index;
            } else {
                return refuse(grammar, system, &join!["unexpected argument '", argument, "'"]);
            }
        }
        if self.path != NONE && system.argument(self.path) == b"-" {
            self.path = NONE;
        }
        if grammar.recovers && errors_argument != NONE && !self.read_most_errors(system, errors_argument) {
            return refuse(
                grammar,
                system,
                b"--max-errors needs --recover, and a number from 1 to 999999999",
            );
        }
        if grammar.has_starts && start_argument != NONE {
            return self.read_start(grammar, system, start_argument);
        }
        REQUEST_PARSE
    }

    #[cold]
    fn read_most_errors(&mut self, system: &mut impl System, index: usize) -> bool {
        if self.most_errors == 0 || index == system.argument_count() {
            return false;
        }
        let text = system.argument(index);
        self.most_errors = number_of(&text);
        self.most_errors > 0
    }

    #[cold]
    fn read_start(&mut self, grammar: &Grammar, system: &mut impl System, index: usize) -> usize {
        if index == system.argument_count() {
            return refuse(grammar, system, b"--start needs the name of a start symbol");
        }
        let name = system.argument(index);
        self.start = start_named(grammar, system, &name);
        if self.start == NONE { REQUEST_WRONG } else { REQUEST_PARSE }
    }
}
