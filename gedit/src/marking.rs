//! Where a parse is in the scanner, the LR automaton or the finite transducer, just before a step.

use std::collections::HashMap;

use cfg5_gex::Step;
use cfg5_gex::internal::tables::{
    Accept, Dfa, Method, NonterminalId, RuleId, Tables, TerminalId, Transducer,
};

use crate::automata::Kind;
use crate::automata::figure::Figure;
use crate::automata::marks::Marks;
use crate::run::Run;

pub fn of_parse(kind: Kind, figure: &Figure, tables: &Tables, run: &Run, step: usize) -> Marks {
    let step = step.min(run.rules.len() - 1);
    let numbers = match (kind, &tables.method) {
        (Kind::Scanner, _) => scanned(tables, run, step),
        (Kind::Lr, _) => run.replay(step).states().iter().map(|&state| state as usize).collect(),
        (Kind::Finite, Method::Finite(transducer)) => return transduced(transducer, figure, run, step),
        _ => Vec::new(),
    };
    Marks::along(&Vec::from_iter(numbers.iter().filter_map(|number| figure.indices.get(number).copied())))
}

/// The states between the characters of the lookahead. Text that is no token is followed as far as it goes.
fn scanned(Tables { grammar, scanner: dfa, .. }: &Tables, run: &Run, step: usize) -> Vec<usize> {
    let stepper = run.replay(step);
    let token = stepper.lookahead();
    let text = token.as_ref().map_or(&run.input.as_bytes()[stepper.offset()..], |token| token.bytes());
    let walk = |start: usize| {
        let (mut path, mut state) = (vec![start], start);
        for (at, &byte) in text.iter().enumerate() {
            state = dfa.next(state, byte);
            if state == Dfa::DEAD {
                break;
            }
            if grammar.is_bytes || text.get(at + 1).is_none_or(|next| next & 0xc0 != 0x80) {
                path.push(state);
            }
        }
        path
    };
    if !grammar.is_contextual {
        return walk(Dfa::START);
    }
    let is_its_own = |accept| match (accept, &token) {
        (Accept::Token(terminal), Some(token)) => grammar.terminal_name(terminal) == token.terminal(),
        _ => false,
    };
    let own = dfa.patterns.iter().filter(|pattern| is_its_own(pattern.accept));
    own.map(|pattern| walk(pattern.start as usize)).max_by_key(Vec::len).unwrap_or_default()
}

/// The stepper follows the grammar's own rules, so the transducer is fed the tokens that it matches.
fn transduced(
    Transducer { grammar, predictions }: &Transducer,
    figure: &Figure,
    run: &Run,
    step: usize,
) -> Marks {
    let terminals: HashMap<_, _> = grammar.terminal_ids().map(|id| (grammar.terminal_name(id), id)).collect();
    let next = |rule: RuleId| grammar.rules[rule].nonterminals().next();
    // Nonterminal 0 only leads to the first state. A rule with no next state leads to the last one drawn.
    let drawn = |state: NonterminalId| state.index().saturating_sub(1);
    let is_edge = |rule: &RuleId| !grammar.rules[*rule].body.is_empty();
    let start = figure.drawing.starts.first().map_or(0, |start| start.0);

    let (mut state, mut last) = (Some(NonterminalId::new(start + 1)), None);
    let mut stepper = run.parser.grammar.stepper(&run.input);
    for _ in 0..run.done_at(step) {
        let terminal = match stepper.step() {
            Ok(Step::Match(name)) => terminals.get(name).copied(),
            Ok(Step::Accept) => Some(TerminalId::END),
            _ => None,
        };
        let choice = state.zip(terminal).and_then(|(state, terminal)| predictions.choice(state, terminal));
        if let Some(rule) = choice.and_then(|choice| choice.rules.first().copied()).filter(is_edge) {
            (state, last) = (next(rule), Some(rule));
        }
    }
    let Some(rule) = last else { return Marks::at(start) };
    let from = grammar.rules[rule].left;
    let earlier = grammar.rule_ids().take(rule.index()).filter(is_edge);
    let line = earlier.filter(|&other| grammar.rules[other].left == from && next(other) == state).count();
    Marks::taken(drawn(from), state.map_or(figure.drawing.states.len() - 1, drawn), line)
}
