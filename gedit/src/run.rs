//! A parse, recorded once. The parser's state is not kept: replaying to a step is fast enough.

use std::sync::{Arc, OnceLock};

use cfg5_gex::internal::tables::RuleId;
use cfg5_gex::{Error, Stepper};
use serde_json::{Value, json};

use crate::analysis::Parser;
use crate::offsets::Offsets;
use crate::output::Output;
use crate::record::{self, Action, Record};
use crate::refusal::Refusal;
use crate::tree::Tree;
use crate::tree_outline::Outline;

pub struct Run {
    pub parser: Arc<Parser>,
    pub input: String,
    pub offsets: Offsets,
    /// For each step, the rule that it expands first, if any.
    pub rules: Vec<Option<RuleId>>,
    pub tokens: Vec<(u32, u32)>,
    pub actions: Vec<Action>,
    pub output: Output,
    pub tree: Tree,
    outline: OnceLock<Outline>,
    is_cut: bool,
    /// Null if the input is accepted.
    verdict: Value,
    /// Null unless it has several trees.
    ambiguity: Value,
}

impl Run {
    pub fn record(
        parser: Arc<Parser>,
        input: String,
        shows_ignored: bool,
        is_abandoned: &dyn Fn() -> bool,
    ) -> Result<Self, Refusal> {
        let record = if parser.is_lr { record::lr::record } else { record::top_down::record };
        let Record { rules, tree, tokens, actions, output, is_cut, error, .. } =
            record(&parser, &input, is_abandoned)?;
        let offsets = Offsets::new(&input);
        let (mut nodes, mut ignored_lexemes) = (tree.finish(), Vec::new());
        if shows_ignored
            && !is_cut
            && let Ok(lossless) = parser.grammar.lossless_tree(&input)
        {
            (nodes, ignored_lexemes) = record::add_ignored(&nodes, &lossless, rules.len() as u32 - 1);
        }
        let tree = Tree::new(nodes, ignored_lexemes, parser.names(), &input);
        let verdict = error.map_or(Value::Null, |error| describe(&error, &offsets));
        let ambiguity =
            parser.grammar.ambiguity(&input).map_or(Value::Null, |warning| describe(&warning, &offsets));
        Ok(Self {
            parser,
            input,
            offsets,
            rules,
            tokens,
            actions,
            output,
            tree,
            outline: OnceLock::new(),
            is_cut,
            verdict,
            ambiguity,
        })
    }

    pub fn summary(&self) -> Value {
        json!({ "steps": self.rules.len(), "isCut": self.is_cut, "error": self.verdict, "ambiguity": self.ambiguity, "treeSize": self.tree.size })
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::new(&self.tree.nodes, &self.parser.definition))
    }

    /// The parser just before `step`.
    pub fn replay(&self, step: usize) -> Stepper<'_> {
        let mut stepper = self.parser.grammar.stepper(&self.input);
        (0..step).for_each(|_| drop(stepper.step()));
        stepper
    }

    /// How many steps have had their effect when `step` is shown. The last one shows the outcome.
    pub fn done_at(&self, step: usize) -> usize {
        if step >= self.rules.len() - 1 { self.rules.len() } else { step }
    }

    /// The step after the one that matched the token at an index of the page's text.
    pub fn step_at(&self, index: usize) -> usize {
        let token = self.tokens.partition_point(|&(_, end)| self.offsets.index(end as usize) <= index);
        self.tokens.get(token).map_or(self.rules.len() - 1, |&(step, _)| step as usize + 1)
    }
}

pub fn describe(error: &Error, offsets: &Offsets) -> Value {
    let help = error.help().map(|help| format!("help: {help}"));
    json!({
        "message": error.message(),
        "place": error.position().to_string(),
        "index": offsets.index(error.offset()),
        "notes": Value::from_iter(error.notes().iter().cloned().chain(help)),
    })
}
