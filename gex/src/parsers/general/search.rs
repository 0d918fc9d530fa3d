//! A depth-first search for a regulated derivation.
//!
//! A form is dropped if it disagrees with the input, must yield more than is left of it, or has been seen.
//! Only symbols that can vanish let a form grow beyond that, so their number has a bound, which is
//! raised until it cuts nothing off.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::refusal::Reason;
use crate::parsers::regulation::regulator::{Regulator, Steps};
use crate::scanner::Lexeme;
use crate::tables::{
    Control, Definition, Limit, NonterminalId, RuleId, Shortest, Symbol, Tables, TerminalId,
};

/// Each form that is built takes its length from the budget, and this much more.
const COST_OF_A_FORM: usize = 64;
/// The yield of what derives nothing. Sums of it cannot overflow.
const ENDLESS: usize = u32::MAX as usize;

pub fn least_yields(grammar: &Definition) -> Vec<usize> {
    let shortest = Shortest::consumed(grammar, |_| true);
    let least = |symbol| {
        shortest.of(Symbol::Nonterminal(symbol)).map_or(ENDLESS, |length| length.min(ENDLESS as u64) as usize)
    };
    grammar.nonterminal_ids().map(least).collect()
}

#[derive(Clone)]
struct Form {
    /// Leftmost last. The terminals are numbered after the nonterminals.
    symbols: Vec<u32>,
    /// How many tokens have come off its left end.
    at: usize,
    state: Option<RuleId>,
    /// How many steps led to it.
    depth: usize,
}

struct Search<'a> {
    tables: &'a Tables,
    start: NonterminalId,
    tokens: &'a [Lexeme],
    /// By symbol of a form.
    yields: Vec<usize>,
    regulated: Vec<RuleId>,
    regulator: Regulator<'a>,
    counts: Vec<usize>,
    furthest: usize,
    work: usize,
    budget: usize,
}

/// The first rule of each step, last first; or else the furthest token that was reached.
pub(super) fn run(
    tables: &Tables,
    steps: &Steps,
    yields: &[usize],
    start: usize,
    tokens: &[Lexeme],
) -> Result<Vec<RuleId>, (usize, Reason)> {
    let definition = &tables.grammar;
    let terminals = definition.terminal_ids().map(|terminal| usize::from(terminal != TerminalId::END));
    let mut search = Search {
        tables,
        start: definition.starts().nth(start).unwrap_or(definition.start),
        tokens,
        yields: yields.iter().copied().chain(terminals).collect(),
        regulated: definition
            .rule_ids()
            .filter(|&rule| definition.rules[rule].starts_regulated_step())
            .collect(),
        regulator: Regulator::new(definition, steps),
        counts: vec![0; yields.len()],
        furthest: 0,
        work: 0,
        budget: definition.limits.get(Limit::Search),
    };
    let mut most_vanishing = 8;
    loop {
        match search.within(most_vanishing) {
            Ok(steps) => return Ok(steps),
            Err(_) if search.work > search.budget => return Err((search.furthest, Reason::Budget)),
            Err(Cut(false)) => return Err((search.furthest, Reason::Regulation)),
            Err(Cut(true)) => most_vanishing *= 2,
        }
    }
}

/// Whether the bound kept a search from any form.
struct Cut(bool);

impl Search<'_> {
    fn within(&mut self, most_vanishing: usize) -> Result<Vec<RuleId>, Cut> {
        let start = Form { symbols: vec![self.start.0], at: 0, state: None, depth: 0 };
        let (mut untried, mut path, mut seen, mut is_cut) =
            (Vec::new(), Vec::new(), FxHashSet::default(), false);
        self.add_steps(start, &mut untried);
        while let Some((form, rule)) = untried.pop().filter(|_| self.work <= self.budget) {
            path.truncate(form.depth);
            path.push(rule);
            let Some(form) = self.after(Rc::unwrap_or_clone(form), rule) else { continue };
            if form.symbols.is_empty() && self.tokens[form.at].terminal == TerminalId::END {
                path.reverse();
                return Ok(path);
            }
            let yields = form.symbols.iter().map(|&symbol| self.yields[symbol as usize]);
            let (least, vanishing) =
                yields.fold((0, 0), |sums, one| (sums.0 + one, sums.1 + usize::from(one == 0)));
            if form.symbols.is_empty() || least >= self.tokens.len() - form.at {
                continue;
            }
            if vanishing > most_vanishing {
                is_cut = true;
            } else if seen.insert(form.fingerprint()) {
                self.add_steps(form, &mut untried);
            }
        }
        Err(Cut(is_cut))
    }

    /// The steps that start on the leftmost symbol are tried first, as the predictive method would.
    fn add_steps(&mut self, form: Form, untried: &mut Vec<(Rc<Form>, RuleId)>) {
        let (tables, top) = (self.tables, NonterminalId(form.symbols[form.symbols.len() - 1]));
        let Some(choice) = tables.predictive().choice(top, self.tokens[form.at].terminal) else { return };
        self.work += (self.counts.len() + self.regulated.len()) / 4;
        self.counts.fill(0);
        for &symbol in &form.symbols {
            if let Some(count) = self.counts.get_mut(symbol as usize) {
                *count += 1;
            }
        }
        self.regulator.state = form.state;
        self.regulator.follow_failures(&self.counts);
        let (rules, form) = (&tables.grammar.rules, Rc::new(form));
        let near = choice.rules.iter().filter(|&&rule| rules[rule].control != Control::OnlyInMatrices);
        let deep = self
            .regulated
            .iter()
            .filter(|&&rule| rules[rule].left != top && self.counts[rules[rule].left] > 0);
        for &rule in near.chain(deep).rev() {
            if self.regulator.obstacle(rule, &self.counts).is_none() {
                untried.push((form.clone(), rule));
            }
        }
    }

    /// Takes the step, and matches the terminals that come to the front. `None` if one does not match.
    fn after(&mut self, mut form: Form, first: RuleId) -> Option<Form> {
        let (definition, nonterminals) = (&self.tables.grammar, self.counts.len() as u32);
        let number = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(symbol) => Some(symbol.0),
            Symbol::Terminal(terminal) => Some(nonterminals + terminal.0),
            Symbol::Action(_) => None,
        };
        for rule in definition.step(first).map(|entry| &definition.rules[entry.rule]) {
            if let Some(at) = form.symbols.iter().rposition(|&symbol| symbol == rule.left.0) {
                form.symbols.splice(at..=at, rule.body.iter().rev().filter_map(number));
            }
        }
        self.work += COST_OF_A_FORM + form.symbols.len();
        self.regulator.state = form.state;
        self.regulator.advance(first);
        (form.state, form.depth) = (self.regulator.state, form.depth + 1);
        while let Some(symbol) = form.symbols.pop_if(|symbol| *symbol >= nonterminals) {
            let terminal =
                Some(self.tokens[form.at].terminal).filter(|terminal| nonterminals + terminal.0 == symbol)?;
            form.at += usize::from(terminal != TerminalId::END);
            self.furthest = self.furthest.max(form.at);
        }
        Some(form)
    }
}

impl Form {
    /// Stands for the form among those seen. Within the budget, the odds that two share one are below 2⁻⁷⁰.
    fn fingerprint(&self) -> u128 {
        let mut hasher = siphasher::sip128::SipHasher13::new();
        std::hash::Hash::hash(&(&self.symbols, self.at, self.state), &mut hasher);
        siphasher::sip128::Hasher128::finish128(&hasher).as_u128()
    }
}
