//! Looks for an accepting run, breadth first.
//!
//! All that happens while one symbol stays on the stack is worked out once, whatever lies below it (Lang,
//! "Deterministic Techniques for Efficient Non-deterministic Parsers", 1974). So the search ends on any plain
//! automaton, even one that can push for ever. Only a depth or a control language can use up its budget
//! on a short input.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::{List, Lists};
use super::{Pushdown, Transition};
use crate::input::Window;
use crate::parsers::errors::wording::{Hindrance, Site};
use crate::results::error::Error;
use crate::scanner::Lexeme;
use crate::tables::{Class, Limit, Method, TerminalId};

/// What a step takes from the budget, and how many more steps each token allows.
const COST_OF_A_STEP: usize = 80;
const STEPS_PER_TOKEN: usize = 50;

/// A transition is taken a symbol at a time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    In(u32),
    /// So many of its symbols have been found. A deep one holds what lay above, the deepest first.
    Popping {
        transition: u32,
        found: u32,
        held: List,
    },
    Pushing {
        state: u32,
        symbols: List,
    },
}

/// A configuration without its stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    phase: Phase,
    at: u32,
    /// Under a control language: the labelled transitions so far, the latest first.
    history: List,
}

/// The time that one symbol spends on the stack. Frame 0 is the empty stack.
#[derive(Default)]
struct Frame {
    symbol: Option<usize>,
    /// The items that push it; and those that pop it, each with the point after.
    pushers: Vec<u32>,
    poppers: Vec<(u32, Point)>,
}

#[derive(Clone, Copy)]
enum Cause {
    Pushed,
    /// The item before, and the transition that starts here if one does.
    Step(u32, Option<u32>),
    /// The items that pushed and popped the symbol above.
    Uncovered(u32, u32),
}

struct Search<'a> {
    machine: &'a Pushdown,
    tokens: &'a [Lexeme],
    leaving: Vec<Vec<usize>>,
    /// By symbol: whether it takes a token to get it off a stack that must be emptied.
    needs_token: Vec<bool>,
    lists: Lists,
    frames: Vec<Frame>,
    frame_numbers: FxHashMap<(usize, Point), u32>,
    /// A frame and a point that can be reached with its symbol on top.
    items: Vec<(u32, Point, Cause)>,
    seen: FxHashSet<(u32, Point)>,
    /// Whether the control language has a history as a word, and as the start of one.
    verdicts: FxHashMap<List, (bool, bool)>,
    work: usize,
}

pub(super) fn run(machine: &Pushdown, window: &Window) -> Result<Vec<usize>, Error> {
    let (automaton, tokens) = (&machine.automaton, machine.grammar.runtime.scanner.tokens(window));
    let mut leaving = vec![Vec::new(); automaton.states.len()];
    automaton
        .transitions
        .iter()
        .enumerate()
        .for_each(|(index, transition)| leaving[transition.from].push(index));
    let mut needs_token = vec![automaton.needs_empty_stack; automaton.symbols.len()];
    for Transition { input, pop, .. } in &automaton.transitions {
        let is_paid = pop.len() == 1 && input.is_some_and(|input| input != TerminalId::END);
        pop.iter().for_each(|&symbol| needs_token[symbol] &= is_paid);
    }
    let (lists, frame_numbers, items, seen, verdicts, work) = Default::default();
    let mut search = Search {
        machine,
        tokens: &tokens,
        leaving,
        needs_token,
        lists,
        frames: vec![Frame::default()],
        frame_numbers,
        items,
        seen,
        verdicts,
        work,
    };
    let phase = Phase::Pushing {
        state: automaton.start as u32,
        symbols: search.lists.prepend_all(&automaton.initial, 0),
    };
    search.add(0, Point { phase, at: 0, history: 0 }, Cause::Pushed);
    let steps = machine.grammar.runtime.tables.grammar.limits.get(Limit::Search) / COST_OF_A_STEP;
    let budget = (steps + STEPS_PER_TOKEN * tokens.len()).min(u32::MAX as usize / 2);
    let mut next = 0;
    while next < search.items.len() && search.work < budget {
        let (frame, point, _) = search.items[next];
        if tokens[point.at as usize].terminal == TerminalId::END && search.can_end(frame, point) {
            match search.transitions_to(next as u32, budget) {
                Some(run) => return Ok(run),
                None => break,
            }
        }
        search.step(next as u32);
        next += 1;
    }
    let is_exhausted = next == search.items.len();
    Err(search.failure(window, is_exhausted))
}

