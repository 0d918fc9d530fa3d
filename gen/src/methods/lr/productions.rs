//! The grammar as the LR method sees it: with its actions set aside, and with nothing to reduce inside a written rule.
//!
//! A synthetic nonterminal takes the rest of its rule with it, so `a* b` is `P -> a P | b`. It thus only
//! ever ends a production, and groups and quantifiers force no decision before the rule's own end.

use cfg5_gex::internal::tables::{
    Action, Definition, LrAction, NonterminalId, OutputId, Part, RuleId, Symbol, TerminalId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::sets::Sets;
use crate::support::limits;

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
    /// The actions before each element, and then those after the last.
    pub gaps: Vec<Vec<Action>>,
    /// The rule that it applies. The root has none.
    pub rule: Option<RuleId>,
    /// The written alternative that it is the end of.
    pub written: Option<RuleId>,
    pub level: Option<u32>,
}

pub type Place = (RuleId, usize);

pub struct Productions {
    /// The first so many are *roots*, which have one left side. Root i derives start symbol i.
    pub roots: usize,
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
    /// For each output, the first that does the same, so that two rules need not differ over it.
    alike: Vec<OutputId>,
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
            alike: alike_outputs(grammar),
            continuations: Vec::new(),
            continuation_numbers: FxHashMap::default(),
            added: Vec::new(),
            added_numbers: FxHashMap::default(),
        };
        let (root, rules) = (grammar.nonterminals.len(), grammar.rules_by_left());
        let root_of = |start: NonterminalId| Production {
            left: root,
            body: vec![(Element::Nonterminal(start.index()), (RuleId(0), 0))],
            gaps: vec![Vec::new(); 2],
            rule: None,
            written: None,
            level: None,
        };
        let mut list = Vec::from_iter(grammar.starts().map(root_of));
        let roots = list.len();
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
                (size <= limits::lr_items(&grammar.limits)).then_some(())?;
            }
        }
        // The earlier rule wins where yacc's way is asked for.
        list.sort_by_key(|production| production.written);
        let mut by_left = vec![Vec::new(); root + 1 + next];
        list.iter().enumerate().for_each(|(index, production)| by_left[production.left].push(index));
        Some(Self { roots, list, by_left })
    }

    pub fn is_root(&self, production: usize) -> bool {
        production < self.roots
    }

    /// What a table says for ending `production`. To end any root is to accept.
    pub fn reduction(&self, production: usize) -> LrAction {
        if self.is_root(production) { LrAction::ACCEPT } else { LrAction::Reduce(production as u32) }
    }

    /// The name of each left side. One that the method adds has that of its synthetic one, with any primes
    /// that it needs. The root has none.
    pub fn names(&self, grammar: &Definition) -> Vec<String> {
        let mut names: Vec<_> = grammar.nonterminals.iter().map(|symbol| symbol.name.clone()).collect();
        let written = grammar.nonterminals.iter().filter(|symbol| symbol.owner.is_none());
        let mut taken: FxHashSet<_> = written.map(|symbol| symbol.name.clone()).collect();
        let mut copies = vec![0; names.len()];
        for left in names.len()..self.by_left.len() {
            let name = self.synthetic(grammar, left).map(|synthetic| {
                loop {
                    copies[synthetic] += 1;
                    let suffix = if copies[synthetic] > 3 {
                        format!("'{}", copies[synthetic])
                    } else {
                        "'".repeat(copies[synthetic] - 1)
                    };
                    let name = format!("{}{suffix}", grammar.nonterminals[synthetic].name);
                    if taken.insert(name.clone()) {
                        break name;
                    }
                }
            });
            names.push(name.unwrap_or_default());
        }
        names
    }

    /// The production that starts a shortest word of `left`.
    pub fn shortest(&self, grammar: &Definition, sets: &Sets, left: usize) -> Option<usize> {
        let is_own = left < grammar.nonterminals.len();
        let symbol = if is_own { NonterminalId::new(left) } else { self.synthetic(grammar, left)? };
        let rule = sets.shortest.rule(symbol);
        self.by_left[left].iter().copied().find(|&production| self.list[production].rule == rule)
    }

    /// The synthetic nonterminal that an added one was made for.
    pub fn synthetic(&self, grammar: &Definition, added: usize) -> Option<NonterminalId> {
        Some(grammar.rules[self.list[*self.by_left[added].first()?].rule?].left)
    }
}

fn alike_outputs(grammar: &Definition) -> Vec<OutputId> {
    let mut first = FxHashMap::default();
    let outputs = OutputId::range(grammar.outputs.len()).zip(&grammar.outputs);
    outputs
        .map(|(id, output)| {
            // One that reads a stack can fail, and then names its rule.
            let reads = output.parts.iter().any(|part| matches!(part, Part::Read(..)));
            *first.entry((output.target, &output.parts, reads.then_some(output.rule))).or_insert(id)
        })
        .collect()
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
        let (mut body, mut gaps, mut next) = (Vec::new(), Vec::new(), Some(((rule, 0), continuation)));
        while let Some((place, outer)) = next {
            let symbols = &self.grammar.rules[place.0].body[place.1..];
            next = Some(((place.0, place.1 + 1), outer));
            gaps.resize(body.len() + 1, Vec::new());
            match symbols.first() {
                None => next = outer.map(|outer| self.continuations[outer]),
                Some(&Symbol::Action(Action::Output(output))) => {
                    gaps[body.len()].push(Action::Output(self.alike[output]))
                }
                Some(&Symbol::Action(action)) => gaps[body.len()].push(action),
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
        gaps.resize(body.len() + 1, Vec::new());
        Production { left, body, gaps, rule: Some(rule), written: Some(written), level: level.0 }
    }

    fn continuation(&mut self, continuation: Continuation) -> usize {
        *self.continuation_numbers.entry(continuation).or_insert_with(|| {
            self.continuations.push(continuation);
            self.continuations.len() - 1
        })
    }
}
