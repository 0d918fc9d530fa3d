//! Takes back the actions of rounds that turn out not to be certain.

use crate::actions::dispatch::Actions;
use crate::grammar::Grammar;
use crate::parser::machine::FINE;
use crate::program::printer::{Printer, VIEW_VERDICT};
use crate::program::rounds::Round;

/// The fewest bytes of input between two checkpoints.
const CHECKPOINT_DISTANCE: usize = 512;
/// Stacks that are larger than this are not worth a copy for each attempt.
const CHECKPOINT_SIZE: usize = 4096;

/// What the actions had done at the start of a round.
#[derive(Default)]
pub struct Checkpoint {
    round: Round,
    printed: usize,
    fresh: u64,
    /// Has a copy of the stacks and the held tokens.
    texts: Printer,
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

    /// Takes the actions back to the last checkpoint that is not after `start`, and returns its round.
    pub fn restore(&self, grammar: &Grammar, actions: &mut Actions, start: usize) -> Round {
        let index = if self.pair[self.newer].round.start <= start { self.newer } else { 1 - self.newer };
        actions.printer.out.truncate(self.pair[index].printed);
        actions.printer.copy_texts(grammar, &self.pair[index].texts);
        actions.fresh = self.pair[index].fresh;
        actions.done = 0;
        actions.pending = FINE;
        self.pair[index].round
    }
}
