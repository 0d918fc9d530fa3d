//! A parse that goes one step at a time and shows its state, for traces and editors.

use crate::api::driver::{AnyMachine, Parser};
use crate::api::grammar::Grammar;
use crate::input::Window;
use crate::parsers::common::outcome::{Operation, Pause};
use crate::parsers::predictive::Machine;
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::results::rule::Rule;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::results::token::Token;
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
    /// Ran this `@emit`, `@push`, `@same` or `@discard`, given as cfg5 writes it.
    Output(&'a str),
    /// Under the LR method: shifted the terminal of this name. Actions run within these two steps.
    Shift(&'a str),
    /// Under the LR method: replaced the symbols on top by a nonterminal.
    Reduce(Reduction<'a>),
    /// Found the form and the input both at their end. Stepping on says the same again.
    Accept,
}

/// What the LR method reduced.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reduction<'a> {
    /// The rule that it applies. A synthetic rule takes the rest of its written rule with it.
    pub rule: Rule<'a>,
    /// The name of the nonterminal that it pushes, without angle brackets.
    pub left: &'a str,
    /// How many symbols it pops.
    pub length: usize,
}

/// A parse in progress. `L` hears the same events as in [`Grammar::parse`].
pub struct Stepper<'a, L = ()> {
    grammar: &'a RuntimeGrammar,
    parser: Parser<'a>,
    window: Window<'a>,
    listener: L,
    /// Under the LR method: the name of each symbol on the stack, and whether that is a nonterminal.
    symbols: Vec<(&'a str, bool)>,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(grammar: &'a Grammar, input: &'a [u8]) -> Self {
        Self::start(grammar, grammar.runtime.window(input), ())
    }

    /// Starts the parse again, with a listener.
    pub fn with_listener<L: Listener>(self, listener: L) -> Stepper<'a, L> {
        Stepper::start(self.parser.grammar, self.window, listener)
    }
}

impl<'a, L: Listener> Stepper<'a, L> {
    fn start(grammar: &'a Grammar, window: Window<'a>, listener: L) -> Self {
        let mut parser = Parser::new(grammar, &window);
        parser.action_runner_mut().keep_every_stack(&grammar.runtime.tables.grammar);
        parser.look_ahead(&window);
        Self { grammar: &grammar.runtime, parser, window, listener, symbols: Vec::new() }
    }

