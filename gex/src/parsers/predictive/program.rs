//! Rules as code.
//!
//! A body is cut at its tracked nonterminals. The code before the first is the rule's *lead*, run
//! at once when the rule is applied on top; the *rest* waits in the form as [`Item`]s. Without
//! regulation nothing is tracked and a rule is all lead.

use crate::tables::{Action, Class, Definition, NonterminalId, PredictiveTable, RuleId, Symbol, TerminalId};

/// A place in [`Program::code`].
pub type Address = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Match(TerminalId),
    /// Expands a nonterminal and comes back.
    Expand(NonterminalId),
    /// Expands the last symbol of a stretch of code, so that lists do not grow the stack.
    ExpandLast(NonterminalId),
    Return,
    Act(Action),
    /// The parse has reached a rule that was applied deep in the form.
    Reach(RuleId),
    /// The mark that ends a rule, on the stack only when a parse is wanted.
    Exit(RuleId),
    /// Takes the next item from the form.
    Drain,
    Accept,
}

/// What the form holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Nonterminal(NonterminalId),
    Code(Address),
    /// What comes next is on the return stack, not in the form.
    Resume,
}

#[derive(Clone, Debug)]
pub struct RuleCode {
    pub lead: Address,
    pub rest: Vec<Item>,
    /// What a deep application puts into the form: the lead, unless it is silent, and then the rest.
    pub(super) deep_items: Vec<Item>,
    /// Whether parses list the rule.
    pub numbered: bool,
    /// Whether a deep application can do without its lead when no parse is wanted, because the lead
    /// does nothing and could explain no error. Markers are then renamed and erased without a trace.
    pub silent: bool,
}

impl RuleCode {
    /// The lead, behind the [`Op::Reach`] that a deep application needs.
    pub fn reach(&self) -> Address {
        self.lead - 1
    }

    /// The rule's [`Op::Exit`].
    pub fn exit(&self) -> Address {
        self.lead - 3
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    pub code: Vec<Op>,
    pub rules: Vec<RuleCode>,
    /// The default start symbol, as the body of a rule that nobody wrote.
    pub root: RuleCode,
    other_roots: Vec<RuleCode>,
    pub regulated: bool,
}

impl Program {
    pub const ACCEPT: Address = 0;
    pub const DRAIN: Address = 1;

    pub fn new(grammar: &Definition, table: &PredictiveTable) -> Self {
        Self::tracking(grammar, table, grammar.tracked())
    }

    pub(crate) fn tracking(grammar: &Definition, table: &PredictiveTable, tracked: Vec<bool>) -> Self {
        let mut lowering = Lowering { code: vec![Op::Accept, Op::Drain], tracked };
        let root = lowering.body(&[Symbol::Nonterminal(grammar.start)]);
        let rules = grammar.rule_ids().map(|rule| lowering.rule(grammar, table, rule)).collect();
        let others = grammar.other_starts.iter();
        let other_roots = others.map(|&start| lowering.body(&[Symbol::Nonterminal(start)])).collect();
        Self { code: lowering.code, rules, root, other_roots, regulated: grammar.class != Class::ContextFree }
    }

    /// The root of each start symbol, the default first.
    pub fn roots(&self) -> impl Iterator<Item = &RuleCode> {
        std::iter::once(&self.root).chain(&self.other_roots)
    }

    /// The root of the start symbol with this index.
    pub fn root_of(&self, start: usize) -> &RuleCode {
        start.checked_sub(1).map_or(&self.root, |other| &self.other_roots[other])
    }

    /// The symbols that the code at `address` stands for, up to where it returns.
    pub fn symbols(&self, address: Address) -> impl Iterator<Item = Symbol> {
        let ops = &self.code[address as usize..];
        let last = |op: &Op| matches!(op, Op::ExpandLast(_) | Op::Return | Op::Drain | Op::Accept);
        let mut ended = false;
        ops.iter().take_while(move |op| !std::mem::replace(&mut ended, last(op))).filter_map(|op| match *op {
            Op::Match(terminal) => Some(Symbol::Terminal(terminal)),
            Op::Expand(symbol) | Op::ExpandLast(symbol) => Some(Symbol::Nonterminal(symbol)),
            Op::Act(action) => Some(Symbol::Action(action)),
            _ => None,
        })
    }
}

struct Lowering {
    code: Vec<Op>,
    tracked: Vec<bool>,
}

impl Lowering {
    fn rule(&mut self, grammar: &Definition, table: &PredictiveTable, id: RuleId) -> RuleCode {
        let rule = &grammar.rules[id];
        self.code.extend([Op::Exit(id), Op::Return, Op::Reach(id)]);
        let code = self.body(&rule.body);
        let hides_other_rules =
            rule.body.is_empty() && table.choices[rule.left].iter().any(|choice| choice.consuming > 0);
        let silent = code.silent && !hides_other_rules;
        let lead = (!silent).then(|| Item::Code(code.reach()));
        let deep_items = lead.into_iter().chain(code.rest.iter().copied()).collect();
        RuleCode { numbered: rule.number.is_some(), silent, deep_items, ..code }
    }

    fn body(&mut self, mut symbols: &[Symbol]) -> RuleCode {
        let lead = self.stretch(&mut symbols);
        let mut rest = Vec::new();
        while let Some((&first, others)) = symbols.split_first() {
            match first {
                Symbol::Nonterminal(symbol) if self.tracked[symbol] => {
                    rest.push(Item::Nonterminal(symbol));
                    symbols = others;
                }
                _ => rest.push(Item::Code(self.stretch(&mut symbols))),
            }
        }
        let silent = self.code[lead as usize] == Op::Return;
        RuleCode { lead, rest, deep_items: Vec::new(), numbered: false, silent }
    }

    /// Lowers and removes the symbols before the first tracked nonterminal.
    fn stretch(&mut self, symbols: &mut &[Symbol]) -> Address {
        let address = self.code.len() as Address;
        let is_tracked = |symbol: &Symbol| symbol.nonterminal().is_some_and(|symbol| self.tracked[symbol]);
        let (stretch, rest) = symbols.split_at(symbols.iter().position(is_tracked).unwrap_or(symbols.len()));
        *symbols = rest;
        let (inner, end) = match stretch.split_last() {
            Some((&Symbol::Nonterminal(last), inner)) => (inner, Op::ExpandLast(last)),
            _ => (stretch, Op::Return),
        };
        self.code.extend(inner.iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Op::Match(terminal),
            Symbol::Nonterminal(nonterminal) => Op::Expand(nonterminal),
            Symbol::Action(action) => Op::Act(action),
        }));
        self.code.push(end);
        address
    }
}
