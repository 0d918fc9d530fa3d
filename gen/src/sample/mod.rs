//! Random sentences that the grammar's own parser accepts.
//!
//! It plays the parser and picks each lookahead itself, so regulation is obeyed by construction. A
//! pick that leads nowhere is taken back. The text is then parsed for real, since neighbouring tokens
//! can run together.

mod derived;
mod lexemes;

use cfg5_gex::Grammar;
use cfg5_gex::internal::regulator::Steps;
use cfg5_gex::internal::tables::{Method, Shortest, Symbol, Tables, TerminalId};
use fastrand::Rng;

use self::lexemes::Lexemes;
use crate::predictive::derivation::{Configuration, Deriver, Outcome};

pub const ATTEMPTS: usize = 200;
/// Symbols handled in one attempt, at first; it grows with each attempt that fails.
const BUDGET: usize = 50_000;
/// A sentence aims for up to this many tokens more than the shortest has.
const EXTRA_TOKENS: u64 = 40;
/// How many lookaheads that work are compared, when closing a sentence.
const COMPARED: usize = 16;

pub struct Sampler<'a> {
    tables: &'a Tables,
    grammar: &'a Grammar,
    steps: Steps,
    shortest: Shortest,
    lexemes: Lexemes<'a>,
    random: Rng,
}

/// A point in a sentence, and the lookaheads still to be tried there, the next one last.
struct Fork {
    configuration: Configuration,
    untried: Vec<TerminalId>,
}

impl<'a> Sampler<'a> {
    pub fn new(tables: &'a Tables, grammar: &'a Grammar, seed: u64) -> Self {
        let (steps, shortest) = (Steps::new(&tables.grammar), Shortest::consumed(&tables.grammar, |_| true));
        Self { tables, grammar, steps, shortest, lexemes: Lexemes::new(tables), random: Rng::with_seed(seed) }
    }

    pub fn sentence(&mut self) -> Option<Vec<u8>> {
        (1..=ATTEMPTS).find_map(|attempt| {
            let word = self.word(BUDGET * attempt)?;
            self.lexemes.text(&word, &mut self.random).filter(|text| self.grammar.check(text).is_ok())
        })
    }

    fn word(&mut self, budget: usize) -> Option<Vec<TerminalId>> {
        let Self { tables, steps, shortest, lexemes, random, .. } = self;
        let mut deriver = Deriver::new(&tables.grammar, tables.predictive(), steps);
        let length = shortest
            .of(Symbol::Nonterminal(tables.grammar.start))?
            .saturating_add(random.u64(..=EXTRA_TOKENS));
        if tables.method != Method::Predictive {
            let word = derived::word(&tables.grammar, steps, shortest, random, length, budget)?;
            return word.iter().all(|&terminal| lexemes.can_write(terminal)).then_some(word);
        }
        let mut chooser = Chooser { tables, shortest, lexemes, random, length };
        let mut forks = vec![chooser.fork(deriver.start(), 0, &mut deriver)];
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
                    forks.push(chooser.fork(next, word.len() as u64, &mut deriver));
                }
                _ => {}
            }
        }
        None
    }
}

struct Chooser<'a> {
    tables: &'a Tables,
    shortest: &'a Shortest,
    lexemes: &'a Lexemes<'a>,
    random: &'a mut Rng,
    /// The number of tokens to aim for.
    length: u64,
}

impl Chooser<'_> {
    fn fork(&mut self, configuration: Configuration, written: u64, deriver: &mut Deriver) -> Fork {
        let table = self.tables.predictive();
        let mut form = configuration.form.iter().rev().copied();
        let leading: Vec<_> =
            form.by_ref().take_while(|&symbol| self.shortest.can_be_empty(symbol)).collect();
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
