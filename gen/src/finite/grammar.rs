//! From a cfg5 grammar to its transducer, which is again a grammar; and the reasons why there is none.

use std::collections::HashMap;

use cfg5_gex::internal::paths::{Next, Paths, Point};
use cfg5_gex::internal::program::Program;
use cfg5_gex::internal::tables::{
    Action, Class, Definition, FuncId, Limit, Nonterminal, NonterminalId, OutputId, Rule, StackId, Symbol,
    TerminalId, Transducer,
};

use super::{Act, Dft, END, Effect, Nft, Refusal, Transition, Wording, determinize};
use crate::analysis::Subject;
use crate::analysis::graphs::{component_numbers, components};
use crate::analysis::sets::Sets;
use crate::diagnostics::Problems;
use crate::predictive::table;
use crate::source::Span;
use crate::syntax::strings::shown;

/// How many tokens of an example a message shows.
const SHOWN_TOKENS: usize = 96;

/// `method` is where `@Method finite` is written.
pub fn build(subject: Subject, method: Span, problems: &mut Problems) -> Option<Transducer> {
    let grammar = subject.grammar;
    if grammar.class != Class::ContextFree {
        let error = problems.error(method, format!("a {} grammar cannot be finite", grammar.class));
        error.help("regulation needs the sentential form: remove @Method");
        return None;
    }
    if grammar.terminals.iter().any(|terminal| terminal.greedy) {
        problems
            .warning(method, "@Greedy does nothing under this method")
            .note("the rest of the input decides every choice");
    }
    if let Some(&(_, span)) =
        subject.origins.actions.iter().find(|(action, _)| grammar.is_comparison(*action))
    {
        problems
            .error(span, "the finite method cannot compare texts")
            .also(method, "asked for here")
            .help("remove @Method");
    }
    report_stack_use(subject, problems);
    if problems.has_errors() {
        return None;
    }
    let dft = to_nft(subject).ok_or(Refusal::TooLarge(Limit::Transducer)).and_then(determinize);
    let fits = |dft: &Dft| {
        (dft.transitions.len() + 1).saturating_mul(grammar.terminals.len())
            <= grammar.limits.get(Limit::Table)
    };
    let dft = dft.and_then(|dft| if fits(&dft) { Ok(dft) } else { Err(Refusal::TooLarge(Limit::Table)) });
    let grammar =
        to_grammar(grammar, &dft.map_err(|refusal| report(subject, &refusal, method, problems)).ok()?);
    Some(Transducer { predictions: table::build(&grammar, &Sets::new(&grammar)), grammar })
}

/// Reports each cycle of rules that has something left to do after it recurs.
fn report_stack_use(Subject { grammar, origins, sets, .. }: Subject, problems: &mut Problems) {
    let live = || grammar.rule_ids().filter(|&id| sets.live[id]).map(|id| (id, &grammar.rules[id]));
    let edges: Vec<_> =
        live().flat_map(|(_, rule)| rule.nonterminals().map(|inner| (rule.left, inner))).collect();
    let cycle = component_numbers(&components(grammar.nonterminals.len(), &edges));
    let mut is_reported = vec![false; cycle.len()];
    for (id, rule) in live() {
        let mut before_last = rule.body.iter().rev().skip(1).filter_map(|symbol| symbol.nonterminal());
        if before_last.any(|inner| cycle[inner] == cycle[rule.left])
            && !std::mem::replace(&mut is_reported[cycle[rule.left]], true)
        {
            let name = grammar.nonterminal_name(grammar.written(rule.left));
            problems
                .error(origins.rules[id].span, format!("{name} needs a stack, so the grammar is not finite"))
                .label(format!("this can come back to {name} with more still to do"))
                .help("recur only at the very end of a rule, or use `*`; or remove @Method");
        }
    }
}

/// Funcs and then outputs are numbered in one series. Outputs that say the same are one act.
fn plain_acts(grammar: &Definition) -> impl Fn(Action) -> Act {
    let mut first = HashMap::new();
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

fn plain_action(grammar: &Definition, number: u32) -> Action {
    number
        .checked_sub(grammar.funcs.len() as u32)
        .map_or(Action::Call(FuncId(number)), |output| Action::Output(OutputId(output)))
}

/// A state is a point of the code, and whether the end of input has been read.
fn to_nft(Subject { grammar, table, sets, .. }: Subject) -> Option<Nft> {
    let (program, rules, act) = (Program::new(grammar, table), grammar.rules_by_left(), plain_acts(grammar));
    let (mut paths, mut nft) = (Paths::new(&program), Nft::new(grammar.limits.clone()));
    let mut states: HashMap<(Point, bool), usize> = HashMap::from([((paths.start(), false), Nft::START)]);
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
fn to_grammar(grammar: &Definition, dft: &Dft) -> Definition {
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
    Definition { start: NonterminalId(0), nonterminals, rules, registers: dft.registers, ..grammar.clone() }
}

fn report(subject: Subject, refusal: &Refusal, method: Span, problems: &mut Problems) {
    let Subject { grammar, samples, .. } = subject;
    let input = |symbols: &[u32]| {
        let word: Vec<_> = symbols.iter().take(SHOWN_TOKENS).copied().map(TerminalId).collect();
        shown(&samples.input(grammar, &word)) + if symbols.len() > word.len() { "..." } else { "" }
    };
    let act = |act| match act {
        Act::Plain(number) => grammar.action_text(plain_action(grammar, number)),
        Act::Push(stack, token) => format!("(token {} => {})", token + 1, grammar.stacks[stack as usize]),
    };
    if let &Refusal::TooLarge(limit) = refusal {
        let error = problems.limit(method, limit, &grammar.limits);
        error.help("without @Method, a grammar that is LL(1) needs no transducer");
    }
    Wording { noun: "grammar", input: &input, act: &act, place: &|act| place(subject, act) }
        .report(refusal, method, problems);
}

/// Where an act is first written.
fn place(Subject { grammar, origins, .. }: Subject, wanted: Act) -> Option<Span> {
    let (act, wanted) = (
        plain_acts(grammar),
        if let Act::Push(stack, _) = wanted { Act::Push(stack, Act::LAST_READ) } else { wanted },
    );
    origins.actions.iter().find(|&&(action, _)| act(action) == wanted).map(|&(_, span)| span)
}
