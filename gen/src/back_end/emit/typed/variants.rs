//! Groups the alternatives of a nonterminal by the name of the node that they make.

use cfg5_gex::internal::fields::{FieldTables, Multiplicity, RuleField};
use cfg5_gex::internal::tables::{Definition, RuleId, Symbol, TerminalKind};
use rustc_hash::FxHashSet;

use crate::back_end::emit::identifiers::in_words;
use crate::support::lists::grouped;

/// The alternatives that share a name.
pub struct Variant {
    pub name: String,
    pub is_written: bool,
    pub rules: Vec<RuleId>,
    /// Those of any of its rules.
    pub fields: Vec<RuleField>,
}

pub struct Grouper<'a> {
    pub grammar: &'a Definition,
    pub rules_by_left: &'a [Vec<RuleId>],
    pub fields: &'a FieldTables,
}

impl Grouper<'_> {
    pub fn variants(&self, rules: &[RuleId]) -> Vec<Variant> {
        let named = rules.iter().map(|&rule| (self.name_of(rule), rule));
        let variant = |(name, rules): (String, Vec<RuleId>)| Variant {
            name,
            is_written: rules.iter().any(|&rule| self.grammar.names.node(rule).is_some()),
            fields: self.merged_fields(&rules),
            rules,
        };
        grouped(named).into_iter().map(variant).collect()
    }

    fn name_of(&self, rule: RuleId) -> String {
        let grammar = self.grammar;
        if let Some(name) = grammar.names.node(rule).or(grammar.rules[rule].label.as_deref()) {
            return name.into();
        }
        let symbols = self.symbols_of(rule);
        let is_literal = |symbol: &&Symbol| matches!(symbol, Symbol::Terminal(id) if !grammar.terminals[*id].kind.is_lexeme());
        match symbols.iter().find(is_literal).or(symbols.first()) {
            Some(&symbol) => symbol_name(grammar, symbol),
            None => "empty".into(),
        }
    }

    /// What its children can be: first those that stand outside any group, and then those of each deeper level.
    fn symbols_of(&self, rule: RuleId) -> Vec<Symbol> {
        let (mut rules, mut symbols, mut seen) = (vec![rule], Vec::new(), FxHashSet::default());
        let mut next = 0;
        while let Some(&rule) = rules.get(next) {
            next += 1;
            for &symbol in &self.grammar.rules[rule].body {
                if symbol.is_action() || !seen.insert(symbol) {
                    continue;
                }
                match symbol.nonterminal().filter(|&inner| self.grammar.nonterminals[inner].owner.is_some()) {
                    Some(group) => rules.extend(&self.rules_by_left[group]),
                    None => symbols.push(symbol),
                }
            }
        }
        symbols
    }

    /// A field that only some of the rules have may be absent.
    fn merged_fields(&self, rules: &[RuleId]) -> Vec<RuleField> {
        let all = rules.iter().flat_map(|&rule| self.fields.fields_of(self.grammar, rule));
        let merge = |(field, parts): (u32, Vec<RuleField>)| {
            let has = |wanted| parts.iter().any(|part| part.multiplicity == wanted);
            let multiplicity = if has(Multiplicity::List) {
                Multiplicity::List
            } else if has(Multiplicity::AtMostOne) || parts.len() < rules.len() {
                Multiplicity::AtMostOne
            } else {
                Multiplicity::One
            };
            let mut seen = FxHashSet::default();
            let symbols = parts.iter().flat_map(|part| &part.symbols).filter(|&&symbol| seen.insert(symbol));
            let is_written = parts.iter().any(|part| part.is_written);
            RuleField { field, symbols: symbols.copied().collect(), multiplicity, is_written }
        };
        grouped(all.map(|field| (field.field, field))).into_iter().map(merge).collect()
    }
}

fn symbol_name(grammar: &Definition, symbol: Symbol) -> String {
    let terminal = match symbol {
        Symbol::Terminal(terminal) => &grammar.terminals[terminal],
        Symbol::Nonterminal(nonterminal) => return grammar.nonterminals[nonterminal].name.clone(),
        Symbol::Action(_) => unreachable!("an action is no child"),
    };
    match (&terminal.name, &terminal.kind) {
        (Some(name), _) => name.clone(),
        (None, TerminalKind::Literal(text)) => in_words(text),
        (None, _) => "token".into(),
    }
}
