//! Earley's algorithm over a [`Program`], with one token of lookahead.
//!
//! The last nonterminal of a rule is a jump, not a call, so right recursion and `*` are linear.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::parsers::predictive::program::{Address, Op, Program};
use crate::scanner::Lexeme;
use crate::tables::{Limit, NonterminalId, RuleId, Tables, TerminalId};

type ItemId = u32;

/// A place in the code, and the call that it is working for.
#[derive(Clone, Copy)]
struct Item {
    address: Address,
    call: u32,
    cause: Cause,
}

/// How an item first came about. It names only earlier items, so no derivation is circular.
#[derive(Clone, Copy)]
enum Cause {
    Start,
    /// The rule was applied at this token, as the first of its call.
    Called(RuleId, u32),
    /// The same, for the nonterminal that ends another item.
    Jumped(RuleId, u32, ItemId),
    After(ItemId),
    /// The caller, and the item that ended the call.
    Returned(ItemId, ItemId),
}

/// A nonterminal that is being derived from some token on.
#[derive(Default)]
struct Call {
    callers: Vec<ItemId>,
    /// The last round in which it ended, and by which item.
    ended: Option<(usize, ItemId)>,
}

pub enum Ending {
    Accepted(ItemId),
    /// At the token of this index.
    Rejected(usize, Vec<TerminalId>),
    TooLarge(usize),
}

pub struct Derivation {
    /// The leftmost derivation, last first: each rule, and the index of the token that it starts at.
    pub steps: Vec<(RuleId, u32)>,
    /// An item on the way that has another cause too.
    pub fork: Option<ItemId>,
}

pub struct Chart<'a> {
    tables: &'a Tables,
    program: &'a Program,
    /// The index of the start symbol.
    start: usize,
    tokens: &'a [Lexeme],
    items: Vec<Item>,
    calls: Vec<Call>,
    second_causes: FxHashMap<ItemId, Cause>,
    /// A round closes the items of one token. These are its items, and by nonterminal its calls.
    round: usize,
    known: FxHashMap<(Address, u32), ItemId>,
    called: Vec<(usize, u32)>,
    /// The items that wait for a terminal, and the one that has derived the start symbol.
    waiting: Vec<(TerminalId, ItemId)>,
    accepted: Option<ItemId>,
    work: usize,
}

impl<'a> Chart<'a> {
    pub fn new(tables: &'a Tables, program: &'a Program, start: usize, tokens: &'a [Lexeme]) -> Self {
        Self {
            tables,
            program,
            start,
            tokens,
            items: Vec::new(),
            calls: vec![Call::default()],
            second_causes: FxHashMap::default(),
            round: 0,
            known: FxHashMap::default(),
            called: vec![(0, 0); tables.grammar.nonterminals.len()],
            waiting: Vec::new(),
            accepted: None,
            work: 0,
        }
    }

    /// Also how many rules a derivation may apply. An item is numbered in 32 bits.
    fn most_items(&self) -> usize {
        (self.tables.grammar.limits.get(Limit::Search) / 3).min(1 << 31)
    }

    pub fn fill(&mut self, most_work: usize) -> Ending {
        let (mut kernel, mut at) =
            (vec![Item { address: self.program.root_of(self.start).lead, call: 0, cause: Cause::Start }], 0);
        loop {
            let lookahead = self.tokens[at].terminal;
            self.close(&kernel, at, Some(lookahead));
            if let Some(item) = self.accepted.filter(|_| lookahead == TerminalId::END) {
                return Ending::Accepted(item);
            }
            let mut scanned = self.waiting.iter().filter(|waiting| waiting.0 == lookahead).peekable();
            if scanned.peek().is_none() {
                return Ending::Rejected(at, self.expected(&kernel, at));
            }
            if self.items.len() > self.most_items() || self.work > most_work {
                return Ending::TooLarge(at);
            }
            kernel.clear();
            kernel.extend(scanned.map(|&(_, item)| self.advanced(item, Cause::After(item))));
            at += 1;
        }
    }

    /// Closes the last round again, as if any token could come.
    fn expected(&mut self, kernel: &[Item], at: usize) -> Vec<TerminalId> {
        self.close(kernel, at, None);
        let waited = self.waiting.iter().map(|waiting| waiting.0);
        let mut expected: Vec<_> = waited.chain(self.accepted.map(|_| TerminalId::END)).collect();
        expected.retain(|&terminal| terminal != self.tokens[at].terminal);
        expected.sort_by_key(|&terminal| (terminal == TerminalId::END, terminal));
        expected.dedup();
        expected
    }

