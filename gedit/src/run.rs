//! A parse, recorded once. The parser's state is not kept: replaying to a step is fast enough.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use cfg5_gex::internal::tables::{Definition, RuleId};
use cfg5_gex::{Error, Listener, Rule, Step, Stepper, Stop, Token};
use serde_json::{Value, json};

use crate::analysis::Parser;
use crate::http::Refusal;
use crate::offsets::Offsets;
use crate::output::Output;
use crate::tree::{Builder, Tree};

/// The most steps, and the most applied rules, that are recorded. The verdict is of the whole input.
const RECORDED: usize = 5_000_000;
/// How often to ask whether the page still waits.
const POLL_INTERVAL: usize = 1 << 14;

pub struct Action {
    pub step: usize,
    /// An index into the grammar's stacks if there is a token, and else into its funcs.
    pub target: usize,
    pub token: Option<Range<usize>>,
}

#[derive(Default)]
struct Record {
    step: usize,
    tree: Builder,
    /// The step that matched each token, and where the token ends.
    tokens: Vec<(u32, u32)>,
    actions: Vec<Action>,
    output: Output,
    /// The order of each application that the parse has not yet entered, with its step.
    applied: BTreeMap<(RuleId, u32), usize>,
    applications: u32,
    /// For each nonterminal still to be entered, how many applications there were when it entered the form.
    births: Vec<u32>,
}

pub struct Run {
    pub parser: Arc<Parser>,
    pub input: String,
    pub offsets: Offsets,
    /// For each step, the rule that it starts with, if any.
    pub rules: Vec<Option<RuleId>>,
    pub tokens: Vec<(u32, u32)>,
    pub actions: Vec<Action>,
    pub output: Output,
    pub tree: Tree,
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
        is_abandoned: &dyn Fn() -> bool,
    ) -> Result<Self, Refusal> {
        let (record, definition) = (RefCell::new(Record::default()), &parser.definition);
        let mut stepper = parser.grammar.stepper(&input).with_listener(Recorder(&record, definition));
        let (mut rules, mut is_cut) = (Vec::new(), false);
        let outcome = loop {
            if rules.len() % POLL_INTERVAL == 0 && is_abandoned() {
                return Err(Refusal::new(408, "stopped"));
            }
            let step = stepper.step();
            let mut record = record.borrow_mut();
            rules.push(match step {
                Ok(Step::Near(rule) | Step::Deep(rule)) => Some(rule.id()),
                _ => None,
            });
            record.step = rules.len();
            match step {
                Ok(Step::Accept) => break Ok(()),
                Err(error) => break Err(error),
                Ok(Step::Near(rule)) if rule.number().is_none() => {
                    let now = record.applications;
                    record.expand(definition, rule, now);
                }
                _ => {}
            }
            if rules.len().max(record.applications as usize) >= RECORDED {
                is_cut = true;
                break parser.grammar.parse(&input, &mut Watchdog(0, is_abandoned));
            }
        };
        let offsets = Offsets::new(&input);
        let verdict = outcome.err().map_or(Value::Null, |error| describe(&error, &offsets));
        let ambiguity =
            parser.grammar.ambiguity(&input).map_or(Value::Null, |warning| describe(&warning, &offsets));
        drop(stepper);
        let Record { tree, tokens, actions, output, .. } = record.into_inner();
        Ok(Self {
            parser,
            input,
            offsets,
            rules,
            tokens,
            actions,
            output,
            tree: tree.finish(),
            is_cut,
            verdict,
            ambiguity,
        })
    }

    pub fn summary(&self) -> Value {
        json!({ "steps": self.rules.len(), "isCut": self.is_cut, "error": self.verdict, "ambiguity": self.ambiguity, "treeSize": self.tree.size })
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

fn describe(error: &Error, offsets: &Offsets) -> Value {
    let report = error.report("input", false);
    let help = report.lines().next_back().and_then(|line| line.trim_start().strip_prefix("= "));
    let help = help.filter(|line| line.starts_with("help: "));
    json!({
        "message": error.message(),
        "place": error.position().to_string(),
        "index": offsets.index(error.offset()),
        "notes": Value::from_iter(error.notes().iter().map(String::as_str).chain(help)),
    })
}

impl Record {
    /// Replaces the leftmost nonterminal by those of `rule`.
    fn expand(&mut self, definition: &Definition, rule: Rule, birth: u32) {
        self.births.pop();
        self.births.extend(definition.rules[rule.id()].nonterminals().map(|_| birth));
    }

    fn act(&mut self, names: &[String], name: &str, token: Option<Range<usize>>) {
        let target = names.iter().position(|known| known == name).unwrap_or_default();
        self.actions.push(Action { step: self.step, target, token });
    }
}

struct Recorder<'a>(&'a RefCell<Record>, &'a Definition);

impl Listener for Recorder<'_> {
    const RULES: bool = true;

    fn token(&mut self, token: Token) -> Result<(), Stop> {
        let record = &mut *self.0.borrow_mut();
        record.tokens.push((record.step as u32, token.span().end as u32));
        record.tree.token(record.step, token);
        Ok(())
    }

    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        self.0.borrow_mut().act(&self.1.stacks, stack, Some(token.span()));
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        self.0.borrow_mut().act(&self.1.funcs, func, None);
        Ok(())
    }

    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        let record = &mut *self.0.borrow_mut();
        record.output.append(record.step, text);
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
        record.expand(self.1, rule, order);
        record.tree.enter(record.step, rule, offset, order, applied_at);
        Ok(())
    }

    fn exit(&mut self, _: Rule) -> Result<(), Stop> {
        self.0.borrow_mut().tree.exit();
        Ok(())
    }
}

/// Ends a parse that nobody waits for.
struct Watchdog<'a>(usize, &'a dyn Fn() -> bool);

impl Listener for Watchdog<'_> {
    const RULES: bool = true;

    fn apply(&mut self, _: Rule) -> Result<(), Stop> {
        self.0 += 1;
        if self.0.is_multiple_of(POLL_INTERVAL) && self.1() { Err("stopped".into()) } else { Ok(()) }
    }
}
