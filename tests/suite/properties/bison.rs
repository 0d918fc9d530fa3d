//! The LR method's precedence and yacc's defaults, against the tables that GNU bison reports.

mod imports;
mod parsers;
mod report;

use std::collections::VecDeque;

use cfg5_tests::{can_run, in_parallel};
use fastrand::Rng;

use self::report::Table;
use super::parses::Parses;

const GRAMMARS: u64 = 400;
/// For each grammar, shortest first.
const WORDS: usize = 1500;
const TERMINALS: &str = "abcdfg";

/// In a shape, `X` is the left side, `N` any nonterminal, `o` any operator, and `|` parts the rules.
const SHAPES: &[&str] = &[
    "XoX", "XoX", "XoX", "XoX", "oX", "oX", "Xo", "XoXoX", "XX", "oXo", "bX|bXcX", "NoN", "oN", "No", "N", "",
];

/// Capital letters are nonterminals.
struct Rule {
    left: char,
    body: String,
    level: Option<char>,
}

struct Grammar {
    rules: Vec<Rule>,
    /// Loosest first: the annotation, and its terminals. `z` is for `@prec` alone.
    levels: Vec<(&'static str, String)>,
}

impl Grammar {
    fn random(random: &mut Rng) -> Self {
        let mut operators = ['b', 'c', 'd', 'f', 'g'][..random.usize(2..6)].to_vec();
        let nonterminals = &['S', 'A', 'B'][..[1, 1, 2, 3][random.usize(..4)]];
        let mut ranked = [&operators[..], &['a', 'z']].concat();
        random.shuffle(&mut ranked);
        ranked.truncate(ranked.len() - [0, 0, 1, 2][random.usize(..4)]);
        let mut levels: Vec<(&str, String)> = Vec::new();
        for &terminal in &ranked {
            match levels.last_mut() {
                Some(level) if random.usize(..3) == 0 => level.1.push(terminal),
                _ => levels.push((["Left", "Right", "NonAssoc"][random.usize(..3)], terminal.into())),
            }
        }
        let mut rules = Vec::new();
        for (index, &left) in nonterminals.iter().enumerate() {
            // A chain down to `a` makes every nonterminal useful, so that bison keeps the rules' numbers.
            let mut bodies = vec![nonterminals.get(index + 1).unwrap_or(&'a').to_string()];
            for _ in 0..random.usize(1..=4 / nonterminals.len() + 1) {
                for shape in SHAPES[random.usize(..SHAPES.len())].split('|') {
                    let symbol = |symbol| match symbol {
                        'X' => left,
                        'N' => nonterminals[random.usize(..nonterminals.len())],
                        'o' => {
                            // Operators mostly differ, or few grammars would be free of conflicts.
                            operators.rotate_left(1);
                            operators[0]
                        }
                        other => other,
                    };
                    let body: String = shape.chars().map(symbol).collect();
                    if body != left.to_string() && !bodies.contains(&body) {
                        bodies.push(body);
                    }
                }
            }
            random.shuffle(&mut bodies);
            for body in bodies {
                let odds = if body.chars().any(char::is_lowercase) { 5 } else { 2 };
                let level = (random.usize(..odds) == 0).then(|| ranked[random.usize(..ranked.len())]);
                rules.push(Rule { left, body, level });
            }
        }
        Self { rules, levels }
    }

    fn cfg5(&self) -> String {
        let symbol =
            |symbol: char| if symbol.is_uppercase() { format!(" <{symbol}>") } else { format!(" {symbol}") };
        let mut text = String::from("@Method lr\n");
        for (annotation, terminals) in &self.levels {
            text += &format!("@{annotation}{}\n", String::from_iter(terminals.chars().map(symbol)));
        }
        for Rule { left, body, level } in &self.rules {
            let level = level.map_or(String::new(), |level| format!(" @prec({level})"));
            text += &format!("<{left}> -> e{}{level}\n", String::from_iter(body.chars().map(symbol)));
        }
        text
    }

    fn yacc(&self) -> String {
        let spaced = |symbols: &str| String::from_iter(symbols.chars().flat_map(|symbol| [' ', symbol]));
        let mut text = format!("%define lr.type canonical-lr\n%token{}\n", spaced(TERMINALS));
        for (annotation, terminals) in &self.levels {
            text += &format!("%{}{}\n", annotation.to_lowercase(), spaced(terminals));
        }
        text += "%%\n";
        for Rule { left, body, level } in &self.rules {
            let level = level.map_or(String::new(), |level| format!(" %prec {level}"));
            text += &format!("{left}:{}{level};\n", spaced(body));
        }
        text
    }
}

/// Whether precedence leaves a conflict, and how many words are accepted. `None` if cfg5 finds an endless loop.
fn compare(grammar: &Grammar) -> Option<(bool, usize)> {
    let text = grammar.cfg5() + "@Conflicts yacc\n";
    let compiled = match cfg5_gen::compile_str("random.cfg5", &text) {
        Ok(compiled) => compiled,
        Err(error) => {
            assert!(error.to_string().contains("without end"), "{error}\n{text}");
            return None;
        }
    };
    let table = Table::by_bison(&grammar.yacc());
    let has_conflict = cfg5_gen::compile_str("random.cfg5", &grammar.cfg5()).is_err();
    assert_eq!(has_conflict, table.has_conflict, "whether a conflict remains in\n{text}");

    let (parser, mut words, mut accepted) = (compiled.to_grammar(), VecDeque::from([String::new()]), 0);
    for _ in 0..WORDS {
        let Some(word) = words.pop_front() else { break };
        let mut parses = Parses::default();
        let result = parser.parse(&word, &mut parses).map(|()| parses.right).map_err(|error| error.offset());
        assert_eq!(Some(&result), table.parse(&word).as_ref(), "{word:?} with\n{text}");
        accepted += usize::from(result.is_ok());
        // Nothing after an error matters, and leaving it out lets the words grow long enough to nest.
        if result.is_ok() || result == Err(word.len()) {
            words.extend(TERMINALS.chars().map(|letter| format!("{word}{letter}")));
        }
    }
    Some((has_conflict, accepted))
}

#[test]
fn has_the_conflicts_and_parses_of_bison() {
    if !can_run("bison") {
        return;
    }
    let seeds = Vec::from_iter(0..GRAMMARS);
    let results = in_parallel(&seeds, |&seed| compare(&Grammar::random(&mut Rng::with_seed(seed))));
    for has_conflict in [false, true] {
        let alike = results.iter().flatten().filter(|result| result.0 == has_conflict);
        let (grammars, accepted) = (alike.clone().count(), alike.map(|result| result.1).sum::<usize>());
        assert!(
            grammars > 100 && accepted > 5000,
            "only {grammars} grammars and {accepted} accepted words where has_conflict is {has_conflict}"
        );
    }
}
