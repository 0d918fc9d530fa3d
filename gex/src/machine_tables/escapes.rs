//! For each LR state, a short way to finish a production that is under way. From any stack these lead to acceptance.
//!
//! A binary grammar has no items, so they are found again by walking back from each reduction.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::tables::{LrAction, LrTable, TerminalId};

/// A longer text is not worth putting in.
const LONGEST_TEXT: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Terminal(TerminalId),
    Left(u32),
}

/// The rest of a kernel item.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Escape {
    pub terminals: Vec<u32>,
    /// How many symbols are before the dot, or 0 if the production accepts.
    pub popped: u32,
    pub production: u32,
}

/// The shortest text of each left side that is known to have one.
struct Texts(Vec<Option<Vec<u32>>>);

struct Automaton<'a> {
    table: &'a LrTable,
    /// By state: the edges out of it, the edges into it, and the productions that it reduces.
    successors: Vec<Vec<(Symbol, u32)>>,
    predecessors: Vec<Vec<(Symbol, u32)>>,
    reductions: Vec<BTreeSet<u32>>,
}

/// By state: its escapes, each with the state below to which it applies. The last applies to any other.
pub fn escapes(table: &LrTable, samples: &[Vec<u8>], starts: usize) -> Vec<Vec<(u32, Escape)>> {
    let automaton = Automaton::new(table, samples.len());
    let items = automaton.kernel_items(&automaton.shortest_texts(samples), starts);
    // By state and item: the states below for which that is the best.
    let mut chosen = vec![BTreeMap::<usize, Vec<u32>>::new(); items.len()];
    for below in 0..table.states {
        for (state, item) in automaton.best_items(&items, below) {
            chosen[state as usize].entry(item).or_default().push(below);
        }
    }
    let of_state = |(items, chosen): (Vec<Escape>, BTreeMap<usize, Vec<u32>>)| {
        let commonest = chosen.iter().max_by_key(|&(&item, below)| (below.len(), Reverse(item)));
        let usual = commonest.map_or(0, |(&item, _)| item);
        let mut escapes = Vec::new();
        for (&item, below) in chosen.iter().filter(|&(&item, _)| item != usual) {
            escapes.extend(below.iter().map(|&below| (below, items[item].clone())));
        }
        escapes.extend(items.get(usual).map(|item| (0, item.clone())));
        escapes
    };
    items.into_iter().zip(chosen).map(of_state).collect()
}

impl Texts {
    /// `None` if a symbol has none yet, or they are too long.
    fn of(&self, symbols: impl Iterator<Item = Symbol>) -> Option<Vec<u32>> {
        let mut text = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(TerminalId::END) => {}
                Symbol::Terminal(terminal) => text.push(terminal.0),
                Symbol::Left(left) => text.extend(self.0[left as usize].as_ref()?),
            }
            (text.len() <= LONGEST_TEXT).then_some(())?;
        }
        Some(text)
    }
}

impl<'a> Automaton<'a> {
    fn new(table: &'a LrTable, terminals: usize) -> Self {
        let (states, lefts) = (table.states as usize, table.lefts() as u32);
        let (mut successors, mut reductions) = (vec![Vec::new(); states], vec![BTreeSet::new(); states]);
        let mut predecessors = vec![Vec::new(); states];
        for state in 0..table.states {
            let edges = &mut successors[state as usize];
            for terminal in TerminalId::range(terminals) {
                match table.action(state, terminal) {
                    LrAction::Shift(edge) => {
                        edges.push((Symbol::Terminal(terminal), table.edges[edge as usize].state))
                    }
                    LrAction::Reduce(production) => drop(reductions[state as usize].insert(production)),
                    LrAction::Error | LrAction::Refuse => {}
                }
            }
            let gotos = (0..lefts).map(|left| (Symbol::Left(left), table.goto(state, left).state));
            edges.extend(gotos.filter(|&(_, next)| next != 0));
            edges.iter().for_each(|&(symbol, next)| predecessors[next as usize].push((symbol, state)));
        }
        Self { table, successors, predecessors, reductions }
    }

