//! The level of precedence of each alternative.

use std::collections::BTreeMap;

use super::yacc::{Alternative, Symbol, Yacc};

/// The level of tokens is their line's place in [`Yacc::levels`], from 1. This one is looser than those.
pub const LOOSEST: u32 = 0;

pub enum RuleLevel<'a> {
    /// That of its last token, if that has one.
    Default(Option<u32>),
    /// From `%prec`.
    Named(&'a Symbol, u32),
    /// None, though its last token has one. cfg5 cannot say so, and gives it [`LOOSEST`]: a shift wins either way.
    Withheld,
}

pub struct Levels<'a> {
    yacc: &'a Yacc,
    of_tokens: BTreeMap<&'a Symbol, u32>,
}

impl<'a> Levels<'a> {
    pub fn new(yacc: &'a Yacc) -> Self {
        let mut of_tokens = BTreeMap::new();
        for (level, (_, tokens)) in (LOOSEST + 1..).zip(&yacc.levels) {
            of_tokens.extend(tokens.iter().map(|token| (&token.value, level)));
        }
        Self { yacc, of_tokens }
    }

    fn of_token(&self, token: &Symbol) -> Option<u32> {
        self.of_tokens.get(token).copied()
    }

    pub fn of(&self, alternative: &'a Alternative) -> RuleLevel<'a> {
        if let Some(prec) = &alternative.prec
            && let Some(level) = self.of_token(&prec.value)
        {
            return RuleLevel::Named(&prec.value, level);
        }
        let last_token = alternative.symbols().rfind(|(symbol, _)| self.yacc.is_token(symbol));
        let default = last_token.and_then(|(token, _)| self.of_token(token));
        if default.is_some() && (alternative.prec.is_some() || self.yacc.options.needs_prec) {
            return RuleLevel::Withheld;
        }
        RuleLevel::Default(default)
    }
}
