//! Turns the library's repaired tree into nodes that the page can show.

use cfg5_gex::internal::fields::Label;

use crate::analysis::Parser;
use crate::tree::{Kind, Node, lexeme_index};

/// The nodes in pre-order, all as of `last_step`, and the ignored lexemes that they name.
pub fn list(repaired: &cfg5_gex::Tree, parser: &Parser, last_step: u32) -> (Vec<Node>, Vec<String>) {
    let (mut nodes, mut lexemes) = (Vec::new(), Vec::new());
    let (mut ancestors, mut rules) = (Vec::new(), 0);
    for (depth, found) in repaired.walk() {
        let kind = match found.rule() {
            Some(rule) => Kind::Rule(rule.id()),
            None if found.is_skipped() => Kind::Skipped,
            None if found.is_ignored() => Kind::Ignored(lexeme_index(&mut lexemes, found.name())),
            None if found.is_missing() => Kind::Missing(parser.terminal(found.name())),
            None => Kind::Token(parser.terminal(found.name())),
        };
        let is_rule = found.rule().is_some();
        rules += u32::from(is_rule);
        ancestors.truncate(depth);
        let (parent, span) = (ancestors.last().copied().unwrap_or(0), found.span());
        ancestors.push(nodes.len() as u32);
        nodes.push(Node {
            kind,
            label: Label::NONE,
            parent,
            level: depth as u32,
            x: 0,
            step: last_step,
            applied_at: last_step,
            left: if is_rule { rules } else { 0 },
            order: 0,
            start: span.start as u32,
            end: span.end as u32,
        });
    }
    (nodes, lexemes)
}

/// Gives each node the step that made it, for as long as the repaired parse goes the way of the recorded one.
pub fn take_steps(nodes: &mut [Node], recorded: &[Node], is_lr: bool) {
    let (own, theirs) = (as_made(nodes, is_lr), as_made(recorded, is_lr));
    for (own, theirs) in own.into_iter().zip(theirs) {
        let (node, like) = (&mut nodes[own], &recorded[theirs]);
        if node.kind != like.kind || node.rule().is_none() && node.span() != like.span() {
            break;
        }
        (node.step, node.applied_at, node.order) = (like.step, like.applied_at, like.order);
    }
}

/// The indices of the rules and tokens: in post-order under the LR method, and else in pre-order.
fn as_made(nodes: &[Node], is_lr: bool) -> Vec<usize> {
    let parsed = (0..nodes.len()).filter(|&index| nodes[index].is_parsed());
    if !is_lr {
        return parsed.collect();
    }
    let (mut made, mut open) = (Vec::new(), Vec::<usize>::new());
    for index in parsed {
        while let Some(closed) = open.pop_if(|open| nodes[*open].level >= nodes[index].level) {
            made.push(closed);
        }
        open.push(index);
    }
    made.extend(open.into_iter().rev());
    made
}
