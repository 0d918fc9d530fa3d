//! `gex (events|tree) GRAMMAR.bin FILE REPS` times one, and `gex race GRAMMAR.bin FILE TURNS` a check beside a tree.

#[path = "../trees.rs"]
mod trees;

use std::collections::HashMap;

use cfg5_gex::{Grammar, Listener, Rule, Stop, Tree};
use cfg5_peers::bench;

struct Counter(usize);

impl Listener for Counter {
    fn call(&mut self, _: &str) -> Result<(), Stop> {
        self.0 += 1;
        Ok(())
    }
}

fn count_nodes(tree: Tree) -> usize {
    let mut known = HashMap::new();
    let counts =
        |rule: &Rule| *known.entry(rule.number()).or_insert_with(|| rule.to_string().contains("$count"));
    tree.walk().filter_map(|(_, node)| node.rule()).filter(counts).count()
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let grammar = Grammar::from_bytes(&std::fs::read(&arguments[2]).expect("GRAMMAR")).expect("GRAMMAR");
    if arguments[1] == "tree" {
        return bench(|text| grammar.tree(text).ok(), count_nodes);
    }
    let parse = |text| {
        let mut counter = Counter(0);
        grammar.parse(text, &mut counter).ok().map(|()| counter.0)
    };
    if arguments[1] == "race" {
        let input = trees::input();
        let check = || grammar.check(input).expect("rejected");
        let mut check = trees::Plain::new("check", check, |()| parse(input).expect("rejected"));
        let mut tree = trees::Plain::new("tree", || grammar.tree(input).expect("rejected"), count_nodes);
        return trees::race(input, &mut [&mut check, &mut tree]);
    }
    bench(parse, |count| count);
}
