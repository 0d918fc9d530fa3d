//! Decides which symbols of a rule each field names. A field on a group goes to the symbols within it.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Definition, Symbol};

use super::names::{Key, Names};
use crate::front_end::syntax::{Atom, Item, Name, Operand, Rule};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// A field, on its way from where it is written to the symbols that take it.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    name: &'a Name,
    takes_literals: bool,
}

#[derive(Default)]
pub struct Fields<'a> {
    /// For each group of the rule at hand, whether it holds a nonterminal or a lexeme, at any depth.
    holds_more_than_literals: Vec<bool>,
    /// Each written field, and whether any symbol has taken it. One in a macro is met once for each use.
    written: BTreeMap<Span, (&'a str, bool)>,
}

impl<'a> Fields<'a> {
    pub fn start_rule(&mut self, rule: &Rule, names: &Names) {
        let mut holds = vec![false; rule.groups.len()];
        // A group comes after the one that holds it.
        for (index, group) in rule.groups.iter().enumerate().rev() {
            holds[index] = group.alternatives.iter().flatten().any(|item| match &item.operand.value {
                &Operand::Group(inner) => holds[inner],
                Operand::Atom(Atom::Nonterminal(name)) => !names.is_end(name),
                Operand::Atom(word @ Atom::Word(_)) => {
                    matches!(names.key(word, item.span, &mut Problems::default()), Some(Key::Lexeme(_)))
                }
                _ => false,
            });
        }
        self.holds_more_than_literals = holds;
    }

    /// The field that applies to `item`: its own, or else that of the group around it.
    pub fn of(&mut self, item: &'a Item, outer: Option<Field<'a>>) -> Option<Field<'a>> {
        let Some(name) = &item.field else { return outer };
        self.written.entry(name.span).or_insert((&name.value, false));
        let takes_literals = match item.operand.value {
            Operand::Group(group) => !self.holds_more_than_literals[group],
            _ => true,
        };
        Some(Field { name, takes_literals })
    }

    /// The name that `field` gives to `symbol`, if it gives one.
    pub fn give(&mut self, field: Field<'a>, symbol: Symbol, grammar: &Definition) -> Option<&'a str> {
        let is_taken = match symbol {
            Symbol::Terminal(terminal) => {
                field.takes_literals || grammar.terminals[terminal].kind.is_lexeme()
            }
            Symbol::Nonterminal(nonterminal) => grammar.nonterminals[nonterminal].owner.is_none(),
            Symbol::Action(_) => false,
        };
        is_taken.then(|| {
            self.written.insert(field.name.span, (&field.name.value, true));
            field.name.value.as_str()
        })
    }

    pub fn warn_of_unused(&self, problems: &mut Problems) {
        for (&span, (name, _)) in self.written.iter().filter(|(_, (_, is_taken))| !is_taken) {
            problems
                .warning(span, format!("the field {name} names nothing"))
                .note("it goes to the nonterminals and lexemes that have no field of their own, and to literals only if there is nothing else")
                .help("remove it, or put it on the symbol that is meant");
        }
    }
}
