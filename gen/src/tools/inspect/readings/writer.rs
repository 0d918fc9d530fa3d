//! A parse as people see it: a text and a tree.

use std::ops::Range;

use cfg5_gex::internal::tables::{Accept, Definition, RuleId, TerminalId};

use super::fork::Parse;
use super::machine::Move;
use crate::scanner::samples::Samples;
use crate::tools::inspect::{FieldFinder, NodeKind};

pub struct Reading {
    /// What it derives: the input, or its beginning with a short ending.
    pub text: String,
    /// What the parser does where it parts from the other reading, as in `shifts "+"`.
    pub choice: String,
    /// Each comes after its parent. The first only holds the root.
    pub nodes: Vec<Node>,
}

#[derive(Default, PartialEq, Eq)]
pub struct Node {
    pub label: String,
    pub rule: Option<RuleId>,
    /// The field that it is in, if the grammar writes one.
    pub field: Option<String>,
    pub children: Vec<usize>,
    /// Whether it is the token that is next where the readings part.
    pub is_next: bool,
}

pub struct Writer<'a> {
    pub grammar: &'a Definition,
    pub samples: Samples,
    pub fields: Option<FieldFinder>,
    pub input: &'a str,
    pub is_bottom_up: bool,
}

impl Writer<'_> {
    pub fn reading(&self, parse: &Parse, fork: Option<usize>) -> Reading {
        Reading {
            text: self.text(parse),
            choice: fork.map(|index| self.choice(parse.moves[index].0)).unwrap_or_default(),
            nodes: self.tree(parse, fork),
        }
    }

    fn excerpt(&self, span: Range<usize>) -> String {
        String::from_utf8_lossy(&self.input.as_bytes()[span]).into_owned()
    }

    fn text(&self, parse: &Parse) -> String {
        let mut end = 0;
        let mut ending = Vec::new();
        for (chosen, next) in &parse.moves {
            match (chosen, next) {
                (Move::Read(_), Some(token)) => end = token.span.end,
                (Move::Read(terminal), None) => ending.push(*terminal),
                _ => {}
            }
        }
        let ending = self.samples.input(self.grammar, &ending);
        let separator = if ending.is_empty() { "" } else { self.samples.separator() };
        format!("{}{separator}{ending}", self.excerpt(0..end))
    }

    fn choice(&self, chosen: Move) -> String {
        let grammar = self.grammar;
        let (rule, length) = match chosen {
            Move::Accept => return "accepts".into(),
            Move::Read(terminal) => return format!("shifts {}", grammar.terminal_name(terminal)),
            Move::Apply { rule, length, .. } => (&grammar.rules[rule], length),
        };
        let left = grammar.nonterminal_name(grammar.written(rule.left));
        match rule.number {
            Some(number) if self.is_bottom_up => format!("reduces to {left} by rule {number}"),
            Some(number) => format!("expands {left} by rule {number}"),
            None if self.is_bottom_up => format!("reduces to {left}"),
            None if length == 0 => format!("skips a part of {left}"),
            None => format!("enters a part of {left}"),
        }
    }

    /// Expansions are a leftmost derivation, and reductions a rightmost one in reverse.
    fn tree(&self, parse: &Parse, fork: Option<usize>) -> Vec<Node> {
        let grammar = self.grammar;
        let at_fork = fork.and_then(|index| parse.moves[index].1.as_ref());
        let mut derivation: Vec<_> = parse.moves.iter().filter(|step| step.0 != Move::Accept).collect();
        if self.is_bottom_up {
            derivation.reverse();
        }
        let (mut nodes, mut kinds) = (vec![Node::default()], Vec::new());
        // The parent of each symbol that is still to be derived.
        let mut parents = vec![0];
        for (chosen, next) in derivation {
            let parent = parents.pop().unwrap_or_default();
            let node = match *chosen {
                Move::Accept => continue,
                Move::Read(terminal) => Node {
                    label: self.token_text(terminal, next.as_ref().map(|token| token.span.clone())),
                    is_next: at_fork.is_some() && next.as_ref() == at_fork,
                    ..Node::default()
                },
                // A synthetic rule gets no node, so its children go to the written rule above it.
                Move::Apply { rule, length, .. } if grammar.rules[rule].number.is_none() => {
                    parents.resize(parents.len() + length, parent);
                    continue;
                }
                Move::Apply { rule, length, .. } => {
                    parents.resize(parents.len() + length, nodes.len());
                    let label = grammar.nonterminal_name(grammar.written(grammar.rules[rule].left));
                    Node { label, rule: Some(rule), ..Node::default() }
                }
            };
            let index = nodes.len();
            nodes[parent].children.push(index);
            nodes.push(node);
            match *chosen {
                Move::Read(terminal) => kinds.push(NodeKind::Token(terminal)),
                Move::Apply { rule, .. } => kinds.push(NodeKind::Rule(rule)),
                Move::Accept => {}
            }
        }
        if self.is_bottom_up {
            nodes.iter_mut().for_each(|node| node.children.reverse());
        }
        self.name_fields(&mut nodes, &kinds);
        nodes
    }

    /// `kinds` are those of the nodes after the first.
    fn name_fields(&self, nodes: &mut [Node], kinds: &[NodeKind]) {
        let Some(fields) = &self.fields else { return };
        let (mut in_pre_order, mut pending) = (Vec::new(), vec![(0, 0)]);
        while let Some((depth, index)) = pending.pop() {
            in_pre_order.extend((index > 0).then(|| (depth - 1, index)));
            pending.extend(nodes[index].children.iter().rev().map(|&child| (depth + 1, child)));
        }
        let labels = fields.labels(in_pre_order.iter().map(|&(depth, index)| (depth, kinds[index - 1])));
        for ((_, index), label) in in_pre_order.into_iter().zip(labels) {
            nodes[index].field = fields.written(label).map(String::from);
        }
    }

    fn token_text(&self, terminal: TerminalId, span: Option<Range<usize>>) -> String {
        match (span, self.samples.text(Accept::Token(terminal))) {
            (Some(span), _) if terminal != TerminalId::END => self.excerpt(span),
            (_, Some(sample)) => sample.into(),
            _ => self.grammar.terminal_name(terminal),
        }
    }
}
