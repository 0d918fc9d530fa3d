//! A parse, recorded once. The parser's state is not kept: replaying to a step is fast enough.

use std::sync::{Arc, OnceLock};

use cfg5_gex::internal::tables::RuleId;
use cfg5_gex::{Error, Stepper};
use serde_json::{Value, json};

use crate::analysis::Parser;
use crate::offsets::Offsets;
use crate::output::Output;
use crate::record::{self, Action, Record};
use crate::recovery::{Recovery, Rejected};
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
    recovery: Option<Recovery>,
    /// Of the recorded tree, and of the repaired one.
    outlines: [OnceLock<Outline>; 2],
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
        // Nothing can stop a recovery, so none is begun on a parse that is known to be huge.
        let recovery = error.as_ref().filter(|_| !is_cut && !is_abandoned()).and_then(|error| {
            let rejected = Rejected { error, nodes: &tree.nodes, last_step: rules.len() as u32 - 1 };
            Recovery::new(&parser, (&input, &offsets), rejected, shows_ignored)
        });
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
            recovery,
            outlines: Default::default(),
            is_cut,
            verdict,
            ambiguity,
        })
    }

    pub fn summary(&self) -> Value {
        json!({
            "steps": self.rules.len(),
            "isCut": self.is_cut,
            "error": self.verdict,
            "ambiguity": self.ambiguity,
            "treeSize": self.tree.size,
            "recovery": self.recovery.as_ref().map(|recovery| &recovery.summary),
        })
    }

    /// The repaired tree, or else the recorded one.
    pub fn chosen_tree(&self, is_repaired: bool) -> Result<&Tree, Refusal> {
        if !is_repaired {
            return Ok(&self.tree);
        }
        let tree = self.recovery.as_ref().and_then(|recovery| recovery.tree.as_ref());
        tree.ok_or_else(|| Refusal::new(404, "this parse has no repaired tree"))
    }

    pub fn outline(&self, is_repaired: bool) -> Result<&Outline, Refusal> {
        let (tree, outline) = (self.chosen_tree(is_repaired)?, &self.outlines[usize::from(is_repaired)]);
        Ok(outline.get_or_init(|| Outline::new(&tree.nodes, &self.parser.definition)))
    }

    /// How many steps' nodes a tree shows at `step`. The repaired one does not grow, and is always whole.
    pub fn grown_at(&self, step: usize, is_repaired: bool) -> usize {
        if is_repaired { self.rules.len() } else { self.done_at(step) }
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
