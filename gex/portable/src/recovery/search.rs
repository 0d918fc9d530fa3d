//! Tries repairs of one edit, then of two and of three, until some let the parse go on.

use crate::NONE;
use crate::grammar::Grammar;
use crate::recovery::costs::{
    COST_DELIMITER, COST_DISTANCE, COST_DROP, COST_SLIP, ROLE_SIGN, insertion_cost, is_delimiter,
    replacement_cost, spelling_role,
};
use crate::recovery::scout::{HORIZON_NEAR, Scout};
use crate::recovery::script::{Edit, is_drop};
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};
use crate::text::position::has_line_break;

/// A repair lets the parse go on if that then takes so many tokens.
pub const TOKENS_TO_GO_ON: usize = 3;

/// An edit, after those of another repair.
#[derive(Clone, Copy, Default)]
pub struct Repair {
    /// `NONE` if it is the first.
    parent: usize,
    pub edit: Edit,
    /// How many moves come before the first edit, and how many edits there are.
    pub site: usize,
    pub length: usize,
    pub cost: usize,
}

impl Scout {
    /// Fills `candidates` with the repairs of one edit.
    pub fn search_one_edit(&mut self, grammar: &Grammar, input: &[u8]) {
        // What is unfinished at the end of the input keeps its tokens, and so its node.
        let drops = self.fault.terminal != END_OF_INPUT;
        self.repairs.clear();
        self.candidates.clear();
        self.propose(grammar, input, NONE, true, drops);
        self.frontier_start = 0;
        self.frontier_end = self.repairs.len();
        if drops {
            self.propose_before_fault(grammar, input);
        }
        self.try_repairs(grammar, input, 0, self.fault.start, TOKENS_TO_GO_ON);
        self.propose_by_indentation(grammar, input);
        self.seek(grammar, input, self.fault_site);
    }

    /// Adds the candidates of one edit more than the last search, if the parse then goes on beyond `beyond`.
    pub fn search_further(&mut self, grammar: &Grammar, input: &[u8], beyond: usize) {
        let children = self.repairs.len();
        for parent in self.frontier_start..self.frontier_end {
            let untried = self.repairs.len();
            if self.has_time() {
                self.extend(grammar, input, parent);
                self.try_repairs(grammar, input, untried, beyond, TOKENS_TO_GO_ON);
            }
        }
        self.frontier_start = children;
        self.frontier_end = self.repairs.len();
        self.seek(grammar, input, self.fault_site);
    }

    /// The edits of a repair up to the first token that it leaves alone. Those after that mend another error.
    pub fn first_part_of(&self, repair: usize) -> usize {
        let mut part = repair;
        let mut child = repair;
        while self.repairs[child].parent != NONE {
            let parent = self.repairs[child].parent;
            if self.repairs[child].edit.at != self.repairs[parent].edit.end {
                part = parent;
            }
            child = parent;
        }
        part
    }

    /// After the first candidate another error soon comes. This keeps only the rivals that are likelier than it and
    /// a missing delimiter.
    pub fn keep_likely_rivals(&mut self) {
        let most = self.repairs[self.candidates[0]].cost + COST_DELIMITER;
        let mut kept = 1;
        for index in 1..self.candidates.len() {
            let rival = self.candidates[index];
            if self.repairs[rival].cost <= most && self.first_part_of(rival) == rival {
                self.candidates[kept] = rival;
                kept += 1;
            }
        }
        self.candidates.truncate(kept);
    }

    /// A slip is often noticed a few tokens late. No edit goes back beyond those of an earlier error.
    fn propose_before_fault(&mut self, grammar: &Grammar, input: &[u8]) {
        let earliest = self.fault_site.saturating_sub(HORIZON_NEAR);
        while self.moves.len() > earliest && self.has_time() {
            if self.moves[self.moves.len() - 1].next_edit < self.machine.script.edits.len() {
                return;
            }
            self.undo(grammar);
            self.propose(grammar, input, NONE, true, true);
        }
    }

    /// Adds a further edit to a repair: right after its last, or where the parse soon stops.
    fn extend(&mut self, grammar: &Grammar, input: &[u8], parent: usize) {
        let repair = self.repairs[parent];
        let index = self.write_edits(grammar, input, parent);
        // An edit that drops makes no move, so it is passed by hand.
        while !self.ends_in_drops(index + repair.length) {
            self.attempt(grammar, input);
        }
        let position = self.machine.script.position;
        let next_edit = self.machine.script.next;
        let edited = self.moves.len();
        self.machine.script.position = repair.edit.end;
        self.machine.script.next = index + repair.length;
        // To drop after putting in comes to the same as the other way round.
        self.propose(grammar, input, parent, !is_drop(repair.edit), is_drop(repair.edit));
        // An error after more tokens than these is another one.
        let has_stopped = !self.goes_on(grammar, input, 0, TOKENS_TO_GO_ON);
        if has_stopped && self.moves.len() > edited {
            self.propose(grammar, input, parent, true, true);
        }
        self.seek(grammar, input, edited);
        self.machine.script.position = position;
        self.machine.script.next = next_edit;
        self.erase_edits(grammar, input, parent, index);
    }

    /// Whether the edits from the next to `end` all drop, one right after the other.
    fn ends_in_drops(&self, end: usize) -> bool {
        let mut position = self.machine.script.position;
        for index in self.machine.script.next..end {
            let edit = self.machine.script.edits[index];
            if !is_drop(edit) || edit.at != position {
                return false;
            }
            position = edit.end;
        }
        true
    }

