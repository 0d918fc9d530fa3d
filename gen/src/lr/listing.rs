//! The productions as a grammar. Listed plainly, the synthetic rules would be reduced, and so could conflict.

use std::collections::HashSet;

use cfg5_gex::internal::tables::{Control, Definition, NonterminalId, Rule, RuleId, Symbol};

use super::productions::{Element, Productions};
use super::terminal_levels;
use crate::analysis::sets::Sets;

/// `None` if there would be too many rules.
pub fn as_grammar(grammar: &Definition) -> Option<Definition> {
    let Productions { list, by_left } =
        Productions::new(grammar, &Sets::new(grammar), &terminal_levels(grammar))?;
    let (mut listed, root) =
        (Definition { rules: Vec::new(), ..grammar.clone() }, grammar.nonterminals.len());
    let written = grammar.nonterminals.iter().filter(|symbol| symbol.owner.is_none());
    let mut names: HashSet<_> = written.map(|symbol| symbol.name.clone()).collect();
    for productions in &by_left[root + 1..] {
        let mut added = grammar.nonterminals[grammar.rules[list[*productions.first()?].rule?].left].clone();
        while !names.insert(added.name.clone()) {
            added.name.push('\'');
        }
        listed.nonterminals.push(added);
    }
    let id = |number: usize| NonterminalId::new(number - usize::from(number > root));
    let fixed: HashSet<_> = listed.precedence.rules.drain(..).map(|(rule, _)| rule).collect();
    for production in &list[1..] {
        let (rule, mut body, mut actions) =
            (production.rule?, Vec::new(), production.actions.iter().peekable());
        for index in 0..=production.body.len() {
            body.extend(
                std::iter::from_fn(|| actions.next_if(|action| action.0 == index))
                    .map(|action| Symbol::Action(action.1)),
            );
            body.extend(production.body.get(index).map(|&(element, _)| match element {
                Element::Terminal(terminal) => Symbol::Terminal(terminal),
                Element::Nonterminal(number) => Symbol::Nonterminal(id(number)),
            }));
        }
        let level = production.level.filter(|_| production.left > root || fixed.contains(&rule));
        listed.precedence.rules.extend(level.map(|level| (RuleId::new(listed.rules.len()), level)));
        let (left, number) = (id(production.left), grammar.rules[rule].number);
        listed.rules.push(Rule { left, body, number, label: None, control: Control::Free });
    }
    Some(listed)
}
