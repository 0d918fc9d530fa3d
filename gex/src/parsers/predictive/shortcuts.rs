//! Near steps with their tests and rewrites worked out in advance.

use super::program::{Item, Program};
use crate::parsers::regulation::guards::Guard;
use crate::tables::{Class, Definition, NonterminalId, RuleId};

/// A near step that is possible exactly when each of a few counts is on one side of a bound.
#[derive(Clone, Debug)]
pub struct Shortcut {
    pub tests: Vec<Test>,
    /// Without the first rule's lead, which runs at once. These leave no rule marks.
    pub rewrites: Vec<Rewrite>,
    /// For a run that wants those: the rules to apply, each with its left side.
    pub(super) rules: Vec<(RuleId, NonterminalId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub nonterminal: NonterminalId,
    pub bound: usize,
    /// Whether the count must reach the bound, or stay below it.
    pub must_reach: bool,
}

/// A change to the leftmost `left`, if it occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewrite {
    pub left: NonterminalId,
    pub edit: Edit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// It stays, with this before it: a list grows.
    Prepend(Item),
    /// It becomes this one item.
    Rename(Item),
    Replace(Vec<Item>),
}

/// `None` if the step that starts with `first` needs the regulator.
pub fn shortcut(
    grammar: &Definition,
    program: &Program,
    guards: &[Guard],
    first: RuleId,
) -> Option<Shortcut> {
    if grammar.class == Class::Programmed || guards.iter().any(|guard| !guard.optional_offsets.is_empty()) {
        return None;
    }
    let test = |guard: &Guard| {
        let bound = usize::try_from(1 - guard.offset).unwrap_or(0);
        Some(Test { nonterminal: guard.nonterminal, bound, must_reach: guard.demand.presence()? })
    };
    let (mut rewrites, mut rules) = (Vec::new(), Vec::new());
    // A rule with a trap is never applied: its test sees to that.
    for (index, entry) in
        grammar.step(first).enumerate().filter(|(_, entry)| grammar.trap_in(entry.rule).is_none())
    {
        let (left, code) = (grammar.rules[entry.rule].left, &program.rules[entry.rule]);
        rules.push((entry.rule, left));
        let items = if index > 0 { &code.deep_items } else { &code.rest };
        let edit = match items[..] {
            [only] if only == Item::Nonterminal(left) => continue,
            [only] => Edit::Rename(only),
            [item, last] if last == Item::Nonterminal(left) => Edit::Prepend(item),
            _ => Edit::Replace(items.clone()),
        };
        rewrites.push(Rewrite { left, edit });
    }
    Some(Shortcut { tests: guards.iter().filter_map(test).collect(), rewrites, rules })
}

impl Test {
    #[inline]
    pub fn holds(&self, counts: &[usize]) -> bool {
        (counts[self.nonterminal] >= self.bound) == self.must_reach
    }
}
