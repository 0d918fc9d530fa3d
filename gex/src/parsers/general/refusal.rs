//! Why there is no derivation to follow.

use crate::parsers::errors::wording::{Hindrance, Site};
use crate::results::error::{Error, ErrorKind};
use crate::scanner::Lexeme;
use crate::tables::{Limit, TerminalId};

pub(crate) struct Refusal {
    /// The furthest token that was reached, and the one before it.
    pub matched: Lexeme,
    pub lookahead: Lexeme,
    pub(super) reason: Reason,
}

pub(super) enum Reason {
    /// With whether the only one of them would let the parse go on.
    Expected(Vec<TerminalId>, bool),
    Regulation,
    Budget,
}

impl Refusal {
    pub fn error(&self, site: &Site) -> Error {
        match &self.reason {
            Reason::Expected(expected, mends) => site.rejection(expected, Hindrance::default(), |_| *mends),
            Reason::Regulation => {
                let mut notes = vec!["no derivation of the right length got past this place".into()];
                notes.extend(site.last_text());
                let message = "the regulation allows no derivation of this input".into();
                site.at(ErrorKind::Regulation, self.lookahead, message).explained(Vec::new(), notes, None)
            }
            Reason::Budget => site.limit(
                Limit::Search,
                Some("look for ambiguity, and for rules that can add symbols without lengthening the word"),
            ),
        }
    }
}
