//! Random yacc grammars with conflicts. The import does as bison's table does, or says that it may not.

use std::collections::VecDeque;

use cfg5_gen::inspect::foreign::import_yacc;
use cfg5_gex::{Listener, Stop};
use cfg5_tests::{can_run, in_parallel};
use fastrand::Rng;

use super::report::Table;

const GRAMMARS: u64 = 500;
/// For each grammar, shortest first.
const WORDS: usize = 300;
const TOKENS: [&str; 3] = ["a", "b", "c"];
const NONTERMINALS: [&str; 4] = ["S", "A", "B", "C"];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn random_declarations(random: &mut Rng) -> String {
    let mut text = format!("%token {}\n", TOKENS.join(" "));
    let mut ranked = ["a", "b", "c", "z"];
    random.shuffle(&mut ranked);
    for token in &ranked[..random.usize(..=ranked.len())] {
        text += &format!("{} {token}\n", pick(random, &["%left", "%right", "%nonassoc", "%precedence"]));
    }
    let rare = [
        "%no-default-prec\n",
        "%start S A\n",
        "%define lr.default-reduction consistent\n",
        pick(random, &["%define lr.type ielr\n", "%define lr.type canonical-lr\n"]),
    ];
    text.extend(rare.into_iter().filter(|_| random.usize(..7) == 0));
    text
}

/// Each alternative ends with an action, so that the nth action is that of bison's nth rule.
fn random_alternative(random: &mut Rng, mut symbols: Vec<&str>) -> String {
    while random.usize(..6) == 0 {
        symbols.insert(random.usize(..=symbols.len()), "{}");
    }
    if random.usize(..6) == 0 {
        symbols.extend(["%prec", pick(random, &["a", "b", "c", "z"])]);
    }
    symbols.join(" ") + " {}"
}

fn random_grammar(random: &mut Rng) -> String {
    let mut text = random_declarations(random) + "%%\n";
    let nonterminals = &NONTERMINALS[..random.usize(2..=4)];
    let symbols = [&TOKENS, &TOKENS, nonterminals].concat();
    for (index, left) in nonterminals.iter().enumerate() {
        // A chain makes every nonterminal useful, so that bison keeps the rules' numbers.
        let mut chain = vec![pick(random, &TOKENS)];
        chain.extend(nonterminals.get(index + 1));
        random.shuffle(&mut chain);
        let mut alternatives = vec![random_alternative(random, chain)];
        for _ in 0..random.usize(1..=3) {
            let mut body = Vec::from_iter((0..random.usize(..=3)).map(|_| pick(random, &symbols)));
            if random.usize(..25) == 0 {
                body.push("YYEOF");
            }
            alternatives.push(random_alternative(random, body));
        }
        random.shuffle(&mut alternatives);
        text += &format!("{left}: {};\n", alternatives.join(" | "));
    }
    text
}

/// The funcs that are called, each as its place among those declared.
struct Calls<'a> {
    funcs: &'a [&'a str],
    order: Vec<usize>,
}

impl Listener for Calls<'_> {
    fn call(&mut self, func: &str) -> Result<(), Stop> {
        self.order.push(self.funcs.iter().position(|&known| known == func).unwrap());
        Ok(())
    }
}

#[derive(PartialEq)]
enum Outcome {
    Alike { has_midrule: bool },
    Warned { differs: bool },
    Endless,
}

fn compare(source: &str) -> Outcome {
    let (text, warnings) = import_yacc(source.as_bytes());
    let (text, warnings) = (text.unwrap(), warnings.to_string());
    let compiled = match cfg5_gen::compile_str("random.cfg5", &text) {
        Ok(compiled) => compiled,
        Err(error) => {
            assert!(warnings.contains("without end"), "{source}\n{error}");
            return Outcome::Endless;
        }
    };
    let is_warned = warnings.contains("may accept different inputs");
    let (parser, table) = (compiled.to_grammar(), Table::by_bison(source));
    let funcs = text.lines().filter_map(|line| line.strip_prefix("@Func "));
    let funcs = Vec::from_iter(funcs.flat_map(str::split_whitespace));
    let mut words = VecDeque::from([String::new()]);
    for _ in 0..WORDS {
        let Some(word) = words.pop_front() else { break };
        let mut calls = Calls { funcs: &funcs, order: Vec::new() };
        let ours = parser.parse(&word, &mut calls).map(|()| calls.order).map_err(|error| error.offset());
        let theirs = table.parse(&word);
        // Nothing after an error matters, and leaving it out lets the words grow.
        if ours.is_ok() || ours == Err(word.len()) || theirs == Some(Err(word.len())) {
            words.extend(TOKENS.map(|token| format!("{word}{token}")));
        }
        let (ours, theirs) = (ours.ok(), theirs.and_then(Result::ok));
        if is_warned && ours != theirs {
            return Outcome::Warned { differs: true };
        }
        assert_eq!(ours, theirs, "{word:?} with\n{source}\n{text}");
    }
    if is_warned {
        return Outcome::Warned { differs: false };
    }
    Outcome::Alike { has_midrule: text.contains("<midrule_1>") }
}

#[test]
fn an_import_parses_as_bison_does_or_warns() {
    if !can_run("bison") {
        return;
    }
    let seeds = Vec::from_iter(0..GRAMMARS);
    let outcomes = in_parallel(&seeds, |&seed| compare(&random_grammar(&mut Rng::with_seed(seed))));
    let count = |wanted: Outcome| outcomes.iter().filter(|&outcome| *outcome == wanted).count();
    let alike = [false, true].map(|has_midrule| count(Outcome::Alike { has_midrule }));
    let [needless, needed] = [false, true].map(|differs| count(Outcome::Warned { differs }));
    let counts = format!("{alike:?} are alike; {needed} warnings are needed, and {needless} may not be");
    assert!(alike[0] > 50 && alike[1] > 50, "{counts}");
    // Warning of every grammar would be no answer.
    assert!(needed > 0 && needless < seeds.len() / 5, "{counts}");
}
