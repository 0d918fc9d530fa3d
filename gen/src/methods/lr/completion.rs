//! A short way from any stack of the LR automaton to the end of a sentence.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use cfg5_gex::internal::tables::{Definition, TerminalId};

use super::automaton::Automaton;
use super::cores::Item;
use super::productions::Element;
use crate::analysis::sets::Sets;

/// A shortest word can be exponentially long.
const MOST_STEPS: usize = 10_000;

#[derive(Clone, Copy)]
pub enum Step {
    Shift(TerminalId),
    Reduce(usize),
}

/// The steps that finish a derivation, whatever precedence says. `stack` has states, with its top last.
pub fn complete(grammar: &Definition, sets: &Sets, stack: &[u32]) -> Option<Vec<Step>> {
    let automaton = Automaton::new(grammar, sets).ok()?;
    let mut pending = items_to_finish(&automaton, stack)?;
    let mut steps = Vec::new();
    while let Some((production, dot)) = pending.pop() {
        match automaton.productions.list[production].body.get(dot) {
            None => steps.push(Step::Reduce(production)),
            Some(&(element, _)) => {
                pending.push((production, dot + 1));
                match element {
                    Element::Terminal(terminal) => steps.push(Step::Shift(terminal)),
                    Element::Nonterminal(left) => {
                        pending.push((automaton.productions.shortest(grammar, sets, left)?, 0))
                    }
                }
            }
        }
        if steps.len() > MOST_STEPS {
            return None;
        }
    }
    Some(steps)
}

/// The open items with the fewest symbols left in all, outermost first, by Dijkstra's algorithm.
fn items_to_finish(automaton: &Automaton, stack: &[u32]) -> Option<Vec<Item>> {
    let Automaton { productions, cores, states, .. } = automaton;
    // Each finished item, and the index of the one finished before it.
    let mut finished: Vec<(Item, Option<usize>)> = Vec::new();
    let mut seen = BTreeSet::new();
    let mut queue = BinaryHeap::from([Reverse((0, stack.len() - 1, *stack.last()? as usize, None))]);
    while let Some(Reverse((cost, height, top, last))) = queue.pop() {
        if !seen.insert((height, top)) {
            continue;
        }
        for &(number, dot) in &cores[states[top].core].kernel {
            if productions.is_root(number) {
                let way = std::iter::successors(last, |&index: &usize| finished[index].1);
                return Some(way.map(|index| finished[index].0).collect());
            }
            let production = &productions.list[number];
            let uncovered = height.checked_sub(dot)?;
            let below = &states[stack[uncovered] as usize];
            let transition = cores[below.core].transition(Element::Nonterminal(production.left))?;
            let cost = cost + production.body.len() - dot;
            queue.push(Reverse((cost, uncovered + 1, below.next[transition], Some(finished.len()))));
            finished.push(((number, dot), last));
        }
    }
    None
}
