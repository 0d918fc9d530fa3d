//! Seeded random grammars, held against references that share no code with the product.

mod automata;
mod bison;
mod conflicts;
mod contextual;
mod derivations;
mod emitted;
mod engine;
mod fields;
mod general;
mod large_lr;
mod lr;
mod parses;
mod quantifiers;
mod recovery;
mod scanner;
mod starts;
mod subjects;
mod transducers;
mod waiting;

/// Every word over `letters` of at most `length` of them.
fn words(letters: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut next = 0;
    while words[next].chars().count() < length {
        words.extend(letters.chars().map(|letter| format!("{}{letter}", words[next])).collect::<Vec<_>>());
        next += 1;
    }
    words
}
