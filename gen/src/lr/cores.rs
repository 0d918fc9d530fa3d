//! The LR(0) automaton, with the ways in which lookaheads flow through it.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Limit, Limits};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::productions::{Element, Productions};
use crate::limits;

/// A production, and how much of it has been read.
pub type Item = (usize, usize);

/// A set of terminals for each *slot* of a core: its kernel items, and then the nonterminals of its closure.
pub type Lookaheads = Vec<FixedBitSet>;

pub struct Core {
    pub kernel: Vec<Item>,
    pub closure: Vec<usize>,
    /// Whether any item has an action before its next symbol.
    pub has_early_actions: bool,
    /// What each slot gets from what follows it in this core.
    pub spontaneous: Lookaheads,
    /// From one slot to another that ends its item, but for what can be empty.
    pub flows: Vec<(usize, usize)>,
    pub transitions: Vec<Transition>,
    /// Productions in order, each with its slot.
    pub reductions: Vec<(usize, usize)>,
}

pub struct Transition {
    pub element: Element,
    pub core: usize,
    /// For each kernel item there, the slot here that it comes from.
    pub sources: Vec<usize>,
}

impl Core {
    /// An index into the transitions.
    pub fn transition(&self, element: Element) -> Option<usize> {
        self.transitions.binary_search_by_key(&element, |transition| transition.element).ok()
    }
}

/// What can start each nonterminal and the rest of each item, and whether that can be empty.
pub struct Firsts {
    pub of_left: Vec<(FixedBitSet, bool)>,
    rests: Vec<Vec<(FixedBitSet, bool)>>,
}

impl Firsts {
    pub fn new(Productions { list, by_left }: &Productions, terminals: usize) -> Self {
        let nothing = FixedBitSet::with_capacity(terminals);
        let (mut of_left, mut users) =
            (vec![(nothing.clone(), false); by_left.len()], vec![Vec::new(); by_left.len()]);
        for (index, production) in list.iter().enumerate() {
            for &(element, _) in &production.body {
                if let Element::Nonterminal(symbol) = element {
                    users[symbol].push(index);
                }
            }
        }
        let mut rests: Vec<_> =
            list.iter().map(|production| vec![(nothing.clone(), true); production.body.len() + 1]).collect();
        let (mut pending, mut is_pending) = (Vec::from_iter(0..list.len()), vec![true; list.len()]);
        while let Some(index) = pending.pop() {
            is_pending[index] = false;
            let (production, rests) = (&list[index], &mut rests[index]);
            for (dot, &(element, _)) in production.body.iter().enumerate().rev() {
                let [rest, after] = &mut rests[dot..dot + 2] else {
                    unreachable!("there is one more than the body")
                };
                match element {
                    Element::Terminal(terminal) => (_, rest.1) = (rest.0.put(terminal.index()), false),
                    Element::Nonterminal(symbol) => {
                        rest.clone_from(&of_left[symbol]);
                        if rest.1 {
                            rest.0.union_with(&after.0);
                            rest.1 = after.1;
                        }
                    }
                }
            }
            let known = &mut of_left[production.left];
            if grow(&mut known.0, &rests[0].0) | (rests[0].1 && !std::mem::replace(&mut known.1, true)) {
                pending.extend(
                    users[production.left]
                        .iter()
                        .filter(|&&user| !std::mem::replace(&mut is_pending[user], true)),
                );
            }
        }
        Self { of_left, rests }
    }
}

/// Returns whether `set` changed.
pub fn grow(set: &mut FixedBitSet, more: &FixedBitSet) -> bool {
    let changes = !more.is_subset(set);
    if changes {
        set.union_with(more);
    }
    changes
}

/// Lets each set flow along `edges`, until nothing changes.
pub fn flow(sets: &mut Lookaheads, edges: impl Iterator<Item = (usize, usize)> + Clone) {
    let mut pass = |(from, to)| sets.get_disjoint_mut([from, to]).is_ok_and(|[from, to]| grow(to, from));
    while edges.clone().filter(|&edge| pass(edge)).count() > 0 {}
}

/// Core 0 is the start. `None` if there would be too many.
pub fn build(
    productions: &Productions,
    firsts: &Firsts,
    terminals: usize,
    limits: &Limits,
) -> Option<Vec<Core>> {
    let (mut cores, mut work) = (Vec::<Core>::new(), 0);
    let (mut kernels, mut numbers) = (vec![vec![(0, 0)]], FxHashMap::default());
    while let Some(kernel) = kernels.get_mut(cores.len()).map(std::mem::take) {
        let mut items: Vec<_> = kernel.iter().copied().zip(0..).collect();
        let spontaneous = vec![FixedBitSet::with_capacity(terminals); kernel.len()];
        let mut core = Core {
            kernel,
            closure: Vec::new(),
            has_early_actions: false,
            spontaneous,
            flows: Vec::new(),
            transitions: Vec::new(),
            reductions: Vec::new(),
        };
        let (mut slots, mut moved, mut next) = (FxHashMap::default(), BTreeMap::<_, Vec<_>>::new(), 0);
        while let Some(&((production, dot), slot)) = items.get(next) {
            next += 1;
            let Some(&(element, _)) = productions.list[production].body.get(dot) else {
                core.reductions.push((production, slot));
                continue;
            };
            core.has_early_actions |= !productions.list[production].gaps[dot].is_empty();
            moved.entry(element).or_default().push(((production, dot + 1), slot));
            if let Element::Nonterminal(symbol) = element {
                let inner = *slots.entry(symbol).or_insert_with(|| {
                    items.extend(
                        productions.by_left[symbol].iter().map(|&inner| ((inner, 0), core.spontaneous.len())),
                    );
                    core.closure.push(symbol);
                    core.spontaneous.push(FixedBitSet::with_capacity(terminals));
                    core.spontaneous.len() - 1
                });
                let (first, can_be_empty) = &firsts.rests[production][dot + 1];
                core.spontaneous[inner].union_with(first);
                core.flows.extend(can_be_empty.then_some((slot, inner)));
            }
        }
        for (element, mut items) in moved {
            items.sort_unstable();
            let (kernel, sources): (Vec<_>, _) = items.into_iter().unzip();
            let target = *numbers.entry(kernel).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                kernels.len() - 1
            });
            core.transitions.push(Transition { element, core: target, sources });
        }
        core.reductions.sort_unstable();
        work += items.len() + core.spontaneous.len() * terminals / 256;
        cores.push(core);
        (work <= limits::lr_items(limits) && kernels.len() <= limits.get(Limit::Lr)).then_some(())?;
    }
    Some(cores)
}
