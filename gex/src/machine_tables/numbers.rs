//! The numbers by which tables and direct code both name items and actions.

use crate::parsers::predictive::program::Item;
use crate::tables::{Action, Definition};

pub fn item_number(grammar: &Definition, item: Item) -> u32 {
    let resume = grammar.nonterminals.len() as u32;
    match item {
        Item::Nonterminal(nonterminal) => nonterminal.0,
        Item::Resume => resume,
        Item::Code(address) => resume + 1 + address,
    }
}

/// To a machine, every action is a push if it takes the token just matched, and else a call. Those that
/// are not the author's stacks and funcs have the numbers after them.
pub enum ActionNumber {
    Push(u32),
    Call(u32),
}

pub fn action_number(grammar: &Definition, action: Action) -> ActionNumber {
    let (stacks, funcs, outputs) =
        (grammar.stacks.len() as u32, grammar.funcs.len() as u32, grammar.outputs.len() as u32);
    match action {
        Action::Push(stack) => ActionNumber::Push(stack.0),
        Action::Hold(register) => ActionNumber::Push(stacks + register),
        Action::Call(func) => ActionNumber::Call(func.0),
        Action::Output(output) => ActionNumber::Call(funcs + output.0),
        Action::Release(register, stack) => ActionNumber::Call(funcs + outputs + register * stacks + stack.0),
    }
}
