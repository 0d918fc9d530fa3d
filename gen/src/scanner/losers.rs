//! Warns of the patterns that can never win.

use cfg5_gex::internal::tables::Accept;
use cfg5_gex::internal::text::quoted;

use super::determinize::{Automaton, determinize};
use super::minimize::minimize;
use super::nfa::Nfa;
use super::samples::Samples;
use crate::diagnostics::Problems;

pub fn warn(nfa: &Nfa, automaton: &Automaton, problems: &mut Problems) {
    let mut wins = vec![false; nfa.patterns.len()];
    automaton.winners.iter().flatten().for_each(|&winner| wins[winner] = true);
    for index in nfa.ordinary().filter(|&index| !wins[index]) {
        let loser = &nfa.patterns[index];
        let alone = determinize(nfa, [index], &[]).map(|alone| minimize(&alone, nfa));
        let text = alone.and_then(|alone| Samples::new(&alone).text(loser.state_accept()).map(str::to_owned));
        let Some((text, winner)) =
            text.and_then(|text| automaton.winner(&text).map(|winner| (text, &nfa.patterns[winner])))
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
                _ => "on a tie a literal wins, then the earlier @Lex: declare the narrower lexeme first",
            });
    }
}
