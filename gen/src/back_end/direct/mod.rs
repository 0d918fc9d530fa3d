//! The grammar as code: a scanner and a recursive parser, fused, in no particular language.
//!
//! Each point of the parser branches on the next byte, among only the tokens that can come there, and
//! scans a whole token only where the byte leaves a doubt (Yallop, Xie and Krishnaswami, "flap: A
//! Deterministic Parser with Fused Lexing", 2023).
//!
//! This code never reports an error. Whenever it cannot go on, because the input is wrong or merely
//! nests deeply, it *bails*: the table machine parses again from the start, and skips the actions
//! that have already run. So it may take any branch on a token that cannot come.

mod alike;
mod ascent;
mod ascii;
mod bracket_depth;
mod bytes;
mod context;
mod dispatch;
mod graph;
mod keywords;
mod moves;
mod parser;
mod plan;
mod rounds;
mod scanners;
mod statements;
mod structure;
mod tokens;
mod tree_ops;

use cfg5_gex::internal::tables::{Class, Limit, Tables};
use serde::Serialize;

use self::bytes::{ByteSets, Bytes, Run};
use self::graph::Op;
pub use self::keywords::Keywords;
use self::rounds::{Parsers, Round};
use self::statements::Function;
use self::tokens::Tokens;
use crate::scanner::Nfa;

/// Larger grammars are left to the tables, as code for them would take long to compile.
const MOST_RULES: usize = 3_000;
const MOST_TERMINALS: usize = 1_000;
const MOST_SCANNER_STATES: usize = 20_000;
const MOST_STATEMENTS: usize = 12_000;
/// A scanner that is called from more places is not worth a copy in each.
const MOST_INLINED_CALLS: usize = 24;

/// How deeply parsing functions may call one another.
const DEPTH: usize = 256;
/// With a low limit on the stack, they leave it to the tables to notice that.
const ENTRIES_PER_CALL: usize = 64;

#[derive(Serialize)]
pub struct Direct {
    depth: usize,
    runs: Vec<Run>,
    /// A test that every first byte of ignored text passes, and the function that skips it.
    ignored: Option<Bytes>,
    skip: Option<Function>,
    /// Whether only `skip` statements skip ignored text, and `consume` does not.
    pub skips_late: bool,
    scanners: Vec<Function>,
    /// The first parses a whole input. With several start symbols, each has such a function, in their order.
    parsers: Vec<Function>,
    /// Those of them that parse one round of a loop. Templates get just their places.
    #[serde(serialize_with = "functions_of")]
    pub rounds: Vec<Round>,
    /// Every kind of statement that occurs, so that a template can leave out what nothing uses.
    ops: Vec<&'static str>,
    /// Whether it builds trees, and the numbers that its ops for those look up.
    #[serde(skip)]
    pub builds_trees: bool,
    #[serde(skip)]
    pub by_terminal: Vec<u32>,
    #[serde(skip)]
    pub keywords: Option<Keywords>,
    /// Templates learn only whether there is such a table.
    #[serde(serialize_with = "is_present")]
    pub byte_sets: Vec<u32>,
}

impl Direct {
    pub fn has_op(&self, op: &str) -> bool {
        self.ops.contains(&op)
    }

    /// The shared runtime takes a list by where it starts in a table. `store` puts one there, and says where.
    pub fn number_lists(&mut self, mut store: impl FnMut(Vec<u32>) -> usize) {
        for scanner in &mut self.scanners {
            scanner.number_terminals(&mut store);
        }
        for parser in &mut self.parsers {
            parser.number_items(&mut store);
        }
    }
}

/// What an interface can take.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The most statements in a function.
    pub longest: usize,
    /// Whether it spells the shared runtime, without which no action can wait.
    pub has_runtime: bool,
    /// Whether the parser is a program, which may have to read a pipe.
    pub has_main: bool,
    /// Whether the parser has trees, which that of a transducer has not.
    pub has_trees: bool,
    /// Whether it spells the statements that keep the nodes of a regulated grammar in the form.
    pub has_rule_marks: bool,
}

/// What the code does besides checking and running actions.
#[derive(Clone, Copy, PartialEq)]
struct Extras {
    has_rounds: bool,
    builds_trees: bool,
}

