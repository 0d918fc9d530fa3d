//! A parse that goes one step at a time and shows its state, for traces and editors.

use crate::engine::machine::{Machine, Operation, Pause};
use crate::error::Error;
use crate::grammar::{Grammar, Rule};
use crate::input::Window;
use crate::listener::{Listener, Token};
use crate::tables::{Action, Control, Symbol};

/// What a [`Stepper`] did.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Step<'a> {
    /// Rewrote the nonterminal on top by this rule, or by the matrix that starts with it.
    Near(Rule<'a>),
    /// Applied this rule, or the matrix that starts with it, below the top.
    Deep(Rule<'a>),
    /// Matched the terminal of this name.
    Match(&'a str),
    /// Pushed the last token onto the stack of this name.
    Push(&'a str),
    /// Called the func of this name.
    Call(&'a str),
    /// Ran this `@emit` or `@push`, given as cfg5 writes it.
    Output(&'a str),
    /// Found the form and the input both at their end. Stepping on says the same again.
    Accept,
}

/// A parse in progress. `L` hears the same events as in [`Grammar::parse`].
pub struct Stepper<'a, L = ()> {
    machine: Machine<'a>,
    window: Window<'a>,
    listener: L,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(grammar: &'a Grammar, input: &'a [u8]) -> Self {
        Self::start(grammar, Window::whole(input), ())
    }

    /// Starts the parse again, with a listener.
    pub fn with_listener<L: Listener>(self, listener: L) -> Stepper<'a, L> {
        Stepper::start(self.machine.grammar, self.window, listener)
    }
}

impl<'a, L: Listener> Stepper<'a, L> {
    fn start(grammar: &'a Grammar, window: Window<'a>, listener: L) -> Self {
        let mut machine = grammar.machine(&window);
        machine.memory.keep_every_stack(&grammar.tables.grammar);
        machine.look_ahead(&window);
        Self { machine, window, listener }
    }

    /// Takes one step. After an error the state is still the one in which the step failed.
    pub fn step(&mut self) -> Result<Step<'a>, Error> {
        let grammar = self.machine.grammar;
        let pause = self.machine.run::<L, true>(&self.window, &mut self.listener);
        Ok(match pause.map_err(|failure| grammar.diagnose(&mut self.machine, &self.window, failure))? {
            Pause::Did(Operation::Step { rule, deep: false }) => Step::Near(grammar.rule(rule)),
            Pause::Did(Operation::Step { rule, deep: true }) => Step::Deep(grammar.rule(rule)),
            Pause::Did(Operation::Match(terminal)) => Step::Match(&grammar.terminal_names[terminal]),
            Pause::Did(Operation::Act(Action::Push(stack))) => {
                Step::Push(&grammar.tables.grammar.stacks[stack])
            }
            Pause::Did(Operation::Act(Action::Call(func))) => Step::Call(&grammar.tables.grammar.funcs[func]),
            Pause::Did(Operation::Act(Action::Output(output))) => Step::Output(&grammar.output_texts[output]),
            Pause::Did(Operation::Act(Action::Hold(_) | Action::Release(..))) => Step::Output(""),
            Pause::Accepted => Step::Accept,
            Pause::Starved => unreachable!("a stepper holds its whole input"),
        })
    }

    /// The listener, to read what it has heard so far.
    pub fn listener(&self) -> &L {
        &self.listener
    }

    /// The sentential form from the top down, each symbol as cfg5 writes it.
    pub fn stack(&self) -> impl Iterator<Item = String> {
        self.machine.symbols().map(|symbol| self.machine.grammar.tables.grammar.symbol_name(symbol))
    }

    /// Each user stack's name and entries, oldest first. Funcs take nothing from them.
    pub fn stacks(
        &self,
    ) -> impl Iterator<Item = (&'a str, impl DoubleEndedIterator<Item = &str> + ExactSizeIterator)> {
        let names = self.machine.grammar.tables.grammar.stacks.iter().map(String::as_str);
        names.zip(self.machine.memory.stacks.iter().flatten().map(|stack| stack.iter().map(String::as_str)))
    }

    /// The byte offset of the input that is still to come.
    pub fn offset(&self) -> usize {
        self.window.offset + self.machine.lookahead.start
    }

    /// The next token, or `None` if the text there is no token.
    pub fn lookahead(&self) -> Option<Token<'_>> {
        let (grammar, lexeme) = (self.machine.grammar, self.machine.lookahead);
        (lexeme.terminal != grammar.tables.grammar.invalid_terminal())
            .then(|| grammar.token(&self.window, lexeme))
    }

    /// The nonterminals that regulation rewrites or tests and that now occur, with their counts.
    pub fn occurrences(&self) -> impl Iterator<Item = (&'a str, usize)> {
        let names =
            self.machine.grammar.tables.grammar.nonterminals.iter().map(|symbol| symbol.name.as_str());
        names.zip(self.machine.form.counts().iter().copied()).filter(|&(_, count)| count > 0)
    }

    /// The rules that a program tries next. Empty if it allows any, or if the grammar is no program.
    pub fn program_state(&self) -> Vec<Rule<'a>> {
        let grammar = self.machine.grammar;
        match self.machine.regulator.state.map(|rule| &grammar.tables.grammar.rules[rule].control) {
            Some(Control::Program { success, .. }) => {
                success.iter().map(|&rule| grammar.rule(rule)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Each rule of the nonterminal on top, with the reason why it cannot apply now, if there is one.
    pub fn options(&mut self) -> Vec<(Rule<'a>, Option<String>)> {
        let grammar = self.machine.grammar;
        let definition = &grammar.tables.grammar;
        let Some(Symbol::Nonterminal(top)) = self.machine.symbols().next() else { return Vec::new() };
        let choice = grammar.tables.predictive().choice(top, self.machine.lookahead.terminal);
        (definition.rule_ids().filter(|&rule| definition.rules[rule].left == top))
            .map(|rule| match choice.is_some_and(|choice| choice.rules.contains(&rule)) {
                true => (grammar.rule(rule), self.machine.why_not(rule)),
                false => (grammar.rule(rule), Some("it does not predict the lookahead".into())),
            })
            .collect()
    }
}
