//! Where the search finds nothing, or has used up its steps: drops tokens, and closes a little, until the parse goes on.

use crate::grammar::Grammar;
use crate::recovery::scout::Scout;
use crate::recovery::search::TOKENS_TO_GO_ON;
use crate::scanner::automaton::END_OF_INPUT;
use crate::text::unicode::is_continuation;

/// All repairs together may take this many steps, and this many more for each byte before the error at hand.
const BUDGET_AT_START: u64 = 16_000_000;
const BUDGET_PER_BYTE: u64 = 16;
/// With less than this left, there is no search.
pub const BUDGET_TO_SEARCH: u64 = 4096;
/// How many tokens may be put in after those that are dropped.
const MOST_CLOSED: usize = 6;

impl Scout {
    /// The value of `steps` at which the budget for the text before `offset` is used up. `began` is that before this error.
    pub fn end_of_budget(&self, offset: usize, began: u64) -> u64 {
        (began + BUDGET_AT_START + BUDGET_PER_BYTE * offset as u64).saturating_sub(self.spent)
    }

    /// Afterwards the parse has taken a token, unless the next is the end of input. False in that case.
    pub fn skip_ahead(&mut self, grammar: &Grammar, input: &[u8], began: u64) -> bool {
        loop {
            let next = self.peek(grammar, input);
            if next.terminal == END_OF_INPUT {
                return false;
            }
            self.deadline = self.end_of_budget(next.start, began);
            if !self.has_time() {
                self.pay_debt(grammar, input, next.start);
                continue;
            }
            let is_thorough = self.steps + BUDGET_TO_SEARCH < self.deadline;
            if is_thorough && self.close_and_go_on(grammar, input) {
                return true;
            }
            if !is_thorough && self.advance(grammar, input) {
                return true;
            }
            let token = self.whole_token(grammar, input, next);
            self.machine.script.append(token.terminal, token.start, token.end);
        }
    }

    /// Drops as much text unseen as it takes to earn the steps that were spent beyond the budget.
    fn pay_debt(&mut self, grammar: &Grammar, input: &[u8], start: usize) {
        let owed = (self.steps - self.deadline + BUDGET_TO_SEARCH / 2) / BUDGET_PER_BYTE;
        let mut end = start + owed.min((input.len() - start) as u64) as usize;
        while !grammar.bytes && end < input.len() && is_continuation(input[end]) {
            end += 1;
        }
        self.machine.script.append(grammar.invalid, start, end);
    }

    /// Puts in the fewest tokens towards the end of the input after which the parse goes on. False if none do.
    fn close_and_go_on(&mut self, grammar: &Grammar, input: &[u8]) -> bool {
        let site = self.moves.len();
        let edits = self.machine.script.edits.len();
        self.forget_plan(grammar);
        for closed in 0..MOST_CLOSED + 1 {
            // The more it closes, the more must show that this is right. To get to the end of the input does too.
            let has_gone_on = self.goes_on(grammar, input, 0, TOKENS_TO_GO_ON + closed);
            let has_reached_end = self.token.terminal == END_OF_INPUT && self.moves.len() > site + closed;
            self.seek(grammar, input, site + closed);
            if has_gone_on || (has_reached_end && closed == 0) {
                self.advance(grammar, input);
                return true;
            }
            let terminal = self.next_missing(grammar, MOST_CLOSED);
            if terminal == END_OF_INPUT || !self.can_take(grammar, terminal) {
                break;
            }
            self.put_in(grammar, input, terminal);
        }
        self.seek(grammar, input, site);
        self.machine.script.edits.truncate(edits);
        self.forget_unclosed();
        false
    }
}
