//! Trees of Lua. Each contestant counts the functions.

use full_moon::ast::{Ast, FunctionBody};
use full_moon::visitors::Visitor;
use tree_peers::Plain;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

struct Functions(usize);

impl Visitor for Functions {
    fn visit_function_body(&mut self, _: &FunctionBody) {
        self.0 += 1;
    }
}

fn count_in_full_moon(tree: Ast) -> usize {
    let mut functions = Functions(0);
    functions.visit_ast(&tree);
    functions.0
}

fn count_in_tree_sitter(tree: tree_sitter::Tree) -> usize {
    assert!(!tree.root_node().has_error(), "rejected");
    let mut cursor = tree.walk();
    let mut count = 0;
    loop {
        count += usize::from(cursor.node().kind() == "parameters");
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return count;
            }
        }
    }
}

fn count_in_ours(tree: parser::Tree) -> usize {
    tree.walk().filter(|(_, node)| node.name() == "body").count()
}

fn main() {
    let input = tree_peers::input();
    let mut ours =
        Plain::new("cfg5 Rust", || parser::GGEN::tree(input, &mut ()).expect("rejected"), count_in_ours);
    let mut lossless = Plain::new(
        "cfg5 Rust, lossless",
        || parser::GGEN::lossless_tree(input, &mut ()).expect("rejected"),
        count_in_ours,
    );
    let mut moon = Plain::new("full_moon", || full_moon::parse(input).expect("rejected"), count_in_full_moon);
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("a grammar for this tree-sitter");
    let mut sitter =
        Plain::new("tree-sitter", || parser.parse(input, None).expect("a tree"), count_in_tree_sitter);
    tree_peers::race(input, &mut [&mut ours, &mut lossless, &mut moon, &mut sitter]);
}
