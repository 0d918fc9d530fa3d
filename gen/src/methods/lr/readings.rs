//! Two derivations that show a conflict. If they can be of the same symbols, the grammar is ambiguous.
//!
//! This is the idea of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015): both
//! grow outwards from the conflict, cheapest first. Unlike there, what they have read is one set of states
//! rather than a choice of one, so a step to the left never branches.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::hash::BuildHasher;
use std::rc::Rc;

use cfg5_gex::internal::tables::{NonterminalId, Symbol, TerminalId};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::automaton::Automaton;
use super::cores::Item;
use super::productions::Element;
use super::table::Conflict;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    Element(Element),
    /// This production starts.
    Open(usize),
    /// A production of this nonterminal ends.
    Close(usize),
    /// Where the parser must decide.
    Dot,
}

impl Piece {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Element(Element::Terminal(terminal)) => Some(Symbol::Terminal(terminal)),
            Self::Element(Element::Nonterminal(own)) => Some(Symbol::Nonterminal(NonterminalId::new(own))),
            _ => None,
        }
    }
}

pub struct Readings {
    /// Both derive this written nonterminal, from the same symbols up to the conflict's terminal.
    pub root: usize,
    pub sides: [Vec<Piece>; 2],
    /// Whether they have the same symbols after that too.
    pub is_ambiguous: bool,
    /// Whether the terminal is among them, rather than after them.
    pub has_terminal: bool,
}

#[derive(Clone)]
struct Side {
    /// The outermost production, and how much of it lies before what is known.
    item: Item,
    /// What the sides have in common, and what is still to be matched, last first.
    known: Vec<Piece>,
    rest: Vec<Piece>,
}

#[derive(Clone)]
struct Attempt {
    /// The states in which what is known can start.
    states: Rc<[usize]>,
    sides: [Side; 2],
    has_terminal: bool,
}

pub struct Search<'a> {
    automaton: &'a Automaton<'a>,
    incoming: Vec<Vec<usize>>,
}

impl Side {
    fn head(&self) -> Option<Element> {
        self.elements().next()
    }

    fn elements(&self) -> impl Iterator<Item = Element> {
        self.rest
            .iter()
            .rev()
            .filter_map(|piece| if let Piece::Element(next) = *piece { Some(next) } else { None })
    }

    /// Takes the head out of the rest, after any ends of productions before it.
    fn take_head(&mut self) -> Option<Piece> {
        self.known
            .extend(std::iter::from_fn(|| self.rest.pop_if(|piece| !matches!(piece, Piece::Element(_)))));
        self.rest.pop()
    }
}

impl<'a> Search<'a> {
    pub(super) fn new(automaton: &'a Automaton) -> Self {
        let mut incoming = vec![Vec::new(); automaton.states.len()];
        for (from, state) in automaton.states.iter().enumerate() {
            state.next.iter().for_each(|&next| incoming[next].push(from));
        }
        Self { automaton, incoming }
    }

    /// Each of the two searches may try derivations of `budget` symbols in all.
    pub fn readings(&self, conflict: &Conflict, shifted: &[Item], budget: usize) -> Option<Readings> {
        self.run(conflict, shifted, true, budget).or_else(|| self.run(conflict, shifted, false, budget))
    }

    /// The rest of a production, last first. The root's ends with the end of input.
    fn rest(&self, (number, dot): Item) -> Vec<Piece> {
        let production = &self.automaton.productions.list[number];
        let end = self
            .automaton
            .productions
            .is_root(number)
            .then_some(Piece::Element(Element::Terminal(TerminalId::END)));
        let body = production.body[dot..].iter().rev().map(|pair| Piece::Element(pair.0));
        [Piece::Close(production.left)].into_iter().chain(end).chain(body).collect()
    }

