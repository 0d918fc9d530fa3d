//! Numbers the actions of both automata.

use rustc_hash::FxHashMap;

use super::reader::Code;
use crate::methods::finite::Effect;

/// The distinct actions. Two with the same text are one, so rules that agree need not be told apart.
#[derive(Default)]
pub struct Actions<'a> {
    pub code: Vec<&'a Code<'a>>,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Actions<'a> {
    /// `None` for an action that does nothing.
    pub fn number(&mut self, action: Option<&'a Code<'a>>) -> Option<u32> {
        let action = action.filter(|action| !action.tokens.is_empty())?;
        Some(*self.numbers.entry(action.text[1..action.text.len() - 1].trim()).or_insert_with(|| {
            self.code.push(action);
            self.code.len() as u32 - 1
        }))
    }

    pub fn shown(&self, number: u32) -> String {
        shown(self.code[number as usize])
    }
}

/// On one line, and cut short.
pub fn shown(action: &Code) -> String {
    let text = action.text.split_whitespace().collect::<Vec<_>>().join(" ");
    text.char_indices().nth(48).map_or(text.clone(), |(cut, _)| format!("{} ...}}", &text[..cut]))
}

pub fn action_numbers(effects: &[Effect]) -> Vec<u32> {
    effects
        .iter()
        .filter_map(|effect| if let Effect::Plain(number) = *effect { Some(number) } else { None })
        .collect()
}
