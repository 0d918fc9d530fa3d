//! Puts in the tokens that end all that is open.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::lr::goto_edge;
use crate::parser::predictive::{
    OP_ACCEPT, OP_EXPAND, OP_EXPAND_LAST, OP_MATCH, OP_RETURN, opcode_at, operand_at,
};
use crate::recovery::scout::{HORIZON_FAR, Scout};
use crate::scanner::automaton::END_OF_INPUT;

/// Settled conflicts and regulation can lead a completion astray. It gives up after this many tokens, and this many
/// more for each entry of the stack and each item of the form.
const COMPLETION_TOKENS: u64 = 2048;
const COMPLETION_TOKENS_PER_ENTRY: u64 = 64;
/// How many terminals of an LR plan may be refused.
const COMPLETION_REFUSALS: usize = 16;

/// The words of an escape, which is a way out of an LR state. They are the state below, to which it applies unless it
/// is the last; the list of terminals to put in; how many states to pop then, or 0 to accept; and the production.
const ESCAPE_BELOW: usize = 0;
pub const ESCAPE_TERMINALS: usize = 1;
pub const ESCAPE_POPPED: usize = 2;
pub const ESCAPE_PRODUCTION: usize = 3;
pub const ESCAPE_SIZE: usize = 4;

/// Where the escape from `state` is in the lists, or `NONE`.
pub fn escape_from(grammar: &Grammar, state: usize, below: usize) -> usize {
    let list = grammar.state_escapes[state];
    if grammar.lists[list] == 0 {
        return NONE;
    }
    let last = list + 1 + grammar.lists[list] - ESCAPE_SIZE;
    let mut escape = list + 1;
    while escape < last && grammar.lists[escape + ESCAPE_BELOW] != below {
        escape += ESCAPE_SIZE;
    }
    escape
}

/// The first terminal of the shortest text of the code at `start`. The end of input stands for an empty one.
fn first_of_code(grammar: &Grammar, start: usize) -> usize {
    let mut address = start;
    loop {
        let opcode = opcode_at(grammar, address);
        let mut first = END_OF_INPUT;
        if opcode == OP_MATCH {
            first = operand_at(grammar, address);
        } else if opcode == OP_EXPAND || opcode == OP_EXPAND_LAST {
            first = grammar.shortest_first[operand_at(grammar, address)];
        }
        if first != END_OF_INPUT || opcode == OP_RETURN || opcode == OP_EXPAND_LAST || opcode == OP_ACCEPT {
            return first;
        }
        address += 1;
    }
}

impl Scout {
    /// Ends the input, whose end is the next token. False if it finds no way, and then nothing has changed unless that
    /// way was very long.
    pub fn complete(&mut self, grammar: &Grammar, input: &[u8]) -> bool {
        let site = self.moves.len();
        let edits = self.machine.script.edits.len();
        let most = COMPLETION_TOKENS + COMPLETION_TOKENS_PER_ENTRY * self.size(grammar);
        let mut count = 0;
        let mut refusals = 0;
        self.forget_plan(grammar);
        while (count as u64) < most && (!grammar.lr || refusals < COMPLETION_REFUSALS) {
            let mut terminal = self.next_missing(grammar, NONE);
            if !self.can_take(grammar, terminal) {
                terminal = self.least_harmful(grammar);
                refusals += 1;
                self.forget_plan(grammar);
            }
            if terminal == END_OF_INPUT {
                return true;
            }
            if terminal == NONE {
                break;
            }
            self.put_in(grammar, input, terminal);
            count += 1;
            if count > HORIZON_FAR {
                self.forget_old_moves(grammar);
            }
        }
        if count <= HORIZON_FAR {
            self.seek(grammar, input, site);
            self.machine.script.edits.truncate(edits);
            self.forget_unclosed();
        }
        false
    }

