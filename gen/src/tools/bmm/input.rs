//! Determinises the input automaton. The symbol for a byte is its value plus one.

use cfg5_gex::internal::tables::{Limit, Limits};

use super::actions::Actions;
use super::reader::Automaton;
use crate::methods::finite::{Act, Dft, END, Nft, Refusal, Wording, determinize};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;
use crate::tools::c_text::literal;

/// How many bytes of an example a message shows.
const SHOWN_BYTES: usize = 200;

/// The byte that a symbol stands for, unless that is the end of input.
pub fn byte(symbol: u32) -> Option<u8> {
    (symbol != END).then(|| (symbol - 1) as u8)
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
        let bytes: Vec<_> = symbols.iter().copied().filter_map(byte).collect();
        literal(&bytes[..bytes.len().min(SHOWN_BYTES)]) + if bytes.len() > SHOWN_BYTES { "..." } else { "" }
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
