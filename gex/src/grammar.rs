//! A loaded grammar, and the ways to parse with it.

use std::fmt;
use std::io::Read;
use std::sync::OnceLock;

use crate::engine::machine::{Failure, Machine};
use crate::engine::moves::Moves;
use crate::engine::paths;
use crate::engine::program::Program;
use crate::engine::regulator::Steps;
use crate::error::Error;
use crate::format::{self, LoadError};
use crate::general::General;
use crate::input::decode::read_all;
use crate::input::{Window, stream};
use crate::listener::{Listener, Token};
use crate::lr;
use crate::scanner::{Lexeme, Scanner};
use crate::stepper::Stepper;
use crate::tables::{Action, Class, Method, OutputId, RuleId, Tables};
use crate::tree::Tree;

/// A compiled grammar, ready to parse. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) tables: Tables,
    pub(crate) scanner: Scanner,
    pub(crate) program: Program,
    pub(crate) steps: Steps,
    pub(crate) terminal_names: Vec<String>,
    pub(crate) output_texts: Vec<String>,
    /// Under the finite method, what runs unless rules are wanted.
    transducer: Option<Box<Grammar>>,
    general: Option<General>,
    /// Without and with rule marks, each built when first worth it.
    moves: [OnceLock<Moves>; 2],
}

impl Grammar {
    /// Loads what `gen FILE binary` wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        format::decode(bytes).map(Self::new)
    }

    pub(crate) fn new(tables: Tables) -> Self {
        let (definition, is_general) = (&tables.grammar, tables.method == Method::General);
        // A search may take a deep step whatever is on top, so every nonterminal must wait in the form.
        let tracks_all = is_general && definition.class != Class::ContextFree;
        let tracked =
            if tracks_all { vec![true; definition.nonterminals.len()] } else { definition.tracked() };
        Self {
            general: is_general.then(|| General::new(&tables)),
            scanner: Scanner::new(&tables.scanner, definition),
            program: Program::tracking(definition, tables.predictive(), tracked),
            steps: Steps::new(definition),
            terminal_names: definition.terminal_ids().map(|id| definition.terminal_name(id)).collect(),
            output_texts: OutputId::range(definition.outputs.len())
                .map(|id| definition.action_text(Action::Output(id)))
                .collect(),
            transducer: tables.transducer().map(Self::new).map(Box::new),
            moves: Default::default(),
            tables,
        }
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.tables.grammar.class
    }

    /// Says whether `input` is in the language.
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.parse(input, &mut ())
    }

    /// Parses `input`, which should be UTF-8, and tells `listener` what happens.
    pub fn parse<L: Listener>(&self, input: impl AsRef<[u8]>, listener: &mut L) -> Result<(), Error> {
        let grammar = self.transducer.as_deref().filter(|_| !L::RULES).unwrap_or(self);
        let window = Window::whole(input.as_ref());
        let mut machine = grammar.machine(&window);
        machine
            .run::<L, false>(&window, listener)
            .map(drop)
            .map_err(|failure| grammar.diagnose(&mut machine, &window, failure))
    }

    /// A machine for a whole input.
    pub(crate) fn machine(&self, window: &Window) -> Machine<'_> {
        let mut machine = Machine::new(self);
        machine.guide = self.transducer.as_ref().map(|_| paths::search(self, window));
        let derived = match &self.tables.method {
            Method::Lr(table) => Some(lr::derive(self, table, window)),
            _ => self.general.as_ref().map(|general| general.derive(self, window)),
        };
        match derived {
            Some(Ok(guide)) => machine.guide = Some(guide),
            Some(Err(refusal)) => machine.refusal = Some(refusal),
            None => {}
        }
        machine
    }

    /// Under the general method without regulation: where two trees of `input` first differ, if it has
    /// several. The result is a warning, of the kind [`Ambiguity`](crate::ErrorKind::Ambiguity).
    pub fn ambiguity(&self, input: impl AsRef<[u8]>) -> Option<Error> {
        self.general
            .as_ref()
            .filter(|_| self.can_be_ambiguous())?
            .ambiguity(self, &Window::whole(input.as_ref()))
    }

    pub(crate) fn can_be_ambiguous(&self) -> bool {
        self.general.is_some() && self.class() == Class::ContextFree
    }

    /// One path of a finite grammar does not know what the others expect, but its transducer does.
    pub(crate) fn diagnose(&self, machine: &mut Machine, window: &Window, failure: Failure) -> Error {
        let transducer = self.transducer.as_ref().filter(|_| !matches!(failure, Failure::Stopped(_)));
        let error = transducer.and_then(|transducer| {
            let mut machine = Machine::new(transducer);
            machine
                .run::<(), false>(window, &mut ())
                .map_err(|failure| machine.diagnose(window, failure))
                .err()
        });
        error.unwrap_or_else(|| machine.diagnose(window, failure))
    }

    /// Parses what `reader` gives, without holding all of it unless the method is lr or general. UTF-16 with a BOM is decoded.
    pub fn parse_reader<L: Listener>(&self, reader: impl Read, listener: &mut L) -> Result<(), Error> {
        match &self.transducer {
            Some(_) if L::RULES => self.parse(read_all(reader)?, listener),
            None if self.tables.method != Method::Predictive => self.parse(read_all(reader)?, listener),
            transducer => stream::parse(transducer.as_deref().unwrap_or(self), reader, listener),
        }
    }

    /// Parses `input`, which should be UTF-8, into its derivation tree.
    pub fn tree<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Tree<'a>, Error> {
        Tree::parse(self, input.as_ref())
    }

    /// Starts a parse of `input` that goes one step at a time.
    pub fn stepper<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Stepper<'a> {
        Stepper::new(self, input.as_ref())
    }

    pub(crate) fn moves(&self, marked: bool, input_length: usize) -> Option<&Moves> {
        if self.general.is_some() && self.program.regulated {
            return None;
        }
        let moves = &self.moves[usize::from(marked)];
        match Moves::are_worthwhile(&self.tables, &self.program, input_length) {
            true => Some(moves.get_or_init(|| Moves::new(&self.tables, &self.program, &self.steps, marked))),
            false => moves.get(),
        }
    }

    #[inline]
    pub(crate) fn rule(&self, id: RuleId) -> Rule<'_> {
        Rule { grammar: self, id }
    }

    #[inline]
    pub(crate) fn token<'a>(&'a self, window: &'a Window, lexeme: Lexeme) -> Token<'a> {
        Token { grammar: self, window, lexeme }
    }
}

/// A rule of a [`Grammar`]. It displays as cfg5, with its label and regulation.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    grammar: &'a Grammar,
    pub(crate) id: RuleId,
}

impl<'a> Rule<'a> {
    /// The number that parses list. Synthetic rules, which only a [`Stepper`] shows, have none.
    #[inline]
    pub fn number(&self) -> Option<u32> {
        self.grammar.tables.grammar.rules[self.id].number
    }

    /// The name of its left side, without angle brackets. For a synthetic rule, its owner's.
    pub fn name(&self) -> &'a str {
        let definition = &self.grammar.tables.grammar;
        &definition.nonterminals[definition.written(definition.rules[self.id].left)].name
    }

    /// Its place in the tables, for `gedit`.
    #[doc(hidden)]
    pub fn id(&self) -> RuleId {
        self.id
    }

    /// Its label, without the `$`.
    pub fn label(&self) -> Option<&'a str> {
        self.grammar.tables.grammar.rules[self.id].label.as_deref()
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.grammar.tables.grammar.regulated_rule_text(self.id))
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
