//! What the LR machine cannot tell yet, because it does not know which rule it is in.

use crate::grammar::Grammar;
use crate::host::{Host, TASK_CHECK};
use crate::parser::machine::{FINE, Machine};
use crate::program::stream::moved_back;
use crate::scanner::automaton::Lexeme;

/// The next of the held tokens is matched.
const EVENT_TOKEN: usize = 0;
const EVENT_ACTION: usize = 1;
const EVENT_ENTER: usize = 2;
const EVENT_EXIT: usize = 3;

/// The first and last of some linked events. Event 0 stands for none.
#[derive(Clone, Copy, Default)]
pub struct Chain {
    pub first: usize,
    pub last: usize,
}

/// The events that wait, because an action before them is not yet decided.
#[derive(Default)]
pub struct Waiting {
    /// For each state on top of the stack that waits: the events within its symbol.
    pub chains: Vec<Chain>,
    /// By event: four times its subject, plus its kind.
    events: Vec<u32>,
    /// By event: the next in its chain, or 0.
    links: Vec<usize>,
    /// The token last matched before the wait, and all since.
    pub tokens: Vec<Lexeme>,
}

impl Waiting {
    /// Makes the shift of `token`, which follows `matched`, wait.
    pub fn hold(&mut self, matched: Lexeme, token: Lexeme) {
        if self.tokens.is_empty() {
            self.tokens.push(matched);
        }
        self.tokens.push(token);
        let chain = self.append(Chain { first: 0, last: 0 }, EVENT_TOKEN, 0);
        self.chains.push(chain);
    }

    /// Leaves only event 0.
    pub fn reset(&mut self) {
        self.chains.clear();
        self.tokens.clear();
        self.events.clear();
        self.links.clear();
        self.events.push(0);
        self.links.push(0);
    }

    /// Follows a window that has dropped `distance` bytes.
    pub fn move_back(&mut self, distance: usize) {
        for index in 0..self.tokens.len() {
            self.tokens[index] = moved_back(self.tokens[index], distance);
        }
    }

    #[inline]
    fn append(&mut self, chain: Chain, kind: usize, subject: usize) -> Chain {
        let event = self.events.len();
        self.events.push((4 * subject + kind) as u32);
        self.links.push(0);
        self.concatenate(chain, Chain { first: event, last: event })
    }

    #[inline]
    fn append_actions(&mut self, grammar: &Grammar, chain: Chain, list: usize) -> Chain {
        let mut longer = chain;
        for action in grammar.list(list) {
            longer = self.append(longer, EVENT_ACTION, action);
        }
        longer
    }

    #[inline]
    fn concatenate(&mut self, front: Chain, back: Chain) -> Chain {
        if front.first == 0 {
            return back;
        }
        if back.first == 0 {
            return front;
        }
        self.links[front.last] = back.first;
        Chain { first: front.first, last: back.last }
    }

    /// Pops the chains of a production's symbols, and joins them with its actions and any rule marks.
    fn pop_production(&mut self, grammar: &Grammar, production: usize, is_marked: bool) -> Chain {
        let length = grammar.production_length[production];
        let last_gap = grammar.production_gaps[production] + length;
        let count = self.chains.len();
        let kept = count.saturating_sub(length);
        let mut chain = Chain { first: 0, last: 0 };
        if is_marked {
            chain = self.append(chain, EVENT_ENTER, grammar.production_rule[production] - 1);
        }
        for index in kept..count {
            chain = self.append_actions(grammar, chain, grammar.gap_actions[last_gap + index - count]);
            chain = self.concatenate(chain, self.chains[index]);
        }
        chain = self.append_actions(grammar, chain, grammar.gap_actions[last_gap]);
        if is_marked {
            chain = self.append(chain, EVENT_EXIT, grammar.production_rule[production] - 1);
        }
        self.chains.truncate(kept);
        chain
    }
}

