//! The fields of random rules, against every way to match the rule's expression with a word.

use std::collections::BTreeSet;

use cfg5_gex::internal::fields::{FieldTables, Multiplicity};
use cfg5_gex::{Grammar, Node};
use fastrand::Rng;

/// Each letter, the symbol that makes it, and the field that this is in unless another is written.
const SYMBOLS: [(char, &str, Option<&str>); 3] =
    [('a', "A", Some("A")), ('b', "<b>", Some("b")), ('c', "c", None)];
const WRITTEN: [&str; 3] = ["x", "y", "b"];

enum Expression {
    Symbol(usize, Option<&'static str>),
    Sequence(Box<Self>, Box<Self>),
    Choice(Box<Self>, Box<Self>),
    Quantified(Box<Self>, char),
}

use Expression::{Choice, Quantified, Sequence, Symbol};

/// For each letter so far: its field, and whether that is written.
type Labels = Vec<(Option<&'static str>, bool)>;

impl Expression {
    fn random(random: &mut Rng, depth: u32) -> Self {
        let inner = |random: &mut Rng| Box::new(Self::random(random, depth - 1));
        match if depth == 0 { 0 } else { random.u32(..9) } {
            0 => Symbol(random.usize(..SYMBOLS.len()), WRITTEN.get(random.usize(..5)).copied()),
            1..5 => Sequence(inner(random), inner(random)),
            5 | 6 => Choice(inner(random), inner(random)),
            _ => Quantified(inner(random), random.choice(['*', '+', '?']).unwrap()),
        }
    }

    fn text(&self) -> String {
        match self {
            Symbol(symbol, None) => SYMBOLS[*symbol].1.into(),
            Symbol(symbol, Some(field)) => format!("{}@{field}", SYMBOLS[*symbol].1),
            Sequence(one, other) => format!("{} {}", one.text(), other.text()),
            Choice(one, other) => format!("({} | {})", one.text(), other.text()),
            Quantified(inner, quantifier) => format!("({}){quantifier}", inner.text()),
        }
    }

    /// Every way to go on in `word` after `before`. Earlier alternatives and longer repetitions come first.
    fn matches(&self, word: &[char], before: &Labels) -> Vec<Labels> {
        let mut all = match self {
            &Symbol(symbol, field) if word.get(before.len()) == Some(&SYMBOLS[symbol].0) => {
                vec![[&before[..], &[(field.or(SYMBOLS[symbol].2), field.is_some())]].concat()]
            }
            Symbol(..) => Vec::new(),
            Sequence(one, other) => {
                one.matches(word, before).iter().flat_map(|labels| other.matches(word, labels)).collect()
            }
            Choice(one, other) => [one.matches(word, before), other.matches(word, before)].concat(),
            Quantified(inner, '?') => [inner.matches(word, before), vec![before.clone()]].concat(),
            Quantified(inner, '*') => inner.repetitions(word, before),
            Quantified(inner, _) => inner
                .matches(word, before)
                .iter()
                .flat_map(|labels| inner.repetitions(word, labels))
                .collect(),
        };
        let mut seen = BTreeSet::new();
        all.retain(|labels| seen.insert(labels.clone()));
        all
    }

    fn repetitions(&self, word: &[char], before: &Labels) -> Vec<Labels> {
        let longer = self.matches(word, before).into_iter().filter(|labels| labels.len() > before.len());
        longer.flat_map(|labels| self.repetitions(word, &labels)).chain([before.clone()]).collect()
    }

    /// A loop whose round can be empty has no one order of preference.
    fn has_idle_loop(&self) -> bool {
        match self {
            Symbol(..) => false,
            Sequence(one, other) | Choice(one, other) => one.has_idle_loop() || other.has_idle_loop(),
            Quantified(inner, quantifier) => {
                inner.has_idle_loop() || *quantifier != '?' && !inner.matches(&[], &Vec::new()).is_empty()
            }
        }
    }

    /// The fewest and the most children in `field`, where 2 stands for any more.
    fn counts(&self, field: &str) -> (usize, usize) {
        match self {
            Symbol(symbol, written) if written.or(SYMBOLS[*symbol].2) == Some(field) => (1, 1),
            Symbol(..) => (0, 0),
            Sequence(one, other) => {
                let (one, other) = (one.counts(field), other.counts(field));
                ((one.0 + other.0).min(2), (one.1 + other.1).min(2))
            }
            Choice(one, other) => {
                let (one, other) = (one.counts(field), other.counts(field));
                (one.0.min(other.0), one.1.max(other.1))
            }
            Quantified(inner, quantifier) => {
                let (fewest, most) = inner.counts(field);
                (
                    if *quantifier == '+' { fewest } else { 0 },
                    if *quantifier == '?' { most } else { 2 * most.min(1) },
                )
            }
        }
    }

    /// The field of each symbol, from left to right.
    fn fields(&self) -> Vec<&'static str> {
        match self {
            Symbol(symbol, written) => Vec::from_iter(written.or(SYMBOLS[*symbol].2)),
            Sequence(one, other) | Choice(one, other) => [one.fields(), other.fields()].concat(),
            Quantified(inner, _) => inner.fields(),
        }
    }
}

/// The binary grammar, unless `gen` refuses the expression.
fn compiled(expression: &Expression) -> Option<Vec<u8>> {
    let head = "@Method general\n@Unaddressed\n@Ignore \" \"\n@Lex A \"a\"";
    let text = format!("{head}\n<s> -> {}\n<b> -> b", expression.text());
    Some(cfg5_gen::compile_str("random.cfg5", &text).ok()?.to_binary())
}

fn check_fields(root: Node, expression: &Expression, word: &str) {
    let letters = Vec::from_iter(word.chars());
    let mut ways = expression.matches(&letters, &Vec::new());
    ways.retain(|labels| labels.len() == letters.len());
    if !expression.has_idle_loop() {
        ways.truncate(1);
    }
    let children = Vec::from_iter(root.children().filter(|child| !child.is_ignored()));
    let labels =
        Vec::from_iter(children.iter().map(|child| (child.field_name(), child.written_field().is_some())));
    assert!(ways.contains(&labels), "{word:?} with {}: {labels:?}, not {ways:?}", expression.text());
    for name in ["x", "y", "b", "A", "unknown"] {
        let expected = children.iter().filter(|child| child.field_name() == Some(name)).map(Node::span);
        assert_eq!(
            Vec::from_iter(root.fields(name).map(|child| child.span())),
            Vec::from_iter(expected.clone())
        );
        assert_eq!(root.field(name).map(|child| child.span()), expected.clone().next());
    }
}

#[test]
fn are_those_of_the_preferred_way_to_match_the_rule() {
    let (mut trees, mut searched, mut read_in_order) = (0, 0, 0);
    for seed in 0..600 {
        let expression = Expression::random(&mut Rng::with_seed(seed), 2 + seed as u32 % 3);
        let Some(binary) = compiled(&expression) else { continue };
        let grammar = Grammar::from_bytes(&binary).unwrap();
        for word in super::words("abc", 5) {
            let Ok(tree) = grammar.tree(&word) else { continue };
            check_fields(tree.root(), &expression, &word);
            let spaced = String::from_iter(word.chars().flat_map(|letter| [' ', letter]));
            check_fields(grammar.lossless_tree(&spaced).unwrap().root(), &expression, &word);
            trees += 1;
        }
        let flags = FieldTables::new(&cfg5_gex::internal::decode(&binary).unwrap().grammar).flags();
        *(if flags.contains(&("searches_fields", true)) { &mut searched } else { &mut read_in_order }) += 1;
    }
    assert!(trees > 3000 && searched > 50 && read_in_order > 200, "{trees} {searched} {read_in_order}");
}

#[test]
fn hold_one_or_at_most_one_or_a_list_as_the_rule_says() {
    let mut seen = Vec::new();
    for seed in 0..300 {
        let expression = Expression::random(&mut Rng::with_seed(seed), 3);
        let Some(binary) = compiled(&expression) else { continue };
        let grammar = cfg5_gex::internal::decode(&binary).unwrap().grammar;
        let (tables, mut names) = (FieldTables::new(&grammar), BTreeSet::new());
        let multiplicity = |name| match expression.counts(name) {
            (1, 1) => (name, Multiplicity::One),
            (0, 1) => (name, Multiplicity::AtMostOne),
            _ => (name, Multiplicity::List),
        };
        let expected = expression.fields().into_iter().filter(|&name| names.insert(name)).map(multiplicity);
        let fields = tables.fields_of(&grammar, grammar.rule_ids().next().unwrap());
        let found = fields.iter().map(|field| (&*tables.names()[field.field as usize], field.multiplicity));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{}", expression.text());
        seen.extend(fields.iter().map(|field| field.multiplicity));
    }
    for kind in [Multiplicity::One, Multiplicity::AtMostOne, Multiplicity::List] {
        assert!(seen.iter().filter(|&&other| other == kind).count() > 50, "{kind:?}");
    }
}

/// The last nested `+` has 2⁴⁰ uses, and a deterministic automaton for the other rule has 2³⁰ states.
#[test]
fn need_no_more_than_linear_tables_or_time() {
    let nested = format!("{}A@x{} , A@y", "(c ".repeat(40), ")+".repeat(40));
    let late = format!("(A@x | c)* A@x {} , A@y", "(A@x | c) ".repeat(30));
    let list = "(A@x ,)* A@y".into();
    let inputs =
        [format!("{}a,a", "c".repeat(40)), format!("{},a", "a".repeat(40)), "a,".repeat(200_000) + "a"];
    for ((method, body), input) in
        [("general", nested), ("general", late), ("lr", list)].into_iter().zip(inputs)
    {
        let text = format!("@Method {method}\n@Lex A \"a\"\n<s> -> {body}");
        let grammar = cfg5_gen::compile_str("large.cfg5", &text).unwrap().to_grammar();
        let tree = grammar.tree(&input).unwrap();
        let in_x = tree.root().children().filter(|child| child.field_name() == Some("x")).count();
        assert_eq!(in_x, input.matches('a').count() - 1, "{body}");
        assert_eq!(tree.root().field("y").unwrap().span().end, input.len(), "{body}");
    }
}
