//! For each address and lookahead, all that the machine would do up to the next token, fused into
//! one [`Superinstruction`]. They are only a faster way to the same states, so anything unusual,
//! errors included, is left to the machine's own ops.

use std::collections::HashMap;

use super::program::{Address, Op, Program};
use super::shortcuts::{Shortcut, shortcut};
use crate::parsers::regulation::regulator::Steps;
use crate::tables::{Action, Method, NonterminalId, RuleId, Tables, TerminalId};

/// How many ops one superinstruction may stand for, and how many addresses it may push.
const LONGEST: usize = 100;
pub const MOST_PUSHED: usize = 16;

/// With a fourth kind the hot loop would branch through a jump table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Consumes the lookahead.
    Shift,
    /// Derives nothing from the code at the address, and returns.
    Pop,
    #[default]
    Slow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Act(Action),
    Mark(Mark, RuleId),
}

/// Apart from [`Event`], for the same reason as [`Kind`] is short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// A rule is applied and entered.
    Expand,
    Enter,
    Exit,
}

/// Aligned so that its size is a power of two, and an index is a shift.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(64))]
pub struct Superinstruction {
    pub kind: Kind,
    /// Whether `next` is a return and nothing is pushed, so that the stack says where to go on.
    pub returns: bool,
    pub push_count: u8,
    pub pushes: [Address; MOST_PUSHED],
    pub next: Address,
    /// What happens before and after the token.
    pub before: Vec<Event>,
    pub after: Vec<Event>,
}

#[derive(Debug)]
pub struct Superinstructions {
    columns: usize,
    cells: Vec<u32>,
    superinstructions: Vec<Superinstruction>,
    /// Under `@Contextual`, by address and terminal: what `starts_with` says of that code.
    starts: Vec<Option<bool>>,
    /// By tracked nonterminal and lookahead: the only rule predicted.
    steps: Vec<Vec<Option<u32>>>,
    shortcuts: Vec<Option<Shortcut>>,
}

impl Superinstructions {
    /// More than this are never built.
    pub const MOST_CELLS: usize = 4 << 20;

    /// With `marked`, they report rules and push their exits.
    pub fn new(tables: &Tables, program: &Program, steps: &Steps, marked: bool) -> Self {
        let grammar = &tables.grammar;
        let lookaheads = TerminalId::range(grammar.terminals.len() + 1);
        let (mut superinstructions, mut cells) = (vec![Superinstruction::default()], Vec::new());
        let mut known = HashMap::new();
        for address in 0..program.code.len() as Address {
            cells.extend(lookaheads.clone().map(|lookahead| {
                fuse(tables, program, address, lookahead, marked).map_or(0, |fused| {
                    *known.entry(fused).or_insert_with_key(|fused| {
                        superinstructions.push(fused.clone());
                        superinstructions.len() as u32 - 1
                    })
                })
            }));
        }
        let tracked = grammar.tracked();
        let only_rule = |top, lookahead| match tables.predictive().choice(top, lookahead)?.rules[..] {
            [rule] => Some(rule.0),
            _ => None,
        };
        let row = |top| {
            lookaheads.clone().filter(|_| tracked[top]).map(|lookahead| only_rule(top, lookahead)).collect()
        };
        let shortcut = |rule: RuleId| {
            shortcut(grammar, program, &steps.guards[rule], rule)
                .filter(|_| tracked[grammar.rules[rule].left])
        };
        let (steps, shortcuts) =
            (grammar.nonterminal_ids().map(row).collect(), grammar.rule_ids().map(shortcut).collect());
        let addresses = (0..program.code.len() as Address).filter(|_| grammar.is_contextual);
        let starts_with =
            |address, terminal| tables.predictive().starts_with(program.symbols(address), terminal);
        let starts =
            addresses.flat_map(|address| lookaheads.clone().map(move |next| starts_with(address, next)));
        Self {
            columns: grammar.terminals.len() + 1,
            cells,
            superinstructions,
            starts: starts.collect(),
            steps,
            shortcuts,
        }
    }

    #[inline(always)]
    pub fn starts_with(&self, address: Address, terminal: TerminalId) -> Option<bool> {
        self.starts[address as usize * self.columns + terminal.index()]
    }

    #[inline(always)]
    pub fn get(&self, address: Address, lookahead: TerminalId) -> &Superinstruction {
        &self.superinstructions[self.cells[address as usize * self.columns + lookahead.index()] as usize]
    }

    #[inline(always)]
    pub fn shortcut(&self, top: NonterminalId, lookahead: TerminalId) -> Option<(RuleId, &Shortcut)> {
        let rule = RuleId((*self.steps[top].get(lookahead.index())?)?);
        Some((rule, self.shortcuts[rule].as_ref()?))
    }
}

/// Runs the code at `address` on a stack of its own. `None` if the machine must do it.
fn fuse(
    tables: &Tables,
    program: &Program,
    mut address: Address,
    lookahead: TerminalId,
    marked: bool,
) -> Option<Superinstruction> {
    let (mut fused, mut stack) =
        (Superinstruction { kind: Kind::Pop, ..Superinstruction::default() }, Vec::new());
    for _ in 0..LONGEST {
        let has_shifted = fused.kind == Kind::Shift;
        let events = if has_shifted { &mut fused.after } else { &mut fused.before };
        address = match program.code[address as usize] {
            Op::Act(action) => {
                events.push(Event::Act(action));
                address + 1
            }
            Op::Exit(rule) => {
                events.push(Event::Mark(Mark::Exit, rule));
                address + 1
            }
            Op::Return if !stack.is_empty() => stack.pop()?,
            op if has_shifted || op == Op::Return => {
                fused.pushes.get_mut(..stack.len())?.copy_from_slice(&stack);
                let returns = op == Op::Return;
                return Some(Superinstruction {
                    returns,
                    push_count: stack.len() as u8,
                    next: address,
                    ..fused
                });
            }
            // If the rule predicts the lookahead, reaching it can explain no error.
            Op::Reach(rule)
                if tables
                    .predictive()
                    .choice(tables.grammar.rules[rule].left, lookahead)?
                    .rules
                    .contains(&rule) =>
            {
                events.extend(
                    (marked && program.rules[rule].numbered).then_some(Event::Mark(Mark::Enter, rule)),
                );
                address + 1
            }
            Op::Match(terminal) if terminal == lookahead && terminal != TerminalId::END => {
                fused.kind = Kind::Shift;
                address + 1
            }
            op @ (Op::Expand(top) | Op::ExpandLast(top)) => {
                let rules = &tables.predictive().choice(top, lookahead)?.rules;
                let rule = Some(rules[0])
                    .filter(|_| rules.len() == 1 || matches!(tables.method, Method::Predictive))?;
                let code = Some(&program.rules[rule]).filter(|code| code.rest.is_empty())?;
                stack.extend((op == Op::Expand(top)).then_some(address + 1));
                if marked && code.numbered {
                    events.push(Event::Mark(Mark::Expand, rule));
                    stack.push(code.exit());
                }
                code.lead
            }
            _ => return None,
        };
    }
    None
}
