//! Where bison's parser for a grammar would do something other than ours.
//!
//! Both have the same cores. So it is enough to settle each cell of our table again, in bison's way.

use std::cmp::Ordering;

use cfg5_gex::internal::tables::{Associativity, Definition, Limit, LrAction, RuleId, TerminalId};

use super::automaton::Automaton;
use super::cores::Core;
use super::productions::Element;
use super::runaway;
use super::states::State;
use super::table::{Draft, Filled};
use crate::analysis::sets::Sets;
use crate::support::graphs;

/// What bison knows of a grammar, and cfg5 cannot be told.
pub struct Settings {
    /// Whether all the states of a core are one, as in LALR.
    pub merges_states: bool,
    /// Whether it follows every way out of a conflict, as in GLR.
    pub forks: bool,
    pub rule_levels: Vec<Option<u32>>,
    /// For each level, whether it settles a tie. `%precedence` does not.
    pub is_associative: Vec<bool>,
    /// How many terminals an input can have. Later ones only lead to further start symbols.
    pub input_terminals: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Merging,
    Precedence,
    Fork,
}

/// The parsers disagree on whether to end `rule` before `terminal`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Difference {
    pub rule: RuleId,
    pub terminal: TerminalId,
    pub cause: Cause,
}

#[derive(Default)]
pub struct Comparison {
    /// For each rule, whether ending it ever competes with anything, before precedence has its say.
    pub is_contested: Vec<bool>,
    /// Whether a level takes any choice away from bison.
    pub uses_precedence: bool,
    /// Whether our table needs `@Conflicts yacc`.
    pub has_conflicts: bool,
    pub differences: Vec<Difference>,
    /// A rule that our parser could apply without end.
    pub runaway: Option<RuleId>,
}

/// To bison, accepting is a shift of the end of input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Shift,
    Reduce(usize),
}

struct Bison<'a> {
    automaton: &'a Automaton<'a>,
    settings: &'a Settings,
    /// LALR's state for each core.
    merged: Vec<State>,
}

/// `grammar` has one start symbol, and no synthetic nonterminal.
pub fn compare(grammar: &Definition, settings: &Settings) -> Result<Comparison, Limit> {
    let automaton = Automaton::new(grammar, &Sets::new(grammar))?;
    let Filled { draft, conflicts, has_forced_reduction } = automaton.fill();
    let bison = Bison { automaton: &automaton, settings, merged: merged_states(&automaton) };
    let mut comparison = Comparison {
        is_contested: vec![false; grammar.rules.len()],
        has_conflicts: !conflicts.is_empty(),
        differences: bison.differences(&draft),
        ..Comparison::default()
    };
    bison.find_contests(&mut comparison);
    let table = draft.pack(automaton.states.len(), automaton.productions.names(grammar));
    if let Some(production) = runaway(&automaton, &table, has_forced_reduction) {
        // The root is not written, so a rule of the start symbol stands for it.
        let of_start = automaton.productions.by_left[grammar.start.index()].first();
        comparison.runaway = bison.rule(production).or_else(|| bison.rule(*of_start?));
    }
    Ok(comparison)
}

fn merged_states(automaton: &Automaton) -> Vec<State> {
    let mut merged = Vec::new();
    for (index, core) in automaton.cores.iter().enumerate() {
        merged.push(State { core: index, next: Vec::new(), lookaheads: core.spontaneous.clone() });
    }
    for state in &automaton.states {
        for (all, own) in merged[state.core].lookaheads.iter_mut().zip(&state.lookaheads) {
            all.union_with(own);
        }
    }
    merged
}

/// All that a state could do before `terminal`, in the order that yacc prefers.
fn candidates(core: &Core, state: &State, terminal: TerminalId) -> Vec<Choice> {
    let mut choices = Vec::new();
    if core.transition(Element::Terminal(terminal)).is_some() {
        choices.push(Choice::Shift);
    }
    for &(production, slot) in &core.reductions {
        if state.lookaheads[slot][terminal.index()] {
            choices.push(if production == 0 { Choice::Shift } else { Choice::Reduce(production) });
        }
    }
    choices.dedup();
    choices
}

