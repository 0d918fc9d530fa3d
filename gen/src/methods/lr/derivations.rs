//! Writes the two derivations of a conflict in the author's terms, so that they can be told apart.

use cfg5_gex::internal::tables::{NonterminalId, RuleId, Symbol};

use super::productions::{Element, Productions};
use super::readings::Piece;
use crate::analysis::Subject;
use crate::front_end::resolve::Role;
use crate::support::source::Span;

/// A longer group is shortened in a derivation.
const LONGEST_GROUP: usize = 30;

pub struct Writer<'a> {
    pub subject: Subject<'a>,
    pub productions: &'a Productions,
}

/// What is left of the rules that a derivation is in.
#[derive(Clone, Copy)]
enum Pending {
    Symbol,
    /// The loop that a round ends in.
    SameLoop,
    EndOfGroup,
    EndOfRule,
}

impl Writer<'_> {
    /// Gives each nonterminal that the method added, and that is still to derive, a shortest way.
    pub fn complete(&self, mut pending: Vec<Piece>) -> Vec<Piece> {
        let Subject { grammar, sets, .. } = self.subject;
        let mut pieces = Vec::new();
        pending.reverse();
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Element(Element::Nonterminal(added)) if added >= grammar.nonterminals.len() => {
                    if let Some(shortest) = self.productions.shortest(grammar, sets, added) {
                        let body = &self.productions.list[shortest].body;
                        pending.extend(body.iter().rev().map(|&(element, _)| Piece::Element(element)));
                        pending.push(Piece::Open(shortest));
                    }
                }
                _ => pieces.push(piece),
            }
        }
        pieces
    }

    /// As in `<E>[ <E>[ x ] "-" <E> ]`, with no more detail than it takes to differ.
    pub fn both(&self, sides: &[Vec<Piece>; 2]) -> [String; 2] {
        for shows_groups in [false, true] {
            let [one, other] = sides.each_ref().map(|pieces| self.words(pieces, shows_groups));
            let without_dot =
                |words: &[String]| Vec::from_iter(words.iter().filter(|word| *word != "•").cloned());
            if without_dot(&one) != without_dot(&other) {
                return [one.join(" "), other.join(" ")];
            }
        }
        let rules = self.parting_rules(sides);
        [0, 1].map(|side| {
            let derivation = self.words(&sides[side], false).join(" ");
            match rules {
                Some(rules) => format!("{derivation}, {}", self.choice(rules[side])),
                None => derivation,
            }
        })
    }

    /// The method moves the rest of a rule into its groups, so their ends are found by following the rules.
    fn words(&self, pieces: &[Piece], shows_groups: bool) -> Vec<String> {
        let Subject { grammar, origins, .. } = self.subject;
        let mut words = Vec::new();
        let mut pending = Vec::new();
        for &piece in pieces {
            if piece != Piece::Dot {
                close_groups(&mut pending, &mut words);
            }
            match piece {
                Piece::Dot => words.push("•".into()),
                Piece::Element(_) => {
                    pending.pop();
                    words.extend(piece.symbol().map(|symbol| grammar.symbol_name(symbol)));
                }
                Piece::Close(left) if left < grammar.nonterminals.len() => {
                    pending.pop();
                    words.push("]".into());
                }
                Piece::Close(_) => {}
                Piece::Open(production) => {
                    let Some(id) = self.productions.list[production].rule else { continue };
                    let left = grammar.rules[id].left;
                    let goes_on = matches!(pending.pop(), Some(Pending::SameLoop));
                    if grammar.nonterminals[left].owner.is_none() {
                        words.push(format!("{}[", grammar.nonterminal_name(left)));
                        pending.push(Pending::EndOfRule);
                    } else if shows_groups && !goes_on {
                        words.push(format!("{}[", self.source(origins.nonterminals[left])));
                        pending.push(Pending::EndOfGroup);
                    }
                    pending.extend(self.body(id));
                }
            }
        }
        close_groups(&mut pending, &mut words);
        words
    }

    /// Last first.
    fn body(&self, id: RuleId) -> impl Iterator<Item = Pending> {
        let Subject { grammar, origins, .. } = self.subject;
        let rule = &grammar.rules[id];
        let is_synthetic = grammar.nonterminals[rule.left].owner.is_some();
        let is_same_loop = move |inner: NonterminalId| {
            is_synthetic && origins.nonterminals[inner] == origins.nonterminals[rule.left]
        };
        rule.body.iter().rev().filter_map(move |&symbol| match symbol {
            Symbol::Action(_) => None,
            Symbol::Nonterminal(inner) if is_same_loop(inner) => Some(Pending::SameLoop),
            _ => Some(Pending::Symbol),
        })
    }

    /// The first rules in which the sides differ.
    fn parting_rules(&self, sides: &[Vec<Piece>; 2]) -> Option<[RuleId; 2]> {
        let rule = |piece: &Piece| match *piece {
            Piece::Open(production) => self.productions.list[production].rule,
            _ => None,
        };
        let [one, other] = sides.each_ref().map(|pieces| pieces.iter().filter_map(rule));
        one.zip(other).find(|(one, other)| one != other).map(Into::into)
    }

    /// What taking `rule` means, and where that is written.
    fn choice(&self, rule: RuleId) -> String {
        let origin = self.subject.origins.rules[rule];
        let how = match origin.role {
            Role::Alternative => "by the alternative",
            Role::Repeat => "with another round of",
            Role::StopRepeating => "with no further round of",
            Role::Take => "with",
            Role::Skip => "without",
        };
        let source = self.subject.sources.get(origin.span.file);
        let (line, number) = source.lines_around(origin.span.range());
        let column = source.text[line.start..origin.span.start].chars().count() + 1;
        format!("{how} `{}` at {}:{number}:{column}", self.source(origin.span), source.path.display())
    }

    fn source(&self, span: Span) -> String {
        let text = &self.subject.sources.get(span.file).text[span.range()];
        let characters = Vec::from_iter(text.split_whitespace().collect::<Vec<_>>().join(" ").chars());
        if characters.len() <= LONGEST_GROUP {
            return String::from_iter(characters);
        }
        let start = String::from_iter(&characters[..LONGEST_GROUP / 2]);
        let end = String::from_iter(&characters[characters.len() - LONGEST_GROUP / 2..]);
        format!("{start}...{end}")
    }
}

fn close_groups(pending: &mut Vec<Pending>, words: &mut Vec<String>) {
    while pending.pop_if(|next| matches!(next, Pending::EndOfGroup)).is_some() {
        words.push("]".into());
    }
}
