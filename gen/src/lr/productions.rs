//! The grammar as the LR method sees it: without actions, and with nothing to reduce inside a written rule.
//!
//! A synthetic nonterminal takes the rest of its rule with it, so `a* b` is `P -> a P | b`. It thus only
//! ever ends a production, and groups and quantifiers force no decision before the rule's own end.

use cfg5_gex::internal::tables::{Action, Definition, NonterminalId, RuleId, Symbol, TerminalId};
use rustc_hash::FxHashMap;

use crate::analysis::sets::Sets;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Element {
    Terminal(TerminalId),
    /// The grammar's own come first, with their numbers.
    Nonterminal(usize),
}

pub struct Production {
    pub left: usize,
    /// Each element, and the rule and index where it is written.
    pub body: Vec<(Element, Place)>,
    /// Each action, after so many elements. Only a listing needs them.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub actions: Vec<(usize, Action)>,
    /// The rule that it applies. The root has none.
    pub rule: Option<RuleId>,
    /// The written alternative that it is the end of.
    pub written: Option<RuleId>,
    pub level: Option<u32>,
}

pub type Place = (RuleId, usize);

/// Production 0 is the root, which derives the start symbol.
pub struct Productions {
    pub list: Vec<Production>,
    pub by_left: Vec<Vec<usize>>,
}

/// The precedence so far, and whether `@prec` has fixed it.
type Level = (Option<u32>, bool);

/// What follows a synthetic nonterminal: the rest of a rule, and then another continuation, by index.
type Continuation = (Place, Option<usize>);

/// A nonterminal that the method adds: a synthetic one, with its continuation and the level before it.
type Added = (NonterminalId, Option<usize>, Level);

struct Builder<'a> {
    grammar: &'a Definition,
    terminal_levels: &'a [Option<u32>],
    rule_levels: FxHashMap<RuleId, u32>,
    continuations: Vec<Continuation>,
    continuation_numbers: FxHashMap<Continuation, usize>,
    /// The nonterminals that are added, each with its written alternative.
    added: Vec<(Added, RuleId)>,
    added_numbers: FxHashMap<Added, usize>,
}

impl Productions {
    /// `None` if there would be too many.
    pub fn new(grammar: &Definition, sets: &Sets, terminal_levels: &[Option<u32>]) -> Option<Self> {
        let mut builder = Builder {
            grammar,
            terminal_levels,
            rule_levels: grammar.precedence.rules.iter().copied().collect(),
            continuations: Vec::new(),
            continuation_numbers: FxHashMap::default(),
            added: Vec::new(),
            added_numbers: FxHashMap::default(),
        };
        let (root, rules) = (grammar.nonterminals.len(), grammar.rules_by_left());
        let body = vec![(Element::Nonterminal(grammar.start.index()), (RuleId(0), 0))];
        let mut list = vec![Production {
            left: root,
            body,
            actions: Vec::new(),
            rule: None,
            written: None,
            level: None,
        }];
        for rule in grammar.rule_ids().filter(|&rule| sets.live[rule]) {
            let left = grammar.rules[rule].left;
            if grammar.nonterminals[left].owner.is_none() {
                list.push(builder.production(left.index(), rule, None, (None, false), rule));
            }
        }
        let (mut next, mut size) = (0, 0);
        while let Some(&((synthetic, continuation, level), written)) = builder.added.get(next) {
            next += 1;
            for &rule in rules[synthetic].iter().filter(|&&rule| sets.live[rule]) {
                list.push(builder.production(root + next, rule, continuation, level, written));
                size += 1 + list[list.len() - 1].body.len();
                (size <= limits::LR_ITEMS).then_some(())?;
            }
        }
        // The earlier rule wins where yacc's way is asked for.
        list.sort_by_key(|production| production.written);
        let mut by_left = vec![Vec::new(); root + 1 + next];
        list.iter().enumerate().for_each(|(index, production)| by_left[production.left].push(index));
        Some(Self { list, by_left })
    }
}

impl Builder<'_> {
    fn production(
        &mut self,
        left: usize,
        rule: RuleId,
        continuation: Option<usize>,
        level: Level,
        written: RuleId,
    ) -> Production {
        let mut level = self.rule_levels.get(&rule).map_or(level, |&fixed| (Some(fixed), true));
        let (mut body, mut actions, mut next) = (Vec::new(), Vec::new(), Some(((rule, 0), continuation)));
        while let Some((place, outer)) = next {
            let symbols = &self.grammar.rules[place.0].body[place.1..];
            next = Some(((place.0, place.1 + 1), outer));
            match symbols.first() {
                None => next = outer.map(|outer| self.continuations[outer]),
                Some(&Symbol::Action(action)) => actions.push((body.len(), action)),
                Some(&Symbol::Terminal(terminal)) => {
                    body.push((Element::Terminal(terminal), place));
                    level.0 = if level.1 { level.0 } else { self.terminal_levels[terminal] };
                }
                Some(&Symbol::Nonterminal(symbol)) if self.grammar.nonterminals[symbol].owner.is_none() => {
                    body.push((Element::Nonterminal(symbol.index()), place))
                }
                Some(&Symbol::Nonterminal(symbol)) => {
                    let rest = next.take().filter(|_| symbols.len() > 1);
                    let rest = rest.map(|rest| self.continuation(rest)).or(outer);
                    let index = *self.added_numbers.entry((symbol, rest, level)).or_insert_with_key(|&key| {
                        self.added.push((key, written));
                        self.added.len()
                    });
                    body.push((Element::Nonterminal(self.grammar.nonterminals.len() + index), place));
                }
            }
        }
        Production { left, body, actions, rule: Some(rule), written: Some(written), level: level.0 }
    }

    fn continuation(&mut self, continuation: Continuation) -> usize {
        *self.continuation_numbers.entry(continuation).or_insert_with(|| {
            self.continuations.push(continuation);
            self.continuations.len() - 1
        })
    }
}
