//! Keeps loops from growing the stack.
//!
//! A loop is right-recursive, since that forces no early decision. But once the lookahead shows that only
//! items `A -> x . B` can hold, all that is left to know of `x` is that a `B` will make an `A`. A *fold*
//! reduces `x` to a *summary* that says so, and another reduction merges that with the summary below it.
//! These are ordinary productions and states, so a parser needs nothing new to run them.
//!
//! A fold that stands for the start of a numbered rule names it, so that a tree can still be built.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Action, Limit, LrAction, LrEdge, LrProduction, RuleId, TerminalId};
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::gaps::Gap;
use super::productions::Element;
use super::table::Draft;
use crate::support::graphs::{component_numbers, components};

/// A grammar that needs more does without folds.
const MOST_SUMMARIES: usize = 3_000;

type Gaps = Vec<Vec<Action>>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Summary {
    /// Each nonterminal that may be next, and the one that it then ends.
    ends: BTreeMap<usize, usize>,
    /// The state's cells and gotos for the start of those.
    row: Vec<u32>,
    gotos: Vec<(usize, u32)>,
}

/// A reduction that a summary makes certain.
struct Ascent {
    left: usize,
    gaps: Gaps,
    rule: Option<RuleId>,
}

struct Folder<'a> {
    automaton: &'a Automaton<'a>,
    draft: Draft,
    /// By production: whether it is worth folding.
    is_wanted: Vec<bool>,
    /// Each with its state. Its left side comes that far after the automaton's own.
    summaries: Vec<(Summary, usize)>,
    summary_numbers: FxHashMap<Summary, usize>,
    production_numbers: FxHashMap<LrProduction, u32>,
    /// The state that does nothing but reduce a production, and the reverse.
    reducers: FxHashMap<u32, usize>,
    reduced_by: FxHashMap<usize, u32>,
}

/// `None` if nothing is folded.
pub fn add(automaton: &Automaton, draft: &Draft) -> Option<Draft> {
    let is_wanted = wanted(automaton, draft.edges.iter().any(|edge| edge.actions.is_none()));
    is_wanted.contains(&true).then_some(())?;
    let mut folder = Folder {
        automaton,
        draft: draft.clone(),
        is_wanted,
        summaries: Vec::new(),
        summary_numbers: FxHashMap::default(),
        production_numbers: FxHashMap::default(),
        reducers: FxHashMap::default(),
        reduced_by: FxHashMap::default(),
    };
    for (index, state) in automaton.states.iter().enumerate() {
        if let [(production, dot)] = automaton.cores[state.core].kernel[..]
            && dot == automaton.productions.list[production].body.len()
            && !automaton.productions.is_root(production)
        {
            folder.reduced_by.insert(index, production as u32);
        }
    }
    (0..automaton.states.len()).for_each(|state| folder.fold(state));
    // Each summary may arrive on each state, and that may make more of both.
    let mut next = 0;
    while next < folder.summaries.len() {
        (folder.summaries.len() <= MOST_SUMMARIES
            && folder.draft.actions.len() <= automaton.grammar.limits.get(Limit::Table))
        .then_some(())?;
        (0..automaton.states.len()).for_each(|state| folder.arrive(next, state));
        for earlier in 0..=next {
            folder.arrive(next, folder.summaries[earlier].1);
            if earlier < next {
                folder.arrive(earlier, folder.summaries[next].1);
            }
        }
        next += 1;
    }
    Some(folder.draft)
}

/// The productions of loops. If actions can wait, also any that ends with a group or quantifier, since its
/// fold settles them.
fn wanted(Automaton { productions, grammar, .. }: &Automaton, waits: bool) -> Vec<bool> {
    let tails: Vec<_> = (productions.list.iter())
        .map(|production| match (production.body.last(), production.gaps.last()) {
            (Some(&(Element::Nonterminal(tail), _)), Some(gap)) if gap.is_empty() => {
                Some((production.left, tail))
            }
            _ => None,
        })
        .collect();
    let edges = Vec::from_iter(tails.iter().flatten().copied());
    let cycle = component_numbers(&components(productions.by_left.len(), &edges));
    let is_wanted = |(left, tail): (usize, usize)| {
        cycle[left] == cycle[tail] || waits && tail > grammar.nonterminals.len()
    };
    tails.into_iter().map(|tail| tail.is_some_and(is_wanted)).collect()
}

