//! Fills in the table, and finds the conflicts that the annotations leave.

use cfg5_gex::internal::tables::{LrAction, LrEdge, LrProduction, LrTable, PackedTable, TerminalId};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Ruling};
use super::productions::Element;
use crate::support::graphs;

pub struct Conflict {
    pub state: usize,
    pub terminal: TerminalId,
    pub production: usize,
    /// Another production, or `None` for a shift.
    pub other: Option<usize>,
}

/// An [`LrTable`] before it is packed.
#[derive(Clone)]
pub struct Draft {
    pub columns: usize,
    pub actions: Vec<u32>,
    /// A state, a lookahead and a production.
    pub folds: Vec<(usize, TerminalId, u32)>,
    /// By state: left sides and their edges.
    pub gotos: Vec<Vec<(usize, u32)>>,
    pub productions: Vec<LrProduction>,
    pub edges: Vec<LrEdge>,
    edge_numbers: FxHashMap<LrEdge, u32>,
}

/// The conflicts are settled as yacc does.
pub struct Filled {
    pub draft: Draft,
    pub conflicts: Vec<Conflict>,
    /// Whether a reduction ever won over anything.
    pub has_forced_reduction: bool,
}

impl Draft {
    pub fn edge(&mut self, edge: LrEdge) -> u32 {
        *self.edge_numbers.entry(edge).or_insert_with_key(|edge| {
            self.edges.push(edge.clone());
            self.edges.len() as u32 - 1
        })
    }

    pub fn row(&self, state: usize) -> &[u32] {
        &self.actions[state * self.columns..][..self.columns]
    }

    /// Adds a state that has no gotos yet.
    pub fn add_state(&mut self, row: &[u32]) -> usize {
        self.actions.extend(row);
        self.gotos.push(Vec::new());
        self.gotos.len() - 1
    }

    /// Precedence can take away the only way into a state.
    fn reached(&self, roots: usize) -> Vec<bool> {
        let shift = |&cell: &u32| {
            if let LrAction::Shift(edge) = LrAction::from_cell(cell) { Some(edge) } else { None }
        };
        graphs::reached(self.gotos.len(), 0..roots, |state: usize| {
            let gotos = self.gotos[state].iter().map(|goto| goto.1);
            let edges = self.row(state).iter().filter_map(shift).chain(gotos);
            edges.map(|edge| self.edges[edge as usize].state as usize)
        })
    }

    pub fn pack(self, plain_states: usize, names: Vec<String>) -> LrTable {
        let states = self.gotos.len();
        let lefts = self.productions.iter().map(|one| one.left as usize + 1).fold(names.len(), usize::max);
        let (mut folds, mut gotos) = (vec![0; self.actions.len()], vec![0; states * lefts]);
        for (state, terminal, production) in self.folds {
            folds[state * self.columns + terminal.index()] = production;
        }
        for (state, row) in self.gotos.iter().enumerate() {
            row.iter().for_each(|&(left, edge)| gotos[state * lefts + left] = edge);
        }
        LrTable {
            states: states as u32,
            plain_states: plain_states as u32,
            actions: PackedTable::pack(&self.actions, self.columns),
            folds: PackedTable::pack(&folds, self.columns),
            gotos: PackedTable::pack(&gotos, lefts),
            edges: self.edges,
            productions: self.productions,
            names,
        }
    }
}

impl Automaton<'_> {
    pub(super) fn fill(&self) -> Filled {
        let productions = self.productions.list.iter().map(|production| LrProduction {
            left: production.left as u32,
            gaps: production.gaps.clone(),
            rule: production.rule,
        });
        let mut draft = Draft {
            columns: self.grammar.terminals.len() + 1,
            actions: Vec::new(),
            folds: Vec::new(),
            gotos: Vec::new(),
            productions: productions.collect(),
            edges: Vec::new(),
            edge_numbers: FxHashMap::default(),
        };
        // An edge without actions has its state's number.
        for state in 0..self.states.len() as u32 {
            draft.edge(LrEdge { state, actions: Some(Vec::new()) });
        }
        let mut filled = Filled { draft, conflicts: Vec::new(), has_forced_reduction: false };
        (0..self.states.len()).for_each(|state| self.fill_state(state, &mut filled));
        let is_reached = filled.draft.reached(self.productions.roots);
        filled.conflicts.retain(|conflict| is_reached[conflict.state]);
        filled
    }

    fn fill_state(&self, index: usize, Filled { draft, conflicts, has_forced_reduction }: &mut Filled) {
        let (state, mut row, mut gotos) = (&self.states[index], vec![0; draft.columns], Vec::new());
        let core = &self.cores[state.core];
        let gaps = core.has_early_actions.then(|| self.slot_gaps(core, 0..core.kernel.len()));
        for (transition, &next) in core.transitions.iter().zip(&state.next) {
            let edge = gaps.as_ref().map_or(next as u32, |gaps| {
                draft
                    .edge(LrEdge { state: next as u32, actions: self.gap_before(transition, gaps).certain() })
            });
            match transition.element {
                Element::Terminal(terminal) => row[terminal.index()] = LrAction::Shift(edge).cell(),
                Element::Nonterminal(symbol) => gotos.push((symbol, edge)),
            }
        }
        state.for_each_reducible(core, |terminal, reductions| {
            let (cell, mut left, mut is_refused) = (&mut row[terminal.index()], Vec::new(), false);
            let is_contested = *cell != 0 || reductions.len() > 1;
            for &production in reductions {
                let ruling = if *cell == 0 { Ruling::None } else { self.ruling(production, terminal) };
                *cell = if matches!(ruling, Ruling::Reduce | Ruling::Neither) { 0 } else { *cell };
                is_refused |= ruling == Ruling::Neither;
                left.extend(matches!(ruling, Ruling::Reduce | Ruling::None).then_some(production));
            }
            if let Some((&production, others)) = left.split_first() {
                let others = (*cell != 0).then_some(None).into_iter().chain(others.iter().copied().map(Some));
                conflicts.extend(others.map(|other| Conflict { state: index, terminal, production, other }));
                // As in yacc, accepting wins over a rule that goes on with the end of input.
                if self.productions.is_root(production) {
                    *cell = 0;
                }
                if *cell == 0 && !is_refused {
                    *cell = self.productions.reduction(production).cell();
                    *has_forced_reduction |= is_contested;
                }
            }
            *cell = if is_refused { LrAction::Refuse.cell() } else { *cell };
        });
        draft.add_state(&row);
        draft.gotos[index] = gotos;
    }
}
