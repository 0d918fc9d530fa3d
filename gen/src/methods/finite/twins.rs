//! Decides whether a transducer can be determinised, by following two paths on one input at once.
//!
//! The *delay* of two paths is their acts, less the prefix that they share. They must end with none, or
//! the transducer is ambiguous. And a cycle through both must leave the delay as it was, or it would
//! grow without bound: this is Choffrut's twins property. Together the two are necessary and sufficient.

use cfg5_gex::internal::tables::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::nft::{Act, Nft, Refusal, Trimmed, common_prefix};
use crate::support::limits;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    states: [usize; 2],
    /// Tokens are numbered as they first occur, so that equal delays look equal.
    delay: [Vec<Act>; 2],
}

struct Search<'a> {
    nft: &'a mut Trimmed,
    /// Each with the node and symbol by which it was first reached.
    nodes: Vec<(Pair, Option<(usize, u32)>)>,
}

pub(super) fn check(nft: &mut Trimmed) -> Result<(), Refusal> {
    // Ambiguity comes first, since it often breaks the twins property too and is the better thing to say.
    // If two states have two delays, at most one can come to nothing, so a third would tell no more.
    let mut counts = FxHashMap::<[usize; 2], usize>::default();
    Search { nft, nodes: Vec::new() }.explore(|search, node| {
        let Pair { states, delay } = &search.nodes[node].0;
        if *states == [Nft::ACCEPT; 2] && delay.iter().any(|acts| !acts.is_empty()) {
            return Err(search.nft.ambiguity(&search.input(node)));
        }
        let count = counts.entry(*states).or_default();
        *count += 1;
        Ok(*count <= 2)
    })?;

    // Each node is new, so one with the states of an ancestor has another delay.
    let mut seen = FxHashSet::default();
    Search { nft, nodes: Vec::new() }.explore(|search, node| {
        let states = search.nodes[node].0.states;
        let has_states = |&ancestor: &usize| search.nodes[ancestor].0.states == states;
        let earlier =
            if seen.insert(states) { None } else { search.ancestors(node).skip(1).find(has_states) };
        earlier.map_or(Ok(true), |earlier| Err(search.unbounded(earlier, node)))
    })
}

impl Search<'_> {
    /// Breadth first. `visit` says whether to go on from a node.
    fn explore(
        mut self,
        mut visit: impl FnMut(&Self, usize) -> Result<bool, Refusal>,
    ) -> Result<(), Refusal> {
        let mut known = FxHashSet::default();
        self.enter(Pair { states: [Nft::START; 2], delay: Default::default() }, None, &mut known)?;
        let mut node = 0;
        while let Some((pair, _)) = self.nodes.get(node).cloned() {
            if visit(&self, node)? {
                let [ones, others] = pair.states.map(|state| self.nft.edges[state].clone());
                for (one, symbol) in ones.iter().filter_map(|edge| Some((edge, edge.symbol?))) {
                    for other in others.iter().filter(|other| other.symbol == one.symbol) {
                        let mut delay = pair.delay.clone();
                        delay.iter_mut().zip([one, other]).for_each(|(acts, edge)| acts.extend(edge.act));
                        self.enter(
                            Pair { states: [one.to, other.to], delay },
                            Some((node, symbol)),
                            &mut known,
                        )?;
                    }
                }
            }
            node += 1;
        }
        Ok(())
    }

    /// Adds the pairs that ε-edges lead to from `kernel`.
    fn enter(
        &mut self,
        kernel: Pair,
        by: Option<(usize, u32)>,
        known: &mut FxHashSet<Pair>,
    ) -> Result<(), Refusal> {
        let [ones, others] = kernel.states.map(|state| self.nft.closure(state));
        let ambiguity = |state| {
            let prefix = by.map_or(Vec::new(), |(node, symbol)| [self.input(node), vec![symbol]].concat());
            self.nft.ambiguity(&self.nft.completed(&prefix, state))
        };
        let (ones, others) = (ones.map_err(ambiguity)?, others.map_err(ambiguity)?);
        for (one, other) in ones.iter().flat_map(|one| others.iter().map(move |other| (one, other))) {
            let delay =
                reduced([[&kernel.delay[0][..], &one.1].concat(), [&kernel.delay[1][..], &other.1].concat()]);
            self.nft.work += 1 + delay[0].len() + delay[1].len();
            if self.nft.work > limits::transducer_work(&self.nft.limits)
                || self.nodes.len() > limits::transducer_pairs(&self.nft.limits)
            {
                return Err(Refusal::TooLarge(Limit::Transducer));
            }
            let pair = Pair { states: [one.0, other.0], delay };
            if known.insert(pair.clone()) {
                self.nodes.push((pair, by));
            }
        }
        Ok(())
    }

    fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| Some(self.nodes[node].1?.0))
    }

    fn input(&self, node: usize) -> Vec<u32> {
        let mut input: Vec<_> = self.ancestors(node).filter_map(|node| Some(self.nodes[node].1?.1)).collect();
        input.reverse();
        input
    }

    fn unbounded(&self, earlier: usize, node: usize) -> Refusal {
        let (prefix, once) = (self.input(earlier), self.input(node));
        let cycle = once[prefix.len()..].to_vec();
        let twice = [&once[..], &cycle].concat();
        match self.nodes[node].0.states.map(|state| self.nft.runs(&self.nft.completed(&twice, state)).pop()) {
            [Some(one), Some(other)] => Refusal::Delay { prefix, cycle, runs: [one, other].into() },
            _ => Refusal::TooLarge(Limit::Transducer),
        }
    }
}

fn reduced(mut delay: [Vec<Act>; 2]) -> [Vec<Act>; 2] {
    let common = common_prefix(delay.iter().map(Vec::as_slice));
    let mut tokens = Vec::new();
    for acts in &mut delay {
        acts.drain(..common);
        for act in acts {
            if let Act::Push(_, token) = act {
                *token = crate::support::lists::index_of(&mut tokens, *token) as u32;
            }
        }
    }
    delay
}
