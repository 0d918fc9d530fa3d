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
pub mod numbers;
mod parser;
mod plan;
mod rounds;
mod scanners;
mod statements;
mod structure;
mod tokens;

use cfg5_gex::internal::tables::{Limit, Tables};
use serde::Serialize;

use self::bytes::{ByteSets, Bytes, Run};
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
    skips_late: bool,
    scanners: Vec<Function>,
    /// The first parses a whole input.
    parsers: Vec<Function>,
    /// Those of them that parse one round of a loop. Templates get just their places.
    #[serde(serialize_with = "functions_of")]
    pub rounds: Vec<Round>,
    /// Every kind of statement that occurs, so that a template can leave out what nothing uses.
    ops: Vec<&'static str>,
    #[serde(skip)]
    pub keywords: Option<Keywords>,
    /// Templates learn only whether there is such a table.
    #[serde(serialize_with = "is_present")]
    pub byte_sets: Vec<u32>,
}

impl Direct {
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
}

fn functions_of<S: serde::Serializer>(rounds: &[Round], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rounds.iter().map(|round| round.function))
}

fn is_present<S: serde::Serializer>(table: &[u32], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(!table.is_empty())
}

/// `None` if the grammar is too large, or needs more than the interface can take.
pub fn build(tables: &Tables, nfa: &Nfa, allowance: Allowance) -> Option<Direct> {
    let depth = DEPTH.min(tables.grammar.limits.get(Limit::Stack) / ENTRIES_PER_CALL);
    let attempt = |has_rounds| build_with(tables, nfa, allowance, depth, has_rounds);
    let has_rounds = allowance.has_runtime && allowance.has_main && depth == DEPTH;
    // A round may be the one function that is too long.
    attempt(has_rounds).or_else(|| if has_rounds { attempt(false) } else { None })
}

fn build_with(
    tables: &Tables,
    nfa: &Nfa,
    allowance: Allowance,
    depth: usize,
    has_rounds: bool,
) -> Option<Direct> {
    let Allowance { longest, has_runtime, .. } = allowance;
    let grammar = &tables.grammar;
    if grammar.rules.len() > MOST_RULES
        || grammar.terminals.len() > MOST_TERMINALS
        || tables.scanner.accepts.len() > MOST_SCANNER_STATES
    {
        return None;
    }
    let tokens = Tokens::new(tables, nfa)?;
    let has_rounds = has_rounds && rounds::are_possible(tables);
    let Parsers { mut graphs, rounds } = match tables.lr() {
        Some(table) if table.waits() && !has_runtime => return None,
        Some(table) => ascent::build(grammar, table, &tokens, has_rounds)?,
        None => parser::build(tables, &tokens, has_rounds)?,
    };

    let mut sets = ByteSets::default();
    let used = tokens.renumber_used(graphs.iter_mut().map(|(_, graph)| graph));
    let scanners: Vec<_> = used
        .iter()
        .map(|choice| scanners::scanner(&tokens, choice, longest, &mut sets))
        .collect::<Option<_>>()?;
    let (ignored, skip) = scanners::skipper(&tokens, longest, &mut sets)?.unzip();
    let function = |(about, graph)| Function::new(about, &graph, longest, &mut sets);
    let parsers: Vec<_> = graphs.into_iter().map(function).collect::<Option<_>>()?;

    let statements =
        || scanners.iter().chain(&skip).chain(&parsers).flat_map(|function| &function.statements);
    let mut ops: Vec<_> = statements().map(|statement| statement.op).collect();
    let for_rounds = &parsers[rounds.first().map_or(parsers.len(), |round| round.function)..];
    if ops.len() - for_rounds.iter().map(|function| function.statements.len()).sum::<usize>()
        > MOST_STATEMENTS
    {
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
        keywords,
    })
}
