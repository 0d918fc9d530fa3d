//! Reports nonterminals that are unreachable or derive nothing.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Definition, NonterminalId, RuleId, Symbol, TerminalKind};
use cfg5_gex::internal::text::listed;

use super::sets::{Sets, reachable};
use crate::front_end::resolve::Origins;
use crate::support::diagnostics::Problems;

pub fn check(
    grammar: &Definition,
    origins: &Origins,
    sets: &Sets,
    has_mistakes: bool,
    problems: &mut Problems,
) {
    let rules = grammar.rules_by_left();
    let reached = reachable(grammar, |_| true);
    let starts = BTreeSet::from_iter(grammar.starts());
    let origin = match starts.len() {
        1 => format!("the start symbol {}", grammar.nonterminal_name(grammar.start)),
        _ => "every start symbol".into(),
    };
    let reserved = reserved_in_vain(grammar, &reached);
    for symbol in grammar.nonterminal_ids().filter(|&symbol| grammar.nonterminals[symbol].owner.is_none()) {
        let (name, span) = (grammar.nonterminal_name(symbol), origins.nonterminals[symbol]);
        let is_start = starts.contains(&symbol);
        if sets.shortest.rule(symbol).is_none() && (is_start || !grammar.nonterminals[symbol].trap) {
            let problem = match is_start {
                true => problems.error(span, format!("the start symbol {name} derives nothing")),
                false => problems.warning(span, format!("{name} derives nothing")),
            };
            if !grammar.nonterminals[symbol].trap {
                let needed = needed(grammar, sets, &rules, symbol);
                let names = Vec::from_iter(needed.iter().map(|&inner| grammar.nonterminal_name(inner)));
                problem.note(format!("each of its rules needs {}", listed(&names, "or")));
                problem.help(match needed.contains(&symbol) {
                    true => "add an alternative that ends the recursion",
                    false => "add an alternative that needs none of those",
                });
            }
        } else if !reached[symbol] && !has_mistakes {
            let bare = &grammar.nonterminals[symbol].name;
            let is_bare = |kind: &TerminalKind| matches!(kind, TerminalKind::Literal(text) if text == bare);
            let warning = problems.warning(span, format!("{name} is unreachable from {origin}"));
            if !reserved[symbol].is_empty() {
                let literals = listed(&reserved[symbol], "and");
                warning.note(format!("it still reserves {literals}: no lexeme can match just that text"));
            }
            match grammar
                .terminals
                .iter()
                .position(|terminal| is_bare(&terminal.kind))
                .and_then(|at| origins.terminals[at])
            {
                Some(used) => {
                    warning.also(used, "this is literal text").help(format!("did you mean {name} there?"))
                }
                None => warning.help("use it in a rule, remove it, or make it a start symbol with @Main"),
            };
        }
    }
}

/// For each written nonterminal, the literals that it takes from the lexemes although only unreachable rules have them.
fn reserved_in_vain(grammar: &Definition, reached: &[bool]) -> Vec<Vec<String>> {
    let mut reserved = vec![Vec::new(); reached.len()];
    if grammar.is_contextual || !grammar.terminals.iter().any(|terminal| terminal.kind.is_lexeme()) {
        return reserved;
    }
    let mut is_used = vec![false; grammar.terminals.len()];
    let (live, dead): (Vec<_>, Vec<_>) = grammar.rules.iter().partition(|rule| reached[rule.left]);
    for rule in live.into_iter().chain(dead) {
        for &symbol in &rule.body {
            let Symbol::Terminal(terminal) = symbol else { continue };
            let is_first_use = !std::mem::replace(&mut is_used[terminal], true);
            if is_first_use
                && !reached[rule.left]
                && matches!(grammar.terminals[terminal].kind, TerminalKind::Literal(_))
            {
                reserved[grammar.written(rule.left)].push(grammar.terminal_name(terminal));
            }
        }
    }
    reserved
}

/// The written nonterminals that derive nothing and that the rules of `symbol` use.
fn needed(
    grammar: &Definition,
    sets: &Sets,
    rules: &[Vec<RuleId>],
    symbol: NonterminalId,
) -> BTreeSet<NonterminalId> {
    let mut needed = BTreeSet::new();
    let mut pending = vec![symbol];
    while let Some(left) = pending.pop() {
        for inner in rules[left].iter().flat_map(|&rule| grammar.rules[rule].nonterminals()) {
            if sets.shortest.rule(inner).is_none()
                && needed.insert(inner)
                && grammar.nonterminals[inner].owner.is_some()
            {
                pending.push(inner);
            }
        }
    }
    needed.retain(|&inner| grammar.nonterminals[inner].owner.is_none());
    needed
}
