//! A parse as a series of events.

use crate::results::rule::Rule;
use crate::results::token::Token;

/// The error with which a [`Listener`] ends a parse.
pub type Stop = Box<dyn std::error::Error + Send + Sync>;

/// Hears what a parse does. Every method does nothing unless it is overridden.
///
/// All events but [`apply`](Self::apply) come in left-to-right order of the derivation tree.
#[allow(unused_variables)]
pub trait Listener {
    /// Set this to hear `enter`, `exit` and `apply`. Without it the parser keeps no rule marks, so a
    /// long list needs no memory.
    const RULES: bool = false;

    /// A token was matched.
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        Ok(())
    }

    /// `token => stack`.
    fn push(&mut self, stack: &str, token: Token) -> Result<(), Stop> {
        Ok(())
    }

    /// `$func`.
    fn call(&mut self, func: &str) -> Result<(), Stop> {
        Ok(())
    }

    /// `@emit` appends `text` to the translation.
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        Ok(())
    }

    /// The same under `@Bytes`. Unless overridden, it calls `emit` with what is not UTF-8 replaced.
    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.emit(&String::from_utf8_lossy(bytes))
    }

    /// A numbered rule begins, with the next token at `offset`. These make the left parse.
    fn enter(&mut self, rule: Rule, offset: usize) -> Result<(), Stop> {
        Ok(())
    }

    /// A numbered rule ends. These make the right parse.
    fn exit(&mut self, rule: Rule) -> Result<(), Stop> {
        Ok(())
    }

    /// A numbered rule is applied, which regulation may do long before the parse enters it.
    fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        Ok(())
    }
}

/// Hears nothing, for a parse that only checks its input.
impl Listener for () {}

/// Collects the translation.
impl Listener for String {
    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        *self += text;
        Ok(())
    }
}
