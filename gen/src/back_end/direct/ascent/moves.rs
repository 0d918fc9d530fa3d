//! What the parser does from a stack that is known, up to the next token, call or return.

use std::collections::BTreeSet;

use cfg5_gex::internal::machine_tables::numbers::{ActionNumber, action_number};
use cfg5_gex::internal::runtime_tables::productions::node_kind;
use cfg5_gex::internal::tables::{Action, LrAction, Target, TerminalId};

use super::context::{Context, Way};
use crate::back_end::direct::graph::{Number, Op, TreeOp};

/// The states since the function's own, that one included.
pub type Stack = Vec<u32>;

#[derive(Clone, PartialEq)]
pub enum End {
    At(Stack),
    Return(Way),
}

#[derive(Clone, PartialEq)]
pub enum Move {
    /// The ops consume the lookahead if the flag is set.
    Go(Vec<Op>, bool, End),
    Accept,
    Refuse,
}

impl Move {
    /// Those of its tree ops, if it consumes a token and so knows the terminal.
    pub fn numbers(&mut self) -> Vec<&mut Number> {
        let Self::Go(ops, true, _) = self else { return Vec::new() };
        let numbers = ops.iter_mut().filter_map(|op| match op {
            Op::Tree(op) => op.number_mut(),
            _ => None,
        });
        numbers.collect()
    }
}

