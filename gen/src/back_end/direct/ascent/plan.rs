//! Which states get a function of their own.

use super::builder::LARGEST;
use super::context::Context;
use crate::support::graphs::{components, reached};

/// Sizes in nodes. A state that is larger gets a function; the second is for one reached from many places.
const LARGEST_INLINED: usize = 120;
const LARGEST_INLINED_OFTEN: usize = 40;
const OFTEN: usize = 3;
/// The same for one reached from two places or more, in a grammar that is so large that it shares states.
const LARGEST_REPEATED: usize = 10;
/// A function that is larger gives the states after it functions of their own, unless they are tiny.
const LARGEST_SPLIT: usize = 300;
const TINY: usize = 15;

impl Context<'_> {
    /// Cuts every cycle of states, and then measures each state from the innermost out.
    pub(super) fn plan(&mut self) {
        let count = self.successors.len();
        let is_reached = reached(count, 0..self.grammar.starts().count(), |state: usize| {
            self.successors[state].iter().map(|&next| next as usize)
        });
        self.successors.iter_mut().zip(is_reached).filter(|state| !state.1).for_each(|state| state.0.clear());
        let edges: Vec<_> = (0..)
            .zip(&self.successors)
            .flat_map(|(from, next)| next.iter().map(move |&to| (from, to as usize)))
            .collect();
        let mut uses = vec![0; count];
        edges.iter().for_each(|&(_, to)| uses[to] += 1);
        edges.iter().filter(|(from, to)| from == to).for_each(|&(_, to)| self.is_function[to] = true);
        let order = loop {
            let inlined: Vec<_> = edges.iter().copied().filter(|&(_, to)| !self.is_function[to]).collect();
            let components = components(count, &inlined);
            let merit = |state: &&usize| uses[**state] * self.successors[**state].len();
            let cycles = components.iter().filter(|component| component.len() > 1);
            let cuts: Vec<_> = cycles.filter_map(|cycle| cycle.iter().max_by_key(merit)).collect();
            if cuts.is_empty() {
                break components.concat();
            }
            cuts.into_iter().for_each(|&cut| self.is_function[cut] = true);
        };
        let mut sizes = vec![0; count];
        for state in order {
            if self.successors[state].is_empty() {
                continue;
            }
            let measure = |context: &Self| {
                context
                    .graph((state as u32).into(), &mut Vec::new())
                    .map_or(LARGEST, |graph| graph.nodes.len())
            };
            sizes[state] = measure(self);
            if sizes[state] > LARGEST_SPLIT {
                self.successors[state]
                    .iter()
                    .for_each(|&next| self.is_function[next as usize] |= sizes[next as usize] > TINY);
                sizes[state] = measure(self);
            }
            let largest = match uses[state] {
                2.. if !self.sharing.states.is_empty() => LARGEST_REPEATED,
                OFTEN.. => LARGEST_INLINED_OFTEN,
                _ => LARGEST_INLINED,
            };
            self.is_function[state] |= sizes[state] > largest;
        }
    }
}
