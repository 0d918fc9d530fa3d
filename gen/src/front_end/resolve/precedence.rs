//! Resolves `@Left`, `@Right`, `@NonAssoc` and `@prec`.

use rustc_hash::FxHashMap;

use super::names::{Key, Names};
use crate::front_end::syntax::{Argument, Atom, Output};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

/// A level lists terminals, and any other text, which then serves only `@prec`.
pub struct Levels(FxHashMap<Key, (u32, Span)>);

impl Levels {
    pub fn declare(names: &mut Names, problems: &mut Problems) -> Self {
        let (annotations, mut levels) = (names.annotations, FxHashMap::default());
        names.grammar.precedence.as_yacc = annotations.conflicts.is_some();
        for (level, (associativity, atoms)) in (0..).zip(&annotations.levels) {
            let mut terminals = Vec::new();
            for atom in atoms {
                let Some(member) = member(atom, names, problems) else { continue };
                terminals.extend(names.terminal(&member));
                if let Some((_, first)) = levels.insert(member, (level, atom.span)) {
                    problems
                        .error(atom.span, "this has a level of precedence already")
                        .also(first, "given here");
                }
            }
            names.grammar.precedence.levels.push((*associativity, terminals));
        }
        Self(levels)
    }

    /// The level that a `@prec` names.
    pub fn named_by(
        &self,
        Output { name, arguments }: &Output,
        names: &Names,
        problems: &mut Problems,
    ) -> Option<u32> {
        let atom = match &arguments[..] {
            [Argument::Text(atom)] => atom.clone(),
            [Argument::Word(word)] => Spanned { value: Atom::Word(word.value.clone()), span: word.span },
            _ => {
                problems.error(name.span, "@prec takes one terminal or name").help("write `@prec(Negation)`");
                return None;
            }
        };
        let level = self.0.get(&member(&atom, names, problems)?).map(|&(level, _)| level);
        if level.is_none() {
            problems
                .error(atom.span, "this has no level of precedence")
                .help("list it after @Left, @Right or @NonAssoc");
        }
        level
    }
}

fn member(atom: &Spanned<Atom>, names: &Names, problems: &mut Problems) -> Option<Key> {
    let key = names.key(&atom.value, atom.span, problems);
    if key.is_none() && matches!(atom.value, Atom::Nonterminal(_)) {
        problems.error(atom.span, "precedence is for terminals, not nonterminals");
    }
    key
}
