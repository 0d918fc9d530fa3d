//! Determinises the input automaton. The symbol for a byte is its value plus one.

use std::collections::HashMap;

use cfg5_gex::internal::tables::{Limit, Limits};

use super::reader::{Automaton, Code};
use crate::c_text::literal;
use crate::diagnostics::Problems;
use crate::finite::{Act, Dft, END, Effect, Nft, Refusal, Wording, determinize};
use crate::source::Span;

/// The distinct actions. Two with the same text are one, so rules that agree need not be told apart.
#[derive(Default)]
pub struct Actions<'a> {
    pub code: Vec<&'a Code<'a>>,
    numbers: HashMap<&'a str, u32>,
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

    /// On one line, and cut short.
    pub fn shown(&self, number: u32) -> String {
        shown(self.code[number as usize])
    }
}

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

pub fn transducer<'a>(
    automaton: &'a Automaton<'a>,
    actions: &mut Actions<'a>,
    problems: &mut Problems,
) -> Option<Dft> {
    let mut nft = Nft::new(Limits::default());
    let (end, states): (_, Vec<_>) = (nft.add_state(), automaton.iter().map(|_| nft.add_state()).collect());
    nft.add_edge(Nft::START, None, None, states[0]);
    nft.add_edge(end, Some(END), None, Nft::ACCEPT);
    for (state, &from) in automaton.iter().zip(&states) {
        for edge in &state.edges {
            let read = edge.text.iter().fold(from, |from, &byte| {
                let to = nft.add_state();
                nft.add_edge(from, Some(u32::from(byte) + 1), None, to);
                to
            });
            let act = actions.number(edge.action.as_ref()).map(Act::Plain);
            nft.add_edge(read, None, act, edge.to.map_or(end, |to| states[to]));
        }
    }
    let result =
        if nft.is_too_large() { Err(Refusal::TooLarge(Limit::Transducer)) } else { determinize(nft) };
    result.map_err(|refusal| report(&refusal, automaton[0].name.span, actions, problems)).ok()
}

fn report(refusal: &Refusal, start: Span, actions: &Actions, problems: &mut Problems) {
    let input = |symbols: &[u32]| {
        let bytes: Vec<_> =
            symbols.iter().filter(|&&symbol| symbol != END).map(|symbol| (symbol - 1) as u8).collect();
        literal(&bytes[..bytes.len().min(200)]) + if bytes.len() > 200 { "..." } else { "" }
    };
    // BISON-- pushes nothing.
    let number = |(Act::Plain(number) | Act::Push(number, _))| number;
    if let &Refusal::TooLarge(limit) = refusal {
        problems.fixed_limit(start, limit);
    }
    let (act, place) =
        (|act| actions.shown(number(act)), |act| Some(actions.code[number(act) as usize].span));
    Wording { noun: "automaton", input: &input, act: &act, place: &place }.report(refusal, start, problems);
}
