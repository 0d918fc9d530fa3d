//! A grammar with several start symbols, against one grammar for each.

use cfg5_gex::{Grammar, Step};
use fastrand::Rng;

const NAMES: [&str; 3] = ["p", "q", "r"];

fn random_rules(random: &mut Rng, method: &str) -> String {
    let mut rules = String::new();
    for (index, name) in NAMES.iter().enumerate() {
        // A finite grammar has no recursion.
        let usable = if method == "finite" { &NAMES[index + 1..] } else { &NAMES[..] };
        let mut letters = ["a", "b", "c"];
        random.shuffle(&mut letters);
        for first in &letters[..random.usize(1..3)] {
            rules += &format!("<{name}> -> {first} => S");
            for _ in 0..random.usize(..3) {
                match random.choice(usable).filter(|_| random.bool()) {
                    Some(inner) => rules += &format!(" <{inner}>"),
                    None => rules += &format!(" {}", random.choice(letters).unwrap()),
                }
                rules += random.choice(["", "", "", "?", "*"]).unwrap();
            }
            rules += "\n";
        }
    }
    rules
}

fn compiled(method: &str, starts: &str, rules: &str) -> Option<Grammar> {
    let text = format!("@Method {method}\n@Stack S\n@Main {starts}\n{rules}");
    Some(Grammar::from_bytes(&cfg5_gen::compile_str("random.cfg5", &text).ok()?.to_binary()).unwrap())
}

/// What each way to parse makes of a word.
fn outcome(grammar: &Grammar, word: &str) -> String {
    let mut stepper = grammar.stepper(word);
    let is_accepted = loop {
        match stepper.step() {
            Ok(Step::Accept) => break true,
            Ok(_) => {}
            Err(_) => break false,
        }
    };
    let rules = |tree: cfg5_gex::Tree| Vec::from_iter(tree.walk().map(|(_, node)| node.rule()?.number()));
    format!(
        "{is_accepted} {:?} {:?} {:?} {}",
        grammar.check(word).map_err(|error| (error.offset(), error.expected().to_vec())),
        grammar.parse_reader(word.as_bytes(), &mut ()).map_err(|error| error.offset()),
        grammar.tree(word).map(rules).map_err(|error| error.offset()),
        grammar.ambiguity(word).is_some(),
    )
}

/// Returns how many words are accepted.
fn compare(method: &str, rules: &str, length: usize) -> usize {
    let Some(all) = compiled(method, "<p> <q> <r>", rules) else { return 0 };
    assert_eq!(Vec::from_iter(all.starts()), NAMES);
    let mut accepted = 0;
    for name in NAMES {
        let alone = compiled(method, &format!("<{name}>"), rules).unwrap();
        let chosen = all.starting_at(name).unwrap();
        for word in super::words("abc", length) {
            let expected = outcome(&alone, &word);
            assert_eq!(outcome(&chosen, &word), expected, "{word:?} from <{name}> by {method}:\n{rules}");
            accepted += usize::from(expected.starts_with("true"));
        }
    }
    accepted
}

#[test]
fn each_parses_as_it_does_alone() {
    for method in ["predictive", "lr", "general", "finite"] {
        let count = |seed| compare(method, &random_rules(&mut Rng::with_seed(seed), method), 4);
        let accepted: usize = (0..40).map(count).sum();
        assert!(accepted > 50, "{method}: {accepted}");
    }
}

#[test]
fn so_it_does_under_regulation() {
    let rules = "<p> -> <r> <r>\n<q> -> a <as> b <bs> c\n<r> -> c\n\
        $more, more, plant: <as> -> a <as>\n$plant: <bs> -> b <bs>\n\
        $stop, stop, close: <as> -> e\n$close: <bs> -> e\n";
    for method in ["predictive", "general"] {
        assert_eq!(compare(method, rules, 5), 4, "{method}");
    }
}
