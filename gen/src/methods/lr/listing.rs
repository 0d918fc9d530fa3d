//! The productions as a grammar. Listed plainly, the synthetic rules would be reduced, and so could conflict.

use cfg5_gex::internal::tables::{Definition, Nonterminal, NonterminalId, Rule, RuleId, Symbol};
use rustc_hash::FxHashSet;

use super::automaton::terminal_levels;
use super::productions::{Element, Productions};
use crate::analysis::sets::Sets;

/// `None` if there would be too many rules.
pub fn as_grammar(grammar: &Definition) -> Option<Definition> {
    let productions = Productions::new(grammar, &Sets::new(grammar), &terminal_levels(grammar))?;
    let (mut listed, root) = (
        Definition { rules: Vec::new(), names: Default::default(), ..grammar.clone() },
        grammar.nonterminals.len(),
    );
    for (added, name) in productions.names(grammar).into_iter().enumerate().skip(root + 1) {
        let synthetic = &grammar.nonterminals[productions.synthetic(grammar, added)?];
        listed.nonterminals.push(Nonterminal { name, ..synthetic.clone() });
    }
    let id = |number: usize| NonterminalId::new(number - usize::from(number > root));
    let fixed: FxHashSet<_> = listed.precedence.rules.drain(..).map(|(rule, _)| rule).collect();
    for production in &productions.list[productions.roots..] {
        let (rule, mut body) = (production.rule?, Vec::new());
        let listed_rule = RuleId::new(listed.rules.len());
        listed.names.nodes.extend(grammar.names.node(rule).map(|name| (listed_rule, name.into())));
        for (index, gap) in production.gaps.iter().enumerate() {
            body.extend(gap.iter().copied().map(Symbol::Action));
            let Some(&(element, (written_in, position))) = production.body.get(index) else { break };
            let field = grammar.names.field(written_in, position);
            listed.names.fields.extend(field.map(|name| ((listed_rule, body.len() as u32), name.into())));
            body.push(match element {
                Element::Terminal(terminal) => Symbol::Terminal(terminal),
                Element::Nonterminal(number) => Symbol::Nonterminal(id(number)),
            });
        }
        let level = production.level.filter(|_| production.left > root || fixed.contains(&rule));
        listed.precedence.rules.extend(level.map(|level| (listed_rule, level)));
        let (left, number) = (id(production.left), grammar.rules[rule].number);
        listed.rules.push(Rule::free(left, body, number));
    }
    Some(listed)
}
