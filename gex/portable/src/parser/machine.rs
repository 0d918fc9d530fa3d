//! What the predictive and the LR machine share: their state, the tokens at hand and the ways to fail.

use crate::NONE;
use crate::actions::dispatch::Actions;
use crate::errors::brackets::Brackets;
use crate::errors::report::Report;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::stack_memo::StackMemo;
use crate::parser::waiting::Waiting;
use crate::program::rounds::Rounds;
use crate::recovery::resume_points::ResumePoints;
use crate::recovery::script::Script;
use crate::regulation::form::Form;
use crate::regulation::regulator::Regulator;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme, Scanner};
use crate::text::position::Place;

/// The status of a step that succeeded, or of a parse that accepted.
pub const FINE: usize = 0;
/// The parser cannot take the lookahead.
pub const UNEXPECTED: usize = 1;
/// It could, but for regulation.
pub const BLOCKED: usize = 2;
/// Two steps apply.
pub const CONFLICT: usize = 3;
/// The stack is at its limit.
pub const TOO_DEEP: usize = 4;
/// Too many steps consumed nothing.
pub const TOO_IDLE: usize = 5;
/// The text of an output is over its limit.
pub const TOO_LONG: usize = 6;
/// The host stopped the parse.
pub const STOPPED: usize = 7;
/// An output read an empty stack.
pub const EMPTY_STACK: usize = 8;
/// The token last matched is not the text that `@same` asks for.
pub const DIFFERS: usize = 9;
/// The input or its tree does not fit the words of a tree.
pub const TOO_LARGE: usize = 10;

/// One parse.
#[derive(Default)]
pub struct Machine {
    /// Which start symbol to parse from. The default is 0.
    pub start_index: usize,
    pub scanner: Scanner,
    pub actions: Actions,
    pub brackets: Brackets,
    pub error: Report,
    /// The errors of a parse that recovers, and their repairs.
    pub errors: Vec<Report>,
    pub script: Script,
    pub matched: Lexeme,
    pub lookahead: Lexeme,
    /// Where the input, or the window of it, starts.
    pub origin: Place,
    /// Unless this is 0, `origin` is the place of this offset instead.
    pub origin_at: usize,
    /// Whether the input goes on beyond the window.
    pub has_more: bool,
    /// Whether the lookahead needs more input. Until then it is `INVALID`.
    pub is_due: bool,
    /// The last text and its line, if the window has moved past them. The line is 0 if it has not.
    pub saved_text: Vec<u8>,
    pub saved_line: u64,
    /// What is left to parse: the code at this address, then the code at each address on the stack.
    pub address: usize,
    /// Addresses for the predictive machine, and states for the LR one.
    pub stack: Vec<u32>,
    /// For each nonterminal, where the lookahead started when it was last on top.
    pub on_top_at: Vec<usize>,
    pub form: Form,
    pub regulator: Regulator,
    /// How many states are as the last shift left them.
    pub intact: usize,
    /// The states popped since then, from the top down.
    pub popped: Vec<u32>,
    /// The states that a trial of a terminal has pushed.
    pub trial_stack: Vec<u32>,
    pub waiting: Waiting,
    /// How many actions of the next step have already run.
    pub ran_ahead: usize,
    pub memo: StackMemo,
    pub rounds: Rounds,
    pub resume_points: ResumePoints,
    /// The token that the direct code matched last.
    pub kept_terminal: usize,
    pub kept_start: usize,
    pub kept_end: usize,
}

impl Machine {
    pub fn start_direct_code(&mut self, grammar: &Grammar) {
        self.start_regulation(grammar);
        if grammar.direct_waits {
            self.waiting.reset();
        }
    }

    /// Makes the tables ready to run, and scans the first token.
    pub fn start(&mut self, grammar: &Grammar, input: &[u8]) {
        self.prepare_tables(grammar, input);
        self.look_ahead(grammar, input);
    }

    pub fn prepare_tables(&mut self, grammar: &Grammar, input: &[u8]) {
        self.scanner.forget_dead_ends(grammar);
        let start = self.scanner.beginning(grammar, input);
        self.origin = Place { line: 1, column: 1 };
        self.matched = Lexeme { terminal: END_OF_INPUT, start, end: start };
        // The index of a start is its first state in the LR machine, and the code at address 0 accepts.
        self.stack.push(if grammar.lr && grammar.has_starts { self.start_index as u32 } else { 0 });
        if grammar.lr {
            self.intact = 1;
            self.waiting.reset();
            if grammar.direct_waits {
                self.actions.is_counting = false;
            }
        } else {
            self.address = if grammar.has_starts {
                grammar.start_addresses[self.start_index]
            } else {
                grammar.start_address
            };
            while self.on_top_at.len() < grammar.nonterminal_count {
                self.on_top_at.push(NONE);
            }
        }
        if grammar.regulated {
            self.start_regulation(grammar);
            let rest =
                if grammar.has_starts { grammar.start_rests[self.start_index] } else { grammar.start_rest };
            self.put_on_top(grammar, rest);
        }
    }

    /// Parses until the input is accepted or the machine fails.
    pub fn run(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> usize {
        if grammar.lr { self.run_lr(grammar, host, input) } else { self.run_predictive(grammar, host, input) }
    }

    /// Matches the lookahead, and scans the next.
    #[inline]
    pub fn consume(&mut self, grammar: &Grammar, input: &[u8]) {
        self.matched = self.lookahead;
        self.brackets.follow(grammar, self.matched);
        self.look_ahead(grammar, input);
    }

    #[inline]
    pub fn look_ahead(&mut self, grammar: &Grammar, input: &[u8]) {
        if grammar.recovers && self.script.is_followed {
            self.follow_script(grammar, input);
            return;
        }
        self.lookahead = self.scan_from(grammar, input, self.matched.end);
        if grammar.main && self.has_more && self.needs_more(grammar, input) {
            self.is_due = true;
            self.lookahead =
                Lexeme { terminal: grammar.invalid, start: self.lookahead.start, end: self.lookahead.end };
        }
    }

    /// The first token at or after `start`.
    #[inline]
    pub fn scan_from(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> Lexeme {
        if grammar.contextual {
            return self.next_token_in_context(grammar, input, start);
        }
        self.scanner.next_token(grammar, input, start)
    }

    #[inline]
    pub fn is_too_deep(&self, grammar: &Grammar) -> bool {
        if grammar.regulated {
            return self.stack.len() as u64 + self.form.entries(grammar) > grammar.stack_limit as u64;
        }
        self.stack.len() > grammar.stack_limit
    }

    /// The top of the stack.
    #[inline]
    pub fn top(&self) -> usize {
        self.stack[self.stack.len() - 1] as usize
    }
}
