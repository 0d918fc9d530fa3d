//! The trees of an input under a grammar with conflicts.

use cfg5_gen::inspect::readings::{Node, Reading, Readings};
use cfg5_gex::internal::tables::{Definition, RuleId};
use serde_json::{Value, json};

use crate::offsets::Offsets;

pub fn describe(readings: &Readings, grammar: &Definition, input: &str) -> Value {
    match readings {
        Readings::Rejected(offset) => {
            json!({ "kind": "rejected", "index": Offsets::new(input).index(*offset) })
        }
        Readings::TooLarge => json!({ "kind": "tooLarge" }),
        Readings::One(only) => json!({ "kind": "one", "readings": [reading(only, grammar)] }),
        Readings::Two { readings: [one, other], next, is_ambiguous } => {
            let kind = match is_ambiguous {
                false => "lookahead",
                true if one.nodes == other.nodes => "sameTree",
                true => "ambiguous",
            };
            let next = grammar.terminal_name(*next);
            json!({ "kind": kind, "next": next, "readings": [reading(one, grammar), reading(other, grammar)] })
        }
    }
}

fn reading(Reading { text, choice, nodes }: &Reading, grammar: &Definition) -> Value {
    let node = |node: &Node| {
        json!({
            "label": node.label,
        "field": node.field,
        "nodeName": node.rule.and_then(|rule| grammar.names.node(rule)),
            "rule": node.rule.map(RuleId::index),
            "children": node.children,
            "isNext": node.is_next,
        })
    };
    json!({ "text": text, "choice": choice, "nodes": Value::from_iter(nodes.iter().map(node)) })
}
