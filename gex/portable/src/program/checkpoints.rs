//! Takes back the actions and the regulated steps of rounds that turn out not to be certain.

use crate::actions::dispatch::Actions;
use crate::grammar::Grammar;
use crate::parser::machine::FINE;
use crate::program::printer::{Printer, VIEW_VERDICT};
use crate::program::rounds::Round;
use crate::regulation::form::Form;

/// The fewest bytes of input between two checkpoints.
const CHECKPOINT_DISTANCE: usize = 512;
/// Stacks that are larger than this are not worth a copy for each attempt.
const CHECKPOINT_SIZE: usize = 4096;
/// How many bytes of input pay for copying a cell or a heap of the form.
const CHECKPOINT_BYTES_PER_CELL: usize = 64;

/// What had been done at the start of a round.
#[derive(Default)]
pub struct Checkpoint {
    round: Round,
    printed: usize,
    fresh: u64,
    /// Has a copy of the stacks and the held tokens.
    texts: Printer,
    form: Form,
    /// The state of a programmed grammar.
    last_rule: usize,
}

/// The last two checkpoints. The newer one may be at a round that fails.
#[derive(Default)]
pub struct Checkpoints {
    pair: Vec<Checkpoint>,
    newer: usize,
    /// The first round that starts here or later gets the next.
    pub due_at: usize,
}

impl Checkpoints {
    /// Has the first checkpoint made at `first`. False if that would cost too much.
    pub fn start(&mut self, grammar: &Grammar, actions: &Actions, first: Round) -> bool {
        while self.pair.len() < 2 {
            self.newer = self.pair.len();
            self.pair.push(Checkpoint::default());
            self.pair[self.newer].texts.start(grammar, VIEW_VERDICT, 0);
            if grammar.regulated {
                self.pair[self.newer].form.reset(grammar);
            }
        }
        self.due_at = first.start;
        actions.printer.size_of_texts(grammar) <= CHECKPOINT_SIZE
    }

    pub fn save(&mut self, grammar: &Grammar, actions: &Actions, round: Round) {
        self.newer = 1 - self.newer;
        let checkpoint = &mut self.pair[self.newer];
        checkpoint.round = round;
        checkpoint.printed = actions.printer.out.len();
        checkpoint.fresh = actions.fresh;
        checkpoint.texts.copy_texts(grammar, &actions.printer);
        // The more there is to copy, the more input must pay for it.
        self.due_at = round.start + CHECKPOINT_DISTANCE + actions.printer.size_of_texts(grammar);
    }

    /// Adds to the checkpoint that has just been saved.
    pub fn save_form(&mut self, grammar: &Grammar, form: &Form, last_rule: usize) {
        self.pair[self.newer].form.copy_unmarked(form);
        self.pair[self.newer].last_rule = last_rule;
        self.due_at += CHECKPOINT_BYTES_PER_CELL * (form.cells.len() + grammar.nonterminal_count);
    }

    /// Takes the actions back to the last checkpoint that is not after `start`, and returns its round.
    pub fn restore(&mut self, grammar: &Grammar, actions: &mut Actions, start: usize) -> Round {
        if self.pair[self.newer].round.start > start {
            self.newer = 1 - self.newer;
        }
        actions.printer.out.truncate(self.pair[self.newer].printed);
        actions.printer.copy_texts(grammar, &self.pair[self.newer].texts);
        actions.fresh = self.pair[self.newer].fresh;
        actions.done = 0;
        actions.pending = FINE;
        self.pair[self.newer].round
    }

    /// Takes the form back to the checkpoint that has just been restored, and returns its last rule.
    pub fn restore_form(&self, form: &mut Form) -> usize {
        form.copy_unmarked(&self.pair[self.newer].form);
        self.pair[self.newer].last_rule
    }
}
