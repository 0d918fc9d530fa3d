//! The drawing of each kind of automaton.

use std::collections::BTreeMap;

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, LrAction, Symbol, Tables, TerminalId};
use rustc_hash::FxHashMap;

use super::drawing::Drawing;
use super::text::Text;
use crate::methods::lr::items::ItemSets;
use crate::support::lists::index_of;

/// How many characters beyond ASCII an edge of the scanner lists.
const LISTED_CHARACTERS: usize = 6;

/// An edge reads `input, pop / push`, and then its actions.
pub fn pushdown(text: Text) -> Drawing {
    let (automaton, mut drawing) = (text.automaton, Drawing::default());
    for (state, name) in automaton.states.iter().enumerate() {
        drawing.add_state(state, vec![name.clone()], automaton.finals.contains(&state));
    }
    let greek = |written: String| if written == "e" { "ε".into() } else { written };
    let initial = if automaton.initial.is_empty() { String::new() } else { text.symbols(&automaton.initial) };
    drawing.starts.push((automaton.start, initial));
    for transition in &automaton.transitions {
        let mut line = transition.label.as_ref().map_or(String::new(), |label| format!("{label}: "))
            + &greek(text.input(transition));
        if !transition.pop.is_empty() || !transition.push.is_empty() {
            line += &format!(", {} / {}", greek(text.pop(transition)), greek(text.symbols(&transition.push)));
        }
        drawing.add_edge(transition.from, transition.to, line + &text.actions(transition));
    }
    drawing
}

/// Each state has the items of its kernel.
pub fn lr(sets: &ItemSets) -> Drawing {
    let mut drawing = Drawing::default();
    drawing.starts.push((0, String::new()));
    for state in 0..sets.table.states as usize {
        let items = sets.items(state).take_while(|item| item.is_kernel).map(|item| item.text);
        let accepts = sets.actions(state, TerminalId::END).contains(&LrAction::ACCEPT);
        drawing.add_state(state, [state.to_string()].into_iter().chain(items).collect(), accepts);
        sets.transitions(state).for_each(|(symbol, next)| drawing.add_edge(state, next, symbol));
    }
    drawing
}

/// `transducer` has a nonterminal for the start, and then one for each state. An edge has its actions.
pub fn finite(transducer: &Definition) -> Drawing {
    let (mut drawing, mut end) = (Drawing::default(), None);
    for state in 1..transducer.nonterminals.len() {
        drawing.add_state(state - 1, vec![(state - 1).to_string()], false);
    }
    for rule in &transducer.rules {
        let names = rule
            .body
            .iter()
            .filter(|symbol| symbol.nonterminal().is_none())
            .map(|&symbol| transducer.symbol_name(symbol));
        let line = Vec::from_iter(names).join(" ");
        match (rule.left.index().checked_sub(1), rule.nonterminals().next().map(|next| next.index() - 1)) {
            (None, to) => drawing.starts.push((to.unwrap_or_default(), line)),
            (Some(from), Some(to)) => drawing.add_edge(from, to, line),
            (Some(from), None) if line.is_empty() => drawing.states[from].is_final = true,
            (Some(from), None) => {
                let to =
                    *end.get_or_insert_with(|| drawing.add_state(drawing.states.len(), Vec::new(), true));
                let reads_end = matches!(rule.body[0], Symbol::Terminal(_));
                drawing.add_edge(from, to, if reads_end { line } else { format!("end of input {line}") });
            }
        }
    }
    drawing
}

