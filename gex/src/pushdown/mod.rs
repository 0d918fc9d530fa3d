//! The textbook pushdown machine with output, for people to study. It is apart from the fast parsers, and
//! shares only their scanner, actions and messages. A finite automaton is one that never uses its stack.

mod lists;
mod search;

use std::ops::ControlFlow;

use crate::api::grammar::Grammar;
use crate::parsers::common::actions::ActionRunner;
use crate::parsers::common::outcome::Failure;
use crate::parsers::errors::wording::Site;
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::scanner::Lexeme;
use crate::tables::{Action, TerminalId};

/// States and symbols are indices into the lists of their names. Every list of symbols has the top first.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// Both as a `.pda` file writes them.
    pub states: Vec<String>,
    pub symbols: Vec<String>,
    pub start: usize,
    pub initial: Vec<usize>,
    /// To accept, all input must be read. If there are any of these, the state must be one of them.
    pub finals: Vec<usize>,
    pub needs_empty_stack: bool,
    /// Whether people write and see the top of the stack on the right.
    pub is_top_right: bool,
    /// What the labels of a run spell, if that is a parse.
    pub parse: Option<Parse>,
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parse {
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// Without the `$`. Several may have the same.
    pub label: Option<String>,
    pub from: usize,
    pub input: Option<TerminalId>,
    pub pop: Vec<usize>,
    /// With this, `pop` is one symbol. That occurrence of it from the top is replaced, or else its last.
    pub depth: Option<usize>,
    pub to: usize,
    pub push: Vec<usize>,
    pub actions: Vec<Action>,
}

/// An automaton that is ready to run.
pub struct Pushdown {
    pub automaton: Automaton,
    /// Has its terminals, scanner and actions.
    pub grammar: Grammar,
    /// Accepts the labels of a run, with a space after each.
    pub control: Option<Grammar>,
}

pub struct Configuration<'a> {
    pub state: usize,
    /// The top is last.
    pub stack: &'a [usize],
    /// Where the input that is still to come starts.
    pub offset: usize,
    /// The transition that led here.
    pub by: Option<usize>,
    action_runner: &'a ActionRunner,
}

impl Configuration<'_> {
    /// The entries of each user stack that an action reads, oldest first.
    pub fn user_stacks(&self) -> impl Iterator<Item = (usize, impl DoubleEndedIterator<Item = &[u8]>)> {
        (self.action_runner.stacks.iter().enumerate())
            .filter_map(|(index, stack)| Some((index, stack.as_ref()?.iter().map(Vec::as_slice))))
    }
}

impl Automaton {
    /// Symbols, given top first, in the order that people read them.
    pub fn written(&self, symbols: impl Iterator<Item = usize>) -> Vec<&str> {
        let mut names: Vec<_> = symbols.map(|symbol| self.symbols[symbol].as_str()).collect();
        if self.is_top_right {
            names.reverse();
        }
        names
    }

    pub fn is_finite(&self) -> bool {
        self.symbols.is_empty()
    }
}

impl Pushdown {
    /// What the textbooks call such a machine.
    pub fn class(&self) -> String {
        let Self { automaton, control, .. } = self;
        let is_deep = automaton.transitions.iter().any(|transition| transition.depth.is_some());
        let acts = automaton.transitions.iter().any(|transition| !transition.actions.is_empty());
        String::from_iter([
            if control.is_some() { "regulated " } else { "" },
            if is_deep { "deep " } else { "" },
            if automaton.is_finite() { "finite " } else { "pushdown " },
            if acts { "transducer" } else { "automaton" },
        ])
    }

    /// The transitions of a run that accepts `input`.
    pub fn search(&self, input: &[u8]) -> Result<Vec<usize>, Error> {
        search::run(self, &self.grammar.runtime.window(input))
    }

    /// Takes the transitions of `run`, with their actions, and shows `visit` each configuration.
    pub fn replay<L: Listener>(
        &self,
        input: &[u8],
        run: &[usize],
        listener: &mut L,
        mut visit: impl FnMut(Configuration, &L) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (grammar, window) = (&self.grammar.runtime, &self.grammar.runtime.window(input));
        let (tokens, mut action_runner) =
            (grammar.scanner.tokens(window), ActionRunner::new(&grammar.tables.grammar));
        let (mut matched, mut lookahead) = (Lexeme::NOTHING, tokens[0]);
        let (mut state, mut stack, mut at) =
            (self.automaton.start, Vec::from_iter(self.automaton.initial.iter().rev().copied()), 0);
        for by in [None].into_iter().chain(run.iter().copied().map(Some)) {
            if let Some(transition) = by.map(|index| &self.automaton.transitions[index]) {
                transition.rewrite(&mut stack);
                state = transition.to;
                let mut told = Ok(());
                if transition.input.is_some() {
                    at = (at + 1).min(tokens.len() - 1);
                    (matched, lookahead) = (lookahead, tokens[at]);
                    told = listener.token(grammar.token(window, matched)).map_err(Failure::Stopped);
                }
                let act =
                    |&action: &Action| action_runner.act(action, grammar.token(window, matched), listener);
                let site = Site::between(grammar, window, matched, lookahead);
                if let Some(error) = told
                    .and_then(|()| transition.actions.iter().try_for_each(act))
                    .err()
                    .and_then(|failure| site.fault(failure))
                {
                    return Err(error);
                }
            }
            let offset = window.offset + lookahead.start;
            if visit(
                Configuration { state, stack: &stack, offset, by, action_runner: &action_runner },
                listener,
            )
            .is_break()
            {
                break;
            }
        }
        Ok(())
    }
}

impl Transition {
    /// `stack` has its top last, and this must apply to it.
    fn rewrite(&self, stack: &mut Vec<usize>) {
        let occurrences = (0..stack.len()).rev().filter(|&index| self.pop.first() == Some(&stack[index]));
        let replaced = match self.depth.and_then(|depth| occurrences.take(depth).last()) {
            Some(index) => index..index + 1,
            None => stack.len() - self.pop.len()..stack.len(),
        };
        stack.splice(replaced, self.push.iter().rev().copied());
    }
}
