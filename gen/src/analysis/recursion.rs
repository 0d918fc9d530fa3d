//! Finds what would keep a top-down parser busy without reading: loops over something empty, and
//! left recursion among free rules. Once these pass, free rules alone always reach a token.

use std::collections::VecDeque;

use cfg5_gex::internal::tables::{
    Control, Definition, Limit, Limits, NonterminalId, RuleId, Shortest, Symbol,
};
use rustc_hash::FxHashMap;

use super::rewrite;
use super::sets::Sets;
use super::subject::Subject;
use crate::front_end::resolve::Origins;
use crate::support::diagnostics::Problems;
use crate::support::graphs::components;

/// How many rules of a cycle a message points at.
const SHOWN_RULES: usize = 6;

/// The rule by which one nonterminal can start with another.
type Corner = (RuleId, NonterminalId);

/// The loops over something empty.
pub fn check_loops(
    grammar: &Definition,
    origins: &Origins,
    sets: &Sets,
    problems: &mut Problems,
) -> Vec<NonterminalId> {
    let rules = grammar.rules_by_left();
    let consumed = Shortest::consumed(grammar, |_| true);
    let mut empty_loops = Vec::new();
    for &star in &origins.loops {
        let Some((_, operand)) = grammar.rules[rules[star][0]].body.split_last() else { continue };
        if consumed.of_all(operand) == Some(0) {
            let error =
                problems.error(origins.nonterminals[star], "this repeats something that can be empty");
            error.label("it could go round for ever without reading").help(match sets.empty(operand) {
                true => "make each round consume a terminal: `(a?)*` says no more than `a*`",
                false => "the end of input matches without consuming: move it out of the loop",
            });
            empty_loops.push(star);
        }
    }
    empty_loops
}

/// Returns which written nonterminals have been reported, since their conflicts would only repeat that.
pub fn check(subject: Subject, problems: &mut Problems) -> Vec<bool> {
    let Subject { grammar, origins, sets, .. } = subject;
    let mut reported = vec![false; grammar.nonterminals.len()];
    let mut is_empty_loop = reported.clone();
    for star in check_loops(grammar, origins, sets, problems) {
        (is_empty_loop[star], reported[grammar.written(star)]) = (true, true);
    }
    let by_free_rules = Shortest::consumed(grammar, |rule| rule.control == Control::Free);
    let mut corners: Vec<Vec<Corner>> = vec![Vec::new(); grammar.nonterminals.len()];
    for id in grammar.rule_ids().filter(|&id| sets.live[id] && grammar.rules[id].control == Control::Free) {
        let left = grammar.rules[id].left;
        let leading =
            by_free_rules.leading(&grammar.rules[id].body).iter().filter_map(|symbol| symbol.nonterminal());
        corners[left].extend(
            leading.filter(|&inner| !(inner == left && is_empty_loop[left])).map(|inner| (id, inner)),
        );
    }
    let edges: Vec<_> =
        corners.iter().flatten().map(|&(rule, inner)| (grammar.rules[rule].left, inner)).collect();
    let components = components(grammar.nonterminals.len(), &edges);
    for component in &components {
        for cycle in cycles(&corners, component) {
            report_cycle(subject, &cycle, problems);
            component.iter().for_each(|&symbol| reported[grammar.written(symbol)] = true);
        }
    }
    if !reported.contains(&true) {
        limit_expansions(&grammar.limits, origins, &corners, components.concat(), problems);
    }
    reported
}

/// Each direct left recursion in a component, or else its shortest cycle through its first nonterminal.
fn cycles(corners: &[Vec<Corner>], component: &[NonterminalId]) -> Vec<Vec<Corner>> {
    let direct = |&symbol: &NonterminalId| {
        corners[symbol].iter().find(|corner| corner.1 == symbol).map(|&corner| vec![corner])
    };
    let cycles: Vec<_> = component.iter().filter_map(direct).collect();
    let Some(&start) = component.iter().min().filter(|_| cycles.is_empty() && component.len() > 1) else {
        return cycles;
    };
    let mut came_by: FxHashMap<NonterminalId, (NonterminalId, RuleId)> = FxHashMap::default();
    let mut pending = VecDeque::from([start]);
    while let Some(from) = pending.pop_front().filter(|_| !came_by.contains_key(&start)) {
        for &(rule, to) in &corners[from] {
            came_by.entry(to).or_insert_with(|| {
                pending.push_back(to);
                (from, rule)
            });
        }
    }
    let (mut cycle, mut at) = (Vec::new(), start);
    while cycle.is_empty() || at != start {
        let (from, rule) = came_by[&at];
        cycle.push((rule, std::mem::replace(&mut at, from)));
    }
    cycle.reverse();
    vec![cycle]
}

fn report_cycle(subject: Subject, cycle: &[Corner], problems: &mut Problems) {
    let Subject { grammar, origins, sets, .. } = subject;
    let name = |symbol| grammar.nonterminal_name(grammar.written(symbol));
    let passes_the_end = cycle.iter().any(|&(rule, inner)| {
        !sets.shortest.leading(&grammar.rules[rule].body).contains(&Symbol::Nonterminal(inner))
    });
    let first = name(grammar.rules[cycle[0].0].left);
    let mut written =
        cycle.iter().filter(|&&(_, inner)| grammar.nonterminals[inner].owner.is_none()).take(SHOWN_RULES);
    let Some(&(rule, inner)) = written.next() else { return };
    let label =
        |rule: RuleId, inner| format!("{} can start with {}", name(grammar.rules[rule].left), name(inner));
    let (message, help) = match passes_the_end {
        true => (
            format!("{first} can recur at the end of input"),
            "the end of input matches without consuming: let nothing recur after it".into(),
        ),
        false => (
            format!("{first} is left-recursive"),
            match rewrite::as_loop(
                subject,
                &Vec::from_iter(cycle.iter().map(|corner| grammar.rules[corner.0].left)),
            ) {
                Some(rule) => format!("a predictive parser needs a loop instead: `{rule}`"),
                None => {
                    "a predictive parser needs a loop instead: `<A> -> <A> x | y` is `<A> -> y x*`".into()
                }
            },
        ),
    };
    let error = problems.error(origins.rules[rule].span, message).label(label(rule, inner)).help(help);
    for &(rule, inner) in written {
        error.also(origins.rules[rule].span, label(rule, inner));
    }
}

/// Empty rules can double their work at each level. `order` has each nonterminal after its corners.
fn limit_expansions(
    limits: &Limits,
    origins: &Origins,
    corners: &[Vec<Corner>],
    order: Vec<NonterminalId>,
    problems: &mut Problems,
) {
    let mut expansions = vec![0u64; corners.len()];
    for symbol in order {
        let by_rule = corners[symbol].chunk_by(|one, other| one.0 == other.0);
        expansions[symbol] =
            1 + by_rule.map(|rule| rule.iter().map(|corner| expansions[corner.1]).sum()).max().unwrap_or(0);
        if expansions[symbol] > limits.get(Limit::Expansions) as u64 {
            problems.limit(origins.nonterminals[symbol], Limit::Expansions, limits);
            return;
        }
    }
}
