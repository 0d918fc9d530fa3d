//! The trees of an input under a context-free grammar that has conflicts, and so no parser.

mod fork;
mod machine;
mod search;
mod tokens;
mod writer;

use std::ops::Range;

use cfg5_gex::internal::tables::TerminalId;

use self::fork::Parses;
use self::machine::{BottomUp, Machine, Move, TopDown};
use self::search::Search;
use self::tokens::Tokens;
use self::writer::Writer;
pub use self::writer::{Node, Reading};
use super::{Analysis, FieldFinder, ItemSets};
use crate::scanner::samples::Samples;

/// In bytes.
const LONGEST_INPUT: usize = 10_000;
const MOST_NODES: usize = 5_000;

pub enum Readings {
    /// No choice of moves gets past this offset.
    Rejected(usize),
    TooLarge,
    /// No second one was found.
    One(Reading),
    /// They part where `next` comes next. Unless they are of the same tokens, they agree only up to that one.
    Two {
        readings: [Reading; 2],
        next: TerminalId,
        is_ambiguous: bool,
    },
}

impl Analysis {
    /// By the lr method if its `automaton` is given, and else by the predictive one. Of the conflicts that
    /// the input meets, one among the rules at `spans` is preferred. `start` is an index into the start symbols.
    pub fn readings(
        &self,
        input: &str,
        start: usize,
        automaton: Option<&ItemSets>,
        spans: &[Range<usize>],
    ) -> Readings {
        let (grammar, sets) = (&self.tables.grammar, &self.sets);
        match automaton {
            _ if input.len() > LONGEST_INPUT => Readings::TooLarge,
            Some(automaton) => self.readings_by(BottomUp { grammar, sets, automaton, start }, input, spans),
            None => {
                let start = grammar.starts().nth(start).unwrap_or(grammar.start);
                self.readings_by(
                    TopDown { grammar, sets, table: self.tables.predictive(), start },
                    input,
                    spans,
                )
            }
        }
    }

    fn readings_by<M: Machine>(&self, machine: M, input: &str, spans: &[Range<usize>]) -> Readings {
        let mut search = match Tokens::new(&self.tables, input.as_bytes()) {
            Ok(tokens) => Search::new(machine, tokens),
            Err(offset) => return Readings::Rejected(offset),
        };
        let relevance = |chosen| {
            let Move::Apply { rule, .. } = chosen else { return 1 };
            let Some(own) = self.rule_span(rule) else { return 0 };
            usize::from(
                spans.is_empty() || spans.iter().any(|span| span.start <= own.start && own.end <= span.end),
            )
        };
        let Some(Parses { first, second }) = fork::parses(&mut search, input.len(), relevance) else {
            return if search.is_exhausted() {
                Readings::TooLarge
            } else {
                Readings::Rejected(search.furthest)
            };
        };
        if first.moves.len() > MOST_NODES {
            return Readings::TooLarge;
        }
        let writer = Writer {
            grammar: &self.tables.grammar,
            samples: Samples::new(&self.tables.scanner),
            fields: FieldFinder::new(&self.tables.grammar),
            input,
            is_bottom_up: M::IS_BOTTOM_UP,
        };
        let Some((second, fork)) = second else { return Readings::One(writer.reading(&first, None)) };
        Readings::Two {
            next: first.moves[fork].1.as_ref().map_or(TerminalId::END, |token| token.terminal),
            is_ambiguous: first.word() == second.word(),
            readings: [first, second].map(|parse| writer.reading(&parse, Some(fork))),
        }
    }
}
