//! Whether the scanner may have to back up arbitrarily far, which is what makes a longest match quadratic.

use cfg5_gex::internal::tables::{Accept, Dfa};

fn successors(dfa: &Dfa) -> Vec<Vec<usize>> {
    let class_count = dfa.class_count();
    let of_state = |state| {
        let row = (0..class_count).map(|class| dfa.transitions.get(state, class) as usize);
        let mut next = Vec::from_iter(row.filter(|&next| state != Dfa::DEAD && next != Dfa::DEAD));
        next.sort_unstable();
        next.dedup();
        next
    };
    (0..dfa.accepts.len()).map(of_state).collect()
}

/// The states that `from` leads to, itself included.
pub fn reached(dfa: &Dfa, from: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let (mut is_reached, class_count) = (vec![false; dfa.accepts.len()], dfa.class_count());
    let mut pending: Vec<_> = from.into_iter().collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state], true) {
            pending.extend((0..class_count).map(|class| dfa.transitions.get(state, class) as usize));
        }
    }
    is_reached
}

/// The states that can be reached after any number of bytes without a match.
pub fn far_states(dfa: &Dfa) -> Vec<bool> {
    let successors = successors(dfa);
    let failing = || (0..successors.len()).filter(|&state| dfa.accepts[state] == Accept::Nothing);
    let onward =
        |state: usize| successors[state].iter().filter(|&&next| dfa.accepts[next] == Accept::Nothing);
    let mut ways_in = vec![0u32; successors.len()];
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
    reached(dfa, matches.chain(contested))
        .into_iter()
        .zip(far_states(dfa))
        .any(|(is_reached, is_far)| is_reached && is_far)
}
