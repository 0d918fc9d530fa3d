//! `gex-recovery GRAMMAR.bin (tree|recover) FILE REPS` times one of the two, and counts the errors.
//!
//! `gex-recovery GRAMMAR.bin once FILE` recovers from any bytes, and prints the seconds that this takes.

use std::time::Instant;
use std::{env, fs};

use cfg5_gex::Grammar;
use cfg5_peers::bench;

fn main() {
    let arguments: Vec<String> = env::args().collect();
    let grammar = Grammar::from_bytes(&fs::read(&arguments[1]).expect("GRAMMAR")).expect("GRAMMAR");
    match &*arguments[2] {
        "tree" => bench(|text| grammar.tree(text).ok(), |_| 0),
        "recover" => bench(|text| grammar.recover(text).ok(), |(_, errors)| errors.len()),
        _ => {
            let input = fs::read(&arguments[3]).expect("FILE");
            let start = Instant::now();
            if let Err(error) = grammar.recover(&input) {
                eprintln!("{error}");
                std::process::exit(1);
            }
            println!("{}", start.elapsed().as_secs_f64());
        }
    }
}
