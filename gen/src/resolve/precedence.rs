//! Resolves `@Left`, `@Right`, `@NonAssoc` and `@prec`.

use std::collections::HashMap;

use cfg5_gex::internal::tables::TerminalId;

use super::annotations::Annotations;
use super::names::Names;
use crate::diagnostics::Problems;
use crate::source::{Span, Spanned};
use crate::syntax::{Argument, Atom, Output};

/// What a level lists: a terminal, or any other text, which then serves only `@prec`.
#[derive(PartialEq, Eq, Hash)]
pub enum Member {
    Terminal(TerminalId),
    Name(String),
}

pub struct Levels(HashMap<Member, (u32, Span)>);

impl Levels {
    pub fn declare(annotations: &Annotations, names: &mut Names, problems: &mut Problems) -> Self {
        let mut levels = HashMap::new();
        names.grammar.precedence.as_yacc = annotations.conflicts.is_some();
        for (level, (associativity, atoms)) in (0..).zip(&annotations.levels) {
            let mut terminals = Vec::new();
            for atom in atoms {
                let Some(member) = names.member(atom, problems) else { continue };
                if let Member::Terminal(terminal) = member {
                    terminals.push(terminal);
                }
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
        let level = self.0.get(&names.member(&atom, problems)?).map(|&(level, _)| level);
        if level.is_none() {
            problems
                .error(atom.span, "this has no level of precedence")
                .help("list it after @Left, @Right or @NonAssoc");
        }
        level
    }
}
