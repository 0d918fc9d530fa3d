//! Adds ignored text to a recorded tree, where the library's lossless tree has it.

use cfg5_gex::internal::fields::Label;

use crate::tree::{Kind, Node, lexeme_index};

/// `recorded` has the nodes of `lossless` but for the ignored ones. Also returns the lexemes that those name.
pub fn add_ignored(recorded: &[Node], lossless: &cfg5_gex::Tree, last_step: u32) -> (Vec<Node>, Vec<String>) {
    let (mut nodes, mut lexemes) = (Vec::new(), Vec::new());
    let (mut next, mut ancestors) = (0, Vec::new());
    for (depth, found) in lossless.walk() {
        let Some(&like) = recorded.get(next).or(recorded.last()) else { break };
        let node = if found.is_ignored() {
            let lexeme = lexeme_index(&mut lexemes, found.name());
            Node { kind: Kind::Ignored(lexeme), label: Label::NONE, left: 0, order: 0, ..like }
        } else {
            next += 1;
            like
        };
        ancestors.truncate(depth);
        let (parent, span) = (ancestors.last().copied().unwrap_or(0), found.span());
        ancestors.push(nodes.len() as u32);
        nodes.push(Node {
            parent,
            level: depth as u32,
            start: span.start as u32,
            end: span.end as u32,
            ..node
        });
    }
    appear_with_what_follows(&mut nodes, last_step);
    (nodes, lexemes)
}

/// So each level still grows from the left, under any method.
fn appear_with_what_follows(nodes: &mut [Node], last_step: u32) {
    let mut earliest = last_step;
    for node in nodes.iter_mut().rev() {
        if node.is_ignored() {
            (node.step, node.applied_at) = (earliest, earliest);
        }
        earliest = earliest.min(node.step);
    }
}
