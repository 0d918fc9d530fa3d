//! What a parsing function does from one of its states, on one lookahead.
//!
//! A state is the stack of symbols that the function has still to parse. Small nonterminals are
//! expanded in place, so a chain of rules costs one branch, and tail recursion comes back to a state
//! that is already known, which makes it a loop.

use cfg5_gex::internal::program::{Address, Item, Program};
use cfg5_gex::internal::runtime_tables::productions::node_kind;
use cfg5_gex::internal::tables::{Action, NonterminalId, Rule, RuleId, Symbol, Tables, TerminalId};

use super::graph::{Number, TreeOp};
use super::plan::Plan;
use super::tokens::Tokens;

/// A move that expands more than this is not worth code.
const MOST_EXPANSIONS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pending {
    Symbol(Symbol),
    /// Parse what is in the form, up to the next resume item.
    Drain,
    /// Take a step for the tracked nonterminal on top of the form.
    Step(NonterminalId),
    /// Parse one round of this loop.
    Round(NonterminalId),
    EndOfInput,
    /// Close a node of the tree, or all those of a loop.
    Close,
    CloseChain,
}

/// The top is last.
pub type State = Vec<Pending>;

/// Whether a rule ends with its own left side.
pub fn repeats(rule: &Rule) -> bool {
    rule.body.last() == Some(&Symbol::Nonterminal(rule.left))
}

/// Takes what is on top of `state` and needs no lookahead.
pub fn pop_effects(state: &mut State) -> Vec<Effect> {
    let mut effects = Vec::new();
    loop {
        effects.push(match state.last() {
            Some(&Pending::Symbol(Symbol::Action(action))) => Effect::Act(action),
            Some(Pending::Close) => Effect::Tree(TreeOp::Close),
            Some(Pending::CloseChain) => Effect::Tree(TreeOp::CloseChain),
            _ => return effects,
        });
        state.pop();
    }
}

/// What is below the ends of nodes that are on top.
fn without_closes(state: &State) -> &[Pending] {
    let last = state.iter().rposition(|pending| !matches!(pending, Pending::Close | Pending::CloseChain));
    &state[..last.map_or(0, |last| last + 1)]
}

/// A function that a parser may need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A whole input, from the start symbol with this index.
    Root(usize),
    Nonterminal(NonterminalId),
    /// One round of a loop. It bails where the loop ends.
    Round(NonterminalId),
    Drain,
    /// One round of that: the first item of the form. It bails at a resume item.
    DrainItem,
    /// The last two run for an item of the form, so whatever they leave in it is drained next.
    Code(Address),
    Step(NonterminalId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Act(Action),
    Put(Vec<Item>),
    Tree(TreeOp),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub effects: Vec<Effect>,
    pub end: End,
    pub next: State,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// Consumes the lookahead, with the effects that come right after it.
    Consume(Vec<Effect>),
    Descend(Routine),
    /// Takes a step by this cell of the nonterminal's row.
    Step(NonterminalId, usize),
    Return,
    Bail,
}

impl Move {
    /// Those of its tree ops, if it consumes a token and so knows the terminal.
    pub fn numbers(&mut self) -> Vec<&mut Number> {
        if !matches!(self.end, End::Consume(_)) {
            return Vec::new();
        }
        let numbers = self.effects.iter_mut().filter_map(|effect| match effect {
            Effect::Tree(op) => op.number_mut(),
            _ => None,
        });
        numbers.collect()
    }
}

#[derive(Clone, Copy)]
pub struct Mover<'a> {
    pub tables: &'a Tables,
    pub program: &'a Program,
    pub tokens: &'a Tokens<'a>,
    pub plan: &'a Plan,
    pub routine: Routine,
    pub builds_trees: bool,
}

