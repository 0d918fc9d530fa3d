//! All the errors of a rejected input, and the tree of that input once it is repaired.

mod errors;
mod nodes;

use cfg5_gex::{Error, ErrorKind};
use serde_json::{Value, json};

use crate::analysis::Parser;
use crate::offsets::Offsets;
use crate::record::RECORDED;
use crate::tree::{Node, Tree};

/// The last error that is listed says so if there are more.
const LISTED: usize = 100;

pub struct Recovery {
    /// `None` if it is too large to show.
    pub tree: Option<Tree>,
    /// What the page is told.
    pub summary: Value,
}

/// The parse up to the first error.
pub struct Rejected<'a> {
    pub error: &'a Error,
    pub nodes: &'a [Node],
    pub last_step: u32,
}

impl Recovery {
    /// `None` if the method cannot recover, or the fault is not the input's.
    pub fn new(
        parser: &Parser,
        (input, offsets): (&str, &Offsets),
        rejected: Rejected,
        shows_ignored: bool,
    ) -> Option<Self> {
        if !matches!(rejected.error.kind(), ErrorKind::Lexical | ErrorKind::Syntax | ErrorKind::Regulation) {
            return None;
        }
        let recovered = parser.grammar.recover_with(input, shows_ignored, LISTED);
        let (repaired, errors) = recovered.ok().filter(|(_, errors)| !errors.is_empty())?;
        let tree = repaired.walk().nth(RECORDED).is_none().then(|| {
            let (mut nodes, ignored_lexemes) = nodes::list(&repaired, parser, rejected.last_step);
            nodes::take_steps(&mut nodes, rejected.nodes, parser.is_lr);
            Tree::new(nodes, ignored_lexemes, parser.names(), input)
        });
        let errors = errors::describe_all(&errors, tree.as_ref(), input, offsets);
        let summary = json!({ "errors": errors, "treeSize": tree.as_ref().map(|tree| tree.size) });
        Some(Self { tree, summary })
    }
}
