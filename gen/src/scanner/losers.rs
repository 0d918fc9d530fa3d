//! Warns of the patterns that can never win.

use cfg5_gex::internal::tables::{Accept, Dfa};
use cfg5_gex::internal::text::quoted;

use super::determinize::{Automaton, determinize};
use super::minimize::minimize;
use super::nfa::Nfa;
use super::samples::Samples;
use crate::support::diagnostics::Problems;
use crate::support::graphs;

pub fn warn(nfa: &Nfa, automaton: &Automaton, problems: &mut Problems) {
    let mut wins = vec![false; nfa.patterns.len()];
    let by_ascii = |state| (0..128).map(move |byte| automaton.next(state, byte));
    let is_reached_by_ascii = graphs::reached(automaton.winners.len(), [Dfa::START], by_ascii);
    for (&winner, is_ascii) in automaton.winners.iter().zip(is_reached_by_ascii) {
        // `(?i)select` is not meant to win on "ſelect" alone.
        if let Some(winner) = winner.filter(|&winner| is_ascii || !nfa.patterns[winner].is_ascii) {
            wins[winner] = true;
        }
    }
    for index in nfa.ordinary().filter(|&index| !wins[index]) {
        let loser = &nfa.patterns[index];
        let alone = determinize(nfa, [index], &[]).map(|alone| minimize(&alone, nfa));
        let text = alone.and_then(|alone| Samples::new(&alone).text(loser.state_accept()).map(str::to_owned));
        let Some((text, winner)) = text
            .and_then(|text| automaton.longest_match(&text).map(|(winner, _)| (text, &nfa.patterns[winner])))
        else {
            problems.warning(loser.span, format!("{} matches no text", loser.name));
            continue;
        };
        let winner_name = if winner.accept == Accept::Ignored { "an @Ignore pattern" } else { &winner.name };
        problems
            .warning(loser.span, format!("{} can never win: {winner_name} takes its text", loser.name))
            .also(winner.span, format!("this wins on {}", quoted(&text)))
            .help(match (winner.accept, loser.accept) {
                (Accept::Ignored, Accept::Ignored) => {
                    "the first @Ignore pattern that matches is used: put this one first"
                }
                (Accept::Ignored, _) => {
                    "@Ignore patterns are tried before any terminal: make that one narrower"
                }
                _ if winner.closing.is_some() => {
                    "the opening of a @Fence or @Nested lexeme is tried first: let this start with other text"
                }
                _ if winner.is_literal => {
                    "on a tie a literal wins: use either the literal or this lexeme, in every rule"
                }
                _ => "on a tie the earlier @Lex wins: declare the narrower lexeme first, or use one lexeme for both",
            });
    }
}