impl Mover<'_> {
    pub fn push_code(&self, state: &mut State, address: Address) {
        let first = state.len();
        state.extend(self.program.symbols(address).map(Pending::Symbol));
        state[first..].reverse();
    }

    /// Puts `items` into the form, and sees to it that they are drained after what is pushed next.
    pub fn put(&self, state: &mut State, items: &[Item]) -> Vec<Effect> {
        if items.is_empty() {
            return Vec::new();
        }
        if !self.is_drained_next(state) {
            state.push(Pending::Drain);
            return vec![Effect::Put([items, &[Item::Resume]].concat())];
        }
        // The ends of nodes move to the form, or each round of a list would need a call of its own.
        let mark = |pending| match pending {
            Pending::Close => Effect::Tree(TreeOp::PutClose),
            _ => Effect::Tree(TreeOp::PutCloseChain),
        };
        let kept = without_closes(state).len();
        state.drain(kept..).map(mark).chain([Effect::Put(items.to_vec())]).collect()
    }

    fn is_drained_next(&self, state: &State) -> bool {
        match without_closes(state).last() {
            Some(&next) => next == Pending::Drain,
            None => matches!(self.routine, Routine::Code(_) | Routine::Step(_)),
        }
    }

    /// `Err` if the move is too long; `Ok(None)` if the lookahead cannot come.
    pub fn on(&self, state: &State, lookahead: TerminalId) -> Result<Option<Move>, ()> {
        let (mut next, mut effects) = (state.clone(), Vec::new());
        for _ in 0..MOST_EXPANSIONS {
            effects.extend(pop_effects(&mut next));
            let end = match next.pop() {
                None => End::Return,
                Some(Pending::Drain) => End::Descend(Routine::Drain),
                Some(Pending::Step(top)) => {
                    match self.tables.predictive().cells.get(top.index(), lookahead.index()) {
                        0 => return Ok(None),
                        cell => End::Step(top, cell as usize),
                    }
                }
                Some(Pending::Round(top)) => match self.rule(top, lookahead) {
                    None => return Ok(None),
                    Some(rule) if repeats(&self.tables.grammar.rules[rule]) => {
                        self.push_code(&mut next, self.program.rules[rule].lead);
                        next.remove(0);
                        continue;
                    }
                    Some(_) => End::Bail,
                },
                Some(Pending::EndOfInput) if lookahead == TerminalId::END => End::Consume(Vec::new()),
                Some(Pending::Symbol(Symbol::Terminal(terminal))) if terminal == lookahead => {
                    let token = self.builds_trees.then_some(Effect::Tree(TreeOp::Token));
                    End::Consume(token.into_iter().chain(pop_effects(&mut next)).collect())
                }
                Some(Pending::Symbol(Symbol::Nonterminal(top))) => match self.rule(top, lookahead) {
                    None => return Ok(None),
                    Some(rule) if self.is_inlined(top, lookahead, &next) => {
                        effects.extend(self.begin_chain(&mut next, top));
                        effects.extend(self.open(&mut next, rule));
                        effects.extend(self.put(&mut next, &self.program.rules[rule].rest));
                        self.push_code(&mut next, self.program.rules[rule].lead);
                        continue;
                    }
                    Some(_) => End::Descend(Routine::Nonterminal(top)),
                },
                Some(_) => return Ok(None),
            };
            return Ok(Some(Move { effects, end, next }));
        }
        Err(())
    }

    /// A loop cannot keep a `Close` for each of its rounds, so its nodes make a chain. `state` is what follows `top`.
    pub fn begin_chain(&self, state: &mut State, top: NonterminalId) -> Option<Effect> {
        if !self.builds_trees || !self.plan.chains_nodes[top] || state.last() == Some(&Pending::CloseChain) {
            return None;
        }
        state.push(Pending::CloseChain);
        Some(Effect::Tree(TreeOp::BeginChain))
    }

    /// Opens the node of `rule`, and sees to it that it is closed after what is pushed next.
    fn open(&self, state: &mut State, rule: RuleId) -> Option<Effect> {
        let grammar = &self.tables.grammar;
        let kind = node_kind(grammar, rule).filter(|_| self.builds_trees)?;
        if !self.plan.chains_nodes[grammar.rules[rule].left] {
            state.push(Pending::Close);
        }
        Some(Effect::Tree(TreeOp::Rule(Number::Fixed(kind))))
    }

    /// Whether `top` is expanded in place whatever the lookahead, with `below` to follow it.
    pub fn is_always_inlined(&self, top: NonterminalId, below: &State) -> bool {
        let is_last = without_closes(below).is_empty();
        let loops_back = match self.routine {
            Routine::Nonterminal(own) => is_last && self.plan.tail_cycle[own] == self.plan.tail_cycle[top],
            _ => false,
        };
        !self.plan.is_function[top] || loops_back
    }

    /// Whether `state` itself can start with `terminal`, whatever comes after it.
    pub fn starts_with(&self, state: &State, terminal: TerminalId) -> bool {
        let starts = |symbol| self.tables.predictive().starts_with([symbol], terminal);
        let verdict = |&pending: &Pending| match pending {
            Pending::Symbol(symbol) => starts(symbol),
            Pending::Step(top) | Pending::Round(top) => starts(Symbol::Nonterminal(top)).or(Some(false)),
            Pending::Drain | Pending::EndOfInput => Some(false),
            Pending::Close | Pending::CloseChain => None,
        };
        state.iter().rev().find_map(verdict).unwrap_or(false)
    }

    fn rule(&self, top: NonterminalId, lookahead: TerminalId) -> Option<RuleId> {
        Some(self.tables.predictive().choice(top, lookahead)?.rules[0])
    }

    fn is_inlined(&self, top: NonterminalId, lookahead: TerminalId, below: &State) -> bool {
        // If only a scan tells a leaf from a call, the function would scan again.
        let is_no_call = |rival| self.rule(top, rival).is_none() || self.is_leaf(top, rival);
        self.is_always_inlined(top, below)
            || self.plan.leaves_items[top] && self.is_drained_next(below)
            || self.is_leaf(top, lookahead) && self.tokens.rivals(lookahead).all(is_no_call)
    }

    /// Whether `top` comes to at most one token here, which costs less than a call.
    fn is_leaf(&self, mut top: NonterminalId, lookahead: TerminalId) -> bool {
        while let Some(rule) =
            self.rule(top, lookahead).filter(|&rule| self.program.rules[rule].rest.is_empty())
        {
            let mut symbols =
                self.tables.grammar.rules[rule].body.iter().filter(|symbol| !symbol.is_action());
            match (symbols.next(), symbols.next()) {
                (Some(&Symbol::Nonterminal(inner)), None) => top = inner,
                (_, more) => return more.is_none(),
            }
        }
        false
    }
}
