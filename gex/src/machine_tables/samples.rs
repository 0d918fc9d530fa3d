//! A short text for each terminal, which a repair can offer as an edit.

use crate::tables::{Accept, Dfa, Tables, TerminalKind};

/// Empty for a terminal that no text is.
pub fn samples(Tables { grammar, scanner, .. }: &Tables) -> Vec<Vec<u8>> {
    let mut samples = vec![Vec::new(); grammar.terminals.len()];
    let bytes = telling_bytes(scanner);
    for (accept, text) in shortest_matches(scanner, Dfa::START, &bytes) {
        if let Accept::Token(terminal) = accept {
            samples[terminal] = text;
        }
    }
    for pattern in &scanner.patterns {
        let Accept::Token(terminal) = pattern.accept else { continue };
        // Under `@Contextual` a terminal need not win against all the others.
        if pattern.closing.is_none() && !(grammar.is_contextual && samples[terminal].is_empty()) {
            continue;
        }
        let Some((_, mut text)) =
            shortest_matches(scanner, pattern.start as usize, &bytes).into_iter().next()
        else {
            continue;
        };
        text.extend(pattern.closing.as_ref().map(|closing| closing.text(&text)).unwrap_or_default());
        samples[terminal] = text;
    }
    for (sample, terminal) in samples.iter_mut().zip(&grammar.terminals) {
        if let (TerminalKind::Literal(text), false) = (&terminal.kind, sample.is_empty()) {
            *sample = text.clone().into_bytes();
        }
    }
    samples
}

/// A byte of each class. Those that read best come first.
fn telling_bytes(scanner: &Dfa) -> Vec<u8> {
    let mut is_taken = [false; 256];
    let all = b"x0\"".iter().copied().chain(b'a'..=b'z').chain(b'!'..=b'~').chain(*b" \n").chain(0..=255);
    all.filter(|&byte| {
        !std::mem::replace(&mut is_taken[usize::from(scanner.classes[usize::from(byte)])], true)
    })
    .collect()
}

/// The shortest text from the state `start` for each thing that is accepted, the shortest first.
fn shortest_matches(scanner: &Dfa, start: usize, bytes: &[u8]) -> Vec<(Accept, Vec<u8>)> {
    // Each state with the index of the one before it, and the byte between.
    let mut reached = vec![(start, 0, 0)];
    let mut seen = rustc_hash::FxHashSet::from_iter([Dfa::DEAD, start]);
    let mut accepted = rustc_hash::FxHashSet::from_iter([Accept::Nothing]);
    let mut matches = Vec::new();
    let mut index = 0;
    while let Some(&(state, ..)) = reached.get(index) {
        if index > 0 && accepted.insert(scanner.accepts[state]) {
            let path = std::iter::successors(Some(index), |&later| Some(reached[later].1));
            let mut text = Vec::from_iter(path.take_while(|&step| step > 0).map(|step| reached[step].2));
            text.reverse();
            matches.push((scanner.accepts[state], text));
        }
        for &byte in bytes {
            let next = scanner.next(state, byte);
            reached.extend(seen.insert(next).then_some((next, index, byte)));
        }
        index += 1;
    }
    matches
}
