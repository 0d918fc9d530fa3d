//! A rule, as listeners, trees and steps show it.

use std::fmt;

use crate::results::runtime_grammar::RuntimeGrammar;
use crate::tables::RuleId;

/// A rule of a [`Grammar`](crate::Grammar). It displays as cfg5, with its label and regulation.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    grammar: &'a RuntimeGrammar,
    pub(crate) id: RuleId,
}

impl RuntimeGrammar {
    #[inline]
    pub fn rule(&self, id: RuleId) -> Rule<'_> {
        Rule { grammar: self, id }
    }
}

impl<'a> Rule<'a> {
    /// The number that parses list. Synthetic rules, which only a [`Stepper`](crate::Stepper) shows, have none.
    #[inline]
    pub fn number(&self) -> Option<u32> {
        self.grammar.tables.grammar.rules[self.id].number
    }

    /// The name of its left side, without angle brackets. For a synthetic rule, its owner's.
    pub fn name(&self) -> &'a str {
        let definition = &self.grammar.tables.grammar;
        &definition.nonterminals[definition.written(definition.rules[self.id].left)].name
    }

    /// Its place in the tables, for `gedit`.
    #[doc(hidden)]
    pub fn id(&self) -> RuleId {
        self.id
    }

    /// Its label, without the `$`.
    pub fn label(&self) -> Option<&'a str> {
        self.grammar.tables.grammar.rules[self.id].label.as_deref()
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.grammar.tables.grammar.regulated_rule_text(self.id))
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
