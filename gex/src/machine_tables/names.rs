//! What trees and messages know of rules and terminals.

use crate::results::runtime_tables::sink::TableSink;
use crate::tables::Definition;
use crate::tables::text::{NAMED_CHARACTERS, WIDE_CHARACTERS};

pub fn write_rules(sink: &mut impl TableSink, grammar: &Definition) {
    // A transducer's rules make no tree.
    if grammar.rules.iter().any(|rule| rule.number.is_some()) {
        sink.table("rule_left", "By rule: its left side.", grammar.rules.iter().map(|rule| rule.left.0));
        let names =
            grammar.nonterminal_ids().map(|id| grammar.nonterminals[grammar.written(id)].name.clone());
        sink.texts("nonterminal_names", "By nonterminal: its name in trees.", names);
    }
    let numbers = grammar.rules.iter().map(|rule| rule.number.unwrap_or(0));
    sink.table("rule_number", "By rule: the number that parses list, or 0 if it has none.", numbers);
}

pub fn write_wording(sink: &mut impl TableSink, grammar: &Definition) {
    let is_lexeme = grammar.terminals.iter().map(|terminal| terminal.kind.is_lexeme().into());
    sink.table(
        "is_lexeme",
        "By terminal: 1 if it has a pattern, so that a message quotes its text.",
        is_lexeme,
    );
    sink.texts(
        "terminal_names",
        "By terminal: its name in messages.",
        grammar.terminal_ids().map(|id| grammar.terminal_name(id)),
    );
    let brackets = grammar.terminals.iter().map(|terminal| terminal.bracket as u32);
    sink.table(
        "terminal_bracket",
        "By terminal: 1 if it opens a bracket, 2 if it closes one, else 0.",
        brackets,
    );
    let ranks = grammar.terminal_ids().map(|id| grammar.rank(id));
    sink.table(
        "terminal_rank",
        "By terminal: a list that is cut short keeps those of the lowest rank.",
        ranks,
    );
    let named = NAMED_CHARACTERS.iter();
    sink.table(
        "named_characters",
        "Characters that cannot be seen or that look like others.",
        named.clone().map(|&(named, _)| named.into()),
    );
    sink.texts(
        "character_names",
        "The name of each of the named characters.",
        named.map(|&(_, name)| name.into()),
    );
    let wide = WIDE_CHARACTERS.iter().flat_map(|&(first, last)| [first.into(), last.into()]);
    sink.table(
        "wide_characters",
        "The first and last of each range of characters that take two columns.",
        wide,
    );
}