    /// Feeds a terminal that can come, and adds that to the script.
    pub fn put_in(&mut self, grammar: &Grammar, input: &[u8], terminal: usize) {
        self.feed(grammar, terminal);
        self.note_unclosed(grammar, input);
        self.machine.script.append(terminal, self.machine.script.position, self.machine.script.position);
    }

    fn size(&self, grammar: &Grammar) -> u64 {
        if grammar.regulated {
            return self.machine.stack.len() as u64 + self.machine.form.length;
        }
        self.machine.stack.len() as u64
    }

    /// The terminal that can come and leaves least to parse, or `NONE`.
    fn least_harmful(&mut self, grammar: &Grammar) -> usize {
        if self.can_take(grammar, END_OF_INPUT) {
            return END_OF_INPUT;
        }
        let mut best = NONE;
        let mut least: u64 = 0;
        self.find_viable(grammar);
        for index in 0..self.viable.len() {
            self.feed(grammar, self.viable[index]);
            if best == NONE || self.size(grammar) < least {
                best = self.viable[index];
                least = self.size(grammar);
            }
            self.undo(grammar);
        }
        best
    }

    pub fn forget_plan(&mut self, grammar: &Grammar) {
        if grammar.lr {
            self.plan.clear();
            self.planned = 0;
        }
    }

    /// The next terminal on a short way to the end of the input, of which the caller will want at most `most`.
    pub fn next_missing(&mut self, grammar: &Grammar, most: usize) -> usize {
        if !grammar.lr {
            return self.first_to_match(grammar);
        }
        if self.planned == self.plan.len() {
            self.plan_escapes(grammar, most);
        }
        self.planned += 1;
        self.plan[self.planned - 1] as usize
    }

    /// A state alone does not tell the shortest way, so one that is chosen is followed to its end.
    fn plan_escapes(&mut self, grammar: &Grammar, most: usize) {
        self.forget_plan(grammar);
        let mut height = self.machine.stack.len() - 1;
        let mut state = self.machine.top();
        let mut on_the_spot = 0;
        while self.plan.len() < most && on_the_spot <= grammar.state_escapes.len() {
            self.steps += 1;
            let below = if height == 0 { NONE } else { self.machine.stack[height - 1] as usize };
            let escape = escape_from(grammar, state, below);
            if escape == NONE {
                break;
            }
            for terminal in grammar.list(grammar.lists[escape + ESCAPE_TERMINALS]) {
                self.plan.push(terminal as u32);
            }
            let popped = grammar.lists[escape + ESCAPE_POPPED];
            if popped == 0 || popped > height {
                break;
            }
            on_the_spot = if popped == 1 { on_the_spot + 1 } else { 0 };
            height = height + 1 - popped;
            let uncovered = self.machine.stack[height - 1] as usize;
            state =
                grammar.edge_state[goto_edge(grammar, uncovered, grammar.lists[escape + ESCAPE_PRODUCTION])];
        }
        self.plan.push(END_OF_INPUT as u32);
    }

    fn first_to_match(&mut self, grammar: &Grammar) -> usize {
        let mut height = self.machine.stack.len();
        let mut first = END_OF_INPUT;
        // The next cell of the form, and how many of its resume items have been passed.
        let mut cell = if grammar.regulated { self.machine.form.cells[0].next } else { 0 };
        let mut passed: u64 = 0;
        while first == END_OF_INPUT && height > 0 {
            self.steps += 1;
            let address = self.machine.stack[height - 1] as usize;
            if grammar.regulated && address == grammar.drain_address {
                let item = self.machine.form.cells[cell].item;
                if item == grammar.item_resume {
                    height -= 1;
                    passed += 1;
                } else if item < grammar.item_resume {
                    first = grammar.shortest_first[item];
                } else {
                    first = first_of_code(grammar, item - grammar.item_code);
                }
                if item != grammar.item_resume || passed == self.machine.form.cells[cell].count {
                    cell = self.machine.form.cells[cell].next;
                    passed = 0;
                }
            } else {
                first = first_of_code(grammar, address);
                height -= 1;
            }
        }
        first
    }
}
