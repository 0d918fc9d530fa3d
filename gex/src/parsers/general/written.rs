//! Spells rules with the groups and quantifiers that their synthetic nonterminals stand for.

use crate::tables::{Definition, NonterminalId, RuleId, Symbol};

/// A body is cut after this many pieces.
const MOST_PIECES: usize = 400;

enum Piece {
    Symbol(Symbol),
    Text(&'static str),
}

/// What a derivation does by applying `rule`.
pub fn application(grammar: &Definition, rule: RuleId) -> String {
    let speller = Speller { grammar, rules: grammar.rules_by_left() };
    let rule = &grammar.rules[rule];
    let left = speller.text(&[Symbol::Nonterminal(rule.left)]);
    match grammar.nonterminals[rule.left].owner {
        None => format!("applies {left} -> {}", speller.text(&rule.body)),
        Some(_) if rule.body.is_empty() => format!("reads {left} as nothing"),
        Some(_) => format!("reads {left} as {}", speller.text(&rule.body)),
    }
}

struct Speller<'a> {
    grammar: &'a Definition,
    rules: Vec<Vec<RuleId>>,
}

impl Speller<'_> {
    fn text(&self, body: &[Symbol]) -> String {
        let mut text = String::new();
        let mut pending = sequence(body);
        pending.reverse();
        for _ in 0..MOST_PIECES {
            match pending.pop() {
                None => break,
                Some(Piece::Text(piece)) => text += piece,
                Some(Piece::Symbol(Symbol::Nonterminal(symbol))) if self.is_synthetic(symbol) => {
                    pending.extend(self.construct(symbol).into_iter().rev());
                }
                Some(Piece::Symbol(symbol)) => text += &self.grammar.symbol_name(symbol),
            }
        }
        if pending.is_empty() { text } else { text + "..." }
    }

    fn is_synthetic(&self, symbol: NonterminalId) -> bool {
        self.grammar.nonterminals[symbol].owner.is_some()
    }

    fn bodies(&self, symbol: NonterminalId) -> Vec<&[Symbol]> {
        self.rules[symbol].iter().map(|&rule| &self.grammar.rules[rule].body[..]).collect()
    }

    /// Tells by the shape of its rules what a synthetic nonterminal was made for.
    fn construct(&self, symbol: NonterminalId) -> Vec<Piece> {
        let bodies = self.bodies(symbol);
        match bodies[..] {
            [[operand @ .., last], []] if *last == Symbol::Nonterminal(symbol) => quantified(operand, "*"),
            [operand, []] => quantified(operand, "?"),
            [body @ [operand @ .., Symbol::Nonterminal(last)]]
                if self.is_synthetic(*last) && self.bodies(*last) == [body, &[]] =>
            {
                quantified(operand, "+")
            }
            _ => group(&bodies),
        }
    }
}

fn sequence(body: &[Symbol]) -> Vec<Piece> {
    let spaced = body.iter().flat_map(|&symbol| [Piece::Text(" "), Piece::Symbol(symbol)]);
    if body.is_empty() { vec![Piece::Text("e")] } else { spaced.skip(1).collect() }
}

fn group(alternatives: &[&[Symbol]]) -> Vec<Piece> {
    let mut pieces = vec![Piece::Text("(")];
    for (index, body) in alternatives.iter().enumerate() {
        if index > 0 {
            pieces.push(Piece::Text(" | "));
        }
        pieces.extend(sequence(body));
    }
    pieces.push(Piece::Text(")"));
    pieces
}

fn quantified(operand: &[Symbol], quantifier: &'static str) -> Vec<Piece> {
    let mut pieces = if operand.len() == 1 { sequence(operand) } else { group(&[operand]) };
    pieces.push(Piece::Text(quantifier));
    pieces
}
