//! The LR(0) automaton, with the ways in which lookaheads flow through it.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Limit, Limits};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::firsts::{Firsts, grow};
use super::productions::{Element, Productions};
use crate::support::limits;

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

/// Lets each set flow along `edges`, until nothing changes.
pub fn flow(sets: &mut Lookaheads, edges: impl Iterator<Item = (usize, usize)> + Clone) {
    let mut pass = |(from, to)| sets.get_disjoint_mut([from, to]).is_ok_and(|[from, to]| grow(to, from));
    while edges.clone().filter(|&edge| pass(edge)).count() > 0 {}
}

/// Core i is the start of root i. `None` if there would be too many.
pub fn build(
    productions: &Productions,
    firsts: &Firsts,
    terminals: usize,
    limits: &Limits,
) -> Option<Vec<Core>> {
    let (mut cores, mut work) = (Vec::<Core>::new(), 0);
    let (mut kernels, mut numbers) =
        (Vec::from_iter((0..productions.roots).map(|root| vec![(root, 0)])), FxHashMap::default());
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
