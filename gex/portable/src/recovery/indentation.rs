//! Finds the place that the indentation points to, for a closer that is missing.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::costs::{COST_INDENTED, is_closer};
use crate::recovery::scout::{HORIZON_FAR, Scout};
use crate::recovery::script::{Edit, is_drop};
use crate::recovery::search::TOKENS_TO_GO_ON;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};
use crate::text::position::{is_line_break, line_start};

/// What lies further from the start of its line has no known indentation.
const LONGEST_LINE: usize = 256;
const TAB_WIDTH: usize = 8;

/// Where the line of `offset` starts, or `NONE` if that is far.
pub fn near_line_start(input: &[u8], offset: usize) -> usize {
    let start = line_start(input, offset.saturating_sub(LONGEST_LINE), offset);
    if start > 0 && !is_line_break(input[start - 1]) { NONE } else { start }
}

/// The width of the blanks that the line of `offset` starts with. `NONE` if that is not known, or if `leads` is
/// asked for and other text comes before `offset`.
fn indentation_at(input: &[u8], offset: usize, leads: bool) -> usize {
    let start = near_line_start(input, offset);
    if start == NONE {
        return NONE;
    }
    let mut columns = 0;
    for at in start..offset {
        if input[at] == b'\t' {
            columns += TAB_WIDTH - columns % TAB_WIDTH;
        } else if input[at] == b' ' {
            columns += 1;
        } else {
            return if leads { NONE } else { columns };
        }
    }
    columns
}

impl Scout {
    /// A missing closer is noticed late, since its opener takes that of the construct around it. So if to put one in
    /// is a candidate, this adds the same edit at the first line that is indented as if it came after the closer.
    pub fn propose_by_indentation(&mut self, grammar: &Grammar, input: &[u8]) {
        for index in 0..self.candidates.len() {
            let repair = self.repairs[self.candidates[index]];
            if repair.length == 1 && !is_drop(repair.edit) && is_closer(grammar, repair.edit.terminal) {
                self.seek(grammar, input, repair.site);
                let opener = self.opener_for(grammar, input, repair.edit.terminal);
                if opener.terminal != END_OF_INPUT {
                    self.follow_lines(grammar, input, repair.edit.terminal, opener.start);
                }
                return;
            }
        }
    }

    /// Parses again from the opener at `start` to the place at hand, until a line gives a candidate.
    fn follow_lines(&mut self, grammar: &Grammar, input: &[u8], closer: usize, start: usize) {
        let end = self.moves.len();
        let earliest = self.fault_site.saturating_sub(HORIZON_FAR);
        let mut site = end;
        while site > earliest && self.moves[site - 1].token.start > start {
            site -= 1;
        }
        if site == 0 && self.is_resumed && self.fault_site < HORIZON_FAR {
            self.wanted_from = self.wanted_from.min(start);
            return;
        }
        let first = site;
        let known = self.candidates.len();
        while site < end && self.candidates.len() == known && self.has_time() {
            self.seek(grammar, input, site + 1);
            let leader = self.moves[site].token;
            if leader.end > leader.start && indentation_at(input, leader.start, true) != NONE {
                // The line before may end with a separator.
                if !self.try_closing(grammar, input, closer, leader, site) && site > first {
                    self.try_closing(grammar, input, closer, leader, site - 1);
                }
            }
            site += 1;
        }
    }

    /// Tries `closer` at `site`, if the line that `leader` starts lies outside what that closes. False if it closes nothing.
    fn try_closing(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        closer: usize,
        leader: Lexeme,
        site: usize,
    ) -> bool {
        self.seek(grammar, input, site);
        let opener = self.opener_for(grammar, input, closer);
        let outer = indentation_at(input, opener.start, false);
        if opener.terminal == END_OF_INPUT || outer == NONE {
            return false;
        }
        let at = self.machine.script.position;
        let columns = indentation_at(input, leader.start, true);
        let inner = indentation_at(input, at, false);
        let has_body = inner != NONE && inner > outer;
        let is_one_line = near_line_start(input, at) <= opener.start;
        if (columns < outer || (columns == outer && leader.terminal != closer)) && (has_body || is_one_line) {
            let untried = self.repairs.len();
            self.add_first_repair(Edit { at, terminal: closer, start: at, end: at }, COST_INDENTED);
            self.try_repairs(grammar, input, untried, self.fault.start, TOKENS_TO_GO_ON);
        }
        true
    }
}
