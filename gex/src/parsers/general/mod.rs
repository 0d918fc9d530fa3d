//! The general method: first find a derivation, by any means; the machine then follows it, so that
//! events, trees and steps are those of every other method.

mod chart;
mod refusal;
mod search;
mod written;

use self::chart::{Chart, Ending};
use self::refusal::Reason;
pub(crate) use self::refusal::Refusal;
use crate::input::Window;
use crate::parsers::predictive::program::Program;
use crate::parsers::regulation::regulator::Steps;
use crate::results::error::{Error, ErrorKind};
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::Lexeme;
use crate::tables::{Class, Limit, RuleId, Tables, TerminalId};

/// A chart may take the budget of a search, and this much more work for each token.
const WORK_PER_TOKEN: usize = 1_000;
/// How much work a chart may take when it only serves to word an error.
const DIAGNOSIS_WORK: usize = 10_000_000;

/// What the method works out once for a grammar.
#[derive(Debug)]
pub(crate) struct Plan {
    /// The underlying context-free grammar, with nothing tracked.
    program: Program,
    /// By nonterminal: the length of its shortest word.
    least_yields: Vec<usize>,
}

fn chart_budget(grammar: &RuntimeGrammar, tokens: &[Lexeme]) -> usize {
    grammar
        .tables
        .grammar
        .limits
        .get(Limit::Search)
        .saturating_add(WORK_PER_TOKEN.saturating_mul(tokens.len()))
}

impl Plan {
    pub fn new(tables: &Tables) -> Self {
        let untracked = vec![false; tables.grammar.nonterminals.len()];
        Self {
            program: Program::tracking(&tables.grammar, tables.predictive(), untracked),
            least_yields: search::least_yields(&tables.grammar),
        }
    }

    /// What the machine's guide should hold: the rules that it cannot tell by itself, last first.
    pub fn derive(
        &self,
        grammar: &RuntimeGrammar,
        steps: &Steps,
        start: usize,
        window: &Window,
    ) -> Result<Vec<RuleId>, Refusal> {
        let (tokens, table) = (grammar.scanner.tokens(window), grammar.tables.predictive());
        let refusal = |(at, reason): (usize, Reason)| {
            let matched = tokens[at.saturating_sub(1)];
            Refusal { matched, lookahead: tokens[at], reason }
        };
        let mut chart = Chart::new(&grammar.tables, &self.program, start, &tokens);
        if grammar.tables.grammar.class != Class::ContextFree {
            // If even the underlying grammar has no such word, that makes the better message.
            return search::run(&grammar.tables, steps, &self.least_yields, start, &tokens).map_err(|stop| {
                refusal(match chart.fill(DIAGNOSIS_WORK) {
                    Ending::Rejected(at, expected) => (at, Reason::Expected(expected, false)),
                    _ => stop,
                })
            });
        }
        let mut steps = match chart.fill(chart_budget(grammar, &tokens)) {
            Ending::Accepted(item) => chart.derivation(item, None).ok_or((0, Reason::Budget)),
            Ending::Rejected(at, expected) => {
                let mends =
                    matches!(expected[..], [only] if self.is_mended_by(grammar, start, &tokens[..=at], only));
                Err((at, Reason::Expected(expected, mends)))
            }
            Ending::TooLarge(at) => Err((at, Reason::Budget)),
        }
        .map_err(refusal)?
        .steps;
        steps.retain(|&(rule, at)| {
            let choice = table.choice(grammar.tables.grammar.rules[rule].left, tokens[at as usize].terminal);
            choice.is_some_and(|choice| choice.rules.len() > 1)
        });
        Ok(steps.into_iter().map(|(rule, _)| rule).collect())
    }

    /// Whether the last of `tokens` could follow, if `missing` were put before it.
    fn is_mended_by(
        &self,
        grammar: &RuntimeGrammar,
        start: usize,
        tokens: &[Lexeme],
        missing: TerminalId,
    ) -> bool {
        if missing == TerminalId::END {
            return true;
        }
        let mut tokens = tokens.to_vec();
        let found = tokens.len();
        tokens.insert(found - 1, Lexeme { terminal: missing, ..Lexeme::NOTHING });
        tokens.push(Lexeme { terminal: grammar.tables.grammar.invalid_terminal(), ..Lexeme::NOTHING });
        match Chart::new(&grammar.tables, &self.program, start, &tokens).fill(DIAGNOSIS_WORK) {
            Ending::Accepted(_) => true,
            Ending::Rejected(at, _) => at > found,
            Ending::TooLarge(_) => false,
        }
    }

    /// The first place where the derivation that is followed differs from another.
    pub fn ambiguity(&self, grammar: &RuntimeGrammar, start: usize, window: &Window) -> Option<Error> {
        let (tokens, definition) = (grammar.scanner.tokens(window), &grammar.tables.grammar);
        let mut chart = Chart::new(&grammar.tables, &self.program, start, &tokens);
        let Ending::Accepted(item) = chart.fill(chart_budget(grammar, &tokens)) else { return None };
        let taken = chart.derivation(item, None)?;
        let other = chart.derivation(item, Some(taken.fork?))?;
        let (&(one, at), &(other, _)) =
            taken.steps.iter().rev().zip(other.steps.iter().rev()).find(|(one, other)| one != other)?;
        let name = definition.nonterminal_name(definition.written(definition.rules[one].left));
        let message = format!("the input is ambiguous: there are two trees for the {name} here");
        let notes = vec![
            format!("the one taken {}", written::application(definition, one)),
            format!("another {}", written::application(definition, other)),
        ];
        let token = tokens[at as usize];
        Some(Error::at(ErrorKind::Ambiguity, window, token.start..token.end, message).explained(
            Vec::new(),
            notes,
            None,
        ))
    }
}
