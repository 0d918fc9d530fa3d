//! A grammar that needs no stack, as a nondeterministic automaton over its code.
//!
//! `gen` determinises this. A parse or a tree needs the derivation itself, which [`search`] finds in it.

use std::collections::{HashMap, HashSet};

use super::program::{Address, Op, Program};
use crate::input::Window;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::tables::{Action, Limit, NonterminalId, RuleId, TerminalId};

/// An address, and the return stack under it, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    address: Address,
    stack: usize,
}

/// The edges out of a point.
pub enum Next {
    Match(TerminalId, Point),
    Act(Action, Point),
    Jump(Point),
    /// To [`Paths::entry`] for each rule of the nonterminal, with this stack.
    Choose(NonterminalId, usize),
    Accept,
}

pub struct Paths<'a> {
    program: &'a Program,
    /// Each stack as its top and the stack below.
    stacks: Vec<Point>,
    numbers: HashMap<Point, usize>,
}

impl<'a> Paths<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, stacks: vec![Point { address: Program::ACCEPT, stack: 0 }], numbers: HashMap::new() }
    }

    pub fn start(&self) -> Point {
        self.start_at(0)
    }

    /// The first point of the start symbol with this index.
    pub fn start_at(&self, start: usize) -> Point {
        Point { address: self.program.root_of(start).lead, stack: 0 }
    }

    pub fn entry(&self, rule: RuleId, stack: usize) -> Point {
        Point { address: self.program.rules[rule].lead, stack }
    }

    pub fn next(&mut self, point: Point) -> Next {
        let after = Point { address: point.address + 1, ..point };
        match self.program.code[point.address as usize] {
            Op::Match(terminal) => Next::Match(terminal, after),
            Op::Act(action) => Next::Act(action, after),
            Op::Return => Next::Jump(self.stacks[point.stack]),
            Op::ExpandLast(top) => Next::Choose(top, point.stack),
            Op::Expand(top) => {
                let stack = *self.numbers.entry(after).or_insert_with(|| {
                    self.stacks.push(after);
                    self.stacks.len() - 1
                });
                Next::Choose(top, stack)
            }
            Op::Accept | Op::Reach(_) | Op::Exit(_) | Op::Drain => Next::Accept,
        }
    }
}

/// The rule to take at each cell of the table that has several, last first. They derive the input, or
/// else get as far into it as any do. Earlier rules are preferred.
///
/// No point is tried twice at one token, so this takes linear time.
pub(crate) fn search(
    grammar: &RuntimeGrammar,
    program: &Program,
    start: usize,
    window: &Window,
) -> Vec<RuleId> {
    let (tokens, most_idle) =
        (grammar.scanner.tokens(window), grammar.tables.grammar.limits.get(Limit::Expansions));
    let mut paths = Paths::new(program);
    // The choices made form a tree: each is a rule, and the index of the choice before it.
    let mut choices: Vec<(RuleId, Option<usize>)> = Vec::new();
    // Each with the index of its token, and the rules applied since it read one. Only forged tables loop.
    let mut untried: Vec<(Point, (usize, usize), Option<usize>)> =
        vec![(paths.start_at(start), (0, 0), None)];
    let (mut tried, mut best) = (HashSet::new(), (0, None));
    while let Some((point, (at, idle), path)) = untried.pop() {
        let lookahead = tokens[at];
        if lookahead.start > best.0 {
            best = (lookahead.start, path);
        }
        match paths.next(point) {
            Next::Match(TerminalId::END, next) if lookahead.terminal == TerminalId::END => {
                untried.push((next, (at, idle), path))
            }
            Next::Match(terminal, next) if terminal == lookahead.terminal => {
                untried.push((next, (at + 1, 0), path))
            }
            Next::Act(_, next) | Next::Jump(next) => untried.push((next, (at, idle), path)),
            Next::Choose(..) if idle > most_idle => break,
            Next::Choose(top, stack) => {
                match grammar
                    .tables
                    .predictive()
                    .choice(top, lookahead.terminal)
                    .map_or(&[][..], |choice| &choice.rules)
                {
                    [] => {}
                    &[only] => untried.push((paths.entry(only, stack), (at, idle + 1), path)),
                    rules if tried.insert((top, stack, lookahead.start)) => {
                        let mut rules = rules.to_vec();
                        rules.sort_unstable();
                        for &rule in rules.iter().rev() {
                            untried.push((paths.entry(rule, stack), (at, idle + 1), Some(choices.len())));
                            choices.push((rule, path));
                        }
                    }
                    _ => {}
                }
            }
            Next::Accept if lookahead.terminal == TerminalId::END => {
                best.1 = path;
                break;
            }
            Next::Match(..) | Next::Accept => {}
        }
    }
    std::iter::successors(best.1, |&choice| choices[choice].1).map(|choice| choices[choice].0).collect()
}
