//! The driver of the peers that recover from errors.
//!
//! `PROGRAM LANGUAGE FILE...` prints a line for each file: its number of errors, and a hash of the kinds of its
//! repaired tokens.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::{env, fs};

pub fn language() -> String {
    env::args().nth(1).expect("usage: LANGUAGE FILE...")
}

pub fn print<Kinds: Hash>(mut parse: impl FnMut(&str) -> (usize, Kinds)) {
    for file in env::args().skip(2) {
        let (errors, kinds) = parse(&fs::read_to_string(file).expect("FILE"));
        let mut hasher = DefaultHasher::new();
        kinds.hash(&mut hasher);
        println!("{errors} {}", hasher.finish());
    }
}
