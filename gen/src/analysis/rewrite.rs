//! The author's own left-recursive rules, rewritten with `*`.

use cfg5_gex::internal::tables::{Control, NonterminalId, RuleId, Symbol};

use super::subject::Subject;

/// More would not be read.
const MOST_ALTERNATIVES: usize = 40;

/// The nonterminal that an alternative starts with, if any, and the text after that.
type Alternative = (Option<NonterminalId>, String);

/// One rule to take the place of the free rules of `cycle[0]`. Each nonterminal of the cycle starts with
/// the next. `None` if the recursion hides in a group, or behind an action or something empty.
pub fn as_loop(subject: Subject, cycle: &[NonterminalId]) -> Option<String> {
    let (&own, others) = cycle.split_first()?;
    let mut alternatives = written(subject, own)?;
    for &inner in others {
        let replacements = written(subject, inner)?;
        let replace = |(head, rest): Alternative| match head == Some(inner) {
            true => replacements
                .iter()
                .map(|(head, start)| (*head, format!("{start} {rest}").trim().into()))
                .collect(),
            false => vec![(head, rest)],
        };
        alternatives = alternatives.into_iter().flat_map(replace).collect();
        (alternatives.len() <= MOST_ALTERNATIVES).then_some(())?;
    }
    let (rounds, starts): (Vec<_>, Vec<_>) =
        alternatives.into_iter().partition(|(head, _)| *head == Some(own));
    let whole = |(head, rest): Alternative| {
        format!("{} {rest}", head.map_or(String::new(), |head| subject.grammar.nonterminal_name(head)))
            .trim()
            .to_owned()
    };
    let rounds: Vec<_> = rounds.into_iter().map(|(_, rest)| rest).filter(|rest| !rest.is_empty()).collect();
    let start = match &Vec::from_iter(starts.into_iter().map(whole))[..] {
        _ if rounds.is_empty() => return None,
        [] => return None,
        [only] if only == "e" || only == "ε" => String::new(),
        [only] => format!("{only} "),
        several => format!("({}) ", several.join(" | ")),
    };
    Some(format!("{} -> {start}({})*", subject.grammar.nonterminal_name(own), rounds.join(" | ")))
}

fn written(
    Subject { grammar, origins, sources, .. }: Subject,
    left: NonterminalId,
) -> Option<Vec<Alternative>> {
    grammar.nonterminals[left].owner.is_none().then_some(())?;
    let rules = grammar
        .rule_ids()
        .filter(|&id| grammar.rules[id].left == left && grammar.rules[id].control == Control::Free);
    let alternative = |id: RuleId| {
        let span = origins.rules[id].span;
        let text = &sources.get(span.file).text[span.range()];
        // On one line, a comment would swallow the rest.
        if text.rsplit_once('\n').is_some_and(|(above, _)| above.contains('#') || above.contains("//")) {
            return None;
        }
        let text = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        Some(match grammar.rules[id].body.first() {
            Some(&Symbol::Nonterminal(head)) => match text.strip_prefix(&grammar.nonterminal_name(head)) {
                Some(rest) => (Some(head), rest.trim().into()),
                None => (None, text),
            },
            _ => (None, text),
        })
    };
    rules.map(alternative).collect()
}
