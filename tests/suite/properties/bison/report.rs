//! The table that bison reports for a grammar, and a parser that follows it.

use std::collections::BTreeMap;
use std::process::Command;

use cfg5_tests::{Folder, run};

const END: &str = "$end";
/// More than any parse here takes, unless it never ends.
const STEPS: usize = 2_000;

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Refuse,
}

#[derive(Default)]
pub struct Table {
    /// The left side and the length of each.
    rules: Vec<(String, usize)>,
    rows: Vec<BTreeMap<String, Action>>,
    /// With one start symbol, the parser accepts on reaching this, whatever else it could do there.
    final_state: Option<usize>,
    pub has_conflict: bool,
}

impl Table {
    /// Each token's name is one letter.
    pub fn by_bison(source: &str) -> Self {
        let folder = Folder::default();
        folder.write("grammar.y", source);
        // Writing a parser would take most of bison's time.
        folder.write("empty.m4", "");
        let mut bison = Command::new("bison");
        bison.args(["-Wnone", "--report=state", "--skeleton=./empty.m4", "grammar.y"]);
        run(bison.current_dir(folder.path("")).env("LC_ALL", "C"), b"").expect_exit(0);

        let report = folder.read_text("grammar.output");
        let (before, grammar) = report.split_once("Grammar\n").unwrap();
        let (rules, states) = grammar.split_once("Terminals, with rules").unwrap();
        let mut table = Self { has_conflict: before.contains("conflicts:"), ..Self::default() };
        for line in rules.lines().filter(|line| !line.is_empty()) {
            table.add_rule(&Vec::from_iter(line.split_whitespace()));
        }
        for line in states.lines() {
            table.add_action(&Vec::from_iter(line.split_whitespace()));
        }
        table
    }

    fn add_rule(&mut self, words: &[&str]) {
        let left = words[1].strip_suffix(':').unwrap_or_else(|| &self.rules.last().unwrap().0);
        let length = words[2..].iter().filter(|word| !["%empty", "ε"].contains(word)).count();
        self.rules.push((left.into(), length));
    }

    fn add_action(&mut self, words: &[&str]) {
        let action = match words {
            ["State", _] => return self.rows.push(BTreeMap::new()),
            ["0", "$accept:", _, END, "." | "•"] => {
                self.final_state = Some(self.rows.len() - 1);
                return;
            }
            [_, .., "go", "to", "state", state] => Action::Go(state.parse().unwrap()),
            // An action that lost a conflict is in brackets, and so does not match.
            [_, "reduce", "using", "rule", rule, _] => Action::Reduce(rule.parse().unwrap()),
            [_, "accept"] => Action::Accept,
            [_, "error", "(nonassociative)"] => Action::Refuse,
            _ => return,
        };
        // The report gives an error before the reductions that it overrides.
        self.rows.last_mut().unwrap().entry(words[0].into()).or_insert(action);
    }

    /// The right parse, with the written rules numbered from 0, or the offset of the error.
    /// `None` if the parser never ends.
    pub fn parse(&self, word: &str) -> Option<Result<Vec<usize>, usize>> {
        let starts = self.rules.iter().take_while(|rule| rule.0 == "$accept").count();
        // Of several start symbols, the first has state 1.
        let mut stack = vec![usize::from(starts > 1)];
        let (mut at, mut parse) = (0, Vec::new());
        for _ in 0..STEPS {
            let row = &self.rows[stack[stack.len() - 1]];
            let next = word.get(at..=at).unwrap_or(END);
            match row.get(next).or(row.get("$default")).copied().unwrap_or(Action::Refuse) {
                Action::Refuse => return Some(Err(at)),
                Action::Accept => return Some(Ok(parse)),
                Action::Go(state) if Some(state) == self.final_state => return Some(Ok(parse)),
                Action::Go(state) => {
                    stack.push(state);
                    at += usize::from(next != END);
                }
                Action::Reduce(rule) => {
                    let (left, length) = &self.rules[rule];
                    stack.truncate(stack.len() - length);
                    let Action::Go(state) = self.rows[stack[stack.len() - 1]][left] else {
                        panic!("no goto")
                    };
                    stack.push(state);
                    parse.push(rule - starts);
                }
            }
        }
        None
    }
}
