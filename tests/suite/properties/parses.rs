//! The parses that a parser reports, and whether they are those of a derivation.

use cfg5_gex::{Listener, Rule, Stop};

use super::derivations::Grammar;

/// Rule indices, from 0.
#[derive(Default)]
pub struct Parses {
    pub left: Vec<usize>,
    pub right: Vec<usize>,
    pub order: Vec<usize>,
}

fn add(parse: &mut Vec<usize>, rule: Rule) -> Result<(), Stop> {
    parse.push(rule.number().unwrap() as usize - 1);
    Ok(())
}

impl Listener for Parses {
    const RULES: bool = true;

    fn enter(&mut self, rule: Rule, _: usize) -> Result<(), Stop> {
        add(&mut self.left, rule)
    }

    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        add(&mut self.right, rule)
    }

    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        add(&mut self.order, rule)
    }
}

/// Checks that `order` is a derivation of `word`, and that the two parses are those of its tree.
pub fn replay(grammar: &Grammar, parses: &Parses, word: &str) {
    let (mut state, mut rest) = ((String::from("S"), Vec::new()), &parses.order[..]);
    while let Some(&rule) = rest.first() {
        let (applied, next) =
            grammar.step(&state, rule).unwrap_or_else(|| panic!("{word:?}: no step {rule} in\n{grammar}"));
        (state, rest) = (next, rest.strip_prefix(&applied[..]).unwrap());
    }
    assert_eq!(state.0, word, "{grammar}");

    let mut tree = String::from("S");
    for &rule in &parses.order {
        tree = tree.replacen(
            grammar.rules[rule].left,
            &format!(" ({rule} {} ){rule} ", grammar.rules[rule].body),
            1,
        );
    }
    let marks = |mark: char| {
        tree.split(' ').filter_map(|part| part.strip_prefix(mark)?.parse().ok()).collect::<Vec<usize>>()
    };
    assert_eq!((&parses.left, &parses.right), (&marks('('), &marks(')')), "{word:?} with\n{grammar}");
}
