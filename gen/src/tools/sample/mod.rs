//! Random sentences that the grammar's own parser accepts.
//!
//! A word of terminals is chosen first. Its text is then parsed for real, since neighbouring tokens can run
//! together.

mod derived;
mod lexemes;
mod predicted;

use cfg5_gex::Grammar;
use cfg5_gex::internal::regulator::Steps;
use cfg5_gex::internal::tables::{Method, Shortest, Symbol, Tables, TerminalId};
use fastrand::Rng;

use self::lexemes::Lexemes;
use self::predicted::Chooser;

pub const ATTEMPTS: usize = 200;
/// Symbols handled in one attempt, at first; it grows with each attempt that fails.
const BUDGET: usize = 50_000;
/// A sentence aims for up to this many tokens more than the shortest has.
const EXTRA_TOKENS: u64 = 40;

pub struct Sampler<'a> {
    tables: &'a Tables,
    grammar: &'a Grammar,
    steps: Steps,
    shortest: Shortest,
    lexemes: Lexemes<'a>,
    random: Rng,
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
        let length = shortest
            .of(Symbol::Nonterminal(tables.grammar.start))?
            .saturating_add(random.u64(..=EXTRA_TOKENS));
        if tables.method != Method::Predictive {
            let word = derived::word(&tables.grammar, steps, shortest, random, length, budget)?;
            return word.iter().all(|&terminal| lexemes.can_write(terminal)).then_some(word);
        }
        Chooser { tables, shortest, lexemes, random, length }.word(steps, budget)
    }
}
