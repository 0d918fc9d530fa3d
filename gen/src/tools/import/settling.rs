//! Chooses how the imported grammar settles conflicts, and notes where that is not bison's way.

use std::collections::BTreeSet;

use super::expansion::Expansion;
use super::symbols::shown;
use super::yacc::{Losses, Yacc};
use crate::methods::lr::bison::{self, Cause, Difference};
use crate::support::diagnostics::Problems;
use crate::support::source::Span;

#[derive(PartialEq, Eq)]
pub enum Method {
    Lr,
    /// With `@Conflicts yacc`.
    LrWithDefaults,
    General,
}

pub struct Settling {
    pub method: Method,
    /// The code in the middle of a rule that takes part in a conflict. It needs a rule of its own, as in bison.
    pub midrules: BTreeSet<Span>,
}

pub fn choose(yacc: &Yacc, losses: &mut Losses, problems: &mut Problems) -> Settling {
    note_end_among_starts(yacc, losses);
    let expansion = Expansion::new(yacc);
    let origins = &expansion.origins;
    let comparison = match bison::compare(&expansion.grammar, &expansion.settings) {
        Ok(comparison) => comparison,
        Err(limit) => {
            let what = "bison's settling of conflicts, which is not checked in so large a grammar";
            losses.explain(what, yacc.starts[0].span, expansion.grammar.limits.message(limit));
            let midrules = origins.iter().filter(|origin| origin.is_midrule).map(|origin| origin.span);
            return Settling { method: Method::LrWithDefaults, midrules: midrules.collect() };
        }
    };

    let fork = comparison.differences.iter().find(|difference| difference.cause == Cause::Fork);
    if let Some(fork) = fork
        && !comparison.uses_precedence
    {
        let note =
            "so the grammar has `@Method general`, which takes one of the trees, and cannot be emitted";
        losses.explain("what GLR does with an ambiguous input", origins[fork.rule.index()].span, note.into());
        return Settling { method: Method::General, midrules: BTreeSet::new() };
    }

    for difference in &comparison.differences {
        note_difference(difference, &expansion, losses);
    }
    if let Some(rule) = comparison.runaway {
        let message =
            "the parser could apply this rule without end, so `gen` will refuse the imported grammar";
        problems
            .warning(origins[rule.index()].span, message)
            .help("let each round of the recursion consume a token, or write `@Method general`");
    }
    let mut midrules = BTreeSet::new();
    for (origin, &is_contested) in origins.iter().zip(&comparison.is_contested) {
        if origin.is_midrule && is_contested {
            midrules.insert(origin.span);
        }
    }
    let is_strict = yacc.options.forbids_conflicts() && !comparison.has_conflicts;
    Settling { method: if is_strict { Method::Lr } else { Method::LrWithDefaults }, midrules }
}

/// With several start symbols, bison does not accept at once if a rule can also go on with the end of input.
fn note_end_among_starts(yacc: &Yacc, losses: &mut Losses) {
    if yacc.starts.len() == 1 {
        return;
    }
    let what = "the end token beside several start symbols, so the two parsers may accept different inputs";
    for (symbol, span) in yacc.alternatives.iter().flat_map(|alternative| alternative.symbols()) {
        if yacc.end.as_ref() == Some(symbol) {
            losses.add(what, span);
        }
    }
}

fn note_difference(difference: &Difference, expansion: &Expansion, losses: &mut Losses) {
    let (what, why) = match difference.cause {
        Cause::Merging => (
            "conflicts as LALR settles them",
            "bison decides on this rule by lookaheads from other places; with `%define lr.type ielr` it does as cfg5",
        ),
        Cause::Precedence => (
            "a conflict that precedence settles only in part",
            "bison and cfg5 disagree on whether this rule ends; a level for each rule in the conflict may settle it",
        ),
        Cause::Fork => (
            "GLR together with precedence",
            "bison tries each way, and cfg5 only one; `@Method general` tries each, but has no precedence",
        ),
    };
    let what = format!("{what}, so the two parsers may accept different inputs");
    let note = format!("when {} comes next, {why}", shown(expansion.tokens[difference.terminal.index()]));
    losses.explain(&what, expansion.origins[difference.rule.index()].span, note);
}
