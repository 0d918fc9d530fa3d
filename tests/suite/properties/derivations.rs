//! Random grammars of each class, and derivation straight from the definitions.
//!
//! Nonterminals are capital letters, terminals small ones, and a sentential form is a string.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use cfg5_gex::Class;
use fastrand::Rng;

const NONTERMINALS: [char; 4] = ['S', 'A', 'B', 'C'];
const TRAP: char = 'X';
pub const TERMINALS: &str = "abc";

#[derive(Clone, PartialEq)]
enum Regulation {
    Free,
    /// A bare label in a matrix grammar.
    Member,
    /// The rules after this one, each with whether it is optional.
    Matrix(Vec<(usize, bool)>),
    Context(Vec<char>, Vec<char>),
    Program(Vec<usize>, Vec<usize>),
}

pub struct Rule {
    pub left: char,
    pub body: String,
    regulation: Regulation,
}

pub struct Grammar {
    pub rules: Vec<Rule>,
}

/// A form, and the rules that a program tries next; none means any.
pub type State = (String, Vec<usize>);

fn some<T: Copy>(random: &mut Rng, from: &[T], most: usize) -> Vec<T> {
    (0..random.usize(..=most)).map(|_| *random.choice(from).unwrap()).collect()
}

fn free(left: char, body: String) -> Rule {
    Rule { left, body, regulation: Regulation::Free }
}

/// Mostly a different terminal starts each rule, or few grammars would be free of conflicts.
fn any_rules(random: &mut Rng) -> Vec<Rule> {
    let symbol = |random: &mut Rng| match random.u8(..40) {
        0 => TRAP,
        1..8 => random.char('a'..='c'),
        _ => random.char('A'..='C'),
    };
    let mut rules = Vec::new();
    for left in NONTERMINALS {
        let mut starts = ["a", "b", "c", ""];
        random.shuffle(&mut starts);
        for start in &starts[..random.usize(1..=if left == 'S' { 2 } else { 3 })] {
            let length = if left == 'S' { random.usize(2..4) } else { random.usize(..5) / 2 };
            rules.push(free(left, start.chars().chain((0..length).map(|_| symbol(random))).collect()));
        }
    }
    rules
}

/// Lists side by side, which is where regulation has something to keep in step.
fn list_rules(random: &mut Rng) -> Vec<Rule> {
    let mut rules = vec![free('S', random.choice(["ABC", "AbBC", "ABcC", "aABC"]).unwrap().into())];
    for left in 'A'..='C' {
        let next = if random.u8(..4) == 0 { random.char(left..='C') } else { left };
        rules.push(free(left, format!("{}{next}", left.to_ascii_lowercase())));
        rules.push(free(
            left,
            random
                .choice(["", "", "", "c", "C"].into_iter().take(if left == 'A' { 5 } else { 3 }))
                .unwrap()
                .into(),
        ));
    }
    rules
}

impl Grammar {
    pub fn random(class: Class, random: &mut Rng) -> Self {
        let mut rules = if random.bool() { any_rules(random) } else { list_rules(random) };
        let labelled: Vec<_> =
            (0..rules.len()).filter(|_| class != Class::ContextFree && random.u8(..3) > 0).collect();
        for &index in &labelled {
            let is_first = index == labelled[0];
            rules[index].regulation = match class {
                Class::Matrix if !is_first && random.u8(..4) == 0 => Regulation::Member,
                Class::Matrix => Regulation::Matrix(
                    some(random, &labelled, 2).into_iter().map(|rule| (rule, random.bool())).collect(),
                ),
                Class::RandomContext => {
                    Regulation::Context(some(random, &NONTERMINALS[1..], 1), some(random, &NONTERMINALS, 1))
                }
                _ if is_first => {
                    Regulation::Program(vec![*random.choice(&labelled).unwrap()], some(random, &labelled, 2))
                }
                _ => Regulation::Program(some(random, &labelled, 2), some(random, &labelled, 2)),
            };
        }
        Self { rules }
    }

    fn rewrite(&self, form: &str, rule: usize) -> Option<String> {
        let Rule { left, body, .. } = &self.rules[rule];
        form.contains(*left).then(|| form.replacen(*left, body, 1))
    }

