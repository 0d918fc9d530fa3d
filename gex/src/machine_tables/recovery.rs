//! The tables that only recovery reads.

use cfg5_portable::recovery::costs::{ROLE_CLOSER, ROLE_LEXEME, ROLE_OPENER, ROLE_SIGN, ROLE_WORD};
use cfg5_portable::text::unicode::is_word_byte;

use super::escapes::escapes;
use super::samples::samples;
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{
    Accept, Class, Definition, Dfa, LrTable, NonterminalId, Shortest, Symbol, Tables, TerminalId,
    TerminalKind,
};

pub fn write_recovery(sink: &mut impl TableSink, tables: &Tables) {
    let grammar = &tables.grammar;
    sink.table("terminal_role", "By terminal: a sum of `ROLE_` constants.", roles(grammar));
    let samples = samples(tables);
    let texts = samples.iter().map(|text| text.iter().copied().map(u32::from));
    sink.list_table("terminal_sample", "By terminal: the list of the bytes of a short token of it.", texts);
    match tables.lr() {
        Some(table) => write_for_lr(sink, grammar, table, &samples),
        None => write_shortest(sink, grammar),
    }
}

/// Whether a space may stand between any two tokens.
pub fn ignores_spaces(Tables { grammar, scanner, .. }: &Tables) -> bool {
    scanner.accepts[scanner.next(Dfa::START, b' ')] == Accept::Ignored
        && grammar.terminals.iter().all(|terminal| !terminal.verbatim)
}

fn roles(grammar: &Definition) -> Vec<u32> {
    let mut ends_construct = vec![false; grammar.terminals.len()];
    for rule in &grammar.rules {
        let symbols = Vec::from_iter(rule.body.iter().filter(|symbol| !symbol.is_action()));
        if let [_, _, .., &Symbol::Terminal(last)] = symbols[..] {
            ends_construct[last] |= rule.nonterminals().next().is_some();
        }
    }
    let role = |terminal: TerminalId| {
        let TerminalKind::Literal(text) = &grammar.terminals[terminal].kind else { return ROLE_LEXEME };
        if text.bytes().all(is_word_byte) {
            return if ends_construct[terminal] { ROLE_WORD + ROLE_CLOSER } else { ROLE_WORD };
        }
        match (text.contains(['(', '[', '{']), text.contains([')', ']', '}'])) {
            (true, false) => ROLE_SIGN + ROLE_OPENER,
            (false, true) => ROLE_SIGN + ROLE_CLOSER,
            _ => ROLE_SIGN,
        }
    };
    grammar.terminal_ids().map(|terminal| role(terminal) as u32).collect()
}

fn write_for_lr(sink: &mut impl TableSink, grammar: &Definition, table: &LrTable, samples: &[Vec<u8>]) {
    let mut lists = Vec::new();
    for escapes in escapes(table, samples, grammar.starts().count()) {
        let mut words = Vec::new();
        for (below, escape) in escapes {
            let terminals = sink.list(escape.terminals.iter().copied()) as u32;
            words.extend([below, terminals, escape.popped, escape.production]);
        }
        lists.push(words);
    }
    sink.list_table("state_escapes", "By LR state: the list of the words of its escapes.", lists.into_iter());
    let mut folds = vec![0; grammar.rules.len()];
    for production in table.productions.iter().filter(|one| one.left as usize >= table.names.len()) {
        production.rule.into_iter().for_each(|rule| folds[rule] = 1);
    }
    sink.table("rule_folds", "By rule: 1 if a fold can start its node.", folds);
}

fn write_shortest(sink: &mut impl TableSink, grammar: &Definition) {
    let shortest = Shortest::consumed(grammar, |_| true);
    let mut firsts = vec![None; grammar.nonterminals.len()];
    for nonterminal in grammar.nonterminal_ids() {
        find_first(grammar, &shortest, nonterminal, &mut firsts);
    }
    let doc = "By nonterminal: the first terminal of its shortest text, or 0 if that is empty.";
    sink.table("shortest_first", doc, firsts.iter().flatten().map(|first| first.0));
    if grammar.class != Class::ContextFree {
        let rules = grammar.nonterminal_ids().map(|left| shortest.rule(left).map_or(0, |rule| rule.0 + 1));
        sink.table(
            "shortest_rule",
            "By nonterminal: 1 more than the rule of its shortest text, or 0.",
            rules,
        );
    }
}

/// Notes the first terminal of the shortest text of `start`, and of each nonterminal on the way down to that.
fn find_first(
    grammar: &Definition,
    shortest: &Shortest,
    start: NonterminalId,
    firsts: &mut [Option<TerminalId>],
) {
    let mut path = vec![start];
    let first = loop {
        let top = path[path.len() - 1];
        if let Some(known) = firsts[top] {
            break known;
        }
        let body = shortest.rule(top).map_or(&[][..], |rule| &grammar.rules[rule].body);
        match body.iter().find(|&&symbol| !shortest.can_be_empty(symbol)) {
            Some(&Symbol::Nonterminal(inner)) => path.push(inner),
            Some(&Symbol::Terminal(terminal)) => break terminal,
            _ => break TerminalId::END,
        }
    };
    path.into_iter().for_each(|nonterminal| firsts[nonterminal.index()] = Some(first));
}
