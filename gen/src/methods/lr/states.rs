//! LR(1) states, as few as decide alike.
//!
//! This is the idea of IELR (Denny and Malloy, 2010). LALR shows where a lookahead can change a decision.
//! Those lookaheads are traced back to where they arise, and cores are told apart by them alone.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{Limit, Limits, TerminalId};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cores::{Core, Lookaheads, flow};
use super::firsts::grow;
use crate::support::limits;

pub struct State {
    pub core: usize,
    /// For each transition of the core.
    pub next: Vec<usize>,
    pub lookaheads: Lookaheads,
}

/// `is_decisive` says whether it matters which of these reductions have a terminal, at a core.
/// State i is that of core i, for each of the `roots`. `None` if there would be too many states.
pub fn build(
    cores: &[Core],
    roots: usize,
    limits: &Limits,
    is_decisive: impl Fn(&Core, TerminalId, &[usize]) -> bool,
) -> Option<Vec<State>> {
    let state = |(index, core): (usize, &Core)| State {
        core: index,
        next: core.transitions.iter().map(|transition| transition.core).collect(),
        lookaheads: core.spontaneous.clone(),
    };
    let merged = with_lookaheads(cores, roots, cores.iter().enumerate().map(state).collect());
    let nothing = FixedBitSet::with_capacity(cores[0].spontaneous[0].len());
    let mut masks: Vec<_> = cores.iter().map(|core| vec![nothing.clone(); core.spontaneous.len()]).collect();
    for (state, (core, masks)) in merged.iter().zip(cores.iter().zip(&mut masks)) {
        state.for_each_reducible(core, |terminal, reductions| {
            if is_decisive(core, terminal, reductions) {
                core.reductions.iter().for_each(|&(_, slot)| masks[slot].insert(terminal.index()));
            }
        });
    }
    if masks.iter().flatten().all(FixedBitSet::is_clear) {
        return Some(merged);
    }
    trace_back(cores, &mut masks);
    Some(with_lookaheads(cores, roots, split(cores, roots, &masks, limits)?))
}

impl State {
    /// Visits each terminal that some production is reduced on, with those productions.
    pub fn for_each_reducible(&self, core: &Core, mut visit: impl FnMut(TerminalId, &[usize])) {
        let (mut any, mut reductions) = (FixedBitSet::new(), Vec::new());
        core.reductions.iter().for_each(|&(_, slot)| any.union_with(&self.lookaheads[slot]));
        for terminal in any.ones() {
            let wanted = core.reductions.iter().filter(|&&(_, slot)| self.lookaheads[slot][terminal]);
            reductions.clear();
            reductions.extend(wanted.map(|&(production, _)| production));
            visit(TerminalId::new(terminal), &reductions);
        }
    }
}

fn with_lookaheads(cores: &[Core], roots: usize, mut states: Vec<State>) -> Vec<State> {
    for initial in &mut states[..roots] {
        initial.lookaheads[0].insert(TerminalId::END.index());
    }
    let (mut pending, mut is_pending) = (VecDeque::from_iter(0..states.len()), vec![true; states.len()]);
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let core = &cores[states[index].core];
        flow(&mut states[index].lookaheads, core.flows.iter().copied());
        let sent = states[index].lookaheads.clone();
        for (at, transition) in core.transitions.iter().enumerate() {
            let next = states[index].next[at];
            for (set, &source) in states[next].lookaheads.iter_mut().zip(&transition.sources) {
                if grow(set, &sent[source]) && !std::mem::replace(&mut is_pending[next], true) {
                    pending.push_back(next);
                }
            }
        }
    }
    states
}

/// Extends `masks` to every slot that a marked lookahead may or may not come from.
fn trace_back(cores: &[Core], masks: &mut [Lookaheads]) {
    let mut incoming = vec![Vec::new(); cores.len()];
    let mut certain: Vec<_> = cores.iter().map(|core| core.spontaneous.clone()).collect();
    for (index, core) in cores.iter().enumerate() {
        flow(&mut certain[index], core.flows.iter().copied());
        core.transitions
            .iter()
            .for_each(|transition| incoming[transition.core].push((index, &transition.sources)));
    }
    let (mut pending, mut is_pending) = (Vec::from_iter(0..cores.len()), vec![true; cores.len()]);
    while let Some(index) = pending.pop() {
        is_pending[index] = false;
        masks[index]
            .iter_mut()
            .zip(&certain[index])
            .for_each(|(mask, certain)| mask.difference_with(certain));
        flow(&mut masks[index], cores[index].flows.iter().rev().map(|&(from, to)| (to, from)));
        let wanted = masks[index][..cores[index].kernel.len()].to_vec();
        for &(from, sources) in &incoming[index] {
            for (wanted, &source) in wanted.iter().zip(sources).filter(|(wanted, _)| !wanted.is_clear()) {
                let mut open = wanted.clone();
                open.difference_with(&certain[from][source]);
                if grow(&mut masks[from][source], &open) && !std::mem::replace(&mut is_pending[from], true) {
                    pending.push(from);
                }
            }
        }
    }
}

/// The canonical construction, blind to the lookaheads outside `masks`.
fn split(cores: &[Core], roots: usize, masks: &[Lookaheads], limits: &Limits) -> Option<Vec<State>> {
    let mut end = cores[0].spontaneous[0].clone();
    end.insert(TerminalId::END.index());
    let mut keys = Vec::from_iter((0..roots).map(|root| (root, vec![end.clone()])));
    let (mut numbers, mut states) = (FxHashMap::default(), Vec::new());
    let mut work = 0;
    while let Some((index, kernel)) = keys.get_mut(states.len()).map(std::mem::take) {
        let core = &cores[index];
        let mut known = [&kernel[..], &core.spontaneous[kernel.len()..]].concat();
        flow(&mut known, core.flows.iter().copied());
        let mut next = Vec::new();
        for transition in &core.transitions {
            let masked = |(mask, &source): (&FixedBitSet, &usize)| mask & &known[source];
            let kernel: Vec<_> = masks[transition.core].iter().zip(&transition.sources).map(masked).collect();
            next.push(*numbers.entry((transition.core, kernel)).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            }));
        }
        work += known.len() + next.len();
        states.push(State { core: index, next, lookaheads: core.spontaneous.clone() });
        (work <= limits::lr_items(limits) && keys.len() <= limits.get(Limit::Lr)).then_some(())?;
    }
    Some(states)
}
