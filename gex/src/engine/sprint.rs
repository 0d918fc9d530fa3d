//! The hot loop: runs [`Moves`] with the machine's state in locals, until one is too unusual for it.

use super::machine::{Failure, Machine};
use super::memory::Memory;
use super::moves::{Event, Kind, Moves};
use super::program::{Address, Item, Program};
use crate::input::Window;
use crate::listener::{Listener, Token};
use crate::scanner::Lexeme;

impl Machine<'_> {
    /// Returns when the machine's own op must run, or when the window is used up.
    #[inline(never)]
    pub(super) fn sprint<L: Listener>(
        &mut self,
        moves: &Moves,
        window: &Window,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let (grammar, text, complete) = (self.grammar, window.bytes, window.complete);
        let (mut address, mut lookahead) = (self.address, self.lookahead);
        let result = loop {
            let fused = moves.get(address, lookahead.terminal);
            if fused.has_events
                && let Err(failure) = tell(
                    &fused.before,
                    &mut self.memory,
                    grammar.token(window, self.matched),
                    lookahead,
                    listener,
                )
            {
                break Err(failure);
            }
            if fused.kind == Kind::Shift {
                self.matched = lookahead;
                if let Err(stop) = listener.token(grammar.token(window, lookahead)) {
                    break Err(Failure::Stopped(stop));
                }
                if fused.has_events
                    && let Err(failure) = tell(
                        &fused.after,
                        &mut self.memory,
                        grammar.token(window, lookahead),
                        lookahead,
                        listener,
                    )
                {
                    break Err(failure);
                }
                if fused.push_count > 0 {
                    // A copy of fixed size has no loop.
                    self.stack.extend_from_slice(&fused.pushes);
                    self.stack
                        .truncate(self.stack.len() - fused.pushes.len() + usize::from(fused.push_count));
                }
                address = fused.next;
                match grammar.scanner.scan(text, lookahead.end, complete) {
                    Ok(lexeme) => lookahead = lexeme,
                    Err(start) => {
                        (lookahead.start, self.starved) = (start, true);
                        break Ok(());
                    }
                }
            } else if fused.kind == Kind::Pop {
                self.passed_at[address as usize] = window.offset + lookahead.start;
                address = self.stack.pop().unwrap_or(Program::ACCEPT);
            } else if fused.kind == Kind::Drain
                && let Some(next) = self.drain_quickly(moves, window.offset + lookahead.start, lookahead)
            {
                address = next;
            } else {
                break Ok(());
            }
        };
        (self.address, self.lookahead) = (address, lookahead);
        result
    }

    /// The address to go on at, or `None` if the step needs the regulator.
    #[inline(always)]
    fn drain_quickly(&mut self, moves: &Moves, offset: usize, lookahead: Lexeme) -> Option<Address> {
        let next = match self.form.first() {
            Item::Nonterminal(top) => {
                let (rule, shortcut) = moves.shortcut(top, lookahead.terminal)?;
                if !shortcut.tests.iter().all(|test| test.holds(self.form.counts())) {
                    return None;
                }
                self.count_idle_step(offset).ok()?;
                self.on_top_at[top] = offset;
                shortcut.rewrites.iter().for_each(|rewrite| self.form.apply(rewrite));
                self.grammar.program.rules[rule].lead
            }
            Item::Code(address) => {
                self.form.drop_first();
                address
            }
            Item::Resume => {
                self.form.drop_first();
                return Some(self.stack.pop().unwrap_or(Program::ACCEPT));
            }
        };
        self.stack.push(Program::DRAIN);
        Some(next)
    }
}

#[inline(always)]
fn tell<L: Listener>(
    events: &[Event],
    memory: &mut Memory,
    matched: Token,
    lookahead: Lexeme,
    listener: &mut L,
) -> Result<(), Failure> {
    let (grammar, offset) = (matched.grammar, matched.window.offset + lookahead.start);
    for &event in events {
        let told = match event {
            Event::Act(action) => Ok(memory.act(action, matched, listener)?),
            Event::Enter(rule) if L::RULES => listener.enter(grammar.rule(rule), offset),
            Event::Expand(rule) if L::RULES => {
                listener.apply(grammar.rule(rule)).and_then(|()| listener.enter(grammar.rule(rule), offset))
            }
            Event::Exit(rule) if L::RULES => listener.exit(grammar.rule(rule)),
            Event::Expand(_) | Event::Enter(_) | Event::Exit(_) => Ok(()),
        };
        told.map_err(Failure::Stopped)?;
    }
    Ok(())
}