    fn run(
        &self,
        conflict: &Conflict,
        shifted: &[Item],
        unifies: bool,
        mut budget: usize,
    ) -> Option<Readings> {
        let ended = |production: usize| (production, self.automaton.productions.list[production].body.len());
        let side = |item| Side { item, known: vec![Piece::Dot], rest: self.rest(item) };
        let others = conflict.other.map_or(shifted.to_vec(), |other| vec![ended(other)]);
        let start = |other| {
            let sides = [side(ended(conflict.production)), side(other)];
            Some(Attempt { states: [conflict.state].into(), sides, has_terminal: false })
        };
        let mut attempts: Vec<_> = others.into_iter().map(start).collect();
        let mut queue: BinaryHeap<_> = (0..attempts.len()).map(|index| Reverse((0, index))).collect();
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, index))) = queue.pop() {
            let attempt = attempts[index].take()?;
            let is_matched = attempt.sides.iter().all(|side| side.head().is_none());
            if let Some(root) =
                self.common_root(&attempt).filter(|_| if unifies { is_matched } else { attempt.has_terminal })
            {
                let sides = attempt.sides.map(|Side { item, known, rest }| {
                    let open = Piece::Open(item.0);
                    [open].into_iter().chain(known).chain(rest.into_iter().rev()).collect()
                });
                return Some(Readings {
                    root,
                    sides,
                    is_ambiguous: unifies,
                    has_terminal: attempt.has_terminal,
                });
            }
            for (price, next) in self.moves(attempt, conflict.terminal, unifies) {
                let size = next.sides.iter().map(|side| side.known.len() + side.rest.len()).sum::<usize>();
                budget = budget.checked_sub(size + next.states.len() / 8)?;
                let is_settled = next.has_terminal && !unifies;
                let sides = next
                    .sides
                    .each_ref()
                    .map(|side| (side.item, Vec::from_iter(side.elements().filter(|_| !is_settled))));
                if self.is_hopeful(&next, conflict.terminal, unifies)
                    && seen.insert(FxBuildHasher.hash_one((&next.states, sides, next.has_terminal)))
                {
                    queue.push(Reverse((cost + price, attempts.len())));
                    attempts.push(Some(next));
                }
            }
        }
        None
    }

    fn common_root(&self, Attempt { sides: [one, other], .. }: &Attempt) -> Option<usize> {
        let left =
            |side: &Side| (side.item.1 == 0).then(|| self.automaton.productions.list[side.item.0].left);
        left(one)
            .filter(|&root| Some(root) == left(other) && root <= self.automaton.grammar.nonterminals.len())
    }

    /// What the rest of a side can start with, unless it can be empty.
    fn first(&self, side: &Side) -> Option<FixedBitSet> {
        let mut first = FixedBitSet::with_capacity(self.automaton.grammar.terminals.len());
        for element in side.elements() {
            let can_be_empty = match element {
                Element::Terminal(terminal) => {
                    first.insert(terminal.index());
                    false
                }
                Element::Nonterminal(symbol) => {
                    let (own, can_be_empty) = &self.automaton.firsts.of_left[symbol];
                    first.union_with(own);
                    *can_be_empty
                }
            };
            if !can_be_empty {
                return Some(first);
            }
        }
        None
    }

    fn is_hopeful(&self, attempt: &Attempt, terminal: TerminalId, unifies: bool) -> bool {
        match attempt.sides.each_ref().map(|side| self.first(side)) {
            firsts if !attempt.has_terminal => firsts.iter().flatten().all(|first| first[terminal.index()]),
            [Some(one), Some(other)] if unifies => !one.is_disjoint(&other),
            _ => true,
        }
    }

    /// The ways to go on, each with its cost.
    fn moves(&self, mut attempt: Attempt, terminal: TerminalId, unifies: bool) -> Vec<(usize, Attempt)> {
        let mut heads = attempt.sides.each_ref().map(Side::head);
        if attempt.has_terminal && !unifies {
            heads = [None; 2];
        }
        if heads[0].is_some()
            && heads[0] == heads[1]
            && (attempt.has_terminal || heads[0] == Some(Element::Terminal(terminal)))
        {
            for side in &mut attempt.sides {
                let head = side.take_head();
                side.known.extend(head);
            }
            return vec![(0, Attempt { has_terminal: true, ..attempt })];
        }
        let mut moves = Vec::new();
        for (index, head) in heads.into_iter().enumerate() {
            let Some(Element::Nonterminal(symbol)) = head else { continue };
            for &production in &self.automaton.productions.by_left[symbol] {
                let (mut next, body) = (attempt.clone(), self.rest((production, 0)));
                next.sides[index].take_head();
                next.sides[index].known.push(Piece::Open(production));
                next.sides[index].rest.extend(&body);
                moves.push((2 * body.len(), next));
            }
            // Until the terminal is matched both must come down to it, so the order does not matter.
            if !attempt.has_terminal {
                return moves;
            }
        }
        if heads.contains(&None) {
            let dots = attempt.sides.each_ref().map(|side| side.item.1);
            let needs_more = [0, 1].into_iter().any(|index| heads[index].is_none() && dots[index] > 0);
            for index in
                [0, 1].into_iter().filter(|&index| dots[index] == 0 && (heads[index].is_none() || needs_more))
            {
                moves.extend(self.outwards(&attempt, index));
            }
            moves.extend((!dots.contains(&0)).then(|| (1, self.leftwards(attempt))));
        }
        moves
    }

    fn leftwards(&self, mut attempt: Attempt) -> Attempt {
        for side in &mut attempt.sides {
            side.item.1 -= 1;
            side.known
                .insert(0, Piece::Element(self.automaton.productions.list[side.item.0].body[side.item.1].0));
        }
        let mut states: Vec<_> =
            attempt.states.iter().flat_map(|&state| &self.incoming[state]).copied().collect();
        states.sort_unstable();
        states.dedup();
        Attempt { states: states.into(), ..attempt }
    }

    /// Puts a side, which is whole, into each production that can have it there.
    fn outwards(&self, attempt: &Attempt, index: usize) -> Vec<(usize, Attempt)> {
        let Automaton { productions, cores, states, .. } = self.automaton;
        let left = productions.list[attempt.sides[index].item.0].left;
        let mut parents = BTreeMap::<Item, Vec<usize>>::new();
        for &state in attempt.states.iter() {
            let core = &cores[states[state].core];
            let Some(at) = core.transition(Element::Nonterminal(left)) else { continue };
            cores[core.transitions[at].core]
                .kernel
                .iter()
                .for_each(|&item| parents.entry(item).or_default().push(state));
        }
        let inside = |((production, dot), states): (Item, Vec<usize>)| {
            let (mut next, rest) =
                (Attempt { states: states.into(), ..attempt.clone() }, self.rest((production, dot)));
            let side = &mut next.sides[index];
            side.known.insert(0, Piece::Open(side.item.0));
            side.item = (production, dot - 1);
            side.rest.splice(..0, rest.iter().copied());
            (rest.len(), next)
        };
        parents.into_iter().map(inside).collect()
    }
}
