//! A function as a flat list of statements, which a template spells one by one.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::bytes::{ByteSet, ByteSets};
use super::graph::{Condition, Graph, NodeId, Number, Op, Subject, TreeOp};
use super::structure::{Tree, structure};

const FOR_TREES: [&str; 11] = [
    "token",
    "rule",
    "rule_of_token",
    "close",
    "begin_chain",
    "close_chain",
    "put_close",
    "put_close_chain",
    "take_marks",
    "marked_step",
    "marked_rewrites",
];

#[derive(Serialize)]
pub struct Function {
    /// What it parses or scans, for a comment.
    about: String,
    /// The kinds of its statements, which tell what variables it needs.
    ops: Vec<&'static str>,
    pub statements: Vec<Statement>,
    /// For a scanner: whether it is called from so many places that to inline it would slow the compiler.
    pub is_common: bool,
    /// For a contextual scanner: what the tables should try, as terminals and perhaps ignored text.
    pub among: Vec<u32>,
    /// For the shared runtime: where that starts among the lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    among_list: Option<usize>,
}

#[derive(Serialize)]
pub struct Statement {
    pub op: &'static str,
    /// Levels of nesting, from 0.
    indent: usize,
    /// How many of those are blocks, which a language with `goto` does without.
    blocks: usize,
    #[serde(flatten)]
    operands: Value,
}

impl Function {
    /// `None` if it would be too deep, or have more than `longest` statements.
    pub fn new(about: String, graph: &Graph, longest: usize, sets: &mut ByteSets) -> Option<Self> {
        // A function that is given up must leave no table behind.
        let mut writer = Writer {
            sets: sets.clone(),
            statements: Vec::new(),
            labels: FxHashMap::default(),
            label_count: 0,
            blocks: 0,
        };
        writer.trees(&structure(graph)?, 0);
        let statements = Some(writer.statements).filter(|statements| statements.len() <= longest)?;
        *sets = writer.sets;
        let mut ops: Vec<_> = statements.iter().map(|statement| statement.op).collect();
        ops.sort_unstable();
        ops.dedup();
        Some(Self { about, ops, statements, is_common: false, among: Vec::new(), among_list: None })
    }

    /// How many statements it has besides those for trees.
    pub fn length_without_trees(&self) -> usize {
        self.statements.iter().filter(|statement| !FOR_TREES.contains(&statement.op)).count()
    }

    /// `store` puts a list of terminals into the table of lists, and returns where it starts.
    pub fn number_terminals(&mut self, store: impl FnOnce(Vec<u32>) -> usize) {
        self.among_list = Some(store(self.among.clone()));
    }

