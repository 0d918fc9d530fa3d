//! The LR method against the canonical LR(1) construction, written here as a textbook has it.

use std::collections::{BTreeMap, BTreeSet};

use cfg5_tests::in_parallel;
use fastrand::Rng;

use super::parses::Parses;

const TERMINALS: &str = "abcd";
const END: char = '$';

/// A rule, how much of it has been read, and a lookahead.
type Item = (usize, usize, char);
type State = BTreeSet<Item>;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Shift(usize),
    Reduce(usize),
    Refuse,
}

/// Capital letters are nonterminals. Rule 0 is the root.
struct Grammar {
    rules: Vec<(char, Vec<char>)>,
    /// Loosest first: the annotation, and its terminal.
    levels: Vec<(&'static str, char)>,
}

impl Grammar {
    /// Rules that share their middles are what needs more than LALR.
    fn random(random: &mut Rng) -> Self {
        let mut rules = vec![('R', vec!['S'])];
        for (left, count) in [('S', random.usize(2..6)), ('A', random.usize(1..3)), ('B', random.usize(1..3))]
        {
            let shapes = if left == 'S' {
                ["tNt", "tNt", "tNt", "tN", "StS", "tS", "N"]
            } else {
                ["c", "c", "c", "t", "", "Nt", "cN"]
            };
            for _ in 0..count {
                let shape = shapes[random.usize(..shapes.len())];
                let symbol = |symbol| match symbol {
                    't' => ['a', 'b', 'a', 'b', 'c', 'd'][random.usize(..6)],
                    'N' => random.char('A'..='B'),
                    other => other,
                };
                rules.push((left, shape.chars().map(symbol).collect()));
            }
        }
        let mut terminals: Vec<_> = TERMINALS.chars().collect();
        random.shuffle(&mut terminals);
        terminals.truncate([0, 0, 2, 4][random.usize(..4)]);
        let level = |terminal| (["Left", "Right", "NonAssoc"][random.usize(..3)], terminal);
        Self { rules, levels: terminals.into_iter().map(level).collect() }
    }

    fn text(&self) -> String {
        let symbol = |&symbol: &char| {
            if symbol.is_uppercase() { format!(" <{symbol}>") } else { format!(" {symbol}") }
        };
        let rule = |(left, body): &(char, Vec<char>)| {
            let body = if body.is_empty() { " e".into() } else { String::from_iter(body.iter().map(symbol)) };
            format!("<{left}> ->{body}\n")
        };
        let levels = self.levels.iter().map(|(annotation, terminal)| format!("@{annotation} {terminal}\n"));
        levels.chain(self.rules[1..].iter().map(rule)).chain(["@Method lr\n".into()]).collect()
    }

    /// The first letters of what `symbols` derive; the last symbol is a terminal.
    fn first(&self, symbols: Vec<char>) -> BTreeSet<char> {
        let (mut first, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![symbols]);
        while let Some(form) = pending.pop() {
            if !form[0].is_uppercase() {
                first.insert(form[0]);
            } else if form.len() < 8 && seen.insert(form.clone()) {
                let rules = self.rules.iter().filter(|rule| rule.0 == form[0]);
                pending.extend(rules.map(|rule| [&rule.1[..], &form[1..]].concat()));
            }
        }
        first
    }

    fn closure(&self, kernel: State) -> State {
        let (mut state, mut pending) = (State::new(), Vec::from_iter(kernel));
        while let Some(item @ (rule, dot, lookahead)) = pending.pop() {
            if let (true, Some((&next, rest))) = (state.insert(item), self.rules[rule].1[dot..].split_first())
            {
                for inner in (0..self.rules.len()).filter(|&inner| self.rules[inner].0 == next) {
                    pending.extend(
                        self.first([rest, &[lookahead]].concat()).into_iter().map(|first| (inner, 0, first)),
                    );
                }
            }
        }
        state
    }

