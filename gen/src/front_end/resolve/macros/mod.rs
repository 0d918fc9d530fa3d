//! Replaces each use of a macro by a group, so that later passes see no macros.

mod declarations;
mod expansion;

use std::borrow::Cow;

use cfg5_gex::internal::tables::{Limit, Limits};

use self::declarations::Macros;
use super::names::rules;
use crate::front_end::syntax::Statement;
use crate::support::diagnostics::Problems;

/// The same statements, with each rule written out. `None` if that is too much.
pub fn expand<'a>(
    statements: &'a [Statement],
    limits: &Limits,
    problems: &mut Problems,
) -> Option<Cow<'a, [Statement]>> {
    let macros = Macros::declare(statements, problems);
    let (mut expanded, mut budget) = (Cow::Borrowed(statements), limits.get(Limit::Macros));
    for (index, rule) in rules(statements).filter(|(_, rule)| rule.uses().next().is_some()) {
        match expansion::expand(rule, &macros, &mut budget) {
            Ok(rule) => expanded.to_mut()[index] = Statement::Rule(rule),
            Err(place) => {
                let error = problems.limit(place, Limit::Macros, limits);
                error.help("each use copies its macro and its arguments: let a nonterminal stand for what is repeated");
                return None;
            }
        }
    }
    Some(expanded)
}
