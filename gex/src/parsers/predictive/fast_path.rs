//! The hot loop: runs [`Superinstructions`] with the machine's state in locals, until one is too unusual for it.

use super::machine::Machine;
use super::program::{Address, Item, Op, Program};
use super::rule_marks::Row;
use super::shortcuts::Shortcut;
use super::superinstructions::{Event, Kind, Mark, Superinstructions};
use super::viable_terminals::Context;
use crate::input::Window;
use crate::parsers::common::outcome::Failure;
use crate::results::listener::Listener;
use crate::scanner::Lexeme;
use crate::tables::{Action, Limit, NonterminalId, RuleId};

/// As many addresses as one vector holds.
const FEW: usize = 4;

impl Machine<'_> {
    /// Returns when the machine's own op must run, or when the lookahead is due.
    #[inline(never)]
    pub(super) fn run_fast_path<L: Listener, const CONTEXTUAL: bool>(
        &mut self,
        superinstructions: &Superinstructions,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, text) = (self.grammar, (window.bytes, window.complete));
        let (mut address, mut lookahead) = (self.address, self.cursor.lookahead);
        let result = loop {
            let fused = superinstructions.get(address, lookahead.terminal);
            if !fused.before.is_empty()
                && let Err(failure) = self.tell(&fused.before, window, lookahead, listener)
            {
                break Err(failure);
            }
            if fused.kind == Kind::Shift {
                self.cursor.matched = lookahead;
                if let Err(stop) = listener.token(grammar.token(window, lookahead)) {
                    break Err(Failure::Stopped(stop));
                }
                if !fused.after.is_empty()
                    && let Err(failure) = self.tell(&fused.after, window, lookahead, listener)
                {
                    break Err(failure);
                }
                address = fused.next;
                if fused.push_count > 0 {
                    // A copy of fixed size has no loop.
                    let length = self.stack.len() + usize::from(fused.push_count);
                    if usize::from(fused.push_count) <= FEW {
                        self.stack.extend_from_slice(&fused.pushes[..FEW]);
                    } else {
                        self.stack.extend_from_slice(&fused.pushes);
                    }
                    self.stack.truncate(length);
                    if length > self.most_entries {
                        break Err(Failure::Limit(Limit::Stack));
                    }
                } else if fused.returns {
                    address = self.pop::<CONTEXTUAL>();
                }
                let Self { ref stack, ref form, ref stack_memo, .. } = *self;
                let context =
                    Context { table: grammar.tables.predictive(), address, stack, form, stack_memo };
                let can_come =
                    |next| context.can_come(next, |address| superinstructions.starts_with(address, next));
                match grammar.scanner.in_sprint::<CONTEXTUAL>(
                    text,
                    lookahead.end,
                    &can_come,
                    &mut self.cursor.failed_states,
                ) {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.cursor.starved) = (start, true);
                        break Ok(());
                    }
                }
            } else if fused.kind == Kind::Pop {
                self.passed_at[address as usize] = window.offset + lookahead.start;
                address = self.pop::<CONTEXTUAL>();
            } else if L::RULES && address == Program::DRAIN {
                self.cursor.lookahead = lookahead;
                match self.drain_marked::<L, CONTEXTUAL>(superinstructions, window, listener) {
                    Ok(Some(next)) => address = next,
                    other => break other.map(drop),
                }
            } else if address == Program::DRAIN
                && let Some(next) = self.drain_quickly::<CONTEXTUAL>(
                    superinstructions,
                    window.offset + lookahead.start,
                    lookahead,
                )
            {
                address = next;
            } else {
                break Ok(());
            }
        };
        (self.address, self.cursor.lookahead) = (address, lookahead);
        result
    }

    /// The address to go on at, or `None` if the step needs the regulator.
    #[inline(always)]
    fn drain_quickly<const CONTEXTUAL: bool>(
        &mut self,
        superinstructions: &Superinstructions,
        offset: usize,
        lookahead: Lexeme,
    ) -> Option<Address> {
        let Item::Nonterminal(top) = self.form.first() else { return Some(self.drain_code::<CONTEXTUAL>()) };
        let (rule, shortcut) = self.begin_shortcut(superinstructions, top, offset, lookahead)?;
        shortcut.rewrites.iter().for_each(|rewrite| self.form.apply(rewrite));
        self.stack.push(Program::DRAIN);
        Some(self.plan.program.rules[rule].lead)
    }

    /// The same for a listener that wants rules.
    #[inline(never)]
    fn drain_marked<L: Listener, const CONTEXTUAL: bool>(
        &mut self,
        superinstructions: &Superinstructions,
        window: &Window,
        listener: &mut L,
    ) -> Result<Option<Address>, Failure> {
        while let Some(row) = self.form.take_row() {
            if CONTEXTUAL {
                self.stack_memo.forget_above(self.stack.len());
            }
            self.tell_marks(row, superinstructions, window, listener)?;
        }
        let Item::Nonterminal(top) = self.form.first() else {
            return Ok(Some(self.drain_code::<CONTEXTUAL>()));
        };
        let lookahead = self.cursor.lookahead;
        let offset = window.offset + lookahead.start;
        let Some((first, shortcut)) = self.begin_shortcut(superinstructions, top, offset, lookahead) else {
            return Ok(None);
        };
        for (index, &(rule, left)) in shortcut.rules.iter().enumerate() {
            self.rewrite(rule, left, index > 0, listener)?;
        }
        self.stack.push(Program::DRAIN);
        self.enter(first, window, listener)?;
        Ok(Some(self.plan.program.rules[first].lead))
    }

    #[inline(always)]
    fn tell_marks<L: Listener>(
        &mut self,
        mut row: Row,
        superinstructions: &Superinstructions,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        while let Some((mark, count)) = self.form.next_marks(&mut row) {
            match self.plan.program.code[mark as usize] {
                Op::Exit(rule) => {
                    let rule = self.grammar.rule(rule);
                    (0..count).try_for_each(|_| listener.exit(rule)).map_err(Failure::Stopped)?;
                }
                Op::Reach(rule) => {
                    // Otherwise the rule predicts the lookahead.
                    if superinstructions.get(mark, self.cursor.lookahead.terminal).kind == Kind::Slow {
                        self.note_if_forced(rule);
                    }
                    (0..count).try_for_each(|_| self.enter(rule, window, listener))?;
                }
                _ => unreachable!("a mark enters or exits a rule"),
            }
        }
        Ok(())
    }

    /// The step that `top` takes, if that needs no regulator.
    #[inline(always)]
    fn begin_shortcut<'s>(
        &mut self,
        superinstructions: &'s Superinstructions,
        top: NonterminalId,
        offset: usize,
        lookahead: Lexeme,
    ) -> Option<(RuleId, &'s Shortcut)> {
        let (rule, shortcut) = superinstructions.shortcut(top, lookahead.terminal)?;
        if !shortcut.tests.iter().all(|test| test.holds(self.form.counts())) {
            return None;
        }
        self.count_idle_step(offset).ok()?;
        self.on_top_at[top] = offset;
        Some((rule, shortcut))
    }

    #[inline(always)]
    fn tell<L: Listener>(
        &mut self,
        events: &[Event],
        window: &Window,
        lookahead: Lexeme,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, offset) = (self.grammar, window.offset + lookahead.start);
        for event in events {
            let told = match *event {
                Event::Act(Action::Call(func)) => listener.call(&grammar.tables.grammar.funcs[func]),
                Event::Act(ref action) => Ok(self.act_on_matched(action, window, listener)?),
                Event::Mark(Mark::Enter, rule) if L::RULES => listener.enter(grammar.rule(rule), offset),
                Event::Mark(Mark::Expand, rule) if L::RULES => listener
                    .apply(grammar.rule(rule))
                    .and_then(|()| listener.enter(grammar.rule(rule), offset)),
                Event::Mark(Mark::Exit, rule) if L::RULES => listener.exit(grammar.rule(rule)),
                Event::Mark(..) => Ok(()),
            };
            told.map_err(Failure::Stopped)?;
        }
        Ok(())
    }

    /// Apart from the loop, whose registers it would take.
    #[inline(never)]
    fn act_on_matched<L: Listener>(
        &mut self,
        action: &Action,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        self.action_runner.act(*action, self.grammar.token(window, self.cursor.matched), listener)
    }
}
