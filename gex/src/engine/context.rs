//! Which terminals can come next, for a contextual scanner.

use super::form::Form;
use super::program::{Address, Item, Program};
use crate::landmarks::Landmarks;
use crate::tables::{PredictiveTable, Symbol, TerminalId};

/// What a machine has left to parse.
pub(super) struct Context<'a> {
    pub table: &'a PredictiveTable,
    pub address: Address,
    pub stack: &'a [Address],
    pub form: &'a Form,
    pub landmarks: &'a Landmarks,
}

impl Context<'_> {
    /// Regulation aside. `starts` is what [`PredictiveTable::starts_with`] says of the code at an address.
    #[inline(always)]
    pub fn can_come(&self, terminal: TerminalId, starts: impl Fn(Address) -> Option<bool>) -> bool {
        starts(self.address).unwrap_or_else(|| self.search(terminal, starts))
    }

    fn search(&self, terminal: TerminalId, starts: impl Fn(Address) -> Option<bool>) -> bool {
        let (mut search, mut items) = (self.landmarks.search(terminal), self.form.outline());
        let (mut address, mut height) = (self.address, self.stack.len());
        loop {
            let mut verdict = starts(address);
            // The form changes under the stack, so an answer is only how far down a search can skip.
            if verdict.is_some() || address == Program::DRAIN || height == 0 {
                search.conclude(height + 1);
            }
            while address == Program::DRAIN && verdict.is_none() {
                verdict = match items.next() {
                    Some(Item::Nonterminal(top)) => {
                        self.table.starts_with([Symbol::Nonterminal(top)], terminal)
                    }
                    Some(Item::Code(address)) => starts(address),
                    Some(Item::Resume) | None => break,
                };
            }
            if verdict.is_some() || height == 0 {
                return verdict == Some(true);
            }
            height = search.recall(height + 1, height, 0).unwrap_or(height) - 1;
            address = self.stack[height];
        }
    }
}