/// Only the states between characters are drawn. A contextual scanner has a start for each pattern.
pub fn scanner(Tables { grammar, scanner: dfa, .. }: &Tables) -> Drawing {
    let name = |accept| match accept {
        Accept::Nothing => None,
        Accept::Ignored => Some("ignored".into()),
        Accept::Opening => Some("an opening".into()),
        Accept::Token(terminal) => Some(grammar.terminal_name(terminal)),
    };
    let (mut drawing, mut states, mut endings) = (Drawing::default(), Vec::new(), FxHashMap::default());
    let lone =
        dfa.patterns.iter().map(|pattern| (pattern.start as usize, name(pattern.accept).unwrap_or_default()));
    let mut starts = if grammar.is_contextual { lone.collect() } else { vec![(Dfa::START, String::new())] };
    starts.extend((dfa.preamble != 0).then(|| (dfa.preamble as usize, "at the start of the input".into())));
    drawing.starts = starts.into_iter().map(|(state, text)| (index_of(&mut states, state), text)).collect();
    let mut indices: FxHashMap<_, _> = states.iter().copied().zip(0..).collect();
    while let Some(&state) = states.get(drawing.states.len()) {
        let lines = [state.to_string()].into_iter().chain(name(dfa.accepts[state])).collect();
        let from = drawing.add_state(state, lines, dfa.accepts[state] != Accept::Nothing);
        let mut edges = BTreeMap::<usize, (Vec<u8>, Vec<Vec<u8>>)>::new();
        for byte in 0..=255u8 {
            let more = if grammar.is_bytes { 0 } else { byte.leading_ones().saturating_sub(1) };
            for (next, rests) in after(dfa, dfa.next(state, byte), more, &mut endings) {
                let (bytes, characters) = edges.entry(next).or_default();
                if more == 0 {
                    bytes.push(byte)
                } else {
                    characters.extend(rests.iter().map(|rest| [&[byte], &rest[..]].concat()))
                }
            }
        }
        for (next, (bytes, characters)) in edges {
            let to = *indices.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            });
            drawing.add_edge(from, to, class(&bytes, &characters));
        }
    }
    drawing
}

/// By the state that they lead to, some of the ways to end a character.
type Endings = BTreeMap<usize, Vec<Vec<u8>>>;

/// For `count` more bytes, which is at most three in a live state.
fn after(dfa: &Dfa, state: usize, count: u32, known: &mut FxHashMap<usize, Endings>) -> Endings {
    if state == Dfa::DEAD || count == 0 {
        return Endings::from_iter((state != Dfa::DEAD).then(|| (state, vec![Vec::new()])));
    }
    if !known.contains_key(&state) {
        let mut endings = Endings::new();
        for byte in 0x80..=0xbf {
            for (next, rests) in after(dfa, dfa.next(state, byte), count - 1, known) {
                let all = endings.entry(next).or_default();
                all.extend(rests.iter().map(|rest| [&[byte], &rest[..]].concat()));
                all.truncate(LISTED_CHARACTERS + 1);
            }
        }
        known.insert(state, endings);
    }
    known[&state].clone()
}

fn class(bytes: &[u8], characters: &[Vec<u8>]) -> String {
    let shown = |&byte: &u8| match byte {
        b' ' => "␣".into(),
        b'!'..=b'~' => char::from(byte).into(),
        _ => byte.escape_ascii().to_string(),
    };
    let ranges = |bytes: &[u8]| {
        let range = |run: &[u8]| match run {
            [first, _, _, .., last] | [first, _, last] => format!("{}-{}", shown(first), shown(last)),
            _ => Vec::from_iter(run.iter().map(shown)).join(" "),
        };
        Vec::from_iter(bytes.chunk_by(|one, next| *one + 1 == *next).map(range)).join(" ")
    };
    let is_open = characters.len() > LISTED_CHARACTERS;
    let others: Vec<_> = (0..if bytes.is_ascii() { 128 } else { 256 })
        .map(|byte| byte as u8)
        .filter(|byte| !bytes.contains(byte))
        .collect();
    let own = match others.len() {
        0 => "any".into(),
        count if count < bytes.len() => format!("any but {}", ranges(&others)),
        _ => ranges(bytes),
    };
    let wide = if is_open {
        vec!["non-ASCII".into()]
    } else {
        characters.iter().map(|text| String::from_utf8_lossy(text).into_owned()).collect()
    };
    let separator = if others.len() < bytes.len() { "; " } else { " " };
    Vec::from_iter([own].into_iter().filter(|own| !own.is_empty()).chain(wide)).join(separator)
}
