//! What direct code calls. As in [`entry_points`](crate::entry_points), each `debug_assert!` says when it is there.

use crate::NONE;
use crate::grammar::Grammar;
use crate::host::{Host, System};
use crate::parser::machine::{FINE, Machine};
use crate::program::stream::{DIRECT_REACH, margin};
use crate::scanner::automaton::{Lexeme, Scanner};

impl Scanner {
    /// Where scanning starts.
    pub fn direct_start(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        debug_assert!(grammar.direct);
        self.beginning(grammar, input)
    }

    /// The token at `start`, by the tables. A contextual scanner tries just the terminals in the list `among`.
    /// Its terminal is `IGNORED` if that had to back up far: only the tables can do that often and stay linear.
    #[cold]
    pub fn direct_scan(&mut self, grammar: &Grammar, input: &[u8], start: usize, among: usize) -> Lexeme {
        debug_assert!(grammar.direct);
        self.forget_dead_ends(grammar);
        let token = if grammar.contextual {
            self.best_among(grammar, input, start, among)
        } else {
            self.next_token(grammar, input, start)
        };
        if grammar.backs_up && self.has_backed_up {
            return Lexeme { terminal: grammar.ignored, start, end: start };
        }
        Lexeme { terminal: token.terminal.min(grammar.invalid), start: token.start, end: token.end }
    }

    /// Where the ignored text at `start` ends, by the tables. `NONE` if that had to back up far.
    #[cold]
    pub fn direct_skip(&mut self, grammar: &Grammar, input: &[u8], start: usize) -> usize {
        debug_assert!(grammar.direct);
        self.forget_dead_ends(grammar);
        let end = if grammar.contextual {
            self.end_of_ignored(grammar, input, start)
        } else {
            self.next_token(grammar, input, start).start
        };
        if grammar.backs_up && self.has_backed_up {
            return NONE;
        }
        end
    }
}

impl Machine {
    /// Pushes a token.
    #[inline(always)]
    pub fn direct_push(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        stack: usize,
        terminal: usize,
        start: usize,
        end: usize,
    ) {
        debug_assert!(grammar.direct && grammar.has_stacks);
        if self.actions.are_run_directly(grammar, host) {
            self.actions.push(grammar, host, input, stack, Lexeme { terminal, start, end });
            self.actions.done += 1;
        }
    }

    /// Remembers the token last matched, since an action may yet want it.
    #[inline(always)]
    pub fn direct_keep(&mut self, grammar: &Grammar, terminal: usize, start: usize, end: usize) {
        debug_assert!(grammar.direct && (grammar.lr || grammar.compares));
        self.kept_terminal = terminal;
        self.kept_start = start;
        self.kept_end = end;
    }

    /// Pushes the token that was kept.
    #[inline(always)]
    pub fn direct_push_kept(&mut self, grammar: &Grammar, host: &mut impl Host, input: &[u8], stack: usize) {
        debug_assert!(grammar.direct && grammar.has_stacks && (grammar.lr || grammar.compares));
        self.direct_push(grammar, host, input, stack, self.kept_terminal, self.kept_start, self.kept_end);
    }

    /// Calls a func or runs an output. False to bail.
    #[inline(always)]
    pub fn direct_call(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        func: usize,
    ) -> bool {
        debug_assert!(grammar.direct && (grammar.has_funcs || grammar.translates || grammar.holds));
        if !self.actions.are_run_directly(grammar, host) {
            return true;
        }
        let start = if grammar.compares { self.kept_start } else { 0 };
        let end = if grammar.compares { self.kept_end } else { 0 };
        let status = self.actions.call(grammar, host, input, func, start, end);
        if status != FINE {
            self.actions.pending = status;
            return false;
        }
        self.actions.done += 1;
        true
    }

    /// Shifts a token along an edge on which actions may wait. False to bail.
    #[inline(always)]
    pub fn direct_shift(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        edge: usize,
        terminal: usize,
        start: usize,
        end: usize,
    ) -> bool {
        debug_assert!(grammar.direct_waits);
        if !self.prepares_to_tell(host) {
            return true;
        }
        let status = self.take_shift(grammar, host, input, edge, Lexeme { terminal, start, end });
        self.has_told(status)
    }

    /// Reduces a production whose actions may wait. Production 0 accepts. False to bail.
    #[inline(always)]
    pub fn direct_reduce(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        production: usize,
    ) -> bool {
        debug_assert!(grammar.direct_waits);
        if !self.prepares_to_tell(host) {
            return true;
        }
        let status = if production == 0 {
            self.tell_the_rest(grammar, host, input)
        } else {
            self.take_reduction(grammar, host, input, production)
        };
        self.has_told(status)
    }

    /// Takes an edge after a reduction, which may end a wait. False to bail.
    #[inline(always)]
    pub fn direct_goto(
        &mut self,
        grammar: &Grammar,
        host: &mut impl Host,
        input: &[u8],
        edge: usize,
    ) -> bool {
        debug_assert!(grammar.direct_waits);
        if self.waiting.chains.len() != 1 || !self.prepares_to_tell(host) {
            return true;
        }
        let status = self.take_goto(grammar, host, input, edge);
        self.has_told(status)
    }

