//! What is kept of a parse as it runs.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use cfg5_gex::internal::tables::{Definition, RuleId};
use cfg5_gex::{Error, Listener, Rule, Stop, Token};

use super::nodes::Builder;
use crate::analysis::Parser;
use crate::output::Output;
use crate::refusal::Refusal;

/// The most steps, and the most applied rules, that are recorded. The verdict is of the whole input.
pub const RECORDED: usize = 5_000_000;
/// How often to ask whether the page still waits.
pub const POLL_INTERVAL: usize = 1 << 14;

pub struct Action {
    pub step: usize,
    /// An index into the grammar's stacks if there is a token, and else into its funcs.
    pub target: usize,
    pub token: Option<Range<usize>>,
}

#[derive(Default)]
pub struct Record {
    pub step: usize,
    /// For each step, the rule that it expands first, if any.
    pub rules: Vec<Option<RuleId>>,
    pub tree: Builder,
    /// The step that matched each token, and where the token ends.
    pub tokens: Vec<(u32, u32)>,
    pub actions: Vec<Action>,
    pub output: Output,
    pub is_cut: bool,
    pub error: Option<Error>,
    /// The order of each application that the parse has not yet entered, with its step.
    applied: BTreeMap<(RuleId, u32), usize>,
    pub applications: u32,
    /// For each nonterminal still to be entered, how many applications there were when it entered the form.
    births: Vec<u32>,
}

pub fn stopped() -> Refusal {
    Refusal::new(408, "stopped")
}

impl Record {
    pub fn end_step(&mut self, rule: Option<RuleId>) {
        self.rules.push(rule);
        self.step = self.rules.len();
    }

    /// Replaces the leftmost nonterminal by those of `rule`.
    pub fn expand(&mut self, definition: &Definition, rule: Rule, birth: u32) {
        self.births.pop();
        self.births.extend(definition.rules[rule.id()].nonterminals().map(|_| birth));
    }

    fn act(&mut self, names: &[String], name: &str, token: Option<Range<usize>>) {
        let target = names.iter().position(|known| known == name).unwrap_or_default();
        self.actions.push(Action { step: self.step, target, token });
    }
}

/// Hears the actions and the output, and with `TREE` also the tokens and rules.
pub struct Recorder<'a, const TREE: bool>(pub &'a RefCell<Record>, pub &'a Parser);

impl<const TREE: bool> Listener for Recorder<'_, TREE> {
    const RULES: bool = TREE;

    fn token(&mut self, token: Token) -> Result<(), Stop> {
        if TREE {
            let record = &mut *self.0.borrow_mut();
            record.tokens.push((record.step as u32, token.span().end as u32));
            record.tree.token(record.step, self.1.terminal(token.terminal()), token.span());
        }
        Ok(())
    }

    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        self.0.borrow_mut().act(&self.1.definition.stacks, stack, Some(token.span()));
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        self.0.borrow_mut().act(&self.1.definition.funcs, func, None);
        Ok(())
    }

    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        self.emit_bytes(text.as_bytes())
    }

    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let record = &mut *self.0.borrow_mut();
        record.output.append(record.step, bytes);
        Ok(())
    }

    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        let record = &mut *self.0.borrow_mut();
        record.applications += 1;
        record.applied.insert((rule.id(), record.applications), record.step);
        Ok(())
    }

    /// A rule rewrites the leftmost occurrence, and nodes are entered from the left. So this node's
    /// application is the first of its rule, since its birth, that no earlier node has claimed.
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        let record = &mut *self.0.borrow_mut();
        let birth = record.births.last().copied().unwrap_or(0);
        let found = record.applied.range((rule.id(), birth + 1)..=(rule.id(), u32::MAX)).next();
        let order = found.map_or(0, |(&(_, order), _)| order);
        let applied_at = record.applied.remove(&(rule.id(), order)).unwrap_or(record.step);
        record.expand(&self.1.definition, rule, order);
        record.tree.enter(record.step, rule, offset, order, applied_at);
        Ok(())
    }

    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        self.0.borrow_mut().tree.exit();
        Ok(())
    }
}
