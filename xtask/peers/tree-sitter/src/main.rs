//! Lua under tree-sitter, which always builds a tree. One parser serves every repetition.

#[path = "../../rust/src/lib.rs"]
mod driver;

use std::cell::RefCell;

use tree_sitter::Parser;

fn main() {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("a grammar for this tree-sitter");
    let parser = RefCell::new(parser);
    let parse = |text| parser.borrow_mut().parse(text, None).filter(|tree| !tree.root_node().has_error());
    driver::bench(parse, |_| 0);
}
