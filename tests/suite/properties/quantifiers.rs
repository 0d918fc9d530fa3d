//! Groups, quantifiers and alternatives against the same expression as a regex.

use std::collections::BTreeSet;

use fastrand::Rng;
use regex::Regex;

const LETTERS: &str = "abcd";

fn expression(random: &mut Rng, depth: u32) -> String {
    let inner = |random: &mut Rng| expression(random, depth - 1);
    match if depth == 0 { 0 } else { random.u32(..8) } {
        0 => random.choice(LETTERS.as_bytes()).map(|&letter| char::from(letter)).unwrap().into(),
        1..4 => format!("{} {}", inner(random), inner(random)),
        4 | 5 => format!("({} | {})", inner(random), inner(random)),
        _ => format!("({}){}", inner(random), random.choice(["*", "+", "?"]).unwrap()),
    }
}

#[test]
fn mean_what_they_do_in_a_regex_and_expect_exactly_what_can_come() {
    let mut compared = 0;
    for seed in 0..500 {
        let body = expression(&mut Rng::with_seed(seed), 3);
        let Ok(compiled) = cfg5_gen::compile_str("random.cfg5", &format!("<S> -> {body}")) else { continue };
        let (grammar, regex) = (compiled.to_grammar(), Regex::new(&format!("(?x)^(?:{body})$")).unwrap());
        for word in super::words(LETTERS, 4) {
            let result = grammar.check(&word);
            assert_eq!(result.is_ok(), regex.is_match(&word), "{word:?} with {body}");
            let Err(error) = result else { continue };
            let before = &word[..error.offset()];
            let goes_on = |letter: &char| {
                grammar
                    .check(format!("{before}{letter}"))
                    .err()
                    .is_none_or(|later| later.offset() > before.len())
            };
            let mut expected: BTreeSet<_> =
                LETTERS.chars().filter(goes_on).map(|letter| format!("\"{letter}\"")).collect();
            expected.extend(regex.is_match(before).then(|| "end of input".into()));
            assert_eq!(
                BTreeSet::from_iter(error.expected().iter().cloned()),
                expected,
                "{word:?} with {body}"
            );
        }
        compared += 1;
    }
    assert!(compared > 200, "{compared} grammars");
}
