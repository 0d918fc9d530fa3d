//! A loaded grammar.

use std::fmt;
use std::io::{self, Read};

use crate::engine::moves::Moves;
use crate::engine::program::Program;
use crate::engine::regulator::Steps;
use crate::format::{self, LoadError};
use crate::general::General;
use crate::input::decode::Decoder;
use crate::input::{Position, Window};
use crate::listener::{Listener, Token};
use crate::lr::Dense;
use crate::scanner::{Lexeme, Scanner};
use crate::tables::{Action, Bracket, Class, Method, OutputId, RuleId, Symbol, Tables};
use crate::unpacked::Unpacked;

/// A compiled grammar, ready to parse. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) tables: Tables,
    pub(crate) scanner: Scanner,
    pub(crate) program: Program,
    pub(crate) steps: Steps,
    pub(crate) terminal_names: Vec<String>,
    pub(crate) output_texts: Vec<String>,
    pub(crate) brackets: Vec<Bracket>,
    pub(crate) plan: Plan,
    /// By terminal: whether some rule has an action right after it.
    pub(crate) has_action_after: Vec<bool>,
    moves: Unpacked<Moves>,
}

/// What a method needs beyond the tables.
#[derive(Debug)]
pub(crate) enum Plan {
    Predictive,
    /// What runs unless rules are wanted.
    Finite(Box<Grammar>),
    General(General),
    Lr(Box<Unpacked<Dense>>),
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
        let program = Program::tracking(definition, tables.predictive(), tracked);
        let terminals = definition.terminals.len();
        let mut has_action_after = vec![false; terminals];
        for pair in definition.rules.iter().flat_map(|rule| rule.body.windows(2)) {
            if let Symbol::Terminal(terminal) = pair[0] {
                has_action_after[terminal] |= pair[1].is_action();
            }
        }
        Self {
            plan: match (tables.transducer(), tables.lr()) {
                (Some(transducer), _) => Plan::Finite(Self::new(transducer).into()),
                (_, Some(table)) => {
                    Plan::Lr(Unpacked::new(Dense::cell_count(table, terminals), Dense::MOST_CELLS).into())
                }
                _ if is_general => Plan::General(General::new(&tables)),
                _ => Plan::Predictive,
            },
            scanner: Scanner::new(&tables.scanner, definition),
            moves: Unpacked::new(program.code.len().saturating_mul(terminals + 1), Moves::MOST_CELLS),
            program,
            has_action_after,
            steps: Steps::new(definition),
            terminal_names: definition.terminal_ids().map(|id| definition.terminal_name(id)).collect(),
            output_texts: OutputId::range(definition.outputs.len())
                .map(|id| definition.action_text(Action::Output(id)))
                .collect(),
            brackets: definition.terminals.iter().map(|terminal| terminal.bracket).collect(),
            tables,
        }
    }

    /// The kind of regulation that the grammar uses.
    pub fn class(&self) -> Class {
        self.tables.grammar.class
    }

    /// The grammar that does the parsing for such a listener.
    pub(crate) fn runner<L: Listener>(&self) -> &Self {
        match &self.plan {
            Plan::Finite(transducer) if !L::RULES => transducer,
            _ => self,
        }
    }

    pub(crate) fn can_be_ambiguous(&self) -> bool {
        matches!(self.plan, Plan::General(_)) && self.class() == Class::ContextFree
    }

    /// A whole input, without the BOM that text may start with.
    pub(crate) fn window<'a>(&self, input: &'a [u8]) -> Window<'a> {
        if self.tables.grammar.is_bytes {
            Window::new(input, 0, Position::START, true)
        } else {
            Window::whole(input)
        }
    }

    pub(crate) fn decoder<R: Read>(&self, reader: R) -> io::Result<Decoder<R>> {
        if self.tables.grammar.is_bytes {
            Ok(Decoder::plain(reader, Vec::new()))
        } else {
            Decoder::new(reader)
        }
    }

    pub(crate) fn read_all(&self, reader: impl Read) -> io::Result<Vec<u8>> {
        self.decoder(reader)?.into_bytes()
    }

    pub(crate) fn moves(&self, marked: bool, input_length: usize) -> Option<&Moves> {
        if matches!(self.plan, Plan::General(_)) && self.program.regulated {
            return None;
        }
        self.moves.get(marked, input_length, || Moves::new(&self.tables, &self.program, &self.steps, marked))
    }

    pub(crate) fn dense(&self, marked: bool, input_length: usize) -> Option<&Dense> {
        let (Plan::Lr(dense), Some(table)) = (&self.plan, self.tables.lr()) else { return None };
        dense.get(marked, input_length, || Dense::new(table, self.tables.grammar.terminals.len(), marked))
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
    /// The number that parses list. Synthetic rules, which only a [`Stepper`](crate::Stepper) shows, have none.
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
