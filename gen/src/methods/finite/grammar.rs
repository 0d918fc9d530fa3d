//! The transducer of a cfg5 grammar, or the reasons why there is none.

use cfg5_gex::internal::tables::{Class, Limit, TerminalId, Transducer};

use super::conversion::{plain_action, plain_acts, to_grammar, to_nft};
use super::determinize::{Dft, determinize};
use super::nft::{Act, Refusal};
use super::refusal::Wording;
use crate::analysis::Subject;
use crate::analysis::sets::Sets;
use crate::front_end::syntax::strings::shown;
use crate::methods::predictive::table;
use crate::support::diagnostics::Problems;
use crate::support::graphs::{component_numbers, components};
use crate::support::source::Span;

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
    let (mut dfts, mut rows) = (Vec::new(), 0);
    for start in grammar.starts() {
        let dft = to_nft(subject, start).ok_or(Refusal::TooLarge(Limit::Transducer)).and_then(determinize);
        let dft = dft.and_then(|dft: Dft| {
            rows += dft.transitions.len() + 1;
            let fits = rows.saturating_mul(grammar.terminals.len()) <= grammar.limits.get(Limit::Table);
            if fits { Ok(dft) } else { Err(Refusal::TooLarge(Limit::Table)) }
        });
        dfts.push(dft.map_err(|refusal| report(subject, &refusal, method, problems)).ok()?);
    }
    let grammar = to_grammar(grammar, &dfts);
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
