//! Finds the terminals that an error message should make most of: brackets, and others that end something.

use cfg5_gex::internal::tables::{Bracket, Definition, Symbol, Terminal, TerminalKind};

pub fn mark(grammar: &mut Definition) {
    let mut brackets: Vec<_> = grammar.terminals.iter().map(bracket).collect();
    if !pair_up(grammar, &brackets) {
        brackets.fill(Bracket::None);
    }
    let mut delimits: Vec<_> = brackets.iter().map(|&bracket| bracket == Bracket::Closing).collect();
    for rule in &grammar.rules {
        let symbols: Vec<_> = rule.body.iter().filter(|symbol| !symbol.is_action()).collect();
        // What follows a left recursion is an operator.
        let skipped = usize::from(symbols.first() == Some(&&Symbol::Nonterminal(rule.left)));
        for pair in symbols[skipped..].windows(2) {
            if let [Symbol::Nonterminal(_), &Symbol::Terminal(terminal)] = *pair {
                delimits[terminal] = true;
            }
        }
    }
    for (terminal, marks) in grammar.terminals.iter_mut().zip(brackets.into_iter().zip(delimits)) {
        (terminal.bracket, terminal.is_delimiter) = marks;
    }
}

fn bracket(terminal: &Terminal) -> Bracket {
    let TerminalKind::Literal(text) = &terminal.kind else { return Bracket::None };
    match (text.contains(['(', '[', '{']), text.contains([')', ']', '}'])) {
        (true, false) => Bracket::Opening,
        (false, true) => Bracket::Closing,
        _ => Bracket::None,
    }
}

/// Whether every word of a nonterminal leaves equally many open, and every sentence none.
fn pair_up(grammar: &Definition, brackets: &[Bracket]) -> bool {
    let mut open = vec![None; grammar.nonterminals.len()];
    let mut users = vec![Vec::new(); open.len()];
    let mut unknown: Vec<_> = grammar.rules.iter().map(|rule| rule.nonterminals().count()).collect();
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.nonterminals().for_each(|symbol| users[symbol].push(index));
    }
    let mut ready = Vec::from_iter((0..unknown.len()).filter(|&index| unknown[index] == 0));
    while let Some(rule) = ready.pop().map(|index| &grammar.rules[index]) {
        let change = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) if brackets[terminal] == Bracket::Opening => 1,
            Symbol::Terminal(terminal) if brackets[terminal] == Bracket::Closing => -1,
            Symbol::Nonterminal(inner) => open[inner].unwrap_or(0),
            _ => 0,
        };
        let count = rule.body.iter().map(change).fold(0, i64::saturating_add);
        if open[rule.left].replace(count).is_some_and(|known| known != count) {
            return false;
        }
        for user in std::mem::take(&mut users[rule.left]) {
            unknown[user] -= 1;
            ready.extend((unknown[user] == 0).then_some(user));
        }
    }
    grammar.starts().all(|start| open[start] == Some(0))
}
