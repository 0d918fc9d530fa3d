//! The LR machine. It shifts and reduces.

use crate::NONE;
use crate::actions::dispatch::builds_tree;
use crate::grammar::Grammar;
use crate::host::Host;
use crate::parser::machine::{FINE, Machine, TOO_DEEP, UNEXPECTED};
use crate::scanner::automaton::END_OF_INPUT;

pub const MOVE_FAIL: usize = 0;
/// It reduces production 0.
pub const MOVE_ACCEPT: usize = 2;

/// The move for a lookahead. `2e + 1` shifts along edge `e`, and `2p + 2` reduces production `p`.
#[inline]
pub fn lr_move(grammar: &Grammar, state: usize, terminal: usize) -> usize {
    let block = grammar.action_blocks[state * grammar.action_width + (terminal >> grammar.action_shift)];
    grammar.action_cells[block + (terminal & ((1 << grammar.action_shift) - 1))]
}

/// The same, for a parse that keeps its stack from growing in loops.
#[inline]
pub fn folding_move(grammar: &Grammar, state: usize, terminal: usize) -> usize {
    let block = grammar.fold_blocks[state * grammar.fold_width + (terminal >> grammar.fold_shift)];
    let production = grammar.fold_cells[block + (terminal & ((1 << grammar.fold_shift) - 1))];
    if production == 0 { lr_move(grammar, state, terminal) } else { 2 * production + 2 }
}

#[inline]
pub fn move_of(grammar: &Grammar, state: usize, terminal: usize, folds: bool) -> usize {
    if folds { folding_move(grammar, state, terminal) } else { lr_move(grammar, state, terminal) }
}

#[inline]
pub fn is_shift(next_move: usize) -> bool {
    (next_move & 1) == 1
}

/// The edge that reducing `production` takes from the `state` that it uncovers.
#[inline]
pub fn goto_edge(grammar: &Grammar, state: usize, production: usize) -> usize {
    goto_on(grammar, state, grammar.production_left[production])
}

#[inline]
pub fn goto_on(grammar: &Grammar, state: usize, left: usize) -> usize {
    let block = grammar.goto_blocks[state * grammar.goto_width + (left >> grammar.goto_shift)];
    grammar.goto_cells[block + (left & ((1 << grammar.goto_shift) - 1))]
}

impl Machine {
    pub fn run_lr(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> usize {
        // The tables build a tree as the direct code does, so that they can finish one that it has begun.
        let folds =
            !self.actions.wants_rules(grammar, host) || (grammar.direct_trees && builds_tree(grammar, host));
        let mut status = FINE;
        while status == FINE {
            if self.is_too_deep(grammar) {
                return TOO_DEEP;
            }
            if grammar.has_rounds
                && grammar.round_function[self.top()] != 0
                && self.may_skip_rounds(grammar, host)
            {
                self.skip_rounds(grammar, host, input, self.top());
            }
            let state = self.top();
            let terminal = self.lookahead.terminal;
            let next_move = move_of(grammar, state, terminal, folds);
            if is_shift(next_move) {
                status = self.shift(grammar, host, input, next_move >> 1);
            } else if next_move == MOVE_ACCEPT {
                return self.tell_the_rest(grammar, host, input);
            } else if next_move != MOVE_FAIL {
                status = self.reduce(grammar, host, input, (next_move >> 1) - 1);
            } else if grammar.runs_ahead && self.may_run_ahead(grammar, host, input) {
                status = self.run_ahead(grammar, host, input, state);
            } else {
                return UNEXPECTED;
            }
        }
        status
    }

    #[inline]
    fn shift(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], edge: usize) -> usize {
        let status = self.take_shift(grammar, host, input, edge, self.lookahead);
        if status != FINE {
            return status;
        }
        if builds_tree(grammar, host) {
            self.actions.tree.shift(self.lookahead.terminal, self.lookahead.start, self.lookahead.end);
        }
        self.stack.push(grammar.edge_state[edge] as u32);
        if grammar.contextual {
            self.memo.forget_above(grammar, self.intact);
        }
        self.intact = self.stack.len();
        self.popped.clear();
        self.consume(grammar, input);
        FINE
    }

