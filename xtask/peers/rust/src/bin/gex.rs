//! `gex (events|tree) GRAMMAR.bin FILE REPS`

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
    bench(parse, |count| count);
}
