//! Trees of JSON. Each contestant counts the values, of which the name of a member is not one.

use std::hint::black_box;

use serde_json::Value;
use tree_peers::{Contestant, Plain};

mod parser {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[link(name = "json", kind = "static")]
unsafe extern "C" {
    fn build_and_drop_json(input: *const u8, length: usize) -> bool;
    fn count_json_values(input: *const u8, length: usize) -> usize;
}

/// simd-json unescapes strings in place, so each tape needs a fresh copy of the input.
struct Tape {
    input: &'static str,
    copy: Vec<u8>,
}

impl Contestant for Tape {
    fn name(&self) -> &'static str {
        "simd-json tape"
    }

    fn prepare(&mut self) {
        self.copy.clear();
        self.copy.extend_from_slice(self.input.as_bytes());
    }

    fn build_and_drop(&mut self) {
        black_box(simd_json::to_tape(&mut self.copy).expect("rejected"));
    }

    fn count(&mut self) -> usize {
        self.prepare();
        let nodes = simd_json::to_tape(&mut self.copy).expect("rejected").0;
        let names = |node: &simd_json::Node| match node {
            simd_json::Node::Object { len, .. } => *len,
            _ => 0,
        };
        nodes.len() - nodes.iter().map(names).sum::<usize>()
    }
}

fn count_serde_values(root: Value) -> usize {
    let mut waiting = vec![&root];
    let mut count = 0;
    while let Some(value) = waiting.pop() {
        count += 1;
        match value {
            Value::Array(items) => waiting.extend(items),
            Value::Object(members) => waiting.extend(members.values()),
            _ => {}
        }
    }
    count
}

fn main() {
    let input = tree_peers::input();
    let mut rust = Plain::new(
        "cfg5 Rust",
        || parser::GGEN::tree(input, &mut ()).expect("rejected"),
        |tree| tree.walk().filter(|(_, node)| node.name() == "value").count(),
    );
    let mut c = Plain::new(
        "cfg5 C",
        // SAFETY: The function only reads the bytes of the input.
        || assert!(unsafe { build_and_drop_json(input.as_ptr(), input.len()) }, "rejected"),
        // SAFETY: The same.
        |()| unsafe { count_json_values(input.as_ptr(), input.len()) },
    );
    let mut tape = Tape { input, copy: Vec::new() };
    let mut serde = Plain::new(
        "serde_json::Value",
        || serde_json::from_str(input).expect("rejected"),
        count_serde_values,
    );
    tree_peers::race(input, &mut [&mut rust, &mut c, &mut tape, &mut serde]);
}
