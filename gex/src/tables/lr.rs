//! The table of the LR method.

use bincode::{Decode, Encode};
use smallvec::SmallVec;

use super::{Action, PackedTable, RuleId, TerminalId};

/// State i is where a parse from start symbol i begins. From each of them, to reduce production 0 is to accept.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct LrTable {
    pub states: u32,
    /// The states of the LR automaton itself. Only folds lead to the later ones.
    pub plain_states: u32,
    /// By state and lookahead: [`LrAction::cell`]. A last column of zeros stands for text that is no token.
    pub actions: PackedTable,
    /// By state and lookahead: 0, or a production to reduce first. Folds keep a loop from growing the stack.
    /// A parser may do without any of them. In a file of format 1 they lose the derivation.
    pub folds: PackedTable,
    /// By state and left side: an edge, or 0.
    pub gotos: PackedTable,
    pub edges: Vec<LrEdge>,
    pub productions: Vec<LrProduction>,
    /// The name of each left side of the automaton itself, without angle brackets.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct LrEdge {
    pub state: u32,
    /// What comes before the edge's symbol in every derivation. `None` if that is not yet decided.
    pub actions: Option<Vec<Action>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct LrProduction {
    pub left: u32,
    /// The actions before each of its symbols, and then those after the last.
    pub gaps: Vec<Vec<Action>>,
    /// The rule that it applies. The roots have none, and a fold only the numbered one that it starts.
    pub rule: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum LrAction {
    Error,
    /// An error by `@NonAssoc`, which later states would not find if this one let the terminal pass.
    Refuse,
    Shift(u32),
    Reduce(u32),
}

impl LrAction {
    pub const ACCEPT: Self = Self::Reduce(0);

    pub fn cell(self) -> u32 {
        match self {
            Self::Error => 0,
            Self::Refuse => 1,
            Self::Shift(edge) => 2 * edge + 1,
            Self::Reduce(production) => 2 * production + 2,
        }
    }

    #[inline]
    pub fn from_cell(cell: u32) -> Self {
        match cell {
            0 => Self::Error,
            1 => Self::Refuse,
            _ if cell % 2 == 1 => Self::Shift(cell / 2),
            _ => Self::Reduce(cell / 2 - 1),
        }
    }
}

impl LrProduction {
    #[inline]
    pub fn length(&self) -> usize {
        self.gaps.len() - 1
    }

    #[inline]
    pub fn last_gap(&self) -> &[Action] {
        &self.gaps[self.length()]
    }
}

impl LrTable {
    #[inline]
    pub fn action(&self, state: u32, lookahead: TerminalId) -> LrAction {
        LrAction::from_cell(self.actions.get(state as usize, lookahead.index()))
    }

    /// The action of a parser that folds.
    #[inline]
    pub fn folding_action(&self, state: u32, lookahead: TerminalId) -> LrAction {
        match self.folds.get(state as usize, lookahead.index()) {
            0 => self.action(state, lookahead),
            production => LrAction::Reduce(production),
        }
    }

    #[inline]
    pub fn goto(&self, state: u32, left: u32) -> &LrEdge {
        &self.edges[self.gotos.get(state as usize, left as usize) as usize]
    }

    /// What a parser that folds does in `state`, for each of so many terminals that is no plain error there.
    fn possible_actions(&self, state: u32, terminals: usize) -> impl Iterator<Item = LrAction> {
        let actions = TerminalId::range(terminals).map(move |terminal| self.folding_action(state, terminal));
        actions.filter(|&action| action != LrAction::Error)
    }

    /// The production that `state` reduces, if no lookahead would make it do anything else.
    pub fn sole_reduction(&self, state: u32, terminals: usize) -> Option<u32> {
        let mut actions = self.possible_actions(state, terminals);
        let first @ LrAction::Reduce(production @ 1..) = actions.next()? else { return None };
        actions.all(|action| action == first).then_some(production)
    }

    /// The actions that the next step from `state` runs first whatever the lookahead, if nothing waits.
    pub fn certain_actions(&self, state: u32, terminals: usize) -> Vec<Action> {
        let run_by = |action| match action {
            LrAction::Shift(edge) => self.edges[edge as usize].actions.clone().unwrap_or_default(),
            LrAction::Reduce(production @ 1..) => {
                let production = &self.productions[production as usize];
                if production.length() > 0 {
                    return production.last_gap().to_vec();
                }
                let before = self.goto(state, production.left).actions.as_deref();
                before.map_or(Vec::new(), |before| [before, production.last_gap()].concat())
            }
            _ => Vec::new(),
        };
        let common_start = |mut certain: Vec<Action>, other: Vec<Action>| {
            certain.truncate(certain.iter().zip(&other).take_while(|(one, other)| one == other).count());
            certain
        };
        let steps = self.possible_actions(state, terminals).filter(|&action| action != LrAction::Refuse);
        steps.map(run_by).reduce(common_start).unwrap_or_default()
    }

    /// How many left sides there are.
    pub fn lefts(&self) -> usize {
        self.productions
            .iter()
            .map(|production| production.left as usize + 1)
            .fold(self.names.len(), usize::max)
    }

    /// Whether any action may have to wait for the input to decide it.
    pub fn waits(&self) -> bool {
        self.edges.iter().any(|edge| edge.actions.is_none())
    }

    /// The first action from `stack` that is no reduction, or `None` if there are more than `most` of those.
    /// The end of input is not consumed, so it is followed until it is accepted or refused.
    pub fn outcome(&self, stack: &[u32], lookahead: TerminalId, most: usize) -> Option<LrAction> {
        self.recalled_outcome(stack, lookahead, most, |_, _, _| None)
    }

    /// `recall` may know it early. It hears of each reduction: how much of `stack` was left before and after
    /// it, and the state that it pushes.
    #[inline]
    fn recalled_outcome(
        &self,
        mut stack: &[u32],
        lookahead: TerminalId,
        most: usize,
        mut recall: impl FnMut(usize, usize, u32) -> Option<LrAction>,
    ) -> Option<LrAction> {
        // The stack may be deep, so what is pushed is kept apart from it.
        let mut pushed = SmallVec::<[u32; 8]>::new();
        for _ in 0..most {
            let Some(&top) = pushed.last().or(stack.last()) else { return Some(LrAction::Error) };
            match self.action(top, lookahead) {
                LrAction::Shift(edge) if lookahead == TerminalId::END => {
                    pushed.push(self.edges[edge as usize].state)
                }
                LrAction::Reduce(production @ 1..) => {
                    let production = &self.productions[production as usize];
                    let (from, deeper) = (stack.len(), production.length().saturating_sub(pushed.len()));
                    stack = &stack[..stack.len().saturating_sub(deeper)];
                    pushed.truncate(pushed.len().saturating_sub(production.length()));
                    let below = pushed.last().or(stack.last());
                    let Some(&below) = below else { return Some(LrAction::Error) };
                    let state = self.goto(below, production.left).state;
                    if let known @ Some(_) = recall(from, stack.len(), state) {
                        return known;
                    }
                    pushed.push(state);
                }
                action => return Some(action),
            }
        }
        None
    }

    /// Whether `terminal` can come next.
    pub fn can_come(&self, stack: &[u32], terminal: TerminalId) -> bool {
        self.recalled_can_come(stack, terminal, |_, _, _| None)
    }

    /// `recall` is as for [`Self::recalled_outcome`].
    #[inline(always)]
    pub(crate) fn recalled_can_come(
        &self,
        stack: &[u32],
        terminal: TerminalId,
        mut recall: impl FnMut(usize, usize, u32) -> Option<bool>,
    ) -> bool {
        match stack.last().map(|&top| self.action(top, terminal)) {
            Some(LrAction::Error | LrAction::Refuse) | None => return false,
            Some(LrAction::Shift(_)) if terminal != TerminalId::END => return true,
            _ => {}
        }
        // Only a forged table reduces more often.
        let most = (1 << 22) + (self.states as usize).saturating_mul(stack.len());
        let as_action = |can_come| if can_come { LrAction::ACCEPT } else { LrAction::Error };
        let recall = |from, height, state| recall(from, height, state).map(as_action);
        matches!(
            self.recalled_outcome(stack, terminal, most, recall),
            Some(LrAction::Shift(_) | LrAction::ACCEPT)
        )
    }
}
