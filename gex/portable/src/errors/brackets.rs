//! Follows the brackets of the input, so that an error can name one that is still open.

use crate::grammar::Grammar;
use crate::scanner::automaton::Lexeme;
use crate::text::position::Place;

const BRACKET_OPENING: usize = 1;
pub const BRACKET_CLOSING: usize = 2;

/// The brackets that are open.
#[derive(Default)]
pub struct Brackets {
    pub open: Vec<Lexeme>,
    /// How many more are open than an error could name.
    pub deeper: u64,
    /// The places of the outermost ones, whose text may have left the window.
    pub places: Vec<Place>,
}

impl Brackets {
    #[inline]
    pub fn follow(&mut self, grammar: &Grammar, matched: Lexeme) {
        let bracket = grammar.terminal_bracket[matched.terminal];
        if bracket == BRACKET_OPENING {
            if self.open.len() < grammar.deepest_bracket {
                self.open.push(matched);
            } else {
                self.deeper += 1;
            }
        } else if bracket == BRACKET_CLOSING {
            if self.deeper > 0 {
                self.deeper -= 1;
            } else if !self.open.is_empty() {
                self.open.truncate(self.open.len() - 1);
                if grammar.main {
                    self.places.truncate(self.open.len());
                }
            }
        }
    }
}
