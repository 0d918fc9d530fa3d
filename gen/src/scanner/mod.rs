//! Builds the LPM scanner as one minimal DFA.

pub mod backing;
mod closing;
mod determinize;
mod hidden;
pub mod ignored;
pub mod links;
mod losers;
mod minimize;
mod nfa;
pub mod samples;
mod traits;

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, Limit, TerminalKind};
use cfg5_gex::internal::text::quoted;

use self::determinize::determinize;
use self::minimize::minimize;
pub use self::nfa::Nfa;
use crate::front_end::resolve::Origins;
use crate::front_end::resolve::annotations::Lexeme;
use crate::front_end::resolve::names::Lexicon;
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

/// `None` if the scanner is too large.
pub fn build(
    grammar: &Definition,
    origins: &Origins,
    lexicon: &Lexicon,
    problems: &mut Problems,
) -> Option<(Dfa, Nfa)> {
    // Patterns are added in order of priority.
    let mut nfa = Nfa { is_bytes: grammar.is_bytes, limits: grammar.limits.clone(), ..Nfa::default() };
    for &(name, lexeme) in &lexicon.ignored {
        nfa.add_lexeme(lexeme, Accept::Ignored, name.map(|name| (name.value.as_str(), name.span)), problems);
    }
    for id in grammar.terminal_ids() {
        if let (TerminalKind::Literal(text), Some(span)) =
            (&grammar.terminals[id].kind, origins.terminals[id])
        {
            nfa.add_literal(text, Accept::Token(id), span, format!("the literal {}", quoted(text)));
        }
    }
    for &(id, lexeme) in &lexicon.tokens {
        let name = grammar.terminal_name(id);
        nfa.add_lexeme(
            lexeme,
            Accept::Token(id),
            origins.terminals[id].map(|span| (name.as_str(), span)),
            problems,
        );
    }
    let ignored = lexicon.ignored.iter().map(|ignored| ignored.1);
    for lexeme in ignored.chain(lexicon.tokens.iter().map(|token| token.1)) {
        if let Lexeme::Pattern(pattern) = lexeme {
            hidden::warn(pattern, &nfa, problems);
        }
    }
    // A contextual scanner never runs the patterns together.
    let together = Vec::from_iter(nfa.ordinary().filter(|_| !grammar.is_contextual));
    if let Some(keyword) = nfa.patterns.iter().find(|pattern| pattern.is_keyword && grammar.is_contextual) {
        nfa.add_word_character(keyword.span, problems);
    }
    let mut automaton = determinize(&nfa, together.clone(), &[]);
    if let Some(automaton) = automaton.as_ref().filter(|_| !grammar.is_contextual) {
        losers::warn(&nfa, automaton, problems);
    }
    let is_alone = grammar.is_contextual || nfa.patterns.iter().any(|pattern| pattern.closing.is_some());
    let preamble = Vec::from_iter((0..nfa.patterns.len()).filter(|&index| nfa.patterns[index].is_preamble));
    let mut further = Vec::from_iter(nfa.ordinary().filter(|_| is_alone).map(|index| vec![index]));
    further.extend((!preamble.is_empty()).then_some(preamble));
    if !further.is_empty() {
        automaton = automaton.and_then(|_| determinize(&nfa, together, &further));
    }
    let Some(automaton) = automaton else {
        let place = culprit(&nfa).unwrap_or(origins.nonterminals[grammar.start]);
        let error = problems.limit(place, Limit::Scanner, &grammar.limits);
        error.help("a large count such as `{30}`, above all after a `*`, multiplies the states");
        return None;
    };
    Some((minimize(&automaton, &nfa), nfa))
}

/// The scanner of just the patterns that `admit` takes, or `None` if it is too large.
pub fn subset(nfa: &Nfa, admit: impl Fn(Accept) -> bool) -> Option<Dfa> {
    let is_taken = |accept| accept != Accept::Nothing && admit(accept);
    let patterns = nfa.ordinary().filter(|&index| is_taken(nfa.patterns[index].accept));
    determinize(nfa, patterns, &[]).map(|automaton| minimize(&automaton, nfa))
}

/// The pattern that is too large alone, or else the largest, if there is any.
fn culprit(nfa: &Nfa) -> Option<Span> {
    const TRIED: usize = 8;
    let mut by_size: Vec<_> = (0..nfa.patterns.len()).collect();
    by_size.sort_by_key(|&index| std::cmp::Reverse(nfa.patterns[index].size));
    let alone = by_size.iter().take(TRIED).find(|&&index| determinize(nfa, [index], &[]).is_none());
    alone.or(by_size.first()).map(|&index| nfa.patterns[index].span)
}