    /// The same for each statement that has a list of items.
    pub fn number_items(&mut self, mut store: impl FnMut(Vec<u32>) -> usize) {
        for Statement { operands, .. } in &mut self.statements {
            if let Some(items) = operands.get("items") {
                let items = serde_json::from_value(items.clone()).expect("items are numbers");
                operands["list"] = store(items).into();
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Jump {
    Break,
    Continue,
}

struct Writer {
    sets: ByteSets,
    statements: Vec<Statement>,
    /// The label that each jump to a node uses, and whether any has.
    labels: FxHashMap<(Jump, NodeId), (usize, bool)>,
    label_count: usize,
    blocks: usize,
}

impl Writer {
    fn add(&mut self, op: &'static str, indent: usize, operands: Value) {
        self.statements.push(Statement { op, indent, blocks: self.blocks, operands });
    }

    fn trees(&mut self, trees: &[Tree], indent: usize) {
        for tree in trees {
            match tree {
                Tree::Op(op) => {
                    let (name, operands) = self.op(op);
                    self.add(name, indent, operands);
                }
                Tree::Block(exit, body) => {
                    self.labelled(["block", "end_block"], None, Some(*exit), body, indent)
                }
                Tree::Loop(header, exit, body) => {
                    self.labelled(["loop", "end_loop"], Some(*header), *exit, body, indent)
                }
                Tree::Break(node) => self.jump("break", (Jump::Break, *node), indent),
                Tree::Continue(node) => self.jump("continue", (Jump::Continue, *node), indent),
                Tree::If { .. } => self.conditional(tree, indent),
                Tree::Switch(subject, arms, otherwise) => self.switch(*subject, arms, otherwise, indent),
            }
        }
    }

    fn labelled(
        &mut self,
        [open, close]: [&'static str; 2],
        header: Option<NodeId>,
        exit: Option<NodeId>,
        body: &[Tree],
        indent: usize,
    ) {
        self.label_count += 1;
        let (label, opening) = (self.label_count, self.statements.len());
        let keys = [header.map(|node| (Jump::Continue, node)), exit.map(|node| (Jump::Break, node))];
        self.labels.extend(keys.into_iter().flatten().map(|key| (key, (label, false))));
        self.add(open, indent, Value::Null);
        let around = self.blocks;
        self.blocks += usize::from(header.is_none());
        self.trees(body, indent + 1);
        self.blocks = around;
        let [is_continued, is_broken] = keys.map(|key| key.is_some_and(|key| self.labels[&key].1));
        let operands = json!({ "label": label, "continued": is_continued, "broken": is_broken });
        self.statements[opening].operands = operands.clone();
        self.add(close, indent, operands);
    }

    fn jump(&mut self, op: &'static str, key: (Jump, NodeId), indent: usize) {
        let (label, is_used) = self.labels.get_mut(&key).expect("a jump lies within its block or loop");
        *is_used = true;
        let operands = json!({ "label": label });
        self.add(op, indent, operands);
    }

    fn conditional(&mut self, tree: &Tree, indent: usize) {
        let (mut op, mut rest) = ("if", std::slice::from_ref(tree));
        while let [Tree::If { condition, negated, then, otherwise }] = rest {
            let mut operands = self.condition(condition);
            operands["negated"] = json!(negated);
            self.add(op, indent, operands);
            self.trees(then, indent + 1);
            (op, rest) = ("else_if", otherwise);
        }
        if !rest.is_empty() {
            self.add("else", indent, json!({}));
            self.trees(rest, indent + 1);
        }
        self.add("end_if", indent, json!({}));
    }

    fn switch(
        &mut self,
        subject: Subject,
        arms: &[(Vec<u32>, Vec<Tree>)],
        otherwise: &[Tree],
        indent: usize,
    ) {
        let subject = match subject {
            Subject::Terminal => "terminal",
            Subject::State => "state",
            Subject::Item => "item",
            Subject::Way => "way",
        };
        self.add("switch", indent, json!({ "subject": subject }));
        let arms = arms.iter().map(|(values, body)| ("case", &values[..], &body[..]));
        for (op, values, body) in arms.chain([("default", &[][..], otherwise)]) {
            self.add(op, indent + 1, json!({ "values": values, "subject": subject }));
            self.trees(body, indent + 2);
            let jumps = matches!(
                body.last(),
                Some(Tree::Break(_) | Tree::Continue(_) | Tree::Op(Op::Bail | Op::Done))
            );
            self.add("end_case", indent + 1, json!({ "falls": !jumps }));
        }
        self.add("end_switch", indent, json!({}));
    }

    fn condition(&mut self, condition: &Condition) -> Value {
        match condition {
            Condition::Byte(bytes) => json!({ "test": "byte", "bytes": self.sets.describe(*bytes) }),
            Condition::Terminal(terminal) => json!({ "test": "terminal", "terminal": terminal.0 }),
            Condition::NoToken => json!({ "test": "no_token" }),
            Condition::BuildsTree => json!({ "test": "tree" }),
            Condition::AtEnd => json!({ "test": "end" }),
            Condition::Literal(text, after) => {
                let after = (*after != ByteSet::default()).then(|| self.sets.describe(*after));
                json!({ "test": "literal", "text": text, "length": text.len(), "codes": text.as_bytes(), "bytes": after })
            }
            Condition::Counts(tests) => {
                let counts = tests.iter().map(|test| {
                    json!({ "nonterminal": test.nonterminal.0, "bound": test.bound, "reached": test.must_reach })
                });
                json!({ "test": "counts", "counts": counts.collect::<Vec<_>>() })
            }
        }
    }

    fn op(&mut self, op: &Op) -> (&'static str, Value) {
        let bare = |name| (name, json!({}));
        match *op {
            Op::Peek => bare("peek"),
            Op::SetState(state) => ("set_state", json!({ "state": state })),
            Op::Advance => bare("advance"),
            Op::Run { bytes, wide } => ("run", json!({ "run": self.sets.run(bytes, wide) })),
            Op::Wide => bare("wide"),
            Op::Restart => bare("restart"),
            Op::Accept(terminal) => ("accept", json!({ "terminal": terminal.0 })),
            Op::AcceptWord(terminal) => ("accept_word", json!({ "terminal": terminal.0 })),
            Op::Stop => bare("stop"),
            Op::UseTables => bare("use_tables"),
            Op::Take(terminal, length) => ("take", json!({ "terminal": terminal.0, "length": length })),
            Op::TakeByte => bare("take_byte"),
            Op::Tree(ref op) => tree_op(op),
            Op::Scan(scanner) => ("scan", json!({ "scanner": scanner })),
            Op::Push(stack) => ("push", json!({ "stack": stack })),
            Op::Call(func) => ("call", json!({ "func": func })),
            Op::Skip => bare("skip"),
            Op::NoSkip => bare("no_skip"),
            Op::Keep => bare("keep"),
            Op::PushKept(stack) => ("push_kept", json!({ "stack": stack })),
            Op::SetWay(way) => ("set_way", json!({ "way": way })),
            Op::Shift(edge) => ("shift", json!({ "edge": edge })),
            Op::Reduce(production) => ("reduce", json!({ "production": production })),
            Op::Goto(edge) => ("goto", json!({ "edge": edge })),
            Op::EndRound(left) => ("end_round", json!({ "left": left })),
            Op::Consume => bare("consume"),
            Op::Descend(parser) => ("descend", json!({ "parser": parser })),
            Op::Done => bare("done"),
            Op::Bail => bare("bail"),
            Op::Put(ref items) => ("put", json!({ "items": items })),
            Op::PopItem => bare("pop_item"),
            Op::Prepend(left, item) => ("prepend", json!({ "nonterminal": left.0, "item": item })),
            Op::Rename(left, item) => ("rename", json!({ "nonterminal": left.0, "item": item })),
            Op::Replace(left, ref items) => ("replace", json!({ "nonterminal": left.0, "items": items })),
            Op::CountIdle => bare("count_idle"),
            Op::Step(top, choice) => ("step", json!({ "nonterminal": top.0, "choice": choice })),
            Op::MarkedStep(top, choice) => ("marked_step", json!({ "nonterminal": top.0, "choice": choice })),
            Op::MarkedRewrites(rule) => ("marked_rewrites", json!({ "rule": rule })),
        }
    }
}

fn tree_op(op: &TreeOp) -> (&'static str, Value) {
    let operands = |number: &Number| match number {
        Number::Fixed(number) => json!({ "number": number, "by_terminal": false }),
        Number::Row(row) => json!({ "number": row, "by_terminal": true }),
        Number::ByTerminal(_) => unreachable!("the rows are stored before any statement is written"),
    };
    match op {
        TreeOp::Token => ("token", json!({})),
        TreeOp::Rule(number) => ("rule", operands(number)),
        TreeOp::RuleOfToken(number) => ("rule_of_token", operands(number)),
        TreeOp::Close => ("close", json!({})),
        TreeOp::BeginChain => ("begin_chain", json!({})),
        TreeOp::CloseChain => ("close_chain", json!({})),
        TreeOp::PutClose => ("put_close", json!({})),
        TreeOp::PutCloseChain => ("put_close_chain", json!({})),
        TreeOp::TakeMarks => ("take_marks", json!({})),
    }
}
