//! The LR method's actions against the general method's, on random grammars with groups and quantifiers.

use std::fmt::Write;

use cfg5_gex::{Listener, Node, Rule, Stop, Token};
use cfg5_tests::in_parallel;
use fastrand::Rng;

/// How many in ten items have an action before them.
fn sequence(random: &mut Rng, depth: u32, early: u8) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(1..=3) {
        text += if random.u8(..10) < early { random.choice([" $f", " $g"]).unwrap() } else { "" };
        text += &match random.u32(..if depth == 0 { 8 } else { 12 }) {
            0..6 => format!(" {}{}", random.char('a'..='c'), random.choice(["", "", " => K"]).unwrap()),
            6 | 7 => format!(" <{}>", random.choice(["S", "A", "A", "B"]).unwrap()),
            8 => format!(" ({})", alternatives(random, depth - 1, early)),
            _ => format!(
                " ({}){}",
                alternatives(random, depth - 1, early),
                random.choice(["*", "*", "+", "?"]).unwrap()
            ),
        };
    }
    text + random.choice(["", "", " $f", " $g"]).unwrap()
}

fn alternatives(random: &mut Rng, depth: u32, early: u8) -> String {
    Vec::from_iter((0..random.usize(1..=2)).map(|_| sequence(random, depth, early))).join(" |")
}

/// Rules for `<S>` over `a`, `b` and `c`, with the stack `K` and the funcs `f` and `g`.
pub fn rules(random: &mut Rng, early: u8) -> String {
    let mut rule = |left, depth| {
        let empty = random.choice(["", "", "", " | e", " | $g"]).unwrap();
        format!("<{left}> ->{}{empty}\n", alternatives(random, depth, early))
    };
    rule("S", 2) + &rule("A", 1) + &rule("B", 0)
}

#[derive(Default)]
struct Log<const RULES: bool>(String);

impl<const RULES: bool> Listener for Log<RULES> {
    const RULES: bool = RULES;

    fn token(&mut self, token: Token) -> Result<(), Stop> {
        Ok(write!(self.0, "{} ", token.text())?)
    }

    fn push(&mut self, _: &str, token: Token) -> Result<(), Stop> {
        Ok(write!(self.0, "{} ", token.span().start)?)
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        Ok(write!(self.0, "${func} ")?)
    }

    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        Ok(write!(self.0, "({:?} at {offset} ", rule.number())?)
    }

    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        Ok(write!(self.0, ") ")?)
    }
}

fn events<const RULES: bool>(grammar: &cfg5_gex::Grammar, word: &str) -> Result<String, String> {
    let mut log = Log::<RULES>::default();
    grammar.parse(word, &mut log).map(|()| log.0).map_err(|error| error.to_string())
}

/// Each node with its depth, its span and its parent.
fn nodes(grammar: &cfg5_gex::Grammar, word: &str) -> Result<Vec<String>, String> {
    let tree = grammar.tree(word).map_err(|error| error.to_string())?;
    let describe = |(depth, node): (usize, Node)| {
        let parent = node.parent().map(|parent| (parent.name(), parent.span()));
        format!("{depth} {:?} {:?} in {parent:?}", node.rule().map(|rule| rule.number()), node.span())
    };
    Ok(tree.walk().map(describe).collect())
}

#[test]
fn events_and_errors_are_those_of_the_general_method() {
    let words = super::words("abc", 6);
    let accepted = in_parallel(&Vec::from_iter(0..2500), |&seed| {
        let text = format!("@Stack K\n@Func f g\n{}", rules(&mut Rng::with_seed(seed), seed as u8 % 4));
        let compile = |method| cfg5_gen::compile_str("random.cfg5", &format!("@Method {method}\n{text}"));
        let (lr, general) = (compile("lr").ok()?.to_grammar(), compile("general").unwrap().to_grammar());
        let is_accepted = |word: &&String| {
            let events_only = events::<false>(&lr, word);
            assert_eq!(events_only, events::<false>(&general, word), "{word:?} with\n{text}");
            if events_only.is_ok() {
                assert_eq!(
                    events::<true>(&lr, word),
                    events::<true>(&general, word),
                    "{word:?} with\n{text}"
                );
                // The general method builds its tree from the events, and the LR method from its moves.
                assert_eq!(nodes(&lr, word), nodes(&general, word), "{word:?} with\n{text}");
                let mut stepper = lr.stepper(word).with_listener(Log::<false>::default());
                while !matches!(stepper.step().unwrap(), cfg5_gex::Step::Accept) {}
                assert_eq!(Ok(&stepper.listener().0), events_only.as_ref(), "{word:?} with\n{text}");
            }
            events_only.is_ok()
        };
        Some(words.iter().filter(is_accepted).count())
    });
    let rich = accepted.iter().flatten().filter(|&&count| count > 5).count();
    assert!(rich > 150, "{rich} grammars");
}

#[test]
fn an_output_that_fails_refuses_the_tree() {
    let text = "@Method lr\n@Lex Name \"[a-z]\"\n@Stack K\n<S> -> Name => K = Name @same(pop(K))";
    let grammar = cfg5_gen::compile_str("same.cfg5", text).unwrap().to_grammar();
    assert_eq!(grammar.tree("a=a").unwrap().root().children().count(), 3);
    assert_eq!(nodes(&grammar, "a=b"), Err(grammar.check("a=b").unwrap_err().to_string()));
}