    #[inline]
    fn reduce(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], production: usize) -> usize {
        let length = grammar.production_length[production];
        let height = self.stack.len() - length;
        // An error takes back the reductions that its token caused.
        while self.intact > height {
            self.intact -= 1;
            self.popped.push(self.stack[self.intact]);
        }
        self.stack.truncate(height);
        let edge = goto_edge(grammar, self.top(), production);
        self.stack.push(grammar.edge_state[edge] as u32);
        if builds_tree(grammar, host) {
            self.actions.tree.reduce(grammar, production);
        }
        let status = self.take_reduction(grammar, host, input, production);
        if status != FINE {
            return status;
        }
        self.take_goto(grammar, host, input, edge)
    }

    /// Does what every lookahead that can come would lead to in `state`. It fails if the state stays.
    #[cold]
    fn run_ahead(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], state: usize) -> usize {
        if grammar.sole_reduction[state] != 0 {
            return self.reduce(grammar, host, input, grammar.sole_reduction[state]);
        }
        if self.waiting.chains.is_empty() && self.ran_ahead == 0 {
            let certain = grammar.certain_actions[state];
            let status = self.act_on_list(grammar, host, input, certain);
            if status != FINE {
                return status;
            }
            self.ran_ahead = grammar.lists[certain];
        }
        UNEXPECTED
    }

    #[inline(always)]
    pub fn act_on_list(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        list: usize,
    ) -> usize {
        for action in grammar.list(list) {
            let status = self.act(grammar, host, input, action);
            if status != FINE {
                return status;
            }
        }
        FINE
    }

    /// The action `2s` pushes onto stack `s`, and `2f + 1` calls func `f`.
    #[inline]
    pub fn act(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], action: usize) -> usize {
        if grammar.runs_ahead && self.ran_ahead > 0 {
            self.ran_ahead -= 1;
            return FINE;
        }
        if (action & 1) == 1 {
            return self.actions.call_once(grammar, host, input, action >> 1, self.matched);
        }
        self.actions.push_once(grammar, host, input, action >> 1, self.matched);
        FINE
    }

    /// Whether `terminal` would be shifted, or accepted if it is the end of input. The stack stays as it is.
    pub fn lr_can_come(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        let can_come = self.try_terminal(grammar, terminal);
        if grammar.contextual {
            self.memo.conclude(if can_come { 1 } else { 0 });
        }
        can_come
    }

    /// The stack of the trial is `height` states of the real one, then the trial stack, then `state`.
    fn try_terminal(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        let mut height = self.stack.len() - 1;
        let mut state = self.top();
        self.trial_stack.clear();
        loop {
            let next_move = lr_move(grammar, state, terminal);
            if next_move == MOVE_FAIL {
                return false;
            }
            if next_move == MOVE_ACCEPT || (is_shift(next_move) && terminal != END_OF_INPUT) {
                return true;
            }
            self.trial_stack.push(state as u32);
            if is_shift(next_move) {
                state = grammar.edge_state[next_move >> 1];
                continue;
            }
            let production = (next_move >> 1) - 1;
            let length = grammar.production_length[production];
            let deeper = length.saturating_sub(self.trial_stack.len());
            let kept = self.trial_stack.len() + deeper - length;
            self.trial_stack.truncate(kept);
            height -= deeper;
            let uncovered = if kept > 0 { self.trial_stack[kept - 1] } else { self.stack[height - 1] };
            state = grammar.edge_state[goto_edge(grammar, uncovered as usize, production)];
            if grammar.contextual {
                let answer = self.memo.recall(grammar, terminal, height + deeper, height, state);
                if answer != NONE {
                    return answer == 1;
                }
            }
        }
    }
}
