//! Whether the scanner may have to back up arbitrarily far, which is what makes a longest match quadratic.

use cfg5_gex::internal::tables::{Accept, Dfa};

use super::links::Links;

/// The states that can be reached after any number of bytes without a match.
pub fn far_states(dfa: &Dfa, links: &Links) -> Vec<bool> {
    let failing = || (0..dfa.accepts.len()).filter(|&state| dfa.accepts[state] == Accept::Nothing);
    let onward = |state: usize| links.of(state).iter().filter(|&&next| dfa.accepts[next] == Accept::Nothing);
    let mut ways_in = vec![0u32; dfa.accepts.len()];
    failing().flat_map(onward).for_each(|&next| ways_in[next] += 1);
    // What is left when all states without a way in are taken away lies on a cycle, or after one.
    let mut pending = Vec::from_iter(failing().filter(|&state| ways_in[state] == 0));
    while let Some(state) = pending.pop() {
        for &next in onward(state) {
            ways_in[next] -= 1;
            pending.extend((ways_in[next] == 0).then_some(next));
        }
    }
    ways_in.into_iter().map(|count| count > 0).collect()
}

/// A run that fails without any match ends the parse, unless another pattern is tried alone at the same place.
pub fn backs_up(dfa: &Dfa) -> bool {
    let matches = (0..dfa.accepts.len()).filter(|&state| dfa.accepts[state] != Accept::Nothing);
    let contested = (0..=255).filter(|&byte| dfa.candidates(byte).nth(1).is_some()).flat_map(|byte| {
        dfa.candidates(byte).map(move |index| dfa.next(dfa.patterns[index].start as usize, byte))
    });
    let links = Links::onward(dfa);
    links
        .reached(matches.chain(contested))
        .into_iter()
        .zip(far_states(dfa, &links))
        .any(|(is_reached, is_far)| is_reached && is_far)
}