    /// Whether a program in `state` gets to try `rule`, after any number of failures.
    fn is_tried(&self, (form, next): &State, rule: usize) -> bool {
        let mut tried = BTreeSet::from_iter(next.iter().copied());
        for _ in &self.rules {
            for failed in tried.clone().into_iter().filter(|&tried| !form.contains(self.rules[tried].left)) {
                if let Regulation::Program(_, failure) = &self.rules[failed].regulation {
                    tried.extend(failure);
                }
            }
        }
        next.is_empty() || tried.contains(&rule)
    }

    /// The step that starts with `rule`, if it is possible: the rules that it applies, and where it leads.
    pub fn step(&self, state: &State, rule: usize) -> Option<(Vec<usize>, State)> {
        let (before, mut next) = (&state.0, state.1.clone());
        let (mut form, mut applied) = (self.rewrite(before, rule)?, vec![rule]);
        let is_allowed = match &self.rules[rule].regulation {
            Regulation::Free => before.chars().find(char::is_ascii_uppercase) == Some(self.rules[rule].left),
            Regulation::Member => false,
            Regulation::Matrix(rest) => {
                rest.iter().all(|&(rule, is_optional)| match self.rewrite(&form, rule) {
                    Some(rewritten) => {
                        form = rewritten;
                        applied.push(rule);
                        true
                    }
                    None => is_optional,
                })
            }
            Regulation::Context(permitting, forbidding) => {
                permitting.iter().all(|&symbol| before.contains(symbol)) && !before.contains(&forbidding[..])
            }
            Regulation::Program(success, _) => {
                next.clone_from(success);
                self.is_tried(state, rule)
            }
        };
        (is_allowed && !form.contains(TRAP)).then_some((applied, (form, next)))
    }

    /// The words of at most `length` letters that forms of at most `width` symbols lead to, and whether
    /// no wider form was left out.
    pub fn words(&self, length: usize, width: usize) -> (BTreeSet<String>, bool) {
        let mut pending = vec![(String::from("S"), Vec::new())];
        let (mut seen, mut words, mut is_complete) = (HashSet::new(), BTreeSet::new(), true);
        while let Some(state) = pending.pop() {
            let letters = state.0.chars().filter(char::is_ascii_lowercase).count();
            is_complete &= letters > length || state.0.len() <= width;
            if letters <= length && state.0.len() <= width && seen.insert(state.clone()) {
                words.extend((letters == state.0.len()).then(|| state.0.clone()));
                pending.extend((0..self.rules.len()).filter_map(|rule| Some(self.step(&state, rule)?.1)));
            }
        }
        (words, is_complete)
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let symbol =
            |&symbol: &char| if symbol.is_ascii_uppercase() { format!("<{symbol}>") } else { symbol.into() };
        let symbols = |symbols: &[char]| symbols.iter().map(symbol).collect::<Vec<_>>();
        let labels =
            |rules: &[usize]| rules.iter().map(|rule| format!("${rule}")).collect::<Vec<_>>().join(", ");
        writeln!(out, "@Trap <{TRAP}>")?;
        for (index, Rule { left, body, regulation }) in self.rules.iter().enumerate() {
            match regulation {
                Regulation::Free => Ok(()),
                Regulation::Member => write!(out, "${index}: "),
                Regulation::Matrix(rest) => {
                    let rest: String = rest
                        .iter()
                        .map(|&(rule, optional)| format!(", {rule}{}", if optional { "+" } else { "" }))
                        .collect();
                    write!(out, "${index}, {index}{rest}: ")
                }
                Regulation::Context(permitting, forbidding) => {
                    write!(
                        out,
                        "${index}, {} | {}: ",
                        symbols(permitting).join(", "),
                        symbols(forbidding).join(", ")
                    )
                }
                Regulation::Program(success, failure) => {
                    write!(out, "${index}, {} | {}: ", labels(success), labels(failure))
                }
            }?;
            writeln!(out, "<{left}> -> e {}", symbols(&body.chars().collect::<Vec<_>>()).join(" "))?;
        }
        Ok(())
    }
}