impl Folder<'_> {
    fn goto(&self, state: usize, left: usize) -> Option<&LrEdge> {
        let gotos = &self.draft.gotos[state];
        Some(&self.draft.edges[gotos[gotos.binary_search_by_key(&left, |goto| goto.0).ok()?].1 as usize])
    }

    /// The production that a `symbol` on `state` ends at once, if there is no doubt and nothing left to do.
    fn ended_by(&self, state: usize, symbol: usize) -> Option<(usize, &LrProduction)> {
        let number = *self.reduced_by.get(&(self.goto(state, symbol)?.state as usize))? as usize;
        Some((number, &self.draft.productions[number]))
            .filter(|(_, production)| production.last_gap().is_empty())
    }

    fn numbered(&self, rule: Option<RuleId>) -> Option<RuleId> {
        rule.filter(|&rule| self.automaton.grammar.rules[rule].number.is_some())
    }

    fn production(&mut self, left: usize, gaps: Gaps, rule: Option<RuleId>) -> u32 {
        let production = LrProduction { left: left as u32, gaps, rule };
        *self.production_numbers.entry(production).or_insert_with_key(|production| {
            self.draft.productions.push(production.clone());
            self.draft.productions.len() as u32 - 1
        })
    }

    fn reducer(&mut self, left: usize, gaps: Gaps, rule: Option<RuleId>) -> usize {
        let production = self.production(left, gaps, rule);
        *self.reducers.entry(production).or_insert_with(|| {
            let mut row = vec![LrAction::Reduce(production).cell(); self.draft.columns - 1];
            row.push(0);
            let state = self.draft.add_state(&row);
            self.reduced_by.insert(state, production);
            state
        })
    }

    /// Returns its left side.
    fn summary(&mut self, summary: Summary) -> usize {
        let number = self.summary_numbers.get(&summary).copied().unwrap_or_else(|| {
            let (state, mut gotos) = (self.draft.add_state(&summary.row), summary.gotos.clone());
            for (&next, &ended) in &summary.ends {
                let reducer = self.reducer(ended, vec![Vec::new(); 3], None) as u32;
                gotos.push((next, self.draft.edge(LrEdge { state: reducer, actions: Some(Vec::new()) })));
            }
            gotos.sort_unstable();
            self.draft.gotos[state] = gotos;
            self.summary_numbers.insert(summary.clone(), self.summaries.len());
            self.summaries.push((summary, state));
            self.summaries.len() - 1
        });
        self.automaton.productions.by_left.len() + number
    }

    fn fold(&mut self, index: usize) {
        let Automaton { cores, states, productions, .. } = self.automaton;
        let core = &cores[states[index].core];
        let tail = |&(production, dot): &(usize, usize)| match productions.list[production].body[dot..] {
            [(Element::Nonterminal(tail), _)] if self.is_wanted[production] && dot > 0 => {
                self.ended_by(index, tail).map(|_| tail)
            }
            _ => None,
        };
        let tails: Vec<_> = core.kernel.iter().map(tail).collect();
        if tails.iter().all(Option::is_none) {
            return;
        }
        let reached: Vec<_> =
            (0..core.kernel.len()).map(|slot| self.automaton.slot_gaps(core, [slot])).collect();
        // The lookaheads, by the kernel items that they leave possible.
        let mut lookaheads = BTreeMap::<Vec<usize>, Vec<TerminalId>>::new();
        for terminal in TerminalId::range(self.draft.columns) {
            let slots = match LrAction::from_cell(self.draft.row(index)[terminal.index()]) {
                LrAction::Shift(_) => core
                    .transition(Element::Terminal(terminal))
                    .map(|at| core.transitions[at].sources.clone()),
                LrAction::Reduce(number) => {
                    core.reductions.iter().find(|one| one.0 == number as usize).map(|one| vec![one.1])
                }
                LrAction::Error | LrAction::Refuse => None,
            };
            let Some(slots) = slots else { continue };
            let is_live = |&item: &usize| slots.iter().any(|&slot| reached[item][slot] != Gap::Unreached);
            lookaheads.entry((0..core.kernel.len()).filter(is_live).collect()).or_default().push(terminal);
        }
        for (live, terminals) in lookaheads {
            let items = || live.iter().map(|&item| &productions.list[core.kernel[item].0]);
            let ends: Option<BTreeMap<_, _>> = live
                .iter()
                .zip(items())
                .map(|(&item, production)| Some((tails[item]?, production.left)))
                .collect();
            let (Some(ends), Some(first)) = (ends, items().next()) else { continue };
            let rule = self.numbered(first.rule);
            if items().all(|other| other.gaps == first.gaps && self.numbered(other.rule) == rule) {
                let summary = self.summarise(index, ends, &terminals);
                let left = self.summary(summary);
                let production = self.production(left, first.gaps[..first.body.len()].to_vec(), rule);
                self.draft.folds.extend(terminals.iter().map(|&terminal| (index, terminal, production)));
            }
        }
    }

    fn summarise(&mut self, index: usize, ends: BTreeMap<usize, usize>, terminals: &[TerminalId]) -> Summary {
        let (automaton, state) = (self.automaton, &self.automaton.states[index]);
        let core = &automaton.cores[state.core];
        let slots = (core.kernel.len()..).zip(&core.closure);
        let gaps =
            automaton.slot_gaps(core, slots.filter(|slot| ends.contains_key(slot.1)).map(|slot| slot.0));
        let mut summary = Summary { ends, row: vec![0; self.draft.columns], gotos: Vec::new() };
        terminals
            .iter()
            .for_each(|terminal| summary.row[terminal.index()] = self.draft.row(index)[terminal.index()]);
        for (transition, &next) in core.transitions.iter().zip(&state.next) {
            let gap = automaton.gap_before(transition, &gaps);
            let is_reached = gap != Gap::Unreached;
            let edge = LrEdge { state: next as u32, actions: gap.certain() };
            match transition.element {
                Element::Terminal(terminal) => {
                    if let LrAction::Shift(_) = LrAction::from_cell(summary.row[terminal.index()]) {
                        summary.row[terminal.index()] = LrAction::Shift(self.draft.edge(edge)).cell();
                    }
                }
                Element::Nonterminal(symbol) if is_reached => {
                    summary.gotos.push((symbol, self.draft.edge(edge)))
                }
                Element::Nonterminal(_) => {}
            }
        }
        summary
    }

    /// What a `symbol` on `state` ends, through any rules that have nothing else in them. The ascent stops
    /// early at one of those that has a number, and the summary that it leads to goes on from there.
    fn ascend(&self, state: usize, mut symbol: usize) -> Option<Ascent> {
        let mut inner = Vec::new();
        let mut first_numbered = None;
        for _ in 0..self.draft.gotos[state].len() {
            let (number, production) = self.ended_by(state, symbol)?;
            let mut gaps = production.gaps.clone();
            gaps[production.length() - 1].append(&mut inner);
            let ascent =
                Ascent { left: production.left as usize, gaps, rule: self.numbered(production.rule) };
            if production.length() > 1 {
                return (self.is_wanted.get(number) != Some(&false))
                    .then(|| first_numbered.unwrap_or(ascent));
            }
            (symbol, inner) = (ascent.left, ascent.gaps[0].clone());
            if first_numbered.is_none() && ascent.rule.is_some() {
                first_numbered = Some(ascent);
            }
        }
        None
    }

    /// Adds the goto for a summary on `state`, if what it ends can start there.
    fn arrive(&mut self, number: usize, state: usize) {
        let (summary, own_state) = &self.summaries[number];
        let mut gap = Gap::Unreached;
        for &ended in summary.ends.values() {
            let Some(edge) = self.goto(state, ended) else { return };
            gap = gap.or(edge.actions.clone().map_or(Gap::Undecided, Gap::Certain));
        }
        let ascents: Option<Vec<_>> = summary.ends.values().map(|&ended| self.ascend(state, ended)).collect();
        let is_alike = |one: &Ascent, other: &Ascent| one.gaps == other.gaps && one.rule == other.rule;
        let next = match ascents.filter(|ascents| ascents.iter().all(|ascent| is_alike(ascent, &ascents[0])))
        {
            Some(mut ascents) => {
                let ends =
                    summary.ends.keys().copied().zip(ascents.iter().map(|ascent| ascent.left)).collect();
                let merged = self.summary(Summary { ends, ..summary.clone() });
                let Ascent { gaps, rule, .. } = ascents.swap_remove(0);
                self.reducer(merged, gaps, rule)
            }
            None => *own_state,
        };
        let edge = self.draft.edge(LrEdge { state: next as u32, actions: gap.certain() });
        // Summaries arrive in order, and come after every other left side, so the gotos stay sorted.
        self.draft.gotos[state].push((self.automaton.productions.by_left.len() + number, edge));
    }
}