impl Search<'_> {
    fn add(&mut self, frame: u32, point: Point, cause: Cause) {
        self.work += 1;
        if self.seen.insert((frame, point)) {
            self.items.push((frame, point, cause));
        }
    }

    fn verdict(&mut self, history: List) -> (bool, bool) {
        let Some(control) = &self.machine.control else { return (true, true) };
        *self.verdicts.entry(history).or_insert_with(|| {
            let labels = self
                .lists
                .items(history)
                .filter_map(|index| self.machine.automaton.transitions[index].label.as_deref());
            let text: String = Vec::from_iter(labels).iter().rev().flat_map(|label| [label, " "]).collect();
            self.work += 10 + text.len() / 8;
            // A search through a regulated grammar cannot tell how far a word might have gone on.
            let knows_prefixes =
                control.class() == Class::ContextFree || control.runtime.tables.method != Method::General;
            control.check(&text).map_or_else(
                |error| (false, !knows_prefixes || error.offset() == text.len()),
                |()| (true, true),
            )
        })
    }

    fn can_end(&mut self, frame: u32, point: Point) -> bool {
        let automaton = &self.machine.automaton;
        matches!(point.phase, Phase::In(state) if automaton.finals.is_empty() || automaton.finals.contains(&(state as usize)))
            && (frame == 0 || !automaton.needs_empty_stack)
            && self.verdict(point.history).0
    }

    /// The history after a transition, unless the top of the stack or the control language rules it out.
    fn attempt(&mut self, frame: u32, history: List, index: usize) -> Result<List, Obstacle> {
        let Transition { label, pop, depth, .. } = &self.machine.automaton.transitions[index];
        if depth.is_none() && !pop.is_empty() && pop.first() != self.frames[frame as usize].symbol.as_ref() {
            return Err(Obstacle::Stack);
        }
        if label.is_none() || self.machine.control.is_none() {
            return Ok(history);
        }
        let history = self.lists.prepend(index, history);
        if self.verdict(history).1 { Ok(history) } else { Err(Obstacle::Control) }
    }

    fn step(&mut self, item: u32) {
        let (frame, point, _) = self.items[item as usize];
        match point.phase {
            Phase::In(state) => {
                let next = self.tokens[point.at as usize].terminal;
                for place in 0..self.leaving[state as usize].len() {
                    let index = self.leaving[state as usize][place];
                    let input = self.machine.automaton.transitions[index].input;
                    self.work += usize::from(place % 16 == 15);
                    if input.is_none_or(|input| input == next)
                        && let Ok(history) = self.attempt(frame, point.history, index)
                    {
                        let at = point.at + u32::from(input.is_some_and(|input| input != TerminalId::END));
                        let phase = Phase::Popping { transition: index as u32, found: 0, held: 0 };
                        self.add(frame, Point { phase, at, history }, Cause::Step(item, Some(index as u32)));
                    }
                }
            }
            Phase::Popping { transition, found, held } => self.pop(item, transition, found, held),
            Phase::Pushing { state, symbols } => match self.lists.split(symbols) {
                Some((symbol, symbols)) => {
                    self.push(item, symbol, Point { phase: Phase::Pushing { state, symbols }, ..point })
                }
                None => self.add(frame, Point { phase: Phase::In(state), ..point }, Cause::Step(item, None)),
            },
        }
    }

    fn push(&mut self, item: u32, symbol: usize, after: Point) {
        let frame = match self.frame_numbers.entry((symbol, after)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let frame = *new.insert(self.frames.len() as u32);
                self.frames.push(Frame { symbol: Some(symbol), ..Frame::default() });
                self.add(frame, after, Cause::Pushed);
                frame
            }
        } as usize;
        self.frames[frame].pushers.push(item);
        for index in 0..self.frames[frame].poppers.len() {
            let (popper, point) = self.frames[frame].poppers[index];
            self.add(self.items[item as usize].0, point, Cause::Uncovered(item, popper));
        }
    }

    fn pop(&mut self, item: u32, transition: u32, found: u32, held: List) {
        let (frame, point, _) = self.items[item as usize];
        let Transition { pop, depth, push, to, .. } =
            &self.machine.automaton.transitions[transition as usize];
        let (top, state) = (self.frames[frame as usize].symbol, *to as u32);
        let phase = match (top, depth) {
            (_, None) if found as usize == pop.len() => {
                let phase = Phase::Pushing { state, symbols: self.lists.prepend_all(push, 0) };
                return self.add(frame, Point { phase, ..point }, Cause::Step(item, None));
            }
            (Some(top), None) if top == pop[found as usize] => {
                Phase::Popping { transition, found: found + 1, held }
            }
            (Some(top), &Some(depth)) if top == pop[0] && found as usize + 1 == depth => {
                Phase::Pushing { state, symbols: self.lists.prepend_all(push, held) }
            }
            // Deep rules can often go on for ever, but not without asking for more than is left.
            (Some(_), Some(_)) if self.tokens_needed(held) >= self.tokens.len() - point.at as usize => return,
            (Some(top), Some(_)) => Phase::Popping {
                transition,
                found: found + u32::from(top == pop[0]),
                held: self.lists.prepend(top, held),
            },
            // There are fewer occurrences than the depth, so the last is taken.
            (None, Some(_)) if found > 0 => {
                let mut symbols = Vec::from_iter(self.lists.items(held));
                symbols.reverse();
                self.work += symbols.len();
                let last = symbols.iter().rposition(|&symbol| symbol == pop[0]).unwrap_or_default();
                symbols.splice(last..=last, push.iter().copied());
                let phase = Phase::Pushing { state, symbols: self.lists.prepend_all(&symbols, 0) };
                return self.add(frame, Point { phase, ..point }, Cause::Step(item, None));
            }
            _ => return,
        };
        let (frame, after) = (frame as usize, Point { phase, ..point });
        self.frames[frame].poppers.push((item, after));
        for index in 0..self.frames[frame].pushers.len() {
            let pusher = self.frames[frame].pushers[index];
            self.add(self.items[pusher as usize].0, after, Cause::Uncovered(pusher, item));
        }
    }

    fn tokens_needed(&mut self, symbols: List) -> usize {
        self.work += self.lists.items(symbols).count() / 32;
        self.lists.items(symbols).filter(|&symbol| self.needs_token[symbol]).count()
    }

    /// `None` if there are more than the budget allows, as there can be when frames are used many times.
    fn transitions_to(&self, item: u32, budget: usize) -> Option<Vec<usize>> {
        // Each item is followed back to where its frame starts, and if the flag is set, beyond.
        let (mut pending, mut run) = (vec![(item, true)], Vec::new());
        for _ in 0..4 * budget {
            let Some((item, goes_below)) = pending.pop() else {
                run.reverse();
                return Some(run);
            };
            match self.items[item as usize] {
                (frame, _, Cause::Pushed) => pending.extend(
                    self.frames[frame as usize]
                        .pushers
                        .first()
                        .filter(|_| goes_below)
                        .map(|&pusher| (pusher, true)),
                ),
                (_, _, Cause::Step(before, transition)) => {
                    run.extend(transition.map(|index| index as usize));
                    pending.push((before, goes_below));
                }
                (_, _, Cause::Uncovered(pusher, popper)) => {
                    pending.extend([(pusher, goes_below), (popper, false)])
                }
            }
        }
        None
    }

    /// The error at the furthest token that any run has reached.
    fn failure(&mut self, window: &Window, is_exhausted: bool) -> Error {
        let states = || {
            self.items.iter().filter_map(|&(frame, point, _)| match point.phase {
                Phase::In(state) => Some((frame, point, state as usize)),
                _ => None,
            })
        };
        let at = states().map(|(_, point, _)| point.at as usize).max().unwrap_or(0);
        let (matched, lookahead) = (self.tokens[at.saturating_sub(1)], self.tokens[at]);
        let site = Site::between(&self.machine.grammar.runtime, window, matched, lookahead);
        if !is_exhausted {
            return site.limit(Limit::Search, Some("look for transitions that can go on without reading"));
        }
        let (mut expected, mut barred) = (Vec::new(), Vec::new());
        for (frame, point, state) in Vec::from_iter(states().filter(|(_, point, _)| point.at as usize == at))
        {
            expected.extend(self.can_end(frame, point).then_some(TerminalId::END));
            for index in self.leaving[state].clone() {
                let Transition { input, label, .. } = &self.machine.automaton.transitions[index];
                match self.attempt(frame, point.history, index) {
                    Ok(_) => expected.extend(input.filter(|&input| input != lookahead.terminal)),
                    Err(Obstacle::Control) if input.is_none_or(|input| input == lookahead.terminal) => {
                        barred.extend(label)
                    }
                    Err(_) => {}
                }
            }
        }
        expected.sort_by_key(|&terminal| (terminal == TerminalId::END, terminal));
        expected.dedup();
        barred.sort_unstable();
        barred.dedup();
        let notes =
            barred.iter().map(|label| format!("the control language does not allow ${label} here")).collect();
        site.rejection(&expected, Hindrance { notes, explanation: None }, |only| only == TerminalId::END)
    }
}

enum Obstacle {
    Stack,
    Control,
}
