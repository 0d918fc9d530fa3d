//! Which actions are certain to come before a symbol, whichever of a state's items turns out to hold.

use cfg5_gex::internal::tables::Action;

use super::automaton::Automaton;
use super::cores::{Core, Transition};
use super::productions::Element;

/// The actions between the last symbol read and some place, over every way to get there.
#[derive(Clone, PartialEq)]
pub enum Gap {
    Unreached,
    Certain(Vec<Action>),
    Undecided,
}

impl Gap {
    fn then(&self, more: &[Action]) -> Self {
        match self {
            Self::Certain(actions) => Self::Certain([actions, more].concat()),
            other => other.clone(),
        }
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unreached, only) | (only, Self::Unreached) => only,
            (one, other) if one == other => one,
            _ => Self::Undecided,
        }
    }

    pub fn certain(self) -> Option<Vec<Action>> {
        if let Self::Certain(actions) = self { Some(actions) } else { None }
    }
}

impl Automaton<'_> {
    /// The gap before each slot of `core`, if the parse is in one of the slots `roots`.
    pub(super) fn slot_gaps(&self, core: &Core, roots: impl IntoIterator<Item = usize>) -> Vec<Gap> {
        let mut gaps = vec![Gap::Unreached; core.spontaneous.len()];
        roots.into_iter().for_each(|slot| gaps[slot] = Gap::Certain(Vec::new()));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (slot, &symbol) in (core.kernel.len()..).zip(&core.closure) {
                let Some(transition) = core.transition(Element::Nonterminal(symbol)) else { continue };
                let gap = gaps[slot].clone().or(self.gap_before(&core.transitions[transition], &gaps));
                has_changed |= std::mem::replace(&mut gaps[slot], gap) != gaps[slot];
            }
        }
        gaps
    }

    pub(super) fn gap_before(&self, transition: &Transition, slot_gaps: &[Gap]) -> Gap {
        let items = self.cores[transition.core].kernel.iter().zip(&transition.sources);
        items.fold(Gap::Unreached, |gap, (&(production, dot), &slot)| {
            gap.or(slot_gaps[slot].then(&self.productions.list[production].gaps[dot - 1]))
        })
    }
}
