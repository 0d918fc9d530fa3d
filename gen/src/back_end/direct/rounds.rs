//! Which loops get a function for one round, by which a program parses a pipe.

use cfg5_gex::internal::tables::{Bracket, Class, Definition, NonterminalId, Rule, Symbol};

use crate::support::graphs::reached;

pub struct Round {
    pub nonterminal: NonterminalId,
    /// Its place among the parsing functions.
    pub function: usize,
}

/// Whether a rule ends with its own left side.
pub fn repeats(rule: &Rule) -> bool {
    rule.body.last() == Some(&Symbol::Nonterminal(rule.left))
}

/// The nonterminals that are loops, the outermost first.
pub fn loops(grammar: &Definition) -> Vec<NonterminalId> {
    // A round that fails could not be taken back out of the form.
    if grammar.class != Class::ContextFree {
        return Vec::new();
    }
    let count = grammar.nonterminals.len();
    let (mut used, mut users, mut is_loop) =
        (vec![Vec::new(); count], vec![Vec::new(); count], vec![false; count]);
    for rule in &grammar.rules {
        is_loop[rule.left] |= repeats(rule);
        for inner in rule.nonterminals() {
            used[rule.left].push(inner);
            users[inner].push(rule.left);
        }
    }
    // The tables follow brackets, and do not see those of the rounds that they pass over.
    let closers =
        grammar.rules.iter().filter(|rule| closes_outer_bracket(grammar, rule)).map(|rule| rule.left);
    let may_close = reached(count, closers, |symbol: NonterminalId| users[symbol].iter().copied());
    let mut order = breadth_first(grammar.start, &used);
    order.retain(|&symbol| is_loop[symbol] && !may_close[symbol]);
    order
}

fn closes_outer_bracket(grammar: &Definition, rule: &Rule) -> bool {
    let mut open = 0;
    for symbol in &rule.body {
        let Symbol::Terminal(terminal) = *symbol else { continue };
        match grammar.terminals[terminal].bracket {
            Bracket::Opening => open += 1,
            Bracket::Closing if open == 0 => return true,
            Bracket::Closing => open -= 1,
            Bracket::None => {}
        }
    }
    false
}

fn breadth_first(start: NonterminalId, used: &[Vec<NonterminalId>]) -> Vec<NonterminalId> {
    let (mut order, mut is_seen) = (vec![start], vec![false; used.len()]);
    is_seen[start.index()] = true;
    let mut next = 0;
    while let Some(symbol) = order.get(next) {
        for &inner in &used[symbol.index()] {
            if !std::mem::replace(&mut is_seen[inner.index()], true) {
                order.push(inner);
            }
        }
        next += 1;
    }
    order
}
