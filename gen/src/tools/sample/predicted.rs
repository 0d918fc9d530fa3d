//! Words for the predictive method.
//!
//! This plays the parser and picks each lookahead itself, so regulation is obeyed by construction. A pick
//! that leads nowhere is taken back.

use cfg5_gex::internal::regulator::Steps;
use cfg5_gex::internal::tables::{Shortest, Symbol, Tables, TerminalId};
use fastrand::Rng;

use super::lexemes::Lexemes;
use crate::methods::predictive::derivation::{Configuration, Deriver, Outcome};

/// How many lookaheads that work are compared, when closing a sentence.
const COMPARED: usize = 16;

/// A point in a sentence, and the lookaheads still to be tried there, the next one last.
struct Fork {
    configuration: Configuration,
    untried: Vec<TerminalId>,
}

pub struct Chooser<'a> {
    pub tables: &'a Tables,
    pub shortest: &'a Shortest,
    pub lexemes: &'a Lexemes<'a>,
    pub random: &'a mut Rng,
    /// The number of tokens to aim for.
    pub length: u64,
}

impl Chooser<'_> {
    /// `None` if there is none, or more than `budget` symbols were handled.
    pub fn word(mut self, steps: &Steps, budget: usize) -> Option<Vec<TerminalId>> {
        let mut deriver = Deriver::new(&self.tables.grammar, self.tables.predictive(), steps);
        let mut forks = vec![self.fork(deriver.start(), 0, &mut deriver)];
        let mut word = Vec::new();
        while deriver.work < budget {
            let fork = forks.last_mut()?;
            let Some(terminal) = fork.untried.pop() else {
                forks.pop();
                word.pop();
                continue;
            };
            let mut next = fork.configuration.clone();
            match deriver.feed(&mut next, terminal, false) {
                Outcome::Accepted => return Some(word),
                Outcome::Consumed => {
                    word.push(terminal);
                    forks.push(self.fork(next, word.len() as u64, &mut deriver));
                }
                _ => {}
            }
        }
        None
    }

    fn fork(&mut self, configuration: Configuration, written: u64, deriver: &mut Deriver) -> Fork {
        let table = self.tables.predictive();
        let form = configuration.form.iter().rev().copied();
        let leading: Vec<_> = form.take_while(|&symbol| self.shortest.can_be_empty(symbol)).collect();
        let solid = configuration.form.iter().rev().nth(leading.len());
        let can_come = |&terminal: &TerminalId| {
            let starts = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(top) => {
                    table.choice(top, terminal).is_some_and(|choice| choice.consuming > 0)
                }
                _ => symbol == Symbol::Terminal(terminal),
            };
            self.lexemes.can_write(terminal) && leading.iter().chain(solid).any(starts)
        };
        let mut untried: Vec<_> = self.tables.grammar.terminal_ids().filter(can_come).collect();
        // Each index is drawn as a `u32`, so that a seed means the same on every machine.
        (1..untried.len()).for_each(|index| untried.swap(index, self.random.u32(..=index as u32) as usize));

        let still_needed = |form: &Configuration| self.shortest.of_all(&form.form).unwrap_or(u64::MAX);
        if written.saturating_add(still_needed(&configuration)) < self.length {
            untried.insert(0, TerminalId::END);
        } else {
            // Long enough: of a few lookaheads, take the one that leaves least to be written.
            let first = untried.len().saturating_sub(COMPARED);
            untried[first..].sort_by_cached_key(|&terminal| {
                let mut next = configuration.clone();
                let is_consumed = deriver.feed(&mut next, terminal, false) == Outcome::Consumed;
                std::cmp::Reverse(if is_consumed { still_needed(&next) } else { u64::MAX })
            });
            untried.push(TerminalId::END);
        }
        Fork { configuration, untried }
    }
}