impl Machine {
    /// Runs the actions before the symbol of `edge`, or makes them wait with `token`. Rule marks wait for the end.
    #[inline(always)]
    pub fn take_shift(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        edge: usize,
        token: Lexeme,
    ) -> usize {
        let waits = self.actions.lists_rules(grammar, host) || grammar.edge_waits[edge] != 0;
        if !waits && self.waiting.chains.is_empty() {
            return self.act_on_list(grammar, host, input, grammar.edge_actions[edge]);
        }
        self.waiting.hold(self.matched, token);
        FINE
    }

    /// Runs the actions of a production that is reduced, or leaves them in one chain that waits.
    #[inline(always)]
    pub fn take_reduction(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        production: usize,
    ) -> usize {
        let length = grammar.production_length[production];
        if self.waiting.chains.is_empty() && length > 0 {
            let last_gap = grammar.production_gaps[production] + length;
            return self.act_on_list(grammar, host, input, grammar.gap_actions[last_gap]);
        }
        self.join_chains(grammar, host, input, production)
    }

    fn join_chains(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        production: usize,
    ) -> usize {
        let all_waited = grammar.production_length[production] <= self.waiting.chains.len();
        let is_marked = self.actions.lists_rules(grammar, host) && grammar.production_rule[production] != 0;
        let chain = self.waiting.pop_production(grammar, production, is_marked);
        // If the first symbol has had its actions, so has all that comes before the production.
        if !all_waited {
            return self.tell_chain(grammar, host, input, chain);
        }
        self.waiting.chains.push(chain);
        FINE
    }

    /// After a reduction: ends the wait, if only its chain waits and `edge` decides the actions before that.
    #[inline(always)]
    pub fn take_goto(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], edge: usize) -> usize {
        if self.waiting.chains.len() != 1
            || grammar.edge_waits[edge] != 0
            || self.actions.lists_rules(grammar, host)
        {
            return FINE;
        }
        self.settle(grammar, host, input, edge)
    }

    fn settle(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], edge: usize) -> usize {
        let before =
            self.waiting.append_actions(grammar, Chain { first: 0, last: 0 }, grammar.edge_actions[edge]);
        let whole = self.waiting.concatenate(before, self.waiting.chains[0]);
        self.tell_chain(grammar, host, input, whole)
    }

    /// For direct code: makes the token that it kept the one matched. False if the task has no actions.
    #[inline(always)]
    pub fn prepares_to_tell(&mut self, host: &mut impl Host) -> bool {
        if host.task() == TASK_CHECK {
            return false;
        }
        self.actions.is_counting = true;
        self.matched = Lexeme { terminal: self.kept_terminal, start: self.kept_start, end: self.kept_end };
        true
    }

    /// For direct code: false if an action has failed. The tables will fail there too.
    #[inline(always)]
    pub fn has_told(&mut self, status: usize) -> bool {
        if status != FINE {
            self.actions.done -= 1;
            self.actions.pending = status;
        }
        status == FINE
    }

    /// Tells what still waits once the input is accepted.
    pub fn tell_the_rest(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8]) -> usize {
        let count = self.waiting.chains.len();
        if count == 0 {
            return FINE;
        }
        self.tell_chain(grammar, host, input, self.waiting.chains[count - 1])
    }

    /// Tells the events of a chain that holds all that waits.
    fn tell_chain(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], chain: Chain) -> usize {
        if !self.waiting.tokens.is_empty() {
            self.matched = self.waiting.tokens[0];
        }
        let mut next_token = 1;
        let mut link = chain.first;
        while link != 0 {
            let event = self.waiting.events[link] as usize;
            let subject = event >> 2;
            link = self.waiting.links[link];
            match event & 3 {
                EVENT_TOKEN => {
                    self.matched = self.waiting.tokens[next_token];
                    next_token += 1;
                }
                EVENT_ACTION => {
                    let status = self.act(grammar, host, input, subject);
                    if status != FINE {
                        return status;
                    }
                }
                EVENT_ENTER => {
                    self.actions.tell_apply(grammar, host, subject);
                    self.actions.tell_enter(grammar, host, subject, 0);
                }
                _ => self.actions.tell_exit(grammar, host, subject),
            }
        }
        self.waiting.reset();
        FINE
    }
}
