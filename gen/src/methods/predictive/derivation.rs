//! Sentential forms as plain values, which searches can copy and compare.
//!
//! Forms here are short, so a rewrite may search and shift. Steps are chosen by `gex`'s own regulator.

use cfg5_gex::internal::regulator::{Decision, Regulator, Steps};
use cfg5_gex::internal::tables::{
    Control, Definition, NonterminalId, PredictiveTable, RuleId, Symbol, TerminalId,
};

use crate::support::graphs::reached;

/// After this many steps without input, and this many more per symbol, a run counts as endless.
pub const RUNAWAY_STEPS: usize = 2_000;
const RUNAWAY_STEPS_PER_SYMBOL: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// Terminals and nonterminals, the leftmost last.
    pub form: Vec<Symbol>,
    state: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Consumed,
    /// An inert nonterminal that starts with the lookahead was taken off whole.
    Skipped(NonterminalId),
    Accepted,
    Rejected,
    Conflict(RuleId, RuleId),
    /// This step was the last of too many.
    Runaway(RuleId),
}

/// Whether each nonterminal derives nothing that regulation can see.
pub fn inert(grammar: &Definition) -> Vec<bool> {
    let mut users = vec![Vec::new(); grammar.nonterminals.len()];
    for rule in &grammar.rules {
        rule.nonterminals().for_each(|symbol| users[symbol].push(rule.left));
    }
    let tracked = grammar.tracked();
    let starts = grammar.nonterminal_ids().filter(|&symbol| tracked[symbol]);
    let is_seen = reached(users.len(), starts, |symbol| users[symbol].iter().copied());
    is_seen.into_iter().map(|is_seen| !is_seen).collect()
}

pub struct Deriver<'a> {
    grammar: &'a Definition,
    table: &'a PredictiveTable,
    regulator: Regulator<'a>,
    rules: Vec<Vec<RuleId>>,
    /// At first, the default one.
    pub start_symbol: NonterminalId,
    pub inert: Vec<bool>,
    /// The occurrences in the configuration at hand; all zero between calls.
    counts: Vec<usize>,
    /// Symbols handled so far. Searches are budgeted in these, so that results do not depend on the clock.
    pub work: usize,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Definition, table: &'a PredictiveTable, steps: &'a Steps) -> Self {
        let (regulator, counts) = (Regulator::new(grammar, steps), vec![0; grammar.nonterminals.len()]);
        Self {
            grammar,
            table,
            regulator,
            rules: grammar.rules_by_left(),
            start_symbol: grammar.start,
            inert: inert(grammar),
            counts,
            work: 0,
        }
    }

    pub fn start(&self) -> Configuration {
        Configuration { form: vec![Symbol::Nonterminal(self.start_symbol)], state: None }
    }

    /// Runs `action` with `counts` and the regulator set to `configuration`.
    fn at<T>(
        &mut self,
        configuration: &mut Configuration,
        action: impl FnOnce(&mut Self, &mut Vec<Symbol>) -> T,
    ) -> T {
        let Configuration { form, state } = configuration;
        self.work += form.len() + 1;
        self.regulator.state = *state;
        form.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|symbol| self.counts[symbol] += 1);
        let result = action(self, form);
        form.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|symbol| self.counts[symbol] = 0);
        *state = self.regulator.state;
        result
    }

    fn take_step(&mut self, form: &mut Vec<Symbol>, step: RuleId) {
        for entry in self.grammar.step(step) {
            let rule = &self.grammar.rules[entry.rule];
            if let Some(at) = form.iter().rposition(|&symbol| symbol == Symbol::Nonterminal(rule.left)) {
                self.work += form.len() - at + rule.body.len();
                self.counts[rule.left] -= 1;
                rule.nonterminals().for_each(|symbol| self.counts[symbol] += 1);
                form.splice(at..=at, rule.body.iter().rev().copied().filter(|symbol| !symbol.is_action()));
            }
        }
        self.regulator.advance(step);
    }

    pub fn after_step(&mut self, configuration: &Configuration, step: RuleId) -> Configuration {
        let mut next = configuration.clone();
        self.at(&mut next, |deriver, form| deriver.take_step(form, step));
        next
    }

    /// Every step that the grammar allows, whatever the input.
    pub fn possible_steps(&mut self, configuration: &mut Configuration) -> Vec<RuleId> {
        self.at(configuration, |deriver, form| {
            let Self { grammar, regulator, rules, counts, .. } = deriver;
            regulator.follow_failures(counts);
            let mut present: Vec<_> = form.iter().filter_map(|symbol| symbol.nonterminal()).collect();
            let leftmost = present.last().copied();
            present.sort_unstable();
            present.dedup();
            let is_possible = |&step: &RuleId| {
                let rule = &grammar.rules[step];
                (rule.control != Control::Free || Some(rule.left) == leftmost)
                    && regulator.obstacle(step, counts).is_none()
            };
            present.iter().flat_map(|&symbol| &rules[symbol]).copied().filter(is_possible).collect()
        })
    }

    /// Runs the predictive method until it has consumed `lookahead`, or cannot.
    pub fn feed(
        &mut self,
        configuration: &mut Configuration,
        lookahead: TerminalId,
        skip_inert: bool,
    ) -> Outcome {
        self.at(configuration, |deriver, form| {
            let mut steps_left = RUNAWAY_STEPS + RUNAWAY_STEPS_PER_SYMBOL * form.len();
            loop {
                let top = match form.last() {
                    Some(&Symbol::Nonterminal(top)) => top,
                    Some(&symbol) if symbol == Symbol::Terminal(lookahead) => {
                        form.pop();
                        if lookahead == TerminalId::END {
                            continue;
                        }
                        return Outcome::Consumed;
                    }
                    None if lookahead == TerminalId::END => return Outcome::Accepted,
                    _ => return Outcome::Rejected,
                };
                let starts =
                    || deriver.table.choice(top, lookahead).is_some_and(|choice| choice.consuming > 0);
                if skip_inert && lookahead != TerminalId::END && deriver.inert[top] && starts() {
                    form.pop();
                    deriver.counts[top] -= 1;
                    return Outcome::Skipped(top);
                }
                match deriver.regulator.decide(deriver.table, top, lookahead, &deriver.counts) {
                    Decision::Near(step) | Decision::Deep(step) if steps_left == 0 => {
                        return Outcome::Runaway(step);
                    }
                    Decision::Near(step) | Decision::Deep(step) => deriver.take_step(form, step),
                    Decision::Conflict(one, other) => return Outcome::Conflict(one, other),
                    Decision::Unpredicted | Decision::Blocked => return Outcome::Rejected,
                }
                // Free rules always come to an end, however many they are.
                steps_left -= usize::from(!deriver.inert[top]);
            }
        })
    }

    /// Feeds `word` from the start until something other than consuming happens. Returns that, the
    /// configuration, and how many terminals were consumed.
    pub fn run(&mut self, word: &[TerminalId]) -> (Outcome, Configuration, usize) {
        let mut configuration = self.start();
        for (index, &terminal) in word.iter().enumerate() {
            match self.feed(&mut configuration, terminal, false) {
                Outcome::Consumed => {}
                outcome => return (outcome, configuration, index),
            }
        }
        (Outcome::Consumed, configuration, word.len())
    }
}
