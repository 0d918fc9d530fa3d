//! What the machine does with the form: draining it, and taking regulated steps.

use super::machine::Machine;
use super::program::{Address, Item, Op, Program};
use crate::input::Window;
use crate::parsers::common::outcome::{Failure, Operation};
use crate::parsers::regulation::regulator::Decision;
use crate::results::listener::Listener;
use crate::tables::{NonterminalId, RuleId};

impl Machine<'_> {
    /// Puts `items` at the front of the form, to be drained before the return stack goes on.
    pub(super) fn put_on_top(&mut self, items: &[Item]) {
        if items.is_empty() {
            return;
        }
        // Rule marks move to the form, or each round of a list would start a stretch of its own there.
        let is_mark = |&&address: &&Address| matches!(self.plan.program.code[address as usize], Op::Exit(_));
        let kept = self.stack.len() - self.stack.iter().rev().take_while(is_mark).count();
        let is_draining = self.stack[..kept].last() == Some(&Program::DRAIN);
        if !is_draining {
            self.form.put_resume();
        }
        self.stack.drain(kept..).for_each(|mark| self.form.put_mark(mark));
        self.stack_memo.forget_above(kept);
        self.stack.extend((!is_draining).then_some(Program::DRAIN));
        self.form.put_in_front(items, self.stack.len() - 1);
    }

    pub(super) fn drain<L: Listener>(
        &mut self,
        window: &Window,
        listener: &mut L,
    ) -> Result<Option<Operation>, Failure> {
        if let Item::Nonterminal(top) = self.form.first() {
            return self.take_step(top, window, listener).map(Some);
        }
        self.address = self.drain_code::<true>();
        Ok(None)
    }

    /// Takes the first item of the form, which is no nonterminal. Returns the address to go on at.
    #[inline(always)]
    pub(super) fn drain_code<const CONTEXTUAL: bool>(&mut self) -> Address {
        let Item::Code(address) = self.form.take_first() else { return self.pop::<CONTEXTUAL>() };
        self.stack.push(Program::DRAIN);
        address
    }

    /// The rule that the next step starts with, and whether that is deep.
    #[inline]
    fn decide(&mut self, top: NonterminalId, offset: usize) -> Result<(RuleId, bool), Failure> {
        let tables = &self.grammar.tables;
        if let Some(guide) = &mut self.guide {
            return guide
                .pop()
                .map(|rule| (rule, tables.grammar.rules[rule].left != top))
                .ok_or(Failure::Blocked);
        }
        self.count_idle_step(offset)?;
        match self.regulator.decide(
            tables.predictive(),
            top,
            self.cursor.lookahead.terminal,
            self.form.counts(),
        ) {
            Decision::Near(rule) => Ok((rule, false)),
            Decision::Deep(rule) => Ok((rule, true)),
            Decision::Unpredicted => Err(Failure::Unexpected),
            Decision::Blocked => Err(Failure::Blocked),
            Decision::Conflict(one, other) => Err(Failure::Conflict(one, other)),
        }
    }

    fn take_step<L: Listener>(
        &mut self,
        top: NonterminalId,
        window: &Window,
        listener: &mut L,
    ) -> Result<Operation, Failure> {
        let Self { grammar, plan, .. } = *self;
        let offset = window.offset + self.cursor.lookahead.start;
        self.on_top_at[top] = offset;
        let (first, deep) = self.decide(top, offset)?;
        for (index, entry) in grammar.tables.grammar.step(first).enumerate() {
            let left = grammar.tables.grammar.rules[entry.rule].left;
            self.rewrite(entry.rule, left, deep || index > 0, listener)?;
        }
        self.regulator.advance(first);
        if !deep {
            self.stack.push(Program::DRAIN);
            self.address = plan.program.rules[first].lead;
            self.enter(first, window, listener)?;
        }
        Ok(Operation::Step { rule: first, deep })
    }

    /// Replaces the leftmost `left`, if any, by a rule's rest, after its lead if the rule is applied `deep`.
    #[inline(always)]
    pub(super) fn rewrite<L: Listener>(
        &mut self,
        rule: RuleId,
        left: NonterminalId,
        deep: bool,
        listener: &mut L,
    ) -> Result<(), Failure> {
        if self.form.counts()[left] == 0 {
            return Ok(());
        }
        let code = &self.plan.program.rules[rule];
        let items = if deep { &code.deep_items } else { &code.rest };
        if L::RULES && code.numbered {
            self.form.replace_marked(left, (deep && code.silent).then(|| code.reach()), items, code.exit());
            return listener.apply(self.grammar.rule(rule)).map_err(Failure::Stopped);
        }
        self.form.replace(left, items.iter().copied());
        Ok(())
    }

    #[inline]
    pub(super) fn count_idle_step(&mut self, offset: usize) -> Result<(), Failure> {
        self.loop_guard.count(offset, self.entries()?)
    }

    pub(super) fn note_if_forced(&mut self, rule: RuleId) {
        let tables = &self.grammar.tables;
        let choice =
            tables.predictive().choice(tables.grammar.rules[rule].left, self.cursor.lookahead.terminal);
        if self.forced.is_none() && choice.is_some_and(|choice| !choice.rules.contains(&rule)) {
            self.forced = Some(rule);
        }
    }
}
