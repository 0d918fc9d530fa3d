//! Which terminals can come next, for a contextual scanner.

use super::program::{Address, Item};
use super::sentential_form::Form;
use crate::parsers::common::stack_memo::StackMemo;
use crate::tables::{PredictiveTable, Symbol, TerminalId};

/// What a machine has left to parse.
pub(super) struct Context<'a> {
    pub table: &'a PredictiveTable,
    pub address: Address,
    pub stack: &'a [Address],
    pub form: &'a Form,
    pub stack_memo: &'a StackMemo,
}

impl Context<'_> {
    /// Regulation aside. `starts` is what [`PredictiveTable::starts_with`] says of the code at an address.
    #[inline(always)]
    pub fn can_come(&self, terminal: TerminalId, starts: impl Fn(Address) -> Option<bool>) -> bool {
        starts(self.address).unwrap_or_else(|| self.search(terminal, starts))
    }

    fn search(&self, terminal: TerminalId, starts: impl Fn(Address) -> Option<bool>) -> bool {
        let (mut search, mut height, mut verdict) =
            (self.stack_memo.search(terminal), self.stack.len(), None);
        // An answer is the height to which a search can skip.
        while verdict.is_none() && height > 0 {
            height = search.recall(height + 1, height, 0).unwrap_or(height) - 1;
            verdict = starts(self.stack[height]);
        }
        search.conclude(height + 1);
        // The form lies between the entries of the stack, and may have its say first.
        let in_form = self.form.find(|item| match item {
            Item::Nonterminal(top) => self.table.starts_with([Symbol::Nonterminal(top)], terminal),
            Item::Code(address) => starts(address),
            Item::Resume => None,
        });
        in_form.filter(|&(_, floor)| floor > height).map_or(verdict == Some(true), |(verdict, _)| verdict)
    }
}
