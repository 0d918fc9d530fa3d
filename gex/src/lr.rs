//! The LR method. A first pass shifts and reduces, and only notes the derivation; the machine then follows
//! that. So actions cause no conflict, and everything comes in the order that any other method gives.

use crate::general::{Reason, Refusal};
use crate::grammar::Grammar;
use crate::input::Window;
use crate::scanner::Lexeme;
use crate::tables::{LrAction, LrProduction, LrTable, RuleId, TerminalId};

/// Rules in reverse pre-order, as a list through [`Parser::links`]. Index 0 ends a list.
#[derive(Clone, Copy, Default)]
struct List {
    head: usize,
    tail: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    state: u32,
    /// The lookahead where its symbol starts.
    first: TerminalId,
    rules: List,
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    stack: Vec<Entry>,
    links: Vec<(RuleId, usize)>,
    matched: Lexeme,
    lookahead: Lexeme,
}

/// What the machine's guide should hold: the rules that it cannot tell by itself, last first.
pub(crate) fn derive(grammar: &Grammar, table: &LrTable, window: &Window) -> Result<Vec<RuleId>, Refusal> {
    let mut parser = Parser::new(grammar, table, window);
    if let Some(List { head, .. }) = parser.run(window, usize::MAX) {
        let indices = std::iter::successors(Some(head), |&index| Some(parser.links[index].1));
        return Ok(indices.take_while(|&index| index != 0).map(|index| parser.links[index].0).collect());
    }
    // The wrong token may have caused reductions, so what else could come is asked before those.
    let (matched, lookahead) = (parser.matched, parser.lookahead);
    parser = Parser::new(grammar, table, window);
    parser.run(window, lookahead.start);
    let states: Vec<_> = parser.stack.iter().map(|entry| entry.state).collect();
    let can_come = |&terminal: &TerminalId| {
        let mut states = states.clone();
        while table.idle_step(&mut states, terminal).is_some() {}
        table.action(states[states.len() - 1], terminal) != LrAction::Error
    };
    let terminals = grammar.tables.grammar.terminal_ids().skip(1).chain([TerminalId::END]);
    let likely =
        terminals.filter(|&terminal| table.action(states[states.len() - 1], terminal) != LrAction::Error);
    Err(Refusal { matched, lookahead, reason: Reason::Expected(likely.filter(can_come).collect()) })
}

#[inline(always)]
fn scan(grammar: &Grammar, window: &Window, from: usize) -> Lexeme {
    grammar.scanner.scan(window.bytes, from, true).expect("the input is whole")
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, table: &'a LrTable, window: &Window) -> Self {
        let stack = vec![Entry { state: 0, first: TerminalId::END, rules: List::default() }];
        let (matched, lookahead) =
            (Lexeme { terminal: TerminalId::END, start: 0, end: 0 }, scan(grammar, window, 0));
        Self { grammar, table, stack, links: vec![(RuleId(0), 0)], matched, lookahead }
    }

    /// The derivation, unless there is an error or the lookahead gets to the offset `until`.
    fn run(&mut self, window: &Window, until: usize) -> Option<List> {
        while self.lookahead.start < until {
            let (top, terminal) = (*self.stack.last()?, self.lookahead.terminal);
            match self.table.action(top.state, terminal) {
                LrAction::Error => break,
                LrAction::ACCEPT => return Some(top.rules),
                LrAction::Reduce(production) => self.reduce(self.table.productions[production as usize])?,
                LrAction::Shift(state) => {
                    self.stack.push(Entry { state, first: terminal, rules: List::default() });
                    self.matched = self.lookahead;
                    self.lookahead = scan(self.grammar, window, self.matched.end);
                }
            }
        }
        None
    }

    #[inline(always)]
    fn reduce(&mut self, LrProduction { left, length, rule }: LrProduction) -> Option<()> {
        let (below, rule) = (self.stack.len().checked_sub(length as usize + 1)?, rule?);
        let first = self.stack.get(below + 1).map_or(self.lookahead.terminal, |entry| entry.first);
        let tables = &self.grammar.tables;
        let mut rules = List::default();
        if tables.predictive().choice(tables.grammar.rules[rule].left, first)?.rules.len() > 1 {
            rules = List { head: self.links.len(), tail: self.links.len() };
            self.links.push((rule, 0));
        }
        for later in self.stack.drain(below + 1..).map(|entry| entry.rules).filter(|later| later.head != 0) {
            self.links[later.tail].1 = rules.head;
            rules = List { head: later.head, tail: if rules.head == 0 { later.tail } else { rules.tail } };
        }
        let state = self.table.gotos.get(self.stack[below].state as usize, left as usize);
        self.stack.push(Entry { state, first, rules });
        Some(())
    }
}
