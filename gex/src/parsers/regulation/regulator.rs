//! Chooses the step for a tracked nonterminal on top of the form, from occurrence counts alone.

use super::guards::{Guard, guards};
use crate::tables::{Choice, Class, Control, Definition, NonterminalId, PredictiveTable, RuleId, TerminalId};

/// What the regulator needs to know about a grammar's steps, worked out once.
#[derive(Clone, Debug)]
pub struct Steps {
    pub guards: Vec<Vec<Guard>>,
    /// In a program, every labelled rule: each bears on every nonterminal.
    program: Option<Vec<RuleId>>,
}

impl Steps {
    pub fn new(grammar: &Definition) -> Self {
        let labelled = || grammar.rule_ids().filter(|&rule| grammar.rules[rule].starts_regulated_step());
        Self {
            guards: grammar.rule_ids().map(|rule| guards(grammar, rule)).collect(),
            program: (grammar.class == Class::Programmed).then(|| labelled().collect()),
        }
    }

    /// The steps to try when `top` has no near one. Those that start on `top` itself do not count.
    pub fn deep<'a>(&'a self, table: &'a PredictiveTable, top: NonterminalId) -> &'a [RuleId] {
        self.program.as_ref().unwrap_or(&table.bearing[top])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// A step that starts by rewriting the top.
    Near(RuleId),
    /// A step that starts further down.
    Deep(RuleId),
    /// No rule of the top predicts the lookahead.
    Unpredicted,
    /// Some do, but regulation allows no step.
    Blocked,
    Conflict(RuleId, RuleId),
}

/// Why a step is not possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle<'g> {
    NotNextInProgram,
    Guard(&'g Guard),
}

#[derive(Clone, Debug)]
pub struct Regulator<'g> {
    grammar: &'g Definition,
    steps: &'g Steps,
    /// The program's state: the rule whose success field is tried next. `None` allows any rule.
    pub state: Option<RuleId>,
    /// The rules that the program reaches from its state, as a list and by rule.
    reached: Vec<RuleId>,
    is_reached: Vec<bool>,
    /// What each guard of the step under test found.
    found: Vec<bool>,
}

impl<'g> Regulator<'g> {
    pub fn new(grammar: &'g Definition, steps: &'g Steps) -> Self {
        let is_reached = vec![false; if steps.program.is_some() { grammar.rules.len() } else { 0 }];
        Self { grammar, steps, state: None, reached: Vec::new(), is_reached, found: Vec::new() }
    }

    #[inline]
    pub fn decide(
        &mut self,
        table: &PredictiveTable,
        top: NonterminalId,
        lookahead: TerminalId,
        counts: &[usize],
    ) -> Decision {
        self.follow_failures(counts);
        let Some(choice) = table.choice(top, lookahead) else { return Decision::Unpredicted };
        self.near(choice, counts).or_else(|| self.deep(table, top, counts)).unwrap_or(Decision::Blocked)
    }

    #[inline]
    fn near(&mut self, choice: &Choice, counts: &[usize]) -> Option<Decision> {
        let mut taken = None;
        for (index, &rule) in choice.rules.iter().enumerate() {
            if choice.greedy && index == choice.consuming as usize && taken.is_some() {
                break;
            }
            if self.obstacle(rule, counts).is_none()
                && let Some(first) = taken.replace(rule)
            {
                return Some(Decision::Conflict(first, rule));
            }
        }
        taken.map(Decision::Near)
    }

    /// The deep step for `top`, or a conflict between two. Call [`Self::follow_failures`] first.
    pub fn deep(
        &mut self,
        table: &PredictiveTable,
        top: NonterminalId,
        counts: &[usize],
    ) -> Option<Decision> {
        let mut taken = None;
        for &rule in self.steps.deep(table, top) {
            let left = self.grammar.rules[rule].left;
            if left != top
                && counts[left.index()] > 0
                && self.obstacle(rule, counts).is_none()
                && let Some(first) = taken.replace(rule)
            {
                return Some(Decision::Conflict(first, rule));
            }
        }
        taken.map(Decision::Deep)
    }

    /// Finds the rules that a program can try next, after any number of failed tries.
    #[inline]
    pub fn follow_failures(&mut self, counts: &[usize]) {
        let Some(state) = self.state else { return };
        for rule in self.reached.drain(..) {
            self.is_reached[rule] = false;
        }
        self.reach(self.fields(state).0);
        let mut next = 0;
        while let Some(&rule) = self.reached.get(next) {
            if counts[self.grammar.rules[rule].left.index()] == 0 {
                self.reach(self.fields(rule).1);
            }
            next += 1;
        }
    }

    /// The success and failure fields of a rule.
    fn fields(&self, rule: RuleId) -> (&'g [RuleId], &'g [RuleId]) {
        match &self.grammar.rules[rule].control {
            Control::Program { success, failure } => (success, failure),
            _ => (&[], &[]),
        }
    }

    fn reach(&mut self, rules: &[RuleId]) {
        for &rule in rules {
            if !std::mem::replace(&mut self.is_reached[rule], true) {
                self.reached.push(rule);
            }
        }
    }

    /// The rules that the program could apply next, or `None` if it allows any.
    pub fn next_in_program(&self, counts: &[usize]) -> Option<Vec<RuleId>> {
        let occurs = |rule: &RuleId| counts[self.grammar.rules[*rule].left.index()] > 0;
        self.state.map(|_| self.reached.iter().copied().filter(occurs).collect())
    }

    /// What stands in the way of the step that starts with `rule`, whose left side occurs.
    #[inline]
    pub fn obstacle(&mut self, rule: RuleId, counts: &[usize]) -> Option<Obstacle<'g>> {
        if self.state.is_some() && !self.is_reached[rule] && self.grammar.rules[rule].starts_regulated_step()
        {
            return Some(Obstacle::NotNextInProgram);
        }
        self.found.clear();
        for guard in &self.steps.guards[rule] {
            let applied = guard.optional_offsets.iter().filter(|&&(earlier, _)| self.found[earlier]);
            let offset = guard.offset + applied.map(|&(_, change)| change).sum::<isize>();
            let occurs = counts[guard.nonterminal.index()] as isize + offset > 0;
            if guard.demand.presence() == Some(!occurs) {
                return Some(Obstacle::Guard(guard));
            }
            self.found.push(occurs);
        }
        None
    }

    /// Moves the program on, after the step that starts with `rule`.
    #[inline]
    pub fn advance(&mut self, rule: RuleId) {
        if let Control::Program { success, .. } = &self.grammar.rules[rule].control {
            self.state = (!success.is_empty()).then_some(rule);
        }
    }
}