    fn close(&mut self, kernel: &[Item], at: usize, lookahead: Option<TerminalId>) {
        let mut id = self.items.len() as ItemId;
        (self.round, self.accepted) = (self.round + 1, None);
        self.known.clear();
        self.waiting.clear();
        kernel.iter().for_each(|&item| self.add(item));
        while let Some(&Item { address, call, .. }) = self.items.get(id as usize) {
            match self.program.code[address as usize] {
                Op::Match(TerminalId::END) if lookahead == Some(TerminalId::END) => {
                    self.add(self.advanced(id, Cause::After(id)))
                }
                Op::Match(terminal) => self.waiting.push((terminal, id)),
                Op::Expand(top) => self.call(top, id, at, lookahead),
                Op::ExpandLast(top) => {
                    self.predict(top, call, lookahead, |rule| Cause::Jumped(rule, at as u32, id))
                }
                Op::Return => self.end(call, id),
                _ => self.add(self.advanced(id, Cause::After(id))),
            }
            id += 1;
        }
    }

    fn advanced(&self, id: ItemId, cause: Cause) -> Item {
        let item = self.items[id as usize];
        Item { address: item.address + 1, cause, ..item }
    }

    fn add(&mut self, item: Item) {
        self.work += 1;
        match self.known.entry((item.address, item.call)) {
            Entry::Occupied(known) => {
                self.second_causes.entry(*known.get()).or_insert(item.cause);
            }
            Entry::Vacant(slot) => {
                slot.insert(self.items.len() as ItemId);
                self.items.push(item);
            }
        }
    }

    fn predict(
        &mut self,
        top: NonterminalId,
        call: u32,
        lookahead: Option<TerminalId>,
        cause: impl Fn(RuleId) -> Cause,
    ) {
        let table = self.tables.predictive();
        let choices = match lookahead {
            Some(lookahead) => table.choice(top, lookahead).map_or(&[][..], std::slice::from_ref),
            None => &table.choices[top],
        };
        for &rule in choices.iter().flat_map(|choice| &choice.rules) {
            self.add(Item { address: self.program.rules[rule].lead, call, cause: cause(rule) });
        }
    }

    fn call(&mut self, top: NonterminalId, caller: ItemId, at: usize, lookahead: Option<TerminalId>) {
        if self.called[top].0 != self.round {
            self.called[top] = (self.round, self.calls.len() as u32);
            self.calls.push(Call::default());
            self.predict(top, self.called[top].1, lookahead, |rule| Cause::Called(rule, at as u32));
        }
        let call = &mut self.calls[self.called[top].1 as usize];
        call.callers.push(caller);
        // It may have derived the empty word already.
        if let Some((_, last)) = call.ended {
            self.add(self.advanced(caller, Cause::Returned(caller, last)));
        }
    }

    fn end(&mut self, call: u32, last: ItemId) {
        if let Some((_, first)) = self.calls[call as usize].ended.filter(|ended| ended.0 == self.round) {
            self.second_causes.entry(first).or_insert(Cause::After(last));
            return;
        }
        self.calls[call as usize].ended = Some((self.round, last));
        if call == 0 {
            self.accepted = Some(last);
        }
        for index in 0..self.calls[call as usize].callers.len() {
            let caller = self.calls[call as usize].callers[index];
            self.add(self.advanced(caller, Cause::Returned(caller, last)));
        }
    }

    /// By first causes, except once at `fork`. `None` if it is too long.
    pub fn derivation(&self, accepted: ItemId, mut fork: Option<ItemId>) -> Option<Derivation> {
        let (mut derivation, mut pending) = (Derivation { steps: Vec::new(), fork: None }, vec![accepted]);
        while let Some(id) = pending.pop() {
            let second = self.second_causes.get(&id);
            derivation.fork = second.map(|_| id).or(derivation.fork);
            let second = second.filter(|_| fork.take_if(|fork| *fork == id).is_some());
            match *second.unwrap_or(&self.items[id as usize].cause) {
                Cause::Start => {}
                Cause::Called(rule, at) => derivation.steps.push((rule, at)),
                Cause::Jumped(rule, at, before) => {
                    derivation.steps.push((rule, at));
                    pending.push(before);
                }
                Cause::After(before) => pending.push(before),
                Cause::Returned(caller, last) => pending.extend([caller, last]),
            }
            if derivation.steps.len() > self.most_items() {
                return None;
            }
        }
        Some(derivation)
    }
}
