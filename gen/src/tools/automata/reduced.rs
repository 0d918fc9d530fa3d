//! The reduced pushdown automaton, each of whose moves pushes one symbol, pops one, or leaves the stack alone.
//!
//! A rule is cut after each nonterminal into right-linear pieces. A piece pushes the name of the next as an
//! index, and goes to its nonterminal. The last goes to `X`, which pops an index and goes on there.

use std::fmt::Write;

use cfg5_gex::internal::pushdown::{Automaton, Parse, Transition};
use cfg5_gex::internal::tables::{Definition, NonterminalId, RuleId, Symbol};
use rustc_hash::FxHashMap;

use super::construct::{action, label};
use super::numbering::{Name, Numbering};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Start(NonterminalId),
    /// Where a piece of a rule starts, or so many terminals into it.
    Within(RuleId, usize, usize),
    Return,
    Final,
    Bottom,
}

/// Terminals and actions, and then a place to go to and an index to push.
struct Piece<'a> {
    rule: RuleId,
    number: usize,
    from: Place,
    symbols: &'a [Symbol],
    to: Place,
    pushes: Option<Place>,
}

fn pieces(grammar: &Definition) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    for rule in grammar.rule_ids() {
        let (body, mut from) = (&grammar.rules[rule].body, Place::Start(grammar.rules[rule].left));
        let mut called = grammar.rules[rule].nonterminals();
        for (number, symbols) in body.split(|symbol| symbol.nonterminal().is_some()).enumerate() {
            let (next, to) = (Place::Within(rule, number + 1, 0), called.next().map(Place::Start));
            pieces.push(Piece {
                rule,
                number,
                from,
                symbols,
                to: to.unwrap_or(Place::Return),
                pushes: to.map(|_| next),
            });
            from = next;
        }
    }
    pieces
}

/// `<E.1.2>` is the place after the second nonterminal of rule 1, which is a rule of `<E>`.
fn name(grammar: &Definition, place: Place) -> Name {
    match place {
        Place::Start(id) => Name::Bracketed(grammar.nonterminals[id].name.clone()),
        Place::Within(id, piece, terminals) => {
            let rule = &grammar.rules[id];
            let number = rule.number.map_or(String::new(), |number| format!(".{number}"));
            let more = if terminals > 0 { format!(".{terminals}") } else { String::new() };
            Name::Bracketed(format!("{}{number}.{piece}{more}", grammar.nonterminals[rule.left].name))
        }
        Place::Return => Name::Plain("X".into()),
        Place::Final => Name::Plain("f".into()),
        Place::Bottom => Name::Plain("#".into()),
    }
}

/// The places of the indexed grammar, which thus have the same names in the automaton.
fn places(grammar: &Definition, pieces: &[Piece]) -> Numbering<Place> {
    let mut names = Numbering::new();
    let starts = [grammar.start].into_iter().chain(grammar.nonterminal_ids()).map(Place::Start);
    for place in starts.chain(pieces.iter().map(|piece| piece.from)) {
        names.number(place, || name(grammar, place));
    }
    names
}

pub fn build(grammar: &Definition) -> Automaton {
    let pieces = pieces(grammar);
    let (mut states, mut symbols, mut transitions) = (places(grammar, &pieces), Vec::new(), Vec::new());
    let mut state = |place| states.number(place, || name(grammar, place));
    for piece in &pieces {
        // Each terminal takes a move, with the actions after it. The first move also has those before it.
        let mut moves = vec![Transition { from: state(piece.from), ..Transition::default() }];
        for &symbol in piece.symbols {
            let last = moves.len() - 1;
            match symbol {
                Symbol::Terminal(terminal) if moves[last].input.is_none() => {
                    moves[last].input = Some(terminal)
                }
                Symbol::Terminal(terminal) => {
                    moves[last].to = state(Place::Within(piece.rule, piece.number, last + 1));
                    moves.push(Transition {
                        from: moves[last].to,
                        input: Some(terminal),
                        ..Transition::default()
                    });
                }
                _ => moves[last].actions.extend(action(symbol)),
            }
        }
        moves[0].label = label(&grammar.rules[piece.rule]).filter(|_| piece.number == 0);
        moves[0].push.extend(piece.pushes.map(|_| symbols.len()));
        moves.last_mut().expect("there is a first").to = state(piece.to);
        transitions.extend(moves);
        if let Some(index) = piece.pushes {
            let (from, to) = (state(Place::Return), state(index));
            transitions.push(Transition { from, pop: vec![symbols.len()], to, ..Transition::default() });
            symbols.push(to);
        }
    }
    let (from, to, bottom) = (state(Place::Return), state(Place::Final), vec![symbols.len()]);
    transitions.push(Transition { from, pop: bottom.clone(), to, ..Transition::default() });
    let mut mark = Numbering::new();
    mark.number((), || name(grammar, Place::Bottom));
    Automaton {
        symbols: symbols.into_iter().map(|index| states.list[index].clone()).chain(mark.list).collect(),
        states: states.list,
        initial: bottom,
        finals: vec![to],
        needs_empty_stack: true,
        parse: Some(Parse::Left),
        transitions,
        ..Automaton::default()
    }
}

/// The right-linear grammar with indices that the automaton is made from, a line for each piece.
pub fn indexed_grammar(grammar: &Definition) -> String {
    let (pieces, mut text) = (pieces(grammar), String::new());
    let mut places = places(grammar, &pieces);
    let mut written = |place| {
        let number = places.number(place, || name(grammar, place));
        places.list[number].clone()
    };
    for piece in &pieces {
        let number = label(&grammar.rules[piece.rule])
            .filter(|_| piece.number == 0)
            .map_or(String::new(), |number| number + ":");
        let symbols: Vec<_> = piece.symbols.iter().map(|&symbol| grammar.symbol_name(symbol)).collect();
        let (from, body) = (written(piece.from), [&symbols[..], &[written(piece.to)]].concat().join(" "));
        let _ = match piece.pushes.map(&mut written) {
            Some(index) => {
                writeln!(text, "{number:4}{from} -> {body}  [push {index}]\n    X -> {index}  [pop {index}]")
            }
            None if symbols.is_empty() => writeln!(text, "{number:4}{from} -> {body} | e"),
            None => writeln!(text, "{number:4}{from} -> {body} | {}", symbols.join(" ")),
        };
    }
    text
}

/// Two moves with the same state, input and symbol to pop. Without any, an automaton that prefers the moves
/// which read or pop is deterministic.
pub fn priority_clash(automaton: &Automaton) -> Option<[&Transition; 2]> {
    let mut first = FxHashMap::default();
    automaton
        .transitions
        .iter()
        .find_map(|one| Some([first.insert((one.from, one.input, &one.pop), one)?, one]))
}
