//! Short words that show a nonterminal at work before a given lookahead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfg5_gex::internal::tables::{Definition, NonterminalId, RuleId, Symbol, TerminalId};

use super::sets::Sets;
use crate::support::diagnostics::Diagnostic;

/// A shortest word can be exponentially long, so examples are cut off here.
pub const LONGEST_EXAMPLE: usize = 1000;

pub type Word = Vec<TerminalId>;

/// A symbol of a rule's body.
type Place = (RuleId, usize);

/// Where a nonterminal stands, and whether the lookahead can follow that rule. The start has none.
type Parent = Option<(Place, bool)>;

/// A sentence with a hole in it.
pub struct Context {
    pub start: NonterminalId,
    pub before: Word,
    pub after: Word,
}

/// Says which start symbol an example is for, if there is a choice.
pub fn note_start(grammar: &Definition, start: NonterminalId, diagnostic: &mut Diagnostic) {
    if !grammar.other_starts.is_empty() {
        diagnostic.note(format!("this is with the start symbol {}", grammar.nonterminal_name(start)));
    }
}

/// Appends the shortest word of `symbols`.
pub fn spell(grammar: &Definition, sets: &Sets, symbols: &[Symbol], word: &mut Word) {
    let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
    while let Some(symbol) = pending.pop().filter(|_| word.len() < LONGEST_EXAMPLE) {
        match symbol {
            Symbol::Terminal(terminal) => word.push(terminal),
            Symbol::Nonterminal(inner) if !sets.shortest.can_be_empty(symbol) => {
                pending.extend(
                    sets.shortest
                        .rule(inner)
                        .into_iter()
                        .flat_map(|rule| grammar.rules[rule].body.iter().rev()),
                );
            }
            _ => {}
        }
    }
}

/// The examples for one lookahead.
pub struct Examples<'a> {
    grammar: &'a Definition,
    sets: &'a Sets,
    lookahead: TerminalId,
    /// For each nonterminal, the length of its shortest word that starts with the lookahead, and
    /// the place that supplies the lookahead.
    starting: Vec<Option<(u64, Place)>>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Definition, sets: &'a Sets, lookahead: TerminalId) -> Self {
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        let mut queue = BinaryHeap::new();
        for id in grammar.rule_ids().filter(|&id| sets.live[id]) {
            let body = &grammar.rules[id].body;
            let length = sets.shortest.of_all(body).unwrap_or_default();
            for (index, &symbol) in sets.shortest.leading(body).iter().enumerate() {
                let rest = length.saturating_sub(sets.shortest.of(symbol).unwrap_or_default());
                match symbol {
                    Symbol::Nonterminal(inner) => uses[inner].push((rest, (id, index))),
                    _ if symbol == Symbol::Terminal(lookahead) => queue.push(Reverse((length, (id, index)))),
                    _ => {}
                }
            }
        }
        let mut starting = vec![None; grammar.nonterminals.len()];
        while let Some(Reverse((length, place))) = queue.pop() {
            let left = grammar.rules[place.0].left;
            if starting[left].is_none() {
                starting[left] = Some((length, place));
                queue.extend(
                    uses[left].iter().map(|&(rest, place)| Reverse((length.saturating_add(rest), place))),
                );
            }
        }
        Self { grammar, sets, lookahead, starting }
    }

    /// A short word of `symbols` that starts with the lookahead, if there is one.
    pub fn starting(&self, symbols: &[Symbol]) -> Option<Word> {
        let supplies = |&symbol: &Symbol| self.sets.starts_with(symbol, self.lookahead);
        let index = self.sets.shortest.leading(symbols).iter().position(supplies)?;
        let (mut symbol, mut rests) = (symbols[index], vec![&symbols[index + 1..]]);
        while let Symbol::Nonterminal(inner) = symbol {
            let (_, (rule, index)) = self.starting[inner]?;
            let body = &self.grammar.rules[rule].body;
            symbol = body[index];
            rests.push(&body[index + 1..]);
        }
        let mut word = vec![self.lookahead];
        rests.iter().rev().for_each(|rest| spell(self.grammar, self.sets, rest, &mut word));
        Some(word)
    }

    /// The shortest text before `target` in a sentence, and text after it. If `followed`, that starts
    /// with the lookahead.
    pub fn context(&self, target: NonterminalId, followed: bool) -> Option<Context> {
        let (mut before, mut after): (Vec<Symbol>, Vec<&[Symbol]>) = (Vec::new(), Vec::new());
        let path = self.path_to(target, followed)?;
        let start = path.last().map_or(target, |&(rule, _)| self.grammar.rules[rule].left);
        for (rule, index) in path.into_iter().rev() {
            before.extend(&self.grammar.rules[rule].body[..index]);
            after.push(&self.grammar.rules[rule].body[index + 1..]);
        }
        after.reverse();
        let after = after.concat();
        let (mut prefix, mut suffix) = (Vec::new(), Vec::new());
        spell(self.grammar, self.sets, &before, &mut prefix);
        spell(self.grammar, self.sets, &after, &mut suffix);
        Some(Context {
            start,
            before: prefix,
            after: self.starting(&after).filter(|_| followed).unwrap_or(suffix),
        })
    }

    /// The places that lead to `target` from the first start symbol that has any, innermost first.
    fn path_to(&self, target: NonterminalId, followed: bool) -> Option<Vec<Place>> {
        let (grammar, sets) = (self.grammar, self.sets);
        let rules = grammar.rules_by_left();
        // A node is a nonterminal and whether the lookahead can come right after it.
        let mut came_by: Vec<[Option<Parent>; 2]> = vec![[None; 2]; grammar.nonterminals.len()];
        let root = |(rank, start)| Reverse((rank, 0u64, start, self.lookahead == TerminalId::END, None));
        let mut queue: BinaryHeap<_> = grammar.starts().enumerate().map(root).collect();
        while let Some(Reverse((rank, length, symbol, is_followed, by))) = queue.pop() {
            if came_by[symbol][usize::from(is_followed)].is_some() {
                continue;
            }
            came_by[symbol][usize::from(is_followed)] = Some(by);
            if symbol == target && is_followed >= followed {
                let parent = |&((rule, _), was_followed): &(Place, bool)| {
                    came_by[grammar.rules[rule].left][usize::from(was_followed)].flatten()
                };
                return Some(std::iter::successors(by, parent).map(|(place, _)| place).collect());
            }
            for &rule in rules[symbol].iter().filter(|&&rule| sets.live[rule]) {
                let body = &grammar.rules[rule].body;
                let (mut before, mut inner_followed) = (sets.shortest.of_all(body)?, is_followed);
                for (index, &inner) in body.iter().enumerate().rev() {
                    before = before.saturating_sub(sets.shortest.of(inner)?);
                    if let Symbol::Nonterminal(inner) = inner {
                        let by = Some(((rule, index), is_followed));
                        queue.push(Reverse((rank, length.saturating_add(before), inner, inner_followed, by)));
                    }
                    inner_followed = sets.starts_with(inner, self.lookahead)
                        || inner_followed && sets.shortest.can_be_empty(inner);
                }
            }
        }
        None
    }
}
