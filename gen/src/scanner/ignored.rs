//! The second scanner, which splits the text between two tokens into the pieces that were ignored.

use cfg5_gex::internal::tables::{Accept, Tables};

use super::determinize::determinize;
use super::minimize::minimize;
use super::nfa::Nfa;

/// Gives `tables` that scanner and the names of its patterns.
pub fn add_scanner(tables: &mut Tables, nfa: &Nfa) {
    let ignored = (0..nfa.patterns.len()).filter(|&index| nfa.patterns[index].accept == Accept::Ignored);
    let (preamble, ordinary): (Vec<_>, Vec<_>) = ignored.partition(|&index| nfa.patterns[index].is_preamble);
    let mut starts = Vec::from_iter(ordinary.iter().map(|&index| vec![index]));
    starts.extend((!preamble.is_empty()).then(|| preamble.clone()));
    if starts.is_empty() {
        return;
    }
    // A pattern is larger alone than among the others only if an earlier one hides much of it.
    // Such a grammar still has its parser.
    let Some(automaton) = determinize(nfa, [], &starts) else { return };
    let name = |index: usize| nfa.patterns[index].lexeme.clone();
    tables.ignored_scanner = Some(minimize(&automaton, nfa));
    tables.ignored_names = ordinary.into_iter().map(name).collect();
    if let [only] = preamble[..] {
        tables.preamble_name = name(only);
    }
}
