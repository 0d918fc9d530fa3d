//! Which step regulation allows.

use crate::NONE;
use crate::grammar::Grammar;
use crate::parser::machine::{BLOCKED, CONFLICT, FINE, UNEXPECTED};
use crate::parser::predictive::choice_for;
use crate::regulation::form::Form;
use crate::scanner::patterns::list_has;

const REFUSES_IF_ABSENT: usize = 0;
const REFUSES_IF_PRESENT: usize = 1;

/// Chooses the step for a nonterminal that regulation tracks, from occurrence counts alone.
#[derive(Default)]
pub struct Regulator {
    /// The first rule of the step that was chosen.
    pub step: usize,
    /// Whether that rewrites the front of the form.
    pub is_near: bool,
    /// After a conflict, the other step.
    pub rival: usize,
    /// The program's state: the rule whose success field is tried next. `NONE` allows any rule.
    pub last_rule: usize,
    /// The rules that the program reaches from its state.
    pub reached: Vec<usize>,
    is_reached: Vec<bool>,
    /// Whether each guard of the step under test found its symbol.
    found: Vec<bool>,
    /// A rule applied earlier that does not predict the lookahead, though another of its left side does.
    pub forced: usize,
    /// Where the lookahead has stood for how many steps, and how many are allowed.
    pub idle_at: usize,
    idle_count: u64,
    pub idle_limit: u64,
    /// Whether each step is just the shortest rule, for a repair that could not end the input otherwise.
    pub is_waived: bool,
}

impl Regulator {
    pub fn reset(&mut self, grammar: &Grammar) {
        self.forget_token();
        if grammar.programmed {
            self.last_rule = NONE;
            while self.is_reached.len() < grammar.rule_left.len() {
                self.is_reached.push(false);
            }
        }
    }

    #[inline]
    pub fn forget_token(&mut self) {
        self.forced = NONE;
        self.idle_at = NONE;
    }

    /// The parse has reached a rule that was applied deep in the form.
    pub fn note_if_forced(&mut self, grammar: &Grammar, rule: usize, lookahead: usize) {
        let choice = choice_for(grammar, grammar.rule_left[rule], lookahead);
        if choice != 0 && self.forced == NONE && !list_has(grammar, grammar.choice_rules[choice], rule) {
            self.forced = rule;
        }
    }

    /// Counts a step with the lookahead at `at`, and `size` items left to parse. False if it is one too many.
    #[inline]
    pub fn count_idle_step(&mut self, grammar: &Grammar, at: usize, size: u64) -> bool {
        if self.idle_at != at {
            self.idle_at = at;
            self.idle_count = 0;
            self.idle_limit = grammar.idle_steps as u64 + grammar.idle_steps_per_item as u64 * size;
        }
        self.idle_count += 1;
        self.idle_count <= self.idle_limit
    }

    /// Sets `step` and `is_near`, unless it fails.
    pub fn decide(&mut self, grammar: &Grammar, form: &Form, top: usize, choice: usize) -> usize {
        if grammar.programmed && self.last_rule != NONE {
            self.follow_failures(grammar, form);
        }
        if choice == 0 {
            return UNEXPECTED;
        }
        if grammar.recovers && self.is_waived && grammar.shortest_rule[top] != 0 {
            self.step = grammar.shortest_rule[top] - 1;
            self.is_near = true;
            return FINE;
        }
        let status = self.find_near_step(grammar, form, choice);
        self.is_near = status != BLOCKED;
        if self.is_near { status } else { self.find_deep_step(grammar, form, top) }
    }

    /// Finds the one possible step among the rules of a choice.
    pub fn find_near_step(&mut self, grammar: &Grammar, form: &Form, choice: usize) -> usize {
        self.step = NONE;
        let mut tried = 0;
        for rule in grammar.list(grammar.choice_rules[choice]) {
            if tried == grammar.choice_preferred[choice] && self.step != NONE {
                break;
            }
            if !self.consider(grammar, form, rule) {
                return CONFLICT;
            }
            tried += 1;
        }
        if self.step == NONE { BLOCKED } else { FINE }
    }

