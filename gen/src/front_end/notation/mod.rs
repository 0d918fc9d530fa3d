//! Warns of notation from other tools, which is valid cfg5 with another meaning.
//!
//! Most of these spellings could be meant, so each check asks for a further sign, such as the lack of spaces or
//! the style of the rest of the grammar. Each warning says how to write both meanings.

mod ebnf;
mod names;
mod patterns;
mod peg;
mod quotes;
mod regex;
mod style;
mod written;

use self::style::Style;
use self::written::WrittenRule;
use crate::front_end::resolve::names::Names;
use crate::front_end::syntax::Statement;
use crate::support::diagnostics::Problems;
use crate::support::source::Sources;

pub fn check(statements: &[Statement], names: &Names, sources: &Sources, problems: &mut Problems) {
    let rules = Vec::from_iter(statements.iter().filter_map(|statement| match statement {
        Statement::Rule(rule) => Some(WrittenRule::new(rule, &[], names, sources)),
        Statement::Macro(written) => {
            Some(WrittenRule::new(&written.rule, &written.parameters, names, sources))
        }
        Statement::Annotation(_) | Statement::Broken(_) => None,
    }));
    let style = Style::new(&rules);
    let mut found = Problems::default();
    for rule in &rules {
        for sequence in rule.sequences() {
            for at in 0..sequence.len() {
                regex::check(sequence, at, names, &mut found);
                quotes::check(&sequence[at], &mut found);
                peg::check(sequence, at, &style, &mut found);
            }
        }
        ebnf::check_rule(rule, &style, &mut found);
    }
    ebnf::check_terminators(&rules, &mut found);
    peg::check_separators(&rules, &mut found);
    names::check(&rules, names, &mut found);
    patterns::check(names.annotations, &mut found);
    problems.supersede(found);
}
