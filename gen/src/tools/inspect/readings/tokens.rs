//! The tokens of an input, for a grammar that has no parser to ask.

use std::ops::{ControlFlow, Range};

use cfg5_gex::internal::pushdown::{Automaton, Pushdown, Transition};
use cfg5_gex::internal::tables::{Accept, Dfa, LonePattern, Tables, TerminalId};
use cfg5_gex::{Listener, Stop};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Token {
    pub terminal: TerminalId,
    pub span: Range<usize>,
}

pub struct Tokens<'a> {
    dfa: &'a Dfa,
    input: &'a [u8],
    /// `None` for a contextual scanner, whose tokens depend on the parse.
    scanned: Option<Vec<Token>>,
}

struct Spans(Vec<Range<usize>>);

impl Listener for Spans {
    fn token(&mut self, token: cfg5_gex::Token) -> Result<(), Stop> {
        self.0.push(token.span());
        Ok(())
    }
}

impl<'a> Tokens<'a> {
    /// The error is the offset of text that is no token.
    pub fn new(tables: &'a Tables, input: &'a [u8]) -> Result<Self, usize> {
        let scanned = if tables.grammar.is_contextual { None } else { Some(scan(tables, input)?) };
        Ok(Self { dfa: &tables.scanner, input, scanned })
    }

    /// The first token from `offset` on. The error is the offset of text that is no token.
    pub fn at(&self, mut offset: usize, can_come: impl Fn(TerminalId) -> bool) -> Result<Token, usize> {
        let end = Token { terminal: TerminalId::END, span: self.input.len()..self.input.len() };
        if let Some(scanned) = &self.scanned {
            let index = scanned.partition_point(|token| token.span.start < offset);
            return Ok(scanned.get(index).cloned().unwrap_or(end));
        }
        if offset == 0 {
            offset = self.longest(self.dfa.preamble as usize, 0).unwrap_or(0);
        }
        let is_wanted = |pattern: &&LonePattern| match pattern.accept {
            Accept::Token(terminal) => can_come(terminal),
            _ => true,
        };
        while offset < self.input.len() {
            let wanted = self.dfa.patterns.iter().filter(is_wanted);
            let matches = wanted.filter_map(|pattern| Some((self.end_of(pattern, offset)?, pattern.accept)));
            // Reversed, since the last of the longest is taken, and the first has priority.
            match matches.rev().max_by_key(|&(end, _)| end).ok_or(offset)? {
                (end, Accept::Token(terminal)) => return Ok(Token { terminal, span: offset..end }),
                (end, _) => offset = end,
            }
        }
        Ok(end)
    }

    fn end_of(&self, pattern: &LonePattern, start: usize) -> Option<usize> {
        let mut end = self.longest(pattern.start as usize, start)?;
        if pattern.is_keyword && self.longest(self.dfa.word as usize, end).is_some() {
            return None;
        }
        let Some(closing) = &pattern.closing else { return Some(end) };
        let closing_text = closing.text(&self.input[start..end]);
        let mut depth = 1;
        while depth > 0 {
            let rest = self.input.get(end..)?;
            let opening = closing.nesting.as_ref().filter(|text| rest.starts_with(text.as_bytes()));
            if rest.starts_with(&closing_text) {
                depth -= 1;
                end += closing_text.len();
            } else if let Some(opening) = opening {
                depth += 1;
                end += opening.len();
            } else {
                end += 1;
            }
        }
        Some(end)
    }

    /// Where the longest match from a state ends.
    fn longest(&self, mut state: usize, start: usize) -> Option<usize> {
        let mut end = None;
        for (offset, &byte) in self.input.iter().enumerate().skip(start) {
            state = self.dfa.next(state, byte);
            if state == Dfa::DEAD {
                break;
            }
            if self.dfa.accepts[state] != Accept::Nothing {
                end = Some(offset + 1);
            }
        }
        end
    }
}

/// Runs the real scanner, under an automaton that takes any token.
fn scan(tables: &Tables, input: &[u8]) -> Result<Vec<Token>, usize> {
    let terminals: Vec<_> = tables.grammar.terminal_ids().filter(|&id| id != TerminalId::END).collect();
    let transition = |&terminal: &TerminalId| Transition { input: Some(terminal), ..Transition::default() };
    let automaton = Automaton {
        states: vec![String::new()],
        finals: vec![0],
        transitions: terminals.iter().map(transition).collect(),
        ..Automaton::default()
    };
    let machine = Pushdown { automaton, grammar: cfg5_gex::internal::grammar(tables.clone()), control: None };
    let run = machine.search(input).map_err(|error| error.offset())?;
    let mut spans = Spans(Vec::new());
    machine
        .replay(input, &run, &mut spans, |_, _| ControlFlow::Continue(()))
        .map_err(|error| error.offset())?;
    Ok(run.into_iter().zip(spans.0).map(|(index, span)| Token { terminal: terminals[index], span }).collect())
}
