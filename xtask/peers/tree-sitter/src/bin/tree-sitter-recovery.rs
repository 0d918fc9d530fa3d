//! Recovery under tree-sitter. An error is an ERROR or MISSING node that is within no ERROR node.

#[path = "../../../rust/src/outcomes.rs"]
mod outcomes;

use tree_sitter::{Node, Parser};

/// The repaired tokens are the leaves outside ERROR nodes and comments.
fn read(node: Node, errors: &mut usize, kinds: &mut Vec<u16>) {
    if node.is_error() {
        *errors += 1;
    } else if node.child_count() == 0 && !node.is_extra() {
        *errors += usize::from(node.has_error());
        kinds.push(node.kind_id());
    } else if node.has_error() || !node.is_extra() {
        let before = *errors;
        node.children(&mut node.walk()).for_each(|child| read(child, errors, kinds));
        // A MISSING token that the grammar hides, such as TOML's line end, shows only in its parent.
        *errors += usize::from(node.has_error() && *errors == before);
    }
}

fn main() {
    let language = match &*outcomes::language() {
        "lua" => tree_sitter_lua::LANGUAGE,
        "json" => tree_sitter_json::LANGUAGE,
        "toml" => tree_sitter_toml_ng::LANGUAGE,
        other => panic!("no grammar for {other}"),
    };
    let mut parser = Parser::new();
    parser.set_language(&language.into()).expect("a grammar for this tree-sitter");
    outcomes::print(|text| {
        let (mut errors, mut kinds) = (0, Vec::new());
        read(parser.parse(text, None).expect("a tree").root_node(), &mut errors, &mut kinds);
        (errors, kinds)
    });
}
