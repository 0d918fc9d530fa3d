//! A parser that runs no actions, and can take back each token that it was fed.

use crate::NONE;
use crate::errors::report::Report;
use crate::grammar::Grammar;
use crate::parser::machine::{FINE, Machine};
use crate::recovery::comparisons::Sample;
use crate::recovery::regulated::FormChange;
use crate::recovery::search::Repair;
use crate::scanner::automaton::{END_OF_INPUT, Lexeme};

/// A repair may start so many tokens before its error.
pub const HORIZON_NEAR: usize = 16;
/// One that only puts in a closer, where the indentation points to, may start so many before.
pub const HORIZON_FAR: usize = 8192;
/// How many words an entry of the stack has, with the terminal and the start of its first token.
const ENTRY_WORDS: usize = 3;
/// To scan this many bytes counts as a step.
pub const BYTES_PER_STEP: usize = 8;

/// A token that was fed, and what it takes to undo that.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub token: Lexeme,
    /// How far the script had been read before.
    pub position: usize,
    pub next_edit: usize,
    /// How many entries of the stack it has left alone, how many it has popped, and how often it has changed the form.
    intact: usize,
    popped: usize,
    changes: usize,
    last_rule: usize,
}

/// Finds the errors of an input, and their repairs.
#[derive(Default)]
pub struct Scout {
    /// Has the stack, the form and the script. The address at hand is on top of the stack, like the others.
    pub machine: Machine,
    /// By entry of the stack, a terminal and a start. Under `lr` they are those of its symbol. Otherwise they are those
    /// of the first token of its rule, or of a bracket which that has opened.
    pub origins: Vec<u32>,
    /// The last moves, the entries that they have popped, and their changes to the form.
    pub moves: Vec<Move>,
    popped: Vec<u32>,
    pub changes: Vec<FormChange>,
    intact: usize,
    /// The token that was fed last, whether or not it could come.
    pub token: Lexeme,
    /// The opener of the first closer that was put in. The end of input stands for none.
    pub unclosed: Lexeme,
    /// The work so far, how much of it went into repairs, and where the search at hand must stop.
    pub steps: u64,
    pub spent: u64,
    pub deadline: u64,
    /// Whether the parse began in the middle of the input, and from where it should have. `NONE` if that will do.
    pub is_resumed: bool,
    pub wanted_from: usize,
    /// Whether it began with a stack whose entries all seem to start at 0.
    pub has_copied_stack: bool,
    /// The token at fault, and how many moves came before it.
    pub fault: Lexeme,
    pub fault_site: usize,
    /// The repairs that have been tried for it, and those of them that let the parse go on.
    pub repairs: Vec<Repair>,
    pub candidates: Vec<usize>,
    /// Those that the search would add an edit to next.
    pub frontier_start: usize,
    pub frontier_end: usize,
    /// For each candidate: how far it has got, and a hash of the parse there.
    pub reaches: Vec<usize>,
    pub signatures: Vec<u64>,
    /// The edits of the script that mend it.
    pub first_edit: usize,
    pub edit_count: usize,
    /// The terminals that can come at the place at hand.
    pub viable: Vec<usize>,
    /// Terminals that would end the input, and how many of them have been put in.
    pub plan: Vec<u32>,
    pub planned: usize,
    pub errors: Vec<Report>,
    pub error_count: usize,
    pub samples: Vec<Sample>,
}

/// The origin of a nonterminal.
#[inline]
pub fn symbol_at(start: usize) -> Lexeme {
    Lexeme { terminal: END_OF_INPUT, start, end: start }
}

impl Scout {
    /// Starts a parse at the beginning of the input.
    pub fn begin(&mut self, grammar: &Grammar, input: &[u8], start_index: usize) {
        let start = self.machine.scanner.beginning(grammar, input);
        let first = symbol_at(start);
        self.machine.script.position = start;
        self.machine.script.waived_after = NONE;
        self.machine.rewind_places(grammar);
        self.wanted_from = NONE;
        if grammar.lr {
            self.push(start_index, first);
            return;
        }
        // The code at address 0 accepts.
        self.push(0, first);
        if grammar.regulated {
            self.machine.start_regulation(grammar);
            let rest = if grammar.has_starts { grammar.start_rests[start_index] } else { grammar.start_rest };
            self.put_in_front(grammar, rest, first);
            self.changes.clear();
        }
        self.push(
            if grammar.has_starts { grammar.start_addresses[start_index] } else { grammar.start_address },
            first,
        );
    }

    #[inline]
    pub fn push(&mut self, symbol: usize, origin: Lexeme) {
        self.machine.stack.push(symbol as u32);
        self.origins.push(origin.terminal as u32);
        self.origins.push(origin.start as u32);
    }

    /// Pops all but so many entries.
    #[inline]
    pub fn pop_to(&mut self, height: usize) {
        while self.intact > height {
            self.intact -= 1;
            self.popped.push(self.machine.stack[self.intact]);
            self.popped.push(self.origins[2 * self.intact]);
            self.popped.push(self.origins[2 * self.intact + 1]);
        }
        self.machine.stack.truncate(height);
        self.origins.truncate(2 * height);
    }

    #[inline]
    pub fn origin_of(&self, entry: usize) -> Lexeme {
        let start = self.origins[2 * entry + 1] as usize;
        Lexeme { terminal: self.origins[2 * entry] as usize, start, end: start }
    }