    /// Ends a round of a loop under `lr`, with a reduction to `left`.
    #[inline(always)]
    pub fn direct_end_round(&mut self, grammar: &Grammar, left: usize) {
        debug_assert!(grammar.lr && grammar.has_rounds);
        self.rounds.left = left;
    }

    /// In a round, the direct code must bail on a token that ends beyond this.
    #[inline(always)]
    pub fn direct_round_mark(&self, grammar: &Grammar) -> usize {
        debug_assert!(grammar.has_rounds);
        self.rounds.mark
    }

    /// Notes where such a token ends. Returns `NONE`, to bail.
    pub fn direct_overshoot(&mut self, grammar: &Grammar, end: usize) -> usize {
        debug_assert!(grammar.has_rounds);
        self.rounds.overshoot = end;
        NONE
    }

    /// The window must slide after a token that ends beyond this. `NONE` if the input has ended.
    pub fn direct_mark(&self, grammar: &Grammar, system: &mut impl System) -> usize {
        debug_assert!(grammar.direct && grammar.main);
        if !system.has_more() {
            return NONE;
        }
        system.window().len() - margin(grammar) - DIRECT_REACH
    }

    /// Slides the window after the token `start..end`. Returns where that now ends, or `NONE` to bail.
    #[cold]
    pub fn direct_slide(
        &mut self,
        grammar: &Grammar,
        system: &mut impl System,
        start: usize,
        end: usize,
    ) -> usize {
        debug_assert!(grammar.direct && grammar.main);
        // The token may have been cut short.
        if end + margin(grammar) > system.window().len() {
            return NONE;
        }
        let mut oldest = start;
        if grammar.direct_waits && !self.waiting.tokens.is_empty() {
            oldest = self.waiting.tokens[0].start;
            // Only the tables can make the window grow, as such a long wait needs.
            if oldest < DIRECT_REACH {
                return NONE;
            }
        }
        self.actions.printer.flush(system);
        let dropped = system.shift(oldest);
        if grammar.direct_waits {
            self.waiting.move_back(dropped);
        }
        if grammar.lr || grammar.compares {
            self.kept_start = start - dropped;
            self.kept_end = end - dropped;
        }
        end - dropped
    }

    /// The first item of the form.
    #[inline(always)]
    pub fn direct_item(&self, grammar: &Grammar) -> usize {
        debug_assert!(grammar.direct && grammar.regulated);
        self.form.first()
    }

    /// How often a nonterminal occurs in the form.
    #[inline(always)]
    pub fn direct_count(&self, grammar: &Grammar, nonterminal: usize) -> u64 {
        debug_assert!(grammar.direct && grammar.regulated);
        self.form.counts[nonterminal]
    }

    /// Removes the first item of the form.
    #[inline(always)]
    pub fn direct_pop_item(&mut self, grammar: &Grammar) {
        debug_assert!(grammar.direct && grammar.regulated);
        let cell = self.form.cells[0].next;
        self.form.take_one(grammar, cell);
    }

    /// Puts a list of items at the front of the form.
    #[inline(always)]
    pub fn direct_put(&mut self, grammar: &Grammar, items: usize) {
        debug_assert!(grammar.direct && grammar.regulated);
        self.form.insert(grammar, 0, items + 1, items + 1 + grammar.lists[items]);
    }

    /// Puts an item before the leftmost `left`, if that occurs.
    #[inline(always)]
    pub fn direct_prepend(&mut self, grammar: &Grammar, left: usize, item: usize) {
        debug_assert!(grammar.direct && grammar.regulated);
        if !self.form.heaps[left].is_empty() {
            let cell = self.form.heaps[left][0];
            let previous = self.form.cells[cell].previous;
            self.form.append(grammar, previous, item);
        }
    }

    /// Replaces the leftmost `left`, if it occurs, by one item.
    #[inline(always)]
    pub fn direct_rename(&mut self, grammar: &Grammar, left: usize, item: usize) {
        debug_assert!(grammar.direct && grammar.regulated);
        if !self.form.heaps[left].is_empty() {
            let cell = self.form.heaps[left][0];
            let previous = self.form.cells[cell].previous;
            self.form.take_one(grammar, cell);
            self.form.append(grammar, previous, item);
        }
    }

    /// Replaces the leftmost `left`, if it occurs, by a list of items.
    #[inline(always)]
    pub fn direct_replace(&mut self, grammar: &Grammar, left: usize, items: usize) {
        debug_assert!(grammar.direct && grammar.regulated);
        self.form.rewrite(grammar, left, NONE, items);
    }

    /// Counts a step that may consume nothing at `at`. False to bail.
    #[inline(always)]
    pub fn direct_count_idle(&mut self, grammar: &Grammar, at: usize) -> bool {
        debug_assert!(grammar.direct && grammar.regulated);
        self.regulator.count_idle_step(grammar, at, self.form.length)
    }

    /// Lets the regulator choose a step, and takes it. False to bail.
    pub fn direct_step(&mut self, grammar: &Grammar, top: usize, choice: usize, at: usize) -> bool {
        debug_assert!(grammar.direct && grammar.regulated);
        if !self.chooses_step(grammar, top, choice, at) {
            return false;
        }
        for rule in grammar.list(grammar.step_rules[self.regulator.step]) {
            self.form.apply_unmarked(grammar, rule, true);
        }
        self.regulator.advance_program(grammar);
        true
    }
}
