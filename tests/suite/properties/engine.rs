//! The predictive engine against naive derivation.

use cfg5_gex::Class;
use fastrand::Rng;

use super::derivations::{Grammar, TERMINALS};
use super::parses::{Parses, replay};

const LENGTH: usize = 5;
const WIDTH: usize = 8;

fn check(class: Class, seeds: u64) {
    let inputs = super::words(TERMINALS, LENGTH);
    let (mut without_warning, mut accepted, mut deep) = (0, 0, 0);
    for seed in 0..seeds {
        let grammar = Grammar::random(class, &mut Rng::with_seed(seed));
        let Ok(compiled) = cfg5_gen::compile_str("random.cfg5", &grammar.to_string()) else { continue };
        let may_miss = compiled.warnings().to_string().contains("does not accept");
        let has_runaway = compiled.warnings().to_string().contains("again and again");
        let (parser, (derivable, is_complete)) = (compiled.to_grammar(), grammar.words(LENGTH, WIDTH));
        // Each runaway takes its full limit of steps, so those grammars get fewer inputs.
        for word in inputs.iter().filter(|word| !has_runaway || word.len() < 2 || derivable.contains(*word)) {
            let mut parses = Parses::default();
            let result = parser.parse(word, &mut parses);
            assert_eq!(
                result.as_ref().err().map(|error| error.offset()),
                parser.check(word).err().map(|error| error.offset())
            );
            if result.is_ok() {
                assert!(
                    derivable.contains(word) || !is_complete,
                    "{word:?} is not derivable with\n{grammar}"
                );
                replay(&grammar, &parses, word);
                accepted += 1;
                deep += usize::from(parses.order != parses.left);
            } else {
                assert!(
                    may_miss || !derivable.contains(word),
                    "{word:?} is missed without a warning by\n{grammar}"
                );
            }
        }
        without_warning += usize::from(!may_miss && !derivable.is_empty());
    }
    let summary = format!(
        "{class}: {without_warning} grammars without a warning, {accepted} words, {deep} with deep steps"
    );
    println!("{summary}");
    assert!(
        without_warning >= 100 && accepted >= 500 && (deep >= 50 || class == Class::ContextFree),
        "{summary}"
    );
}

#[test]
fn context_free() {
    check(Class::ContextFree, 600);
}

#[test]
fn matrix() {
    check(Class::Matrix, 800);
}

#[test]
fn random_context() {
    check(Class::RandomContext, 800);
}

#[test]
fn programmed() {
    check(Class::Programmed, 800);
}