    /// Adds a repair for each edit that can follow those of `parent` at the place at hand.
    fn propose(&mut self, grammar: &Grammar, input: &[u8], parent: usize, inserts: bool, drops: bool) {
        let mut token = self.peek(grammar, input);
        let at = self.machine.script.position;
        self.find_viable(grammar);
        if inserts {
            let starts_line = has_line_break(input, at, token.start);
            for index in 0..self.viable.len() {
                let terminal = self.viable[index];
                let is_last_sign = starts_line && spelling_role(grammar, terminal) == ROLE_SIGN;
                let leans_back =
                    is_last_sign || is_delimiter(grammar, terminal) || token.terminal == END_OF_INPUT;
                let start = if leans_back { at } else { token.start };
                self.add_repair(
                    parent,
                    Edit { at, terminal, start, end: start },
                    insertion_cost(grammar, terminal),
                );
            }
        }
        if drops && token.terminal != END_OF_INPUT {
            token = self.whole_token(grammar, input, token);
            self.propose_drop(grammar, input, parent, token);
        }
    }

    pub fn find_viable(&mut self, grammar: &Grammar) {
        self.viable.clear();
        for terminal in 1..grammar.invalid {
            if grammar.lists[grammar.terminal_sample[terminal]] > 0 && self.can_take(grammar, terminal) {
                self.viable.push(terminal);
            }
        }
    }

    /// Adds the repairs that drop `token`, and those that put a viable terminal in its place.
    pub fn propose_drop(&mut self, grammar: &Grammar, input: &[u8], parent: usize, token: Lexeme) {
        let at = self.machine.script.position;
        let dropping = self.repairs.len();
        self.add_repair(
            parent,
            Edit { at, terminal: token.terminal, start: token.start, end: token.end },
            COST_DROP,
        );
        let dropped = self.repairs[dropping];
        let meant =
            if token.terminal == grammar.invalid { self.close_piece(grammar, input, token) } else { NONE };
        for index in 0..self.viable.len() {
            let terminal = self.viable[index];
            if terminal != token.terminal {
                let cost = if terminal == meant {
                    COST_SLIP
                } else {
                    replacement_cost(grammar, input, token, terminal)
                };
                self.repairs.push(Repair {
                    parent: dropping,
                    edit: Edit { at: token.end, terminal, start: token.end, end: token.end },
                    site: dropped.site,
                    length: dropped.length + 1,
                    cost: dropped.cost - COST_DROP + cost,
                });
            }
        }
    }

    fn add_repair(&mut self, parent: usize, edit: Edit, cost: usize) {
        if parent == NONE {
            let site = self.moves.len();
            let distance = self.fault_site.saturating_sub(site).min(COST_DISTANCE);
            self.add_first_repair(edit, cost + distance);
        } else {
            let before = self.repairs[parent];
            self.repairs.push(Repair {
                parent,
                edit,
                site: before.site,
                length: before.length + 1,
                cost: before.cost + cost,
            });
        }
    }

    /// Adds a repair of one edit, at the place at hand.
    pub fn add_first_repair(&mut self, edit: Edit, cost: usize) {
        self.repairs.push(Repair { parent: NONE, edit, site: self.moves.len(), length: 1, cost });
    }

    /// Makes a candidate of each repair from `first` on, if the parse takes `count` tokens after it and `beyond`.
    pub fn try_repairs(
        &mut self,
        grammar: &Grammar,
        input: &[u8],
        first: usize,
        beyond: usize,
        count: usize,
    ) {
        for repair in first..self.repairs.len() {
            if !self.has_time() {
                return;
            }
            let index = self.write_edits(grammar, input, repair);
            let after = self.repairs[repair].edit.end.max(beyond);
            if self.goes_on(grammar, input, after, count) {
                self.candidates.push(repair);
            }
            self.erase_edits(grammar, input, repair, index);
        }
    }

    /// Parses until the input is accepted, or `count` tokens of it from `start` on. False if that fails.
    pub fn goes_on(&mut self, grammar: &Grammar, input: &[u8], start: usize, count: usize) -> bool {
        let mut taken = 0;
        while taken < count {
            if !self.advance(grammar, input) {
                return false;
            }
            if self.token.terminal == END_OF_INPUT {
                return true;
            }
            if self.token.start >= start && self.token.end > self.token.start {
                taken += 1;
            }
        }
        true
    }

    /// Goes to the site of a repair, and writes it into the script. Returns the index of its first edit.
    pub fn write_edits(&mut self, grammar: &Grammar, input: &[u8], repair: usize) -> usize {
        self.seek(grammar, input, self.repairs[repair].site);
        let mut link = repair;
        while self.repairs[link].parent != NONE {
            link = self.repairs[link].parent;
        }
        // Tokens that an earlier error has dropped here may be unread.
        let mut index = self.machine.script.next;
        while index < self.machine.script.edits.len()
            && self.machine.script.edits[index].at < self.repairs[link].edit.at
        {
            index += 1;
        }
        link = repair;
        while link != NONE {
            self.machine.script.insert(index, self.repairs[link].edit);
            link = self.repairs[link].parent;
        }
        index
    }

    pub fn erase_edits(&mut self, grammar: &Grammar, input: &[u8], repair: usize, index: usize) {
        self.seek(grammar, input, self.repairs[repair].site);
        self.machine.script.remove(index, self.repairs[repair].length);
    }
}
