//! Whether a round of a loop can close a bracket that was open before it.
//!
//! The tables follow brackets for their messages, and do not see those of the rounds that direct code takes.

use cfg5_gex::internal::tables::{Bracket, Definition, Symbol};

use crate::support::graphs::{component_numbers, components};

/// What closes more brackets than this counts as closing all.
const DEEPEST_DIP: i64 = -8;

/// How some symbols change the number of open brackets: in the end, and at the lowest on the way.
#[derive(Clone, Copy, Default, PartialEq)]
struct Change {
    net: i64,
    lowest: i64,
}

/// `None` if one of the nonterminals has no known change yet.
fn change_of(grammar: &Definition, symbols: &[Symbol], known: &[Option<Change>]) -> Option<Change> {
    let mut total = Change::default();
    for &symbol in symbols {
        let step = match symbol {
            Symbol::Nonterminal(inner) => known[inner]?,
            Symbol::Terminal(terminal) => match grammar.terminals[terminal].bracket {
                Bracket::Opening => Change { net: 1, lowest: 0 },
                Bracket::Closing => Change { net: -1, lowest: -1 },
                Bracket::None => continue,
            },
            Symbol::Action(_) => continue,
        };
        let dip =
            if step.lowest == DEEPEST_DIP { DEEPEST_DIP } else { total.net.saturating_add(step.lowest) };
        total = Change {
            net: total.net.saturating_add(step.net),
            lowest: total.lowest.min(dip).max(DEEPEST_DIP),
        };
    }
    Some(total)
}

/// By nonterminal. Brackets are marked only if all words of a nonterminal have the same net change.
fn changes(grammar: &Definition) -> Vec<Option<Change>> {
    let mut known: Vec<Option<Change>> = vec![None; grammar.nonterminals.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for rule in grammar.rules.iter().rev() {
            let Some(change) = change_of(grammar, &rule.body, &known) else { continue };
            if known[rule.left].is_none_or(|earlier| change.lowest < earlier.lowest) {
                known[rule.left] = Some(change);
                has_changed = true;
            }
        }
    }
    known
}

pub fn a_round_can_close_a_bracket(grammar: &Definition) -> bool {
    let edges = grammar.rules.iter().flat_map(|rule| rule.nonterminals().map(|inner| (rule.left, inner)));
    let cycle = component_numbers(&components(grammar.nonterminals.len(), &Vec::from_iter(edges)));
    let known = changes(grammar);
    grammar.rules.iter().any(|rule| {
        let recurs =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|inner| cycle[inner] == cycle[rule.left]);
        let dips =
            |round: &[Symbol]| change_of(grammar, round, &known).is_some_and(|change| change.lowest < 0);
        let body = &rule.body[..];
        body.split_first().is_some_and(|(first, round)| recurs(first) && dips(round))
            || body.split_last().is_some_and(|(last, round)| recurs(last) && dips(round))
    })
}