    /// Takes one step. After an error the state is still the one in which the step failed.
    pub fn step(&mut self) -> Result<Step<'a>, Error> {
        let (grammar, definition) = (self.grammar, &self.grammar.tables.grammar);
        let pause = self.parser.run::<L, true>(&self.window, &mut self.listener);
        let operation = match pause.map_err(|failure| self.parser.diagnose(&self.window, failure))? {
            Pause::Did(operation) => operation,
            Pause::Accepted => return Ok(Step::Accept),
            Pause::Starved => unreachable!("a stepper holds its whole input"),
        };
        Ok(match operation {
            Operation::Step { rule, deep: false } => Step::Near(grammar.rule(rule)),
            Operation::Step { rule, deep: true } => Step::Deep(grammar.rule(rule)),
            Operation::Match(terminal) => Step::Match(&grammar.terminal_names[terminal]),
            Operation::Act(Action::Push(stack)) => Step::Push(&definition.stacks[stack]),
            Operation::Act(Action::Call(func)) => Step::Call(&definition.funcs[func]),
            Operation::Act(Action::Output(output)) => Step::Output(&grammar.output_texts[output]),
            Operation::Act(Action::Hold(_) | Action::Release(..)) => Step::Output(""),
            Operation::Shift(terminal) => {
                self.symbols.push((&grammar.terminal_names[terminal], false));
                Step::Shift(&grammar.terminal_names[terminal])
            }
            Operation::Reduce(production) => self.reduced(production).map_or(Step::Output(""), Step::Reduce),
        })
    }

    fn reduced(&mut self, production: u32) -> Option<Reduction<'a>> {
        let table = self.grammar.tables.lr()?;
        let production = &table.productions[production as usize];
        let (left, length) = (table.names.get(production.left as usize)?, production.length());
        self.symbols.truncate(self.symbols.len().saturating_sub(length));
        self.symbols.push((left, true));
        Some(Reduction { rule: self.grammar.rule(production.rule?), left, length })
    }

    fn top_down(&self) -> Option<&Machine<'a>> {
        if let AnyMachine::TopDown(machine) = &self.parser.machine { Some(machine) } else { None }
    }

    /// The listener, to read what it has heard so far.
    pub fn listener(&self) -> &L {
        &self.listener
    }

    /// The stack from the top down, each symbol as cfg5 writes it. Under the LR method it holds what has
    /// been read, and under any other the rest of the sentential form.
    pub fn stack(&self) -> impl Iterator<Item = String> {
        let form = self.top_down().into_iter().flat_map(Machine::symbols);
        let read = self.symbols.iter().rev();
        (form.map(|symbol| self.grammar.tables.grammar.symbol_name(symbol))).chain(
            read.map(
                |&(name, is_nonterminal)| if is_nonterminal { format!("<{name}>") } else { name.into() },
            ),
        )
    }

    /// Under the LR method, the states on the stack from the bottom up, as `gen show --table` numbers them.
    pub fn states(&self) -> &[u32] {
        if let AnyMachine::BottomUp(machine) = &self.parser.machine { machine.states() } else { &[] }
    }

    /// Each user stack's name and entries, oldest first. Funcs take nothing from them.
    pub fn stacks(
        &self,
    ) -> impl Iterator<Item = (&'a str, impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator)> {
        let names = self.grammar.tables.grammar.stacks.iter().map(String::as_str);
        names.zip(
            self.parser.action_runner().stacks.iter().flatten().map(|stack| stack.iter().map(Vec::as_slice)),
        )
    }

    /// The byte offset of the input that is still to come.
    pub fn offset(&self) -> usize {
        self.window.offset + self.parser.cursor().lookahead.start
    }

    /// The next token, or `None` if the text there is no token.
    pub fn lookahead(&self) -> Option<Token<'_>> {
        let lexeme = self.parser.cursor().lookahead;
        (lexeme.terminal != self.grammar.tables.grammar.invalid_terminal())
            .then(|| self.grammar.token(&self.window, lexeme))
    }

    /// The nonterminals that regulation rewrites or tests and that now occur, with their counts.
    pub fn occurrences(&self) -> impl Iterator<Item = (&'a str, usize)> {
        let names = self.grammar.tables.grammar.nonterminals.iter().map(|symbol| symbol.name.as_str());
        let counts = self.top_down().map_or(&[][..], |machine| machine.form.counts());
        names.zip(counts.iter().copied()).filter(|&(_, count)| count > 0)
    }

    /// The rules that a program tries next. Empty if it allows any, or if the grammar is no program.
    pub fn program_state(&self) -> Vec<Rule<'a>> {
        let (grammar, state) = (self.grammar, self.top_down().and_then(|machine| machine.regulator.state));
        match state.map(|rule| &grammar.tables.grammar.rules[rule].control) {
            Some(Control::Program { success, .. }) => {
                success.iter().map(|&rule| grammar.rule(rule)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Each rule of the nonterminal to be rewritten, with the reason why it cannot apply now, if there is one.
    pub fn options(&mut self) -> Vec<(Rule<'a>, Option<String>)> {
        let (grammar, definition) = (self.grammar, &self.grammar.tables.grammar);
        let AnyMachine::TopDown(machine) = &mut self.parser.machine else { return Vec::new() };
        let Some(Symbol::Nonterminal(top)) = machine.symbols().next() else { return Vec::new() };
        let choice = grammar.tables.predictive().choice(top, machine.cursor.lookahead.terminal);
        (definition.rule_ids().filter(|&rule| definition.rules[rule].left == top))
            .map(|rule| match choice.is_some_and(|choice| choice.rules.contains(&rule)) {
                true => (grammar.rule(rule), machine.why_not(rule)),
                false => (grammar.rule(rule), Some("it does not predict the lookahead".into())),
            })
            .collect()
    }
}
