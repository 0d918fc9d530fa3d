//! Warns of an alternative that an earlier one hides, in a pattern that takes its first match and not its longest.

use std::convert::Infallible;
use std::ops::Range;

use cfg5_gex::internal::tables::{Accept, TerminalId};
use cfg5_gex::internal::text::quoted;
use regex_syntax::ast::{self, Ast};

use super::determinize::{Automaton, determinize};
use super::minimize::minimize;
use super::nfa::Nfa;
use super::samples::Samples;
use crate::front_end::resolve::annotations::Lexeme;
use crate::front_end::resolve::pattern::Pattern;
use crate::support::diagnostics::Problems;

/// Each costs an automaton.
const MOST_ALTERNATIVES: usize = 32;
const TOKEN: Accept = Accept::Token(TerminalId::END);

/// `like` has the settings of the grammar's scanner.
pub fn warn(pattern: &Pattern, like: &Nfa, problems: &mut Problems) {
    let Ok(tree) = ast::parse::Parser::new().parse(&pattern.text) else { return };
    let Ok(Survey { is_lazy: true, alternatives }) = ast::visit(&tree, Survey::default()) else { return };
    if alternatives.is_empty() {
        return;
    }
    let Some((whole, _)) = automaton(pattern.clone(), like) else { return };
    for (choice, alternative) in alternatives.into_iter().take(MOST_ALTERNATIVES) {
        let Some((alone, nfa)) = automaton(pattern.narrowed(choice, alternative.clone()), like) else {
            continue;
        };
        let samples = Samples::new(&minimize(&alone, &nfa));
        let Some(text) = samples.text(TOKEN) else { continue };
        let Some((_, length)) = whole.longest_match(text).filter(|&(_, length)| length < text.len()) else {
            continue;
        };
        let taken = String::from_utf8_lossy(&text.as_bytes()[..length]);
        problems
            .warning(pattern.span_of(alternative.start, alternative.end), "an earlier alternative hides this one")
            .label(format!("of {}, the pattern takes only {}", quoted(text), quoted(&taken)))
            .note("a pattern with a lazy quantifier takes the first alternative that matches, and not the longest")
            .help("put this alternative first");
    }
}

fn automaton(pattern: Pattern, like: &Nfa) -> Option<(Automaton, Nfa)> {
    let mut nfa = Nfa { is_bytes: like.is_bytes, limits: like.limits.clone(), ..Nfa::default() };
    nfa.add_lexeme(&Lexeme::Pattern(pattern), TOKEN, None, &mut Problems::default());
    Some((determinize(&nfa, nfa.ordinary(), &[])?, nfa))
}

#[derive(Default)]
struct Survey {
    is_lazy: bool,
    /// Where each choice is, with each of its alternatives but the first.
    alternatives: Vec<(Range<usize>, Range<usize>)>,
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
        let range = |span: &ast::Span| span.start.offset..span.end.offset;
        match tree {
            Ast::Repetition(repetition) => self.is_lazy |= !repetition.greedy,
            Ast::Alternation(choice) => {
                let later = choice.asts.iter().skip(1);
                self.alternatives.extend(later.map(|one| (range(&choice.span), range(one.span()))));
            }
            _ => {}
        }
        Ok(())
    }
}