impl Bison<'_> {
    fn rule(&self, production: usize) -> Option<RuleId> {
        self.automaton.productions.list[production].written
    }

    fn reduced_rule(&self, choice: Choice) -> Option<RuleId> {
        match choice {
            Choice::Shift => None,
            Choice::Reduce(production) => self.rule(production),
        }
    }

    fn find_contests(&self, comparison: &mut Comparison) {
        for (core, state) in self.automaton.cores.iter().zip(&self.merged) {
            for terminal in TerminalId::range(self.settings.input_terminals) {
                let choices = candidates(core, state, terminal);
                if choices.len() < 2 {
                    continue;
                }
                comparison.uses_precedence |= self.after_precedence(&choices, terminal) != choices;
                for rule in choices.iter().filter_map(|&choice| self.reduced_rule(choice)) {
                    comparison.is_contested[rule.index()] = true;
                }
            }
        }
    }

    /// How the level of a rule that could end settles a conflict with `terminal`, if it does.
    fn associativity(&self, reduction: Choice, terminal: TerminalId) -> Option<Associativity> {
        let own = self.settings.rule_levels[self.reduced_rule(reduction)?.index()]?;
        let next = self.automaton.terminal_levels[terminal]?;
        match own.cmp(&next) {
            Ordering::Greater => Some(Associativity::Left),
            Ordering::Less => Some(Associativity::Right),
            Ordering::Equal => {
                let declared = self.automaton.grammar.precedence.levels[own as usize].0;
                self.settings.is_associative[own as usize].then_some(declared)
            }
        }
    }

    /// Each reduction in turn meets the shift, for as long as the shift stands.
    fn after_precedence(&self, candidates: &[Choice], terminal: TerminalId) -> Vec<Choice> {
        let mut left = Vec::new();
        for &choice in candidates {
            let meets_shift = left.first() == Some(&Choice::Shift);
            match self.associativity(choice, terminal).filter(|_| meets_shift) {
                None => left.push(choice),
                Some(Associativity::Left) => {
                    left.remove(0);
                    left.push(choice);
                }
                Some(Associativity::Right) => {}
                Some(Associativity::None) => return Vec::new(),
            }
        }
        left
    }

    /// The states that the first start symbol leads to, by the shifts that won.
    fn reached(&self, draft: &Draft) -> Vec<bool> {
        let Automaton { cores, states, .. } = self.automaton;
        graphs::reached(states.len(), [0], |index: usize| {
            let is_taken = move |element| match element {
                Element::Nonterminal(_) => true,
                Element::Terminal(terminal) => {
                    let action = LrAction::from_cell(draft.row(index)[terminal.index()]);
                    terminal.index() < self.settings.input_terminals && matches!(action, LrAction::Shift(_))
                }
            };
            let transitions = cores[states[index].core].transitions.iter().zip(&states[index].next);
            transitions.filter(move |(transition, _)| is_taken(transition.element)).map(|(_, &next)| next)
        })
    }

    fn differences(&self, draft: &Draft) -> Vec<Difference> {
        let is_reached = self.reached(draft);
        let mut differences = Vec::new();
        for (index, state) in self.automaton.states.iter().enumerate() {
            if !is_reached[index] {
                continue;
            }
            for terminal in TerminalId::range(self.settings.input_terminals) {
                let ours = match LrAction::from_cell(draft.row(index)[terminal.index()]) {
                    // Bison may reduce here, but it will not shift the terminal.
                    LrAction::Error => continue,
                    LrAction::Refuse => None,
                    LrAction::Shift(_) | LrAction::ACCEPT => Some(Choice::Shift),
                    LrAction::Reduce(production) => Some(Choice::Reduce(production as usize)),
                };
                differences.extend(self.difference(state, terminal, ours));
            }
        }
        differences.sort();
        differences.dedup();
        differences
    }

    /// `ours` is `None` for a syntax error.
    fn difference(&self, state: &State, terminal: TerminalId, ours: Option<Choice>) -> Option<Difference> {
        let core = &self.automaton.cores[state.core];
        let own = candidates(core, state, terminal);
        let merged = candidates(core, &self.merged[state.core], terminal);
        if merged.len() < 2 {
            return None;
        }
        let agrees = |choices: &[Choice]| match ours {
            Some(ours) if self.settings.forks => choices.contains(&ours),
            _ => choices.first().copied() == ours,
        };
        let when_split = self.after_precedence(&own, terminal);
        let when_merged = self.after_precedence(&merged, terminal);
        let (cause, theirs) = if self.settings.forks && when_split.len() > 1 {
            (Cause::Fork, when_split)
        } else if !agrees(&when_split) {
            (Cause::Precedence, when_split)
        } else if self.settings.merges_states && !agrees(&when_merged) {
            (Cause::Merging, when_merged)
        } else {
            return None;
        };
        let rule = theirs.into_iter().chain(merged).find_map(|choice| self.reduced_rule(choice))?;
        Some(Difference { rule, terminal, cause })
    }
}
