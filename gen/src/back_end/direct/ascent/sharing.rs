//! Finds the states that shift the same tokens, such as all those before an expression.
//!
//! Each would need its own copy of the code for those tokens. In a large grammar they call one function
//! instead. It starts in a *shared state*, which stands in for its caller's, and has only what they have in common.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{LrAction, LrTable, TerminalId};
use rustc_hash::FxHashSet;

use super::waiting::edges_from;
use crate::back_end::direct::alike::firsts;
use crate::support::graphs::reached;
use crate::support::lists::grouped;

/// A call costs time, so a grammar shares only if that saves so many ways to go on after a token.
const WORTHWHILE: usize = 200;
/// A state with fewer of those in common keeps its own code.
const FEWEST_EDGES: usize = 3;
const MOST_SHARED: usize = 32;
const MOST_CANDIDATES: usize = 40;

/// The number of the edge for each terminal that is shifted.
type Shifts = BTreeMap<TerminalId, u32>;

pub struct SharedState {
    pub shifts: Shifts,
    /// By left side: an edge, or 0.
    pub gotos: Vec<u32>,
}

#[derive(Default)]
pub struct Sharing {
    /// They are numbered after the table's own.
    pub states: Vec<SharedState>,
    /// For a state of the table: the shared one that it calls.
    pub callees: BTreeMap<u32, u32>,
}

impl Sharing {
    pub fn new(table: &LrTable, terminals: usize, starts: usize) -> Self {
        let successors = |state: usize| {
            edges_from(table, state as u32, terminals).into_iter().map(|edge| edge.state as usize)
        };
        let is_reached = reached(table.states as usize, 0..starts, successors);
        let first_equal = firsts(table.edges.iter());
        let shifts_of = |state: u32| {
            let shift = |terminal| match table.folding_action(state, terminal) {
                LrAction::Shift(edge) => Some((terminal, first_equal[edge as usize])),
                _ => None,
            };
            (state, Shifts::from_iter(TerminalId::range(terminals).filter_map(shift)))
        };
        let mut free =
            Vec::from_iter((0..table.states).filter(|&state| is_reached[state as usize]).map(shifts_of));
        free.retain(|(_, shifts)| common_edges(shifts, shifts) >= FEWEST_EDGES);

        let (mut sharing, mut saved) = (Self::default(), 0);
        while sharing.states.len() < MOST_SHARED
            && let Some((shifts, saving)) = best_candidate(&free)
        {
            let callers = free.iter().filter(|(_, own)| can_call(own, &shifts));
            let mut callers = Vec::from_iter(callers.map(|&(state, _)| state));
            let edge_of = |state: u32, left: usize| {
                let edge = first_equal[table.gotos.get(state as usize, left) as usize];
                Some(edge).filter(|&edge| table.edges[edge as usize].state != 0)
            };
            let gotos =
                (0..table.lefts()).map(|left| agree(&mut callers, |state| edge_of(state, left))).collect();
            free.retain(|(state, _)| !callers.contains(state));
            let number = table.states + sharing.states.len() as u32;
            sharing.states.push(SharedState { shifts, gotos });
            sharing.callees.extend(callers.into_iter().map(|state| (state, number)));
            saved += saving;
        }
        if saved >= WORTHWHILE { sharing } else { Self::default() }
    }
}

/// The edge that nearly all callers have as some goto, or 0. The few that have another are callers no more.
/// One that has none never needs it.
fn agree(callers: &mut Vec<u32>, edge_of: impl Fn(u32) -> Option<u32>) -> u32 {
    let groups = grouped(callers.iter().filter_map(|&state| Some((edge_of(state)?, state))));
    let all: usize = groups.iter().map(|(_, states)| states.len()).sum();
    let Some(&(usual, _)) = groups.iter().find(|(_, states)| 8 * states.len() >= 7 * all) else { return 0 };
    callers.retain(|&state| edge_of(state).is_none_or(|edge| edge == usual));
    usual
}

/// How many distinct edges both take on the same terminal.
fn common_edges(one: &Shifts, other: &Shifts) -> usize {
    let common = one.iter().filter(|(terminal, edge)| other.get(terminal) == Some(edge));
    FxHashSet::from_iter(common.map(|(_, edge)| edge)).len()
}

/// A state that mostly does something else would leave the shared one few gotos that all agree on.
fn can_call(own: &Shifts, shared: &Shifts) -> bool {
    let common = common_edges(own, shared);
    common >= FEWEST_EDGES && 2 * common > common_edges(own, own)
}

/// The shifts of some state that would save the most code if they were shared, and how much.
fn best_candidate(states: &[(u32, Shifts)]) -> Option<(Shifts, usize)> {
    let mut weights = BTreeMap::<&Shifts, usize>::new();
    for (_, shifts) in states {
        *weights.entry(shifts).or_default() += shifts.len();
    }
    let mut candidates = Vec::from_iter(weights);
    candidates.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    let saving = |shifts: &Shifts| {
        let callers = states.iter().filter(|(_, own)| can_call(own, shifts));
        let replaced: usize = callers.map(|(_, own)| common_edges(own, shifts) - 1).sum();
        replaced.saturating_sub(common_edges(shifts, shifts))
    };
    let savings = candidates.into_iter().take(MOST_CANDIDATES).map(|(shifts, _)| (shifts, saving(shifts)));
    let (shifts, saving) =
        savings.rev().max_by_key(|&(_, saving)| saving).filter(|&(_, saving)| saving > 0)?;
    Some((shifts.clone(), saving))
}
