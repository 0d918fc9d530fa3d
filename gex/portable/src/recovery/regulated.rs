//! The scout's regulated steps, each of which it can take back.

use crate::grammar::Grammar;
use crate::parser::machine::{FINE, TOO_IDLE};
use crate::parser::predictive::{REACH_DISTANCE, choice_for};
use crate::recovery::scout::Scout;
use crate::regulation::form::heap_count;
use crate::scanner::automaton::Lexeme;

const CHANGE_ADDED: usize = 0;
const CHANGE_TAKEN: usize = 1;
/// The last item of the cell was taken.
const CHANGE_REMOVED: usize = 2;
const CHANGE_FLOOR: usize = 3;

/// What became of a cell of the form, and what that was before.
#[derive(Clone, Copy, Default)]
pub struct FormChange {
    kind: usize,
    cell: usize,
    previous: usize,
    item: usize,
    floor: u32,
}

impl Scout {
    /// Takes the first item of the form, or the step for it.
    pub fn drain(&mut self, grammar: &Grammar, token: Lexeme) -> usize {
        let item = self.machine.form.first();
        if item < grammar.item_resume {
            return self.take_regulated_step(grammar, item, token);
        }
        self.take_item(grammar, self.machine.form.cells[0].next);
        if item == grammar.item_resume {
            self.pop_to(self.machine.stack.len() - 1);
        } else {
            self.push(item - grammar.item_code, token);
        }
        FINE
    }

    fn take_regulated_step(&mut self, grammar: &Grammar, top: usize, token: Lexeme) -> usize {
        let size = self.machine.form.length + self.machine.stack.len() as u64;
        if !self.machine.regulator.count_idle_step(grammar, 0, size) {
            return TOO_IDLE;
        }
        let choice = choice_for(grammar, top, token.terminal);
        let status = self.machine.regulator.decide(grammar, &self.machine.form, top, choice);
        if status != FINE {
            return status;
        }
        let step = self.machine.regulator.step;
        let mut lead_waits = !self.machine.regulator.is_near;
        for rule in grammar.list(grammar.step_rules[step]) {
            self.apply_rule(grammar, rule, lead_waits);
            lead_waits = true;
            if self.machine.regulator.is_waived {
                break;
            }
        }
        self.machine.regulator.advance_program(grammar);
        if self.machine.regulator.is_near {
            self.push(grammar.rule_lead[step], token);
        }
        FINE
    }

    fn apply_rule(&mut self, grammar: &Grammar, rule: usize, lead_waits: bool) {
        let left = grammar.rule_left[rule];
        if self.machine.form.heaps[left].is_empty() {
            return;
        }
        let leftmost = self.machine.form.heaps[left][0];
        let mut cell = self.machine.form.cells[leftmost].previous;
        let rest = grammar.rule_rest[rule];
        self.take_item(grammar, leftmost);
        if lead_waits && grammar.rule_silent[rule] == 0 {
            let lead = grammar.item_code + grammar.rule_lead[rule] - REACH_DISTANCE;
            cell = self.add_item(grammar, cell, lead, grammar.lists[rest] == 0);
        }
        self.add_items(grammar, cell, rest);
    }

    /// Puts a list of items at the front of the form, to be drained before the stack goes on.
    pub fn put_in_front(&mut self, grammar: &Grammar, items: usize, token: Lexeme) {
        if grammar.lists[items] == 0 {
            return;
        }
        if self.machine.top() != grammar.drain_address {
            self.add_item(grammar, 0, grammar.item_resume, true);
            self.push(grammar.drain_address, token);
        }
        if grammar.contextual {
            let first = self.machine.form.cells[0].next;
            self.note_change(grammar, CHANGE_FLOOR, first);
            self.machine.form.cells[first].floor = (self.machine.stack.len() - 1) as u32;
        }
        self.add_items(grammar, 0, items);
    }

    fn add_items(&mut self, grammar: &Grammar, before: usize, items: usize) {
        let count = grammar.lists[items];
        let mut cell = before;
        for index in 0..count {
            cell = self.add_item(grammar, cell, grammar.lists[items + 1 + index], index + 1 == count);
        }
    }

    /// The last item of some may join the run on its right.
    fn add_item(&mut self, grammar: &Grammar, before: usize, item: usize, is_last: bool) -> usize {
        let right = self.machine.form.cells[before].next;
        let run = if is_last && self.machine.form.cells[right].item == item { right } else { before };
        let cell = self.machine.form.append(grammar, run, item);
        self.note_change(grammar, CHANGE_ADDED, cell);
        cell
    }

    fn take_item(&mut self, grammar: &Grammar, cell: usize) {
        let kind = if self.machine.form.cells[cell].count == 1 { CHANGE_REMOVED } else { CHANGE_TAKEN };
        self.note_change(grammar, kind, cell);
        self.machine.form.take_one(grammar, cell);
    }

    fn note_change(&mut self, grammar: &Grammar, kind: usize, cell: usize) {
        let previous = self.machine.form.cells[cell].previous;
        let item = self.machine.form.cells[cell].item;
        let floor: u32 = if grammar.contextual { self.machine.form.cells[cell].floor } else { 0 };
        self.steps += 1;
        self.changes.push(FormChange { kind, cell, previous, item, floor });
    }

    /// Takes back all but so many changes. Cells are reused last in, first out, so each gets its number back.
    pub fn undo_changes(&mut self, grammar: &Grammar, kept: usize) {
        while self.changes.len() > kept {
            let change = self.changes[self.changes.len() - 1];
            self.changes.truncate(self.changes.len() - 1);
            if change.kind == CHANGE_ADDED {
                if change.item < heap_count(grammar) && self.machine.form.cells[change.cell].count == 1 {
                    let searched = self.machine.form.raise_in_heap(change.item, change.cell);
                    self.steps += searched as u64;
                }
                self.machine.form.take_one(grammar, change.cell);
                continue;
            }
            if change.kind == CHANGE_REMOVED {
                self.machine.form.new_cell_after(grammar, change.previous, change.item);
            }
            if change.kind != CHANGE_FLOOR {
                self.machine.form.append(grammar, change.cell, change.item);
            }
            if grammar.contextual {
                self.machine.form.cells[change.cell].floor = change.floor;
            }
        }
    }
}