    /// The symbols of a production, by one way back from a state that reduces it.
    fn body(&self, state: u32, production: u32) -> Option<Vec<Symbol>> {
        let (mut body, mut later) = (Vec::new(), state);
        for _ in 0..self.table.productions[production as usize].length() {
            let &(symbol, earlier) = self.predecessors[later as usize].first()?;
            body.push(symbol);
            later = earlier;
        }
        body.reverse();
        Some(body)
    }

    /// Of texts with equally many terminals, that with the shortest `samples` says least.
    fn shortest_texts(&self, samples: &[Vec<u8>]) -> Texts {
        let size =
            |text: &[u32]| (text.len(), text.iter().map(|&one| samples[one as usize].len()).sum::<usize>());
        let mut bodies = BTreeMap::new();
        for (state, productions) in (0..).zip(&self.reductions) {
            for &production in productions.iter().filter(|&&production| production != 0) {
                bodies.entry(production).or_insert_with(|| self.body(state, production));
            }
        }
        let mut texts = Texts(vec![None; self.table.lefts()]);
        // A rule mostly uses those after it, so to go from the last takes few rounds.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (&production, body) in bodies.iter().rev() {
                let Some(text) = body.as_ref().and_then(|body| texts.of(body.iter().copied())) else {
                    continue;
                };
                let known = &mut texts.0[self.table.productions[production as usize].left as usize];
                if known.as_ref().is_none_or(|known| size(&text) < size(known)) {
                    (*known, has_changed) = (Some(text), true);
                }
            }
        }
        texts
    }

    /// By state, the shortest first.
    fn kernel_items(&self, texts: &Texts, starts: usize) -> Vec<Vec<Escape>> {
        let mut items = vec![BTreeMap::<(u32, u32), Vec<u32>>::new(); self.reductions.len()];
        let mut pending = Vec::new();
        for (state, productions) in (0..).zip(&self.reductions) {
            let length = |production: u32| self.table.productions[production as usize].length() as u32;
            pending.extend(productions.iter().map(|&one| (state, one, length(one), Vec::new())));
        }
        while let Some((state, production, dot, text)) = pending.pop() {
            let is_kernel = dot > 0 || (production == 0 && (state as usize) < starts);
            if !is_kernel || items[state as usize].contains_key(&(production, dot)) {
                continue;
            }
            let goes_back = dot > 1 || (dot == 1 && production == 0);
            for &(symbol, earlier) in self.predecessors[state as usize].iter().filter(|_| goes_back) {
                let longer = texts.of([symbol].into_iter()).map(|first| [&first[..], &text].concat());
                pending.extend(longer.map(|longer| (earlier, production, dot - 1, longer)));
            }
            items[state as usize].insert((production, dot), text);
        }
        let escape = |((production, dot), terminals)| Escape {
            terminals,
            popped: if production == 0 { 0 } else { dot },
            production,
        };
        let sorted = |items: BTreeMap<_, _>| {
            let mut escapes = Vec::from_iter(items.into_iter().map(escape));
            escapes.sort_by_key(|escape| escape.terminals.len());
            escapes
        };
        items.into_iter().map(sorted).collect()
    }

    /// For each state that can be on top of `below`: the item that leads soonest to a reduction that pops `below` too.
    fn best_items(&self, items: &[Vec<Escape>], below: u32) -> Vec<(u32, usize)> {
        let states = || self.successors[below as usize].iter().map(|&(_, state)| state);
        // By state: how many terminals that takes, then how many reductions, and the item.
        let mut best = rustc_hash::FxHashMap::<u32, (usize, usize, usize)>::default();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in states().rev() {
                let cost = |(index, item): (usize, &Escape)| {
                    if item.popped != 1 {
                        return Some((item.terminals.len(), 0, index));
                    }
                    let next =
                        self.table.goto(below, self.table.productions[item.production as usize].left).state;
                    let &(terminals, reductions, _) = best.get(&next)?;
                    Some((terminals + item.terminals.len(), reductions + 1, index))
                };
                let Some(cheapest) = items[state as usize].iter().enumerate().filter_map(cost).min() else {
                    continue;
                };
                has_changed |= best.insert(state, cheapest) != Some(cheapest);
            }
        }
        states().filter_map(|state| Some((state, best.get(&state)?.2))).collect()
    }
}