impl Context<'_> {
    pub(super) fn calls(&self, stack: &[u32]) -> bool {
        // Only the function of a start symbol can accept.
        let accepts = |state| self.action(state, TerminalId::END) == LrAction::ACCEPT;
        matches!(stack, &[_, .., top] if self.is_function[top as usize] && !accepts(top))
    }

    fn add_ops(&self, actions: &[Action], ops: &mut Vec<Op>) {
        ops.extend(actions.iter().map(|&action| match action_number(self.grammar, action) {
            ActionNumber::Push(stack) => Op::PushKept(stack),
            ActionNumber::Call(func) => Op::Call(func),
        }));
    }

    fn may_wait(&self, state: u32) -> bool {
        self.waiting.as_ref().is_some_and(|waiting| waiting.is_possible[state as usize])
    }

    fn reduce(&self, stack: Stack, number: u32, ops: &mut Vec<Op>) -> End {
        let (production, top) = (&self.table.productions[number as usize], stack[stack.len() - 1]);
        let (left, length) = (production.left, production.length());
        let before = if length == 0 { self.table.goto(top, left).actions.as_deref() } else { Some(&[][..]) };
        match before.filter(|_| !self.may_wait(top)) {
            Some(before) => self.add_ops(&[before, production.last_gap()].concat(), ops),
            // The chain of its one symbol, if there is any, becomes its own.
            None if length == 1 && production.gaps.iter().all(Vec::is_empty) => {}
            None => ops.push(Op::Reduce(number)),
        }
        // A group of one symbol changes nothing in the tree.
        let makes_node = production.rule.is_some_and(|rule| node_kind(self.grammar, rule).is_some());
        if self.builds_trees && (makes_node || length != 1) {
            ops.push(Op::Tree(TreeOp::Rule(Number::Fixed(number))));
        }
        self.pop(stack, (left, length), ops)
    }

    pub(super) fn pop(&self, mut stack: Stack, (left, count): Way, ops: &mut Vec<Op>) -> End {
        // A shared state is no symbol of its own, so popping does not count it.
        let symbols = stack.len() - usize::from(self.is_shared(stack[0]));
        if let Some(more) = count.checked_sub(symbols)
            && (more > 0 || !self.is_shared(stack[0]) || self.goto(stack[0], left) == 0)
        {
            return End::Return((left, more));
        }
        stack.truncate(stack.len() - count);
        let uncovered = stack[stack.len() - 1];
        let number = self.goto(uncovered, left);
        let edge = &self.table.edges[number as usize];
        // A wait can end only where it has started, or at once after an empty production.
        let has_started = self.waiting.as_ref().is_some_and(|waiting| waiting.can_start[uncovered as usize]);
        if edge.actions.is_some() && (has_started || count == 0 && self.may_wait(uncovered)) {
            ops.push(Op::Goto(number));
        }
        stack.push(edge.state);
        End::At(stack)
    }

    /// Takes the reductions that need no lookahead.
    pub(super) fn without_looking(&self, mut end: End, ops: &mut Vec<Op>) -> End {
        while let End::At(stack) = &mut end
            && let Some(production) = self.defaults[stack[stack.len() - 1] as usize]
                .filter(|_| !self.calls(stack) && self.is_real(stack))
        {
            end = self.reduce(std::mem::take(stack), production, ops);
        }
        end
    }

    /// A way out of a function may be listed though no input takes it, and then have no goto.
    pub(super) fn is_real(&self, stack: &[u32]) -> bool {
        !matches!(stack, [_, .., 0])
    }

    /// The move for each terminal that can come.
    pub(super) fn moves(&self, stack: &Stack) -> Vec<(Move, TerminalId)> {
        let is_possible = |&next: &TerminalId| next == TerminalId::END || self.tokens.can_win(next);
        let possible = self.grammar.terminal_ids().filter(is_possible);
        let moves = Vec::from_iter(possible.map(|next| (self.on(stack, next), next)));
        let callee = |(found, _): &(Option<Move>, _)| match found {
            Some(Move::Go(_, false, End::At(stack))) => {
                stack.last().copied().filter(|&top| self.is_shared(top))
            }
            _ => None,
        };
        let callees = BTreeSet::from_iter(moves.iter().filter_map(callee));
        // A token that cannot come may take any branch, and a shared state might then shift it.
        let refusal = |next| {
            let is_shifted = callees.iter().any(|&callee| self.action(callee, next) != LrAction::Error);
            is_shifted.then_some(Move::Refuse)
        };
        moves.into_iter().filter_map(|(found, next)| Some((found.or_else(|| refusal(next))?, next))).collect()
    }

    /// `None` if the lookahead cannot come.
    fn on(&self, stack: &Stack, lookahead: TerminalId) -> Option<Move> {
        let (mut end, mut ops) = (End::At(stack.clone()), Vec::new());
        while let End::At(stack) = &mut end
            && !self.calls(stack)
        {
            self.is_real(stack).then_some(())?;
            let top = stack[stack.len() - 1];
            if let Some(callee) = self.callee_for(top, lookahead) {
                stack.push(callee);
                break;
            }
            match self.action(top, lookahead) {
                LrAction::Error => return None,
                LrAction::Refuse => return Some(Move::Refuse),
                LrAction::ACCEPT if ops.is_empty() => return Some(Move::Accept),
                LrAction::ACCEPT => break,
                LrAction::Reduce(production) => {
                    end = self.reduce(std::mem::take(stack), production, &mut ops)
                }
                LrAction::Shift(number) => {
                    let edge = &self.table.edges[number as usize];
                    match edge.actions.as_deref().filter(|_| !self.may_wait(stack[stack.len() - 1])) {
                        Some(actions) => self.add_ops(actions, &mut ops),
                        None => ops.push(Op::Shift(number)),
                    }
                    ops.extend(self.builds_trees.then_some(Op::Tree(TreeOp::Token)));
                    stack.push(edge.state);
                    let end = self.consume(std::mem::take(stack), &mut ops);
                    return Some(Move::Go(ops, true, end));
                }
            }
        }
        Some(Move::Go(ops, false, end))
    }

    /// What follows a shift. The token is pushed while it is at hand, or else kept if it may be wanted.
    fn consume(&self, stack: Stack, ops: &mut Vec<Op>) -> End {
        let (shifted, first) = (End::At(stack.clone()), ops.len());
        let end = self.without_looking(shifted.clone(), ops);
        for op in &mut ops[first..] {
            if let Op::PushKept(stack) = *op {
                *op = Op::Push(stack);
            }
        }
        let compares = self.grammar.outputs.iter().any(|output| output.target == Target::Same);
        if self.waiting.is_some()
            || end == shifted && self.pushes(stack[stack.len() - 1])
            || compares && ops[first..].iter().any(|op| matches!(op, Op::Call(_)))
        {
            ops.insert(first, Op::Keep);
        }
        ops.push(Op::Consume);
        end
    }

    /// Whether a step from `state` can push or compare the token last matched.
    fn pushes(&self, state: u32) -> bool {
        let table = self.table;
        self.grammar.terminal_ids().any(|terminal| {
            let (edge, own) = match table.folding_action(state, terminal) {
                LrAction::Shift(edge) => (Some(&table.edges[edge as usize]), &[][..]),
                LrAction::Reduce(number) => {
                    let production = &table.productions[number as usize];
                    (
                        (production.length() == 0).then(|| table.goto(state, production.left)),
                        production.last_gap(),
                    )
                }
                LrAction::Error | LrAction::Refuse => return false,
            };
            let before = edge.and_then(|edge| edge.actions.as_deref()).unwrap_or_default();
            before
                .iter()
                .chain(own)
                .any(|&action| matches!(action, Action::Push(_)) || self.grammar.is_comparison(action))
        })
    }
}
