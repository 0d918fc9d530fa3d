//! The annotations of a compiled grammar, written as cfg5 again.

use cfg5_gex::internal::tables::{Associativity, Definition, Method, Symbol, Terminal, TerminalKind};
use cfg5_gex::internal::text::quoted;
use rustc_hash::FxHashSet;

use crate::front_end::syntax::strings::write_pattern;

pub fn annotations(grammar: &Definition, method: &Method) -> Vec<String> {
    let starts = Vec::from_iter(grammar.starts().map(|start| grammar.nonterminal_name(start)));
    let mut lines = vec![format!("@Main {}", starts.join(" "))];
    lines.extend(grammar.method_is_written.then(|| format!("@Method {method}")));
    lines.extend(grammar.limits.0.iter().map(|(limit, value)| format!("@Limit {} {value}", limit.name())));
    lines.extend(declarations(grammar));
    lines.extend(grammar.is_contextual.then(|| "@Contextual".into()));
    lines.extend(grammar.rule_ids().filter_map(|id| {
        Some(format!(
            "@Explain {} {}",
            grammar.rule_name(id),
            quoted(grammar.rules[id].explanation.as_ref()?)
        ))
    }));
    lines.extend(grammar.precedence.as_yacc.then(|| "@Conflicts yacc".into()));
    for (level, (associativity, terminals)) in (0..).zip(&grammar.precedence.levels) {
        let is_named = grammar.precedence.rules.iter().any(|&(_, named)| named == level);
        let names = terminals.iter().map(|&terminal| grammar.terminal_name(terminal));
        let names: Vec<_> = names.chain(is_named.then(|| format!("level.{level}"))).collect();
        let annotation = match associativity {
            Associativity::Left => "Left",
            Associativity::Right => "Right",
            Associativity::None => "NonAssoc",
        };
        lines.extend((!names.is_empty()).then(|| format!("@{annotation} {}", names.join(" "))));
    }
    let marked = |is_marked: fn(&Terminal) -> bool| {
        Vec::from_iter(
            grammar
                .terminal_ids()
                .filter(|&id| is_marked(&grammar.terminals[id]))
                .map(|id| grammar.terminal_name(id)),
        )
    };
    let traps = grammar
        .nonterminal_ids()
        .filter(|&id| grammar.nonterminals[id].trap)
        .map(|id| grammar.nonterminal_name(id));
    let lists = [
        ("Greedy", &marked(|terminal| terminal.greedy)),
        ("Verbatim", &marked(|terminal| terminal.verbatim)),
        ("Trap", &traps.collect()),
    ];
    lines.extend(
        lists
            .iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(name, names)| format!("@{name} {}", names.join(" "))),
    );
    lines
}

/// The annotations for the scanner and the actions.
pub fn declarations(grammar: &Definition) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend(grammar.is_bytes.then(|| "@Bytes".into()));
    let named =
        grammar.terminals.iter().filter_map(|terminal| Some((terminal.name.as_ref()?, &terminal.kind)));
    let mut declarations: Vec<_> = named.map(|(name, kind)| declaration(name, kind)).collect();
    for ignored in &grammar.ignored {
        match ignored {
            (None, TerminalKind::Pattern(pattern)) => {
                lines.push(format!("@Ignore {}", write_pattern(pattern)))
            }
            (name, kind) => {
                let name = name.as_deref().unwrap_or_default();
                lines.push(format!("@Ignore {name}"));
                declarations
                    .extend(Some(declaration(name, kind)).filter(|line| !declarations.contains(line)));
            }
        }
    }
    lines.extend(declarations);
    let used: FxHashSet<_> = grammar.rules.iter().flat_map(|rule| &rule.body).collect();
    if grammar.terminal_ids().skip(1).any(|terminal| !used.contains(&Symbol::Terminal(terminal))) {
        lines.push("@Unaddressed".into());
    }
    let objects = [("Stack", &grammar.stacks), ("Func", &grammar.funcs)]
        .into_iter()
        .filter(|(_, names)| !names.is_empty());
    lines.extend(objects.map(|(name, names)| format!("@{name} {}", names.join(" "))));
    lines
}

fn declaration(name: &str, kind: &TerminalKind) -> String {
    match kind {
        TerminalKind::End => format!("@EndOfFile {name}"),
        TerminalKind::Pattern(pattern) => format!("@Lex {name} {}", write_pattern(pattern)),
        TerminalKind::Literal(text) => format!("@Name {name} {}", quoted(text)),
        TerminalKind::Fence(open, close) => {
            format!("@Fence {name} {} {}", write_pattern(open), quoted(close))
        }
        TerminalKind::Nested(open, close) => format!("@Nested {name} {} {}", quoted(open), quoted(close)),
    }
}
