//! From a grammar to a transducer over numbers, and from the deterministic one back to a grammar.

use cfg5_gex::internal::paths::{Next, Paths, Point};
use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::tables::{
    Action, Definition, FuncId, Nonterminal, NonterminalId, OutputId, Rule, StackId, Symbol, TerminalId,
};
use rustc_hash::FxHashMap;

use super::determinize::{Dft, Effect, Transition};
use super::nft::{Act, END, Nft};
use crate::analysis::Subject;

/// Funcs and then outputs are numbered in one series. Outputs that say the same are one act.
pub fn plain_acts(grammar: &Definition) -> impl Fn(Action) -> Act {
    let mut first = FxHashMap::default();
    let same: Vec<_> = (0..)
        .zip(&grammar.outputs)
        .map(|(id, output)| *first.entry((output.target, &output.parts)).or_insert(id))
        .collect();
    let funcs = grammar.funcs.len() as u32;
    move |action| match action {
        Action::Call(func) => Act::Plain(func.0),
        Action::Output(output) => Act::Plain(funcs + same[output]),
        Action::Push(stack) => Act::Push(stack.0, Act::LAST_READ),
        Action::Hold(_) | Action::Release(..) => unreachable!("nobody writes these"),
    }
}

pub fn plain_action(grammar: &Definition, number: u32) -> Action {
    number
        .checked_sub(grammar.funcs.len() as u32)
        .map_or(Action::Call(FuncId(number)), |output| Action::Output(OutputId(output)))
}

/// A state is a point of the code, and whether the end of input has been read.
pub fn to_nft(Subject { grammar, table, sets, .. }: Subject) -> Option<Nft> {
    let (program, rules, act) = (Program::new(grammar, table), grammar.rules_by_left(), plain_acts(grammar));
    let (mut paths, mut nft) = (Paths::new(&program), Nft::new(grammar.limits.clone()));
    let mut states: FxHashMap<(Point, bool), usize> =
        FxHashMap::from_iter([((paths.start(), false), Nft::START)]);
    let mut pending = vec![(paths.start(), false, Nft::START)];
    while let Some((point, has_ended, from)) = pending.pop() {
        let edges = match paths.next(point) {
            Next::Accept => {
                nft.add_edge(from, (!has_ended).then_some(END), None, Nft::ACCEPT);
                continue;
            }
            Next::Match(TerminalId::END, next) if has_ended => vec![(None, None, next)],
            Next::Match(_, _) if has_ended => Vec::new(),
            Next::Match(terminal, next) => vec![(Some(terminal.0), None, next)],
            Next::Act(action, next) => vec![(None, Some(act(action)), next)],
            Next::Jump(next) => vec![(None, None, next)],
            Next::Choose(top, stack) => rules[top]
                .iter()
                .filter(|&&rule| sets.live[rule])
                .map(|&rule| (None, None, paths.entry(rule, stack)))
                .collect(),
        };
        for (symbol, act, next) in edges {
            let has_ended = has_ended || symbol == Some(END);
            let to = *states.entry((next, has_ended)).or_insert_with(|| {
                pending.push((next, has_ended, nft.add_state()));
                nft.state_count() - 1
            });
            nft.add_edge(from, symbol, act, to);
        }
        if nft.is_too_large() {
            return None;
        }
    }
    Some(nft)
}

/// The start symbol does the initial acts. State k is the nonterminal k + 1.
pub fn to_grammar(grammar: &Definition, dft: &Dft) -> Definition {
    let action = |effect: &Effect| match *effect {
        Effect::Plain(number) => plain_action(grammar, number),
        Effect::Push(stack) => Action::Push(StackId(stack)),
        Effect::Hold(register) => Action::Hold(register),
        Effect::Release(register, stack) => Action::Release(register, StackId(stack)),
    };
    let rule = |left: usize, terminal: Option<TerminalId>, effects: &[Effect], next: Option<usize>| {
        let actions = effects.iter().map(action).map(Symbol::Action);
        let next = next.map(|state| Symbol::Nonterminal(NonterminalId::new(state + 1)));
        let body = terminal.map(Symbol::Terminal).into_iter().chain(actions).chain(next).collect();
        Rule::free(NonterminalId::new(left), body, None)
    };
    let mut rules = vec![rule(0, None, &dft.initial, Some(0))];
    for (state, transitions) in dft.transitions.iter().enumerate() {
        rules.extend(transitions.iter().map(|Transition { symbol, effects, next }| {
            // The end of input is a token only where it is pushed.
            let is_token = *symbol != END || effects.iter().any(|effect| matches!(effect, Effect::Push(_)));
            rule(state + 1, is_token.then_some(TerminalId(*symbol)), effects, *next)
        }));
    }
    let names = std::iter::once("start".into())
        .chain((0..dft.transitions.len()).map(|state| format!("state_{state}")));
    let nonterminals = names.map(|name| Nonterminal { name, owner: None, trap: false }).collect();
    Definition {
        start: NonterminalId(0),
        nonterminals,
        rules,
        registers: dft.registers,
        names: Default::default(),
        ..grammar.clone()
    }
}