    /// `None` if precedence leaves a conflict.
    fn table(&self) -> Option<Vec<BTreeMap<char, Action>>> {
        let (mut states, mut table) = (vec![self.closure(State::from([(0, 0, END)]))], Vec::new());
        let level = |terminal: char| self.levels.iter().position(|level| level.1 == terminal);
        while let Some(state) = states.get(table.len()).cloned() {
            let mut row = BTreeMap::new();
            for symbol in "abcdSAB".chars() {
                let moved =
                    state.iter().filter(|&&(rule, dot, _)| self.rules[rule].1.get(dot) == Some(&symbol));
                let next =
                    self.closure(moved.map(|&(rule, dot, lookahead)| (rule, dot + 1, lookahead)).collect());
                if !next.is_empty() {
                    states.extend((!states.contains(&next)).then(|| next.clone()));
                    row.insert(
                        symbol,
                        Action::Shift(states.iter().position(|known| *known == next).unwrap()),
                    );
                }
            }
            for &(rule, _, next) in state.iter().filter(|&&(rule, dot, _)| dot == self.rules[rule].1.len()) {
                let action = match row.get(&next) {
                    None => Action::Reduce(rule),
                    Some(Action::Reduce(_)) => return None,
                    Some(Action::Refuse) => Action::Refuse,
                    Some(&shift) => {
                        let own = level(*self.rules[rule].1.iter().rfind(|symbol| symbol.is_lowercase())?)?;
                        match (own.cmp(&level(next)?) as i8, self.levels[own].0) {
                            (1, _) | (0, "Left") => Action::Reduce(rule),
                            (-1, _) | (0, "Right") => shift,
                            _ => Action::Refuse,
                        }
                    }
                };
                row.insert(next, action);
            }
            table.push(row);
        }
        Some(table)
    }

    /// The right parse, or the offset of the error.
    fn parse(&self, table: &[BTreeMap<char, Action>], word: &str) -> Result<Vec<usize>, usize> {
        let (mut stack, mut at, mut parse) = (vec![0], 0, Vec::new());
        loop {
            match *table[stack[stack.len() - 1]].get(&word.chars().nth(at).unwrap_or(END)).ok_or(at)? {
                Action::Refuse => return Err(at),
                Action::Reduce(0) => return Ok(parse),
                Action::Shift(state) => {
                    stack.push(state);
                    at += 1;
                }
                Action::Reduce(rule) => {
                    stack.truncate(stack.len() - self.rules[rule].1.len());
                    let Action::Shift(state) = table[stack[stack.len() - 1]][&self.rules[rule].0] else {
                        panic!()
                    };
                    stack.push(state);
                    parse.push(rule - 1);
                }
            }
        }
    }

    /// Whether every nonterminal is used and derives something, which the textbook takes for granted.
    fn is_clean(&self) -> bool {
        let text = self.text().replace("@Method lr", "@Method general");
        cfg5_gen::compile_str("random.cfg5", &text).is_ok_and(|compiled| {
            compiled.warnings().to_string().matches("warning:").count()
                == usize::from(!self.levels.is_empty())
        })
    }
}

#[test]
fn has_the_conflicts_and_parses_of_canonical_lr1() {
    let words = super::words(TERMINALS, 5);
    let verdicts = in_parallel(&Vec::from_iter(0..6000), |&seed| {
        let grammar = Grammar::random(&mut Rng::with_seed(seed));
        let (text, table) = (grammar.text(), grammar.is_clean().then(|| grammar.table())?);
        let compiled = cfg5_gen::compile_str("random.cfg5", &text);
        assert_eq!(compiled.is_ok(), table.is_some(), "{text}");
        let (Ok(compiled), Some(table)) = (compiled, table) else { return Some(false) };
        let parser = compiled.to_grammar();
        for word in &words {
            let mut parses = Parses::default();
            let result =
                parser.parse(word, &mut parses).map(|()| parses.right).map_err(|error| error.offset());
            assert_eq!(result, grammar.parse(&table, word), "{word:?} with\n{text}");
        }
        Some(true)
    });
    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == Some(wanted)).count();
    assert!(
        count(true) > 500 && count(false) > 500,
        "{} with and {} without a conflict",
        count(false),
        count(true)
    );
}
