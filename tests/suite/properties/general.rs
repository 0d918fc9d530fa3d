//! The general method against naive derivation, and against the other methods.

use std::collections::HashMap;

use cfg5_gex::{Class, ErrorKind};
use cfg5_tests::in_parallel;
use fastrand::Rng;

use super::derivations::{Grammar, TERMINALS};
use super::parses::{Parses, replay};

const LENGTH: usize = 4;
const WIDTH: usize = 8;

fn general(grammar: &Grammar) -> Option<cfg5_gex::Grammar> {
    Some(cfg5_gen::compile_str("random.cfg5", &format!("@Method general\n{grammar}")).ok()?.to_grammar())
}

#[test]
fn accepts_just_the_derivable_words() {
    let inputs = super::words(TERMINALS, LENGTH);
    for class in [Class::ContextFree, Class::Matrix, Class::RandomContext, Class::Programmed] {
        let counts = in_parallel(&Vec::from_iter(0..400), |&seed| {
            let grammar = Grammar::random(class, &mut Rng::with_seed(seed));
            let (Some(parser), (derivable, is_complete)) = (general(&grammar), grammar.words(LENGTH, WIDTH))
            else {
                return 0;
            };
            // Where forms can grow without end, a search may spend its whole budget on a wrong word.
            let can_reject = is_complete || class == Class::ContextFree;
            for word in inputs.iter().filter(|&word| can_reject || derivable.contains(word)) {
                let mut parses = Parses::default();
                match parser.parse(word, &mut parses) {
                    Ok(()) => replay(&grammar, &parses, word),
                    Err(error) => assert!(
                        !derivable.contains(word) && error.kind() != ErrorKind::Limit,
                        "{word:?}: {error} with\n{grammar}"
                    ),
                }
                assert_eq!(parser.check(word).is_ok(), !parses.order.is_empty());
            }
            derivable.len()
        });
        assert!(counts.iter().sum::<usize>() > 1000, "{class}: {counts:?}");
    }
}

#[test]
fn gives_the_parses_and_errors_of_the_predictive_and_lr_methods() {
    let (inputs, mut compared) = (super::words(TERMINALS, LENGTH), 0);
    for seed in 0..400 {
        let grammar = Grammar::random(Class::ContextFree, &mut Rng::with_seed(seed));
        let Ok(compiled) = cfg5_gen::compile_str("random.cfg5", &grammar.to_string()) else { continue };
        let parsers = [compiled.to_grammar(), general(&grammar).unwrap()];
        for word in &inputs {
            let [one, other] = parsers.each_ref().map(|parser| {
                let mut parses = Parses::default();
                parser
                    .parse(word, &mut parses)
                    .map(|()| parses.order)
                    .map_err(|error| error.report("input", false))
            });
            assert_eq!(one, other, "{word:?} with\n{grammar}");
            assert!(parsers[1].ambiguity(word).is_none());
        }
        compared += 1;
    }
    assert!(compared > 100, "{compared} grammars");
}

/// How many trees, up to two, each nonterminal has for each part of `word`: a least fixed point.
fn count_trees(grammar: &Grammar, word: &str) -> usize {
    let mut trees = HashMap::<(char, usize, usize), usize>::new();
    loop {
        let mut next = HashMap::new();
        for (rule, start) in
            grammar.rules.iter().flat_map(|rule| (0..=word.len()).map(move |start| (rule, start)))
        {
            let mut ways = vec![(start, 1)];
            for symbol in rule.body.chars() {
                let count = |from: usize, to: usize| match symbol.is_ascii_lowercase() {
                    true => usize::from(word[from..to] == symbol.to_string()),
                    false => trees.get(&(symbol, from, to)).copied().unwrap_or(0),
                };
                let longer =
                    |&(from, so_far)| (from..=word.len()).map(move |to| (to, so_far * count(from, to)));
                ways = ways.iter().flat_map(longer).filter(|way| way.1 > 0).collect();
            }
            for (end, count) in ways {
                let total = next.entry((rule.left, start, end)).or_insert(0);
                *total = (*total + count).min(2);
            }
        }
        if std::mem::replace(&mut trees, next) == trees {
            return trees.get(&('S', 0, word.len())).copied().unwrap_or(0);
        }
    }
}

#[test]
fn warns_just_when_there_are_two_trees() {
    let inputs = super::words(TERMINALS, 3);
    let counts = in_parallel(&Vec::from_iter(0..400), |&seed| {
        let grammar = Grammar::random(Class::ContextFree, &mut Rng::with_seed(seed));
        let Some(parser) = general(&grammar) else { return 0 };
        let is_ambiguous = |word: &&String| {
            let found = (parser.check(word).is_ok(), parser.ambiguity(word).is_some());
            let trees = count_trees(&grammar, word);
            assert_eq!(found, (trees > 0, trees > 1), "{word:?} with\n{grammar}");
            trees > 1
        };
        inputs.iter().filter(is_ambiguous).count()
    });
    assert!(counts.iter().sum::<usize>() > 200, "{counts:?}");
}