    /// Finds the one possible step that starts further down and bears on `top`.
    pub fn find_deep_step(&mut self, grammar: &Grammar, form: &Form, top: usize) -> usize {
        self.step = NONE;
        for rule in grammar.list(grammar.deep_steps[top]) {
            let left = grammar.rule_left[rule];
            if left != top && form.counts[left] > 0 && !self.consider(grammar, form, rule) {
                return CONFLICT;
            }
        }
        if self.step == NONE { BLOCKED } else { FINE }
    }

    /// Chooses the step that starts with `rule`, if it is possible. False if another is chosen already.
    fn consider(&mut self, grammar: &Grammar, form: &Form, rule: usize) -> bool {
        if !self.program_allows(grammar, rule) || self.failed_guard(grammar, form, rule) != NONE {
            return true;
        }
        if self.step != NONE {
            self.rival = rule;
            return false;
        }
        self.step = rule;
        true
    }

    /// The first guard that stops the step which starts with `rule`, or `NONE`.
    pub fn failed_guard(&mut self, grammar: &Grammar, form: &Form, rule: usize) -> usize {
        self.found.clear();
        for guard in grammar.list(grammar.step_guards[rule]) {
            let is_present = self.finds_symbol(grammar, form, guard);
            self.found.push(is_present);
            let refusal = if is_present { REFUSES_IF_PRESENT } else { REFUSES_IF_ABSENT };
            if grammar.guard_refuses[guard] == refusal {
                return guard;
            }
        }
        NONE
    }

    /// Whether a guard's symbol would occur once the rules before it in the step were applied.
    fn finds_symbol(&self, grammar: &Grammar, form: &Form, guard: usize) -> bool {
        let mut added = form.counts[grammar.guard_symbol[guard]] + grammar.guard_added[guard] as u64;
        let mut removed = grammar.guard_removed[guard] as u64;
        let terms = grammar.guard_terms[guard];
        for pair in 0..grammar.lists[terms] / 2 {
            let earlier_guard = grammar.lists[terms + 2 * pair + 1];
            if self.found[earlier_guard] {
                added += grammar.lists[terms + 2 * pair + 2] as u64;
                removed += 1;
            }
        }
        added > removed
    }

    pub fn program_allows(&self, grammar: &Grammar, rule: usize) -> bool {
        !grammar.programmed
            || self.last_rule == NONE
            || grammar.rule_labelled[rule] == 0
            || self.is_reached[rule]
    }

    /// Moves the program past the step that was chosen.
    pub fn advance_program(&mut self, grammar: &Grammar) {
        if grammar.programmed && grammar.rule_labelled[self.step] != 0 {
            let allows_any = grammar.lists[grammar.rule_success[self.step]] == 0;
            self.last_rule = if allows_any { NONE } else { self.step };
        }
    }

    /// Finds the rules that the program can try next, after any number of failed tries.
    fn follow_failures(&mut self, grammar: &Grammar, form: &Form) {
        for index in 0..self.reached.len() {
            self.is_reached[self.reached[index]] = false;
        }
        self.reached.clear();
        self.reach_field(grammar, grammar.rule_success[self.last_rule]);
        let mut next = 0;
        while next < self.reached.len() {
            let rule = self.reached[next];
            if form.counts[grammar.rule_left[rule]] == 0 {
                self.reach_field(grammar, grammar.rule_failure[rule]);
            }
            next += 1;
        }
    }

    fn reach_field(&mut self, grammar: &Grammar, field: usize) {
        for rule in grammar.list(field) {
            if !self.is_reached[rule] {
                self.is_reached[rule] = true;
                self.reached.push(rule);
            }
        }
    }
}
