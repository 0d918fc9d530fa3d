//! Collects the nodes of a tree in pre-order.

use std::ops::Range;

use cfg5_gex::Rule;
use cfg5_gex::internal::fields::Label;
use cfg5_gex::internal::tables::TerminalId;

use crate::tree::{Kind, Node};

#[derive(Default)]
pub struct Builder {
    nodes: Vec<Node>,
    open: Vec<u32>,
    entered: u32,
    last_token_end: u32,
}

impl Builder {
    pub fn enter(&mut self, step: usize, rule: Rule, offset: usize, order: u32, applied_at: usize) {
        self.entered += 1;
        let node = self.child(Kind::Rule(rule.id()), step, offset..offset);
        self.open.push(self.nodes.len() as u32);
        self.nodes.push(Node { left: self.entered, order, applied_at: applied_at as u32, ..node });
    }

    pub fn token(&mut self, step: usize, terminal: TerminalId, span: Range<usize>) {
        self.last_token_end = span.end as u32;
        self.nodes.push(self.child(Kind::Token(terminal), step, span));
    }

    fn child(&self, kind: Kind, step: usize, span: Range<usize>) -> Node {
        Node {
            kind,
            label: Label::NONE,
            parent: self.open.last().copied().unwrap_or(0),
            level: self.open.len() as u32,
            x: 0,
            step: step as u32,
            applied_at: step as u32,
            left: 0,
            order: 0,
            start: span.start as u32,
            end: span.end as u32,
        }
    }

    pub fn exit(&mut self) {
        let Some(index) = self.open.pop() else { return };
        let node = &mut self.nodes[index as usize];
        node.end = self.last_token_end.max(node.start);
    }

    pub fn finish(mut self) -> Vec<Node> {
        while !self.open.is_empty() {
            self.exit();
        }
        self.nodes
    }
}
