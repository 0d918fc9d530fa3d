//! Reports nonterminals that are unreachable or derive nothing.

use cfg5_gex::internal::tables::{Definition, NonterminalId, RuleId, TerminalKind};
use cfg5_gex::internal::text::listed;

use super::sets::{Sets, reachable};
use crate::diagnostics::Problems;
use crate::resolve::Origins;

pub fn check(
    grammar: &Definition,
    origins: &Origins,
    sets: &Sets,
    has_mistakes: bool,
    problems: &mut Problems,
) {
    let rules = grammar.rules_by_left();
    let reached = reachable(grammar, |_| true);
    for symbol in grammar.nonterminal_ids().filter(|&symbol| grammar.nonterminals[symbol].owner.is_none()) {
        let (name, span) = (grammar.nonterminal_name(symbol), origins.nonterminals[symbol]);
        let is_start = symbol == grammar.start;
        if sets.shortest.rule(symbol).is_none() && (is_start || !grammar.nonterminals[symbol].trap) {
            let problem = match is_start {
                true => problems.error(span, format!("the start symbol {name} derives nothing")),
                false => problems.warning(span, format!("{name} derives nothing")),
            };
            if !grammar.nonterminals[symbol].trap {
                problem.note(format!(
                    "each of its rules needs {}",
                    listed(&needed(grammar, sets, &rules, symbol), "or")
                ));
                problem.help("add an alternative that ends the recursion");
            }
        } else if !reached[symbol] && !has_mistakes {
            let bare = &grammar.nonterminals[symbol].name;
            let is_bare = |kind: &TerminalKind| matches!(kind, TerminalKind::Literal(text) if text == bare);
            let start = grammar.nonterminal_name(grammar.start);
            let warning =
                problems.warning(span, format!("{name} is unreachable from the start symbol {start}"));
            match grammar
                .terminals
                .iter()
                .position(|terminal| is_bare(&terminal.kind))
                .and_then(|at| origins.terminals[at])
            {
                Some(used) => {
                    warning.also(used, "this is literal text").help(format!("did you mean {name} there?"))
                }
                None => warning.help("use it in a rule, remove it, or make it the start symbol with @Main"),
            };
        }
    }
}

/// The written nonterminals that derive nothing and that the rules of `symbol` use.
fn needed(grammar: &Definition, sets: &Sets, rules: &[Vec<RuleId>], symbol: NonterminalId) -> Vec<String> {
    let mut needed = std::collections::BTreeSet::new();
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
    needed.into_iter().map(|inner| grammar.nonterminal_name(inner)).collect()
}
