//! A nondeterministic finite transducer, whose edges read at most one symbol and do at most one act.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use cfg5_gex::internal::tables::{Limit, Limits};
use rustc_hash::FxHashMap;

use crate::support::limits;

/// The symbol after the last. Every path to the accepting state must read it, once and last.
pub const END: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Act {
    /// Two are the same act if their numbers are.
    Plain(u32),
    /// Pushes a token onto the stack of this number. Two are the same only for the same token, which
    /// the second number names: [`Act::LAST_READ`] on an edge, and whatever its holder likes later on.
    Push(u32, u32),
}

impl Act {
    pub const LAST_READ: u32 = u32::MAX;

    pub(super) fn token(self) -> Option<u32> {
        if let Self::Push(_, token) = self { Some(token) } else { None }
    }

    /// With the token just read called `name`.
    pub(super) fn naming_last_read(self, name: u32) -> Self {
        if let Self::Push(stack, Self::LAST_READ) = self { Self::Push(stack, name) } else { self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub symbol: Option<u32>,
    pub act: Option<Act>,
    pub to: usize,
}

/// An input, and the acts of one path that reads it. A push names its token by its index in the input.
#[derive(Clone, Debug)]
pub struct Run {
    pub input: Vec<u32>,
    pub acts: Vec<Act>,
}

/// Why a transducer has no deterministic equal.
#[derive(Debug)]
pub enum Refusal {
    /// Two runs on one input, with different acts.
    Ambiguous([Run; 2]),
    /// After `prefix`, each further `cycle` adds to the acts that must wait. The runs go round it twice,
    /// and then part.
    Delay {
        prefix: Vec<u32>,
        cycle: Vec<u32>,
        runs: Box<[Run; 2]>,
    },
    TooLarge(Limit),
}

#[derive(Debug)]
pub struct Nft {
    pub(super) edges: Vec<Vec<Edge>>,
    limits: Limits,
}

impl Nft {
    pub const START: usize = 0;
    pub const ACCEPT: usize = 1;

    pub fn new(limits: Limits) -> Self {
        Self { edges: vec![Vec::new(); 2], limits }
    }

    pub fn add_state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    pub fn state_count(&self) -> usize {
        self.edges.len()
    }

    pub fn is_too_large(&self) -> bool {
        self.edges.len() > limits::transducer_pairs(&self.limits)
    }

    /// The act comes after the symbol.
    pub fn add_edge(&mut self, from: usize, symbol: Option<u32>, act: Option<Act>, to: usize) {
        self.edges[from].push(Edge { symbol, act, to });
    }
}

/// The states that wait for a symbol, or accept, after ε-edges alone; and the acts on the way to each.
pub(super) type Closure = Rc<[(usize, Vec<Act>)]>;

/// An [`Nft`] without the edges that lead nowhere, seen with its ε-edges removed.
pub(super) struct Trimmed {
    pub edges: Vec<Vec<Edge>>,
    /// The first edge of a shortest way to acceptance.
    onward: Vec<Option<Edge>>,
    closures: FxHashMap<usize, Closure>,
    /// Acts and states copied so far, which is what time and memory go on.
    pub work: usize,
    pub limits: Limits,
}

impl Trimmed {
    pub fn new(Nft { mut edges, limits }: Nft) -> Self {
        let mut sources = vec![Vec::new(); edges.len()];
        for (from, edges) in edges.iter().enumerate() {
            edges.iter().for_each(|&edge| sources[edge.to].push((from, edge)));
        }
        let (mut onward, mut is_useful) = (vec![None; edges.len()], vec![false; edges.len()]);
        let mut pending = VecDeque::from([(Nft::ACCEPT, None)]);
        while let Some((state, edge)) = pending.pop_front() {
            if !std::mem::replace(&mut is_useful[state], true) {
                onward[state] = edge;
                for &(from, edge) in &sources[state] {
                    if edge.symbol.is_some() {
                        pending.push_back((from, Some(edge)))
                    } else {
                        pending.push_front((from, Some(edge)))
                    }
                }
            }
        }
        edges.iter_mut().for_each(|edges| edges.retain(|edge| is_useful[edge.to]));
        Self { edges, onward, closures: FxHashMap::default(), work: 0, limits }
    }

    /// `Err` has a state that two ways reach with different acts.
    pub fn closure(&mut self, from: usize) -> Result<Closure, usize> {
        if let Some(closure) = self.closures.get(&from) {
            return Ok(closure.clone());
        }
        let (mut reached, mut pending) = (FxHashMap::<usize, Vec<Act>>::default(), vec![(from, Vec::new())]);
        while let Some((state, acts)) = pending.pop() {
            self.work += 1 + acts.len();
            match reached.entry(state) {
                Entry::Occupied(known) if *known.get() != acts => return Err(state),
                Entry::Occupied(_) => {}
                Entry::Vacant(slot) => {
                    let free = self.edges[state].iter().filter(|edge| edge.symbol.is_none());
                    pending
                        .extend(free.map(|edge| (edge.to, acts.iter().copied().chain(edge.act).collect())));
                    slot.insert(acts);
                }
            }
        }
        let waits =
            |state: usize| state == Nft::ACCEPT || self.edges[state].iter().any(|edge| edge.symbol.is_some());
        let mut closure: Vec<_> = reached.into_iter().filter(|&(state, _)| waits(state)).collect();
        closure.sort();
        Ok(self.closures.entry(from).or_insert(closure.into()).clone())
    }

    /// A shortest way from `state` to acceptance.
    pub fn completion(&self, state: usize) -> impl Iterator<Item = Edge> {
        std::iter::successors(self.onward[state], |edge| self.onward[edge.to])
    }

    /// `prefix`, and then a shortest way on from `state`.
    pub fn completed(&self, prefix: &[u32], state: usize) -> Vec<u32> {
        prefix.iter().copied().chain(self.completion(state).filter_map(|edge| edge.symbol)).collect()
    }

    /// Up to two runs on `input` with different acts.
    pub fn runs(&self, input: &[u32]) -> Vec<Run> {
        let mut current = vec![(Nft::START, Vec::new())];
        for index in 0..=input.len() {
            // Two sequences per state are enough: whatever follows, they stay different.
            let mut reached = FxHashMap::<usize, Vec<Vec<Act>>>::default();
            let (mut pending, mut next) = (VecDeque::from(current), Vec::new());
            while let Some((state, acts)) = pending.pop_front() {
                let known = reached.entry(state).or_default();
                if known.len() == 2 || known.contains(&acts) {
                    continue;
                }
                for edge in &self.edges[state] {
                    let after = |token: usize| {
                        acts.iter()
                            .copied()
                            .chain(edge.act.map(|act| act.naming_last_read(token as u32)))
                            .collect()
                    };
                    match edge.symbol {
                        None => pending.push_back((edge.to, after(index.saturating_sub(1)))),
                        symbol if symbol == input.get(index).copied() => next.push((edge.to, after(index))),
                        Some(_) => {}
                    }
                }
                known.push(acts);
            }
            if index == input.len() {
                let runs = reached.remove(&Nft::ACCEPT).unwrap_or_default();
                return runs.into_iter().map(|acts| Run { input: input.into(), acts }).collect();
            }
            current = next;
        }
        Vec::new()
    }

    /// The refusal for an input that is known to be ambiguous.
    pub fn ambiguity(&self, input: &[u32]) -> Refusal {
        self.runs(input).try_into().map_or(Refusal::TooLarge(Limit::Transducer), Refusal::Ambiguous)
    }
}

/// How many acts at the start all of `sequences` have in common.
pub(super) fn common_prefix<'a>(mut sequences: impl Iterator<Item = &'a [Act]>) -> usize {
    let first = sequences.next().unwrap_or_default();
    sequences.fold(first.len(), |common, other| {
        first[..common].iter().zip(other).take_while(|(one, other)| one == other).count()
    })
}
