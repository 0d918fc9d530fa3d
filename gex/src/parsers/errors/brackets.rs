//! Follows which brackets are open, so that an error can say where one was opened.

use crate::input::{Position, Window};
use crate::results::listener::{Listener, Stop};
use crate::results::rule::Rule;
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::results::token::Token;
use crate::scanner::Lexeme;
use crate::tables::{Bracket, DEEPEST_BRACKET, TerminalId};

#[derive(Default)]
pub(crate) struct Brackets {
    /// The open ones that the window has moved past, and then the rest with their offsets.
    placed: Vec<(TerminalId, Position)>,
    recent: Vec<(TerminalId, usize)>,
    /// How many more are open than are followed.
    deeper: usize,
}

impl Brackets {
    #[inline(always)]
    pub fn follow(
        &mut self,
        grammar: &RuntimeGrammar,
        window: &Window,
        Lexeme { terminal, start, .. }: Lexeme,
    ) {
        match grammar.brackets[terminal] {
            Bracket::None => {}
            Bracket::Opening if self.placed.len() + self.recent.len() == DEEPEST_BRACKET => self.deeper += 1,
            Bracket::Closing if self.deeper > 0 => self.deeper -= 1,
            Bracket::Opening => self.recent.push((terminal, window.offset + start)),
            Bracket::Closing if self.recent.is_empty() => {
                self.placed.truncate(self.placed.len().saturating_sub(1))
            }
            Bracket::Closing => self.recent.truncate(self.recent.len() - 1),
        }
    }

    /// Works out the positions while `window` still has the text before them.
    pub fn place(&mut self, window: &Window) {
        let placed = |(terminal, offset)| (terminal, window.position(offset - window.offset));
        self.placed.extend(self.recent.drain(..).map(placed));
    }

    pub fn innermost(mut self, window: &Window) -> Option<(TerminalId, Position)> {
        self.recent.drain(..self.recent.len().saturating_sub(1));
        self.place(window);
        self.placed.pop().filter(|_| self.deeper == 0)
    }
}

/// Passes every event on.
pub(crate) struct Following<'a, L>(pub &'a mut Brackets, pub &'a mut L);

impl<L: Listener> Listener for Following<'_, L> {
    const RULES: bool = L::RULES;

    #[inline(always)]
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        self.0.follow(token.grammar, token.window, token.lexeme);
        self.1.token(token)
    }

    #[inline(always)]
    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        self.1.push(stack, token)
    }

    #[inline(always)]
    fn call(&mut self, func: &str) -> Result<(), Stop> {
        self.1.call(func)
    }

    #[inline(always)]
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        self.1.emit(text)
    }

    #[inline(always)]
    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.1.emit_bytes(bytes)
    }

    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        self.1.enter(rule, offset)
    }

    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        self.1.exit(rule)
    }

    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        self.1.apply(rule)
    }
}