fn functions_of<S: serde::Serializer>(rounds: &[Round], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rounds.iter().map(|round| round.function))
}

fn is_present<S: serde::Serializer>(table: &[u32], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(!table.is_empty())
}

/// `None` if the grammar is too large, or needs more than the interface can take.
pub fn build(tables: &Tables, nfa: &Nfa, allowance: Allowance) -> Option<Direct> {
    if tables.grammar.rules.len() > MOST_RULES
        || tables.grammar.terminals.len() > MOST_TERMINALS
        || tables.scanner.accepts.len() > MOST_SCANNER_STATES
    {
        return None;
    }
    let depth = DEPTH.min(tables.grammar.limits.get(Limit::Stack) / ENTRIES_PER_CALL);
    let has_rounds =
        allowance.has_runtime && allowance.has_main && depth == DEPTH && rounds::are_possible(tables);
    let can_mark = tables.grammar.class == Class::ContextFree || allowance.has_rule_marks;
    let builds_trees = allowance.has_runtime && allowance.has_trees && can_mark;
    // Either may be what makes a function too long.
    let mut attempts = vec![
        Extras { has_rounds, builds_trees },
        Extras { has_rounds: false, builds_trees },
        Extras { has_rounds: false, builds_trees: false },
    ];
    attempts.dedup();
    attempts.into_iter().find_map(|extras| build_with(tables, nfa, allowance, depth, extras))
}

fn build_with(
    tables: &Tables,
    nfa: &Nfa,
    allowance: Allowance,
    depth: usize,
    extras: Extras,
) -> Option<Direct> {
    let Allowance { longest, has_runtime, .. } = allowance;
    let grammar = &tables.grammar;
    let tokens = Tokens::new(tables, nfa)?;
    let Parsers { mut graphs, rounds } = match tables.lr() {
        Some(table) if table.waits() && !has_runtime => return None,
        Some(table) => ascent::build(grammar, table, &tokens, extras)?,
        None => parser::build(tables, &tokens, extras)?,
    };

    let mut sets = ByteSets::default();
    let used = tokens.renumber_used(graphs.iter_mut().map(|(_, graph)| graph));
    let by_terminal = tree_ops::store_rows(graphs.iter_mut().map(|(_, graph)| graph));
    let mut scanners: Vec<_> = used
        .iter()
        .map(|choice| scanners::scanner(&tokens, choice, longest, &mut sets))
        .collect::<Option<_>>()?;
    let first_round = rounds.first().map_or(graphs.len(), |round| round.function);
    let mut calls = vec![0; scanners.len()];
    for op in graphs[..first_round].iter().flat_map(|(_, graph)| &graph.nodes).flat_map(|node| &node.ops) {
        if let &Op::Scan(scanner) = op {
            calls[scanner] += 1;
        }
    }
    for (scanner, calls) in scanners.iter_mut().zip(calls) {
        scanner.is_common = calls > MOST_INLINED_CALLS;
    }
    let (ignored, skip) = scanners::skipper(&tokens, longest, &mut sets)?.unzip();
    let function = |(about, graph)| Function::new(about, &graph, longest, &mut sets);
    let parsers: Vec<_> = graphs.into_iter().map(function).collect::<Option<_>>()?;

    let statements =
        || scanners.iter().chain(&skip).chain(&parsers).flat_map(|function| &function.statements);
    let mut ops: Vec<_> = statements().map(|statement| statement.op).collect();
    let counted = scanners.iter().chain(&skip).chain(&parsers[..first_round]);
    if counted.map(Function::length_without_trees).sum::<usize>() > MOST_STATEMENTS {
        return None;
    }
    ops.extend(sets.runs.iter().any(|run| run.wide).then_some("wide"));
    ops.sort_unstable();
    ops.dedup();
    let skips_late = tokens.skips_late();
    let keywords = tokens.keywords.filter(|_| ops.contains(&"accept_word"));
    Some(Direct {
        depth,
        rounds,
        byte_sets: sets.table(),
        runs: sets.runs,
        ignored,
        skip,
        skips_late,
        scanners,
        parsers,
        ops,
        builds_trees: extras.builds_trees,
        by_terminal,
        keywords,
    })
}
