//! Words by random derivation, for the lr and general methods, which do not predict by a lookahead.

use cfg5_gex::internal::regulator::{Regulator, Steps};
use cfg5_gex::internal::tables::{Control, Definition, RuleId, Shortest, Symbol, TerminalId};
use fastrand::Rng;

/// Takes any steps until the word is bound to have `length` tokens, and then mostly those that add least.
pub fn word(
    grammar: &Definition,
    steps: &Steps,
    shortest: &Shortest,
    random: &mut Rng,
    length: u64,
    budget: usize,
) -> Option<Vec<TerminalId>> {
    let (mut regulator, mut form) =
        (Regulator::new(grammar, steps), vec![Symbol::Nonterminal(grammar.start)]);
    let growth = |first: RuleId| {
        let rules = grammar.step(first).map(|entry| &grammar.rules[entry.rule]);
        let growths = rules
            .map(|rule| Some(shortest.of_all(&rule.body)? - shortest.of(Symbol::Nonterminal(rule.left))?));
        growths.fold(0u64, |sum, growth| sum.saturating_add(growth.unwrap_or(u64::MAX)))
    };
    let (growths, mut work): (Vec<_>, _) = (grammar.rule_ids().map(growth).collect(), 0);
    while let Some(top) = form.iter().find_map(|symbol| symbol.nonterminal()) {
        work += 1 + form.len() / 8;
        let least = shortest.of_all(&form).filter(|_| work < budget)?;
        let mut counts = vec![0; grammar.nonterminals.len()];
        form.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|symbol| counts[symbol] += 1);
        regulator.follow_failures(&counts);
        let is_possible = |&id: &RuleId| {
            let rule = &grammar.rules[id];
            let starts = rule.starts_regulated_step() || rule.control == Control::Free && rule.left == top;
            starts && counts[rule.left] > 0 && regulator.obstacle(id, &counts).is_none()
        };
        let mut possible: Vec<_> = grammar.rule_ids().filter(is_possible).collect();
        let smallest = possible.iter().map(|&rule| growths[rule]).min()?;
        let is_closing = (least >= length || work > budget / 8) && random.u32(..16) > 0;
        possible.retain(|&rule| growths[rule] == smallest || !is_closing && growths[rule] < u64::MAX);
        let first = possible[random.u32(..possible.len() as u32) as usize];
        for rule in grammar.step(first).map(|entry| &grammar.rules[entry.rule]) {
            if let Some(at) = form.iter().position(|&symbol| symbol == Symbol::Nonterminal(rule.left)) {
                form.splice(at..=at, rule.body.iter().copied());
            }
        }
        regulator.advance(first);
    }
    let terminal = |symbol| if let Symbol::Terminal(terminal) = symbol { Some(terminal) } else { None };
    Some(form.into_iter().filter_map(terminal).filter(|&terminal| terminal != TerminalId::END).collect())
}