    /// Makes a move for `token`, even if that fails half way. The script stood at `position` and `next_edit`.
    fn make_move(&mut self, grammar: &Grammar, token: Lexeme, position: usize, next_edit: usize) -> usize {
        let height = self.machine.stack.len();
        let old_changes = if grammar.regulated { self.changes.len() } else { 0 };
        let last_rule = if grammar.programmed { self.machine.regulator.last_rule } else { 0 };
        self.intact = height;
        self.token = token;
        let status = self.take_token(grammar, token);
        let changes = if grammar.regulated { self.changes.len() - old_changes } else { 0 };
        let intact = self.intact;
        self.moves.push(Move {
            token,
            position,
            next_edit,
            intact,
            popped: height - intact,
            changes,
            last_rule,
        });
        if grammar.contextual {
            self.machine.memo.forget_above(grammar, intact);
        }
        status
    }

    /// Feeds the next token of the repaired input. If that fails, the move stays for the caller to undo.
    pub fn attempt(&mut self, grammar: &Grammar, input: &[u8]) -> usize {
        let position = self.machine.script.position;
        let next_edit = self.machine.script.next;
        let token = self.read(grammar, input);
        let status = self.make_move(grammar, token, position, next_edit);
        if status == FINE && token.start == token.end {
            self.note_unclosed(grammar, input);
        }
        status
    }

    /// The same, but a token that cannot come changes nothing.
    #[inline]
    pub fn advance(&mut self, grammar: &Grammar, input: &[u8]) -> bool {
        if self.attempt(grammar, input) == FINE {
            return true;
        }
        self.undo(grammar);
        false
    }

    /// Feeds a token that is not in the input, unless it cannot come.
    pub fn feed(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        let at = self.machine.script.position;
        if self.make_move(grammar, Lexeme { terminal, start: at, end: at }, at, self.machine.script.next)
            == FINE
        {
            return true;
        }
        self.undo(grammar);
        false
    }

    pub fn can_take(&mut self, grammar: &Grammar, terminal: usize) -> bool {
        if !self.feed(grammar, terminal) {
            return false;
        }
        self.undo(grammar);
        true
    }

    fn read(&mut self, grammar: &Grammar, input: &[u8]) -> Lexeme {
        let position = self.machine.script.position;
        // Each trial that scans the same text leaves the same dead ends.
        if grammar.backs_up && self.machine.scanner.dead_ends.len() > 2 * grammar.scan_accept.len() {
            self.machine.scanner.forget_dead_ends(grammar);
        }
        let token = self.machine.next_scripted(grammar, input);
        if token.terminal == grammar.invalid {
            self.stuck_at(grammar, input, token.start);
        }
        self.steps += (1 + token.end.saturating_sub(position) / BYTES_PER_STEP) as u64;
        token
    }

    /// The next token, which stays unread.
    pub fn peek(&mut self, grammar: &Grammar, input: &[u8]) -> Lexeme {
        let position = self.machine.script.position;
        let next_edit = self.machine.script.next;
        let token = self.read(grammar, input);
        self.machine.script.position = position;
        self.machine.script.next = next_edit;
        token
    }

    pub fn undo(&mut self, grammar: &Grammar) {
        let last = self.moves[self.moves.len() - 1];
        self.moves.truncate(self.moves.len() - 1);
        self.machine.script.position = last.position;
        self.machine.script.next = last.next_edit;
        self.machine.stack.truncate(last.intact);
        self.origins.truncate(2 * last.intact);
        let kept = self.popped.len() - ENTRY_WORDS * last.popped;
        let mut word = self.popped.len();
        while word > kept {
            word -= ENTRY_WORDS;
            self.machine.stack.push(self.popped[word]);
            self.origins.push(self.popped[word + 1]);
            self.origins.push(self.popped[word + 2]);
        }
        self.popped.truncate(kept);
        if grammar.contextual {
            self.machine.memo.forget_above(grammar, last.intact);
        }
        if grammar.regulated {
            self.undo_changes(grammar, self.changes.len() - last.changes);
        }
        if grammar.programmed {
            self.machine.regulator.last_rule = last.last_rule;
        }
    }

    /// Goes back or on until `site` moves are made. Those that it makes again have been made before.
    pub fn seek(&mut self, grammar: &Grammar, input: &[u8], site: usize) {
        while self.moves.len() > site {
            self.undo(grammar);
        }
        while self.moves.len() < site {
            self.attempt(grammar, input);
        }
    }

    /// Forgets the moves that no repair can go back to, once there are many.
    #[inline]
    pub fn forget_old_moves(&mut self, grammar: &Grammar) {
        if self.moves.len() > 2 * HORIZON_FAR {
            self.keep_last_moves(grammar);
        }
    }

    fn keep_last_moves(&mut self, grammar: &Grammar) {
        let forgotten = self.moves.len() - HORIZON_FAR;
        let mut words = 0;
        let mut changes = 0;
        for index in 0..HORIZON_FAR {
            self.moves[index] = self.moves[forgotten + index];
            words += ENTRY_WORDS * self.moves[index].popped;
            changes += self.moves[index].changes;
        }
        self.moves.truncate(HORIZON_FAR);
        let first_word = self.popped.len() - words;
        for word in 0..words {
            self.popped[word] = self.popped[first_word + word];
        }
        self.popped.truncate(words);
        if grammar.regulated {
            let first_change = self.changes.len() - changes;
            for change in 0..changes {
                self.changes[change] = self.changes[first_change + change];
            }
            self.changes.truncate(changes);
        }
    }

    #[inline]
    pub fn has_time(&self) -> bool {
        self.steps < self.deadline
    }
}
