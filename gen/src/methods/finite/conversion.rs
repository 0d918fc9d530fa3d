//! From a grammar to a transducer over numbers, and from the deterministic one back to a grammar.

use cfg5_gex::internal::paths::{Next, Paths, Point};
use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::tables::{
    Action, Definition, FuncId, Nonterminal, NonterminalId, OutputId, Rule, StackId, Symbol, TerminalId,
};
use rustc_hash::{FxHashMap, FxHashSet};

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
pub fn to_nft(Subject { grammar, table, sets, .. }: Subject, start: NonterminalId) -> Option<Nft> {
    let grammar = &Definition { start, other_starts: Vec::new(), ..grammar.clone() };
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

/// `dfts` has one for each start symbol. Each gives a nonterminal that does its initial acts, and after that
/// one for each of its states.
pub fn to_grammar(grammar: &Definition, dfts: &[Dft]) -> Definition {
    let (mut starts, mut names, mut rules) = (Vec::new(), Vec::new(), Vec::new());
    // A choice among starts is made by name, so they keep theirs, and no state may have one of those.
    let start_name = |start: NonterminalId| match grammar.other_starts.is_empty() {
        true => "start".to_owned(),
        false => grammar.nonterminals[start].name.clone(),
    };
    let taken = FxHashSet::from_iter(grammar.starts().map(start_name));
    let mut state_names = (0..).map(|state| format!("state_{state}")).filter(|name| !taken.contains(name));
    for (start, dft) in grammar.starts().zip(dfts) {
        starts.push(NonterminalId::new(names.len()));
        rules.extend(rules_of(grammar, dft, names.len()));
        names.push(start_name(start));
        names.extend(state_names.by_ref().take(dft.transitions.len()));
    }
    Definition {
        start: starts.remove(0),
        other_starts: starts,
        nonterminals: names.into_iter().map(|name| Nonterminal { name, owner: None, trap: false }).collect(),
        rules,
        registers: dfts.iter().map(|dft| dft.registers).max().unwrap_or(0),
        names: Default::default(),
        ..grammar.clone()
    }
}

/// State k is the nonterminal `start + 1 + k`.
fn rules_of(grammar: &Definition, dft: &Dft, start: usize) -> Vec<Rule> {
    let action = |effect: &Effect| match *effect {
        Effect::Plain(number) => plain_action(grammar, number),
        Effect::Push(stack) => Action::Push(StackId(stack)),
        Effect::Hold(register) => Action::Hold(register),
        Effect::Release(register, stack) => Action::Release(register, StackId(stack)),
    };
    let rule = |left: usize, terminal: Option<TerminalId>, effects: &[Effect], next: Option<usize>| {
        let actions = effects.iter().map(action).map(Symbol::Action);
        let next = next.map(|state| Symbol::Nonterminal(NonterminalId::new(start + 1 + state)));
        let body = terminal.map(Symbol::Terminal).into_iter().chain(actions).chain(next).collect();
        Rule::free(NonterminalId::new(left), body, None)
    };
    let mut rules = vec![rule(start, None, &dft.initial, Some(0))];
    for (state, transitions) in dft.transitions.iter().enumerate() {
        rules.extend(transitions.iter().map(|Transition { symbol, effects, next }| {
            // The end of input is a token only where it is pushed.
            let is_token = *symbol != END || effects.iter().any(|effect| matches!(effect, Effect::Push(_)));
            rule(start + 1 + state, is_token.then_some(TerminalId(*symbol)), effects, *next)
        }));
    }
    rules
}
